//! Each kind of recursive type nests 128 deep on a 2 MiB stack, and no deeper.

use std::collections::BTreeMap;

use bdsp_formats::Node;
use bdsp_runtime::{
    Bdsp, Encode, ErrorKind, Limits, Value, encoded_len, from_slice, from_slice_with, to_vec,
};

use crate::plain;
use crate::support::{Owned, bytes, itself};

fn on_a_small_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(2 << 20)
            .spawn_scoped(scope, test)
            .unwrap();
    });
}

/// `leaf` is one document deep, and `wrap` adds `step` more.
fn check<T: Encode + Owned>(leaf: fn() -> T, wrap: fn(T) -> T, step: usize) {
    on_a_small_stack(|| {
        let deep = (0..127 / step).fold(leaf(), |inner, _| wrap(inner));
        match 127 % step {
            0 => check_128_deep(deep),
            _ => check_128_deep((deep,)),
        }
    });
}

fn check_128_deep<T: Encode + Owned>(deep: T) {
    let written = to_vec(&deep).unwrap();
    assert_eq!(encoded_len(&deep).unwrap(), written.len());
    assert!(from_slice::<T>(&written).unwrap() == deep);
    assert_eq!(to_vec(&(&deep,)).unwrap_err().kind(), ErrorKind::TooDeep);

    let deeper = plain::root(&Node::List(vec![
        from_slice::<Value>(&written).unwrap().into(),
    ]));
    let error = from_slice::<(T,)>(&deeper).unwrap_err();
    assert_eq!(
        error.message().to_string(),
        "documents nest more than 128 deep"
    );
    assert!(from_slice_with::<(T,)>(&deeper, Limits::DEFAULT.with_depth(129)).unwrap() == (deep,));
}

/// A test of the type `Deep`, given its leaf, how to wrap it, and how many documents that adds.
macro_rules! deep {
    ($($test:ident: $item:item $leaf:expr, $wrap:expr, $step:literal;)*) => {$(
        #[test]
        fn $test() {
            #[derive(Bdsp, Debug, PartialEq)]
            $item

            check(|| $leaf, $wrap, $step);
        }
    )*};
}

#[derive(Bdsp, Debug, PartialEq)]
struct Next<T> {
    next: Option<Box<T>>,
}

fn next<T>(inner: T) -> Next<T> {
    Next {
        next: Some(Box::new(inner)),
    }
}

#[derive(Bdsp, Debug, PartialEq)]
struct Part<T> {
    #[bdsp(flatten)]
    part: T,
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(untagged)]
enum Either<T> {
    Number(u8),
    Other(T),
}

deep! {
    through_a_field:
    struct Deep { next: Option<Box<Deep>> }
    Deep { next: None }, |inner| Deep { next: Some(Box::new(inner)) }, 1;

    through_a_vector_in_a_field:
    struct Deep { name: Option<String>, children: Option<Vec<Deep>> }
    Deep { name: None, children: None }, |inner| Deep { name: None, children: Some(vec![inner]) }, 2;

    through_with:
    struct Deep { #[bdsp(with = "itself")] next: Option<Box<Deep>> }
    Deep { next: None }, |inner| Deep { next: Some(Box::new(inner)) }, 1;

    through_a_tuple_struct:
    struct Deep(u8, Option<Box<Deep>>);
    Deep(0, None), |inner| Deep(0, Some(Box::new(inner))), 1;

    through_a_newtype_of_a_vector:
    struct Deep(Vec<Deep>);
    Deep(Vec::new()), |inner| Deep(vec![inner]), 1;

    through_a_map:
    struct Deep(BTreeMap<u8, Deep>);
    Deep(BTreeMap::new()), |inner| Deep([(0, inner)].into()), 1;

    through_an_array:
    struct Deep([Option<Box<Deep>>; 1]);
    Deep([None]), |inner| Deep([Some(Box::new(inner))]), 1;

    through_a_newtype_variant:
    enum Deep { End(u8), Next(Box<Deep>) }
    Deep::End(0), |inner| Deep::Next(Box::new(inner)), 1;

    through_a_struct_variant:
    enum Deep { End(u8), Next { next: Box<Deep> } }
    Deep::End(0), |inner| Deep::Next { next: Box::new(inner) }, 2;

    through_a_tag:
    #[bdsp(tag = "t")] enum Deep { End, Next { next: Box<Deep> } }
    Deep::End, |inner| Deep::Next { next: Box::new(inner) }, 1;

    through_a_newtype_under_a_tag:
    #[bdsp(tag = "t")] enum Deep { End, Next(Next<Deep>) }
    Deep::End, |inner| Deep::Next(next(inner)), 1;

    through_an_untagged_enum:
    #[bdsp(untagged)] enum Deep { Text(String), List(Vec<Deep>) }
    Deep::List(Vec::new()), |inner| Deep::List(vec![inner]), 1;

    through_a_part:
    struct Deep { #[bdsp(flatten)] part: Next<Deep> }
    Deep { part: Next { next: None } }, |inner| Deep { part: next(inner) }, 1;

    through_rest:
    struct Deep { #[bdsp(rest)] rest: BTreeMap<char, Deep> }
    Deep { rest: BTreeMap::new() }, |inner| Deep { rest: [('k', inner)].into() }, 1;

    through_parts_and_an_untagged_enum_at_each_level:
    struct Deep { #[bdsp(flatten)] part: Either<Part<Part<Next<Deep>>>> }
    Deep { part: Either::Other(Part { part: Part { part: Next { next: None } } }) },
    |inner| Deep { part: Either::Other(Part { part: Part { part: next(inner) } }) }, 1;
}

#[test]
fn through_a_value() {
    check(
        || Value::List(Vec::new()),
        |inner| Value::List(vec![inner]),
        1,
    );
}

#[test]
fn through_a_struct_of_many_fields() {
    macro_rules! wide {
        ($($field:ident)*) => {
            #[derive(Bdsp, Debug, Default, PartialEq)]
            struct Deep {
                $($field: Option<String>,)*
                next: Option<Box<Deep>>,
            }
        };
    }

    wide! { a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 }
    check(
        Deep::default,
        |inner| Deep {
            next: Some(Box::new(inner)),
            ..Deep::default()
        },
        1,
    );
}

#[test]
fn through_structs_of_large_fields() {
    #[derive(Bdsp, Debug, Default, PartialEq)]
    struct Name {
        first: String,
        last: String,
    }

    macro_rules! wide {
        ($($field:ident)*; $($more:ident)*) => {
            #[derive(Bdsp, Debug, Default, PartialEq)]
            struct Listed {
                $($field: Name,)*
                next: Option<Vec<Listed>>,
            }

            #[derive(Bdsp, Debug, Default, PartialEq)]
            struct Defaulted {
                $(#[bdsp(default)] $field: Name,)*
                $(#[bdsp(default)] $more: Name,)*
                next: Option<Box<Defaulted>>,
            }
        };
    }

    wide! { a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9; c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 }
    let listed = (0..63).fold(Listed::default(), |inner, _| Listed {
        next: Some(vec![inner]),
        ..Listed::default()
    });
    let defaulted = (0..126).fold(Defaulted::default(), |inner, _| Defaulted {
        next: Some(Box::new(inner)),
        ..Defaulted::default()
    });
    on_a_small_stack(|| check_128_deep(listed));
    on_a_small_stack(|| check_128_deep(defaulted));
}

#[test]
fn through_enums_of_many_variants() {
    macro_rules! wide {
        ($(#[$attribute:meta])? $step:literal) => {
            wide! { $(#[$attribute])? $step: A B C D E F G H I J K L M N O P Q R S T U V W X Y Z }
        };
        ($(#[$attribute:meta])? $step:literal: $($variant:ident)*) => {{
            #[derive(Bdsp, Debug, PartialEq)]
            $(#[$attribute])?
            enum Deep {
                Next { next: Box<Deep> },
                $($variant { name: String, start: u32, end: u32, left: Box<Deep>, right: Box<Deep> },)*
                End(BTreeMap<u8, ()>),
            }

            on_a_small_stack(|| {
                let deep = (0..128 / $step - 1).fold(Deep::End(BTreeMap::new()), |inner, _| Deep::Next { next: Box::new(inner) });
                check_128_deep(deep);
            });
        }};
    }

    wide!(2);
    wide!(
        #[bdsp(tag = "t")]
        1
    );
    wide!(
        #[bdsp(untagged)]
        1
    );
}

#[test]
fn recursion_that_reads_nothing_is_cut_off() {
    #[derive(Bdsp, Debug)]
    struct Newtype(Option<Box<Newtype>>);

    #[derive(Bdsp, Debug)]
    #[bdsp(untagged)]
    enum Untagged {
        Again(Box<Untagged>),
    }

    #[derive(Bdsp, Debug)]
    struct Flattened {
        #[bdsp(flatten)]
        again: Option<Box<Flattened>>,
    }

    #[derive(Bdsp, Debug)]
    #[bdsp(tag = "t")]
    enum Tagged {
        Again(Box<Tagged>),
    }

    on_a_small_stack(|| {
        let input = bytes(r#"{"t":"Again"}"#);
        let errors = [
            from_slice::<Newtype>(&input).unwrap_err(),
            from_slice::<Untagged>(&input).unwrap_err(),
            from_slice::<Flattened>(&input).unwrap_err(),
        ];
        assert_eq!(errors.map(|error| error.kind()), [ErrorKind::TooDeep; 3]);
        // The outer enum owns the tag, so the inner finds none.
        let error = from_slice::<Tagged>(&input).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::MissingKey);

        let long = (0..1000).fold(Flattened { again: None }, |inner, _| Flattened {
            again: Some(Box::new(inner)),
        });
        assert_eq!(to_vec(&long).unwrap_err().kind(), ErrorKind::TooDeep);
    });
}
