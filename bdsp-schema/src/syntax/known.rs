//! The table of annotations, which the parser and the language server share.

use Place::{Definition, Enum, Field, Struct, Variant};

/// An annotation of the language.
#[doc(hidden)]
pub struct Known {
    pub name: &'static str,
    pub takes: Takes,
    pub places: &'static [Place],
    /// What it does, in Markdown.
    pub effect: &'static str,
}

/// What an annotation takes in brackets.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    Text,
    Layout,
}

/// What an annotation can stand before.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Definition,
    /// One with named fields.
    Struct,
    Enum,
    Field,
    Variant,
}

/// Every annotation.
pub const KNOWN: &[Known] = &[
    Known {
        name: "alias",
        takes: Takes::Text,
        places: &[Field, Variant],
        effect: "Also reads this key or name. Repeat it for more.",
    },
    Known {
        name: "content",
        takes: Takes::Text,
        places: &[Enum],
        effect: "Beside `@tag`, the variant's payload goes under this key.",
    },
    Known {
        name: "deny_unknown_fields",
        takes: Takes::Nothing,
        places: &[Struct, Enum],
        effect: "An unknown key or an extra item is an error.",
    },
    Known {
        name: "flatten",
        takes: Takes::Nothing,
        places: &[Field],
        effect: "The entries of a struct, a map or an enum stand in the field's place.",
    },
    Known {
        name: "layout",
        takes: Takes::Layout,
        places: &[Struct, Enum],
        effect: "With `list`, fields go by position, with no keys. The default is `dict`.",
    },
    Known {
        name: "omit_default",
        takes: Takes::Nothing,
        places: &[Field],
        effect: "Leaves the field out when it holds its default.",
    },
    Known {
        name: "omit_empty",
        takes: Takes::Nothing,
        places: &[Field],
        effect: "Leaves the field out when it is empty. The field needs a default.",
    },
    Known {
        name: "omit_none",
        takes: Takes::Nothing,
        places: &[Field, Struct, Enum],
        effect: "Leaves out a field that is none, rather than write it as undefined.",
    },
    Known {
        name: "other",
        takes: Takes::Nothing,
        places: &[Variant],
        effect: "Takes unknown variants. `(string)` keeps the name, `(string, any)` the payload too.",
    },
    Known {
        name: "repr",
        takes: Takes::Nothing,
        places: &[Enum],
        effect: "Writes unit variants as numbers: `Low = 1, High`.",
    },
    Known {
        name: "reserved",
        takes: Takes::Text,
        places: &[Struct, Enum],
        effect: "This key or name was removed on purpose. Using it again is an error.",
    },
    Known {
        name: "rest",
        takes: Takes::Nothing,
        places: &[Field],
        effect: "A map that keeps unknown keys, and writes them back.",
    },
    Known {
        name: "rust_name",
        takes: Takes::Text,
        places: &[Definition, Field, Variant],
        effect: "The name in Rust. The bytes do not change.",
    },
    Known {
        name: "tag",
        takes: Takes::Text,
        places: &[Enum],
        effect: "The variant's name goes under this key, beside its fields.",
    },
    Known {
        name: "untagged",
        takes: Takes::Nothing,
        places: &[Enum, Variant],
        effect: "Writes the payload alone. A reader takes the first variant that fits.",
    },
];

impl Known {
    /// The annotation called `name`.
    pub fn find(name: &str) -> Option<&'static Self> {
        KNOWN.iter().find(|known| known.name == name)
    }

    /// Its places in words, such as "a field or a variant".
    pub fn goes_on(&self) -> String {
        let mut phrases: Vec<&str> = self.places.iter().map(|place| place.phrase()).collect();
        let last = phrases.pop().unwrap_or_default();
        match self.places {
            [] | [_] => last.to_owned(),
            // Without the comma, "or an enum" would seem to go with "with".
            [.., Struct, _] => format!("{}, or {last}", phrases.join(", ")),
            _ => format!("{} or {last}", phrases.join(", ")),
        }
    }
}

impl Place {
    fn phrase(self) -> &'static str {
        match self {
            Definition => "a type",
            Struct => "a struct with named fields",
            Enum => "an enum",
            Field => "a field",
            Variant => "a variant",
        }
    }
}
