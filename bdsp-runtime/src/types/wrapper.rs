//! Cells, locks, atomics and number wrappers, which are written as what they hold.

use core::cell::{Cell, RefCell};
use core::cmp::Reverse;
use core::num::{Saturating, Wrapping};
#[cfg(feature = "std")]
use std::sync::{Mutex, RwLock};

use crate::encode::{Key, KeyClaim, Size};
use crate::{Decode, DecodeKey, Decoder, Encode, EncodeKey, Encoded, Encoder, Error, Internal};

/// A wrapper whose content can be looked at for a moment, unless it is in use or is spoilt.
trait Peek<T: ?Sized> {
    fn peek<R>(&self, look: impl FnOnce(&T) -> R) -> Result<R, Error>;
}

impl<T: Copy> Peek<T> for Cell<T> {
    fn peek<R>(&self, look: impl FnOnce(&T) -> R) -> Result<R, Error> {
        Ok(look(&self.get()))
    }
}

/// Implements [`Peek`] through a method that gives a guard.
macro_rules! guarded {
    ($($(#[$attribute:meta])* $wrapper:ident $guard:ident $failure:literal)*) => {$(
        $(#[$attribute])*
        impl<T: ?Sized> Peek<T> for $wrapper<T> {
            fn peek<R>(&self, look: impl FnOnce(&T) -> R) -> Result<R, Error> {
                let guard = self.$guard().map_err(|_| Error::custom($failure))?;
                Ok(look(&guard))
            }
        }
    )*};
}

guarded! {
    RefCell try_borrow "the `RefCell` is borrowed mutably"
    #[cfg(feature = "std")]
    Mutex lock "the `Mutex` is poisoned"
    #[cfg(feature = "std")]
    RwLock read "the `RwLock` is poisoned"
}

macro_rules! wrappers {
    ($(
        $(#[$attribute:meta])*
        $wrapper:ident<T $(: $bound:tt $($sized:ident)?)?> = $new:expr, |$place:ident| $content:expr;
    )*) => {$(
        $(#[$attribute])*
        impl<T: Encode $(+ $bound $($sized)?)?> Encode for $wrapper<T> {
            const SIZE: Size = T::SIZE;

            #[inline]
            fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                self.peek(|value| value.encode(out))?
            }

            fn key_claim(wrapper: Option<&Self>, key: Key<'_>) -> KeyClaim {
                wrapper
                    .and_then(|wrapper| wrapper.peek(|value| T::key_claim(Some(value), key)).ok())
                    .unwrap_or_else(|| T::key_claim(None, key))
            }

            #[inline]
            fn is_option(_: Internal) -> bool {
                T::is_option(Internal)
            }

            // Content that cannot be seen is not left out, so that writing it gives the error.
            #[inline]
            fn is_undefined(&self, _: Internal) -> bool {
                self.peek(|value| value.is_undefined(Internal)).unwrap_or(false)
            }

            #[inline]
            fn is_absent(&self, _: Internal) -> bool {
                T::is_option(Internal)
                    && self.peek(|value| value.is_absent(Internal)).unwrap_or(false)
            }

            #[inline]
            fn encode_field<'e>(
                &self,
                key: &[u8],
                out: Encoder<'e>,
                _: Internal,
            ) -> Result<Encoded<'e>, Error> {
                self.peek(|value| value.encode_field(key, out, Internal))?
            }
        }

        $(#[$attribute])*
        impl<'de, T: Decode<'de>> Decode<'de> for $wrapper<T> {
            #[inline]
            fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                T::decode(input).map($new)
            }

            #[inline]
            fn decode_into(input: Decoder<'_, 'de>, $place: &mut Self) -> Result<(), Error> {
                match $content {
                    Some(content) => T::decode_into(input, content),
                    None => Self::decode(input).map(|new| *$place = new),
                }
            }

            #[inline]
            fn missing() -> Option<Self> {
                T::missing().map($new)
            }

            #[inline]
            fn is_option(_: Internal) -> bool {
                T::is_option(Internal)
            }

            #[inline]
            fn decode_field(input: Decoder<'_, 'de>, _: Internal) -> Result<Self, Error> {
                T::decode_field(input, Internal).map($new)
            }
        }
    )*};
}

wrappers! {
    Cell<T: Copy> = Cell::new, |place| Some(place.get_mut());
    RefCell<T: ?Sized> = RefCell::new, |place| Some(place.get_mut());
    #[cfg(feature = "std")]
    Mutex<T: ?Sized> = Mutex::new, |place| place.get_mut().ok();
    #[cfg(feature = "std")]
    RwLock<T: ?Sized> = RwLock::new, |place| place.get_mut().ok();
}

/// Wrappers with a public field. They can be keys too.
macro_rules! newtypes {
    ($($wrapper:ident)*) => {$(
        impl<T> Peek<T> for $wrapper<T> {
            #[inline]
            fn peek<R>(&self, look: impl FnOnce(&T) -> R) -> Result<R, Error> {
                Ok(look(&self.0))
            }
        }

        wrappers! { $wrapper<T> = $wrapper, |place| Some(&mut place.0); }

        impl<T: EncodeKey> EncodeKey for $wrapper<T> {
            fn encode_key<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                self.0.encode_key(out)
            }
        }

        impl<'de, T: DecodeKey<'de>> DecodeKey<'de> for $wrapper<T> {
            fn decode_key(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                T::decode_key(input).map(Self)
            }
        }
    )*};
}

newtypes!(Wrapping Saturating Reverse);

macro_rules! atomics {
    ($($width:literal: $($atomic:ident $plain:ident)*;)*) => {$($(
        #[cfg(target_has_atomic = $width)]
        impl Encode for core::sync::atomic::$atomic {
            const SIZE: Size = $plain::SIZE;

            #[inline]
            fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                self.load(core::sync::atomic::Ordering::Relaxed).encode(out)
            }
        }

        #[cfg(target_has_atomic = $width)]
        impl<'de> Decode<'de> for core::sync::atomic::$atomic {
            #[inline]
            fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                input.decode().map(Self::new)
            }
        }
    )*)*};
}

/// Calls the macro `$with` on each width, its atomics, and what they hold.
macro_rules! each_atomic {
    ($with:ident) => {
        $with! {
            "8": AtomicBool bool AtomicU8 u8 AtomicI8 i8;
            "16": AtomicU16 u16 AtomicI16 i16;
            "32": AtomicU32 u32 AtomicI32 i32;
            "64": AtomicU64 u64 AtomicI64 i64;
            "ptr": AtomicUsize usize AtomicIsize isize;
        }
    };
}

#[cfg(feature = "schema")]
pub(crate) use each_atomic;

each_atomic!(atomics);
