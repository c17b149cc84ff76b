//! What a schema means: the one place that interprets annotations and defaults.
//!
//! The generators, the interpreter, the typed formats and `compat` read a [`Model`], never the
//! annotations of a [`Schema`](crate::Schema). Its enums are exhaustive and are matched without
//! wildcards, so a new feature does not compile until every reader handles it.
//!
//! This module serves the other crates of the workspace, and is not public API.
//!
//! ```
//! use bdsp_schema::Schema;
//! use bdsp_schema::resolved::{Missing, Model, Type, Value};
//!
//! let schema = Schema::parse("@omit_none struct R { a: u8?, @alias(\"c\") b: u8? = 5 }")?;
//! let model = Model::new(&schema);
//! let Type::Struct(record) = &model[model.definitions()[0].id] else { panic!() };
//!
//! // A missing `b` stands for 5, so its none has to be written.
//! let (a, b) = (&record.fields[0], record.owner("c").unwrap());
//! assert_eq!((&a.missing, &a.omitted[..]), (&Missing::None, &[Value::None][..]));
//! assert_eq!(b.missing.value(), Some(&Value::Some(Box::new(Value::Integer(5)))));
//! assert_eq!(b.omitted, []);
//! # Ok::<(), bdsp_schema::Error>(())
//! ```

pub(crate) mod evaluate;
mod model;
mod resolve;
mod types;
mod value;

pub use model::{Constant, Definition, DefinitionKind, Keys, MapKey, Model};
pub use types::{
    Enum, Field, Keep, Layout, Missing, Payload, Record, Role, Tagging, Type, TypeId, Unknown,
    Variant,
};
pub use value::Value;
