//! Reads an input as the generated type does. `records` and `enums` add the other kinds of type.

use std::collections::{BTreeMap, HashMap};

use bdsp_runtime::Limits;
use bdsp_schema::Integer;
use bdsp_schema::resolved::{MapKey, Model, Type, TypeId};

use super::data::{Data, UNIT};
use super::entries::{Claims, Entries};
use super::input::Input;
use super::messages::{expected, mismatch, repeated};
use super::scalars::{self, Spelling};
use crate::{Error, ErrorKind, Node};

/// Untagged enums and flattened parts wrap other types without nesting the data. The runtime allows
/// this many of them on the way from the root to a value.
const MAX_WRAPPERS: usize = 4 * (Limits::DEFAULT.depth() + 1);

/// What becomes of data that the type has no place for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OnLoss {
    Refuse,
    Skip,
}

/// One untagged enum tried on one value, both known by their addresses.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Trial {
    pub(super) value: usize,
    pub(super) shape: usize,
    /// What other parts have taken, if the value is a shared dictionary.
    pub(super) claims: Option<Claims>,
    pub(super) spelling: Spelling,
}

pub(super) struct Reader<'m> {
    pub(super) model: &'m Model,
    pub(super) spelling: Spelling,
    on_loss: OnLoss,
    /// The first loss under [`OnLoss::Skip`].
    pub(super) skipped: Option<Error>,
    /// How many lists and dictionaries are open.
    depth: usize,
    wrappers: usize,
    /// The variant that each trial ended on: the one that fits, or else the closest. Without it,
    /// nested untagged enums would take exponential time.
    pub(super) outcomes: HashMap<Trial, Option<usize>>,
}

pub(super) type Read<'m> = Result<Data<'m>, Error>;

impl<'m> Reader<'m> {
    pub(super) fn new(model: &'m Model, spelling: Spelling, on_loss: OnLoss) -> Self {
        Self {
            model,
            spelling,
            on_loss,
            skipped: None,
            depth: 0,
            wrappers: 0,
            outcomes: HashMap::new(),
        }
    }

    pub(super) fn value<'a>(&mut self, input: Input<'a>, id: TypeId) -> Read<'m>
    where
        'm: 'a,
    {
        match &self.model[id] {
            Type::Unit => unit(input),
            Type::Bool => scalar(input, |node| match node {
                Node::Bool(_) => Ok(node.clone()),
                _ => Err(expected("a boolean", node)),
            }),
            Type::Integer(width) => integer(input, *width).map(|n| Data::Scalar(Node::Integer(n))),
            Type::F32 => scalar(input, |node| scalars::single(node).map(Node::F32)),
            Type::F64 => scalar(input, |node| scalars::double(node).map(Node::F64)),
            Type::String => string(input),
            Type::DateTime => self.datetime(input),
            Type::Any => self.any(input),
            Type::Bytes { len, .. } => self.bytes(input, *len),
            Type::Optional(_) if input.is_undefined() => Ok(Data::None),
            Type::Optional(inner) => self.some(input, *inner),
            Type::List(item) => self.list(input, None, &|_| *item),
            Type::Set(item) => self.set(input, *item),
            Type::Array(item, len) => self.list(input, Some(*len), &|_| *item),
            Type::Tuple(items) => self.list(input, Some(items.len()), &|index| items[index]),
            Type::Map(key, value) => self.dict(input, |this, all| this.map(all, *key, *value)),
            Type::Struct(record) => self.record(input, record),
            Type::Enum(shape) => self.variant(input, shape),
        }
    }

    /// Runs `inside` one list or dictionary further in.
    pub(super) fn nested<T>(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.depth == Limits::DEFAULT.depth() {
            return Err(Error::too_deep(Limits::DEFAULT));
        }
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    /// Runs `inside` one type further in, at the same depth of the data.
    pub(super) fn wrapped(&mut self, inside: impl FnOnce(&mut Self) -> Read<'m>) -> Read<'m> {
        if self.wrappers == MAX_WRAPPERS {
            return Err(too_many_wrappers());
        }
        self.wrappers += 1;
        let result = inside(self);
        self.wrappers -= 1;
        result
    }

    /// Runs `inside` on a part of the value. `locate` adds that part to the path of an error or a loss.
    pub(super) fn within<T>(
        &mut self,
        locate: impl Fn(Error) -> Error,
        inside: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let had_skipped = self.skipped.is_some();
        let result = inside(self);
        if !had_skipped {
            self.skipped = self.skipped.take().map(&locate);
        }
        result.map_err(locate)
    }

    /// Refuses or notes what the type would read and then not write.
    pub(super) fn lose(&mut self, what: impl FnOnce() -> String) -> Result<(), Error> {
        let loss = || Error::new(ErrorKind::Loss, what());
        match self.on_loss {
            OnLoss::Refuse => return Err(loss()),
            OnLoss::Skip => _ = self.skipped.get_or_insert_with(loss),
        }
        Ok(())
    }

    /// Reads a dictionary through `read`, and then sees to the keys that it left.
    pub(super) fn dict<'a>(
        &mut self,
        input: Input<'a>,
        read: impl FnOnce(&mut Self, &mut Entries<'a>) -> Read<'m>,
    ) -> Read<'m> {
        let mut entries = Entries::of(input)?;
        let data = self.nested(|this| read(this, &mut entries))?;
        self.check_leftovers(&entries).map(|()| data)
    }

    fn check_leftovers(&mut self, entries: &Entries<'_>) -> Result<(), Error> {
        entries.check_distinct()?;
        let Some((_, key)) = entries.unclaimed().next() else {
            return Ok(());
        };
        if entries.claims.denies_unknown {
            return Err(mismatch(entries.unknown_key(key)).in_key(key));
        }
        self.within(in_key(key), |this| this.lose(|| entries.unknown_key(key)))
    }

    /// Options may hold each other with no document between, through aliases and newtypes.
    fn some<'a>(&mut self, input: Input<'a>, inner: TypeId) -> Read<'m>
    where
        'm: 'a,
    {
        let data = match self.model[inner] {
            Type::Optional(_) => self.wrapped(|this| this.value(input, inner)),
            _ => self.value(input, inner),
        };
        data.map(|data| Data::Some(Box::new(data)))
    }

    fn datetime(&self, input: Input<'_>) -> Read<'m> {
        let instant = scalars::datetime(&*input.shallow()?, self.spelling)?;
        Ok(Data::Textual(Node::DateTime(instant)))
    }

    fn list<'a>(
        &mut self,
        input: Input<'a>,
        len: Option<usize>,
        type_at: &dyn Fn(usize) -> TypeId,
    ) -> Read<'m>
    where
        'm: 'a,
    {
        if len.is_some()
            && let Some(items) = input.items()
        {
            check_len(len, items.count(), "items")?;
        }
        (self.items(input, |this, item, index| this.value(item, type_at(index)))).map(Data::List)
    }

    fn set<'a>(&mut self, input: Input<'a>, ty: TypeId) -> Read<'m>
    where
        'm: 'a,
    {
        let items = self.items(input, |this, item, _| this.value(item, ty))?;
        let mut sorted = BTreeMap::new();
        for (index, item) in items.into_iter().enumerate() {
            if sorted.insert(item.rank(), item).is_some() {
                self.within(in_index(index), |this| {
                    this.lose(|| "the set has this item already".to_owned())
                })?;
            }
        }
        Ok(Data::List(sorted.into_values().collect()))
    }

    fn items<'a, T>(
        &mut self,
        input: Input<'a>,
        read: impl Fn(&mut Self, Input<'a>, usize) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let items = input.items().ok_or_else(|| input.is_not("a list"))?;
        self.nested(|this| {
            let mut all = Vec::new();
            for (index, item) in items.enumerate() {
                let item = item?;
                all.push(this.within(in_index(index), |this| read(this, item, index))?);
            }
            Ok(all)
        })
    }

    fn bytes(&mut self, input: Input<'_>, len: Option<usize>) -> Read<'m> {
        let bytes = match input.items() {
            Some(_) => self.items(input, |_, item, _| Ok(integer(item, Integer::U8)? as u8))?,
            None => scalars::bytes(&*input.shallow()?, self.spelling)?,
        };
        check_len(len, bytes.len(), "bytes")?;
        Ok(Data::Textual(Node::Binary(bytes)))
    }

    /// Copies a value that the schema says nothing about.
    pub(super) fn any(&mut self, input: Input<'_>) -> Read<'m> {
        if let Some(entries) = input.entries()? {
            return self.nested(|this| this.any_entries(entries));
        }
        match input.items() {
            Some(_) => (self.items(input, |this, item, _| this.any(item))).map(Data::List),
            None => scalars::any(input.shallow()?.into_owned()).map(Data::Scalar),
        }
    }

    pub(super) fn any_entries(&mut self, entries: Vec<(&str, Input<'_>)>) -> Read<'m> {
        let mut all = Vec::with_capacity(entries.len());
        for (key, value) in entries {
            all.push((key.to_owned(), self.any(value).map_err(in_key(key))?));
        }
        Ok(Data::Dict(all))
    }

    /// Reads the entries that are left as a map.
    pub(super) fn map<'a>(
        &mut self,
        entries: &mut Entries<'a>,
        keys: TypeId,
        values: TypeId,
    ) -> Read<'m>
    where
        'm: 'a,
    {
        let mut sorted = BTreeMap::new();
        for (key, value) in entries.claim_rest() {
            let (rank, value) = self.within(in_key(key), |this| {
                Ok((this.map_key(key, keys)?, this.value(value, values)?))
            })?;
            if sorted.insert(rank, value).is_some() {
                return Err(repeated(key).in_key(key));
            }
        }
        let entries = sorted.into_iter().map(|((_, key), value)| (key, value));
        Ok(Data::Dict(entries.collect()))
    }

    /// The key as it is written, behind a number that orders it as the generated `BTreeMap` does.
    fn map_key(&mut self, key: &str, ty: TypeId) -> Result<(i128, String), Error> {
        let not_a_number = || mismatch("expected an integer as the key");
        let number = match self.model.map_key(ty) {
            MapKey::String => return Ok((0, key.to_owned())),
            MapKey::Name(shape) => {
                let variant = self.bare_name(key, shape)?;
                return Ok((variant.number(), variant.name().to_owned()));
            }
            MapKey::Number(shape) => {
                let node = key.parse().map_or_else(|_| key.into(), Node::Integer);
                self.numbered(Input::Node(&node), shape)?.number()
            }
            // A key is text, so it can hold all of an `i128`.
            MapKey::Integer(Integer::I128) => key.parse().map_err(|_| not_a_number())?,
            MapKey::Integer(width) => match key.parse() {
                Ok(0) if key.starts_with('-') && *width.range().start() == 0 => {
                    return Err(not_a_number());
                }
                Ok(number) => integer(Input::Node(&Node::Integer(number)), width)?,
                Err(_) => return Err(not_a_number()),
            },
        };
        Ok((number, number.to_string()))
    }
}

pub(super) fn in_key(key: &str) -> impl Fn(Error) -> Error {
    move |error| error.in_key(key)
}

pub(super) fn in_index(index: usize) -> impl Fn(Error) -> Error {
    move |error| error.in_index(index)
}

pub(super) fn unit<'m>(input: Input<'_>) -> Read<'m> {
    match input.is_undefined() {
        true => Ok(UNIT),
        false => Err(input.is_not("null")),
    }
}

fn string<'m>(input: Input<'_>) -> Read<'m> {
    let text = input.text()?.ok_or_else(|| input.is_not("a string"))?;
    Ok(Data::Scalar(text.into()))
}

fn scalar<'m>(input: Input<'_>, read: fn(&Node) -> Result<Node, Error>) -> Read<'m> {
    read(&*input.shallow()?).map(Data::Scalar)
}

pub(super) fn integer(input: Input<'_>, width: Integer) -> Result<i128, Error> {
    let node = input.shallow()?;
    let is_stored = matches!(input, Input::Stored(_));
    // Rust's `i128` reads any whole float, though BDSP cannot write them all as integers.
    let fits =
        |number: &i128| width.range().contains(number) || is_stored && width == Integer::I128;
    let number = scalars::whole(&node)?.filter(fits);
    let number = number.ok_or_else(|| scalars::out_of_range(&node, width))?;
    if !is_stored {
        scalars::check_unrounded(&node)?;
    }
    Ok(number)
}

fn too_many_wrappers() -> Error {
    let message =
        format!("more than {MAX_WRAPPERS} untagged or flattened types lie within one another");
    Error::new(ErrorKind::Limit, message)
}

fn check_len(wanted: Option<usize>, found: usize, unit: &str) -> Result<(), Error> {
    match wanted {
        Some(wanted) if wanted != found => {
            Err(mismatch(format!("expected {wanted} {unit}, found {found}")))
        }
        _ => Ok(()),
    }
}
