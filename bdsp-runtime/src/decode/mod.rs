//! Reading: the [`Decode`] trait and the decoders that it is given.

mod cursor;
mod dict;
#[cfg(feature = "serde")]
mod foreign;
mod index;
mod keys;
mod list;
mod names;
mod overlay;
pub(crate) mod owned;
mod quick;
mod record;
mod room;
mod root;
mod source;
mod tuple;
mod untagged;
mod variant;

use alloc::{borrow::Cow, vec::Vec};

pub(crate) use self::cursor::{Cursor, Family, Width};
pub use self::dict::DictDecoder;
pub use self::index::Index;
pub use self::keys::Keys;
pub use self::list::ListDecoder;
use self::overlay::Overlay;
pub use self::overlay::Parts;
pub use self::quick::Quick;
pub use self::record::RecordReader;
pub(crate) use self::root::decode_at;
pub use self::root::{from_prefix, from_prefix_with, from_slice, from_slice_with};
pub use self::root::{from_slice_into, from_slice_into_with};
pub(crate) use self::source::Source;
pub use self::tuple::TupleReader;
pub use self::untagged::untagged;
pub use self::variant::VariantReader;
use crate::wire::{self, magic};
use crate::{Error, Internal, Kind};

/// A type that can be read from one BDSP value, borrowing from the input for `'de` if it likes.
///
/// [`Bdsp`](crate::Bdsp) derives this. By hand, decode another type and convert it, or open a list
/// or a dictionary. Errors get their path and offset on the way out.
///
/// ```
/// use bdsp_runtime::{Decode, Decoder, Error};
///
/// struct Rgb(u32);
///
/// impl<'de> Decode<'de> for Rgb {
///     fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
///         let text: &str = input.decode()?;
///         u32::from_str_radix(text, 16).map(Rgb).map_err(Error::custom)
///     }
/// }
///
/// let bytes = bdsp_runtime::to_vec(&["ff8000", "teal"])?;
/// let error = bdsp_runtime::from_slice::<Vec<Rgb>>(&bytes).err().unwrap();
/// assert_eq!(error.to_string(), "[1]: invalid digit found in string at byte 10");
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from BDSP",
    label = "this type does not implement `Decode`",
    note = "add `#[derive(Bdsp)]` to the type, or mark the field `#[bdsp(with = \"module\")]` or `#[bdsp(skip)]`",
    note = "of references, only `&str` and `&[u8]` can be read; a type with others needs `#[bdsp(encode_only)]`"
)]
pub trait Decode<'de>: Sized {
    /// Reads one value. Ask [`Decoder::kind`] to choose between types. An impl may also succeed
    /// without reading, or after a read that failed: what holds the value then steps over it.
    ///
    /// # Errors
    ///
    /// If the input is damaged, or is not a value of this type.
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error>;

    /// Reads one value into `place`, and may reuse what that has allocated. By default it replaces
    /// the value. On success, `place` must hold what [`decode`](Self::decode) would give.
    ///
    /// # Errors
    ///
    /// Those of [`decode`](Self::decode). `place` is then valid, but unspecified.
    #[inline]
    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        *place = Self::decode(input)?;
        Ok(())
    }

    /// The value of a field whose key is missing. By default there is none, and that is an error.
    #[inline(always)]
    fn missing() -> Option<Self> {
        None
    }

    /// For generated code: whether [`quick`](Self::quick) is worth trying.
    const QUICK: bool = false;

    /// For generated code: reads a small value in its usual form, or gives up. Where it gives a
    /// value, [`decode`](Self::decode) must give the same.
    #[inline(always)]
    fn quick(_: Quick<'_, 'de>) -> Option<Self> {
        None
    }

    // The rest is how `Option` and `u8` are found by trait. No other crate can name `Internal`.

    #[doc(hidden)]
    #[inline(always)]
    fn is_option(_: Internal) -> bool {
        false
    }

    /// The length of all that `quick` accepts, if that is always the same.
    #[doc(hidden)]
    #[inline(always)]
    fn quick_len(_: Internal) -> Option<usize> {
        None
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quick_option(input: Quick<'_, 'de>, _: Internal) -> Option<Option<Self>> {
        input.optional()
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_field(input: Decoder<'_, 'de>, _: Internal) -> Result<Self, Error> {
        Self::decode(input)
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_field_into(
        input: Decoder<'_, 'de>,
        place: &mut Self,
        _: Internal,
    ) -> Result<(), Error> {
        // Only an option reads differently as a field.
        if !Self::is_option(Internal) {
            return Self::decode_into(input, place);
        }
        *place = Self::decode_field(input, Internal)?;
        Ok(())
    }

    /// For `u8` alone, which collections read from binary.
    #[cfg(feature = "smallvec")]
    #[doc(hidden)]
    #[inline(always)]
    fn from_byte(_: Internal) -> Option<fn(u8) -> Self> {
        None
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_vec_into(
        mut input: Decoder<'_, 'de>,
        place: &mut Vec<Self>,
        _: Internal,
    ) -> Result<(), Error> {
        if place.is_empty() && input.empty_list() {
            return Ok(());
        }
        input.apart(|input| list::read_into(input, place))
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_vec(mut input: Decoder<'_, 'de>, _: Internal) -> Result<Vec<Self>, Error> {
        // Real documents are full of empty lists, which need no call.
        if input.empty_list() {
            return Ok(Vec::new());
        }
        input.apart(list::read)
    }

    #[doc(hidden)]
    #[inline]
    fn decode_cow(input: Decoder<'_, 'de>, _: Internal) -> Result<Borrowed<'de, Self>, Error> {
        Self::decode_vec(input, Internal).map(Borrowed::No)
    }

    #[doc(hidden)]
    #[inline]
    fn decode_array<const N: usize>(
        input: Decoder<'_, 'de>,
        _: Internal,
    ) -> Result<[Self; N], Error> {
        input.list()?.array()
    }
}

/// A slice that was read, and how to see borrowed bytes as one if its items are bytes.
pub enum Borrowed<'de, T> {
    No(Vec<T>),
    Bytes(&'de [u8], fn(&[u8]) -> &[T]),
}

impl<'de> From<Cow<'de, [u8]>> for Borrowed<'de, u8> {
    fn from(bytes: Cow<'de, [u8]>) -> Self {
        match bytes {
            Cow::Owned(bytes) => Self::No(bytes),
            Cow::Borrowed(bytes) => Self::Bytes(bytes, |bytes| bytes),
        }
    }
}

impl<'de, T: Clone> Borrowed<'de, T> {
    pub(crate) fn into_cow<'a>(self) -> Cow<'a, [T]>
    where
        'de: 'a,
    {
        match self {
            Self::No(items) => Cow::Owned(items),
            Self::Bytes(bytes, as_items) => Cow::Borrowed(as_items(bytes)),
        }
    }
}

/// A place in a document, and what may still be spent inside it.
#[derive(Clone, Copy)]
struct Scope<'de> {
    cursor: Cursor<'de>,
    /// How many more documents may be opened. Zero also sends a flattened part to the slow path.
    depth: usize,
    /// How many lists around this place have reserved much memory.
    thrift: u32,
    /// What the next magic has beyond its nested form: zero but at the root.
    root_bits: u32,
}

impl<'de> Scope<'de> {
    /// Steps over a document that the cursor left: one with a wide size, a flattened part, or one at
    /// fault. Gives the cursor inside it, the depth left there, and the overlay of a part.
    #[cold]
    #[inline(never)]
    fn enter<'a>(
        &mut self,
        source: &Source<'a>,
        kind: Kind,
    ) -> Result<(Cursor<'de>, usize, Option<&'a Overlay>), Error> {
        let rest = self.cursor.rest();
        let is_root = source.offset(rest) == 0;
        let magic = rest.first().and_then(|&first| {
            if is_root {
                wire::nested_form(first)
            } else {
                Some(first)
            }
        });
        let body = magic.and_then(|magic| {
            self.cursor
                .any_document(magic.wrapping_sub(magic::of_document(kind)))
        });
        let body = body.ok_or_else(|| source.refuse(rest, kind.name()))?;
        let overlay = source.overlay_at(rest);
        let depth = overlay.map_or(self.depth, Overlay::depth);
        let depth = depth.checked_sub(1).ok_or_else(|| source.too_deep(rest))?;
        Ok((body, depth, overlay))
    }

    /// Runs `decode` on the next value. If it succeeds, the scope is after that value, however much
    /// of it `decode` read. If it fails, the scope stays at the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<T>(
        &mut self,
        source: &Source<'_>,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let start = self.cursor;
        match self.lend(source, decode) {
            // A decoder moves over a whole value or not at all.
            Ok(value) if self.cursor.is_at(&start) => self.skip_unread(source, value),
            result => result,
        }
    }

    /// Runs `decode` on a copy, so that this scope can live in registers even across a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend<T>(
        &mut self,
        source: &Source<'_>,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut copy = *self;
        let scope = &mut copy;
        let result = decode(Decoder { scope, source });
        if result.is_ok() {
            self.cursor = copy.cursor;
        }
        result
    }

    /// Steps over the value that an impl made `value` of without reading it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_unread<T>(&mut self, source: &Source<'_>, value: T) -> Result<T, Error> {
        let mut copy = self.cursor;
        let (value, skipped) = holding(value, || skip(&mut copy, source));
        self.cursor = copy;
        skipped.map(|()| value)
    }

    /// Steps over a value that has failed, or to the end of the document if its extent is unknown.
    /// A reader that drops the error and asks again then gets the next value, and cannot loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_failed(&mut self) {
        let rest = self.cursor.rest();
        self.cursor.skip(failed_len(rest));
    }
}

#[cold]
#[inline(never)]
fn skip(cursor: &mut Cursor<'_>, source: &Source<'_>) -> Result<(), Error> {
    cursor.skip(source.head(cursor.rest())?.len());
    Ok(())
}

#[cold]
#[inline(never)]
fn failed_len(rest: &[u8]) -> usize {
    rest.len() - wire::after_value(rest).map_or(0, <[u8]>::len)
}

/// The right to read one value.
///
/// Its methods fail if the value is damaged or of another type.
#[must_use]
pub struct Decoder<'a, 'de> {
    scope: &'a mut Scope<'de>,
    source: &'a Source<'a>,
}

impl<'a, 'de> Decoder<'a, 'de> {
    /// Reads the value as a `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decode<T: Decode<'de>>(self) -> Result<T, Error> {
        T::decode(self)
    }

    /// The type of the value, without reading it.
    ///
    /// ```
    /// use bdsp_runtime::{Decode, Decoder, Error, Kind};
    ///
    /// /// Zero for anything but an integer.
    /// struct Count(u32);
    ///
    /// impl<'de> Decode<'de> for Count {
    ///     fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
    ///         match input.kind()? {
    ///             Kind::Integer => input.decode().map(Count),
    ///             _ => input.skip().map(|()| Count(0)),
    ///         }
    ///     }
    /// }
    ///
    /// let [Count(a), Count(b)] = bdsp_runtime::from_slice(&bdsp_runtime::to_vec(&("n/a", 7))?)?;
    /// assert_eq!((a, b), (0, 7));
    /// # Ok::<(), Error>(())
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn kind(&self) -> Result<Kind, Error> {
        match self.rest().first().and_then(|magic| Kind::of(*magic)) {
            Some(kind) => Ok(kind),
            None => Ok(self.source.head(self.rest())?.kind()),
        }
    }

    /// Steps over the value by its size, without looking inside it.
    #[inline]
    pub fn skip(self) -> Result<(), Error> {
        let head = self.source.head(self.rest())?;
        self.scope.cursor.skip(head.len());
        Ok(())
    }

    /// Opens the value as a list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn list(self) -> Result<ListDecoder<'a, 'de>, Error> {
        let source = self.source;
        Ok(ListDecoder::new(self.open(Kind::List)?, source))
    }

    /// Opens the value as a dictionary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn dict(self) -> Result<DictDecoder<'a, 'de>, Error> {
        let source = self.source;
        Ok(DictDecoder::new(self.open(Kind::Dict)?, source))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn cursor(&mut self) -> &mut Cursor<'de> {
        &mut self.scope.cursor
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rest(&self) -> &'de [u8] {
        self.scope.cursor.rest()
    }

    /// Reads with a function that gives the value and its length, for forms the cursor leaves.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slowly<T>(
        self,
        read: impl FnOnce(&Source<'_>, &'de [u8]) -> Result<(T, usize), Error>,
    ) -> Result<T, Error> {
        let (value, len) = read(self.source, self.rest())?;
        self.scope.cursor.skip(len);
        Ok(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn refuse(self, expected: &'static str) -> Error {
        self.source.refuse(self.rest(), expected)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn string(mut self) -> Result<&'de str, Error> {
        match self.cursor().text() {
            Some(text) => Ok(text),
            None => self.slowly(|source, rest| source.string(rest)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn binary(mut self) -> Result<&'de [u8], Error> {
        match self.cursor().short(magic::BINARY) {
            Some(bytes) => Ok(bytes),
            None => self.slowly(|source, rest| source.body(rest, Kind::Binary)),
        }
    }

    /// Steps over the value if it is an empty list in its usual form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn empty_list(&mut self) -> bool {
        self.scope.depth > 0 && self.cursor().empty_list()
    }

    /// Runs `decode`, which is a call, on a copy, so that other paths keep the scope in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn apart<T>(
        self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.scope.lend(self.source, decode)
    }

    /// Runs `decode` under the guard for recursion that enters no document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn detour<T>(
        self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.scope.lend(&self.source.detour(self.rest())?, decode)
    }

    /// Runs `decode` under the guard for types that hold each other through smart pointers.
    #[inline]
    pub(crate) fn behind_pointer<T>(
        self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let source = &self.source.behind_pointer(self.rest())?;
        let scope = self.scope;
        decode(Decoder { scope, source })
    }

    /// Steps over a document of `kind`, and gives the scope inside it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(self, kind: Kind) -> Result<Opened<'a, 'de>, Error> {
        self.open_as(kind, Width::Likely)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_as(self, kind: Kind, width: Width) -> Result<Opened<'a, 'de>, Error> {
        let start = *self.scope;
        if start.depth > 0
            && let Some(cursor) = self.scope.cursor.document(
                magic::of_document(kind).wrapping_add(start.root_bits as u8),
                width,
            )
        {
            let body = Scope {
                cursor,
                depth: start.depth - 1,
                root_bits: 0,
                ..start
            };
            return Ok(Opened {
                start: start.cursor,
                body,
                overlay: None,
            });
        }
        let mut outer = start;
        let (cursor, depth, overlay) = outer.enter(self.source, kind)?;
        self.scope.cursor = outer.cursor;
        let body = Scope {
            cursor,
            depth,
            root_bits: 0,
            ..start
        };
        Ok(Opened {
            start: start.cursor,
            body,
            overlay,
        })
    }
}

/// Keeps the calling branch out of the hot code, without making its callee optimise for size.
#[cold]
#[inline]
fn unlikely() {}

/// Does `work` that is seldom needed, while holding on to `value`.
///
/// A value that a failure or a panic would drop must have an address. It would be built there field
/// by field and then copied by wide loads, which stall. Moving it first keeps that to the rare path.
#[cfg_attr(not(debug_assertions), inline(always))]
fn holding<T, R>(value: T, work: impl FnOnce() -> R) -> (T, R) {
    unlikely();
    let moved = [value];
    let outcome = work();
    let [value] = moved;
    (value, outcome)
}

/// Drops `value` for the `error` that is found after reading it. See [`holding`].
#[cfg_attr(not(debug_assertions), inline(always))]
fn reject<T>(value: T, error: impl FnOnce() -> Error) -> Error {
    holding(value, error).1
}

/// A document that was just entered.
struct Opened<'a, 'de> {
    /// On its magic.
    start: Cursor<'de>,
    body: Scope<'de>,
    /// Set if it is being read as a flattened part, so that other parts have some of its keys.
    overlay: Option<&'a Overlay>,
}
