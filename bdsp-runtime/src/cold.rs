//! Keeping rare cases out of the hot code.

use crate::Error;

/// Keeps the calling branch out of the hot code, without making its callee optimise for size.
#[cold]
#[inline]
pub(crate) fn unlikely() {}

/// Does `work` that is seldom needed, and gives `value` back.
///
/// A value that a failure or a panic would drop must have an address. It would be built there field
/// by field and then copied by wide loads, which stall. Moving it first keeps that to the rare path.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn cold_with<T, R>(value: T, work: impl FnOnce() -> R) -> (T, R) {
    unlikely();
    let moved = [value];
    let outcome = work();
    let [value] = moved;
    (value, outcome)
}

/// Drops `value` for the `error` that is found after reading it. See [`cold_with`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn reject<T>(value: T, error: impl FnOnce() -> Error) -> Error {
    cold_with(value, error).1
}

/// Gives `None` unless `condition` holds, and keeps the code for that case out of the way.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn likely(condition: bool) -> Option<()> {
    if !condition {
        unlikely();
        return None;
    }
    Some(())
}
