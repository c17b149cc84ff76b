//! From text to definitions, and where each of their parts was written.

mod annotations;
mod expressions;
mod items;
mod lexer;
mod parsed;
mod parser;

pub(crate) use expressions::{built_in_names, is_literal_word};
pub(crate) use lexer::is_identifier;
pub(crate) use parsed::{Completeness, Import, Parsed, Site};

use crate::Type;
use crate::report::Report;
use lexer::Kind;
use parser::Parser;

pub(crate) fn parse(text: &str, file: usize, report: &mut Report) -> Parsed {
    Parser::new(text, file, report).file()
}

pub(crate) fn parse_type(text: &str, report: &mut Report) -> Option<Type> {
    let mut parser = Parser::new(text, 0, report);
    let ty = parser.ty(&mut Vec::new()).ok()?;
    if parser.token.kind != Kind::End {
        parser.expected("the end of the type", "give one type, such as `list<File>`");
    }
    Some(ty)
}
