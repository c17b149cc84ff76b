//! Reading enums, in each way of tagging.

use bdsp_schema::resolved::{Enum, Keep, Payload, Record, Tagging, TypeId, Unknown, Variant};

use super::records::Tag;
use super::{Reading, trials};
use crate::typescript::context::exact;
use crate::typescript::enums::{Form, known, labels, owner, untagged};
use crate::typescript::merged::mergeable;
use crate::typescript::syntax::{self, arrow, block, case, string, switch};
use crate::typescript::values::{Code, Unsafe};

/// An enum, with what its variants' code is made from.
struct Subject<'m> {
    name: String,
    shape: &'m Enum,
    form: Form,
}

impl Subject<'_> {
    /// What the constants of a variant are named after.
    fn owner(&self, variant: &Variant) -> String {
        owner(&self.name, variant)
    }

    fn other(&self) -> Option<&Variant> {
        (self.shape.other).map(|position| &self.shape.variants[position])
    }
}

impl<'m> Reading<'_, 'm> {
    pub(super) fn enumeration(&mut self, id: TypeId, shape: &'m Enum) -> Code {
        let (name, form) = (self.cx.suffix(id), Form::of(shape));
        let subject = Subject { name, shape, form };
        let function = format!("read{}", subject.name);
        if !shape.has_untagged() {
            let (parameters, body) = self.told(&subject)?;
            return Ok(self.declare(&function, parameters, id, &body));
        }
        let (name, trials) = (&subject.name, self.trials(&subject)?);
        let body = format!("return v1.untagged(r, variants{name});");
        let function = self.declare(&function, "", id, &body);
        Ok(format!(
            "const variants{name}: v1.Variants<{name}> = {trials};\n\n{function}"
        ))
    }

    /// Statements that read a variant which the input tells, and the parameters that they need.
    fn told(&mut self, subject: &Subject<'_>) -> Result<(&'static str, String), Unsafe> {
        Ok(match &subject.shape.tagging {
            Tagging::External => ("", self.externally_tagged(subject)?),
            Tagging::Internal(tag) => {
                let arm = |this: &mut Self, variant: &_| this.beside_tag(subject, variant, tag);
                ("", self.tagged(subject, tag, arm)?)
            }
            Tagging::Adjacent { tag, content } => {
                let arm =
                    |this: &mut Self, variant: &_| this.adjacent(subject, variant, [tag, content]);
                ("", self.tagged(subject, tag, arm)?)
            }
            Tagging::Repr => (", isKey = false", numbered(subject)),
            // It has no variants at all.
            Tagging::Untagged => ("", "return v1.untagged(r, []);".to_owned()),
        })
    }

    /// A `switch` on a variant's name. `arm` gives the statements that read and return a variant.
    fn by_name(
        &mut self,
        subject: &Subject<'_>,
        name: &str,
        unknown: impl FnOnce(&mut Self) -> String,
        mut arm: impl FnMut(&mut Self, &Variant) -> Code,
    ) -> Code {
        let mut cases = Vec::new();
        for variant in known(subject.shape) {
            cases.push(case(&labels(variant), &arm(self, variant)?));
        }
        let otherwise = match subject.other() {
            Some(other) => arm(self, other)?,
            None => format!("return {};", unknown(self)),
        };
        cases.push(case(&[], &otherwise));
        Ok(switch(name, &cases))
    }

    fn externally_tagged(&mut self, subject: &Subject<'_>) -> Code {
        let arm = |this: &mut Self, variant: &Variant| {
            let literal = |value: &str| subject.form.literal(variant, "v.name", value);
            let payload = |read: &str| literal(&format!("v.payload({read})"));
            let value = match &variant.payload {
                Payload::Unit => format!("v.unit({})", literal("")),
                Payload::Type(ty) => payload(&this.callback(*ty)),
                Payload::Fields(record) => payload(&this.fields(subject, variant, record)?),
                Payload::Other(Keep::Nothing | Keep::Name) => format!("v.skip({})", literal("")),
                Payload::Other(Keep::NameAndPayload) => payload("v1.readAny"),
            };
            Ok(format!("return {value};"))
        };
        let names = self.shared.names(&subject.name, subject.shape);
        let switch = self.by_name(subject, "v.name", |_| "v.unknown()".to_owned(), arm)?;
        Ok(format!("const v = v1.variant(r, {names});\n{switch}"))
    }

    /// A function that reads the fields of a variant from a document of their own.
    fn fields(&mut self, subject: &Subject<'_>, variant: &Variant, record: &Record) -> Code {
        let body = self.record(&subject.owner(variant), record, None)?;
        Ok(block("(r) =>", &body))
    }

    fn tagged(
        &mut self,
        subject: &Subject<'_>,
        tag: &str,
        arm: impl FnMut(&mut Self, &Variant) -> Code,
    ) -> Code {
        let key = self.shared.key(tag);
        let unknown = |this: &mut Self| {
            let names = this.shared.names(&subject.name, subject.shape);
            format!("v1.unknownTag(r, {key}, {names})")
        };
        let switch = self.by_name(subject, "name", unknown, arm)?;
        Ok(format!("const name = v1.tag(r, {key});\n{switch}"))
    }

    fn beside_tag(&mut self, subject: &Subject<'_>, variant: &Variant, key: &str) -> Code {
        let (owner, name) = (subject.owner(variant), &variant.name);
        if let Payload::Type(ty) = variant.payload
            && let Some(record) = mergeable(self.cx.model, ty)
        {
            let fields = (self.shared).fields(&owner, &[key], Some(record), subject.shape.unknown);
            let opening = self.open(&fields, false, Some(key));
            let value = (subject.form).literal(variant, "", &self.object(record)?);
            return Ok(format!("{opening}\nreturn d.close({value});"));
        }
        let (part, unknown) = match &variant.payload {
            Payload::Fields(record) => return self.record(&owner, record, Some(Tag { key, name })),
            Payload::Unit => (None, subject.shape.unknown),
            Payload::Type(ty) => (Some(self.part(*ty)), subject.shape.unknown),
            Payload::Other(Keep::Nothing | Keep::Name) => (None, Unknown::Skip),
            Payload::Other(Keep::NameAndPayload) => {
                (Some("d.part(v1.readAny)".to_owned()), Unknown::Skip)
            }
        };
        let fields = self.shared.fields(&owner, &[key], None, unknown);
        let opening = self.open(&fields, part.is_some(), Some(key));
        let value = (subject.form).literal(variant, "name", &part.unwrap_or_default());
        Ok(format!("{opening}\nreturn d.close({value});"))
    }

    fn adjacent(&mut self, subject: &Subject<'_>, variant: &Variant, keys: [&str; 2]) -> Code {
        let (owner, content) = (subject.owner(variant), self.shared.key(keys[1]));
        let unknown = match variant.payload {
            Payload::Unit | Payload::Type(_) | Payload::Fields(_) => subject.shape.unknown,
            Payload::Other(_) => Unknown::Skip,
        };
        // The fields of a variant have the plain name.
        let fields = self
            .shared
            .fields(&format!("{owner}$tag"), &keys, None, unknown);
        let opening = self.open(&fields, false, Some(keys[0]));
        let (is_there, reader) = (format!("d.has({content})"), format!("d.need({content})"));
        let (step, value) = match &variant.payload {
            Payload::Unit => (format!("if ({is_there}) r.unit();\n"), String::new()),
            Payload::Other(Keep::Nothing | Keep::Name) => {
                (format!("if ({is_there}) r.skip();\n"), String::new())
            }
            Payload::Other(Keep::NameAndPayload) => {
                (String::new(), format!("{is_there} ? v1.readAny(r) : null"))
            }
            Payload::Type(ty) if self.cx.is_optional(*ty) => {
                (String::new(), self.either(&is_there, *ty, "null"))
            }
            Payload::Type(ty) => (String::new(), self.value(*ty, &reader)),
            Payload::Fields(record) => {
                let fields = self.fields(subject, variant, record)?;
                (String::new(), format!("d.read({content}, {fields})"))
            }
        };
        let value = subject.form.literal(variant, "name", &value);
        Ok(format!("{opening}\n{step}return d.close({value});"))
    }

    /// The list of what is tried: the tagged variants as one, and then each untagged one.
    fn trials(&mut self, subject: &Subject<'_>) -> Code {
        let (shape, mut trials) = (subject.shape, Vec::new());
        if shape.tagged_count() > 0 {
            let (read, kinds) = (self.told(subject)?.1, trials::of_tagged(shape));
            trials.push(trial(
                "a tagged one",
                kinds.iter().copied(),
                block("(r) =>", &read),
                &[],
            ));
        }
        for variant in untagged(shape) {
            let literal = |value: &str| subject.form.literal(variant, "", value);
            let read = match &variant.payload {
                Payload::Unit | Payload::Other(_) => {
                    block("(r) =>", &format!("r.unit();\nreturn {};", literal("")))
                }
                Payload::Type(ty) => arrow("(r)", &literal(&self.value(*ty, "r"))),
                Payload::Fields(record) => {
                    let (opening, value) =
                        self.open_and_read(&subject.owner(variant), record, None)?;
                    block("(r) =>", &format!("{opening}\nreturn {};", literal(&value)))
                }
            };
            let kinds = trials::of_payload(self.cx.model, &variant.payload);
            let keys = trials::required_keys(self.cx.model, &variant.payload);
            trials.push(trial(&variant.name, kinds, read, &keys));
        }
        Ok(syntax::column("[", &trials, ',', "]"))
    }
}

fn trial<'a>(
    name: &str,
    kinds: impl IntoIterator<Item = &'a str>,
    read: String,
    keys: &[&str],
) -> String {
    let kinds = Vec::from_iter(kinds.into_iter().map(string)).join(", ");
    let keys = match keys {
        [] => String::new(),
        _ => format!(", {}", syntax::array(keys.iter().map(|key| string(key)))),
    };
    format!("[{}, [{kinds}], {read}{keys}]", string(name))
}

fn numbered(subject: &Subject<'_>) -> String {
    let give = |variant: &Variant| format!("return {};", subject.form.literal(variant, "", ""));
    let mut cases = Vec::from_iter(
        known(subject.shape).map(|variant| case(&[exact(variant.number)], &give(variant))),
    );
    let otherwise = subject.other().map(give);
    cases.push(case(
        &[],
        otherwise.as_deref().unwrap_or("return undefined;"),
    ));
    let find = block("(number) =>", &switch("number", &cases));
    format!("return v1.readNumbered(r, isKey, {find});")
}
