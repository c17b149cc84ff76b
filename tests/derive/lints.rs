//! Generated code raises no lint, and holds no `allow` for `forbid` to refuse.
//! `cargo clippy` checks the second half of the list.

#![forbid(
    absolute_paths_not_starting_with_crate,
    deprecated,
    elided_lifetimes_in_paths,
    explicit_outlives_requirements,
    missing_docs,
    non_camel_case_types,
    non_local_definitions,
    non_snake_case,
    non_upper_case_globals,
    private_bounds,
    private_interfaces,
    redundant_lifetimes,
    single_use_lifetimes,
    trivial_casts,
    trivial_numeric_casts,
    unreachable_code,
    unreachable_patterns,
    unsafe_code,
    unused_imports,
    unused_lifetimes,
    unused_mut,
    unused_parens,
    unused_qualifications,
    unused_results,
    unused_variables
)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]
#![forbid(
    clippy::arithmetic_side_effects,
    clippy::as_conversions,
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unreachable,
    clippy::unwrap_used,
    clippy::used_underscore_binding
)]

use std::borrow::Cow;
use std::collections::BTreeMap;

use bdsp_runtime::{Bdsp, Value};

/// Fields with each attribute.
#[derive(Bdsp, Debug, Default, PartialEq)]
#[bdsp(default, omit_none)]
pub struct Record<'a, T> {
    #[bdsp(alias = "title", skip_if = "str::is_empty")]
    name: &'a str,
    #[deprecated]
    #[bdsp(default = 1.5)]
    old: f64,
    #[bdsp(with = "crate::support::itself")]
    with: Option<u8>,
    value: Option<T>,
    #[bdsp(default = "Vec::new")]
    labels: Vec<Cow<'static, str>>,
    #[bdsp(skip)]
    _cache: u8,
    #[bdsp(rest)]
    rest: BTreeMap<String, Value>,
}

/// A deprecated type.
#[derive(Bdsp)]
#[deprecated]
pub struct Old(pub u8, pub u8);

/// A public newtype of a private type.
#[derive(Bdsp)]
pub struct Public(Private);

#[derive(Bdsp)]
struct Private;

/// A newtype that holds itself.
#[derive(Bdsp)]
pub struct Tree(Vec<Self>);

/// By position.
#[derive(Bdsp)]
#[bdsp(layout = "list")]
#[repr(C, packed)]
pub struct Row {
    id: u64,
    #[bdsp(skip)]
    hits: u8,
}

/// A conversion.
#[derive(Bdsp, Clone, Copy)]
#[bdsp(try_from = "u8", into = "u8")]
pub struct Converted(u8);

impl From<u8> for Converted {
    fn from(value: u8) -> Self {
        Self(value)
    }
}

impl From<Converted> for u8 {
    fn from(value: Converted) -> Self {
        value.0
    }
}

macro_rules! enums {
    ($($name:ident $(#[$attribute:meta])?,)*) => {$(
        /// Each kind of variant.
        #[derive(Bdsp)]
        $(#[$attribute])?
        pub enum $name {
            /// A deprecated variant.
            #[deprecated]
            Unit,
            /// A variant that cannot be made.
            Impossible(Never),
            /// A variant with fields.
            Named {
                /// One that cannot be made.
                never: Never,
                /// One that is not written.
                #[bdsp(skip)]
                hits: u8,
            },
        }
    )*};
}

enums! {
    External,
    Tagged #[bdsp(tag = "t")],
    Untagged #[bdsp(untagged)],
}

/// No variants.
#[derive(Bdsp)]
pub enum Never {}

/// Only `other`.
#[derive(Bdsp)]
pub enum Open {
    /// Anything.
    #[bdsp(other)]
    Unknown(String, Value),
}

/// Discriminants.
#[derive(Bdsp)]
#[bdsp(repr)]
pub enum Code {
    /// A deprecated variant.
    #[deprecated]
    Old = 1,
    /// A current one.
    New,
}

#[test]
fn code_under_these_lints_runs() {
    crate::support::writes(
        &(Record::<u8>::default(), Code::New),
        r#"[{"old":0.0,"labels":[]},2]"#,
    );
}
