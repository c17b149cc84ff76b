//! Untagged enums: trying each variant on the same bytes, without exponential retries.

use alloc::vec::Vec;

use super::memo::{Memo, Question};
use super::{Decoder, Scope, Source};
use crate::{Error, ErrorKind};

/// Reads the input as the variant at the given position.
type Attempt<'de, T> = fn(usize, Decoder<'_, 'de>) -> Result<T, Error>;

/// Reads the first of `variants` that fits. If none does, the error is that of the closest.
pub fn untagged<'de, T>(
    input: Decoder<'_, 'de>,
    variants: &[&'static str],
    attempt: Attempt<'de, T>,
) -> Result<T, Error> {
    first_that_fits(input, variants, attempt, false)
}

/// Like [`untagged`], but no float at any depth fits an integer.
#[cfg(feature = "serde")]
pub fn untagged_exactly<'de, T>(
    input: Decoder<'_, 'de>,
    variants: &[&'static str],
    attempt: Attempt<'de, T>,
) -> Result<T, Error> {
    first_that_fits(input, variants, attempt, true)
}

#[inline(always)]
fn first_that_fits<'de, T>(
    input: Decoder<'_, 'de>,
    variants: &[&'static str],
    attempt: Attempt<'de, T>,
    has_exact_integers: bool,
) -> Result<T, Error> {
    let rest = input.rest();
    let own = Memo {
        has_exact_integers,
        ..Memo::default()
    };
    let mut source = input.source.guard_recursion(rest)?;
    // Outcomes under the laxer rule say nothing under the stricter.
    (source.memo).take_if(|memo| has_exact_integers && !memo.has_exact_integers);
    let Some(memo) = source.memo else {
        // Nothing will ask for the outermost again.
        source.memo = Some(&own);
        return try_each(input.scope, &source, variants, 0, attempt).map(|(_, value)| value);
    };
    let overlay = source.overlay_at(rest);
    let question = Question {
        offset: source.offset(rest),
        attempt: attempt as usize,
        claims: overlay.map_or(0, |overlay| overlay.fingerprint()),
    };
    memo.reads.set(memo.reads.get() + 1);
    let reads = memo.reads.get();
    let first = memo
        .outcomes
        .borrow()
        .get(&question)
        .cloned()
        .unwrap_or(Ok(0))?;
    let outcome = try_each(input.scope, &source, variants, first, attempt);
    if memo.reads.get() > reads {
        let remembered = outcome
            .as_ref()
            .map(|(variant, _)| *variant)
            .map_err(Error::clone);
        memo.outcomes.borrow_mut().insert(question, remembered);
    }
    outcome.map(|(_, value)| value)
}

fn try_each<'de, T>(
    scope: &mut Scope<'de>,
    source: &Source<'_>,
    variants: &[&'static str],
    first: usize,
    attempt: Attempt<'de, T>,
) -> Result<(usize, T), Error> {
    let rest = scope.cursor.rest();
    let claims = source
        .overlay_at(rest)
        .map(|overlay| (overlay, overlay.claims()));
    let mut failed = Vec::new();
    let mut closest: Option<(&'static str, Error)> = None;
    for (variant, name) in variants.iter().enumerate().skip(first) {
        match scope.read(source, |input| attempt(variant, input)) {
            Ok(value) => return Ok((variant, value)),
            // A later variant must not stand in for one that only a limit kept from fitting.
            Err(error) if error.kind() == ErrorKind::TooDeep => return Err(error),
            Err(error) => {
                if closest
                    .as_ref()
                    .is_none_or(|(_, best)| progress(&error) > progress(best))
                {
                    closest = Some((name, error));
                }
            }
        }
        if let Some((overlay, claims)) = claims {
            overlay.roll_back(claims, &mut failed);
        }
    }
    // So an optional part that has some of a variant's keys is an error, and not `None`.
    if let Some((overlay, _)) = claims {
        for claim in failed {
            overlay.claim(claim);
        }
    }
    Err(match closest {
        Some((name, error)) => error.in_closest_variant(name),
        None => Error::new(ErrorKind::UnknownVariant, "the enum has no variants"),
    }
    .at(source.offset(rest)))
}

/// How far a variant got: deeper is closer, then the right type, then later in the input.
fn progress(error: &Error) -> impl Ord {
    let right_type = error.kind() != ErrorKind::TypeMismatch;
    (error.path().segments().len(), right_type, error.offset())
}
