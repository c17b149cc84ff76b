//! Choosing BDSF types for nodes, which declare none.

use bdsp_runtime::{DateTime, Limits};

use super::write::{NO_EARLY_TIME, NO_NUL, unsupported};
use super::{Dictionary, File, Layout, Png, Value};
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
        let inference = Inference { fidelity, depth: 0 };
        if layout == Layout::Single {
            return inference.document(node).map(Self::Single);
        }
        let mut documents = Vec::new();
        for (name, document) in root::entries(node, "BDSF", fidelity)? {
            let named = inference
                .key(&name)
                .and_then(|key| Ok((key, inference.document(document)?)));
            documents.push(named.map_err(|error| error.in_entry(&name))?);
        }
        Ok(Self::Multi(documents))
    }
}

#[derive(Clone, Copy)]
struct Inference {
    fidelity: Fidelity,
    depth: usize,
}

impl Inference {
    fn document(self, node: &Node) -> Result<Dictionary, Error> {
        let entries = root::entries(node, "BDSF", self.fidelity)?;
        self.entries(entries.iter().map(|(key, value)| (&**key, *value)))
    }

    fn entries<'a>(
        self,
        entries: impl Iterator<Item = (&'a Node, &'a Node)>,
    ) -> Result<Dictionary, Error> {
        let inner = self.deeper()?;
        let mut dictionary = Dictionary::new();
        for (key, value) in entries {
            let within = |error: Error| error.in_entry(key);
            dictionary.push(
                inner.key(key).map_err(within)?,
                inner.value(value).map_err(within)?,
            );
        }
        Ok(dictionary)
    }

    fn items(self, items: &[Node]) -> Result<Vec<Value>, Error> {
        let inner = self.deeper()?;
        let mut values = Vec::with_capacity(items.len());
        for (index, item) in items.iter().enumerate() {
            values.push(inner.value(item).map_err(|error| error.in_index(index))?);
        }
        Ok(values)
    }

    fn key(self, key: &Node) -> Result<Value, Error> {
        if matches!(key, Node::Binary(_)) {
            self.fidelity
                .permit_loss(|| "a BDSF key cannot be binary")?;
            return Ok(as_text(key));
        }
        leaf(key, self.fidelity)
    }

    fn value(self, node: &Node) -> Result<Value, Error> {
        match node {
            Node::List(items) => self.items(items).map(Value::array),
            Node::Dict(entries) => self
                .entries(entries.iter().map(|(key, value)| (key, value)))
                .map(Value::dictionary),
            _ => leaf(node, self.fidelity),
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
pub(super) fn leaf(node: &Node, fidelity: Fidelity) -> Result<Value, Error> {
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
        Node::Binary(bytes) => Value::bytes(bytes),
        Node::DateTime(instant) => timestamp(*instant, fidelity)?,
        Node::ItemId(bytes) => Value::ItemId(*bytes),
        Node::Png(file) => match Png::new(file.clone()) {
            Ok(image) => Value::Png(image),
            Err(error) => {
                fidelity.permit_loss(|| error.message())?;
                Value::bytes(file)
            }
        },
        Node::List(_) | Node::Dict(_) => {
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
