//! Pairing each value of a record with the type that its schema declares. Nothing is checked or changed.

use std::convert::identity;
use std::ptr;

use bdsp_schema::resolved::{Enum, Field, Payload, Record, Role, Tagging, Type, TypeId};

use super::plan::{Plan, Shape};
use super::raw::{Entries, Items, Raw};
use crate::schema::VariantFinder;

/// A value and its declared type.
#[derive(Clone, Copy)]
pub(crate) struct Declared<'a> {
    pub(crate) value: Raw<'a>,
    /// Never optional, and for an untagged enum that of its variant. It is `any` where nothing is declared.
    pub(crate) ty: &'a Type,
    pub(crate) is_optional: bool,
    record: Option<&'a Record>,
}

impl<'a> Declared<'a> {
    fn fields(&self) -> &'a [Field] {
        self.record.map_or(&[], |record| &record.fields)
    }
}

/// The items of a list, with their types.
pub(crate) struct DeclaredItems<'a> {
    plan: &'a Plan<'a>,
    rest: Items<'a>,
    /// The types of the next items come from a struct or from a tuple; after those, from `others`.
    fields: &'a [Field],
    tuple: &'a [TypeId],
    others: &'a Shape<'a>,
}

impl<'a> DeclaredItems<'a> {
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.rest.0.is_empty()
    }

    /// Hands the next item, which must be there, to `then`. See [`Raw::take_with`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn with_item<R>(&mut self, then: impl FnOnce(Declared<'a>) -> R) -> R {
        let field = self.fields.split_off_first().map(|field| &field.ty);
        let own = field.or_else(|| self.tuple.split_off_first());
        let shape = own.map_or(self.others, |&ty| self.plan.shape(ty));
        self.plan.take(&mut self.rest.0, shape, then)
    }
}

impl<'a> Iterator for DeclaredItems<'a> {
    type Item = Declared<'a>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Declared<'a>> {
        if self.is_empty() {
            return None;
        }
        Some(self.with_item(identity))
    }
}

/// The entries of a dictionary, with the types of their values.
pub(crate) struct DeclaredEntries<'a> {
    plan: &'a Plan<'a>,
    dict: Shape<'a>,
    all: Entries<'a>,
    rest: Entries<'a>,
    /// The fields after the last one seen. They are written in order, so the next key is nearly always the first's.
    expected: &'a [Field],
    /// The types that share the dictionary. It is filled when a key needs it.
    parts: Vec<Shape<'a>>,
}

impl<'a> DeclaredEntries<'a> {
    /// The next key, which [`with_value`](Self::with_value) must follow. Working between the two is quicker than iterating.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_key(&mut self) -> Option<&'a [u8]> {
        self.rest.take_key()
    }

    /// Hands the value under `key` to `then`. See [`Raw::take_with`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn with_value<R>(&mut self, key: &[u8], then: impl FnOnce(Declared<'a>) -> R) -> R {
        let plan = self.plan;
        let looked_up;
        let shape = loop {
            let Some(field) = self.expected.split_off_first() else {
                looked_up = plan.look_up(key, self.dict, self.all, &mut self.parts);
                break &looked_up;
            };
            if same_key(field.key.as_bytes(), key) && field.role == Role::Keyed {
                break plan.shape(field.ty);
            }
        };
        plan.take(&mut self.rest.0, shape, then)
    }
}

impl<'a> Iterator for DeclaredEntries<'a> {
    type Item = (&'a [u8], Declared<'a>);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let key = self.next_key()?;
        Some((key, self.with_value(key, identity)))
    }
}

/// Like `==`, with no call for a key of 2 to 32 bytes.
#[inline(always)]
fn same_key(left: &[u8], right: &[u8]) -> bool {
    fn same_ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        left.first_chunk::<N>() == right.first_chunk()
            && left.last_chunk::<N>() == right.last_chunk()
    }
    left.len() == right.len()
        && match left.len() {
            8..=16 => same_ends::<8>(left, right),
            4..8 => same_ends::<4>(left, right),
            17..=32 => same_ends::<16>(left, right),
            2..4 => same_ends::<2>(left, right),
            _ => left == right,
        }
}

impl<'a> Plan<'a> {
    pub(crate) fn declare_root(&self, value: Raw<'a>) -> Declared<'a> {
        declared(value, &self.choose_variant(value, *self.shape(self.root)))
    }

    /// The `items` of `list`, with their types.
    #[inline(always)]
    pub(crate) fn items(&'a self, list: &Declared<'a>, items: Items<'a>) -> DeclaredItems<'a> {
        let (tuple, others) = match list.ty {
            Type::Tuple(types) => (&types[..], &Shape::ANY),
            Type::List(item)
            | Type::Set(item)
            | Type::Array(item, _)
            | Type::Bytes { item, .. } => (&[][..], self.shape(*item)),
            Type::Unit
            | Type::Bool
            | Type::Integer(_)
            | Type::F32
            | Type::F64
            | Type::String
            | Type::DateTime
            | Type::Any
            | Type::Optional(_)
            | Type::Map(..)
            | Type::Struct(_)
            | Type::Enum(_) => (&[][..], &Shape::ANY),
        };
        DeclaredItems {
            plan: self,
            rest: items,
            fields: list.fields(),
            tuple,
            others,
        }
    }

    /// The `entries` of `dict`, with the types of their values.
    #[inline(always)]
    pub(crate) fn entries(
        &'a self,
        dict: &Declared<'a>,
        entries: Entries<'a>,
    ) -> DeclaredEntries<'a> {
        DeclaredEntries {
            plan: self,
            dict: Shape {
                record: dict.record,
                ..Shape::plain(dict.ty)
            },
            all: entries,
            rest: entries,
            expected: dict.fields(),
            parts: Vec::new(),
        }
    }

    /// The type under `key` of the root, if that does not depend on the data.
    pub(crate) fn root_field(&self, key: &str) -> Option<&'a Type> {
        let shape = self.named(self.shape(self.root), key)?;
        shape.untagged.is_none().then_some(shape.ty)
    }

    /// Takes the first value off `bytes`, and hands it to `then`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take<R>(
        &self,
        bytes: &mut &'a [u8],
        shape: &Shape<'a>,
        then: impl FnOnce(Declared<'a>) -> R,
    ) -> R {
        let chosen;
        let shape = if shape.untagged.is_some() {
            chosen = self.choose_first(bytes, shape);
            &chosen
        } else {
            shape
        };
        Raw::take_with(
            bytes,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |value| then(declared(value, shape)),
        )
    }

    #[cold]
    #[inline(never)]
    fn choose_first(&self, mut bytes: &[u8], shape: &Shape<'a>) -> Shape<'a> {
        self.choose_variant(Raw::take(&mut bytes), *shape)
    }

    /// Looks through untagged enums. Only trial tells their variants, so this alone makes a tree of the value.
    #[inline(never)]
    fn choose_variant(&self, value: Raw<'_>, mut shape: Shape<'a>) -> Shape<'a> {
        if shape.untagged.is_none() || matches!(value, Raw::Null) {
            return shape;
        }
        let (node, mut finder) = (value.to_node(), VariantFinder::new(self.model));
        // The loop is bounded, since enums may hold one another in a cycle.
        for _ in self.model.ids() {
            let Some(variants) = shape.untagged else {
                break;
            };
            let is_optional = shape.is_optional;
            shape = match finder.alone(&node, variants) {
                Some(at) if variants.variants[at].is_untagged => self.payload(variants, at),
                Some(_) => Shape::plain(shape.ty),
                None => Shape::ANY,
            };
            shape.is_optional |= is_optional;
        }
        shape
    }

    /// The shape under any `key` of a dictionary.
    #[inline(never)]
    fn look_up(
        &self,
        key: &[u8],
        dict: Shape<'a>,
        entries: Entries<'_>,
        parts: &mut Vec<Shape<'a>>,
    ) -> Shape<'a> {
        let in_map = |part: &Shape<'a>| {
            if let Type::Map(_, value) = part.ty {
                Some(*self.shape(*value))
            } else {
                None
            }
        };
        if let Some(shape) = in_map(&dict).or_else(|| self.named(&dict, Raw::text(key))) {
            return shape;
        }
        if parts.is_empty() {
            self.add_part(dict, entries, parts);
        }
        let named = parts.iter().find_map(|part| {
            (self.named(part, Raw::text(key))).or_else(|| self.content(part, key, entries))
        });
        named
            .or_else(|| parts.iter().find_map(in_map))
            .unwrap_or(Shape::ANY)
    }

    /// The shape under `key`, if `part` itself names that key.
    fn named(&self, part: &Shape<'a>, key: &str) -> Option<Shape<'a>> {
        if let Some(record) = part.record {
            let field = record
                .owner(key)
                .filter(|field| field.role == Role::Keyed)?;
            return Some(*self.shape(field.ty));
        }
        let Type::Enum(variants) = part.ty else {
            return None;
        };
        match &variants.tagging {
            Tagging::External => Some(self.payload(variants, variants.named(key)?)),
            Tagging::Internal(tag) | Tagging::Adjacent { tag, .. } => {
                (tag == key).then_some(Shape::plain(&Type::String))
            }
            Tagging::Untagged | Tagging::Repr => None,
        }
    }

    /// The shape under `key`, if `part` is an enum that keeps its payload there.
    fn content(&self, part: &Shape<'a>, key: &[u8], entries: Entries<'_>) -> Option<Shape<'a>> {
        if let Type::Enum(variants) = part.ty
            && let Tagging::Adjacent { tag, content } = &variants.tagging
            && content.as_bytes() == key
        {
            return Some(self.payload(variants, tagged_variant(variants, tag, entries)?));
        }
        None
    }

    /// Adds `part`, and then the flattened fields and the variant that share the dictionary with it.
    fn add_part(&self, part: Shape<'a>, entries: Entries<'_>, parts: &mut Vec<Shape<'a>>) {
        let address =
            |shape: &Shape<'a>| (ptr::from_ref(shape.ty), shape.record.map(ptr::from_ref));
        if parts.iter().any(|known| address(known) == address(&part)) {
            return;
        }
        parts.push(part);
        for (_, field) in part.record.into_iter().flat_map(Record::parts) {
            self.add_part(*self.shape(field.ty), entries, parts);
        }
        if let Type::Enum(variants) = part.ty
            && let Some(variant) = self.shared_variant(variants, entries, parts)
        {
            self.add_part(self.payload(variants, variant), entries, parts);
        }
    }

    /// The variant whose entries stand among `entries`, beside those of the other `parts`.
    fn shared_variant(
        &self,
        variants: &'a Enum,
        entries: Entries<'_>,
        parts: &[Shape<'a>],
    ) -> Option<usize> {
        if variants.has_untagged() {
            // The last part is the enum itself.
            let others = &parts[..parts.len() - 1];
            let is_claimed = |key| others.iter().any(|part| self.named(part, key).is_some());
            let claimed: Vec<_> = entries.map(|(key, _)| is_claimed(Raw::text(key))).collect();
            let dict = Raw::Dict(entries).to_node();
            let found = VariantFinder::new(self.model).among(&dict, &claimed, variants)?;
            if variants.variants[found].is_untagged {
                return Some(found);
            }
        }
        match &variants.tagging {
            Tagging::Internal(tag) => tagged_variant(variants, tag, entries),
            Tagging::External | Tagging::Adjacent { .. } | Tagging::Untagged | Tagging::Repr => {
                None
            }
        }
    }

    #[inline(always)]
    fn shape(&self, ty: TypeId) -> &Shape<'a> {
        &self.shapes[ty.index()]
    }

    fn payload(&self, variants: &'a Enum, variant: usize) -> Shape<'a> {
        match &variants.variants[variant].payload {
            Payload::Unit => Shape::plain(&Type::Unit),
            Payload::Type(ty) => *self.shape(*ty),
            Payload::Fields(record) => Shape {
                record: Some(record),
                ..Shape::ANY
            },
            Payload::Other(_) => Shape::ANY,
        }
    }
}

/// The variant whose name stands under `tag`.
fn tagged_variant(variants: &Enum, tag: &str, mut entries: Entries<'_>) -> Option<usize> {
    match entries.find(|(key, _)| *key == tag.as_bytes())? {
        (_, Raw::String(name)) => variants.named(Raw::text(name)),
        _ => None,
    }
}

#[inline(always)]
fn declared<'a>(value: Raw<'a>, shape: &Shape<'a>) -> Declared<'a> {
    Declared {
        value,
        ty: shape.ty,
        is_optional: shape.is_optional,
        record: shape.record,
    }
}
