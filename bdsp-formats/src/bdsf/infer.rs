//! Choosing BDSF types for nodes, which declare none.

use bdsp_runtime::{DateTime, Limits};

use super::file::{Contents, write_multi, write_single};
use super::types::{bytes_type, item_type, value_type};
use super::write::{NO_EARLY_TIME, NO_NUL, Payload, Writer, unsupported};
use super::{Dictionary, File, Layout, Png, Type, Value};
use crate::{Error, Fidelity, Node, root};

impl File {
    /// A file that holds `node`, each value in its narrowest type. Under [`Layout::Multi`], `node` maps names to documents.
    ///
    /// Binary becomes an array of `UInt8`. These are losses, each with its stand-in:
    ///
    /// | Value | Stand-in |
    /// |---|---|
    /// | a string with a NUL | U+FFFD for each NUL |
    /// | a datetime off a whole second | rounded down |
    /// | a datetime before 1970 | its text |
    /// | a binary key | its base64 |
    /// | a PNG that [`Png::new`] refuses | its bytes |
    /// | a list as a document | a dictionary keyed by index |
    pub fn from_node(node: &Node, layout: Layout, fidelity: Fidelity) -> Result<Self, Error> {
        Ok(match infer(node, layout, fidelity)? {
            Contents::Single(document) => Self::Single(to_dictionary(document)),
            Contents::Multi(documents) => Self::Multi(
                documents
                    .into_iter()
                    .map(|(name, document)| (name, to_dictionary(document)))
                    .collect(),
            ),
        })
    }
}

/// The bytes of [`File::from_node`], without making a value of each byte of a binary.
pub(crate) fn write_node(
    node: &Node,
    layout: Layout,
    fidelity: Fidelity,
) -> Result<Vec<u8>, Error> {
    match infer(node, layout, fidelity)? {
        Contents::Single(document) => write_single(&document),
        Contents::Multi(documents) => write_multi(
            documents
                .iter()
                .map(|(name, document)| (name, &document[..])),
        ),
    }
}

fn infer(node: &Node, layout: Layout, fidelity: Fidelity) -> Result<Contents<Entries<'_>>, Error> {
    let inference = Inference { fidelity, depth: 0 };
    if layout == Layout::Single {
        return inference.document(node).map(Contents::Single);
    }
    let mut documents = Vec::new();
    for (name, document) in root::entries(node, "BDSF", fidelity)? {
        let named = inference
            .key(&name)
            .and_then(|key| Ok((key, inference.document(document)?)));
        documents.push(named.map_err(|error| error.in_entry(&name))?);
    }
    Ok(Contents::Multi(documents))
}

/// A node whose type has been chosen. Each container has the type that it declares for its contents.
enum Inferred<'a> {
    Scalar(Value),
    Bytes(Option<Type>, &'a [u8]),
    Array(Option<Type>, Box<[Self]>),
    Dictionary(Option<Type>, Entries<'a>),
}

type Entries<'a> = Box<[(Value, Inferred<'a>)]>;

impl<'a> Inferred<'a> {
    /// A node that holds no others.
    fn leaf(node: &'a Node, fidelity: Fidelity) -> Result<Self, Error> {
        let bytes = match node {
            Node::Binary(bytes) => bytes,
            Node::Png(file) => match Png::new(file.clone()) {
                Ok(image) => return Ok(Self::Scalar(image.into())),
                Err(error) => fidelity.permit_loss(|| error.message()).map(|()| file)?,
            },
            _ => return scalar(node, fidelity).map(Self::Scalar),
        };
        let declared = bytes_type(bytes);
        Ok(Self::Bytes(declared, bytes))
    }

    fn looks_like_end(&self) -> bool {
        match self {
            Self::Scalar(value) => value.looks_like_end(),
            Self::Bytes(_, bytes) => bytes.is_empty(),
            Self::Array(_, items) => items.is_empty(),
            Self::Dictionary(_, entries) => entries.is_empty(),
        }
    }

    fn into_value(self) -> Value {
        match self {
            Self::Scalar(value) => value,
            Self::Bytes(_, bytes) => Value::bytes(bytes),
            Self::Array(declared, items) => {
                Value::trusted_array(declared, items.into_iter().map(Self::into_value).collect())
            }
            Self::Dictionary(declared, entries) => {
                Value::trusted_dictionary(declared, to_dictionary(entries))
            }
        }
    }
}

fn to_dictionary(entries: Entries<'_>) -> Dictionary {
    entries
        .into_iter()
        .map(|(key, value)| (key, value.into_value()))
        .collect()
}

impl Payload for Inferred<'_> {
    fn ty(&self) -> Type {
        match self {
            Self::Scalar(value) => value.ty(),
            Self::Bytes(None, _) | Self::Array(None, _) => Type::Array,
            Self::Bytes(Some(_), _) | Self::Array(Some(_), _) => Type::TypedArray,
            Self::Dictionary(None, _) => Type::Dictionary,
            Self::Dictionary(Some(_), _) => Type::TypedDictionary,
        }
    }

    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        match self {
            Self::Scalar(value) => value.write(writer),
            Self::Bytes(declared, bytes) => writer.bytes(bytes, *declared),
            Self::Array(declared, items) => writer.items(items, *declared),
            Self::Dictionary(declared, entries) => writer.entries(entries, *declared),
        }
    }
}

#[derive(Clone, Copy)]
struct Inference {
    fidelity: Fidelity,
    depth: usize,
}

impl Inference {
    fn document(self, node: &Node) -> Result<Entries<'_>, Error> {
        let entries = root::entries(node, "BDSF", self.fidelity)?;
        self.entries(entries.iter().map(|(key, value)| (&**key, *value)))
    }

    fn entries<'k, 'a>(
        self,
        entries: impl ExactSizeIterator<Item = (&'k Node, &'a Node)>,
    ) -> Result<Entries<'a>, Error> {
        let inner = self.deeper()?;
        let mut inferred = Vec::with_capacity(entries.len());
        for (key, value) in entries {
            let within = |error: Error| error.in_entry(key);
            inferred.push((
                inner.key(key).map_err(within)?,
                inner.value(value).map_err(within)?,
            ));
        }
        Ok(inferred.into())
    }

    fn items(self, items: &[Node]) -> Result<Box<[Inferred<'_>]>, Error> {
        let inner = self.deeper()?;
        let mut values = Vec::with_capacity(items.len());
        for (index, item) in items.iter().enumerate() {
            values.push(inner.value(item).map_err(|error| error.in_index(index))?);
        }
        Ok(values.into())
    }

    fn key(self, key: &Node) -> Result<Value, Error> {
        if matches!(key, Node::Binary(_)) {
            self.fidelity
                .permit_loss(|| "a BDSF key cannot be binary")?;
            return Ok(as_text(key));
        }
        leaf(key, self.fidelity)
    }

    fn value(self, node: &Node) -> Result<Inferred<'_>, Error> {
        match node {
            Node::List(items) => self.items(items).map(|items| {
                let declared =
                    item_type(items.iter().map(|item| (item.ty(), item.looks_like_end())));
                Inferred::Array(declared, items)
            }),
            Node::Dict(entries) => self
                .entries(entries.iter().map(|(key, value)| (key, value)))
                .map(|entries| {
                    let declared =
                        value_type(entries.iter().map(|(key, value)| (key.ty(), value.ty())));
                    Inferred::Dictionary(declared, entries)
                }),
            _ => Inferred::leaf(node, self.fidelity),
        }
    }

    fn deeper(self) -> Result<Self, Error> {
        if self.depth >= Limits::DEFAULT.depth() {
            return Err(Error::too_deep(Limits::DEFAULT));
        }
        Ok(Self {
            depth: self.depth + 1,
            ..self
        })
    }
}

/// A node that holds no others, in its narrowest type.
fn leaf(node: &Node, fidelity: Fidelity) -> Result<Value, Error> {
    Inferred::leaf(node, fidelity).map(Inferred::into_value)
}

/// A scalar in its narrowest type.
pub(super) fn scalar(node: &Node, fidelity: Fidelity) -> Result<Value, Error> {
    Ok(match node {
        Node::Null => Value::Null,
        Node::Bool(value) => Value::Boolean(*value),
        Node::Integer(value) => Value::integer(*value),
        Node::Int128(value) => Value::Int128(*value),
        Node::UInt128(value) => Value::UInt128(*value),
        Node::F32(value) => Value::Float(*value),
        Node::F64(value) => Value::Double(*value),
        Node::Decimal(value) => Value::Decimal(*value),
        Node::String(text) if text.contains('\0') => {
            fidelity.permit_loss(|| NO_NUL)?;
            Value::String(text.replace('\0', "\u{fffd}"))
        }
        Node::String(text) => Value::String(text.clone()),
        Node::DateTime(instant) => timestamp(*instant, fidelity)?,
        Node::ItemId(bytes) => Value::ItemId(*bytes),
        Node::Binary(_) | Node::Png(_) | Node::List(_) | Node::Dict(_) => {
            return Err(unsupported(format!(
                "expected a scalar, found {}",
                node.type_name()
            )));
        }
    })
}

fn timestamp(instant: DateTime, fidelity: Fidelity) -> Result<Value, Error> {
    let millis = instant.millis();
    if millis < 0 {
        fidelity.permit_loss(|| NO_EARLY_TIME)?;
        return Ok(as_text(&Node::DateTime(instant)));
    }
    if millis % 1000 != 0 {
        fidelity.permit_loss(
            || "a BDSF timestamp counts whole seconds, and this datetime has milliseconds",
        )?;
    }
    let seconds = millis / 1000;
    Ok(seconds
        .try_into()
        .map_or(Value::Timestamp64(seconds), Value::Timestamp))
}

fn as_text(scalar: &Node) -> Value {
    Value::String(scalar.to_text().unwrap_or_default())
}
