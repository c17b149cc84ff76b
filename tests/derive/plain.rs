//! A plain, slow BDSP encoder that shares no code with the runtime's.

use bdsp_formats::Node;

/// Given the narrowest and the widest class that a number may take, picks one.
/// A class of `n` is `1 << n` bytes.
pub(crate) type Widths<'a> = &'a mut dyn FnMut(u8, u8) -> u8;

/// The canonical bytes of a document.
pub(crate) fn root(node: &Node) -> Vec<u8> {
    root_with(node, &mut |narrowest, _| narrowest)
}

pub(crate) fn root_with(node: &Node, widths: Widths<'_>) -> Vec<u8> {
    assert!(
        matches!(node, Node::List(_) | Node::Dict(_)),
        "{node:?} is no root"
    );
    let mut bytes = value_with(node, widths);
    bytes[0] += 0x20;
    bytes
}

/// The canonical bytes of a value inside a document.
pub(crate) fn value(node: &Node) -> Vec<u8> {
    value_with(node, &mut |narrowest, _| narrowest)
}

fn value_with(node: &Node, widths: Widths<'_>) -> Vec<u8> {
    match node {
        Node::Null => vec![0xff],
        Node::Bool(value) => vec![u8::from(*value)],
        Node::F32(value) => [&[0x02][..], &value.to_le_bytes()].concat(),
        Node::F64(value) => [&[0x03][..], &value.to_le_bytes()].concat(),
        Node::Integer(value @ ..0) => number(0x84, *value, 3, widths),
        Node::Integer(value) => number(0x04, *value, 3, widths),
        Node::DateTime(time) => number(0x9c, time.millis().cast_unsigned().into(), 3, widths),
        Node::String(text) => sized(0x0c, text.as_bytes(), widths),
        Node::Binary(bytes) => sized(0x14, bytes, widths),
        Node::List(items) => document(0x34, items.iter(), widths),
        Node::Dict(entries) => document(
            0x24,
            entries.iter().flat_map(|(key, value)| [key, value]),
            widths,
        ),
        _ => panic!("BDSP cannot hold {node:?}"),
    }
}

fn document<'a>(magic: u8, content: impl Iterator<Item = &'a Node>, widths: Widths<'_>) -> Vec<u8> {
    let content: Vec<_> = content.map(|node| value_with(node, widths)).collect();
    sized(magic, &content.concat(), widths)
}

fn sized(magic: u8, body: &[u8], widths: Widths<'_>) -> Vec<u8> {
    [&number(magic, body.len() as i128, 2, widths), body].concat()
}

fn number(magic: u8, value: i128, widest: u8, widths: Widths<'_>) -> Vec<u8> {
    let fits = |class: &u8| {
        let span = 1i128 << (8 << class);
        (-span / 2..span).contains(&value)
    };
    let class = widths((0..=widest).find(fits).expect("a number that fits"), widest);
    [&[magic | class], &value.to_le_bytes()[..1 << class]].concat()
}
