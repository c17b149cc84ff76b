//! The `.bdspschema` language: its model, parser, checks and printer.
//!
//! ```
//! use bdsp_schema::{Schema, Type};
//!
//! let schema = Schema::parse("struct Point { x: f32, y: f32 = 0 }")?;
//! let point = Type::named("Point");
//! assert_eq!(schema.as_struct(&point).unwrap().fields[1].key, "y");
//! assert_eq!(schema.to_string(), "struct Point {\n    x: f32,\n    y: f32 = 0,\n}\n");
//! # Ok::<(), bdsp_schema::Error>(())
//! ```
//!
//! [`Schema::load`] reads a file with its imports. An [`Error`] shows every mistake in its line.
//! [`compat()`] tells what a change to a schema breaks, and [`Inference`] finds one for samples.

mod check;
mod compat;
mod error;
#[doc(hidden)]
pub mod importing;
mod infer;
mod limits;
mod load;
mod model;
mod print;
mod report;
#[doc(hidden)]
pub mod resolved;
mod rust_name;
mod syntax;
mod text;
#[doc(hidden)]
pub mod tooling;

pub use compat::{Break, Breaks, Comparison, Warning, compat, compat_types};
pub use error::{Color, Diagnostic, Error};
pub use infer::{Event, InferError, Inference};
#[doc(hidden)]
pub use load::Files;
pub use model::{
    Constant, Definition, Enum, Field, Integer, Keep, Layout, Literal, Omit, Options, Payload,
    Role, Schema, SchemaFile, Shape, Struct, Tagging, Type, Variant,
};
