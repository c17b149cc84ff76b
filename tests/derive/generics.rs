//! Parameters and recursion need no annotation, and get no needless bound.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasherDefault, DefaultHasher, Hash};
use std::marker::PhantomData;

use bdsp_runtime::{Bdsp, Decode, Encode, from_slice};

use crate::support::{both, bytes, hex, reads, writes};

/// Has neither `Encode`, `Decode` nor `Default`.
#[derive(Debug, PartialEq)]
struct Opaque;

trait Table {
    type Key;
}

impl Table for Opaque {
    type Key = u8;
}

#[test]
fn defaults_const_parameters_and_where_clauses() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Grid<T: Copy = u16, const N: usize = 2>
    where
        T: PartialOrd,
    {
        cells: [T; N],
    }

    #[derive(Bdsp, Debug, PartialEq)]
    struct Hash<const N: usize>([u8; N]);

    both::<Grid>(Grid { cells: [1, 2] }, r#"{"cells":[1,2]}"#);
    both([Hash([1])], r#"[{"$binary":"AQ=="}]"#);
}

#[test]
fn a_projection_is_bound_and_its_parameter_is_not() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Row<T: Table> {
        key: T::Key,
        more: Vec<<T as Table>::Key>,
    }

    both(
        Row::<Opaque> {
            key: 1,
            more: vec![2],
        },
        r#"{"key":1,"more":{"$binary":"Ag=="}}"#,
    );
}

#[test]
fn a_parameter_that_is_not_on_the_wire_is_not_bound() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Handle<'a, A, B> {
        marker: PhantomData<fn(&'a A)>,
        #[bdsp(skip)]
        cache: Option<&'a B>,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(default)]
    struct Stateful<S> {
        #[bdsp(skip)]
        state: S,
    }

    impl Default for Stateful<Opaque> {
        fn default() -> Self {
            Self { state: Opaque }
        }
    }

    both(
        Handle::<'static, Opaque, Opaque> {
            marker: PhantomData,
            cache: None,
        },
        r#"{"marker":null}"#,
    );
    both(Stateful::default(), "{}");
}

#[test]
fn a_default_of_a_parameter_is_asked_for() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Setting<T, U> {
        #[bdsp(default)]
        value: T,
        #[bdsp(skip)]
        scratch: U,
    }

    reads(
        "{}",
        Setting {
            value: 0u8,
            scratch: std::time::Duration::ZERO,
        },
    );
}

#[test]
fn generic_maps_and_sets_get_the_bounds_that_they_need() {
    #[derive(Bdsp, Debug)]
    struct Index<K, V, S> {
        sorted: BTreeMap<K, V>,
        hashed: HashMap<K, Vec<V>, S>,
        keys: BTreeSet<K>,
        values: HashSet<V, S>,
    }

    let document = r#"{"sorted":{"1":"a"},"hashed":{"2":["b"]},"keys":[3],"values":["c"]}"#;
    let index: Index<u16, char, BuildHasherDefault<DefaultHasher>> =
        from_slice(&bytes(document)).unwrap();
    writes(&index, document);
}

#[test]
fn bound_replaces_the_inferred_bounds() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Key<T: Table>(T::Key);

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(bound(encode = "T::Key: Encode", decode = "T::Key: Decode<'de>"))]
    struct Link<T: Table<Key: std::fmt::Debug + PartialEq>> {
        to: Key<T>,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    struct Id<T>(u8, #[bdsp(skip)] PhantomData<T>);

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(bound = "")]
    struct Reference<T> {
        id: Id<T>,
    }

    both(Link::<Opaque> { to: Key(1) }, r#"{"to":1}"#);
    both(
        Reference::<Opaque> {
            id: Id(1, PhantomData),
        },
        r#"{"id":[1]}"#,
    );
}

#[test]
fn a_type_may_hold_itself() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Tree<T> {
        value: T,
        next: Option<Box<Self>>,
        children: Vec<Tree<T>>,
    }

    let leaf = |value| Tree {
        value,
        next: None,
        children: Vec::new(),
    };
    both(
        Tree {
            value: 1,
            next: Some(Box::new(leaf(2))),
            children: vec![leaf(3)],
        },
        r#"{"value":1,"next":{"value":2,"next":null,"children":[]},"children":[{"value":3,"next":null,"children":[]}]}"#,
    );
}

#[test]
fn generic_types_may_hold_each_other() {
    #[derive(Bdsp, Debug, PartialEq)]
    enum Expression<'a, T> {
        Literal(T),
        Call(Box<Call<'a, T>>),
    }

    #[derive(Bdsp, Debug, PartialEq)]
    struct Call<'a, T> {
        name: &'a str,
        arguments: [Expression<'a, T>; 1],
    }

    let call = Expression::Call(Box::new(Call {
        name: "f",
        arguments: [Expression::Literal(1)],
    }));
    let document = r#"{"Call":{"name":"f","arguments":[{"Literal":1}]}}"#;
    writes(&call, document);
    assert_eq!(
        from_slice::<Expression<'_, i32>>(&bytes(document)).unwrap(),
        call
    );
}

#[test]
fn a_generic_newtype_is_a_key_when_its_content_is() {
    #[derive(Bdsp, Debug, PartialEq, Eq, Hash)]
    struct Id<T>(T);

    both(HashMap::<_, _>::from([(Id(1), Id(true))]), r#"{"1":true}"#);
}

#[test]
fn a_generic_type_may_convert() {
    #[derive(Bdsp, Clone, Debug, PartialEq)]
    #[bdsp(try_from = "Vec<T>", into = "Vec<T>")]
    struct NonEmpty<T>(Vec<T>);

    impl<T> TryFrom<Vec<T>> for NonEmpty<T> {
        type Error = &'static str;

        fn try_from(items: Vec<T>) -> Result<Self, Self::Error> {
            if items.is_empty() {
                Err("empty")
            } else {
                Ok(Self(items))
            }
        }
    }

    impl<T> From<NonEmpty<T>> for Vec<T> {
        fn from(items: NonEmpty<T>) -> Self {
            items.0
        }
    }

    both(NonEmpty(vec![1]), "[1]");
}

#[test]
fn a_packed_struct_is_copied_field_by_field() {
    #[derive(Bdsp, Clone, Copy, Debug, PartialEq)]
    #[repr(C, packed(2))]
    struct Header {
        flag: u8,
        #[bdsp(skip_if = "Option::is_none")]
        len: Option<u64>,
        #[bdsp(with = "hex")]
        sum: u32,
        id: Id,
    }

    #[derive(Bdsp, Clone, Copy, Debug, PartialEq)]
    #[repr(Rust, packed)]
    struct Id(u64);

    both(
        Header {
            flag: 1,
            len: Some(2),
            sum: 10,
            id: Id(3),
        },
        r#"{"flag":1,"len":2,"sum":"a","id":3}"#,
    );
}

#[test]
fn a_generic_packed_struct_needs_copy() {
    #[derive(Bdsp, Clone, Copy, Debug, PartialEq)]
    #[repr(C, packed)]
    struct Pair<T>(u8, T);

    both(Pair(1, 2u64), "[1,2]");
}
