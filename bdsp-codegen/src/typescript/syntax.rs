//! Spelling things in JavaScript: strings, names, comments and blocks.

use std::fmt::Write;

/// A line that would be longer is broken, where it is a list.
const WIDTH: usize = 100;

/// The properties that every object inherits.
const INHERITED: [&str; 12] = [
    "__defineGetter__",
    "__defineSetter__",
    "__lookupGetter__",
    "__lookupSetter__",
    "__proto__",
    "constructor",
    "hasOwnProperty",
    "isPrototypeOf",
    "propertyIsEnumerable",
    "toLocaleString",
    "toString",
    "valueOf",
];

/// A string literal. What an editor would hide or reorder is escaped.
pub(super) fn string(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => literal.extend(['\\', c]),
            '\n' => literal += "\\n",
            ' '..='~' => literal.push(c),
            _ if c.is_alphanumeric() => literal.push(c),
            _ => literal.extend(c.escape_unicode()),
        }
    }
    literal + "\""
}

fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(super) fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_word_character)
}

/// Any text as the end of an identifier. No two texts give the same.
pub(super) fn identifier_part(text: &str) -> String {
    let mut part = String::new();
    for byte in text.bytes() {
        match is_word_character(byte.into()) {
            true => part.push(byte.into()),
            false => _ = write!(part, "${byte:02x}"),
        }
    }
    part
}

/// A property's name where a type declares it.
pub(super) fn property(name: &str) -> String {
    match is_word(name) {
        true => name.to_owned(),
        false => string(name),
    }
}

/// A property of an object literal. A plain `__proto__` there would set the prototype.
pub(super) fn entry(name: &str, value: &str) -> String {
    match name {
        "__proto__" => format!("[\"__proto__\"]: {value}"),
        _ => format!("{}: {value}", property(name)),
    }
}

pub(super) fn member(object: &str, name: &str) -> String {
    match is_word(name) {
        true => format!("{object}.{name}"),
        false => format!("{object}[{}]", string(name)),
    }
}

/// Like [`member`], for an object that may be `null`.
pub(super) fn optional_member(object: &str, name: &str) -> String {
    match is_word(name) {
        true => format!("{object}?.{name}"),
        false => format!("{object}?.[{}]", string(name)),
    }
}

pub(super) fn is_inherited(name: &str) -> bool {
    INHERITED.contains(&name)
}

/// A doc comment with its line break, or nothing.
pub(super) fn docs(text: &str) -> String {
    // The compiler takes `@ts-` for an order to itself, in any comment.
    let text = text.replace("*/", "*\\/").replace("@ts-", "\\@ts-");
    match Vec::from_iter(text.lines())[..] {
        [] => String::new(),
        [line] => format!("/** {line} */\n"),
        ref lines => {
            let starred = |line| format!(" * {line}").trim_end().to_owned() + "\n";
            format!("/**\n{} */\n", String::from_iter(lines.iter().map(starred)))
        }
    }
}

pub(super) fn indent(text: &str) -> String {
    let indented = text.lines().map(|line| match line {
        "" => String::new(),
        _ => format!("  {line}"),
    });
    Vec::from_iter(indented).join("\n")
}

/// `head { body }`, on several lines.
pub(super) fn block(head: &str, body: &str) -> String {
    format!("{head} {{\n{}\n}}", indent(body))
}

/// `if (condition) body`, with braces unless the body is one plain statement that fits.
pub(super) fn guarded(condition: &str, body: &str) -> String {
    let line = format!("if ({condition}) {body}");
    match fits(&line) && !body.starts_with("if ") {
        true => line,
        false => block(&format!("if ({condition})"), body),
    }
}

/// An arrow function that gives `value`.
pub(super) fn arrow(head: &str, value: &str) -> String {
    match value.starts_with('{') {
        true => format!("{head} => ({value})"),
        false => format!("{head} => {value}"),
    }
}

fn fits(line: &str) -> bool {
    // Some room is left for what stands before it.
    line.len() <= WIDTH - 16 && !line.contains('\n')
}

/// Items between brackets, each on a line of its own, so that adding one adds one line.
pub(super) fn column(open: &str, items: &[String], end: char, close: &str) -> String {
    let lines = items.iter().map(|item| format!("{}{end}\n", indent(item)));
    match items {
        [] => format!("{open}{close}"),
        _ => format!("{open}\n{}{close}", String::from_iter(lines)),
    }
}

/// Items between brackets, on one line if they fit.
pub(super) fn list(open: &str, items: &[String], close: &str) -> String {
    let line = format!("{open}{}{close}", items.join(", "));
    match fits(&line) {
        true => line,
        false => column(open, items, ',', close),
    }
}

pub(super) fn array(items: impl IntoIterator<Item = String>) -> String {
    list("[", &Vec::from_iter(items), "]")
}

/// An object literal, on one line if it fits.
pub(super) fn object(entries: &[String]) -> String {
    braces(entries, ',')
}

/// An object type, on one line if it fits.
pub(super) fn object_type(members: &[String]) -> String {
    braces(members, ';')
}

fn braces(items: &[String], end: char) -> String {
    let line = format!("{{ {} }}", items.join(&format!("{end} ")));
    match fits(&line) && !items.is_empty() {
        true => line,
        false => column("{", items, end, "}"),
    }
}

/// One arm of a `switch`. With no labels it is the default. One that declares names gets braces.
pub(super) fn case(labels: &[String], body: &str) -> String {
    let head = match labels {
        [] => "default:".to_owned(),
        _ => Vec::from_iter(labels.iter().map(|label| format!("case {label}:"))).join("\n"),
    };
    match body.lines().any(|line| line.starts_with("const ")) {
        true => block(&head, body),
        false => format!("{head}\n{}", indent(body)),
    }
}

pub(super) fn switch(subject: &str, cases: &[String]) -> String {
    block(&format!("switch ({subject})"), &cases.join("\n"))
}

/// A call at the top of the module, marked so that a bundler drops it if its result is not used.
pub(super) fn pure(call: &str) -> String {
    format!("/* @__PURE__ */ {call}")
}
