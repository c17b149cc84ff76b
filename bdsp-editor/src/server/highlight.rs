//! Semantic tokens, which give colours to an editor that reads no TextMate grammar.

use std::ops::Range;

use bdsp_schema::tooling::{Kind, Lexer, Slot};
use serde_json::{Value, json};

use super::positions::Unit;
use super::vocabulary::{VALUES, look_up};
use super::workspace::Document;
use crate::outline::{Outline, Word};

/// The protocol's name for each [`Colour`], in order.
pub(super) const LEGEND: [&str; 8] = [
    "comment",
    "decorator",
    "enumMember",
    "keyword",
    "number",
    "property",
    "string",
    "type",
];

#[derive(Clone, Copy)]
enum Colour {
    Comment,
    Decorator,
    EnumMember,
    Keyword,
    Number,
    Property,
    String,
    Type,
}

pub(super) fn tokens(document: &Document, unit: Unit) -> Value {
    let text = &document.source();
    let mut painter = Painter {
        text,
        unit,
        last_start: 0,
        data: Vec::new(),
    };
    let (mut lexer, mut offset) = (Lexer::new(text, 0), 0);
    for word in Outline::new(text).words {
        for piece in lexer.next_token().trivia() {
            if piece.starts_with('/') {
                painter.paint(offset..offset + piece.len(), Colour::Comment);
            }
            offset += piece.len();
        }
        offset = word.range.end;
        if let Some(colour) = colour(&word, text) {
            painter.paint(word.range, colour);
        }
    }
    json!({ "data": painter.data })
}

fn colour(word: &Word, text: &str) -> Option<Colour> {
    let is_value_word = || look_up(&VALUES, &text[word.range.clone()]).is_some();
    Some(match (word.kind, word.slot) {
        (Kind::UnclosedComment, _) => Colour::Comment,
        (Kind::Symbol('@'), _) | (Kind::Word, Some(Slot::Annotation)) => Colour::Decorator,
        (Kind::Symbol(_) | Kind::End, _) | (Kind::Word, None) => return None,
        (_, Some(Slot::Field | Slot::Key)) => Colour::Property,
        (_, Some(Slot::Variant)) => Colour::EnumMember,
        (Kind::String | Kind::UnclosedString, _) => Colour::String,
        (Kind::Number, _) => Colour::Number,
        (_, Some(Slot::Definition | Slot::Type)) => Colour::Type,
        (_, Some(Slot::Value | Slot::Length)) if !is_value_word() => Colour::EnumMember,
        _ => Colour::Keyword,
    })
}

/// Writes tokens as the protocol has them: five numbers each, placed relative to the token before.
struct Painter<'a> {
    text: &'a str,
    unit: Unit,
    last_start: usize,
    data: Vec<usize>,
}

impl Painter<'_> {
    fn paint(&mut self, range: Range<usize>, colour: Colour) {
        let mut start = range.start;
        // A token cannot span lines.
        for line in self.text[range].split('\n') {
            if !line.is_empty() {
                let skipped = &self.text[self.last_start..start];
                let lines = skipped.matches('\n').count();
                let columns = self
                    .unit
                    .count(skipped.rsplit('\n').next().unwrap_or_default());
                self.data
                    .extend([lines, columns, self.unit.count(line), colour as usize, 0]);
                self.last_start = start;
            }
            start += line.len() + 1;
        }
    }
}
