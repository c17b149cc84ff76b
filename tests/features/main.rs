//! The runtime's optional features, and the rarer types of the standard library.

mod codec;
mod crates;
mod framed;
mod serde_errors;
mod serde_hidden;
mod serde_json_values;
mod serde_lenient;
mod serde_shapes;
mod serde_writing;
mod standard;

use std::fmt::Debug;

use bdsp_runtime::serde as through_serde;
use bdsp_runtime::{Decode, Dict, Encode, Error, Value, from_slice, to_vec};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Checks that the two ways write the same bytes for `value` in a tuple, and both read them back.
#[track_caller]
fn agree<T>(value: T)
where
    T: Encode + for<'de> Decode<'de> + Serialize + DeserializeOwned + PartialEq + Debug,
{
    let root = (value,);
    let (own, by_serde) = (
        to_vec(&root).unwrap(),
        through_serde::to_vec(&root).unwrap(),
    );
    assert_eq!(
        from_slice::<Value>(&by_serde).unwrap(),
        from_slice::<Value>(&own).unwrap()
    );
    assert_eq!(by_serde, own);
    assert_eq!(from_slice::<(T,)>(&own).unwrap(), root);
    assert_eq!(through_serde::from_slice::<(T,)>(&own).unwrap(), root);
}

/// Writes `value` as the one item of a list, and reads that as a `T`.
fn recast<T: for<'de> Decode<'de>>(value: impl Encode) -> Result<T, Error> {
    from_slice(&to_vec(&(value,))?).map(|(item,)| item)
}

/// What `value` writes.
#[track_caller]
fn written(value: impl Encode) -> Value {
    recast(value).unwrap()
}

fn dict<const N: usize>(entries: [(&str, Value); N]) -> Value {
    Dict::from_iter(entries).into()
}

#[track_caller]
fn message<T>(result: Result<T, Error>) -> String {
    result.err().expect("an error").to_string()
}
