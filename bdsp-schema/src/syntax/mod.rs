//! From text to definitions, and where each of their parts was written.

mod annotations;
mod expressions;
mod items;
mod lexer;
mod parser;

pub(crate) use expressions::{built_in_names, is_literal_word};
pub(crate) use lexer::is_identifier;

use crate::check::Completeness;
use crate::report::{Report, Span};
use crate::{Definition, Type};
use lexer::Kind;
use parser::Parser;

/// Where a definition, a variant or a field was written.
#[derive(Default)]
pub(crate) struct Site {
    pub(crate) name: Span,
    /// One for each node of the type, a parent before its children.
    pub(crate) types: Vec<Span>,
    /// The default or the discriminant.
    pub(crate) value: Span,
    pub(crate) aliases: Vec<Span>,
    annotations: Vec<(&'static str, Span)>,
    /// The fields or variants.
    pub(crate) members: Vec<Site>,
}

impl Site {
    /// Where `@name` stands, or failing that the item's own name.
    pub(crate) fn annotation(&self, name: &str) -> Span {
        let found = self
            .annotations
            .iter()
            .find(|(written, _)| *written == name);
        found.map_or(self.name, |&(_, span)| span)
    }

    /// The whole type.
    pub(crate) fn ty(&self) -> Span {
        self.types.first().copied().unwrap_or(self.name)
    }
}

pub(crate) struct Import {
    pub(crate) path: String,
    pub(crate) span: Span,
}

/// What could be made of one file.
#[derive(Default)]
pub(crate) struct Parsed {
    pub(crate) imports: Vec<Import>,
    pub(crate) definitions: Vec<(Definition, Site)>,
    pub(crate) completeness: Completeness,
}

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
