//! A key has one owner, so whatever encodes reads back equal, even among parts that share keys.

use std::collections::BTreeMap;

use bdsp_runtime::{Bdsp, Encode, ErrorKind, from_slice, to_vec};

use super::random::Random;
use crate::support::{Owned, both, cannot_write};

/// Makes values whose keys are drawn from the few that all types here compete for.
trait Contender: Encode + Owned {
    fn sample(random: &mut Random) -> Self;
}

impl Contender for String {
    fn sample(random: &mut Random) -> Self {
        ["a", "b", "kind", "Cart", "Empty", "own"][random.below(6)].into()
    }
}

impl<T: Contender> Contender for Option<T> {
    fn sample(random: &mut Random) -> Self {
        (random.below(2) == 0).then(|| T::sample(random))
    }
}

type Map = BTreeMap<String, String>;

impl Contender for Map {
    fn sample(random: &mut Random) -> Self {
        let len = random.below(3);
        let entry = |_| (String::sample(random), String::sample(random));
        (0..len).map(entry).collect()
    }
}

macro_rules! records {
    ($($(#[$outer:meta])* $name:ident $(<$($parameter:ident),*>)? { $($(#[$inner:meta])* $field:ident: $ty:ty),* })*) => {$(
        #[derive(Bdsp, Debug, PartialEq)]
        $(#[$outer])*
        struct $name $(<$($parameter),*>)? { $($(#[$inner])* $field: $ty),* }

        impl $(<$($parameter: Contender),*>)? Contender for $name $(<$($parameter),*>)? {
            fn sample(random: &mut Random) -> Self {
                Self { $($field: Contender::sample(random)),* }
            }
        }
    )*};
}

records! {
    Required { a: String }
    #[bdsp(omit_none)]
    Sparse { a: Option<String>, kind: Option<String> }
    #[bdsp(omit_none)]
    Aliased { #[bdsp(alias = "kind", alias = "a", alias = "Cart")] b: Option<String> }
    #[bdsp(omit_none)]
    Rest { own: Option<String>, #[bdsp(rest)] rest: Map }
    #[bdsp(omit_none)]
    Host<T> { #[bdsp(flatten)] part: T, #[bdsp(alias = "b")] own: Option<String> }
    Two<A, B> { #[bdsp(flatten)] first: A, #[bdsp(flatten)] second: B }
}

macro_rules! enums {
    ($($(#[$outer:meta])* $name:ident)*) => {$(
        #[derive(Bdsp, Debug, PartialEq)]
        $(#[$outer])*
        enum $name<T> {
            Cart(T),
            Empty,
        }

        impl<T: Contender> Contender for $name<T> {
            fn sample(random: &mut Random) -> Self {
                Option::sample(random).map_or(Self::Empty, Self::Cart)
            }
        }
    )*};
}

enums! {
    External
    #[bdsp(tag = "kind")]
    Tagged
}

/// Gives how many values were written.
fn check<T: Contender>() -> usize {
    let survives = |seed: &u64| {
        let value = T::sample(&mut Random::new(*seed));
        match to_vec(&[&value]) {
            Ok(bytes) => {
                let read = from_slice::<[T; 1]>(&bytes).map(|[read]| read);
                assert!(
                    read.as_ref().is_ok_and(|read| *read == value),
                    "{value:?} gave {read:?}"
                );
                true
            }
            Err(error) => {
                use ErrorKind::{AmbiguousOption, RepeatedKey};
                assert!(matches!(error.kind(), RepeatedKey | AmbiguousOption));
                false
            }
        }
    };
    (0..200).filter(survives).count()
}

macro_rules! each_pair {
    (@rows [$($first:ty),*] $all:tt) => { 0 $(+ each_pair!(@row $first; $all))* };
    (@row $first:ty; [$($second:ty),*]) => {
        check::<Host<$first>>() + check::<Tagged<$first>>() $(+ check::<Two<$first, $second>>())*
    };
    ($($part:ty),*) => { each_pair!(@rows [$($part),*] [$($part),*]) };
}

#[test]
fn what_encodes_reads_back_equal() {
    let written = each_pair!(
        Option<Required>,
        Sparse,
        Option<Aliased>,
        Map,
        Rest,
        External<String>,
        Option<Tagged<Sparse>>,
        Host<Option<External<String>>>
    );
    // Refusing everything would satisfy the property.
    assert!(written > 80 * 200 / 3, "{written}");
}

#[test]
fn a_tag_is_not_a_value_of_the_payload() {
    let sparse = |kind: Option<&str>| Sparse {
        a: None,
        kind: kind.map(String::from),
    };
    both(Tagged::Cart(sparse(None)), r#"{"kind":"Cart"}"#);
    both(Tagged::Cart(Aliased { b: None }), r#"{"kind":"Cart"}"#);
    both(
        Tagged::Cart(Aliased {
            b: Some("x".into()),
        }),
        r#"{"kind":"Cart","b":"x"}"#,
    );
    cannot_write(
        &Tagged::Cart(sparse(Some("gift"))),
        r#"the key "kind" comes twice: a flattened part has it too"#,
    );
}

#[test]
fn a_map_cannot_take_the_key_of_a_field_that_is_left_out() {
    let rest = Map::from([("own".into(), "x".into())]);
    cannot_write(
        &Rest { own: None, rest },
        r#"a flattened part has the key "own", which belongs to another field"#,
    );
}
