//! Holds the derive to the bridge, on sample documents and on seeded changes to them.

use std::fmt::Debug;

use bdsp_runtime::schema::Schema;
use bdsp_runtime::{
    BdspSchema, Decode, Encode, from_slice, from_slice_into, serde as bridge, to_vec,
};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

const CHANGED_DOCUMENTS: usize = 600;

/// The keys that these tests give to `tag`.
const TAGS: [&str; 3] = ["t", "u", "in"];

pub(crate) trait Adopted:
    Encode + for<'de> Decode<'de> + Serialize + DeserializeOwned + BdspSchema + PartialEq + Debug
{
}

impl<T> Adopted for T where
    T: Encode
        + for<'de> Decode<'de>
        + Serialize
        + DeserializeOwned
        + BdspSchema
        + PartialEq
        + Debug
{
}

/// `document` as the one item of a list, since a root must be a document.
pub(crate) fn bytes(document: &Json) -> Vec<u8> {
    to_vec(&[document]).unwrap()
}

/// The document that `value` writes.
#[track_caller]
pub(crate) fn written(value: impl Encode) -> Json {
    let [document] = from_slice(&to_vec(&(value,)).unwrap()).unwrap();
    document
}

pub(crate) fn read<T: for<'de> Decode<'de>>(document: Json) -> Result<T, bdsp_runtime::Error> {
    from_slice(&bytes(&document)).map(|(value,)| value)
}

/// Both ways write the same bytes, or both refuse.
#[track_caller]
pub(crate) fn writes_alike<T: Encode + Serialize + Debug>(value: &T) {
    assert_eq!(
        to_vec(value).ok(),
        bridge::to_vec(value).ok(),
        "{value:?} at the root"
    );
    let (own, by_serde) = (to_vec(&(value,)), bridge::to_vec(&(value,)));
    assert_eq!(
        own.as_ref().ok(),
        by_serde.as_ref().ok(),
        "{value:?}: {own:?}, {by_serde:?}"
    );
    let in_buffer = bdsp_runtime::Buffer::new()
        .encode(&(value,))
        .map(<[u8]>::to_vec);
    assert_eq!(in_buffer.ok(), by_serde.ok(), "{value:?} in a `Buffer`");
}

/// Like [`check_bytes`], and the type's schema must be a valid one.
#[track_caller]
pub(crate) fn check<T: Adopted>(samples: Json) {
    check_bytes::<T>(samples);
    let schema = T::schema().to_string();
    if let Err(error) = Schema::parse(&schema) {
        panic!("{schema}\n{error}");
    }
}

/// Checks each of `samples`, all of which must be readable, and then changed copies of them.
#[track_caller]
pub(crate) fn check_bytes<T: Adopted>(samples: Json) {
    let samples = samples.as_array().unwrap();
    let mut place: (T,) = bridge::from_slice(&bytes(&samples[0])).unwrap();
    for sample in samples {
        assert!(agree(sample, &mut place), "{sample} is not read");
    }
    let mut changer = Changer::new(samples);
    for round in 0..CHANGED_DOCUMENTS {
        let mut document = samples[round % samples.len()].clone();
        for _ in 0..=changer.below(3) {
            changer.change(&mut document);
        }
        if has_only_named_tags(&document) {
            agree(&document, &mut place);
        }
    }
}

/// Within its buffer, serde also takes a variant's position for its name.
fn has_only_named_tags(document: &Json) -> bool {
    (TAGS.iter().filter_map(|tag| document.get(tag))).all(|name| !name.is_number())
}

/// Says whether the document is read.
#[track_caller]
fn agree<T: Adopted>(document: &Json, place: &mut (T,)) -> bool {
    let input = bytes(document);
    let (own, by_serde) = (
        from_slice::<(T,)>(&input),
        bridge::from_slice::<(T,)>(&input),
    );
    assert_eq!(
        own.as_ref().ok(),
        by_serde.as_ref().ok(),
        "{document}: {own:?}, {by_serde:?}"
    );
    let Ok(value) = own else {
        assert!(from_slice_into(&input, place).is_err(), "{document}");
        return false;
    };
    from_slice_into(&input, place).unwrap();
    assert_eq!(*place, value, "{document}, in place");
    writes_alike(&value.0);
    true
}

/// Changes documents with the keys and values of the samples, so that many stay readable.
///
/// It avoids what `docs/serde.md` lists as different: it puts no list in the place of another value, and
/// adds no whole float.
struct Changer {
    random: TestRng,
    keys: Vec<String>,
    values: Vec<Json>,
}

impl Changer {
    fn new(samples: &[Json]) -> Self {
        let mut this = Self {
            random: TestRng::deterministic_rng(RngAlgorithm::ChaCha),
            keys: vec!["unknown".into()],
            values: vec![
                json!(null),
                json!(true),
                json!(-1),
                json!(300),
                json!(0.5),
                json!("text"),
            ],
        };
        samples.iter().for_each(|sample| this.gather(sample));
        this
    }

    fn gather(&mut self, value: &Json) {
        match value {
            Json::Array(items) => return items.iter().for_each(|item| self.gather(item)),
            Json::Object(entries) => {
                self.keys.extend(entries.keys().cloned());
                entries.values().for_each(|value| self.gather(value));
            }
            _ => {}
        }
        self.values.push(value.clone());
    }

    fn below(&mut self, end: usize) -> usize {
        self.random.next_u32() as usize % end
    }

    fn value(&mut self) -> Json {
        let position = self.below(self.values.len());
        self.values[position].clone()
    }

    fn key(&mut self) -> String {
        let position = self.below(self.keys.len());
        self.keys[position].clone()
    }

    fn change(&mut self, value: &mut Json) {
        let choice = self.below(8);
        match value {
            Json::Object(entries) if !entries.is_empty() && choice > 0 => {
                let key = entries
                    .keys()
                    .nth(self.below(entries.len()))
                    .unwrap()
                    .clone();
                match choice {
                    1 | 2 => drop(entries.remove(&key)),
                    3 => drop(entries.insert(self.key(), self.value())),
                    4 => {
                        let moved = entries.remove(&key).unwrap();
                        entries.insert(self.key(), moved);
                    }
                    _ => self.change(&mut entries[&key]),
                }
            }
            Json::Array(items) if !items.is_empty() && choice > 0 => {
                let position = self.below(items.len());
                match choice {
                    1 => drop(items.pop()),
                    2 => items.push(self.value()),
                    _ => self.change(&mut items[position]),
                }
            }
            _ => *value = self.value(),
        }
    }
}
