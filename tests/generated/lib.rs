//! Generated code in the strictest crate that a user might put it in.

#![no_std]
#![forbid(unsafe_code)]
#![deny(
    warnings,
    clippy::pedantic,
    missing_docs,
    rust_2018_idioms,
    unused_qualifications
)]

extern crate alloc;

/// Every construct of the language.
pub mod everything {
    bdsp_runtime::include_schema!("everything");
}

/// Names and text that mean something to Rust.
pub mod awkward {
    bdsp_runtime::include_schema!("awkward");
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

/// What the schema's `Port` is mapped to.
pub type Port = alloc::rc::Rc<u16>;

// Nested, private and never used.
mod outer {
    mod inner {
        bdsp_runtime::include_schema!("orders");
    }
}
