//! `View` finds what `Value` holds, and walks damaged input without harm.
#![no_main]

use bdsp_formats::Node;
use bdsp_fuzz::{paths, show};
use bdsp_runtime::{Error, Kind, Limits, Value, View, from_prefix};

bdsp_fuzz::mutate_with!(mutate_bdsp);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let walked = View::new(bytes).and_then(|root| walk(root, Limits::DEFAULT.depth()));
    match from_prefix::<Value>(bytes) {
        Ok((value, _)) => {
            let node = Node::from(value);
            assert_eq!(walked.unwrap(), node);
            find_each(View::new(bytes).unwrap(), &node);
        }
        Err(error) => show(walked.expect_err(&error.to_string())),
    }
    if let Ok(root) = View::new(bytes) {
        // The input's tail serves as a path that need not parse.
        let tail = String::from_utf8_lossy(&bytes[root.as_bytes().len()..]);
        for path in ["a", "[1]", "[0].a[2]", &tail] {
            root.find(path).err().into_iter().for_each(show);
        }
    }
});

fn walk(view: View<'_>, depth: usize) -> Result<Node, Error> {
    let inner = || {
        depth
            .checked_sub(1)
            .ok_or_else(|| Error::custom("too deep"))
    };
    match view.kind() {
        Kind::List => {
            let depth = inner()?;
            let items = view.items()?.map(|item| walk(item?, depth));
            items.collect::<Result<_, _>>().map(Node::List)
        }
        Kind::Dict => {
            let depth = inner()?;
            let entries = view.entries()?.map(|entry| {
                let (key, value) = entry?;
                Ok((key.into(), walk(value, depth)?))
            });
            entries.collect::<Result<_, _>>().map(Node::Dict)
        }
        _ => view.decode::<Value>().map(Node::from),
    }
}

fn find_each(root: View<'_>, node: &Node) {
    for path in paths(node, 16) {
        let text = path.to_string();
        assert_eq!(text.parse().ok().as_ref(), Some(&path));
        // Under a repeated key the path may lead nowhere, since the first entry counts.
        let found = root.find(&text).ok().flatten();
        let found = found.map(|view| Node::from(view.decode::<Value>().unwrap()));
        assert_eq!(found.as_ref(), node.find(&path).ok(), "{path}");
    }
}
