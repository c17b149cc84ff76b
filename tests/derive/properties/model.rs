//! For each type, how to make a value of it, and the document that the value should be.

use std::collections::BTreeMap;

use bdsp_formats::Node;
use bdsp_runtime::DateTime;

use super::random::{Noise, Random};

pub(super) trait Model: Sized {
    fn sample(random: &mut Random) -> Self;

    fn node(&self, noise: &mut Noise) -> Node;

    /// The document of a sequence of these.
    fn sequence(items: &[Self], noise: &mut Noise) -> Node {
        Node::List(items.iter().map(|item| item.node(noise)).collect())
    }
}

macro_rules! scalars {
    ($($($ty:ty),+ => |$random:ident| $sample:expr, |$value:ident| $node:expr;)*) => {$($(
        impl Model for $ty {
            fn sample($random: &mut Random) -> Self {
                $sample
            }

            fn node(&self, _: &mut Noise) -> Node {
                let $value = self;
                $node
            }
        }
    )+)*};
}

scalars! {
    bool => |random| random.below(2) == 0, |value| Node::Bool(*value);
    u16, u32, u64, i8, i16, i32, i64 => |random| random.integer() as Self, |value| Node::Integer((*value).into());
    f32 => |random| i32::sample(random) as f32 / 8.0, |value| Node::F32(*value);
    f64 => |random| i64::sample(random) as f64 / 8.0, |value| Node::F64(*value);
    DateTime => |random| Self::from_millis(i64::sample(random)), |value| Node::DateTime(*value);
    char => |random| ['\0', 'a', 'é', '€', '😀'][random.below(5)], |value| Node::String(value.to_string());
    String => |random| text(random), |value| Node::String(value.clone());
}

/// Letters, and now and then one character that may be longer than a byte.
fn text(random: &mut Random) -> String {
    let mut text: String = (0..random.text_len())
        .map(|_| char::from(b'a' + random.below(26) as u8))
        .collect();
    if random.below(4) == 0 {
        text.insert(random.below(text.len() + 1), char::sample(random));
    }
    text
}

impl Model for u8 {
    fn sample(random: &mut Random) -> Self {
        random.integer() as Self
    }

    fn node(&self, _: &mut Noise) -> Node {
        Node::Integer((*self).into())
    }

    fn sequence(items: &[Self], _: &mut Noise) -> Node {
        Node::Binary(items.to_vec())
    }
}

impl<T: Model> Model for Option<T> {
    fn sample(random: &mut Random) -> Self {
        (random.count(2) > 0).then(|| T::sample(random))
    }

    fn node(&self, noise: &mut Noise) -> Node {
        self.as_ref().map_or(Node::Null, |value| value.node(noise))
    }
}

impl<T: Model> Model for Box<T> {
    fn sample(random: &mut Random) -> Self {
        Self::new(T::sample(random))
    }

    fn node(&self, noise: &mut Noise) -> Node {
        T::node(self, noise)
    }
}

impl<T: Model> Model for Vec<T> {
    fn sample(random: &mut Random) -> Self {
        (0..random.count(6)).map(|_| T::sample(random)).collect()
    }

    fn node(&self, noise: &mut Noise) -> Node {
        T::sequence(self, noise)
    }
}

impl<T: Model, const N: usize> Model for [T; N] {
    fn sample(random: &mut Random) -> Self {
        std::array::from_fn(|_| T::sample(random))
    }

    fn node(&self, noise: &mut Noise) -> Node {
        T::sequence(self, noise)
    }
}

impl<A: Model, B: Model> Model for (A, B) {
    fn sample(random: &mut Random) -> Self {
        (A::sample(random), B::sample(random))
    }

    fn node(&self, noise: &mut Noise) -> Node {
        Node::List(vec![self.0.node(noise), self.1.node(noise)])
    }
}

impl<K: Model + Ord + ToString, V: Model> Model for BTreeMap<K, V> {
    fn sample(random: &mut Random) -> Self {
        Vec::sample(random).into_iter().collect()
    }

    fn node(&self, noise: &mut Noise) -> Node {
        let entries = self
            .iter()
            .map(|(key, value)| (Node::String(key.to_string()), value.node(noise)));
        let entries = entries.collect();
        noise.map(entries)
    }
}
