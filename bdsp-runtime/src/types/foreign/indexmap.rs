//! `IndexMap` and `IndexSet`, in their order.

use core::hash::{BuildHasher, Hash};

use indexmap::{IndexMap, IndexSet};

use crate::types::map::{Order, hash_map};
use crate::types::sequence::collections;

hash_map!(IndexMap<K, V, S>, Order::Insertion);

collections! {
    IndexSet<T, S>, S { T: Eq + Hash, S: BuildHasher + Default }
}
