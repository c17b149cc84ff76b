//! Whatever an impl reads, fails to read or ignores, the values after it are read rightly.

use std::cell::RefCell;
use std::collections::BTreeMap;

use bdsp_formats::Node;
use bdsp_runtime::{Bdsp, Decode, Decoder, Error, Value, from_slice, from_slice_into};

use super::model::Model;
use super::random::{Noise, Random};
use super::shapes::{External, Flat, Mixed, Point, Row, Sparse, Tagged, Tree};
use crate::plain;
use crate::support::{Owned, reads};

thread_local! {
    static WHIM: RefCell<Random> = RefCell::new(Random::new(0));
}

fn whim(choices: usize) -> usize {
    WHIM.with_borrow_mut(|random| random.below(choices))
}

/// Reads some, all or none of a value, as a type that it may not be.
fn dabble(input: Decoder<'_, '_>) -> Result<(), Error> {
    match whim(10) {
        0 => Ok(()),
        1 => input.kind().map(drop),
        2 => input.decode::<u8>().map(drop),
        3 => input.decode::<String>().map(drop),
        4 => input.decode::<Vec<(Point, bool)>>().map(drop),
        5 => input.decode::<Option<Tagged<Sparse>>>().map(drop),
        6 => input.decode::<Value>().and(Err(Error::custom("too late"))),
        7 => {
            let mut list = input.list()?;
            for _ in 0..whim(4) {
                drop(list.item_with(dabble));
            }
            Ok(())
        }
        _ => {
            let mut dict = input.dict()?;
            for _ in 0..whim(6) {
                drop(match whim(2) {
                    0 => dict.key_with(dabble).map(drop),
                    _ => dict.value_with(dabble),
                });
            }
            Ok(())
        }
    }
}

/// Stands for any value, and succeeds whatever became of reading it.
#[derive(Debug, PartialEq)]
struct Lenient;

impl<'de> Decode<'de> for Lenient {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        drop(dabble(input));
        Ok(Self)
    }
}

impl Model for Lenient {
    fn sample(_: &mut Random) -> Self {
        Self
    }

    fn node(&self, noise: &mut Noise) -> Node {
        let random = &mut Random::new(whim(1 << 30) as u64);
        match random.below(7) {
            // Taken for a key, such a string would hand the next key to a field.
            0 | 1 => ["role", "admin", "count", "after"][random.below(4)].into(),
            2 => Option::<i64>::sample(random).node(noise),
            3 => Vec::<(Point, bool)>::sample(random).node(noise),
            4 => Tagged::<Sparse>::sample(random).node(noise),
            5 => Tree::sample(random).node(noise),
            _ => Mixed::sample(random).node(noise),
        }
    }
}

mod or_zero {
    pub(super) fn decode(input: bdsp_runtime::Decoder<'_, '_>) -> Result<u8, bdsp_runtime::Error> {
        Ok(input.decode().unwrap_or_default())
    }
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(decode_only)]
struct User {
    first: Lenient,
    role: Option<String>,
    last: Lenient,
    admin: u64,
}

impl Model for User {
    fn sample(random: &mut Random) -> Self {
        Self {
            first: Lenient,
            role: Model::sample(random),
            last: Lenient,
            admin: Model::sample(random),
        }
    }

    fn node(&self, noise: &mut Noise) -> Node {
        let entries = vec![
            ("first".into(), self.first.node(noise)),
            ("role".into(), self.role.node(noise)),
            ("last".into(), self.last.node(noise)),
            ("admin".into(), self.admin.node(noise)),
        ];
        noise.record(entries)
    }
}

fn check<T: Model + Owned>() {
    for seed in 0..300 {
        let random = || Random::new(seed);
        let value = T::sample(&mut random());
        for mut noise in [Noise::None, Noise::Both(random())] {
            let node = value.node(&mut noise);
            let input = plain::root(&node);
            let mut place = T::sample(&mut Random::new(!seed));
            assert_eq!(from_slice::<T>(&input).unwrap(), value, "{node:?}");
            from_slice_into(&input, &mut place).unwrap();
            assert_eq!(place, value, "{node:?}");
        }
    }
}

#[test]
fn in_dictionaries() {
    check::<Vec<User>>();
}

#[test]
fn in_lists() {
    check::<Vec<(Lenient, String)>>();
    check::<([Lenient; 3], Vec<Lenient>)>();
    check::<Vec<Row<Box<Lenient>>>>();
}

#[test]
fn in_maps() {
    check::<BTreeMap<String, Lenient>>();
    check::<BTreeMap<u16, (Lenient, u32)>>();
}

#[test]
fn in_variants() {
    check::<Vec<External<Lenient>>>();
    check::<Vec<Tagged<Lenient>>>();
}

#[test]
fn in_flattened_parts() {
    check::<Vec<Flat<User>>>();
    check::<Flat<Tagged<User>>>();
}

#[test]
fn a_value_that_a_module_gave_up_on_is_not_taken_for_a_key() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(decode_only)]
    struct Person {
        #[bdsp(with = "or_zero")]
        age: u8,
        role: Option<String>,
    }

    let role = Some("guest".into());
    reads(
        r#"{"role":"guest","age":"role","admin":1}"#,
        Person { age: 0, role },
    );
}
