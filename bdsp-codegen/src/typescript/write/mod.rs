//! The functions that write. Each takes the writer as `w`, which checks every value that it is given.

mod claims;
mod enums;
mod records;

use bdsp_schema::resolved::{DefinitionKind, MapKey, Type, TypeId};

use super::context::Context;
use super::enums::keeps_name;
use super::shared::Shared;
use super::syntax::{self, block, guarded, string};
use super::values::Code;

pub(super) struct Writing<'s, 'm> {
    shared: &'s mut Shared<'m>,
    cx: &'m Context<'m>,
}

impl<'s, 'm> Writing<'s, 'm> {
    pub(super) fn new(shared: &'s mut Shared<'m>) -> Self {
        let cx = shared.cx;
        Self { shared, cx }
    }

    /// The function for a definition, or for a list that is spelled out.
    pub(super) fn function(&mut self, id: TypeId) -> Code {
        let (model, suffix) = (self.cx.model, self.cx.suffix(id));
        let mut parameters = "";
        let body = match (model.definition(id).map(|it| it.kind), &model[id]) {
            (Some(DefinitionKind::Alias(target) | DefinitionKind::Newtype(target)), _) => {
                self.value(target, "w", "value")
            }
            (_, Type::Struct(record)) => self.record(&suffix, record, "value")?,
            (_, Type::Enum(shape)) => {
                parameters = enums::parameters(shape);
                self.enumeration(&suffix, shape)?
            }
            (_, Type::List(item)) => self.items(*item, "w.array(value);", "value"),
            (_, Type::Set(item)) => {
                let order = self.order(*item).map(|order| format!(", {order}"));
                let sorted = format!("v1.sorted(w, value{})", order.unwrap_or_default());
                self.items(
                    *item,
                    &format!("const items = {sorted};\nw.list();"),
                    "items",
                )
            }
            (_, Type::Array(item, len)) => {
                self.items(*item, &format!("w.array(value, {len});"), "value")
            }
            (_, Type::Tuple(items)) => {
                let item = |(index, id): (usize, &TypeId)| {
                    self.value(*id, "w", &format!("value[{index}]")) + "\n"
                };
                let writes = String::from_iter(items.iter().enumerate().map(item));
                format!("w.array(value, {});\n{writes}w.close();", items.len())
            }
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
            ) => self.value(id, "w", "value"),
        };
        let ty = self.cx.ty(id);
        let head = format!("function write{suffix}(w: v1.Writer, value: {ty}{parameters}): void");
        Ok(block(&head, &body))
    }

    fn items(&mut self, item: TypeId, opening: &str, items: &str) -> String {
        // `for … of` compiles to so much that an engine would not inline the function.
        let write = format!(
            "const item = {items}[i]!;\n{}",
            self.value(item, "w", "item")
        );
        let each = block(&format!("for (let i = 0; i < {items}.length; i++)"), &write);
        format!("{opening}\n{each}\nw.close();")
    }

    /// A statement that writes `value`. It evaluates `writer`, which gives `w`, first and once.
    fn value(&mut self, id: TypeId, writer: &str, value: &str) -> String {
        (self.inline(id, writer, value))
            .unwrap_or_else(|| format!("write{}({writer}, {value});", self.shared.functions(id)))
    }

    /// The same as a function, to hand to the runtime.
    fn callback(&mut self, id: TypeId) -> String {
        match self.inline(id, "w", "value") {
            None => format!("write{}", self.shared.functions(id)),
            Some(statement) if self.cx.is_optional(id) => block("(w, value) =>", &statement),
            Some(call) => format!("(w, value) => {}", call.trim_end_matches(';')),
        }
    }

    /// `None` for a type that has a function of its own.
    fn inline(&mut self, id: TypeId, writer: &str, value: &str) -> Option<String> {
        if self.cx.name(id).is_some() {
            return None;
        }
        let call = |method: &str| format!("{writer}.{method}({value});");
        Some(match &self.cx.model[id] {
            Type::Unit => call("unit"),
            Type::Bool => call("bool"),
            Type::Integer(integer) if self.cx.is_bigint(*integer) => call(integer.name()),
            Type::Integer(integer) => {
                format!("{writer}.int({value}, {});", Context::bounds(*integer))
            }
            Type::F32 => call("f32"),
            Type::F64 => call("f64"),
            Type::String => call("string"),
            Type::DateTime => call("date"),
            Type::Any => format!("v1.writeAny({writer}, {value});"),
            Type::Bytes { len: None, .. } => call("binary"),
            Type::Bytes { len: Some(len), .. } => format!("{writer}.binary({value}, {len});"),
            Type::Optional(inner) => guarded(
                &format!("{writer}.some({value})"),
                &self.content(*inner, "w", value),
            ),
            Type::Map(key, item) => {
                let mut arguments = vec![writer.to_owned(), value.to_owned(), self.map_key(*key)];
                arguments.push(self.callback(*item));
                arguments.extend(self.order(*key));
                syntax::list("v1.writeMap(", &arguments, ");")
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

    /// A statement that writes what an optional value holds, which is not `null`.
    fn content(&mut self, inner: TypeId, writer: &str, value: &str) -> String {
        // Only there can a value other than `null` be written as undefined.
        match (&self.cx.model[inner], self.cx.name(inner)) {
            (Type::Optional(innermost), None) => self.content(*innermost, writer, value),
            (Type::Enum(shape), _) if shape.has_untagged() => {
                let write = self.callback(inner);
                format!("v1.writeDefined({writer}, {value}, {write});")
            }
            _ => self.value(inner, writer, value),
        }
    }

    fn map_key(&mut self, id: TypeId) -> String {
        match self.cx.model.map_key(id) {
            MapKey::String | MapKey::Name(_) => self.callback(id),
            MapKey::Integer(integer) => {
                let bounds = self.cx.key_bounds(integer);
                format!("(w, key) => v1.writeDecimal(w, key, {bounds})")
            }
            MapKey::Number(_) => {
                let shape = self.cx.suffix(self.cx.model.target(id));
                format!("(w, key) => write{shape}(w, key, true)")
            }
        }
    }

    /// The constant that orders the keys of a map or the items of a set, if they are variants.
    fn order(&mut self, id: TypeId) -> Option<String> {
        let mut variants = match self.cx.model.map_key(id) {
            MapKey::String | MapKey::Integer(_) => return None,
            MapKey::Name(shape) | MapKey::Number(shape) => Vec::from_iter(&shape.variants),
        };
        variants.sort_by_key(|variant| variant.number);
        let names = variants.iter().map(|variant| match keeps_name(variant) {
            true => "null".to_owned(),
            false => string(&variant.name),
        });
        let name = format!("order{}", self.cx.suffix(self.cx.model.target(id)));
        Some(self.shared.constant(name, syntax::array(names)))
    }
}
