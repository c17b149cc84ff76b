use std::fmt::Debug;

use bdsp_formats::beeson::{self, Layout, Options, Value};
use bdsp_formats::{Error, Fidelity, Node, json};
use bdsp_runtime::Path;
use data_encoding::HEXLOWER;

pub(crate) const LAYOUTS: [Layout; 2] = [Layout::V0_1, Layout::Draft];

pub(crate) const ADA: &str = r#"{"age":48,"friends":[{"age":33,"name":"bo"},{"age":48,"name":"cy"}],"id":null,"name":"ada"}"#;

pub(crate) fn node(text: &str) -> Node {
    json::from_str(text).unwrap()
}

pub(crate) fn path(text: &str) -> Path {
    text.parse().unwrap()
}

pub(crate) fn unhex(hex: &str) -> Vec<u8> {
    HEXLOWER.decode(hex.as_bytes()).unwrap()
}

pub(crate) fn options(layout: Layout) -> Options<'static> {
    Options::new().with_layout(layout)
}

/// The file for a JSON text.
pub(crate) fn file(text: &str, options: &Options) -> Vec<u8> {
    beeson::from_node(&node(text), Fidelity::Exact, options).unwrap()
}

/// The value that inference makes of a JSON text.
pub(crate) fn value(text: &str) -> Value {
    decode(&file(text, &Options::new())).unwrap()
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Value, Error> {
    beeson::decode(bytes, &Options::new())
}

#[track_caller]
pub(crate) fn message<T: Debug>(outcome: Result<T, Error>) -> String {
    outcome.unwrap_err().to_string()
}

/// A 0.1 file: a header with this type code, then each hex string padded to whole segments.
pub(crate) fn assemble(code: u16, parts: &[&str]) -> Vec<u8> {
    let mut bytes = unhex(&format!("01000100{code:056x}"));
    for part in parts {
        bytes.extend(unhex(&part.replace(' ', "")));
        bytes.resize(bytes.len().next_multiple_of(32), 0);
    }
    bytes
}

/// The segment of a small number, for [`assemble`].
pub(crate) fn number(value: u8) -> String {
    format!("{value:064x}")
}

/// Every path in a node, the root's included, with what is there.
pub(crate) fn fields(node: &Node) -> Vec<(Path, &Node)> {
    use bdsp_runtime::Segment::{Index, Key};
    let children: Vec<_> = match node {
        Node::List(items) => items
            .iter()
            .enumerate()
            .map(|(index, item)| (Index(index), item))
            .collect(),
        Node::Dict(entries) => entries
            .iter()
            .map(|(key, value)| (Key(key.to_text().unwrap()), value))
            .collect(),
        _ => Vec::new(),
    };
    let mut all = vec![(Path::default(), node)];
    for (step, child) in children {
        for (below, field) in fields(child) {
            all.push((
                std::iter::once(step.clone())
                    .chain(below.segments().iter().cloned())
                    .collect(),
                field,
            ));
        }
    }
    all
}

/// One line of a vector file.
pub(crate) struct Row(pub(crate) Node);

impl Row {
    pub(crate) fn all(jsonl: &str) -> Vec<Self> {
        jsonl.lines().map(|line| Self(node(line))).collect()
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Node> {
        self.0.find(&path(key)).ok()
    }

    pub(crate) fn text(&self, key: &str) -> String {
        self.get(key).and_then(Node::to_text).unwrap()
    }

    pub(crate) fn list(&self, key: &str) -> Vec<Self> {
        let Some(Node::List(items)) = self.get(key) else {
            panic!("{key} is not a list")
        };
        items.iter().cloned().map(Self).collect()
    }
}
