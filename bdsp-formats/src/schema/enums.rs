//! Enums, in each way of tagging.

use std::ptr;

use bdsp_schema::{Enum, Integer, Keep, Payload, Tagging, Type, Variant};

use super::conform::{Conformer, Spelling, expected, hint, mismatch};
use super::fields::{Entries, Written, missing_key};
use super::scalars;
use crate::{Error, ErrorKind, Node, text};

static NULL: Node = Node::Null;

/// One untagged enum tried on one value, both known by their addresses.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Trial {
    value: usize,
    /// In a shared dictionary, how many entries were still free.
    unclaimed: Option<usize>,
    shape: usize,
    from: Spelling,
}

/// The variant called `name`, with its position, or else the `@other` variant.
pub(super) fn find<'s>(shape: &'s Enum, name: &str) -> Result<(usize, &'s Variant), Error> {
    let all = || shape.variants.iter().enumerate();
    let named = all().find(|(_, variant)| !is_other(variant) && is_called(variant, name));
    named
        .or_else(|| all().find(|(_, variant)| is_other(variant)))
        .ok_or_else(|| {
            let names = shape.variants.iter().map(|variant| variant.name.as_str());
            mismatch(format!(
                "the type has no variant {}{}",
                text::quote(name),
                hint(name, names)
            ))
        })
}

pub(super) fn is_called(variant: &Variant, name: &str) -> bool {
    variant.name == name || variant.aliases.iter().any(|alias| alias == name)
}

fn is_other(variant: &Variant) -> bool {
    matches!(variant.payload, Payload::Other(_))
}

impl Conformer<'_> {
    pub(super) fn variant(&mut self, node: &Node, shape: &Enum) -> Result<Node, Error> {
        match &shape.tagging {
            Tagging::Repr => self.discriminant(node, shape).map(Node::Integer),
            Tagging::Internal(tag) => {
                self.dict(node, |this, entries| this.beside_tag(entries, shape, tag))
            }
            Tagging::Untagged => self.untagged(node, shape).map(|(_, written)| written),
            _ => self.externally_tagged(node, shape),
        }
    }

    pub(super) fn flattened_variant(
        &mut self,
        entries: &mut Entries<'_>,
        shape: &Enum,
    ) -> Result<Written, Error> {
        match &shape.tagging {
            Tagging::Internal(tag) => self.beside_tag(entries, shape, tag),
            Tagging::Untagged => self
                .flattened_untagged(entries, shape)
                .map(|(_, written)| written),
            _ => {
                let is_known = |name: &str| {
                    shape
                        .variants
                        .iter()
                        .any(|variant| is_called(variant, name))
                };
                let known = entries.unclaimed().find(|(_, name, _)| is_known(name));
                let other = entries
                    .unclaimed()
                    .next()
                    .filter(|_| shape.variants.iter().any(is_other));
                let Some((index, name, payload)) = known.or(other) else {
                    let names = shape.variants.iter().map(|variant| variant.name.as_str());
                    return Err(mismatch(format!(
                        "no key names a variant of the type{}",
                        hint("", names)
                    )));
                };
                entries.claimed[index] = true;
                let (name, payload) = self.under_name(name, payload, shape)?;
                Ok(vec![(name.into(), payload.unwrap_or(Node::Null))])
            }
        }
    }

    pub(super) fn discriminant(&self, node: &Node, shape: &Enum) -> Result<i128, Error> {
        if let (Node::String(name), Spelling::Plain) = (node, self.from)
            && let Some((_, number)) = shape
                .discriminants()
                .find(|(variant, _)| is_called(variant, name))
        {
            return Ok(number);
        }
        let number = scalars::integer(node, Integer::I128)?;
        if shape.discriminants().any(|(_, known)| known == number) {
            return Ok(number);
        }
        let unknown = || format!("the type has no variant numbered {number}");
        let (_, other) = shape
            .discriminants()
            .find(|(variant, _)| is_other(variant))
            .ok_or_else(|| mismatch(unknown()))?;
        self.lose(unknown).map(|()| other)
    }

    /// The position of the variant that `name` alone stands for, and the name that it writes.
    pub(super) fn unit_variant<'n>(
        &mut self,
        name: &'n str,
        shape: &'n Enum,
    ) -> Result<(usize, &'n str), Error> {
        let (position, variant) = find(shape, name)?;
        match self.payload(&NULL, shape, variant) {
            Ok(_) => Ok((position, self.written_name(name, variant)?)),
            Err(_) => Err(mismatch(format!(
                "the variant {0} holds a value: write {{{0}: ...}}",
                text::quote(name)
            ))),
        }
    }

    fn written_name<'n>(&self, name: &'n str, variant: &'n Variant) -> Result<&'n str, Error> {
        match variant.payload {
            Payload::Other(Keep::Name | Keep::NameAndPayload) => return Ok(name),
            Payload::Other(_) if !is_called(variant, name) => {
                self.lose(|| format!("the type has no variant {}", text::quote(name)))?;
            }
            _ => {}
        }
        Ok(&variant.name)
    }

    fn externally_tagged(&mut self, node: &Node, shape: &Enum) -> Result<Node, Error> {
        let (name, payload) = match node {
            // A bare name is a name with an undefined payload.
            Node::String(name) => {
                let (position, written) = self.unit_variant(name, shape)?;
                let holds_none = matches!(shape.variants[position].payload, Payload::Type(_));
                (written, holds_none.then_some(Node::Null))
            }
            Node::Dict(entries) => {
                let [(name, payload)] = &entries[..] else {
                    return Err(mismatch(format!(
                        "expected one key, the variant's name, found {}",
                        entries.len()
                    )));
                };
                let name = scalars::key_text(name)?;
                self.nested(|this| this.under_name(name, payload, shape))?
            }
            _ => {
                return Err(expected(
                    "a variant, as a string or a dictionary of one key",
                    node,
                ));
            }
        };
        Ok(match payload {
            // A root is always a document.
            None if self.depth > 0 => name.into(),
            _ => Node::Dict(vec![(name.into(), payload.unwrap_or(Node::Null))]),
        })
    }

    /// The name and the payload, if it has one, that the entry `name: payload` is written with.
    fn under_name<'n>(
        &mut self,
        name: &'n str,
        payload: &Node,
        shape: &'n Enum,
    ) -> Result<(&'n str, Option<Node>), Error> {
        let (_, variant) = find(shape, name)?;
        let written_name = self.written_name(name, variant)?;
        let written = match &variant.payload {
            Payload::Other(_) if matches!(payload, Node::Null) => Ok(None),
            Payload::Other(Keep::Nothing | Keep::Name) => self
                .lose(|| "the type has no such variant".to_owned())
                .map(|()| None),
            Payload::Unit => self.payload(payload, shape, variant).map(|_| None),
            _ => self.payload(payload, shape, variant).map(Some),
        };
        Ok((written_name, written.map_err(|error| error.in_key(name))?))
    }

    fn payload(&mut self, node: &Node, shape: &Enum, variant: &Variant) -> Result<Node, Error> {
        match &variant.payload {
            Payload::Unit => self.value(node, &Type::Unit),
            Payload::Type(ty) => self.value(node, ty),
            Payload::Fields(fields) => self.record(node, fields, shape.options),
            _ => self.any(node),
        }
    }

    fn flattened_payload(
        &mut self,
        entries: &mut Entries<'_>,
        shape: &Enum,
        variant: &Variant,
    ) -> Result<Written, Error> {
        match &variant.payload {
            Payload::Type(ty) => self.wrapped(|this| this.flattened(entries, ty)),
            Payload::Fields(fields) => self.fields(entries, fields, shape.options),
            Payload::Other(Keep::NameAndPayload) => self.any_entries(entries),
            _ => Ok(Vec::new()),
        }
    }

    fn beside_tag(
        &mut self,
        entries: &mut Entries<'_>,
        shape: &Enum,
        tag: &str,
    ) -> Result<Written, Error> {
        let (_, name) = entries
            .claim(tag, &[])?
            .ok_or_else(|| missing_key(tag, entries))?;
        let in_tag = |error: Error| error.in_key(tag);
        let name = name
            .as_str()
            .ok_or_else(|| in_tag(expected("a variant's name", name)))?;
        let (_, variant) = find(shape, name).map_err(in_tag)?;
        let mut written = vec![(
            tag.into(),
            self.written_name(name, variant).map_err(in_tag)?.into(),
        )];
        entries.denies_unknown |= shape.options.deny_unknown_fields && !is_other(variant);
        written.extend(self.flattened_payload(entries, shape, variant)?);
        Ok(written)
    }

    /// The position of the variant that `node` is, and what that writes.
    pub(super) fn untagged(&mut self, node: &Node, shape: &Enum) -> Result<(usize, Node), Error> {
        self.first_that_reads(ptr::from_ref(node).addr(), None, shape, |this, variant| {
            this.payload(node, shape, variant)
        })
    }

    pub(super) fn flattened_untagged(
        &mut self,
        entries: &mut Entries<'_>,
        shape: &Enum,
    ) -> Result<(usize, Written), Error> {
        let (address, unclaimed) = (entries.all.as_ptr().addr(), entries.unclaimed().count());
        self.first_that_reads(address, Some(unclaimed), shape, |this, variant| {
            let mut attempt = entries.clone();
            let written = this.flattened_payload(&mut attempt, shape, variant)?;
            *entries = attempt;
            Ok(written)
        })
    }

    /// Tries the variants on the value as it is stored, and only then with plain spellings, so that
    /// a string is taken for bytes only where no variant takes a string.
    fn first_that_reads<T>(
        &mut self,
        value: usize,
        unclaimed: Option<usize>,
        shape: &Enum,
        mut read: impl FnMut(&mut Self, &Variant) -> Result<T, Error>,
    ) -> Result<(usize, T), Error> {
        let (from, to) = (self.from, self.to);
        let trial = |from| Trial {
            value,
            unclaimed,
            shape: ptr::from_ref(shape).addr(),
            from,
        };
        (self.from, self.to) = (Spelling::Wire, Spelling::Wire);
        let mut result =
            self.wrapped(|this| this.try_variants(trial(Spelling::Wire), shape, &mut read));
        self.from = from;
        if from == Spelling::Plain
            && result
                .as_ref()
                .is_err_and(|error| error.kind() != ErrorKind::Limit)
        {
            result = self.wrapped(|this| this.try_variants(trial(from), shape, &mut read));
        }
        self.to = to;
        result
    }

    fn try_variants<T>(
        &mut self,
        trial: Trial,
        shape: &Enum,
        read: &mut impl FnMut(&mut Self, &Variant) -> Result<T, Error>,
    ) -> Result<(usize, T), Error> {
        // Until it is settled, a trial that comes back to itself finds nothing to try.
        let candidates = match self.choices.insert(trial, Err(None)) {
            Some(Ok(known) | Err(Some(known))) => known..known + 1,
            Some(Err(None)) => 0..0,
            None => 0..shape.variants.len(),
        };
        let mut closest: Option<(usize, Error)> = None;
        for position in candidates {
            match read(self, &shape.variants[position]) {
                Ok(written) => {
                    self.choices.insert(trial, Ok(position));
                    return Ok((position, written));
                }
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                Err(error)
                    if closest
                        .as_ref()
                        .is_none_or(|(_, best)| progress(&error) > progress(best)) =>
                {
                    closest = Some((position, error));
                }
                Err(_) => {}
            }
        }
        self.choices
            .insert(trial, Err(closest.as_ref().map(|(position, _)| *position)));
        Err(no_variant(shape, closest))
    }
}

/// How far a variant got. One that only has keys to spare read everything else.
fn progress(error: &Error) -> (bool, usize, bool) {
    (
        error.kind() == ErrorKind::Loss,
        error.path().segments().len(),
        !error.message().starts_with("expected"),
    )
}

fn no_variant(shape: &Enum, closest: Option<(usize, Error)>) -> Error {
    const OPENING: &str = "no variant fits";
    match closest {
        None => mismatch(OPENING),
        Some((_, error))
            if error.kind() == ErrorKind::Loss || error.message().starts_with(OPENING) =>
        {
            error
        }
        Some((position, error)) => {
            let name = text::quote(&shape.variants[position].name);
            mismatch(format!(
                "{OPENING}; as {name}, the closest: {}",
                error.message()
            ))
            .in_path(error.path())
        }
    }
}
