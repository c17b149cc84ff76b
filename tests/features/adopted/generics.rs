//! Bounds, which are those that serde's derive infers or is given.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::marker::PhantomData;
use std::str::FromStr;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::fields::text;
use crate::oracle::check;

#[test]
fn inferred() {
    trait Table {
        type Key: Clone + Debug + PartialEq;
    }
    #[derive(Clone, Debug, PartialEq)]
    struct Users;
    impl Table for Users {
        type Key = uuid::Uuid;
    }
    adopt! {
        struct Tree<T> { value: T, #[serde(default)] children: Vec<Tree<T>> }

        struct Row<T: Table, K: Ord, const N: usize> { key: T::Key, cells: BTreeMap<K, u8>, #[serde(skip)] table: PhantomData<T> }

        #[serde(untagged)]
        enum OneOf<A, B> { Left(A), Right(B) }
    }
    check::<Tree<u8>>(json!([{"value": 1, "children": [{"value": 2}]}]));
    check::<Row<Users, u8, 1>>(json!([{"key": uuid::Uuid::nil(), "cells": {"1": 2}}]));
    check::<OneOf<bool, Tree<String>>>(json!([true, {"value": "a"}]));
}

#[test]
fn given() {
    adopt! {
        #[serde(bound = "")]
        struct OfType<T: Serialize + DeserializeOwned> { value: Vec<T> }

        struct OfField<T, U> {
            #[serde(with = "text", bound(serialize = "T: Display", deserialize = "T: FromStr<Err: Display>"))]
            text: T,
            other: U,
        }

        enum OfVariant<T> {
            #[serde(bound(deserialize = "T: Deserialize<'de> + Ord"))]
            Set(std::collections::BTreeSet<T>),
        }
    }
    check::<OfType<u16>>(json!([{"value": [1]}]));
    check::<OfField<u8, bool>>(json!([{"text": "1", "other": true}]));
    check::<OfVariant<u8>>(json!([{"Set": [1, 2]}]));
}

#[test]
fn a_bound_on_a_type_that_borrows() {
    adopt! {
        struct Name<'a>(&'a str);

        #[serde(bound(deserialize = "Name<'a>: Deserialize<'de>"))]
        struct User<'a> { name: Name<'a> }
    }
    let user = User { name: Name("ada") };
    let bytes = bdsp_runtime::to_vec(&user).unwrap();
    assert_eq!(bdsp_runtime::from_slice::<User<'_>>(&bytes).unwrap(), user);
}
