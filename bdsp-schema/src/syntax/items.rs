//! Imports, definitions, fields and variants.

use super::annotations::Preamble;
use super::lexer::Kind;
use super::parsed::{Completeness, Import, Parsed, Site, Slot};
use super::parser::{Parse, Parser};
use crate::report::{Problem, did_you_mean};
use crate::{
    Constant, Definition, Enum, Field, Keep, Literal, Omit, Payload, Role, Shape, Struct, Tagging,
    Type, Variant,
};

impl Parser<'_> {
    pub(super) fn file(mut self) -> Parsed {
        let mut parsed = Parsed::default();
        while self.token.kind != Kind::End {
            if self.item(&mut parsed).is_err() {
                self.completeness = Completeness::LacksDefinitions;
                self.skip_item();
            }
        }
        Parsed {
            completeness: self.completeness,
            named_lengths: self.named_lengths,
            ..parsed
        }
    }

    fn item(&mut self, parsed: &mut Parsed) -> Parse<()> {
        const KEYWORDS: [&str; 5] = ["struct", "enum", "type", "const", "import"];
        let mut preamble = self.preamble()?;
        self.mark(Slot::Keyword);
        if !KEYWORDS.contains(&self.token.text) {
            let help = match self.token.text {
                "pub" => "remove `pub`: every type is public".into(),
                ";" | "," => format!("remove the `{}`", self.token.text),
                word => did_you_mean(word, KEYWORDS).unwrap_or_else(|| {
                    "a definition looks like `struct Point { x: f32, y: f32 }`".into()
                }),
            };
            return Err(self.expected("`struct`, `enum`, `type`, `const` or `import`", &help));
        }
        let keyword = self.advance().text;
        if keyword == "import" {
            const IMPORT: &str = "an import is written `import \"common.bdspschema\";`";
            self.finish(preamble, "an import");
            self.mark(Slot::ImportPath);
            parsed.imports.push(Import {
                span: self.token.span,
                path: self.string(IMPORT)?,
            });
            return self.expect(';', IMPORT);
        }
        self.mark(Slot::Definition);
        if keyword == "const" {
            return self.constant(preamble).map(|it| parsed.constants.push(it));
        }
        if self.token.kind != Kind::Word {
            return Err(self.expected(
                "the name of the type",
                "a name is a word that does not start with a digit",
            ));
        }
        let name = self.advance();
        preamble.site.name = name.span;
        let (shape, item) = match keyword {
            "enum" => (self.enumeration(&mut preamble)?, "an enum"),
            "type" => (self.alias(&mut preamble.site)?, "an alias"),
            _ if self.at('(') => (
                self.newtype(&mut preamble.site)?,
                "a struct with no named fields",
            ),
            _ => (self.structure(&mut preamble)?, "a struct"),
        };
        let rust_name = preamble.rust_name();
        let (docs, site) = self.finish(preamble, item);
        parsed.definitions.push((
            Definition {
                name: name.text.to_owned(),
                docs,
                rust_name,
                shape,
            },
            site,
        ));
        Ok(())
    }

    fn constant(&mut self, mut preamble: Preamble) -> Parse<(Constant, Site)> {
        const CONSTANT: &str = "a constant is written `const LIMIT: u32 = 20;`";
        if self.token.kind != Kind::Word {
            return Err(self.expected("the name of the constant", CONSTANT));
        }
        let name = self.advance();
        preamble.site.name = name.span;
        self.expect(':', CONSTANT)?;
        let ty = self.ty(&mut preamble.site.types)?;
        let value = self.value(&mut preamble.site)?;
        let value = value.ok_or_else(|| self.missing("`=`", CONSTANT))?;
        self.expect(';', CONSTANT)?;
        let rust_name = preamble.rust_name();
        let (docs, site) = self.finish(preamble, "a constant");
        let constant = Constant {
            name: name.text.to_owned(),
            docs,
            rust_name,
            ty,
            value,
        };
        Ok((constant, site))
    }

    fn alias(&mut self, site: &mut Site) -> Parse<Shape> {
        const ALIAS: &str = "an alias is written `type Id = u64;`";
        self.expect('=', ALIAS)?;
        let ty = self.ty(&mut site.types)?;
        self.expect(';', ALIAS).map(|()| Shape::Alias(ty))
    }

    fn newtype(&mut self, site: &mut Site) -> Parse<Shape> {
        let ty = self.payload(&mut site.types)?;
        self.expect(
            ';',
            "a struct with no named fields is written `struct Id(u64);`",
        )
        .map(|()| Shape::Newtype(ty))
    }

    fn structure(&mut self, preamble: &mut Preamble) -> Parse<Shape> {
        self.expect(
            '{',
            "a struct is written `struct Name { key: type }`, and has no type parameters",
        )?;
        let fields = self.fields(&mut preamble.site);
        Ok(Shape::Struct(Struct {
            options: preamble.options(),
            fields,
            reserved: preamble.reserved(),
        }))
    }

    fn enumeration(&mut self, preamble: &mut Preamble) -> Parse<Shape> {
        self.expect(
            '{',
            "an enum is written `enum Name { A, B(type) }`, and has no type parameters",
        )?;
        let variants;
        (variants, preamble.site.members) = self.members(Self::variant).into_iter().unzip();
        Ok(Shape::Enum(Enum {
            tagging: self.tagging(preamble),
            options: preamble.options(),
            variants,
            reserved: preamble.reserved(),
        }))
    }

    fn tagging(&mut self, preamble: &mut Preamble) -> Tagging {
        let tagging = match preamble.take(&["tag", "untagged", "repr"]) {
            None => Tagging::External,
            Some(annotation) => match annotation.name {
                "tag" => Tagging::Internal(annotation.argument),
                "untagged" => Tagging::Untagged,
                _ => Tagging::Repr,
            },
        };
        match (tagging, preamble.take(&["content"]).map(|it| it.argument)) {
            (tagging, None) => tagging,
            (Tagging::Internal(tag), Some(content)) => Tagging::Adjacent { tag, content },
            (tagging, Some(_)) => {
                let span = preamble.site.annotation("content");
                let problem = Problem::new(span, "`@content` needs `@tag` beside it");
                (self.report)
                    .add(problem.help("`@tag(\"…\")` gives the key of the variant's name"));
                tagging
            }
        }
    }

    fn fields(&mut self, site: &mut Site) -> Vec<Field> {
        let fields;
        (fields, site.members) = self.members(Self::field).into_iter().unzip();
        fields
    }

    fn field(&mut self) -> Parse<(Field, Site)> {
        let mut preamble = self.preamble()?;
        self.mark(Slot::Field);
        let key = self.name("a key")?;
        let help = match self.token.kind {
            Kind::Symbol('?') => "the `?` follows the type: `key: string?`",
            Kind::Number | Kind::Symbol('.' | '/') => {
                "put a key that is not one word in double quotes"
            }
            _ => "a field is written `key: type`",
        };
        self.expect(':', help)?;
        let ty = self.ty(&mut preamble.site.types)?;
        let default = self.value(&mut preamble.site)?;
        let omit = preamble
            .take(&["omit_none", "omit_empty", "omit_default"])
            .map(|omit| match omit.name {
                "omit_none" => Omit::IfNone,
                "omit_empty" => Omit::IfEmpty,
                _ => Omit::IfDefault,
            });
        let role = match preamble.take(&["flatten", "rest"]).map(|role| role.name) {
            None => Role::Keyed,
            Some("flatten") => Role::Flatten,
            Some(_) => Role::Rest,
        };
        let (rust_name, aliases) = (preamble.rust_name(), preamble.aliases());
        let (docs, site) = self.finish(preamble, "a field");
        Ok((
            Field {
                key,
                docs,
                rust_name,
                aliases,
                ty,
                default,
                omit,
                role,
            },
            site,
        ))
    }

    fn variant(&mut self) -> Parse<(Variant, Site)> {
        let mut preamble = self.preamble()?;
        self.mark(Slot::Variant);
        let name = self.name("the name of a variant")?;
        let mut payload = if self.at('(') {
            Payload::Type(self.payload(&mut preamble.site.types)?)
        } else if self.eat('{') {
            Payload::Fields(self.fields(&mut preamble.site))
        } else {
            Payload::Unit
        };
        if preamble.take(&["other"]).is_some() {
            payload = Payload::Other(self.keep(&payload, &preamble.site)?);
        }
        let discriminant = match self.value(&mut preamble.site)? {
            None => None,
            Some(Literal::Integer(number)) => Some(number),
            Some(_) => {
                let problem = Problem::new(preamble.site.value, "a discriminant is an integer");
                return Err(self.fail(
                    problem.help("to give a variant any name on the wire, put its name in quotes"),
                ));
            }
        };
        let (rust_name, aliases) = (preamble.rust_name(), preamble.aliases());
        let untagged = preamble.take(&["untagged"]).is_some();
        let (docs, site) = self.finish(preamble, "a variant");
        Ok((
            Variant {
                name,
                docs,
                rust_name,
                aliases,
                discriminant,
                payload,
                untagged,
            },
            site,
        ))
    }

    fn keep(&mut self, payload: &Payload, site: &Site) -> Parse<Keep> {
        match payload {
            Payload::Unit => Ok(Keep::Nothing),
            Payload::Type(Type::String) => Ok(Keep::Name),
            Payload::Type(Type::Tuple(items)) if items[..] == [Type::String, Type::Any] => {
                Ok(Keep::NameAndPayload)
            }
            _ => Err(self.fail(
                Problem::new(
                    site.ty(),
                    "an `@other` variant holds only the unknown name and its payload",
                )
                .help("write `Unknown`, `Unknown(string)` or `Unknown(string, any)`"),
            )),
        }
    }

    /// `= literal`, if it is there.
    fn value(&mut self, site: &mut Site) -> Parse<Option<Literal>> {
        if !self.eat('=') {
            return Ok(None);
        }
        let start = self.token.span;
        let literal = self.literal(0)?;
        site.value = start.to(self.previous);
        Ok(Some(literal))
    }
}
