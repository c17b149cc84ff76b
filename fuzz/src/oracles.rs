//! Checks that several targets make.

use std::fmt::{Debug, Display};
use std::hint::black_box;

use bdsp_formats::{Node, Span};
use bdsp_runtime::{Buffer, Encode, Error, ErrorKind, Path, Segment};
use bdsp_runtime::{append, encoded_len, to_slice, to_vec};

/// Formats an error, which must not panic either.
pub fn show(error: impl Display) {
    black_box(error.to_string());
}

/// Like `assert_eq!`, except that a NaN equals a NaN and zero differs from its negative.
#[track_caller]
pub fn same<T: Debug + PartialEq>(left: &T, right: &T) {
    assert_eq!(format!("{left:?}"), format!("{right:?}"));
}

/// Encodes through each entry point, and checks that they agree.
pub fn encode_every_way(value: &impl Encode) -> Result<Vec<u8>, Error> {
    let mut appended = vec![0xaa; 3];
    let outcome = append(value, &mut appended);
    // The first turn may run out of room on its way back to front. The second has enough.
    let mut buffer = Buffer::new();
    buffer.encode(&[(); 0]).unwrap();
    for _ in 0..2 {
        let expected = outcome.as_ref().ok().map(|()| &appended[3..]);
        assert_eq!(buffer.encode(value).ok(), expected);
    }
    let bytes = to_vec(value).inspect_err(|_| {
        assert!(outcome.is_err() && encoded_len(value).is_err());
        assert_eq!(appended, [0xaa; 3]);
    })?;
    assert_eq!(appended, [&[0xaa; 3], &bytes[..]].concat());
    assert_eq!(encoded_len(value).unwrap(), bytes.len());

    // Each slice is a whole allocation, so that the sanitizer sees a write past its end.
    let mut exact = vec![0; bytes.len()];
    assert_eq!(to_slice(value, &mut exact).unwrap(), bytes.len());
    assert_eq!(exact, bytes);
    for short in [bytes.len() - 1, bytes.len() / 2] {
        let error = to_slice(value, &mut vec![0; short]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BufferFull);
    }
    Ok(bytes)
}

/// Checks that spans come in order and inside the file, and that a readable file has no damage.
pub fn check_inspect(
    bytes: &[u8],
    is_readable: bool,
    inspect: impl FnOnce(&[u8], &mut dyn FnMut(Span)) -> Result<(), bdsp_formats::Error>,
) {
    let mut end = 0;
    let outcome = inspect(bytes, &mut |span| {
        let range = &span.range;
        assert!(end <= range.start && range.start <= range.end, "{span:?}");
        assert!(range.end <= bytes.len(), "{span:?}");
        end = range.end;
    });
    if let Err(error) = outcome {
        assert!(!is_readable, "{error}");
        assert!(error.offset().unwrap_or(0) <= bytes.len(), "{error}");
        show(error);
    }
}

/// The paths to the first and last child of `node`, and so on down, up to `limit` of them.
pub fn paths(node: &Node, limit: usize) -> Vec<Path> {
    let mut found = vec![(Path::from_iter([]), node)];
    let mut next = 0;
    while next < found.len() && found.len() < limit {
        let (path, node) = found[next].clone();
        let children: Vec<(Segment, &Node)> = match node {
            Node::List(items) => (0..).map(Segment::Index).zip(items).collect(),
            Node::Dict(entries) => entries
                .iter()
                .filter_map(|(key, value)| Some((Segment::Key(key.to_text()?), value)))
                .collect(),
            _ => Vec::new(),
        };
        let mut children = children.into_iter();
        for (segment, child) in [children.next(), children.next_back()]
            .into_iter()
            .flatten()
        {
            let mut path = path.clone();
            path.push(segment);
            found.push((path, child));
        }
        next += 1;
    }
    found.into_iter().map(|(path, _)| path).collect()
}
