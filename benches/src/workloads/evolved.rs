//! The bytes that another writer would send: keys in another order, or more of them.

use anyhow::{Context, Result, ensure};
use bdsp_runtime::{Decode, Encode, Value, from_slice, to_vec};
use fastrand::Rng;

use crate::codecs::Bdsp;
use crate::{Entry, Role};

type Fields = Vec<(String, Value)>;
type Change = fn(&mut Fields);

const CHANGES: [(&str, Change); 4] = [
    ("reversed", |fields| fields.reverse()),
    ("shuffled", shuffle),
    ("extra key inside", |fields| {
        fields.insert(fields.len() / 2, extra());
    }),
    ("extra key last", |fields| fields.push(extra())),
];

pub(super) fn entries<T>(messages: &[T]) -> Result<Vec<Entry>>
where
    T: PartialEq + Encode + Decode<'static>,
{
    let entry = |(name, change)| {
        let encoded = messages.iter().map(|message| rewrite(message, change));
        let entry = Entry::decoding::<Bdsp, T>(messages, encoded.collect::<Result<_>>()?);
        Ok(entry.context(name)?.labelled(name, Role::Evolved))
    };
    CHANGES.into_iter().map(entry).collect()
}

fn rewrite(message: &impl Encode, mut change: Change) -> Result<Vec<u8>> {
    let declared = to_vec(message)?;
    let changed = to_vec(&apply(from_slice(&declared)?, &mut change))?;
    ensure!(changed != declared, "the change left the bytes alone");
    Ok(changed)
}

/// Changes every struct, at any depth. A dictionary of one key may be a variant, so it stays.
pub(super) fn apply(value: Value, change: &mut dyn FnMut(&mut Fields)) -> Value {
    match value {
        Value::List(items) => {
            Value::List(items.into_iter().map(|item| apply(item, change)).collect())
        }
        Value::Dict(dict) => {
            let mut fields: Fields = dict
                .into_iter()
                .map(|(key, value)| (key, apply(value, change)))
                .collect();
            if fields.len() > 1 {
                change(&mut fields);
            }
            Value::Dict(fields.into_iter().collect())
        }
        scalar => scalar,
    }
}

/// Sattolo's shuffle, which moves every field. The seed gives all records of a type one order.
fn shuffle(fields: &mut Fields) {
    let mut rng = Rng::with_seed(1);
    for last in (1..fields.len()).rev() {
        fields.swap(last, rng.usize(..last));
    }
}

fn extra() -> (String, Value) {
    ("revision".into(), Value::Integer(1200))
}
