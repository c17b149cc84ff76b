//! From a schema's doc comments to Rust's.
//!
//! Rustdoc runs what looks like code, and warns of what looks like a broken link or a tag. So each
//! sample is fenced as `text`, and in prose only code spans and web links keep their meaning.

use std::iter::Peekable;

use proc_macro2::TokenStream;
use quote::quote;

const CODE_INDENT: &str = "    ";

pub(super) fn attributes(docs: &str) -> TokenStream {
    let lines = harmless(docs).into_iter().map(|line| format!(" {line}"));
    quote!(#(#[doc = #lines])*)
}

fn harmless(docs: &str) -> Vec<String> {
    let docs = visible(docs);
    let mut lines = docs.lines().map(str::trim_end).peekable();
    let mut out: Vec<String> = Vec::new();
    while let Some(&line) = lines.peek() {
        let in_paragraph = out
            .last()
            .is_some_and(|last| !last.is_empty() && !last.starts_with("```"));
        if let Some(fence) = opening_fence(line) {
            let closes =
                |line: &str| line.starts_with(fence) && line.chars().all(|c| fence.starts_with(c));
            let body = lines
                .by_ref()
                .skip(1)
                .take_while(|line| !closes(line.trim_start()));
            out.extend(fenced(&body.collect::<Vec<_>>()));
        } else if line.starts_with(CODE_INDENT) && !in_paragraph {
            out.extend(indented(&mut lines));
        } else {
            out.push(prose(line));
            lines.next();
        }
    }
    out
}

/// Spells out the characters that the compiler refuses in a comment, or that hide what follows.
fn visible(docs: &str) -> String {
    let spell = |c: char| match c {
        '\t' => CODE_INDENT.to_owned(),
        '\n' => c.to_string(),
        '\0'..' ' | '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            c.escape_unicode().to_string()
        }
        _ => c.to_string(),
    };
    docs.chars().map(spell).collect()
}

fn opening_fence(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let mark = line.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (fence, info) = line.split_at(run(line, mark));
    (fence.len() >= 3 && !info.contains('`')).then_some(fence)
}

/// The length of the run of `mark` that starts `text`.
fn run(text: &str, mark: char) -> usize {
    text.len() - text.trim_start_matches(mark).len()
}

fn fenced(body: &[&str]) -> Vec<String> {
    let longest = body
        .iter()
        .map(|line| run(line.trim_start(), '`'))
        .max()
        .unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    let body = body.iter().map(|&line| line.to_owned());
    [format!("{fence}text")]
        .into_iter()
        .chain(body)
        .chain([fence])
        .collect()
}

fn indented<'a>(lines: &mut Peekable<impl Iterator<Item = &'a str>>) -> Vec<String> {
    let block = std::iter::from_fn(|| {
        lines.next_if(|line| line.is_empty() || line.starts_with(CODE_INDENT))
    });
    let block: Vec<&str> = block
        .map(|line| line.strip_prefix(CODE_INDENT).unwrap_or(line))
        .collect();
    let blank_tail = block
        .iter()
        .rev()
        .take_while(|line| line.is_empty())
        .count();
    let mut out = fenced(&block[..block.len() - blank_tail]);
    out.extend((blank_tail > 0).then(String::new));
    out
}

fn prose(line: &str) -> String {
    // Four spaces would start a sample, also after the mark of a list or a quote.
    let mut out = " ".repeat(run(line, ' ').min(3));
    let words = line.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut rest = words.as_str();
    while let Some(first) = rest.chars().next() {
        let len = if let Some(len) = code_span(rest).or_else(|| link(rest)) {
            out += &rest[..len];
            len
        } else if let Some(len) = bare_url(rest, out.chars().next_back()) {
            out += &format!("<{}>", &rest[..len]);
            len
        } else {
            if matches!(first, '\\' | '`' | '[' | ']' | '<') || rest.starts_with("~~~") {
                out.push('\\');
            }
            out.push(first);
            first.len_utf8()
        };
        rest = &rest[len..];
    }
    out
}

/// The length of the `` `code` `` that starts `text`.
fn code_span(text: &str) -> Option<usize> {
    let ticks = ["``", "`"]
        .into_iter()
        .find(|ticks| text.starts_with(ticks))?;
    let code = Some(&text[ticks.len()..]).filter(|code| !code.starts_with('`'))?;
    let (_, after) = code.split_once(ticks)?;
    (!after.starts_with('`')).then_some(text.len() - after.len())
}

/// The length of the `<https://…>` or `[words](https://…)` that starts `text`.
fn link(text: &str) -> Option<usize> {
    let after = match text.strip_prefix('<') {
        Some(target) => target[url(target)?.len()..].strip_prefix('>')?,
        None => {
            let words = text.strip_prefix('[')?;
            let target = words[words.find(['[', ']', '<', '`', '\\'])?..].strip_prefix("](")?;
            target[balanced(url(target)?).len()..].strip_prefix(')')?
        }
    };
    Some(text.len() - after.len())
}

/// The length of the web address that starts `text`, short of the punctuation of its sentence.
/// `before` may open a quote or an emphasis, whose end is no part of the address either.
fn bare_url(text: &str, before: Option<char>) -> Option<usize> {
    let opener = before.filter(|&mark| "'*_".contains(mark));
    let is_punctuation = |c: char| ".,;:!?".contains(c) || Some(c) == opener;
    let address = balanced(url(text)?).trim_end_matches(is_punctuation);
    url(address).map(str::len)
}

/// The start of `text`, as far as it could be a web address.
fn url(text: &str) -> Option<&str> {
    let address = text.split(|c| " <>\"`”»。，、".contains(c)).next()?;
    let host = (address.strip_prefix("https://")).or_else(|| address.strip_prefix("http://"))?;
    (!host.is_empty()).then_some(address)
}

/// `address`, up to the first closing bracket that it does not open.
fn balanced(address: &str) -> &str {
    let mut open = 0_usize;
    for (index, c) in address.char_indices() {
        match c {
            '(' | '[' | '{' | '（' => open += 1,
            ')' | ']' | '}' | '）' if open == 0 => return &address[..index],
            ')' | ']' | '}' | '）' => open -= 1,
            _ => {}
        }
    }
    address
}
