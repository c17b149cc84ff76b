//! The .bdspschema language.

mod model;

pub use model::{
    Definition, Enum, Field, Integer, Keep, Layout, Literal, Omit, Options, Payload, Role, Schema,
    Shape, Struct, Tagging, Type, Variant,
};
