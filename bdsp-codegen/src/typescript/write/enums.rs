//! Writing enums, in each way of tagging.

use bdsp_schema::resolved::{Enum, Keep, Payload, Tagging, Unknown, Variant};

use super::Writing;
use crate::typescript::context::exact;
use crate::typescript::enums::{Form, keeps_name, known, owner};
use crate::typescript::merged::mergeable;
use crate::typescript::syntax::{array, case, member, string, switch};
use crate::typescript::values::Code;

/// The parameters that the enum's function has beside the usual ones.
pub(super) fn parameters(shape: &Enum) -> &'static str {
    match shape.tagging {
        Tagging::Repr => ", isKey = false",
        Tagging::External | Tagging::Internal(_) | Tagging::Adjacent { .. } | Tagging::Untagged => {
            ""
        }
    }
}

/// One variant, with the expressions for its name and its payload.
struct Subject<'m> {
    /// What its constants are named after.
    owner: String,
    variant: &'m Variant,
    name: String,
    value: String,
}

impl Writing<'_, '_> {
    /// Statements that write `value`, of the enum that is called `name`.
    pub(super) fn enumeration(&mut self, name: &str, shape: &Enum) -> Code {
        let Form::Objects(properties) = Form::of(shape) else {
            return Ok(strings(shape));
        };
        let refuse = format!("v1.unknownVariant(w, value, {});", string(&properties.tag));
        let mut cases = Vec::new();
        for variant in &shape.variants {
            let subject = Subject {
                owner: owner(name, variant),
                variant,
                name: match keeps_name(variant) {
                    true => {
                        let (kept, known) = (
                            member("value", &properties.name),
                            self.shared.names(name, shape),
                        );
                        format!("v1.otherName(w, {kept}, {known})")
                    }
                    false => string(&variant.name),
                },
                value: member("value", &properties.value),
            };
            let write = self.variant(shape, &subject)?;
            cases.push(case(&[string(&variant.name)], &(write + "\nbreak;")));
        }
        let write = match cases[..] {
            [] => refuse,
            _ => {
                cases.push(case(&[], &refuse));
                switch(&member("value", &properties.tag), &cases)
            }
        };
        Ok(format!("w.expectObject(value);\n{write}"))
    }

    fn variant(&mut self, shape: &Enum, subject: &Subject<'_>) -> Code {
        match &shape.tagging {
            _ if subject.variant.is_untagged => self.payload(subject),
            Tagging::External => self.under_name(subject),
            Tagging::Adjacent { tag, content } => self.adjacent(subject, tag, content),
            Tagging::Internal(tag) => self.beside_tag(subject, tag, shape.unknown),
            Tagging::Untagged => self.payload(subject),
            Tagging::Repr => Ok(number(subject.variant)),
        }
    }

    /// Statements that write the payload as one value.
    fn payload(&mut self, subject: &Subject<'_>) -> Code {
        let Subject { owner, value, .. } = subject;
        Ok(match &subject.variant.payload {
            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => "w.unit();".to_owned(),
            Payload::Type(ty) => self.value(*ty, "w", value),
            Payload::Fields(record) => self.record(owner, record, value)?,
            Payload::Other(Keep::NameAndPayload) => format!("v1.writeAny(w, {value});"),
        })
    }

    fn adjacent(&mut self, subject: &Subject<'_>, tag: &str, content: &str) -> Code {
        let Subject { name, value, .. } = subject;
        let (tag, content) = (self.shared.key(tag), self.shared.key(content));
        let content = match subject.variant.payload {
            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => String::new(),
            Payload::Type(_) | Payload::Fields(_) => {
                format!("w.key({content});\n{}\n", self.payload(subject)?)
            }
            Payload::Other(Keep::NameAndPayload) => {
                format!("if ({value} != null) v1.writeAny(w.key({content}), {value});\n")
            }
        };
        Ok(format!(
            "w.dict();\nw.key({tag}).string({name});\n{content}w.close();"
        ))
    }

    fn under_name(&mut self, subject: &Subject<'_>) -> Code {
        let Subject { name, value, .. } = subject;
        let bare = format!("v1.writeName(w, {name});");
        let payload = self.payload(subject)?;
        let dict = format!("w.dict();\nw.string({name});\n{payload}\nw.close();");
        Ok(match subject.variant.payload {
            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => bare,
            Payload::Type(_) | Payload::Fields(_) => dict,
            Payload::Other(Keep::NameAndPayload) => {
                format!("if ({value} == null) {{\n  {bare}\n  break;\n}}\n{dict}")
            }
        })
    }

    fn beside_tag(&mut self, subject: &Subject<'_>, tag: &str, unknown: Unknown) -> Code {
        let Subject {
            owner, name, value, ..
        } = subject;
        let model = self.cx.model;
        let mut flatten = |unknown| {
            let fields = self.shared.fields(owner, &[tag], None, unknown);
            format!("v1.parts(w, {fields}).flatten")
        };
        let entries = match &subject.variant.payload {
            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => String::new(),
            Payload::Type(ty) => match mergeable(model, *ty) {
                Some(record) => self.merge(owner, record, value)?,
                None => {
                    let method = flatten(unknown);
                    self.part(*ty, &method, value) + "\n"
                }
            },
            Payload::Fields(record) => self.fields(owner, record, Some(tag), "value")?,
            Payload::Other(Keep::NameAndPayload) => {
                format!("{}({value}, v1.writeAny);\n", flatten(Unknown::Skip))
            }
        };
        let key = self.shared.key(tag);
        Ok(format!(
            "w.dict();\nw.key({key}).string({name});\n{entries}w.close();"
        ))
    }
}

/// For an enum whose variants are their names.
fn strings(shape: &Enum) -> String {
    const BY_NAME: &str = "v1.writeName(w, value);";
    const REFUSE: &str = "v1.unknownVariant(w, value);";
    let label = |variant: &Variant| string(&variant.name);
    let mut cases = match shape.tagging {
        _ if shape.variants.is_empty() => return REFUSE.to_owned(),
        _ if shape.variants.iter().any(keeps_name) => {
            let aliases = known(shape).flat_map(|variant| &variant.aliases);
            return match array(aliases.map(|alias| string(alias))).as_str() {
                "[]" => BY_NAME.to_owned(),
                aliases => format!("v1.writeName(w, v1.otherName(w, value, {aliases}));"),
            };
        }
        Tagging::Repr => (shape.variants.iter())
            .map(|variant| case(&[label(variant)], &(number(variant) + "\nbreak;")))
            .collect(),
        Tagging::External | Tagging::Internal(_) | Tagging::Adjacent { .. } | Tagging::Untagged => {
            let labels = Vec::from_iter(shape.variants.iter().map(label));
            vec![case(&labels, &format!("{BY_NAME}\nbreak;"))]
        }
    };
    cases.push(case(&[], REFUSE));
    switch("value", &cases)
}

fn number(variant: &Variant) -> String {
    format!("v1.writeNumbered(w, isKey, {});", exact(variant.number))
}
