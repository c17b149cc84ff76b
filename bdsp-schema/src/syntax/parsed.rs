//! What the parser gives: definitions, and where each of their parts was written.

use crate::report::Span;
use crate::{Constant, Definition};

/// Where a definition, a constant, a variant or a field was written.
#[derive(Default)]
pub(crate) struct Site {
    pub(crate) name: Span,
    /// One for each node of the type, a parent before its children.
    pub(crate) types: Vec<Span>,
    /// The default, the discriminant or the value.
    pub(crate) value: Span,
    pub(crate) aliases: Vec<Span>,
    pub(crate) reserved: Vec<Span>,
    pub(super) annotations: Vec<(&'static str, Span)>,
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

/// What the grammar wants where a token stands, whether or not the token is that.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    /// The word that opens a definition or an import.
    Keyword,
    ImportPath,
    /// The name that a definition gives.
    Definition,
    Field,
    Variant,
    /// The name after an `@`.
    Annotation,
    /// What an annotation has in brackets.
    Argument,
    Type,
    /// The length of an array.
    Length,
    Value,
    /// A key in a value.
    Key,
}

pub(crate) struct Import {
    pub(crate) path: String,
    pub(crate) span: Span,
}

/// The `N` of `[T; N]`, where that names a constant. The array has length zero until it is looked up.
pub(crate) struct NamedLength {
    pub(crate) name: String,
    pub(crate) span: Span,
    /// Where the whole array stands.
    pub(crate) array: Span,
}

/// How much of the text was understood. What is absent must not give rise to further errors.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Completeness {
    #[default]
    Whole,
    LacksMembers,
    LacksDefinitions,
}

/// What could be made of one file.
#[derive(Default)]
pub(crate) struct Parsed {
    pub(crate) imports: Vec<Import>,
    pub(crate) definitions: Vec<(Definition, Site)>,
    pub(crate) constants: Vec<(Constant, Site)>,
    pub(crate) named_lengths: Vec<NamedLength>,
    pub(crate) completeness: Completeness,
}
