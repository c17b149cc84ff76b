//! Writing named fields.

use bdsp_schema::resolved::{Field, Layout, Record, Role, Type, TypeId, Value};

use super::Writing;
use super::claims::asks_of_key;
use crate::typescript::enums::field_names;
use crate::typescript::merged::{has_parts, mergeable};
use crate::typescript::syntax::{self, guarded, is_inherited, member, string};
use crate::typescript::values::Code;

impl Writing<'_, '_> {
    /// Statements that write the fields of `object` as a document. `owner` names the constants.
    pub(super) fn record(&mut self, owner: &str, record: &Record, object: &str) -> Code {
        let open = match record.layout {
            Layout::Dict => "dict",
            Layout::List => "list",
        };
        let fields = self.fields(owner, record, None, object)?;
        Ok(format!(
            "w.expectObject({object});\nw.{open}();\n{fields}w.close();"
        ))
    }

    /// Lines that write the fields into the open document, which may hold `tag` already.
    pub(super) fn fields(
        &mut self,
        owner: &str,
        record: &Record,
        tag: Option<&str>,
        object: &str,
    ) -> Code {
        let mut lines = String::new();
        let is_merged = !has_parts(self.cx.model, record);
        if !is_merged {
            let fields = (self.shared).fields(owner, tag.as_slice(), Some(record), record.unknown);
            let mut arguments = vec![fields];
            if record.parts().nth(1).is_some() {
                let claims = self.claims_of_parts(record, tag, &|name| member(object, name));
                let claims = syntax::array(claims);
                let key = if asks_of_key(&claims) { "key" } else { "" };
                arguments.push(format!("({key}) => {claims}"));
            }
            lines += &format!("const parts = v1.parts(w, {});\n", arguments.join(", "));
        }
        for (field, name) in record.fields.iter().zip(field_names(record, tag)) {
            let mut value = member(object, &name);
            if is_inherited(&name) {
                let own = format!("own_{name}");
                lines += &format!("const {own} = v1.own({object}, {});\n", string(&name));
                value = own;
            }
            let is_part = is_merged && field.role == Role::Flatten;
            lines += &match is_part
                .then(|| mergeable(self.cx.model, field.ty))
                .flatten()
            {
                Some(part) => self.merge(owner, part, &value)?,
                None => self.field(record.layout, field, &value)? + "\n",
            };
        }
        Ok(lines)
    }

    /// Lines that write the fields of a mergeable struct into the open dictionary.
    pub(super) fn merge(&mut self, owner: &str, part: &Record, object: &str) -> Code {
        let fields = self.fields(owner, part, None, object)?;
        Ok(format!("w.expectObject({object});\n{fields}"))
    }

    /// A statement that writes a flattened value with `method`.
    pub(super) fn part(&mut self, id: TypeId, method: &str, value: &str) -> String {
        let mut arguments = vec![value.to_owned(), self.callback(id)];
        arguments.extend(self.cx.is_optional(id).then(|| "true".to_owned()));
        format!("{method}({});", arguments.join(", "))
    }

    fn field(&mut self, layout: Layout, field: &Field, value: &str) -> Code {
        // A function for an optional type takes no `undefined`.
        let is_named = self.cx.name(field.present).is_some();
        let or_null = match self.cx.may_be_absent(field) && field.present == field.ty {
            true if is_named || field.role != Role::Keyed => format!("{value} ?? null"),
            _ => value.to_owned(),
        };
        let writer = match (field.role, layout) {
            (Role::Flatten, _) => return Ok(self.part(field.ty, "parts.flatten", &or_null)),
            (Role::Rest, _) => return Ok(self.part(field.ty, "parts.rest", &or_null)),
            (Role::Keyed, Layout::List) => "w".to_owned(),
            (Role::Keyed, Layout::Dict) => format!("w.key({})", self.shared.key(&field.key)),
        };
        let omits_null = field.present == field.ty && field.omitted.contains(&Value::None);
        let write = match self.cx.model[field.present] {
            Type::Optional(inner) if omits_null => self.content(inner, &writer, value),
            _ => self.value(field.present, &writer, &or_null),
        };
        let differences = (field.omitted.iter()).map(|omitted| self.differs(field, value, omitted));
        let write = match Result::<Vec<_>, _>::from_iter(differences)? {
            conditions if conditions.is_empty() => write,
            conditions => guarded(&conditions.join(" && "), &write),
        };
        // The outer none of a `T??` has no key, so it would be read back as any other default.
        Ok(
            match field.present != field.ty && field.missing.value() != Some(&Value::None) {
                true => format!("if ({value} === undefined) v1.ambiguous({writer});\n{write}"),
                false => write,
            },
        )
    }

    /// A condition that holds unless `value` is the one for which the field is left out.
    fn differs(&self, field: &Field, value: &str, omitted: &Value) -> Code {
        let literal = self.cx.literal(field.ty, omitted)?;
        let is_twice_optional = field.present != field.ty;
        let mut innermost = omitted;
        while let Value::Some(inner) = innermost {
            innermost = inner;
        }
        Ok(match innermost {
            _ if is_twice_optional && *omitted == Value::None => format!("{value} !== undefined"),
            Value::Undefined | Value::None if !is_twice_optional => format!("{value} != null"),
            Value::Variant(_) if !literal.starts_with('{') => format!("{value} !== {literal}"),
            Value::Undefined
            | Value::None
            | Value::Bool(_)
            | Value::Integer(_)
            | Value::String(_) => format!("{value} !== {literal}"),
            Value::F32(_) => format!(
                "!(typeof {value} === \"number\" && Object.is(Math.fround({value}), {literal}))"
            ),
            Value::F64(_) => format!("!Object.is({value}, {literal})"),
            Value::Some(_)
            | Value::Bytes(_)
            | Value::DateTime(_)
            | Value::List(_)
            | Value::Repeat(..)
            | Value::Map(_)
            | Value::Struct(_)
            | Value::Variant(_) => format!("!v1.same({value}, {literal})"),
        })
    }
}
