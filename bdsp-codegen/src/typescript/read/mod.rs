//! The functions that read. Each takes the reader as `r`.

mod enums;
mod records;
mod trials;

use bdsp_schema::resolved::{DefinitionKind, MapKey, Type, TypeId};

use super::context::Context;
use super::shared::Shared;
use super::syntax::{self, arrow, block};
use super::values::Code;

/// The longest array that is read as a literal, which an engine allocates at its exact size.
const MAX_LITERAL: usize = 16;

pub(super) struct Reading<'s, 'm> {
    shared: &'s mut Shared<'m>,
    cx: &'m Context<'m>,
}

impl<'s, 'm> Reading<'s, 'm> {
    pub(super) fn new(shared: &'s mut Shared<'m>) -> Self {
        let cx = shared.cx;
        Self { shared, cx }
    }

    /// The function for a definition, or for a list that is spelled out.
    pub(super) fn function(&mut self, id: TypeId) -> Code {
        let (model, suffix) = (self.cx.model, self.cx.suffix(id));
        let body = match (model.definition(id).map(|it| it.kind), &model[id]) {
            (Some(DefinitionKind::Alias(target) | DefinitionKind::Newtype(target)), _) => {
                format!("return {};", self.value(target, "r"))
            }
            (_, Type::Struct(record)) => self.record(&suffix, record, None)?,
            (_, Type::Enum(shape)) => return self.enumeration(id, shape),
            (_, Type::List(item)) => self.list(*item),
            (_, Type::Set(item)) => format!(
                "r.list();\nconst items = new Set<{}>();\nwhile (r.more()) items.add({});\nreturn r.close(items);",
                self.cx.ty(*item),
                self.value(*item, "r"),
            ),
            (_, Type::Array(item, len @ ..=MAX_LITERAL)) => self.tuple(&vec![*item; *len]),
            (_, Type::Array(item, len)) => format!(
                "r.list();\nconst items: {} = [];\nwhile (items.length < {len}) items.push({});\nreturn r.finish(items);",
                self.cx.array_of(*item),
                self.value(*item, "r"),
            ),
            (_, Type::Tuple(items)) => self.tuple(items),
            (
                _,
                Type::Unit
                | Type::Bool
                | Type::Integer(_)
                | Type::F32
                | Type::F64
                | Type::String
                | Type::DateTime
                | Type::Any
                | Type::Bytes { .. }
                | Type::Optional(_)
                | Type::Map(..),
            ) => format!("return {};", self.value(id, "r")),
        };
        Ok(self.declare(&format!("read{suffix}"), "", id, &body))
    }

    fn list(&mut self, item: TypeId) -> String {
        let is_number = match self.cx.model[item] {
            Type::Integer(integer) => !self.cx.is_bigint(integer),
            ref other => matches!(other, Type::F32 | Type::F64),
        };
        let opening = match is_number {
            // Only an array that begins as a literal holds its floats unboxed.
            true => format!("r.list();\nconst items: {} = [];", self.cx.array_of(item)),
            false => format!("const items = r.items<{}>();", self.cx.ty(item)),
        };
        let read = self.value(item, "r");
        format!("{opening}\nwhile (r.more()) items.push({read});\nreturn r.close(items);")
    }

    fn tuple(&mut self, items: &[TypeId]) -> String {
        let items = syntax::array(items.iter().map(|item| self.value(*item, "r")));
        format!("r.list();\nreturn r.finish({items});")
    }

    fn declare(&self, name: &str, parameters: &str, id: TypeId, body: &str) -> String {
        let ty = self.cx.ty(id);
        let head = format!("function {name}(r: v1.Reader{parameters}): {ty}");
        block(&head, body)
    }

    /// An expression that reads a value. It evaluates `reader`, which gives `r`, first and once.
    fn value(&mut self, id: TypeId, reader: &str) -> String {
        (self.inline(id, reader))
            .unwrap_or_else(|| format!("read{}({reader})", self.shared.functions(id)))
    }

    /// The same as a function, to hand to the runtime.
    fn callback(&mut self, id: TypeId) -> String {
        match self.inline(id, "r") {
            Some(value) => arrow("(r)", &value),
            None => format!("read{}", self.shared.functions(id)),
        }
    }

    /// `None` for a type that has a function of its own.
    fn inline(&mut self, id: TypeId, reader: &str) -> Option<String> {
        if self.cx.name(id).is_some() {
            return None;
        }
        Some(match &self.cx.model[id] {
            Type::Unit => format!("{reader}.unit()"),
            Type::Bool => format!("{reader}.bool()"),
            Type::Integer(integer) if self.cx.is_bigint(*integer) => {
                format!("{reader}.{}()", integer.name())
            }
            Type::Integer(integer) => format!("{reader}.int({})", Context::bounds(*integer)),
            Type::F32 => format!("{reader}.f32()"),
            Type::F64 => format!("{reader}.f64()"),
            Type::String => format!("{reader}.string()"),
            Type::DateTime => format!("{reader}.date()"),
            Type::Any => format!("v1.readAny({reader})"),
            Type::Bytes { len: None, .. } => format!("{reader}.binary()"),
            Type::Bytes { len: Some(len), .. } => format!("{reader}.binary({len})"),
            Type::Optional(inner) => {
                format!("{reader}.some() ? {} : null", self.value(*inner, "r"))
            }
            Type::Map(key, value) => {
                let (key, value) = (self.map_key(*key), self.callback(*value));
                syntax::list("v1.readMap(", &[reader.to_owned(), key, value], ")")
            }
            Type::List(_)
            | Type::Set(_)
            | Type::Array(..)
            | Type::Tuple(_)
            | Type::Struct(_)
            | Type::Enum(_) => {
                return None;
            }
        })
    }

    fn map_key(&mut self, id: TypeId) -> String {
        match self.cx.model.map_key(id) {
            MapKey::String | MapKey::Name(_) => self.callback(id),
            MapKey::Integer(integer) => {
                format!("(r) => v1.readDecimal(r, {})", self.cx.key_bounds(integer))
            }
            MapKey::Number(_) => {
                let shape = self.cx.suffix(self.cx.model.target(id));
                format!("(r) => read{shape}(r, true)")
            }
        }
    }
}
