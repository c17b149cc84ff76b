//! Reading: the [`Decode`] trait and the decoders that it is given.
//!
//! A derived struct takes this path: `root` makes a [`Decoder`], `record` opens a dictionary with it
//! and compares each key in declared order, each field's own impl in `crate::types` is handed a
//! decoder, and `cursor` loads the bytes. A form that the cursor does not take goes to `source`,
//! which reads any form or builds the error.

// The plain path.
mod cursor;
mod decoder;
mod dict;
mod list;
mod record;
mod root;
mod scope;
mod source;
mod tuple;
mod variant;

// Keys that are not in declared order.
mod index;
mod keys;

// `flatten` and `untagged`, which read a value more than once.
mod flatten;
mod memo;
mod overlay;
mod untagged;

// Speed and memory.
mod borrowed;
mod quick;
mod reserve;

#[cfg(feature = "serde")]
mod bridge;

use alloc::vec::Vec;

pub(crate) use self::borrowed::Borrowed;
pub(crate) use self::cursor::{Cursor, Family, Width};
pub use self::decoder::Decoder;
pub use self::dict::DictDecoder;
pub use self::flatten::Parts;
#[cfg(feature = "serde")]
pub(crate) use self::flatten::Taken;
pub use self::index::Index;
pub use self::keys::Keys;
pub use self::list::ListDecoder;
pub use self::quick::{FieldError, Quick};
pub use self::record::RecordReader;
pub(crate) use self::root::decode_at;
pub use self::root::{from_prefix, from_prefix_with, from_slice, from_slice_with};
pub use self::root::{from_slice_into, from_slice_into_with};
use self::scope::{Opened, Scope};
pub(crate) use self::source::Source;
pub use self::tuple::TupleReader;
pub use self::untagged::untagged;
#[cfg(feature = "serde")]
pub use self::untagged::untagged_exactly;
pub use self::variant::{VariantReader, from_undefined};
use crate::cold::{cold_with, reject, unlikely};
use crate::{Error, Internal};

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
    note = "if it has serde's traits, the bridge reads it: mark the field `#[bdsp(with = \"bdsp_runtime::serde\")]`, or what holds it `#[bdsp(serde)]`",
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

    // The rest lets `Option`, `Vec` and arrays ask their item type how to be read, which stands in for
    // specialisation. No other crate can name `Internal`, and so none can call or override these.

    #[doc(hidden)]
    #[inline(always)]
    fn is_option(_: Internal) -> bool {
        false
    }

    /// Whether success always means that the value was read, which saves a check after each field.
    #[doc(hidden)]
    #[inline(always)]
    fn always_reads(_: Internal) -> bool {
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
        input.out_of_line(|input| list::read_into(input, place))
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_vec(mut input: Decoder<'_, 'de>, _: Internal) -> Result<Vec<Self>, Error> {
        // Real documents are full of empty lists, which need no call.
        if input.empty_list() {
            return Ok(Vec::new());
        }
        input.out_of_line(list::read)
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
