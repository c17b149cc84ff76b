//! Words for the symbols in a name, which a name in Rust would otherwise lose.

use std::collections::HashMap;

use bdsp_schema::{Payload, Variant};

/// Between words these only part them, as in `live-script`.
const SEPARATORS: [char; 5] = [' ', '-', '_', '.', '/'];

/// `name` with its symbols as words: `<=` is `Less Equal`, and `C++` is `C Plus Plus`.
pub(super) fn spelt_out(name: &str) -> String {
    let has_words = has_words(name);
    let spell = |c: char| match word(c) {
        Some(word) if !(has_words && SEPARATORS.contains(&c)) => format!(" {word} "),
        _ => c.to_string(),
    };
    name.chars().map(spell).collect()
}

pub(super) fn has_words(name: &str) -> bool {
    name.contains(char::is_alphanumeric)
}

/// Gives a name in Rust to each variant that has only its symbols to be told by.
pub(super) fn name_variants(variants: &mut [Variant]) {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for variant in &*variants {
        *counts.entry(variant.rust_ident()).or_default() += 1;
    }
    for variant in variants {
        let plain = variant.rust_ident();
        if has_words(&variant.name) && counts[&plain] == 1 {
            continue;
        }
        let spelt = Variant::new(spelt_out(&variant.name), Payload::Unit).rust_ident();
        if !counts.contains_key(&spelt) {
            counts.insert(spelt.clone(), 1);
            variant.rust_name = Some(spelt);
        }
    }
}

fn word(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        ' ' => "Space",
        '\t' => "Tab",
        '\n' => "Newline",
        '\r' => "Return",
        '!' => "Not",
        '"' => "Quote",
        '#' => "Hash",
        '$' => "Dollar",
        '%' => "Percent",
        '&' => "And",
        '\'' => "Apostrophe",
        '*' => "Star",
        '+' => "Plus",
        ',' => "Comma",
        '-' => "Minus",
        '.' => "Dot",
        '/' => "Slash",
        ':' => "Colon",
        ';' => "Semicolon",
        '<' => "Less",
        '=' => "Equal",
        '>' => "Greater",
        '?' => "Question",
        '@' => "At",
        '\\' => "Backslash",
        '^' => "Caret",
        '_' => "Underscore",
        '`' => "Backtick",
        '|' => "Or",
        '~' => "Tilde",
        _ => return None,
    })
}
