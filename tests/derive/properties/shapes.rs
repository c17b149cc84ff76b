//! Derived types of many shapes, each with its document written out.

use std::collections::BTreeMap;

use bdsp_formats::Node;
use bdsp_runtime::{Bdsp, DateTime};

use super::model::Model;
use super::random::{Noise, Random};

fn entry(key: &str, value: &impl Model, noise: &mut Noise) -> (Node, Node) {
    (key.into(), value.node(noise))
}

/// The entries that a flattened value adds to a dictionary.
fn entries(part: &impl Model, noise: &mut Noise) -> Vec<(Node, Node)> {
    match &part.node(noise) {
        Node::Dict(entries) => entries.clone(),
        Node::Null => Vec::new(),
        name => vec![(name.clone(), Node::Null)],
    }
}

/// Structs with no attributes.
macro_rules! records {
    ($($name:ident $(<$param:ident>)? { $($field:ident: $ty:ty),* })*) => {$(
        #[derive(Bdsp, Debug, PartialEq)]
        pub(super) struct $name $(<$param>)? {
            $(pub(super) $field: $ty),*
        }

        impl $(<$param: Model>)? Model for $name $(<$param>)? {
            fn sample(random: &mut Random) -> Self {
                Self { $($field: Model::sample(random)),* }
            }

            fn node(&self, noise: &mut Noise) -> Node {
                let entries = vec![$(entry(stringify!($field), &self.$field, noise)),*];
                noise.record(entries)
            }
        }
    )*};
}

records! {
    One<T> { v: T }
    Point { x: i16, y: f32 }
    Numbers { a: u8, b: u16, c: u32, d: u64, e: i8, f: i16, g: i32, h: i64, i: f32, j: f64, k: bool, l: Option<u32> }
    Mixed { id: u64, name: String, letter: char, data: Vec<u8>, hash: [u8; 5], at: DateTime, tags: Vec<String>, point: Option<Point> }
    Nested { pair: (Point, bool), grid: [[i16; 2]; 3], by_id: BTreeMap<i32, Mixed>, by_name: BTreeMap<String, Vec<Point>> }
    Tree { value: i32, left: Option<Box<Tree>>, children: Vec<Tree> }
    // Its body takes 171 to 311 bytes.
    Straddling {
        the_first_of_the_numbers: [u64; 5], the_second_of_the_numbers: [i64; 5], the_third_of_the_numbers: [u64; 5],
        the_fourth_of_the_numbers: [i64; 4], the_last_one: u64
    }
}

/// A list by position.
#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(layout = "list")]
pub(super) struct Row<T> {
    id: u32,
    value: T,
    note: Option<String>,
}

impl<T: Model> Model for Row<T> {
    fn sample(random: &mut Random) -> Self {
        Self {
            id: Model::sample(random),
            value: Model::sample(random),
            note: Model::sample(random),
        }
    }

    fn node(&self, noise: &mut Noise) -> Node {
        Node::List(vec![
            self.id.node(noise),
            self.value.node(noise),
            self.note.node(noise),
        ])
    }
}

/// Every way for a key to be left out.
#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(omit_none, rename_all = "UPPERCASE")]
pub(super) struct Sparse {
    a: Option<u64>,
    b: Option<Option<i16>>,
    #[bdsp(default, skip_if = "Vec::is_empty")]
    c: Vec<u16>,
    d: Option<Point>,
}

impl Model for Sparse {
    fn sample(random: &mut Random) -> Self {
        let ((a, b), (c, d)) = Model::sample(random);
        Self { a, b, c, d }
    }

    fn node(&self, noise: &mut Noise) -> Node {
        let entries = [
            self.a.map(|a| entry("A", &a, noise)),
            self.b.map(|b| entry("B", &b, noise)),
            (!self.c.is_empty()).then(|| entry("C", &self.c, noise)),
            self.d.as_ref().map(|d| entry("D", d, noise)),
        ];
        noise.record(entries.into_iter().flatten().collect())
    }
}

/// An enum with a variant of each kind, and the document of a variant given its name and payload.
macro_rules! enums {
    ($($(#[$attribute:meta])? $name:ident |$variant:pat_param, $payload:ident, $noise:pat_param| $node:expr;)*) => {$(
        #[derive(Bdsp, Debug, PartialEq)]
        $(#[$attribute])?
        pub(super) enum $name<T> {
            Unit,
            Named { count: u64, inner: T },
            Newtype(Point),
        }

        impl<T: Model> Model for $name<T> {
            fn sample(random: &mut Random) -> Self {
                match random.below(4) {
                    0 => Self::Unit,
                    1 => Self::Newtype(Model::sample(random)),
                    _ => Self::Named { count: Model::sample(random), inner: Model::sample(random) },
                }
            }

            fn node(&self, noise: &mut Noise) -> Node {
                let ($variant, $payload) = match self {
                    Self::Unit => ("Unit", Node::Null),
                    Self::Newtype(point) => ("Newtype", point.node(noise)),
                    Self::Named { count, inner } => {
                        let entries = vec![entry("count", count, noise), entry("inner", inner, noise)];
                        ("Named", noise.record(entries))
                    }
                };
                let $noise = noise;
                $node
            }
        }
    )*};
}

enums! {
    External |name, payload, _| match payload {
        Node::Null => name.into(),
        payload => Node::Dict(vec![(name.into(), payload)]),
    };
    #[bdsp(tag = "type")]
    Tagged |name, payload, noise| {
        let mut entries = vec![("type".into(), name.into())];
        if let Node::Dict(payload) = &payload {
            entries.extend_from_slice(payload);
        }
        noise.record(entries)
    };
    #[bdsp(untagged)]
    Untagged |_, payload, _| payload;
}

/// A flattened value between two fields.
#[derive(Bdsp, Debug, PartialEq)]
pub(super) struct Flat<T> {
    pub(super) before: String,
    #[bdsp(flatten)]
    pub(super) part: T,
    pub(super) after: u32,
}

impl<T: Model> Model for Flat<T> {
    fn sample(random: &mut Random) -> Self {
        Self {
            before: Model::sample(random),
            part: Model::sample(random),
            after: Model::sample(random),
        }
    }

    fn node(&self, noise: &mut Noise) -> Node {
        let (before, after) = (
            entry("before", &self.before, noise),
            entry("after", &self.after, noise),
        );
        let entries = [vec![before], entries(&self.part, noise), vec![after]].concat();
        noise.record(entries)
    }
}

/// Keeps the keys that it does not know, so none are added to it.
#[derive(Bdsp, Debug, PartialEq)]
pub(super) struct Open {
    #[bdsp(rest)]
    rest: BTreeMap<i16, Point>,
    #[bdsp(flatten)]
    part: Flat<Option<Numbers>>,
}

impl Model for Open {
    fn sample(random: &mut Random) -> Self {
        let (rest, part) = Model::sample(random);
        Self { rest, part }
    }

    fn node(&self, noise: &mut Noise) -> Node {
        let entries = [
            entries(&self.rest, noise),
            entries(&self.part, &mut Noise::None),
        ]
        .concat();
        noise.map(entries)
    }
}
