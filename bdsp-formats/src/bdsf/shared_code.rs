//! Writing a container in its typed form before it is known whether its values all have one type.

use super::Type;
use super::types::END;

/// The type code that the values of an open container have shared so far.
///
/// The first value keeps its code. For as long as the others have the same, they are written without it, and only if
/// one differs do they all get theirs. The outcome is the form that `types::item_type` and `types::value_type` choose.
pub(super) struct SharedCode {
    /// Where the container begins, with its own code.
    start: usize,
    is_array: bool,
    state: State,
    /// Where this container's part of the stack of uncoded values begins.
    first_uncoded: usize,
}

#[derive(Clone, Copy)]
enum State {
    Empty,
    /// All values have this code, which stands once, before the first of them, at `at`.
    Shared {
        code: u8,
        at: usize,
    },
    Mixed,
}

/// Where a value is being written.
pub(super) struct Place {
    at: usize,
    /// The byte before `at`, if the value's code is being written in its stead.
    displaced: Option<u8>,
}

/// Where each value that has no code begins, for all open containers, those of the innermost last.
pub(super) type Uncoded = Vec<usize>;

impl SharedCode {
    /// Begins an `Array` or a `Dictionary`.
    #[inline(always)]
    pub(super) fn open(ty: Type, out: &mut Vec<u8>, uncoded: &Uncoded) -> Self {
        out.push(ty.code());
        Self {
            start: out.len() - 1,
            is_array: ty == Type::Array,
            state: State::Empty,
            first_uncoded: uncoded.len(),
        }
    }

    /// For a document, which has no typed form.
    pub(super) const DOCUMENT: Self = Self {
        start: 0,
        is_array: false,
        state: State::Mixed,
        first_uncoded: 0,
    };

    /// To be called before a value is written with its code. If that code may have to go, it is made to land on the
    /// last byte so far, so that putting that byte back removes it and nothing moves.
    #[inline(always)]
    pub(super) fn before_value(&self, out: &mut Vec<u8>) -> Place {
        let at = out.len();
        let displaced = match self.state {
            State::Shared { .. } => out.pop(),
            State::Empty | State::Mixed => None,
        };
        Place { at, displaced }
    }

    #[inline(always)]
    pub(super) fn after_value(&mut self, place: Place, out: &mut Vec<u8>, uncoded: &mut Uncoded) {
        let at = place.at;
        match (self.state, place.displaced) {
            (State::Shared { code, .. }, Some(displaced)) => {
                let own = std::mem::replace(&mut out[at - 1], displaced);
                if own == code && self.can_go_uncoded(own, &out[at..]) {
                    uncoded.push(at);
                } else {
                    insert_codes(out, &uncoded[self.first_uncoded..], code, (at, own));
                    uncoded.truncate(self.first_uncoded);
                    self.state = State::Mixed;
                }
            }
            (State::Empty, _) => {
                let code = out[at];
                self.state = match self.can_go_uncoded(code, &out[at + 1..]) {
                    true => State::Shared { code, at },
                    false => State::Mixed,
                };
            }
            _ => {}
        }
    }

    /// With no code before it, an item must not look like the end of its array.
    #[inline(always)]
    fn can_go_uncoded(&self, code: u8, payload: &[u8]) -> bool {
        !self.is_array || code != Type::Null.code() && payload[0] != END
    }

    /// Gives the container its typed form, if its values allow.
    #[inline(always)]
    pub(super) fn close(self, out: &mut [u8], uncoded: &mut Uncoded) {
        let State::Shared { code, at } = self.state else {
            return;
        };
        if self.is_array {
            out[self.start] = Type::TypedArray.code();
        } else if uncoded.len() > self.first_uncoded {
            // The code moves from after the first key to before it.
            out.copy_within(self.start + 1..at, self.start + 2);
            out[self.start] = Type::TypedDictionary.code();
            out[self.start + 1] = code;
        }
        uncoded.truncate(self.first_uncoded);
    }
}

/// Puts `code` before each of the values at `earlier`, and `own` before the one at `last`, which ends `out`.
#[inline(never)]
fn insert_codes(out: &mut Vec<u8>, earlier: &[usize], code: u8, (last, own): (usize, u8)) {
    let mut end = out.len();
    out.resize(end + earlier.len() + 1, 0);
    let mut insert = |inserted_before: usize, at: usize, code: u8| {
        out.copy_within(at..end, at + inserted_before + 1);
        out[at + inserted_before] = code;
        end = at;
    };
    insert(earlier.len(), last, own);
    for (index, &at) in earlier.iter().enumerate().rev() {
        insert(index, at, code);
    }
}
