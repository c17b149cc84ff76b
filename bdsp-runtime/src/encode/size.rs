use crate::Encode;
use crate::wire::{self, MEDIUM, NARROW};

/// Bounds on the bytes that a type encodes to, known when compiling.
///
/// Bounds only choose the fastest way to write a document. Wrong ones cause an error or slower
/// code, never a wrong byte or undefined behaviour. An impl that always writes as another type does
/// can take that type's bounds:
///
/// ```
/// use bdsp_runtime::{Encode, Encoded, Encoder, Error, Size};
///
/// struct Percent(u8);
///
/// impl Encode for Percent {
///     const SIZE: Size = f32::SIZE;
///
///     fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
///         (f32::from(self.0) / 100.0).encode(out)
///     }
/// }
///
/// assert_eq!(bdsp_runtime::to_vec(&[Percent(50)])?, bdsp_runtime::to_vec(&[0.5f32])?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Size {
    min: usize,
    max: usize,
    /// Whether writing the value may be a call, after which the room left is no longer a constant.
    nested: bool,
    /// How many `Option`s deep the type may be. A field of two has no key when it is `None`.
    options: u8,
}

impl Size {
    /// Nothing is known.
    pub const ANY: Self = Self {
        nested: true,
        options: 2,
        ..Self::scalar(1, usize::MAX)
    };

    /// The body of a document before its first field.
    #[doc(hidden)]
    pub const EMPTY: Self = Self::scalar(0, 0);

    /// An enum before its first variant. No lower bound is kept for enums, so that their size also
    /// bounds each document inside a variant.
    #[doc(hidden)]
    pub const ENUM: Self = Self {
        nested: true,
        ..Self::scalar(1, 1)
    };

    /// This body, then an item of type `T`.
    #[doc(hidden)]
    #[must_use]
    pub const fn item<T: Encode + ?Sized>(self) -> Self {
        self.item_of(T::SIZE)
    }

    /// This body, then `key` and a value of type `T`.
    #[doc(hidden)]
    #[must_use]
    pub const fn field<T: Encode + ?Sized>(self, key: &str) -> Self {
        self.field_of(key, T::SIZE)
    }

    /// This body, then a field that may be left out.
    #[doc(hidden)]
    #[must_use]
    pub const fn maybe<T: Encode + ?Sized>(self, key: &str) -> Self {
        self.maybe_of(key, T::SIZE)
    }

    #[doc(hidden)]
    #[doc(hidden)]
    #[must_use]
    pub const fn item_of(self, item: Self) -> Self {
        Self {
            nested: item.nested,
            ..self.then(item)
        }
    }

    #[doc(hidden)]
    #[doc(hidden)]
    #[must_use]
    pub const fn field_of(self, key: &str, value: Self) -> Self {
        if value.options > 1 {
            return self.maybe_of(key, value);
        }
        self.then(Self::name(key)).item_of(value)
    }

    #[doc(hidden)]
    #[doc(hidden)]
    #[must_use]
    pub const fn maybe_of(self, key: &str, value: Self) -> Self {
        self.then(Self::name(key).item_of(value).or(Self::EMPTY))
    }

    /// This body, then the tag `key` with the variant's `name`.
    #[doc(hidden)]
    #[must_use]
    pub const fn tag(self, key: &str, name: &str) -> Self {
        self.then(Self::name(key)).then(Self::name(name))
    }

    const fn then(self, next: Self) -> Self {
        Self::scalar(
            self.min.saturating_add(next.min),
            self.max.saturating_add(next.max),
        )
    }

    /// This body, then entries or items of which nothing is known.
    #[doc(hidden)]
    #[must_use]
    pub const fn unbounded(self) -> Self {
        Self::scalar(self.min, usize::MAX)
    }

    /// The dictionary or list that has this body.
    #[doc(hidden)]
    #[must_use]
    pub const fn document(self) -> Self {
        Self {
            nested: true,
            ..Self::sized(self.min, self.max)
        }
    }

    /// Either this or `other`.
    #[doc(hidden)]
    #[must_use]
    pub const fn or(self, other: Self) -> Self {
        Self {
            min: if self.min < other.min {
                self.min
            } else {
                other.min
            },
            max: if self.max > other.max {
                self.max
            } else {
                other.max
            },
            nested: self.nested || other.nested,
            options: self.options | other.options,
        }
    }

    /// This enum, or its variant `name` with such a payload.
    #[doc(hidden)]
    #[must_use]
    pub const fn variant(self, name: &str, payload: Self) -> Self {
        self.or(Self::name(name).then(payload).document())
    }

    /// This enum, or its unit variant `name`.
    #[doc(hidden)]
    #[must_use]
    pub const fn unit(self, name: &str) -> Self {
        self.variant(name, Self::scalar(1, 1))
    }

    pub(crate) const fn scalar(min: usize, max: usize) -> Self {
        Self {
            min,
            max,
            nested: false,
            options: 0,
        }
    }

    /// A header, and a body within these bounds.
    pub(crate) const fn sized(min: usize, max: usize) -> Self {
        const fn with_header(body: usize) -> usize {
            body.saturating_add(wire::header_len(wire::class(body as u64)))
        }
        Self::scalar(with_header(min), with_header(max))
    }

    const fn name(name: &str) -> Self {
        Self::sized(name.len(), name.len())
    }

    pub(crate) const fn optional(self) -> Self {
        Self {
            min: 1,
            options: if self.options == 0 { 1 } else { 2 },
            ..self
        }
    }

    /// `len` of these in a list or, if they are bytes, in a binary.
    pub(crate) const fn array(self, len: usize) -> Self {
        let least = if self.max == 2 { 1 } else { self.min };
        Self::scalar(least.saturating_mul(len), self.max.saturating_mul(len)).document()
    }

    pub(crate) const fn min(self) -> usize {
        self.min
    }

    pub(crate) const fn max(self) -> usize {
        self.max
    }

    pub(crate) const fn is_nested(self) -> bool {
        self.nested
    }

    /// The least that the body of a document of this size takes.
    pub(crate) const fn min_body(self) -> usize {
        match self.min {
            whole if whole <= 2 + NARROW => whole.saturating_sub(2),
            whole if whole <= 3 + MEDIUM => whole - 3,
            whole => whole - 5,
        }
    }
}
