//! What the reader of a flattened type would do with a key. A record that has several parts asks
//! each of them, so that it writes no key which would be read back into another.

use bdsp_schema::resolved::{
    Enum, Keep, Layout, Payload, Record, Role, Tagging, Type, TypeId, Variant,
};

use super::Writing;
use crate::typescript::enums::{Form, Properties, field_names, inner_tag, owner, untagged};
use crate::typescript::syntax::{self, block, case, member, optional_member, string, switch};

const LEAVES: &str = "v1.LEAVES";
const TAKES_ALL: &str = "v1.TAKES_ALL";

/// Stands for a value that is not there, of which a reader may find any variant.
const ABSENT: &str = "null";

impl Writing<'_, '_> {
    /// The claim on `key` of each part, in the order of reading. `value` gives a part by its name.
    pub(super) fn claims_of_parts(
        &mut self,
        record: &Record,
        tag: Option<&str>,
        value: &dyn Fn(&str) -> String,
    ) -> Vec<String> {
        let names = field_names(record, tag);
        (record.parts())
            .map(|(position, field)| self.claim(field.ty, &value(&names[position])))
            .collect()
    }

    fn claim(&mut self, id: TypeId, value: &str) -> String {
        let model = self.cx.model;
        match &model[id] {
            Type::Optional(inner) => self.claim(*inner, value),
            Type::Map(..) | Type::Any => TAKES_ALL.to_owned(),
            Type::Struct(record) => {
                let owner = self.cx.suffix(model.target(id));
                self.claim_of_record(&owner, record, None, value)
            }
            Type::Enum(shape) if shape.tagging != Tagging::Repr && !shape.variants.is_empty() => {
                format!("{}({value}, key)", self.shared.claim(model.target(id)))
            }
            Type::Enum(_)
            | Type::Unit
            | Type::Bool
            | Type::Integer(_)
            | Type::F32
            | Type::F64
            | Type::String
            | Type::DateTime
            | Type::Bytes { .. }
            | Type::List(_)
            | Type::Set(_)
            | Type::Array(..)
            | Type::Tuple(_) => LEAVES.to_owned(),
        }
    }

    fn claim_of_record(
        &mut self,
        owner: &str,
        record: &Record,
        tag: Option<&str>,
        value: &str,
    ) -> String {
        if record.layout == Layout::List {
            return LEAVES.to_owned();
        }
        let part = |name: &str| match value {
            ABSENT => ABSENT.to_owned(),
            _ => optional_member(value, name),
        };
        let mut claims = self.claims_of_parts(record, tag, &part);
        if tag.is_some() || record.fields.iter().any(|field| field.role == Role::Keyed) {
            let fields = (self.shared).fields(owner, tag.as_slice(), Some(record), record.unknown);
            claims.insert(0, format!("v1.claimOfRecord({fields}, key)"));
        }
        strongest(claims)
    }

    /// The function for an enum, whose claim depends on its variant.
    pub(in crate::typescript) fn claim_function(&mut self, id: TypeId) -> String {
        let Type::Enum(shape) = &self.cx.model[id] else {
            unreachable!("only enums have such a function")
        };
        let name = self.cx.suffix(id);
        let body = match Form::of(shape) {
            Form::Strings => self.claim_of_strings(&name, shape),
            Form::Objects(properties) => self.claim_of_objects(&name, shape, &properties),
        };
        let key = if asks_of_key(&body) { "key" } else { "_key" };
        let head = format!("function claim{name}(value: {name} | null | undefined, {key}: string)");
        block(&format!("{head}: number"), &body)
    }

    fn claim_of_strings(&mut self, name: &str, shape: &Enum) -> String {
        let names = self.shared.names(name, shape);
        let is_known = format!("value == null ? null : {names}.includes(value)");
        let is_known = match shape.other {
            Some(_) => is_known.as_str(),
            None => "value == null ? null : true",
        };
        format!("return {};", by_name(&names, shape, is_known))
    }

    fn claim_of_objects(&mut self, name: &str, shape: &Enum, properties: &Properties) -> String {
        let mut cases = Vec::new();
        for variant in &shape.variants {
            let is_known = !matches!(variant.payload, Payload::Other(_));
            let value = match (&variant.payload, inner_tag(shape, variant)) {
                (Payload::Fields(_), Some(_)) => "value".to_owned(),
                _ => member("value", &properties.value),
            };
            let mut claims = Vec::new();
            if !variant.is_untagged {
                claims.push(self.claim_of_tag(name, shape, &is_known.to_string()));
            }
            if variant.is_untagged || inner_tag(shape, variant).is_some() {
                claims.push(self.claim_of_payload(name, shape, variant, &value));
            }
            let claim = format!("return {};", strongest(claims));
            cases.push(case(&[string(&variant.name)], &claim));
        }
        // With no value, a reader looks for the tag and tries every untagged variant.
        let mut claims = vec![self.claim_of_tag(name, shape, ABSENT)];
        for variant in untagged(shape) {
            claims.push(self.claim_of_payload(name, shape, variant, ABSENT));
        }
        cases.push(case(&[], &format!("return {};", strongest(claims))));
        switch(&optional_member("value", &properties.tag), &cases)
    }

    /// That of the keys which tell the variant.
    fn claim_of_tag(&mut self, name: &str, shape: &Enum, is_known: &str) -> String {
        let keys = match &shape.tagging {
            Tagging::External => return by_name(&self.shared.names(name, shape), shape, is_known),
            Tagging::Internal(tag) => vec![tag.as_str()],
            Tagging::Adjacent { tag, content } => vec![tag.as_str(), content],
            Tagging::Untagged | Tagging::Repr => return LEAVES.to_owned(),
        };
        let fields = self.shared.fields(name, &keys, None, shape.unknown);
        format!("v1.claimOfRecord({fields}, key)")
    }

    fn claim_of_payload(
        &mut self,
        name: &str,
        shape: &Enum,
        variant: &Variant,
        value: &str,
    ) -> String {
        match &variant.payload {
            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => LEAVES.to_owned(),
            Payload::Other(Keep::NameAndPayload) => TAKES_ALL.to_owned(),
            Payload::Type(ty) => self.claim(*ty, value),
            Payload::Fields(record) => {
                let tag = inner_tag(shape, variant);
                self.claim_of_record(&owner(name, variant), record, tag, value)
            }
        }
    }
}

/// Whether `claims` reads `key`. A map claims the same of every key, and compilers mind unused names.
pub(super) fn asks_of_key(claims: &str) -> bool {
    claims.contains(", key")
}

fn by_name(names: &str, shape: &Enum, is_known: &str) -> String {
    let is_open = if shape.other.is_some() { ", true" } else { "" };
    format!("v1.claimOfEnum({names}, key, {is_known}{is_open})")
}

/// The claim of a type that holds all of these.
fn strongest(mut claims: Vec<String>) -> String {
    claims.retain(|claim| claim != LEAVES);
    match &claims[..] {
        [] => LEAVES.to_owned(),
        [only] => only.clone(),
        _ => syntax::list("Math.max(", &claims, ")"),
    }
}
