//! Types and literals.

use super::lexer::{Kind, Token};
use super::parsed::{NamedLength, Slot};
use super::parser::{Parse, Parser};
use crate::limits::DEEPEST;
use crate::report::{Problem, Span};
use crate::{Integer, Literal, Type};

const SIMPLE_TYPES: [(&str, Type); 16] = [
    ("bool", Type::Bool),
    ("u8", Type::Integer(Integer::U8)),
    ("u16", Type::Integer(Integer::U16)),
    ("u32", Type::Integer(Integer::U32)),
    ("u64", Type::Integer(Integer::U64)),
    ("i8", Type::Integer(Integer::I8)),
    ("i16", Type::Integer(Integer::I16)),
    ("i32", Type::Integer(Integer::I32)),
    ("i64", Type::Integer(Integer::I64)),
    ("i128", Type::Integer(Integer::I128)),
    ("f32", Type::F32),
    ("f64", Type::F64),
    ("string", Type::String),
    ("bytes", Type::Bytes),
    ("datetime", Type::DateTime),
    ("any", Type::Any),
];

/// The words that cannot name a definition.
pub fn built_in_names<'a>() -> impl Iterator<Item = &'a str> {
    SIMPLE_TYPES
        .into_iter()
        .map(|(name, _)| name)
        .chain(["list", "map"])
}

/// Whether `word`, as a default, is something other than the name of a variant.
pub(crate) fn is_literal_word(word: &str) -> bool {
    literal_word(word).is_some()
}

fn literal_word(word: &str) -> Option<Literal> {
    Some(match word {
        "default" => Literal::Default,
        "none" => Literal::None,
        "true" => Literal::Bool(true),
        "false" => Literal::Bool(false),
        "inf" => Literal::Float(f64::INFINITY),
        "-inf" => Literal::Float(f64::NEG_INFINITY),
        "nan" => Literal::Float(f64::NAN),
        _ => return None,
    })
}

impl Parser<'_> {
    /// A type. `spans` gains the place of each of its nodes, a parent before its children.
    pub(super) fn ty(&mut self, spans: &mut Vec<Span>) -> Parse<Type> {
        self.nested_type(spans, 0)
    }

    /// `(A)` or `(A, B)` after the name of a struct or a variant.
    pub(super) fn payload(&mut self, spans: &mut Vec<Span>) -> Parse<Type> {
        let start = self.advance().span;
        if self.at(')') {
            return Err(self.expected("a type", "put a type between the brackets, or remove them"));
        }
        let mut items = self.separated(')', |parser| parser.ty(spans))?;
        if items.len() == 1 {
            return Ok(items.remove(0));
        }
        spans.insert(0, start.to(self.previous));
        Ok(Type::Tuple(items))
    }

    fn nested_type(&mut self, spans: &mut Vec<Span>, depth: usize) -> Parse<Type> {
        self.check_depth(depth, "type")?;
        let (slot, start) = (spans.len(), self.token.span);
        let mut ty = self.required_type(spans, depth + 1)?;
        spans.insert(slot, start.to(self.previous));
        for _ in 0..2 {
            if self.eat('?') {
                ty = Type::optional(ty);
                spans.insert(slot, start.to(self.previous));
            }
        }
        if self.at('?') {
            let problem = Problem::new(self.token.span, "a type cannot be optional three times");
            return Err(
                self.fail(problem.help("`T??` already tells missing, undefined and present apart"))
            );
        }
        Ok(ty)
    }

    /// A type short of its `?`. The caller records its span.
    fn required_type(&mut self, spans: &mut Vec<Span>, depth: usize) -> Parse<Type> {
        const LIST: &str = "a list is written `list<T>`";
        const SET: &str = "a set is written `set<T>`";
        const MAP: &str = "a map is written `map<K, V>`";
        self.mark(Slot::Type);
        if self.eat('(') {
            return self.tuple(spans, depth);
        }
        if self.at('[') {
            return self.array(spans, depth);
        }
        if self.token.kind != Kind::Word {
            return Err(self.expected("a type", "for example `u32`, `string?` or `list<File>`"));
        }
        let word = self.advance();
        match word.text {
            "list" => {
                self.expect('<', LIST)?;
                let item = self.nested_type(spans, depth)?;
                self.expect('>', LIST).map(|()| Type::list(item))
            }
            // Alone, the word may name a definition.
            "set" if self.eat('<') => {
                let item = self.nested_type(spans, depth)?;
                self.expect('>', SET).map(|()| Type::set(item))
            }
            "map" => {
                self.expect('<', MAP)?;
                let key = self.nested_type(spans, depth)?;
                self.expect(',', MAP)?;
                let value = self.nested_type(spans, depth)?;
                self.expect('>', MAP).map(|()| Type::map(key, value))
            }
            _ => self.named_type(word),
        }
    }

    fn array(&mut self, spans: &mut Vec<Span>, depth: usize) -> Parse<Type> {
        const ARRAY: &str = "an array is written `[T; 4]`, and a list of any length `list<T>`";
        let start = self.advance().span;
        let item = self.nested_type(spans, depth)?;
        self.expect(';', ARRAY)?;
        self.mark(Slot::Length);
        // Any target refuses a length past its `usize` later, as too large.
        let len = self.token.text.replace('_', "").parse::<u64>().ok();
        let len = len.map(|len| usize::try_from(len).unwrap_or(usize::MAX));
        if len.is_none() && self.token.kind != Kind::Word {
            return Err(self.expected("the length of the array", ARRAY));
        }
        let token = self.advance();
        self.expect(']', ARRAY)?;
        if len.is_none() {
            self.named_lengths.push(NamedLength {
                name: token.text.to_owned(),
                span: token.span,
                array: start.to(self.previous),
            });
        }
        Ok(Type::array(item, len.unwrap_or(0)))
    }

    fn named_type(&mut self, word: Token<'_>) -> Parse<Type> {
        if self.at('<') {
            let help = match word.text.to_lowercase().as_str() {
                "option" | "optional" => "an optional type is written `T?`",
                "box" | "rc" | "arc" => "write the inner type alone: it is boxed where it must be",
                _ => "only `list<T>`, `set<T>` and `map<K, V>` do",
            };
            let problem = Problem::new(
                word.span,
                format!("`{}` takes no type arguments", word.text),
            );
            return Err(self.fail(problem.help(help)));
        }
        let simple = SIMPLE_TYPES
            .into_iter()
            .find(|(name, _)| *name == word.text);
        Ok(simple.map_or_else(|| Type::named(word.text), |(_, ty)| ty))
    }

    fn tuple(&mut self, spans: &mut Vec<Span>, depth: usize) -> Parse<Type> {
        if self.eat(')') {
            return Ok(Type::Unit);
        }
        let mut items = vec![self.nested_type(spans, depth)?];
        self.expect(',', "a tuple is written `(A, B)`, or `(A,)` with one item")?;
        items.extend(self.separated(')', |parser| parser.nested_type(spans, depth))?);
        Ok(Type::Tuple(items))
    }

    pub(super) fn literal(&mut self, depth: usize) -> Parse<Literal> {
        self.check_depth(depth, "value")?;
        self.mark(Slot::Value);
        if let Some(literal) = literal_word(self.token.text) {
            self.advance();
            return Ok(literal);
        }
        match self.token.kind {
            Kind::Word => Ok(Literal::Variant(self.advance().text.to_owned())),
            Kind::Number => self.number(),
            Kind::String => self.string("").map(Literal::String),
            Kind::Symbol('[') => {
                self.advance();
                self.separated(']', |parser| parser.literal(depth + 1))
                    .map(Literal::List)
            }
            Kind::Symbol('{') => {
                self.advance();
                self.separated('}', |parser| parser.entry(depth + 1))
                    .map(Literal::Dict)
            }
            _ => Err(self.expected(
                "a value",
                r#"for example `0`, `"text"`, `none`, `[1, 2]` or `{ x: 1 }`"#,
            )),
        }
    }

    fn entry(&mut self, depth: usize) -> Parse<(String, Literal)> {
        self.mark(Slot::Key);
        let key = match self.token.kind {
            Kind::Number => self.advance().text.to_owned(),
            _ => self.name("a key")?,
        };
        self.expect(':', "an entry is written `key: value`")?;
        Ok((key, self.literal(depth)?))
    }

    fn number(&mut self) -> Parse<Literal> {
        let token = self.advance();
        let digits = token.text.replace('_', "");
        let literal = if digits.trim_start_matches('-').starts_with("0x") {
            i128::from_str_radix(&digits.replacen("0x", "", 1), 16)
                .ok()
                .map(Literal::Integer)
        } else if let Ok(integer) = digits.parse() {
            Some(Literal::Integer(integer))
        } else {
            digits
                .parse()
                .ok()
                .filter(|float: &f64| float.is_finite())
                .map(Literal::Float)
        };
        literal.ok_or_else(|| {
            let problem = Problem::new(
                token.span,
                format!("`{}` is not a number that BDSP holds", token.text),
            );
            self.fail(problem.help("numbers look like `-12`, `1_000`, `0xff`, `2.5` or `1e-3`"))
        })
    }

    fn check_depth(&mut self, depth: usize, what: &str) -> Parse<()> {
        if depth <= DEEPEST {
            return Ok(());
        }
        let problem = Problem::new(
            self.token.span,
            format!("this {what} is nested more than {DEEPEST} deep"),
        );
        Err(self.fail(problem.help("no reader would take data this deep")))
    }
}
