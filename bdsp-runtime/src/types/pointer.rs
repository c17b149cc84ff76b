//! References and smart pointers, which are written as what they point to.

#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::{borrow::Cow, borrow::ToOwned, boxed::Box, rc::Rc, vec::Vec};

use crate::encode::{Key, KeyClaim, Prepended, Prepender};
use crate::{Decode, Decoder, Encode, EncodeKey, Encoded, Encoder, Error, Internal};

// A pointer keeps the default `SIZE`: a type may hold itself through one, and a constant that
// depends on itself does not compile.
macro_rules! encode_target {
    ($(
        $(#[$attribute:meta])*
        $pointer:ty $(where T: $bound:ident)? => |$target:ident, $out:ident| $encode:expr,
    )*) => {$(
        $(#[$attribute])*
        impl<T: Encode $(+ $bound)? + ?Sized> Encode for $pointer {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<'e>(&self, $out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                let $target: &T = self;
                $encode
            }

            // A string needs no guard against recursion, and a slice opens a document.
            backward!(|pointer, out| match size_of::<&T>() > size_of::<usize>() {
                true => T::encode_backward(pointer, out),
                false => out.nested(|out| T::encode_backward(pointer, out)),
            });

            fn key_claim(value: Option<&Self>, key: Key<'_>) -> KeyClaim {
                match key.behind_pointer(value.is_some()) {
                    Some(key) => T::key_claim(value.map(|pointer| &**pointer), key),
                    None => KeyClaim::Leaves,
                }
            }

            #[inline]
            fn is_option(_: Internal) -> bool {
                T::is_option(Internal)
            }

            #[inline]
            fn is_undefined(&self, _: Internal) -> bool {
                T::is_undefined(self, Internal)
            }

            #[inline]
            fn is_absent(&self, _: Internal) -> bool {
                T::is_absent(self, Internal)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode_field<'e>(
                &self,
                key: &[u8],
                out: Encoder<'e>,
                _: Internal,
            ) -> Result<Encoded<'e>, Error> {
                T::encode_field(self, key, out, Internal)
            }
        }

        $(#[$attribute])*
        impl<T: EncodeKey $(+ $bound)? + ?Sized> EncodeKey for $pointer {
            #[inline]
            fn encode_key<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                T::encode_key(self, out)
            }

            #[inline]
            fn encode_key_backward<'e>(&self, out: Prepender<'e>, _: Internal) -> Prepended<'e> {
                T::encode_key_backward(self, out, Internal)
            }
        }
    )*};
}

encode_target! {
    &T => |target, out| target.encode(out),
    &mut T => |target, out| target.encode(out),
    Box<T> => |target, out| out.behind_pointer(target),
    Rc<T> => |target, out| out.behind_pointer(target),
    #[cfg(target_has_atomic = "ptr")]
    Arc<T> => |target, out| out.behind_pointer(target),
    Cow<'_, T> where T: ToOwned => |target, out| out.behind_pointer(target),
}

macro_rules! decode_target {
    ($($(#[$attribute:meta])* $pointer:ident => $unique:expr;)*) => {$(
        $(#[$attribute])*
        impl<'de, T: Decode<'de>> Decode<'de> for $pointer<T> {
            #[inline]
            fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                input.behind_pointer(|input| T::decode(input).map(Self::new))
            }

            #[inline]
            fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
                let unique: fn(&mut Self) -> Option<&mut T> = $unique;
                match unique(place) {
                    Some(target) => input.behind_pointer(|input| T::decode_into(input, target)),
                    None => Self::decode(input).map(|new| *place = new),
                }
            }

            #[inline]
            fn missing() -> Option<Self> {
                T::missing().map(Self::new)
            }

            #[inline]
            fn is_option(_: Internal) -> bool {
                T::is_option(Internal)
            }

            #[inline]
            fn decode_field(input: Decoder<'_, 'de>, _: Internal) -> Result<Self, Error> {
                T::decode_field(input, Internal).map(Self::new)
            }
        }

        $(#[$attribute])*
        impl<'de, T: Decode<'de>> Decode<'de> for $pointer<[T]> {
            #[inline]
            fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                Vec::decode(input).map(Self::from)
            }

            fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
                SlicePointer::refill(place, |items| Vec::decode_into(input, items))
            }
        }

        $(#[$attribute])*
        impl<'de> Decode<'de> for $pointer<str> {
            #[inline]
            fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                input.string().map(Self::from)
            }

            #[inline]
            fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
                // It has no room to spare, so only the same text saves an allocation.
                let text = input.string()?;
                if **place != *text {
                    *place = text.into();
                }
                Ok(())
            }
        }

        $(#[$attribute])*
        super::key::owned_text_key!($pointer<str>);
    )*};
}

decode_target! {
    Box => |unique| Some(unique);
    Rc => Rc::get_mut;
    #[cfg(target_has_atomic = "ptr")]
    Arc => Arc::get_mut;
}

/// A pointer to a slice, which is filled by way of a vector.
trait SlicePointer<T>: From<Vec<T>> {
    /// Takes out the items, if they can be had without a copy.
    fn take_items(&mut self) -> Vec<T> {
        Vec::new()
    }

    fn refill(&mut self, fill: impl FnOnce(&mut Vec<T>) -> Result<(), Error>) -> Result<(), Error> {
        let mut items = self.take_items();
        fill(&mut items)?;
        *self = items.into();
        Ok(())
    }
}

impl<T> SlicePointer<T> for Box<[T]> {
    fn take_items(&mut self) -> Vec<T> {
        core::mem::take(self).into_vec()
    }
}

impl<T> SlicePointer<T> for Rc<[T]> {}

#[cfg(target_has_atomic = "ptr")]
impl<T> SlicePointer<T> for Arc<[T]> {}

impl<'de, T: Decode<'de> + Clone> Decode<'de> for Cow<'_, T> {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        T::decode(input).map(Cow::Owned)
    }

    #[inline]
    fn missing() -> Option<Self> {
        T::missing().map(Cow::Owned)
    }

    #[inline]
    fn is_option(_: Internal) -> bool {
        T::is_option(Internal)
    }

    #[inline]
    fn decode_field(input: Decoder<'_, 'de>, _: Internal) -> Result<Self, Error> {
        T::decode_field(input, Internal).map(Cow::Owned)
    }
}
