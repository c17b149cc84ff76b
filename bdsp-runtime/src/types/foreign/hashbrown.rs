//! hashbrown's `HashMap` and `HashSet`, which work as those of the standard library do.

use core::hash::{BuildHasher, Hash};

use hashbrown::{HashMap, HashSet};

use crate::types::map::{Order, hash_map};
use crate::types::sequence::collections;

hash_map!(HashMap<K, V, S>, Order::Own);

collections! {
    HashSet<T, S>, S { T: Eq + Hash, S: BuildHasher + Default }
}
