//! What a derived decoder finds the variant of an enum with.

use alloc::format;

use super::index::missing_key;
use super::overlay::{Claim, Overlay};
use super::{Decode, Decoder, Scope, Source, reject};
use crate::error::{Excerpt, OneOf};
use crate::wire::{self, magic};
use crate::{Error, ErrorKind, Kind, Limits};

/// A variant whose name has been read: `"Name"`, `{"Name": payload}`, or a dictionary with a tag.
pub struct VariantReader<'a, 'de> {
    /// On the whole variant.
    whole: Scope<'de>,
    name: &'de str,
    /// From the name's magic to the end of its document.
    from_name: &'de [u8],
    known: &'static [&'static str],
    source: &'a Source<'a>,
    /// On the payload. A bare name has none.
    payload: Option<Scope<'de>>,
    form: Form<'a>,
}

#[derive(Clone, Copy)]
enum Form<'a> {
    /// A bare name, or a dictionary of one key.
    Whole,
    /// One entry of a dictionary that is being read in parts.
    Part(&'a Overlay),
    /// The payload is the dictionary that holds this tag.
    Tagged(&'static [u8]),
}

impl<'a, 'de> VariantReader<'a, 'de> {
    /// Reads the name of a variant of an enum that has the `known` ones.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(input: Decoder<'a, 'de>, known: &'static [&'static str]) -> Result<Self, Error> {
        let (source, whole, start) = (input.source, *input.scope, input.rest());
        let is_bare = |first: &u8| first & !magic::WIDTH == magic::STRING;
        let (mut payload, mut form, mut from_name) = (None, Form::Whole, start);
        let name = if start.first().is_some_and(is_bare) {
            input.string()?
        } else {
            let dict = input
                .open(Kind::Dict)
                .map_err(|error| not_a_variant(error, source, start))?;
            let scope = payload.insert(dict.body);
            if let Some(overlay) = dict.overlay {
                form = Form::Part(overlay);
                let skipped = find_part(overlay, source, scope.cursor.rest(), known)?;
                scope.cursor.skip(skipped);
            }
            from_name = scope.cursor.rest();
            if !from_name.first().is_some_and(is_bare) {
                return Err(no_name(source, start, from_name, known));
            }
            scope.read(source, |input| input.string())?
        };
        Ok(Self {
            whole,
            name,
            from_name,
            known,
            source,
            payload,
            form,
        })
    }

    /// Finds the name under `tag`, a whole string value, wherever that is in the dictionary.
    #[inline]
    pub fn tagged(
        input: Decoder<'a, 'de>,
        tag: &'static [u8],
        known: &'static [&'static str],
    ) -> Result<Self, Error> {
        let (source, whole) = (input.source, *input.scope);
        let dict = input.open(Kind::Dict)?;
        let mut scope = dict.body;
        // A part begins at an entry that no earlier owner has.
        if scope.cursor.key(tag).is_none() {
            let (start, body) = (whole.cursor.rest(), scope.cursor.rest());
            scope
                .cursor
                .skip(find_tag(source, dict.overlay, start, body, tag)?);
        }
        let from_name = scope.cursor.rest();
        let name = scope.read(source, |input| input.string());
        let name = name.map_err(|error| error.in_wire_key(tag))?;
        let (payload, form) = (Some(whole), Form::Tagged(tag));
        Ok(Self {
            whole,
            name,
            from_name,
            known,
            source,
            payload,
            form,
        })
    }

    /// The variant's name.
    #[inline(always)]
    pub fn name(&self) -> &'de str {
        self.name
    }

    /// Finishes a unit variant, and gives `value` back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unit<T>(self, value: T) -> Result<T, Error> {
        if self.payload.is_some() {
            self.skip_unit_payload()?;
        }
        Ok(value)
    }

    #[inline(never)]
    fn skip_unit_payload(self) -> Result<(), Error> {
        self.payload(|input| input.decode())
    }

    /// Reads the payload with `decode`. That of a bare name is undefined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn payload<T>(
        self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if let Form::Part(overlay) = self.form {
            overlay.claim(Claim::Entry(self.source.offset(self.from_name)));
        }
        let mut scope = self.payload.unwrap_or_else(Scope::undefined);
        let value = match scope.read(self.source, decode) {
            Ok(value) => value,
            Err(error) => return Err(self.blame(error)),
        };
        if matches!(self.form, Form::Whole) && !scope.cursor.is_empty() {
            let (source, rest) = (self.source, scope.cursor.rest());
            return Err(reject(value, || second_key(source, rest)));
        }
        Ok(value)
    }

    /// Reads the whole variant again as a new value, for a `place` that has nothing to reuse.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn replace<T: Decode<'de>>(mut self, place: &mut T) -> Result<(), Error> {
        *place = self.whole.run_on_copy(self.source, T::decode)?;
        Ok(())
    }

    /// The error for a name that the enum does not have.
    #[cold]
    pub fn unknown(self) -> Error {
        let (name, known) = (Excerpt(self.name), OneOf(self.known.iter().copied()));
        let message = format!("unknown variant {name}, expected {known}");
        let error = Error::new(ErrorKind::UnknownVariant, message);
        let error = error.at(self.source.offset(self.from_name));
        match self.form {
            Form::Tagged(tag) => error.in_wire_key(tag),
            Form::Whole | Form::Part(_) => error,
        }
    }

    #[cold]
    fn blame(self, error: Error) -> Error {
        match (self.form, self.payload) {
            (Form::Tagged(_), _) => error,
            (_, Some(payload)) => {
                self.source
                    .error_in_key(error, payload.cursor.rest(), self.from_name)
            }
            (_, None) => {
                let message = format!("the variant {} needs a payload", Excerpt(self.name));
                Error::new(ErrorKind::TypeMismatch, message).at(self.source.offset(self.from_name))
            }
        }
    }
}

/// What `decode` makes of an undefined value, for a payload that was left out.
#[cold]
pub fn from_undefined<'de, T>(
    decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
) -> Option<T> {
    Scope::undefined()
        .read(&Source::new(&[], Limits::DEFAULT), decode)
        .ok()
}

/// The bytes of `body` before the entry that is a flattened enum: the first unclaimed one with a
/// known name, or else the first unclaimed one.
#[inline(never)]
fn find_part(
    overlay: &Overlay,
    source: &Source<'_>,
    body: &[u8],
    known: &[&str],
) -> Result<usize, Error> {
    let first = overlay.skip_claimed(overlay.claims(), source, body)?;
    let mut rest = first;
    while !rest.is_empty() {
        let entry = source.entry(rest)?;
        if known.iter().any(|name| name.as_bytes() == entry.key) {
            return Ok(body.len() - rest.len());
        }
        rest = overlay.skip_claimed(overlay.claims(), source, entry.after)?;
    }
    Ok(body.len() - first.len())
}

/// The bytes of `body` before the value of `tag`. A flattened enum does not see its tag if an earlier
/// owner has that key.
#[inline(never)]
fn find_tag(
    source: &Source<'_>,
    overlay: Option<&Overlay>,
    dict: &[u8],
    body: &[u8],
    tag: &[u8],
) -> Result<usize, Error> {
    let header = tag
        .first()
        .map_or(0, |first| wire::header_len(first & magic::WIDTH));
    let (name, mut rest) = (tag.get(header..).unwrap_or_default(), body);
    while !rest.is_empty() {
        let entry = source.entry(rest)?;
        if entry.key == name {
            let offset = source.offset(rest);
            if overlay.is_some_and(|overlay| overlay.is_named(overlay.claims(), name, offset)) {
                break;
            }
            return Ok(body.len() - entry.from_value.len());
        }
        rest = entry.after;
    }
    Err(missing_key(source, dict, tag))
}

#[cold]
fn not_a_variant(error: Error, source: &Source<'_>, rest: &[u8]) -> Error {
    match error.kind() {
        ErrorKind::TypeMismatch => {
            source.refuse(rest, "a variant: a string, or a dictionary of one key")
        }
        _ => error,
    }
}

#[cold]
fn no_name(source: &Source<'_>, dict: &[u8], from_name: &[u8], known: &[&str]) -> Error {
    if !from_name.is_empty() {
        return source.refuse_key(from_name);
    }
    let message = format!(
        "no key names a variant, expected {}",
        OneOf(known.iter().copied())
    );
    Error::new(ErrorKind::MissingKey, message).at(source.offset(dict))
}

#[cold]
fn second_key(source: &Source<'_>, rest: &[u8]) -> Error {
    let message = "a variant is a dictionary of one key, but this one has more";
    Error::new(ErrorKind::WrongLength, message).at(source.offset(rest))
}
