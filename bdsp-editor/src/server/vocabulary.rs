//! What the server says of the language's own words.

use bdsp_schema::Type;
use bdsp_schema::tooling::{Known, Takes, built_in_names};

pub(super) const KEYWORDS: [(&str, &str); 5] = [
    (
        "struct",
        "A dictionary with these keys, or with `( )` a newtype or a tuple.",
    ),
    (
        "enum",
        "One of several variants, each with a payload or none.",
    ),
    ("type", "Another name for a type."),
    (
        "const",
        "A named value, for defaults and the lengths of arrays.",
    ),
    (
        "import",
        "Makes the definitions of another file visible. The path is relative to this file.",
    ),
];

pub(super) const VALUES: [(&str, &str); 6] = [
    (
        "default",
        "False, zero, empty or none; a struct's own defaults; an enum's first unit variant.",
    ),
    ("none", "No value, for `T?`, `()` and `any`."),
    ("true", "A `bool`."),
    ("false", "A `bool`."),
    ("inf", "Infinity, for a float."),
    ("nan", "Not a number, for a float."),
];

pub(super) const LAYOUTS: [(&str, &str); 2] = [
    ("dict", "Fields go by key. This is the default."),
    ("list", "Fields go by position, with no keys."),
];

pub(super) fn look_up(table: &[(&str, &str)], word: &str) -> Option<String> {
    let found = table.iter().find(|(name, _)| *name == word);
    found.map(|(_, meaning)| (*meaning).to_owned())
}

/// `set` is not reserved, since a schema may have a type of that name.
pub(super) fn type_names() -> impl Iterator<Item = &'static str> {
    built_in_names().chain(["set"])
}

/// What a built-in type holds, and what it is in Rust.
pub(super) fn describe_type(name: &str) -> Option<String> {
    let meaning = match name {
        "bool" => "True or false.",
        "f32" => "A float of 32 bits.",
        "f64" => "A float of 64 bits.",
        "string" => "UTF-8 text. In Rust, a `String`.",
        "bytes" => "Binary data. In Rust, a `Vec<u8>`.",
        "datetime" => "Milliseconds since 1970. In Rust, the runtime's `DateTime`.",
        "any" => "Any value. In Rust, the runtime's `Value`.",
        "list" => "`list<T>`: any number of items. In Rust, a `Vec<T>`.",
        "set" => "`set<T>`: a list of distinct items. In Rust, a `BTreeSet<T>`.",
        "map" => "`map<K, V>`: a dictionary with any keys. In Rust, a `BTreeMap<K, V>`.",
        _ => {
            let Ok(Type::Integer(integer)) = name.parse() else {
                return None;
            };
            let (least, most) = integer.range().into_inner();
            return Some(format!("An integer from {least} to {most}."));
        }
    };
    Some(meaning.to_owned())
}

/// An annotation as it is written.
pub(super) fn usage(annotation: &Known) -> String {
    let argument = match annotation.takes {
        Takes::Nothing => "",
        Takes::Text => "(\"…\")",
        Takes::Layout => "(list)",
    };
    format!("@{}{argument}", annotation.name)
}

pub(super) fn describe_annotation(annotation: &Known) -> String {
    format!("{}\n\nGoes on {}.", annotation.effect, annotation.goes_on())
}
