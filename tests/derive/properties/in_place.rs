//! Decoding into a value that holds something already. The parent module checks that it gives what
//! `from_slice` does for valid input.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::rc::Rc;

use allocation_counter::measure;
use bdsp_runtime::{Bdsp, Encode, Value, from_slice, from_slice_into, to_vec};

use super::model::Model;
use super::random::Random;
use super::shapes::{External, Flat, Mixed, Nested, Open, Row, Sparse, Tagged, Tree};
use crate::support::{Owned, bytes};

/// Checks that `input` gives the same value or the same error both ways.
#[track_caller]
fn agree<T: Owned>(input: &[u8], place: &mut T) {
    let in_place = from_slice_into(input, place).map(|()| &*place);
    assert_eq!(
        format!("{in_place:?}"),
        format!("{:?}", from_slice::<T>(input))
    );
}

fn check_damage<T: Model + Encode + Owned>() {
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let mut place = T::sample(&mut Random::new(seed + seed % 2));
        let whole = to_vec(&T::sample(&mut random)).unwrap();
        for _ in 0..4 {
            let mut damaged = whole.clone();
            damaged[random.below(whole.len())] ^= 1 << random.below(8);
            agree(&damaged, &mut place);
        }
        agree(&whole, &mut place);
    }
}

#[test]
fn damage_gives_the_same_errors_and_leaves_a_place_that_can_be_used_again() {
    check_damage::<Nested>();
    check_damage::<Tree>();
    check_damage::<Row<Vec<Sparse>>>();
    check_damage::<Vec<External<Mixed>>>();
    check_damage::<Flat<Tagged<Vec<String>>>>();
    check_damage::<Vec<Open>>();
}

#[track_caller]
fn check_warm<T: Encode + Owned>(value: &T) {
    let input = to_vec(value).unwrap();
    let mut place: T = from_slice(&input).unwrap();
    let allocations = measure(|| from_slice_into(&input, &mut place).unwrap());
    assert_eq!((allocations.count_total, &place), (0, value));
}

#[test]
fn a_warm_place_allocates_nothing() {
    for seed in 0..50 {
        let random = || Random::new(seed);
        check_warm(&Nested::sample(&mut random()));
        check_warm(&Tree::sample(&mut random()));
        check_warm(&Row::<Vec<Sparse>>::sample(&mut random()));
        check_warm(&Vec::<External<Mixed>>::sample(&mut random()));
        check_warm(&Flat::<Tagged<Vec<String>>>::sample(&mut random()));
        check_warm(&from_slice::<Value>(&to_vec(&Nested::sample(&mut random())).unwrap()).unwrap());
    }
    let text = || String::from("text");
    check_warm(&(
        HashMap::from([(text(), vec![text()])]),
        VecDeque::from([text()]),
        Rc::new(text()),
        Ok::<_, u8>([text(), text()]),
    ));
}

#[test]
fn nothing_of_the_old_value_is_left() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Entry {
        note: Option<String>,
        #[bdsp(default = String::from("none"))]
        label: String,
        #[bdsp(skip)]
        cache: Vec<u8>,
        #[bdsp(rest)]
        rest: BTreeMap<String, u8>,
    }

    let mut place: Entry = from_slice(&bytes(r#"{"note":"a","label":"b","c":1}"#)).unwrap();
    place.cache.push(1);
    agree(&bytes(r#"{"d":2}"#), &mut place);
    assert_eq!((&*place.label, place.cache.len()), ("none", 0));
}

#[test]
fn a_shared_value_is_replaced_and_not_changed() {
    let shared = Rc::new(String::from("old"));
    let mut place = [Rc::clone(&shared)];
    from_slice_into(&bytes(r#"["new"]"#), &mut place).unwrap();
    assert_eq!([shared.as_str(), place[0].as_str()], ["old", "new"]);
}
