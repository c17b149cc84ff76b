//! The names and types of constants, and the lengths of arrays that they give.

use std::collections::{BTreeMap, HashMap};

use super::checker::{Checker, Sites};
use super::types::LARGEST_VALUE;
use crate::report::{Problem, Span, did_you_mean};
use crate::resolved::Value;
use crate::resolved::evaluate::Evaluator;
use crate::syntax::{NamedLength, Site, is_literal_word};
use crate::{Payload, Schema, Shape, Type};

/// For each array whose length is named, by where it stands, that length.
type Lengths = BTreeMap<Span, usize>;

impl Checker<'_> {
    pub(super) fn constant_names(&mut self) {
        self.siblings(self.schema.constants(), self.constant_sites, "constant");
        let types: HashMap<_, _> = (self.definitions())
            .map(|(definition, site)| (definition.rust_ident(), site.name))
            .collect();
        for (constant, site) in self.constants() {
            let (name, ident) = (&constant.name, constant.rust_ident());
            if is_literal_word(name) {
                let problem = Problem::new(site.name, format!("`{name}` is a value already"));
                self.add(problem.help("choose another name, or write it in capitals"));
            } else if let Some(&other) = types.get(&ident) {
                let message = format!("a constant and a type would both be `{ident}` in Rust");
                let problem = Problem::new(site.name, message).related(other, "the type");
                self.add(problem.help("rename one, or give it `@rust_name(\"…\")`"));
            }
        }
    }

    /// Rust must be able to hold the value without allocating.
    pub(super) fn constant_types(&mut self) {
        for (constant, site) in self.constants() {
            let ty = self.schema.resolve(&constant.ty);
            let is_newtype = ty != self.schema.unalias(&constant.ty);
            let fits = match ty {
                Type::Bool | Type::Integer(_) | Type::F32 | Type::F64 | Type::DateTime => true,
                Type::String | Type::Bytes => !is_newtype,
                Type::List(_) => !is_newtype && self.schema.is_binary(ty),
                Type::Array(_, len) => self.schema.is_binary(ty) && *len <= LARGEST_VALUE,
                Type::Named(_) => self.schema.as_enum(ty).is_some() || self.is_unknown(ty),
                Type::Unit | Type::Any | Type::Optional(_) | Type::Tuple(_) => false,
                Type::Set(_) | Type::Map(..) => false,
            };
            if !fits {
                let message = format!("a constant cannot be a `{}`", constant.ty);
                let help = "it is a boolean, a number, a string, bytes, a datetime or a unit \
                            variant; a plain string also serves as the default of a newtype";
                self.add(Problem::new(site.ty(), message).help(help));
            }
        }
    }

    pub(super) fn lengths(&mut self, named: &[NamedLength]) -> Lengths {
        let mut evaluator = Evaluator::new(self.schema);
        (named.iter())
            .filter_map(|it| Some((it.array, self.length(it, &mut evaluator)?)))
            .collect()
    }

    fn length(&mut self, named: &NamedLength, evaluator: &mut Evaluator<'_>) -> Option<usize> {
        let NamedLength { name, span, .. } = named;
        let Some(position) = self.schema.constant_position(name) else {
            let names = self.schema.constants().iter().map(|it| it.name.as_str());
            let help = (!self.report.is_full()).then(|| did_you_mean(name, names));
            let help = (help.flatten()).unwrap_or_else(|| {
                format!("write a number, or define it: `const {name}: u32 = 4;`")
            });
            self.add(Problem::new(*span, format!("unknown constant `{name}`")).help(help));
            return None;
        };
        let (constant, defined) = (
            &self.schema.constants()[position],
            self.constant_sites[position].name,
        );
        self.visible(name, *span, defined);
        // A value that does not fit its own type is reported with the defaults.
        let len = match evaluator.evaluate(&constant.ty, &mut constant.value.clone()) {
            Ok(Value::Integer(number)) => usize::try_from(number).ok(),
            Ok(_) => None,
            Err(_) => return None,
        };
        if len.is_none() {
            let problem = Problem::new(*span, format!("`{name}` is not a length"));
            let help = "a length is an integer that is not negative";
            self.add(problem.related(defined, "defined here").help(help));
        }
        len
    }
}

/// Puts what [`Checker::lengths`] gave into the arrays.
pub(super) fn store_lengths(schema: &mut Schema, sites: &Sites, lengths: &Lengths) {
    let store = |ty: &mut Type, site: &Site| store_in_type(ty, site, lengths);
    let store_fields = |fields: &mut [crate::Field], site: &Site| {
        (fields.iter_mut().zip(&site.members)).for_each(|(field, site)| store(&mut field.ty, site));
    };
    for (constant, site) in schema.constants.iter_mut().zip(&sites.constants) {
        store(&mut constant.ty, site);
    }
    for (definition, site) in schema.definitions_mut().iter_mut().zip(&sites.definitions) {
        match &mut definition.shape {
            Shape::Alias(ty) | Shape::Newtype(ty) => store(ty, site),
            Shape::Struct(shape) => store_fields(&mut shape.fields, site),
            Shape::Enum(shape) => {
                for (variant, site) in shape.variants.iter_mut().zip(&site.members) {
                    match &mut variant.payload {
                        Payload::Type(ty) => store(ty, site),
                        Payload::Fields(fields) => store_fields(fields, site),
                        Payload::Unit | Payload::Other(_) => {}
                    }
                }
            }
        }
    }
}

/// Goes through the nodes of `ty` in the order of [`Site::types`].
fn store_in_type(ty: &mut Type, site: &Site, lengths: &Lengths) {
    let mut pending = vec![ty];
    for span in &site.types {
        match pending.pop() {
            Some(Type::Array(item, len)) => {
                *len = lengths.get(span).copied().unwrap_or(*len);
                pending.push(item);
            }
            Some(Type::Optional(item) | Type::List(item) | Type::Set(item)) => pending.push(item),
            Some(Type::Map(key, value)) => pending.extend([&mut **value, &mut **key]),
            Some(Type::Tuple(items)) => pending.extend(items.iter_mut().rev()),
            _ => {}
        }
    }
}
