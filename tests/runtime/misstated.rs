//! Hand-written impls whose `SIZE` is false.

use bdsp_runtime::v1::Size;
use bdsp_runtime::{
    Encode, Encoded, Encoder, Error, ErrorKind, Value, encoded_len, to_slice, to_vec,
};

type Outcome = Result<Vec<u8>, Error>;

/// Claims to be as large as `N` doubles, and writes any value.
struct Claims<'a, const N: usize>(&'a Value);

impl<const N: usize> Encode for Claims<'_, N> {
    const SIZE: Size = <[f64; N]>::SIZE;

    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.0.encode(out)
    }
}

/// Encodes `value` under a false claim in each kind of document, and counts the refusals.
fn refusals<const N: usize>(value: &Value, encode: &mut dyn FnMut(&dyn Job) -> Outcome) -> usize {
    let claim = || Claims::<N>(value);
    let outcomes = [
        (encode(&(1, claim(), 2)), to_vec(&(1, value, 2))),
        (encode(&vec![claim(), claim()]), to_vec(&[value, value])),
        (
            encode(&vec![((claim(),), claim())]),
            to_vec(&[((value,), value)]),
        ),
    ];
    let is_refused = |(claimed, honest): (Outcome, Outcome)| match claimed {
        Ok(bytes) => {
            assert!(bytes == honest.unwrap(), "wrong bytes under a claim of {N}");
            false
        }
        Err(error) => {
            assert!(
                error.to_string().contains("`SIZE`") || error.kind() == ErrorKind::TooLarge,
                "{error}"
            );
            true
        }
    };
    outcomes
        .into_iter()
        .map(is_refused)
        .filter(|refused| *refused)
        .count()
}

/// A value to encode, whatever its type.
trait Job {
    fn to_slice(&self, out: &mut [u8]) -> Result<usize, Error>;
}

impl<T: Encode> Job for T {
    fn to_slice(&self, out: &mut [u8]) -> Result<usize, Error> {
        to_slice(self, out)
    }
}

/// Runs every false claim on values of every size class, encoding into `buffer`.
pub(crate) fn misstate_sizes(buffer: &mut [u8]) {
    let mut refused = 0;
    for len in [0, 20, 27, 28, 29, 200, 230, 1000, 8000] {
        for value in [
            Value::from(vec![0.5; len]),
            Value::from("x".repeat(9 * len)),
        ] {
            // Tight and roomy, each ending where the buffer does.
            for room in [2 * encoded_len(&[&value]).unwrap() + 16, buffer.len()] {
                let start = buffer.len() - room;
                let out = &mut buffer[start..];
                let mut encode = |job: &dyn Job| job.to_slice(out).map(|len| out[..len].to_vec());
                refused += refusals::<0>(&value, &mut encode)
                    + refusals::<20>(&value, &mut encode)
                    + refusals::<28>(&value, &mut encode)
                    + refusals::<100>(&value, &mut encode)
                    + refusals::<10_000>(&value, &mut encode)
                    + refusals::<{ 1 << 30 }>(&value, &mut encode);
            }
        }
    }
    assert!((1..9 * 2 * 2 * 6 * 3).contains(&refused));
}
