//! The macro around the types that are generated from a schema.

/// The names that generated types use, and that `no_std` leaves out of the prelude.
pub mod prelude {
    pub use alloc::{boxed::Box, collections::BTreeMap, string::String, vec::Vec};
}

/// Defines the types that it is given, as they are written, and imports [`prelude`].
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
    (@ [$($attr:tt)*] struct $name:ident [$($generics:tt)*] ($(pub $ty:ty),* $(,)?)) => {
        $($attr)* #[doc = ""]
        pub struct $name $($generics)* ($(pub $ty,)*);
    };
    (@ [$($attr:tt)*] enum $name:ident [$($generics:tt)*] {$(
        $(#[$($variant_attr:tt)*])* $variant:ident
        $(($($item:ty),* $(,)?))?
        $({ $($(#[$($field_attr:tt)*])* $field:ident: $ty:ty),* $(,)? })?
        $(= $number:expr)?
    ),* $(,)?}) => {
        $($attr)* #[doc = ""]
        pub enum $name $($generics)* {$(
            $(#[$($variant_attr)*])* #[doc = ""] $variant
            $(($($item),*))?
            $({ $($(#[$($field_attr)*])* #[doc = ""] $field: $ty),* })?
            $(= $number)?,
        )*}
    };
    (@ [$($attr:tt)*] type $name:ident [$($generics:tt)*] = $ty:ty) => {
        $($attr)* #[doc = ""]
        pub type $name $($generics)* = $ty;
    };
    ($(
        $(#[$($attr:tt)*])* pub $kind:ident $name:ident
        $(<$($lifetime:lifetime)? $($parameter:ident),* $(,)?>)?
        $({ $($named:tt)* })? $(($($unnamed:tt)*);)? $(= $ty:ty;)?
    )*) => {
        use $crate::v1::prelude::*;
        $($crate::v1::types! {
            @ [$(#[$($attr)*])*] $kind $name [$(<$($lifetime)? $($parameter),*>)?]
            $({ $($named)* })? $(($($unnamed)*))? $(= $ty)?
        })*
    };
}
