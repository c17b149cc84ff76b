//! From definitions to Rust items, with the `#[bdsp(…)]` attributes that a person would write.

use std::collections::BTreeSet;

use bdsp_schema::{
    Definition, Enum, Field, Keep, Layout, Omit, Options, Payload, Role, Shape, Tagging, Type,
    Variant,
};
use proc_macro2::{Ident, Literal as Token, TokenStream};
use quote::{format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Path, parse_quote};

use super::types::{Context, LONGEST_STD_TUPLE, Place, ident, unnamed_fields};
use super::{Error, docs, expand};

/// The code for the definition at `position`.
pub(super) fn generate(context: &Context<'_>, position: usize) -> Result<TokenStream, Error> {
    Item::new(context, position).generate()
}

/// One definition on its way to Rust.
struct Item<'a> {
    context: &'a Context<'a>,
    definition: &'a Definition,
    name: Ident,
    place: Place,
    /// The functions that `skip_if` names, for `@omit_default`.
    predicates: Vec<(Ident, TokenStream)>,
    /// The lengths of the tuples that need a struct to stand in for them.
    long_tuples: BTreeSet<usize>,
}

impl<'a> Item<'a> {
    fn new(context: &'a Context<'a>, position: usize) -> Self {
        let definition = &context.schema.definitions()[position];
        Self {
            context,
            definition,
            name: ident(&definition.rust_ident()),
            place: Place::within(position),
            predicates: Vec::new(),
            long_tuples: BTreeSet::new(),
        }
    }

    fn generate(mut self) -> Result<TokenStream, Error> {
        let name = self.name.clone();
        let mut code = docs::attributes(&self.definition.docs);
        let lints = type_lints();
        code.extend(
            match (
                self.context.settings.extern_type(&self.definition.name)?,
                &self.definition.shape,
            ) {
                (Some(ty), _) => quote!(#lints pub type #name = #ty;),
                (None, Shape::Alias(ty)) => {
                    let ty = self.ty(ty);
                    quote!(#lints pub type #name = #ty;)
                }
                (None, Shape::Newtype(ty)) => {
                    let fields = self.unnamed_fields(ty);
                    self.implement(&quote!(pub struct #name(#(pub #fields),*);))?
                }
                (None, Shape::Struct(shape)) => {
                    let (options, fields) = (
                        bdsp(&options(shape.options)),
                        self.fields(&shape.fields, &quote!(pub))?,
                    );
                    self.implement(&quote!(#options pub struct #name { #fields }))?
                }
                (None, Shape::Enum(shape)) => {
                    let item = self.enumeration(shape)?;
                    self.implement(&item)?
                }
                (None, _) => unreachable!("the generator knows every shape"),
            },
        );
        if !self.predicates.is_empty() {
            let predicates = self.predicates.iter().map(|(_, function)| function);
            code.extend(quote!(#lints impl #name { #(#predicates)* }));
        }
        for &len in &self.long_tuples {
            let name = self.context.long_tuple(len, self.place);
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
        if matches!(&self.definition.shape, Shape::Enum(shape) if shape.unit_variants().count() == shape.variants.len())
        {
            names.insert(2, "Copy");
        }
        if self.is_key() {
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

    /// Whether the type can key a map, with no extern type in it, whose traits are not known.
    fn is_key(&self) -> bool {
        let mut chain =
            std::iter::successors(Some(self.definition), |definition| {
                match &definition.shape {
                    Shape::Alias(Type::Named(name)) | Shape::Newtype(Type::Named(name)) => {
                        self.context.schema.get(name)
                    }
                    _ => None,
                }
            });
        self.context
            .schema
            .is_key(&Type::named(&self.definition.name))
            && !chain.any(|definition| self.context.settings.is_extern(&definition.name))
    }

    fn ty(&mut self, ty: &Type) -> TokenStream {
        long_tuples(ty, &mut self.long_tuples);
        self.context.ty(ty, self.place)
    }

    fn unnamed_fields(&mut self, ty: &Type) -> Vec<TokenStream> {
        unnamed_fields(ty).iter().map(|ty| self.ty(ty)).collect()
    }

    fn fields(&mut self, fields: &[Field], visibility: &TokenStream) -> Result<TokenStream, Error> {
        let field = |field: &Field| {
            let (docs, attributes) = (
                docs::attributes(&field.docs),
                bdsp(&self.field_attributes(field)?),
            );
            let (name, ty) = (ident(&field.rust_ident()), self.ty(&field.ty));
            Ok(quote!(#docs #attributes #visibility #name: #ty,))
        };
        fields.iter().map(field).collect()
    }

    fn field_attributes(&mut self, field: &Field) -> Result<Vec<TokenStream>, Error> {
        let mut attributes = match field.role {
            Role::Flatten => vec![quote!(flatten)],
            Role::Rest => vec![quote!(rest)],
            _ => wire_names(&field.rust_ident(), &field.key, &field.aliases),
        };
        if let Some(literal) = &field.default {
            let value = self.context.value(&field.ty, literal, self.place)?;
            let is_plain = self.context.is_rust_default(&field.ty, literal);
            attributes.push(if is_plain {
                quote!(default)
            } else {
                quote!(default = #value)
            });
        }
        if let Some(omit) = field.omit {
            let predicate = self.predicate(field, omit)?;
            attributes.push(quote!(skip_if = #predicate));
        }
        Ok(attributes)
    }

    /// The path of the function that says when to leave `field` out.
    fn predicate(&mut self, field: &Field, omit: Omit) -> Result<String, Error> {
        match (omit, self.context.schema.unalias(&field.ty)) {
            (Omit::IfNone, _) => return Ok("::core::option::Option::is_none".into()),
            (Omit::IfEmpty, Type::String) => {
                return Ok("::bdsp_runtime::v1::String::is_empty".into());
            }
            (Omit::IfEmpty, Type::Map(..)) => {
                return Ok("::bdsp_runtime::v1::BTreeMap::is_empty".into());
            }
            (Omit::IfEmpty, _) => return Ok("::bdsp_runtime::v1::Vec::is_empty".into()),
            _ => {}
        }
        // Variants may have fields of the same name.
        let mut name = format_ident!(
            "is_default_{}",
            field
                .rust_ident()
                .trim_start_matches("r#")
                .trim_matches('_')
        );
        while self.predicates.iter().any(|(taken, _)| *taken == name) {
            name = format_ident!("{name}_{}", self.predicates.len());
        }
        let ty = self.ty(&field.ty);
        let literal = field
            .default
            .as_ref()
            .expect("a checked `@omit_default` has a default");
        let value = self.context.value(&field.ty, literal, self.place)?;
        let function = quote! {
            fn #name(value: &#ty) -> bool {
                let default: #ty = #value;
                *value == default
            }
        };
        let path = format!("{}::{name}", self.name);
        self.predicates.push((name, function));
        Ok(path)
    }

    fn enumeration(&mut self, shape: &Enum) -> Result<TokenStream, Error> {
        let mut attributes = match &shape.tagging {
            Tagging::Internal(key) => vec![quote!(tag = #key)],
            Tagging::Untagged => vec![quote!(untagged)],
            Tagging::Repr => vec![quote!(repr)],
            _ => Vec::new(),
        };
        if shape
            .variants
            .iter()
            .any(|variant| matches!(variant.payload, Payload::Fields(_)))
        {
            attributes.extend(options(shape.options));
        }
        // Without this, discriminants are `isize`, which may be only 32 bits wide.
        let numbers = || shape.discriminants().map(|(_, number)| number);
        let repr = numbers()
            .any(|number| i32::try_from(number).is_err())
            .then(|| {
                if numbers().any(|number| number < 0) {
                    quote!(#[repr(i64)])
                } else {
                    quote!(#[repr(u64)])
                }
            });
        let derives_default = self
            .derives()?
            .iter()
            .any(|derive| is_same_derive(derive, &parse_quote!(Default)));
        let default = shape.unit_variants().next().filter(|_| derives_default);
        let mut variants = TokenStream::new();
        for variant in &shape.variants {
            variants.extend(docs::attributes(&variant.docs));
            variants.extend((default == Some(variant)).then(|| quote!(#[default])));
            variants.extend(self.variant(variant, &shape.tagging)?);
        }
        let (name, attributes) = (&self.name, bdsp(&attributes));
        Ok(quote!(#repr #attributes pub enum #name { #variants }))
    }

    fn variant(&mut self, variant: &Variant, tagging: &Tagging) -> Result<TokenStream, Error> {
        let name = variant.rust_ident();
        let mut attributes = match tagging {
            Tagging::Untagged | Tagging::Repr => Vec::new(),
            _ => wire_names(&name, &variant.name, &variant.aliases),
        };
        attributes.extend(matches!(variant.payload, Payload::Other(_)).then(|| quote!(other)));
        let mut unnamed = |ty: &Type| {
            let fields = self.unnamed_fields(ty);
            quote!((#(#fields),*))
        };
        let payload = match &variant.payload {
            Payload::Type(ty) => unnamed(ty),
            Payload::Other(Keep::Name) => unnamed(&Type::String),
            Payload::Other(Keep::NameAndPayload) => {
                unnamed(&Type::Tuple(vec![Type::String, Type::Any]))
            }
            Payload::Fields(fields) => {
                let fields = self.fields(fields, &TokenStream::new())?;
                quote!({ #fields })
            }
            _ => TokenStream::new(),
        };
        let discriminant = variant.discriminant.map(Token::i128_unsuffixed).into_iter();
        let (name, attributes) = (ident(&name), bdsp(&attributes));
        Ok(quote!(#attributes #name #payload #(= #discriminant)*,))
    }
}

/// Whoever includes the code cannot mend it, and may use only some of it.
fn type_lints() -> TokenStream {
    quote!(#[allow(dead_code, missing_docs, unreachable_pub, clippy::all, clippy::pedantic)])
}

fn bdsp(arguments: &[TokenStream]) -> Option<TokenStream> {
    (!arguments.is_empty()).then(|| quote!(#[bdsp(#(#arguments),*)]))
}

fn options(options: Options) -> Vec<TokenStream> {
    let all = [
        (options.layout == Layout::List, quote!(layout = "list")),
        (options.omit_none, quote!(omit_none)),
        (options.deny_unknown_fields, quote!(deny_unknown_fields)),
    ];
    all.into_iter()
        .filter_map(|(is_set, argument)| is_set.then_some(argument))
        .collect()
}

fn wire_names(rust_ident: &str, name: &str, aliases: &[String]) -> Vec<TokenStream> {
    let rename = (rust_ident.trim_start_matches("r#") != name).then(|| quote!(rename = #name));
    rename
        .into_iter()
        .chain(aliases.iter().map(|alias| quote!(alias = #alias)))
        .collect()
}

fn long_tuples(ty: &Type, lengths: &mut BTreeSet<usize>) {
    match ty {
        Type::Optional(inner) | Type::List(inner) | Type::Array(inner, _) | Type::Map(_, inner) => {
            long_tuples(inner, lengths)
        }
        Type::Tuple(items) => {
            lengths.extend((items.len() > LONGEST_STD_TUPLE).then_some(items.len()));
            items.iter().for_each(|item| long_tuples(item, lengths));
        }
        _ => {}
    }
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
