//! From definitions to Rust items, with the `#[bdsp(…)]` attributes that a person would write.

use std::collections::BTreeSet;

use bdsp_schema::resolved::{
    Definition, DefinitionKind, Enum, Field, Keep, Layout, Missing, Payload, Record, Role, Tagging,
    Type, TypeId, Unknown, Value, Variant,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Path, parse_quote};

use super::error::Error;
use super::types::{Context, Place, ident};
use super::values::integer;
use super::{docs, expand};

/// The code for the definition at `position`.
pub(super) fn generate(context: &Context<'_>, position: usize) -> Result<TokenStream, Error> {
    let definition = &context.model.definitions()[position];
    let item = Item {
        context,
        definition,
        name: ident(&definition.rust_name),
        place: Place::within(definition.id),
        omits_none: false,
        predicates: Vec::new(),
        long_tuples: BTreeSet::new(),
    };
    item.generate()
}

/// One definition on its way to Rust.
struct Item<'a> {
    context: &'a Context<'a>,
    definition: &'a Definition,
    name: Ident,
    place: Place,
    /// Whether the type has the attribute `omit_none`.
    omits_none: bool,
    /// The functions that `skip_if` names.
    predicates: Vec<(Ident, TokenStream)>,
    /// The lengths of the tuples that need a struct to stand in for them.
    long_tuples: BTreeSet<usize>,
}

impl Item<'_> {
    fn generate(mut self) -> Result<TokenStream, Error> {
        let (name, lints) = (self.name.clone(), type_lints());
        let (context, definition) = (self.context, self.definition);
        let mut code = docs::attributes(&definition.docs);
        let extern_type = context.settings.extern_type(&definition.name)?;
        code.extend(
            match (extern_type, definition.kind, &context.model[definition.id]) {
                (Some(ty), ..) => quote!(#lints pub type #name = #ty;),
                (None, DefinitionKind::Alias(target), _) => {
                    let ty = self.ty(target);
                    quote!(#lints pub type #name = #ty;)
                }
                (None, DefinitionKind::Newtype(inner), _) => {
                    let fields = self.unnamed_fields(inner);
                    self.implement(&quote!(pub struct #name(#(pub #fields),*);))?
                }
                (None, DefinitionKind::Own, Type::Struct(record)) => {
                    let options = bdsp(&self.options(&[record]));
                    let fields = self.fields(record, &quote!(pub))?;
                    self.implement(&quote!(#options pub struct #name { #fields }))?
                }
                (None, DefinitionKind::Own, Type::Enum(shape)) => {
                    let item = self.enumeration(shape)?;
                    self.implement(&item)?
                }
                (None, DefinitionKind::Own, _) => unreachable!("it is a struct or an enum"),
            },
        );
        if !self.predicates.is_empty() {
            let predicates = self.predicates.iter().map(|(_, function)| function);
            code.extend(quote!(#lints impl #name { #(#predicates)* }));
        }
        for &len in &self.long_tuples {
            let name = context.long_tuple(len, self.place);
            let parameters: Vec<Ident> = (0..len).map(|index| format_ident!("T{index}")).collect();
            code.extend(
                self.implement(&quote!(pub struct #name<#(#parameters),*>(#(pub #parameters),*);))?,
            );
        }
        Ok(code)
    }

    /// A struct or an enum with its derives and without its `#[bdsp(…)]`, then its impls.
    fn implement(&self, item: &TokenStream) -> Result<TokenStream, Error> {
        let (derives, lints) = (self.derives()?, type_lints());
        let attributes = self.context.settings.attributes(&self.definition.name)?;
        let mut input: DeriveInput =
            parse_quote!(#[derive(#(#derives),*)] #lints #(#attributes)* #item);
        let lints = quote!(#[allow(unused_qualifications, clippy::all, clippy::pedantic)]);
        let mut impls = expand::emit(&input)?;
        if self.context.settings.bdsp_schema {
            impls.extend([lints.clone(), crate::derive::bdsp_schema(&input)]);
        }
        strip_attributes(&mut input);
        Ok(quote!(#input #lints #impls))
    }

    fn derives(&self) -> Result<Vec<Path>, Error> {
        let mut names = vec!["Debug", "Clone", "PartialEq"];
        if let (DefinitionKind::Own, Type::Enum(shape)) = (
            self.definition.kind,
            &self.context.model[self.definition.id],
        ) && shape.variants.iter().all(|it| it.payload.is_unit())
        {
            names.insert(2, "Copy");
        }
        if self.context.is_key(self.definition) {
            names.extend(["Eq", "PartialOrd", "Ord", "Hash"]);
        }
        let mut derives: Vec<Path> = names.into_iter().map(|name| ident(name).into()).collect();
        for extra in self.context.settings.derives(&self.definition.name)? {
            if !derives.iter().any(|derive| is_same_derive(derive, &extra)) {
                derives.push(extra);
            }
        }
        Ok(derives)
    }

    fn ty(&mut self, id: TypeId) -> TokenStream {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            let arguments = self.context.arguments(id);
            if self
                .context
                .long_tuple(arguments.len(), self.place)
                .is_some()
            {
                self.long_tuples.insert(arguments.len());
            }
            pending.extend(arguments);
        }
        self.context.ty(id, self.place)
    }

    fn unnamed_fields(&mut self, id: TypeId) -> Vec<TokenStream> {
        let fields = self.context.unnamed_fields(id);
        fields.into_iter().map(|id| self.ty(id)).collect()
    }

    /// The attributes for the records of one type, which share their options.
    fn options(&mut self, records: &[&Record]) -> Vec<TokenStream> {
        let Some(first) = records.first() else {
            return Vec::new();
        };
        // One `omit_none` can stand for a `skip_if` on each of these fields.
        let mut optional = (records.iter().flat_map(|record| &record.fields))
            .filter(|field| field.role == Role::Keyed && field.present == field.ty)
            .filter(|field| field.missing.value() == Some(&Value::None))
            .peekable();
        self.omits_none = optional.peek().is_some()
            && optional
                .all(|it| it.omitted == [Value::None] && self.context.built_in(it.ty).is_some());

        let layout = match first.layout {
            Layout::Dict => None,
            Layout::List => Some(quote!(layout = "list")),
        };
        let unknown = match first.unknown {
            Unknown::Skip => None,
            Unknown::Deny => Some(quote!(deny_unknown_fields)),
        };
        let omit_none = self.omits_none.then(|| quote!(omit_none));
        [layout, omit_none, unknown].into_iter().flatten().collect()
    }

    fn fields(&mut self, record: &Record, visibility: &TokenStream) -> Result<TokenStream, Error> {
        let field = |field: &Field| {
            let docs = docs::attributes(&field.docs);
            let attributes = bdsp(&self.field_attributes(field, record.layout)?);
            let (name, ty) = (ident(&field.rust_name), self.ty(field.ty));
            Ok(quote!(#docs #attributes #visibility #name: #ty,))
        };
        record.fields.iter().map(field).collect()
    }

    fn field_attributes(
        &mut self,
        field: &Field,
        layout: Layout,
    ) -> Result<Vec<TokenStream>, Error> {
        let key = &field.key;
        let mut attributes = match (field.role, layout) {
            (Role::Keyed, Layout::Dict) => wire_names(&field.rust_name, key, &field.aliases),
            (Role::Keyed, Layout::List) => vec![quote!(__label = #key)],
            (Role::Flatten, _) => vec![quote!(flatten)],
            (Role::Rest, _) => vec![quote!(rest)],
        };
        attributes.extend(match &field.missing {
            Missing::Required | Missing::None => None,
            Missing::Default(value) if self.context.is_rust_default(field.ty, value) => {
                Some(quote!(default))
            }
            Missing::Default(value) => {
                let value = self.context.value(field.ty, value, self.place)?;
                Some(quote!(default = #value))
            }
        });
        attributes.extend(self.skip_if(field)?.map(|path| quote!(skip_if = #path)));
        Ok(attributes)
    }

    /// The path of the function that says when to leave `field` out.
    fn skip_if(&mut self, field: &Field) -> Result<Option<String>, Error> {
        let none_is_left_out = field.present != field.ty
            || self.omits_none && field.missing.value() == Some(&Value::None);
        let values = field.omitted.iter();
        let values = Vec::from_iter(values.filter(|&it| !(none_is_left_out && *it == Value::None)));
        let is_empty = |value| self.context.model.is_default(field.ty, value);
        let method = match (&values[..], self.context.built_in(field.ty)) {
            ([], _) => return Ok(None),
            ([Value::None], Some(_)) => "::core::option::Option::is_none",
            ([value], Some(Type::String)) if is_empty(value) => "str::is_empty",
            ([value], Some(Type::List(_) | Type::Bytes { len: None, .. })) if is_empty(value) => {
                "<[_]>::is_empty"
            }
            ([value], Some(Type::Map(..))) if is_empty(value) => {
                "::bdsp_runtime::v1::BTreeMap::is_empty"
            }
            _ => return self.predicate(field, &values).map(Some),
        };
        Ok(Some(method.to_owned()))
    }

    /// Adds a function that tells whether `field` holds one of `values`, and gives its path.
    fn predicate(&mut self, field: &Field, values: &[&Value]) -> Result<String, Error> {
        let stem = field.rust_name.trim_start_matches("r#").trim_matches('_');
        let mut name = format_ident!("is_default_{stem}");
        // Variants may have fields of the same name.
        while self.predicates.iter().any(|(taken, _)| *taken == name) {
            name = format_ident!("{name}_{}", self.predicates.len());
        }
        let ty = self.ty(field.ty);
        let values = values
            .iter()
            .map(|value| self.context.value(field.ty, value, self.place));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        let function = quote!(fn #name(value: &#ty) -> bool { [#(#values),*].contains(value) });
        let path = format!("{}::{name}", self.name);
        self.predicates.push((name, function));
        Ok(path)
    }

    fn enumeration(&mut self, shape: &Enum) -> Result<TokenStream, Error> {
        let mut attributes = match &shape.tagging {
            Tagging::External => Vec::new(),
            Tagging::Internal(key) => vec![quote!(tag = #key)],
            Tagging::Untagged => vec![quote!(untagged)],
            Tagging::Repr => vec![quote!(repr)],
        };
        let records = shape.variants.iter().filter_map(|it| match &it.payload {
            Payload::Fields(record) => Some(record),
            Payload::Unit | Payload::Type(_) | Payload::Other(_) => None,
        });
        attributes.extend(self.options(&Vec::from_iter(records)));
        // Without this, discriminants are `isize`, which may be only 32 bits wide.
        let numbers = || shape.variants.iter().map(|variant| variant.number);
        let repr = match numbers().all(|number| i32::try_from(number).is_ok()) {
            true => None,
            false if numbers().any(|number| number < 0) => Some(quote!(#[repr(i64)])),
            false => Some(quote!(#[repr(u64)])),
        };
        let derives_default = self
            .derives()?
            .iter()
            .any(|derive| is_same_derive(derive, &parse_quote!(Default)));
        let mut default = derives_default.then(|| quote!(#[default]));
        let mut variants = TokenStream::new();
        for variant in &shape.variants {
            variants.extend(docs::attributes(&variant.docs));
            variants.extend(default.take_if(|_| variant.payload.is_unit()));
            variants.extend(self.variant(variant, &shape.tagging)?);
        }
        let (name, attributes) = (&self.name, bdsp(&attributes));
        Ok(quote!(#repr #attributes pub enum #name { #variants }))
    }

    fn variant(&mut self, variant: &Variant, tagging: &Tagging) -> Result<TokenStream, Error> {
        let (name, number) = (&variant.rust_name, integer(variant.number));
        let (mut attributes, discriminant) = match tagging {
            Tagging::External | Tagging::Internal(_) => {
                (wire_names(name, &variant.name, &variant.aliases), None)
            }
            Tagging::Untagged => (Vec::new(), None),
            Tagging::Repr => (Vec::new(), Some(quote!(= #number))),
        };
        attributes.extend(matches!(variant.payload, Payload::Other(_)).then(|| quote!(other)));
        let string = quote!(::bdsp_runtime::v1::String);
        let payload = match &variant.payload {
            Payload::Unit | Payload::Other(Keep::Nothing) => TokenStream::new(),
            Payload::Other(Keep::Name) => quote!((#string)),
            Payload::Other(Keep::NameAndPayload) => quote!((#string, ::bdsp_runtime::Value)),
            Payload::Type(id) => {
                let fields = self.unnamed_fields(*id);
                quote!((#(#fields),*))
            }
            Payload::Fields(record) => {
                let fields = self.fields(record, &TokenStream::new())?;
                quote!({ #fields })
            }
        };
        let (name, attributes) = (ident(name), bdsp(&attributes));
        Ok(quote!(#attributes #name #payload #discriminant,))
    }
}

/// Whoever includes the code cannot mend it, and may use only some of it.
fn type_lints() -> TokenStream {
    quote!(#[allow(dead_code, missing_docs, unreachable_pub, clippy::all, clippy::pedantic)])
}

fn bdsp(arguments: &[TokenStream]) -> Option<TokenStream> {
    (!arguments.is_empty()).then(|| quote!(#[bdsp(#(#arguments),*)]))
}

fn wire_names(rust_name: &str, name: &str, aliases: &[String]) -> Vec<TokenStream> {
    let rename = (rust_name.trim_start_matches("r#") != name).then(|| quote!(rename = #name));
    let aliases = aliases.iter().map(|alias| quote!(alias = #alias));
    rename.into_iter().chain(aliases).collect()
}

/// Whether two paths name one derive, as `Hash` and `std::hash::Hash` do.
fn is_same_derive(a: &Path, b: &Path) -> bool {
    let spell = |path: &Path| {
        let mut names: Vec<String> = path
            .segments
            .iter()
            .map(|segment| segment.ident.to_string())
            .collect();
        if names[0] == "std" || names[0] == "core" {
            names.drain(..names.len() - 1);
        }
        names
    };
    spell(a) == spell(b)
}

/// With no derive on the item, the compiler would not know `#[bdsp(…)]`.
fn strip_attributes(input: &mut DeriveInput) {
    let strip = |attributes: &mut Vec<Attribute>| {
        attributes.retain(|attribute| !attribute.path().is_ident("bdsp"))
    };
    strip(&mut input.attrs);
    match &mut input.data {
        Data::Struct(data) => data
            .fields
            .iter_mut()
            .for_each(|field| strip(&mut field.attrs)),
        Data::Enum(data) => {
            for variant in &mut data.variants {
                strip(&mut variant.attrs);
                variant
                    .fields
                    .iter_mut()
                    .for_each(|field| strip(&mut field.attrs));
            }
        }
        Data::Union(_) => {}
    }
}
