//! What only code that is generated from a schema needs.

use crate::{Encode, to_vec};

/// Whether a value of an extern type is its default, bit for bit: `==` takes `-0.0` for `0.0`.
pub fn is_default<T: Default + PartialEq + Encode>(value: &T) -> bool {
    let default = T::default();
    // Each is put in a list, since a root must be a document.
    *value == default && matches!((to_vec(&[value]), to_vec(&[&default])), (Ok(a), Ok(b)) if a == b)
}

/// The names that generated types use, and that `no_std` leaves out of the prelude.
pub mod prelude {
    pub use alloc::collections::{BTreeMap, BTreeSet};
    pub use alloc::{boxed::Box, string::String, vec::Vec};
}

/// Defines the types and constants that it is given, as they are written, and imports [`prelude`].
///
/// Whoever includes generated code cannot mend a lint in it, and an `allow` is an error in a crate
/// that forbids the lint. But lints pass over what another crate's macro writes, so this one takes
/// each type apart and writes it again. `missing_docs` alone looks into macros, and is given an
/// empty line.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_types {
    (@ [$($attr:tt)*] struct $name:ident [$($generics:tt)*] {
        $($(#[$($field_attr:tt)*])* pub $field:ident: $ty:ty),* $(,)?
    }) => {
        $($attr)* #[doc = ""]
        pub struct $name $($generics)* {
            $($(#[$($field_attr)*])* #[doc = ""] pub $field: $ty,)*
        }
    };
    (@ [$($attr:tt)*] struct $name:ident [$($generics:tt)*] ($($(#[$($field_attr:tt)*])* pub $ty:ty),* $(,)?)) => {
        $($attr)* #[doc = ""]
        pub struct $name $($generics)* ($($(#[$($field_attr)*])* pub $ty,)*);
    };
    (@ [$($attr:tt)*] enum $name:ident [$($generics:tt)*] {$(
        $(#[$($variant_attr:tt)*])* $variant:ident
        $(($($(#[$($item_attr:tt)*])* $item:ty),* $(,)?))?
        $({ $($(#[$($field_attr:tt)*])* $field:ident: $ty:ty),* $(,)? })?
        $(= $number:expr)?
    ),* $(,)?}) => {
        $($attr)* #[doc = ""]
        pub enum $name $($generics)* {$(
            $(#[$($variant_attr)*])* #[doc = ""] $variant
            $(($($(#[$($item_attr)*])* $item),*))?
            $({ $($(#[$($field_attr)*])* #[doc = ""] $field: $ty),* })?
            $(= $number)?,
        )*}
    };
    (@ [$($attr:tt)*] type $name:ident [$($generics:tt)*] = $ty:ty) => {
        $($attr)* #[doc = ""]
        pub type $name $($generics)* = $ty;
    };
    (@ [$($attr:tt)*] const $name:ident [] : $ty:ty = $value:expr) => {
        $($attr)* #[doc = ""]
        #[allow(clippy::approx_constant, clippy::invisible_characters, clippy::octal_escapes)]
        #[allow(clippy::large_const_arrays, clippy::unicode_not_nfc, clippy::unreadable_literal)]
        pub const $name: $ty = $value;
    };
    ($(
        $(#[$($attr:tt)*])* pub $kind:ident $name:ident
        $(<$($lifetime:lifetime)? $($parameter:ident),* $(,)?>)?
        $({ $($named:tt)* })? $(($($unnamed:tt)*);)? $(= $ty:ty;)?
        $(: $constant:ty = $value:expr;)?
    )*) => {
        use $crate::v1::prelude::*;
        $($crate::v1::types! {
            @ [
                $(#[$($attr)*])*
                // These few of Clippy's lints look at the fields' own tokens.
                #[allow(clippy::pub_underscore_fields, clippy::struct_field_names)]
                #[allow(clippy::upper_case_acronyms, clippy::zero_sized_map_values)]
            ]
            $kind $name [$(<$($lifetime)? $($parameter),*>)?]
            $({ $($named)* })? $(($($unnamed)*))? $(= $ty)? $(: $constant = $value)?
        })*
    };
}

/// Defines the impls that it is given, and excuses them from the lints of Clippy that they may trip.
///
/// The lints are named one by one, so that a crate may forbid any other. The list is here, and not in
/// generated code, so that it can follow Clippy for code that was committed.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_impls {
    ($($impls:tt)*) => {
        // The form of the code.
        #[allow(
            clippy::default_trait_access,
            clippy::elidable_lifetime_names,
            clippy::ignored_unit_patterns,
            clippy::inline_always,
            clippy::match_same_arms,
            clippy::match_single_binding,
            clippy::needless_borrow,
            clippy::needless_lifetimes,
            clippy::redundant_closure,
            clippy::single_match_else,
            clippy::too_many_lines,
            clippy::useless_conversion
        )]
        // The names, types and values of the schema.
        #[allow(
            clippy::approx_constant,
            clippy::invisible_characters,
            clippy::large_stack_arrays,
            clippy::let_unit_value,
            clippy::manual_string_new,
            clippy::octal_escapes,
            clippy::option_option,
            clippy::type_complexity,
            clippy::unicode_not_nfc,
            clippy::unit_arg,
            clippy::unreadable_literal,
            clippy::used_underscore_binding,
            clippy::used_underscore_items,
            clippy::zero_sized_map_values
        )]
        const _: () = { $($impls)* };
    };
}
