//! Data read and written under a schema, with no generated code.
//!
//! ```
//! use bdsp_formats::{Node, schema::Typed};
//! use bdsp_schema::Schema;
//!
//! let schema = Schema::parse("@layout(list) struct Point { x: f32, y: f32 = 1 }")?;
//! let point = Typed::new(&schema, "Point")?;
//!
//! let mut bytes = Vec::new();
//! point.encode(&Node::Dict(vec![("x".into(), Node::F64(0.5))]), &mut bytes)?;
//! assert_eq!(bytes, bdsp_runtime::to_vec(&(0.5_f32, 1.0_f32))?);
//! assert_eq!(point.decode(&bytes)?.node.find(&"y".parse()?)?, &Node::F32(1.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod conform;
#[cfg(any(feature = "bdp", feature = "bdsf", feature = "beeson"))]
#[cfg_attr(
    not(feature = "beeson"),
    allow(dead_code, reason = "only BeeSon reads every field")
)]
mod declared;
mod defaults;
mod enums;
mod fields;
mod scalars;

use bdsp_runtime::{Limits, Segment, Value, View};
use bdsp_schema::{Event, InferError, Inference, Schema, Type};

use crate::{Error, ErrorKind, Fidelity, Node};
use conform::{Conformer, Spelling, Unknown};
#[cfg(any(feature = "bdsf", feature = "beeson"))]
pub(crate) use declared::Declared;
#[cfg(any(feature = "bdp", feature = "bdsf", feature = "beeson"))]
pub(crate) use declared::declare;

/// One type of a schema, which checks data and converts it as the generated Rust type would.
#[derive(Clone, Debug)]
pub struct Typed<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) root: Type,
    unknown: Unknown,
}

/// What [`Typed::decode`] read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The value, in a form that [`Typed::encode`] takes.
    pub node: Node,
    /// The first key, item or variant that the type does not know, if the data has one. Like the
    /// generated type, `node` leaves all such out.
    pub skipped: Option<Error>,
}

impl<'a> Typed<'a> {
    /// The type of `schema` called `name`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::NotFound`] if there is none. The message lists those there are.
    pub fn new(schema: &'a Schema, name: &str) -> Result<Self, Error> {
        if schema.get(name).is_none() {
            let names = schema
                .definitions()
                .iter()
                .map(|definition| definition.name.as_str());
            let message = format!(
                "the schema has no type `{name}`{}",
                conform::hint(name, names)
            );
            return Err(Error::new(ErrorKind::NotFound, message));
        }
        Ok(Self {
            schema,
            root: Type::named(name),
            unknown: Unknown::Refuse,
        })
    }

    /// Lets [`encode`](Self::encode) leave out the keys, items and variants that the type cannot hold.
    #[must_use]
    pub fn drop_unknown_keys(self) -> Self {
        Self {
            unknown: Unknown::Drop,
            ..self
        }
    }

    /// Appends to `out` the bytes that the generated type writes for `node`.
    ///
    /// Besides the forms that the generated type reads, `node` may give bytes in base64, a datetime
    /// in RFC 3339, a struct with a list layout as a dictionary, and a `@repr` variant by its name.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Mismatch`] with the path, if `node` does not fit the type; [`ErrorKind::Loss`] if
    /// it has a key that the type would drop. `out` is then as it was.
    pub fn encode(&self, node: &Node, out: &mut Vec<u8>) -> Result<(), Error> {
        out.extend(crate::bdsp::from_node(
            &self.to_wire(node)?,
            Fidelity::Exact,
        )?);
        Ok(())
    }

    /// What [`encode`](Self::encode) writes, as a tree.
    pub(crate) fn to_wire(&self, node: &Node) -> Result<Node, Error> {
        self.conform(node, Spelling::Plain, Spelling::Wire, self.unknown)
    }

    /// Reads one BDSP document as the generated type does.
    ///
    /// Missing fields get their defaults, a struct with a list layout gets its field names, and bytes
    /// and datetimes become plain strings. Inside an untagged enum the last two stay as they are
    /// stored, since their form is what tells the variants apart.
    ///
    /// # Errors
    ///
    /// If `bytes` is not BDSP, or does not fit the type. The error has the path and the offset.
    pub fn decode(&self, bytes: &[u8]) -> Result<Decoded, Error> {
        let stored = Node::from(bdsp_runtime::from_slice::<Value>(bytes)?);
        let read = |unknown| {
            let node = self.conform(&stored, Spelling::Wire, Spelling::Plain, unknown);
            node.map_err(|error| locate(error, bytes))
        };
        match read(Unknown::Refuse) {
            Ok(node) => Ok(Decoded {
                node,
                skipped: None,
            }),
            Err(skipped) => Ok(Decoded {
                node: read(Unknown::Drop)?,
                skipped: Some(skipped),
            }),
        }
    }

    fn conform(
        &self,
        node: &Node,
        from: Spelling,
        to: Spelling,
        unknown: Unknown,
    ) -> Result<Node, Error> {
        Conformer::new(self.schema, from, to, unknown).value(node, &self.root)
    }
}

/// Gives `error` the offset of the value at its path, or of the nearest one that is there.
fn locate(error: Error, bytes: &[u8]) -> Error {
    let Ok(mut view) = View::new(bytes) else {
        return error;
    };
    for segment in error.path().segments() {
        let child = match segment {
            Segment::Key(key) => view.get(key),
            Segment::Index(index) => view.at(*index),
        };
        let Ok(Some(child)) = child else { break };
        view = child;
    }
    error.at_offset(view.offset())
}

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
