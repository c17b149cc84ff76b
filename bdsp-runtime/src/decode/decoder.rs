//! The right to read one value.

use super::{Cursor, Decode, Opened, Scope, Source, Width};
use crate::wire::magic;
use crate::{Error, Kind};

/// The right to read one value.
///
/// Its methods fail if the value is damaged or of another type.
#[must_use]
pub struct Decoder<'a, 'de> {
    pub(super) scope: &'a mut Scope<'de>,
    pub(super) source: &'a Source<'a>,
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn cursor(&mut self) -> &mut Cursor<'de> {
        &mut self.scope.cursor
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rest(&self) -> &'de [u8] {
        self.scope.cursor.rest()
    }

    /// Reads with a function that gives the value and its length, for forms that the cursor does not take.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slow_path<T>(
        self,
        read: impl FnOnce(&Source<'_>, &'de [u8]) -> Result<(T, usize), Error>,
    ) -> Result<T, Error> {
        let (value, len) = read(self.source, self.rest())?;
        // No such value is shorter, and saying so spares each caller the check in `skip`.
        self.scope.cursor.skip(len.max(2));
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
            None => self.slow_path(|source, rest| source.string(rest)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn binary(mut self) -> Result<&'de [u8], Error> {
        match self.cursor().short(magic::BINARY) {
            Some(bytes) => Ok(bytes),
            None => self.slow_path(|source, rest| source.body(rest, Kind::Binary)),
        }
    }

    /// Steps over the value if it is an empty list in its usual form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn empty_list(&mut self) -> bool {
        self.scope.depth > 0 && self.cursor().empty_list()
    }

    /// Runs `decode`, which is a call, on a copy, so that other paths keep the scope in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn out_of_line<T>(
        self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.scope.run_on_copy(self.source, decode)
    }

    /// Runs `decode` under the guard for recursion that enters no document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn guard_recursion<T>(
        self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.scope
            .run_on_copy(&self.source.guard_recursion(self.rest())?, decode)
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
    pub(super) fn open(self, kind: Kind) -> Result<Opened<'a, 'de>, Error> {
        self.open_as(kind, Width::Likely)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_as(self, kind: Kind, width: Width) -> Result<Opened<'a, 'de>, Error> {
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
        self.scope.cursor.catch_up(&outer.cursor);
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

impl<'de> Scope<'de> {
    /// Runs `decode` on the next value. If it succeeds, the scope is after that value, however much
    /// of it `decode` read. If it fails, the scope stays at the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read<T>(
        &mut self,
        source: &Source<'_>,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let start = self.cursor;
        match self.run_on_copy(source, decode) {
            // A decoder moves over a whole value or not at all.
            Ok(value) if self.cursor.is_at(&start) => self.skip_unread(source, value),
            result => result,
        }
    }

    /// Runs `decode` on a copy, so that this scope can live in registers even across a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_on_copy<T>(
        &mut self,
        source: &Source<'_>,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut copy = *self;
        let scope = &mut copy;
        let result = decode(Decoder { scope, source });
        if result.is_ok() {
            self.cursor.catch_up(&copy.cursor);
        }
        result
    }
}
