//! Changes to the text of a schema that keep to its grammar.
//!
//! Changed bytes seldom get past the parser. These changes add, replace and remove whole members and
//! definitions, from so few names that they often refer to each other, or clash.

use fastrand::Rng;

const TYPE_NAMES: [&str; 5] = ["A", "B", "C", "Option", "self"];
const CONSTANTS: [&str; 2] = ["N", "a"];
const KEYS: [&str; 9] = [
    "a", "b", "c", "A", "type", "userId", "user_id", "größe", r#""a-b""#,
];
const DOCS: [&str; 4] = [
    "[a] <b> `c`",
    "https://example.org/a_(b)",
    "```",
    "    indented",
];

/// Types, each with a value of its own.
const SCALARS: [(&str, &str); 16] = [
    ("bool", "true"),
    ("u8", "0xff"),
    ("u16", "1_000"),
    ("u32", "0"),
    ("u64", "18446744073709551615"),
    ("i8", "-128"),
    ("i32", "7"),
    ("i64", "-9223372036854775808"),
    ("i128", "-1"),
    ("f32", "1e-3"),
    ("f64", "-inf"),
    ("string", r#""\u{e9}\n""#),
    ("bytes", "[1, 255]"),
    ("datetime", "-1000"),
    ("any", r#"{ a: [nan, "x", none] }"#),
    ("()", "none"),
];

/// A changed form of `bytes`. One time in four, and if they are not text, it leaves that to libFuzzer.
pub fn mutate_schema(bytes: &[u8], seed: u32) -> Option<Vec<u8>> {
    let rng = &mut Rng::with_seed(seed.into());
    let text = (rng.u8(..4) > 0).then(|| str::from_utf8(bytes).ok())??;
    // As in a printed schema, blank lines part the definitions and each member has a line.
    let mut definitions: Vec<String> = text.split("\n\n").map(String::from).collect();
    let at = rng.usize(..definitions.len());
    match rng.u8(..10) {
        0 => definitions.insert(at, definition(rng)),
        1 => definitions[at] = definition(rng),
        2 | 3 => drop(definitions.remove(at)),
        // The target compares neighbours as two versions of one type.
        4 => definitions.insert(at, change_members(&renamed(&definitions[at]), rng)),
        _ => definitions[at] = change_members(&definitions[at], rng),
    }
    Some(definitions.join("\n\n").into())
}

fn renamed(definition: &str) -> String {
    let definition = definition.replacen("struct ", "struct New", 1);
    definition.replacen("enum ", "enum New", 1)
}

fn change_members(definition: &str, rng: &mut Rng) -> String {
    let is_enum = definition.contains("enum ");
    let mut lines: Vec<String> = definition.lines().map(String::from).collect();
    let Some(head) = lines.iter().position(|line| line.ends_with('{')) else {
        return self::definition(rng);
    };
    let end = (lines.len() - 1).max(head + 1);
    let at = rng.usize(head + 1..=end);
    match rng.u8(..8) {
        0 => lines.insert(0, type_annotation(is_enum, rng).into()),
        1 => lines.insert(at.min(end - 1), format!("/// {}", one_of(rng, DOCS))),
        2 | 3 if at < end => drop(lines.remove(at)),
        4 | 5 if at < end => lines[at] = member(is_enum, rng),
        _ => lines.insert(at, member(is_enum, rng)),
    }
    lines.join("\n")
}

fn definition(rng: &mut Rng) -> String {
    let name = one_of(rng, TYPE_NAMES);
    match rng.u8(..9) {
        8 => {
            let (ty, value) = one_of(rng, SCALARS);
            format!("const {}: {ty} = {value};", one_of(rng, CONSTANTS))
        }
        0 => format!("type {name} = {};", type_and_value(rng).0),
        1 => format!("struct {name}({});", type_and_value(rng).0),
        kind => {
            let is_enum = kind % 2 == 0;
            let annotation = sometimes(rng, |rng| format!("{}\n", type_annotation(is_enum, rng)));
            let keyword = if is_enum { "enum" } else { "struct" };
            let members: String = (0..rng.u8(..3))
                .map(|_| member(is_enum, rng) + "\n")
                .collect();
            format!("{annotation}{keyword} {name} {{\n{members}}}")
        }
    }
}

fn type_annotation(is_enum: bool, rng: &mut Rng) -> &'static str {
    if is_enum && rng.u8(..4) > 0 {
        one_of(
            rng,
            [
                r#"@tag("type")"#,
                r#"@tag("a") @content("b")"#,
                "@untagged",
                "@repr",
            ],
        )
    } else {
        one_of(
            rng,
            [
                "@layout(list)",
                "@omit_none",
                "@deny_unknown_fields",
                r#"@rust_name("B")"#,
                r#"@reserved("c")"#,
            ],
        )
    }
}

fn member(is_enum: bool, rng: &mut Rng) -> String {
    format!("    {},", if is_enum { variant(rng) } else { field(rng) })
}

fn field(rng: &mut Rng) -> String {
    let (key, (ty, value)) = (one_of(rng, KEYS), type_and_value(rng));
    match rng.u8(..12) {
        0 => format!(
            "@flatten {key}: {}{}",
            one_of(rng, TYPE_NAMES),
            one_of(rng, ["", "?"])
        ),
        1 => format!("@rest {key}: map<string, {ty}>"),
        2 => format!("@omit_none {key}: {ty}?"),
        3 => format!("@omit_empty {key}: list<{ty}> = []"),
        4 => format!("@omit_default {key}: {ty} = {value}"),
        5..8 => format!("{}{key}: {ty} = {value}", sometimes(rng, other_name)),
        _ => format!("{}{key}: {ty}", sometimes(rng, other_name)),
    }
}

fn variant(rng: &mut Rng) -> String {
    let untagged = one_of(rng, ["", "", "", "", "@untagged "]);
    let name = sometimes(rng, other_name) + untagged + one_of(rng, KEYS);
    match rng.u8(..8) {
        0 => format!(
            "@other {name}{}",
            one_of(rng, ["", "(string)", "(string, any)"])
        ),
        1 => format!(
            "{name} = {}",
            one_of(rng, ["-1", "1", "300", "5_000_000_000"])
        ),
        2 | 3 => format!("{name}({})", type_and_value(rng).0),
        4 | 5 => format!("{name} {{ {} }}", field(rng)),
        _ => name,
    }
}

fn other_name(rng: &mut Rng) -> String {
    let annotation = one_of(rng, ["alias", "alias", "rust_name"]);
    format!("@{annotation}({:?}) ", one_of(rng, KEYS).trim_matches('"'))
}

fn type_and_value(rng: &mut Rng) -> (String, String) {
    if rng.u8(..3) > 0 {
        let (ty, value) = match rng.u8(..4) {
            0 => (
                one_of(rng, TYPE_NAMES),
                one_of(rng, ["default", "a", "{}", "{ a: 1 }"]),
            ),
            1 if rng.u8(..4) == 0 => (one_of(rng, SCALARS).0, one_of(rng, CONSTANTS)),
            _ => one_of(rng, SCALARS),
        };
        return (ty.into(), value.into());
    }
    let (ty, value) = type_and_value(rng);
    match rng.u8(..7) {
        0 => (format!("{ty}?"), "none".into()),
        1 => (format!("{ty}?"), value),
        2 => (format!("list<{ty}>"), format!("[{value}]")),
        3 => (
            format!("[{ty}; {}]", one_of(rng, ["0", "2", "40", "N"])),
            "default".into(),
        ),
        4 => (format!("({ty}, bool)"), format!("[{value}, false]")),
        5 => (format!("set<{ty}>"), format!("[{value}]")),
        _ => {
            let (key_type, key) = one_of(rng, [("string", "a"), ("i16", "-1"), ("A", "a")]);
            (
                format!("map<{key_type}, {ty}>"),
                format!("{{ {key}: {value} }}"),
            )
        }
    }
}

fn sometimes(rng: &mut Rng, text: impl FnOnce(&mut Rng) -> String) -> String {
    if rng.u8(..3) == 0 {
        text(rng)
    } else {
        String::new()
    }
}

fn one_of<T: Copy, const N: usize>(rng: &mut Rng, options: [T; N]) -> T {
    options[rng.usize(..N)]
}
