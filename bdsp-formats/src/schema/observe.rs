//! Samples for the inference of a schema.

use bdsp_runtime::Limits;
use bdsp_schema::{Event, InferError, Inference};

use super::scalars;
use crate::{Error, ErrorKind, Node};

/// Shows `sample` to `inference`.
///
/// # Errors
///
/// If `sample` nests too deep, or holds a value that BDSP lacks.
pub fn observe(inference: &mut Inference, sample: &Node) -> Result<(), Error> {
    let push = |inference: &mut Inference, event| {
        inference.push(event).map_err(|error| match error {
            InferError::TooDeep => Error::too_deep(Limits::DEFAULT),
            other => Error::new(ErrorKind::Malformed, other.to_string()),
        })
    };
    let last = match sample {
        Node::Null => Event::Undefined,
        Node::Bool(_) => Event::Bool,
        Node::Integer(value) => Event::Integer(*value),
        Node::F32(_) => Event::F32,
        Node::F64(_) => Event::F64,
        Node::String(text) => Event::String(text),
        Node::Binary(_) => Event::Binary,
        Node::DateTime(_) => Event::DateTime,
        Node::List(items) => {
            push(inference, Event::List)?;
            for (index, item) in items.iter().enumerate() {
                observe(inference, item).map_err(|error| error.in_index(index))?;
            }
            Event::End
        }
        Node::Dict(entries) => {
            push(inference, Event::Dict)?;
            for (key, value) in entries {
                let key = scalars::key_text(key)?;
                push(inference, Event::Key(key))?;
                observe(inference, value).map_err(|error| error.in_key(key))?;
            }
            Event::End
        }
        other => return Err(scalars::not_in_bdsp(other)),
    };
    push(inference, last)
}
