//! The random schemas reach every feature of the language.

use std::collections::BTreeSet;

use bdsp_schema::Schema;

use crate::random;

const PAGE: &str = include_str!("../../../docs/schema.md");

/// What the printer writes for each kind of definition, type and default.
const SPELLINGS: &[&str] = &[
    "\nstruct T",
    "\nenum ",
    "\ntype ",
    ");\n",
    "/// ",
    " bool",
    " u8",
    " u16",
    " u32",
    " u64",
    " i8",
    " i16",
    " i32",
    " i64",
    " i128",
    " f32",
    " f64",
    " string",
    " bytes",
    " datetime",
    " any",
    " ()",
    "list<",
    "set<",
    "map<",
    "; 0]",
    ",)",
    "??",
    "= default",
    "= none",
    "= true",
    "= nan",
    "= -0.0",
    "= \"",
    "= [",
    "= {",
    "    @untagged ",
    "Unknown,",
    "Unknown(string)",
    "Unknown(string, any)",
];

#[test]
fn every_type_and_every_documented_annotation_comes_up() {
    let word = |text: &str| {
        let end = text.find(|c: char| !c.is_ascii_lowercase() && c != '_');
        format!("@{}", &text[..end.unwrap_or(text.len())])
    };
    let mut missing: BTreeSet<String> = PAGE.split("`@").skip(1).map(word).collect();
    missing.extend(SPELLINGS.iter().map(|&spelling| spelling.to_owned()));
    let is_complete = (0..1000).flat_map(random::family).any(|schema: Schema| {
        let text = schema.to_string();
        missing.retain(|spelling| !text.contains(spelling));
        missing.is_empty()
    });
    assert!(is_complete, "no schema has {missing:?}");
}
