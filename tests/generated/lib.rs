//! Generated code in the strictest crate that a user might put it in.

#![no_std]
#![deny(warnings, clippy::pedantic, rust_2018_idioms)]
#![forbid(
    clippy::cast_possible_truncation,
    clippy::float_cmp,
    clippy::large_enum_variant,
    clippy::missing_safety_doc,
    dead_code,
    missing_docs,
    unnameable_types,
    unreachable_pub,
    unsafe_code,
    unused_imports,
    unused_qualifications
)]

extern crate alloc;
extern crate bdsp_runtime as wire;

/// Every construct of the language.
pub mod everything {
    bdsp_runtime::include_schema!("everything");
}

/// Names and text that mean something to Rust.
pub mod awkward {
    bdsp_runtime::include_schema!("awkward");
}

/// Constants and sets.
pub mod constants {
    bdsp_runtime::include_schema!("constants");
}

/// Types that hold those of other modules, under another name for the runtime.
pub mod team {
    wire::include_schema!("team");
}

/// Two schemas that share an import.
pub mod shop {
    bdsp_runtime::include_schema!("orders");
    bdsp_runtime::include_schema!("users");
}

/// The shapes of two real files.
pub mod real {
    bdsp_runtime::include_schema!("citm");
    bdsp_runtime::include_schema!("geojson");
}

/// Types made with the builder's options.
pub mod options {
    bdsp_runtime::include_schema!("options");
}

/// Types with attributes that bear on the code around them.
pub mod attributes {
    bdsp_runtime::include_schema!("attributes");
}

/// What the schema's `Port` is mapped to.
pub type Port = alloc::rc::Rc<u16>;

// Nested, private and never used.
mod outer {
    mod inner {
        bdsp_runtime::include_schema!("everything");
    }

    mod constants {
        bdsp_runtime::include_schema!("constants");
    }
}

// Beside imports of names that the code uses.
mod crowded {
    use alloc::string::String;
    use bdsp_runtime::{Decode, Encode};

    bdsp_runtime::include_schema!("orders");

    impl<T: Encode + for<'de> Decode<'de>> From<(T, String)> for Currency {
        fn from(_: (T, String)) -> Self {
            Self::Usd
        }
    }
}
