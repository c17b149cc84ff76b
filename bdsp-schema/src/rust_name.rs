//! What types, fields and variants are called in Rust.
//!
//! The names are ASCII: the compiler warns of look-alike letters, in a way that generated code
//! cannot turn off.

use std::collections::{HashMap, HashSet};

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

use crate::syntax::{built_in_names, is_identifier};
use crate::{Constant, Definition, Field, Schema, Shape, Variant};

/// Keywords of any edition, which become identifiers behind `r#`.
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// Keywords that `r#` does not help.
const PATH_KEYWORDS: [&str; 4] = ["crate", "self", "Self", "super"];

#[derive(Clone, Copy)]
pub(crate) enum Case {
    /// For fields.
    Snake,
    /// For types and variants.
    Camel,
    /// For constants.
    Upper,
}

impl Case {
    fn convert(self, name: &str) -> String {
        let ascii = deunicode::deunicode(name);
        let converted = match self {
            Self::Snake => ascii.to_snake_case(),
            Self::Upper => ascii.to_shouty_snake_case(),
            // `HTTPLog` is a fine name already; `RED` reads better as `Red`.
            Self::Camel
                if self.allows(&ascii)
                    && !ascii.contains('_')
                    && ascii.contains(char::is_lowercase) =>
            {
                ascii
            }
            Self::Camel => ascii.to_upper_camel_case(),
        };
        match converted.chars().next() {
            None => self.convert("unnamed"),
            Some('0'..='9') => format!("_{converted}"),
            Some(_) if PATH_KEYWORDS.contains(&converted.as_str()) => converted + "_",
            Some(_) => converted,
        }
    }

    /// Whether `@rust_name` may give this name. The case of the first letter keeps types apart
    /// from primitives, and from the local variables of generated code.
    pub(crate) fn allows(self, name: &str) -> bool {
        let starts_well = match (self, name.trim_start_matches('_').chars().next()) {
            (_, Some('0'..='9')) | (Self::Snake, Some('a'..='z')) => true,
            (Self::Camel | Self::Upper, Some('A'..='Z')) => !name.starts_with('_'),
            _ => false,
        };
        starts_well && name.is_ascii() && is_identifier(name) && !PATH_KEYWORDS.contains(&name)
    }
}

/// Something with one name in the schema and another in Rust.
pub(crate) trait Named {
    const CASE: Case;

    fn name(&self) -> &str;
    fn rust_name(&self) -> Option<&str>;
    fn set_rust_name(&mut self, name: String);

    /// The name in Rust, short of any `r#`.
    fn bare_ident(&self) -> String {
        self.rust_name()
            .map_or_else(|| Self::CASE.convert(self.name()), str::to_owned)
    }
}

macro_rules! named {
    ($item:ident, $name:ident, $case:ident) => {
        impl Named for $item {
            const CASE: Case = Case::$case;

            fn name(&self) -> &str {
                &self.$name
            }

            fn rust_name(&self) -> Option<&str> {
                self.rust_name.as_deref()
            }

            fn set_rust_name(&mut self, name: String) {
                self.rust_name = Some(name);
            }
        }

        impl $item {
            /// Its identifier in generated Rust, with `r#` before a keyword.
            pub fn rust_ident(&self) -> String {
                let ident = self.bare_ident();
                if KEYWORDS.contains(&ident.as_str()) {
                    format!("r#{ident}")
                } else {
                    ident
                }
            }
        }
    };
}

named!(Definition, name, Camel);
named!(Constant, name, Upper);
named!(Variant, name, Camel);
named!(Field, key, Snake);

impl Schema {
    /// Whether a definition may be called `name`: a word that is not a built-in type.
    pub fn is_type_name(name: &str) -> bool {
        is_identifier(name) && built_in_names().all(|built_in| built_in != name)
    }

    /// Gives a numbered `rust_name` to each type, field and variant whose name in Rust would be
    /// that of an earlier one, as with `userId` and `user_id`.
    #[doc(hidden)] // For the other crates of this workspace alone.
    pub fn settle_rust_names(&mut self) {
        settle(self.definitions_mut());
        for definition in self.definitions_mut() {
            if let Shape::Enum(shape) = &mut definition.shape {
                settle(&mut shape.variants);
            }
            definition.shape.records_mut().into_iter().for_each(settle);
        }
    }
}

fn settle<T: Named>(items: &mut [T]) {
    let mut taken: HashSet<String> = items.iter().map(Named::bare_ident).collect();
    let mut counts = HashMap::new();
    for item in items {
        let ident = item.bare_ident();
        let count = counts.entry(ident.clone()).or_insert(0_usize);
        *count += 1;
        while *count > 1 {
            let numbered = match T::CASE {
                Case::Snake | Case::Upper => format!("{}_{count}", ident.trim_end_matches('_')),
                Case::Camel => format!("{}{count}", ident.trim_end_matches('_')),
            };
            if taken.insert(numbered.clone()) {
                item.set_rust_name(numbered);
                break;
            }
            *count += 1;
        }
    }
}
