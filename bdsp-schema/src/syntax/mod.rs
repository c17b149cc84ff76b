//! From text to definitions, and where each of their parts was written.

mod annotations;
mod expressions;
mod items;
mod known;
mod lexer;
mod parsed;
mod parser;

pub use expressions::built_in_names;
pub(crate) use expressions::is_literal_word;
pub use known::{KNOWN, Known, Place, Takes};
pub use lexer::{Kind, Lexer, Token, is_identifier};
pub use parsed::Slot;
pub(crate) use parsed::{Completeness, Import, NamedLength, Parsed, Site};

use crate::Type;
use crate::report::{Problem, Report};
use parser::Parser;

pub(crate) fn parse(text: &str, file: usize, report: &mut Report) -> Parsed {
    Parser::new(text, file, report).file()
}

/// The slots that the parser meets in `text`, in order, each with the offset of its token.
pub fn slots(text: &str) -> Vec<(usize, Slot)> {
    let (mut slots, mut report) = (Vec::new(), Report::default());
    let mut parser = Parser::new(text, 0, &mut report);
    parser.slots = Some(&mut slots);
    parser.file();
    slots
}

pub(crate) fn parse_type(text: &str, report: &mut Report) -> Option<Type> {
    let mut parser = Parser::new(text, 0, report);
    let ty = parser.ty(&mut Vec::new()).ok()?;
    if parser.token.kind != Kind::End {
        parser.expected("the end of the type", "give one type, such as `list<File>`");
    }
    if let Some(length) = parser.named_lengths.pop() {
        let problem = Problem::new(length.span, "a type on its own knows no constants");
        parser.fail(problem.help("write the length as a number"));
    }
    Some(ty)
}
