//! Writing: the [`Encode`] trait and the encoders that it is given.
//!
//! A derived struct takes this path: `root` makes an [`Encoder`], `record` opens a dictionary with
//! it, `document` writes each key and hands the encoder to each field, and `cursor` stores the bytes.

// The plain path.
mod cursor;
mod document;
mod encoder;
mod record;
mod root;
mod variant;

// Bounds on a value's length, and the outputs that a cursor can write to.
mod size;
mod target;

#[cfg(feature = "serde")]
pub(crate) mod bridge;
mod buffer;
mod flatten;

pub use self::buffer::Buffer;
pub(crate) use self::cursor::Number;
pub use self::cursor::{Prepended, Prepender, Reversed};
pub(crate) use self::document::Document;
pub use self::document::{DictEncoder, ListEncoder};
pub(crate) use self::encoder::Shape;
pub use self::encoder::{Encoded, Encoder};
pub use self::flatten::{Key, KeyClaim};
pub use self::record::{RecordWriter, TupleWriter};
pub use self::root::{append, encoded_len, to_slice, to_vec};
pub use self::size::Size;
pub use self::variant::{check_other_name, check_other_tag};
pub use self::variant::{other_variant, padded_variant, unit_variant, variant};
use crate::{Error, Internal};

/// A type that can be written as one BDSP value.
///
/// [`Bdsp`](crate::Bdsp) derives this. By hand, pass the encoder on to another value, or open a
/// list or a dictionary. The encoder is used up by exactly one value, so the output is always well
/// formed.
///
/// ```
/// use bdsp_runtime::{Encode, Encoded, Encoder, Error};
///
/// struct Rgb(u32);
///
/// impl Encode for Rgb {
///     fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
///         let [_, r, g, b] = self.0.to_be_bytes();
///         out.dict()?.entry("r", &r)?.entry("g", &g)?.entry("b", &b)?.end()
///     }
/// }
///
/// assert_eq!(bdsp_runtime::to_vec(&Rgb(0xff8000))?.len(), 17);
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as BDSP",
    label = "this type does not implement `Encode`",
    note = "add `#[derive(Bdsp)]` to the type, or mark the field `#[bdsp(with = \"module\")]` or `#[bdsp(skip)]`",
    note = "if it has serde's traits, the bridge writes it: mark the field `#[bdsp(with = \"bdsp_runtime::serde\")]`, or what holds it `#[bdsp(serde)]`"
)]
pub trait Encode {
    /// Bounds on the encoded length, which let a record around this value be written faster.
    /// The default is always right.
    const SIZE: Size = Size::ANY;

    /// Writes this value.
    ///
    /// # Errors
    ///
    /// If BDSP cannot hold the value, or it nests too deep.
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error>;

    /// For generated code: what a reader of this type does with `key` if the type is flattened.
    /// `value` is `None` for an optional part that is absent.
    #[doc(hidden)]
    #[inline]
    fn key_claim(_value: Option<&Self>, _key: Key<'_>) -> KeyClaim {
        KeyClaim::Unknown
    }

    /// For generated code: writes this value in front of those that follow it, or gives up. Where it
    /// does not give up, [`encode`](Self::encode) must give the same bytes.
    #[doc(hidden)]
    #[inline]
    fn encode_backward<'e>(&self, out: Prepender<'e>) -> Prepended<'e> {
        out.give_up()
    }

    // The rest lets `Option`, slices and arrays ask their item type how to be written, which stands in
    // for specialisation. No other crate can name `Internal`, and so none can call or override these.

    #[doc(hidden)]
    #[inline(always)]
    fn is_option(_: Internal) -> bool {
        false
    }

    /// Whether this is written as undefined.
    #[doc(hidden)]
    #[inline(always)]
    fn is_undefined(&self, _: Internal) -> bool {
        false
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_option<'e>(
        option: &Option<Self>,
        out: Encoder<'e>,
        _: Internal,
    ) -> Result<Encoded<'e>, Error>
    where
        Self: Sized,
    {
        crate::types::encode_option(option.as_ref(), out)
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_option_backward<'e>(
        option: &Option<Self>,
        out: Prepender<'e>,
        _: Internal,
    ) -> Prepended<'e>
    where
        Self: Sized,
    {
        crate::types::encode_option_backward(option.as_ref(), out)
    }

    /// The items, if they are bytes.
    #[doc(hidden)]
    #[inline(always)]
    fn items_as_bytes(_: &[Self], _: Internal) -> Option<&[u8]>
    where
        Self: Sized,
    {
        None
    }

    /// Whether a field with this value has no key: the outer `None` of two options.
    #[doc(hidden)]
    #[inline(always)]
    fn is_absent(&self, _: Internal) -> bool {
        false
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_field<'e>(
        &self,
        key: &[u8],
        out: Encoder<'e>,
        _: Internal,
    ) -> Result<Encoded<'e>, Error> {
        self.encode(out.key(key)?)
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_slice<'e>(items: &[Self], out: Encoder<'e>, _: Internal) -> Result<Encoded<'e>, Error>
    where
        Self: Sized,
    {
        // Real documents are full of empty lists, which need no call and no tracking.
        match items {
            [] => out.empty_list(),
            _ => out.out_of_line(|out| out.sequence(items.iter())),
        }
    }

    #[doc(hidden)]
    #[inline]
    fn encode_array<'e, const N: usize>(
        items: &[Self; N],
        out: Encoder<'e>,
        _: Internal,
    ) -> Result<Encoded<'e>, Error>
    where
        Self: Sized,
    {
        let mut list = Document::list(out, <[Self; N]>::SIZE)?;
        for item in items {
            if const { <[Self; N]>::SIZE.max() > cursor::WINDOW } {
                list = list.next_item()?;
            }
            list = list.item(item)?;
        }
        list.end()
    }
}
