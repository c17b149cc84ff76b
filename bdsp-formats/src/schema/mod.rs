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

mod data;
mod entries;
mod enums;
mod input;
mod messages;
mod observe;
mod ownership;
mod read;
mod records;
mod scalars;
mod write;

use std::marker::PhantomData;
use std::sync::Arc;

use bdsp_runtime::{Segment, View};
use bdsp_schema::resolved::{Model, TypeId};
use bdsp_schema::{Schema, Type};

use crate::{Error, ErrorKind, Fidelity, Node};
#[cfg(any(feature = "bdp", feature = "bdsf", feature = "beeson"))]
pub(crate) use enums::VariantFinder;
use input::Input;
pub use observe::observe;
use read::{OnLoss, Reader};
use scalars::Spelling;

/// One type of a schema, which checks data and converts it as the generated Rust type would.
#[derive(Clone, Debug)]
pub struct Typed<'a> {
    pub(crate) model: Arc<Model>,
    pub(crate) id: TypeId,
    on_loss: OnLoss,
    schema: PhantomData<&'a Schema>,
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
                messages::hint(name, names)
            );
            return Err(Error::new(ErrorKind::NotFound, message));
        }
        let (model, id) = Model::with_root(schema, &Type::named(name));
        Ok(Self {
            schema: PhantomData,
            model: Arc::new(model),
            id,
            on_loss: OnLoss::Refuse,
        })
    }

    /// Lets [`encode`](Self::encode) leave out the keys, items and variants that the type cannot hold.
    #[must_use]
    pub fn drop_unknown_keys(self) -> Self {
        Self {
            on_loss: OnLoss::Skip,
            ..self
        }
    }

    /// Appends to `out` the bytes that the generated type writes for `node`.
    ///
    /// Besides the forms that the generated type reads, `node` may give bytes in base64, a datetime
    /// in RFC 3339, a struct with a list layout as a dictionary, and a `@repr` variant by its name.
    /// A double of 2⁵³ or more does not serve as an integer, since it may have been rounded.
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
        let mut reader = Reader::new(&self.model, Spelling::Plain, self.on_loss);
        write::to_wire(&self.model, reader.value(Input::Node(node), self.id)?)
    }

    /// Reads one BDSP document as the generated type does.
    ///
    /// Missing fields get their defaults, a struct with a list layout gets its field names, and bytes
    /// and datetimes become plain strings. Inside an untagged enum the last two stay as they are
    /// stored, since their form is what tells the variants apart. A value that is skipped is not
    /// looked into, so damage inside it is no error.
    ///
    /// # Errors
    ///
    /// If `bytes` is not BDSP, or does not fit the type. The error has the path and the offset.
    pub fn decode(&self, bytes: &[u8]) -> Result<Decoded, Error> {
        let root = crate::bdsp::view(bytes)?;
        let mut reader = Reader::new(&self.model, Spelling::Wire, OnLoss::Skip);
        let node = (reader.value(Input::Stored(root), self.id))
            .and_then(|data| write::to_plain(&self.model, data));
        Ok(Decoded {
            node: node.map_err(|error| locate(error, root))?,
            skipped: reader.skipped.map(|error| locate(error, root)),
        })
    }
}

/// Gives `error` the offset of the value at its path, or of the nearest one that is there.
fn locate(error: Error, mut view: View<'_>) -> Error {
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
