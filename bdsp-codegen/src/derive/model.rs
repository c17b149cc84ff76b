//! A type as the emitters see it: attributes applied, keys settled.

use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Ident, LitStr, Member, Type};

use super::attr::{FieldAttrs, Given, Layout, TypeAttrs, VariantAttrs, value_of};
use super::case::Case;
use super::errors::Errors;
use super::spelling::{is_bare_path, is_str_reference};

pub(super) struct Item<'a> {
    pub(super) input: &'a DeriveInput,
    pub(super) attrs: TypeAttrs,
    pub(super) body: Body<'a>,
}

pub(super) enum Body<'a> {
    Struct(Fields<'a>),
    Enum(Tagging, Vec<Variant<'a>>),
}

/// How an enum tells its variants apart.
pub(super) enum Tagging {
    /// `"Name"` or `{"Name": payload}`.
    External,
    /// The name is under this key, beside the payload's own.
    Internal(String),
    Untagged,
    Discriminant,
}

pub(super) struct Variant<'a> {
    pub(super) source: &'a syn::Variant,
    pub(super) attrs: VariantAttrs,
    pub(super) name: String,
    pub(super) fields: Fields<'a>,
}

/// The content of a struct or a variant.
pub(super) struct Fields<'a> {
    pub(super) source: &'a syn::Fields,
    pub(super) form: Form,
    pub(super) all: Vec<Field<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// A unit variant. A unit struct is a dictionary with no fields.
    Unit,
    /// The one field stands for the whole.
    Newtype,
    /// A list of exactly these fields.
    Tuple,
    /// A list whose last fields may be missing or extra.
    List,
    Dict,
}

pub(super) struct Field<'a> {
    pub(super) source: &'a syn::Field,
    pub(super) attrs: FieldAttrs,
    pub(super) member: Member,
    pub(super) position: usize,
    pub(super) key: String,
    pub(super) role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Has a key or a position of its own.
    Plain,
    Skipped,
    /// Its entries stand in its place.
    Flattened,
    /// Flattened, and read after all the others.
    Rest,
}

impl<'a> Item<'a> {
    /// Builds and checks the model. If `errors` grew, only stubs may be emitted from it.
    pub(super) fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let attrs = TypeAttrs::parse(&input.attrs, errors);
        let layout = value_of(&attrs.layout).copied();
        let body = match &input.data {
            Data::Struct(data) => {
                let form = match (&data.fields, layout) {
                    (_, Some(Layout::List)) => Form::List,
                    (syn::Fields::Unnamed(_), _) => Form::Tuple,
                    _ => Form::Dict,
                };
                Body::Struct(Fields::new(
                    &data.fields,
                    form,
                    value_of(&attrs.rename_all),
                    errors,
                ))
            }
            Data::Enum(data) => {
                let variants = data
                    .variants
                    .iter()
                    .map(|variant| Variant::new(variant, &attrs, errors));
                let tagging = match data.variants.is_empty() {
                    true => Tagging::External,
                    false => Tagging::new(&attrs),
                };
                Body::Enum(tagging, variants.collect())
            }
            Data::Union(data) => {
                let message = "a union does not know which field it holds: use an enum";
                errors.at(data.union_token, message);
                Body::Enum(Tagging::External, Vec::new())
            }
        };
        let item = Self { input, attrs, body };
        super::check::item(&item, errors);
        item
    }

    pub(super) fn encodes(&self) -> bool {
        self.attrs.decode_only.is_none()
    }

    pub(super) fn decodes(&self) -> bool {
        self.attrs.encode_only.is_none()
    }

    /// The type whose bytes this one has: the one it writes, or if it only reads, the one it reads.
    pub(super) fn proxy(&self) -> Option<&Type> {
        let proxy = if self.encodes() {
            &self.attrs.into
        } else {
            &self.attrs.try_from
        };
        value_of(proxy)
    }

    /// The fields of the struct, or of all variants.
    pub(super) fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        let (fields, variants) = match &self.body {
            Body::Struct(fields) => (&fields.all[..], &[][..]),
            Body::Enum(_, variants) => (&[][..], &variants[..]),
        };
        fields
            .iter()
            .chain(variants.iter().flat_map(|variant| &variant.fields.all))
    }

    /// Whether fields may be unaligned, so that they are copied rather than borrowed.
    pub(super) fn is_packed(&self) -> bool {
        self.has_repr("packed")
    }

    /// Whether `word` stands in one of the type's `#[repr(...)]` attributes.
    pub(super) fn has_repr(&self, word: &str) -> bool {
        let has_word = |attr: &Attribute| {
            let list = attr
                .meta
                .require_list()
                .ok()
                .filter(|list| list.path.is_ident("repr"));
            list.is_some_and(|list| super::tokens::mentions(list.tokens.clone(), word))
        };
        self.input.attrs.iter().any(has_word)
    }

    /// How the type is the key of a map, if it can be one. `proxy` is `into` or `try_from`.
    pub(super) fn as_key<'i>(&'i self, proxy: &'i Option<Given<Type>>) -> Option<Key<'i, 'a>> {
        match value_of(proxy) {
            Some(proxy) if is_str_reference(proxy) => return Some(Key::Name),
            // Any other may elide a lifetime, which a where-clause cannot.
            Some(proxy) => return is_bare_path(proxy).then_some(Key::Proxy(proxy)),
            None => {}
        }
        let is_name = |variant: &Variant<'_>| {
            variant.fields.form == Form::Unit || variant.is_other() && variant.fields.all.len() == 1
        };
        match &self.body {
            Body::Enum(Tagging::External, variants) if variants.iter().all(is_name) => {
                Some(Key::Name)
            }
            Body::Enum(Tagging::Discriminant, variants) => Some(Key::Discriminant(variants)),
            Body::Struct(fields) if fields.form == Form::Newtype => {
                let field = &fields.all[0];
                (field.attrs.with.is_none() && !self.is_held_by(field))
                    .then_some(Key::Newtype(field))
            }
            _ => None,
        }
    }

    /// Whether the field's type names this one. A bare path never does, as in `Url(url::Url)`.
    pub(super) fn is_held_by(&self, field: &Field<'_>) -> bool {
        let names = |name: &str| {
            super::tokens::mentions(quote::ToTokens::to_token_stream(field.ty()), name)
        };
        !is_bare_path(field.ty()) && (names("Self") || names(&self.input.ident.to_string()))
    }
}

/// The ways in which a derived type is the key of a map.
pub(super) enum Key<'i, 'a> {
    /// It is a string already.
    Name,
    Discriminant(&'i [Variant<'a>]),
    /// If its field is one.
    Newtype(&'i Field<'a>),
    /// If the type that it converts to or from is one.
    Proxy(&'i Type),
}

impl Tagging {
    fn new(attrs: &TypeAttrs) -> Self {
        match value_of(&attrs.tag) {
            Some(tag) => Self::Internal(tag.value()),
            None if attrs.untagged.is_some() => Self::Untagged,
            None if attrs.repr.is_some() => Self::Discriminant,
            None => Self::External,
        }
    }
}

impl<'a> Variant<'a> {
    fn new(source: &'a syn::Variant, outer: &TypeAttrs, errors: &mut Errors) -> Self {
        let attrs = VariantAttrs::parse(&source.attrs, errors);
        let form = match (&source.fields, value_of(&outer.layout)) {
            (syn::Fields::Unit, _) => Form::Unit,
            (syn::Fields::Unnamed(_), _) => Form::Tuple,
            (syn::Fields::Named(_), Some(Layout::List)) => Form::List,
            (syn::Fields::Named(_), _) => Form::Dict,
        };
        Self {
            name: wire_name(
                &source.ident,
                value_of(&attrs.rename),
                value_of(&outer.rename_all),
                Case::variant,
            ),
            fields: Fields::new(
                &source.fields,
                form,
                value_of(&outer.rename_all_fields),
                errors,
            ),
            source,
            attrs,
        }
    }

    pub(super) fn ident(&self) -> &'a Ident {
        &self.source.ident
    }

    /// The name, then the aliases.
    pub(super) fn names(&self) -> Vec<String> {
        let aliases = self.attrs.aliases.iter().map(|alias| alias.value.value());
        std::iter::once(self.name.clone()).chain(aliases).collect()
    }

    /// All names that a reader takes for a variant of their own.
    pub(super) fn known_names(variants: &[Self]) -> Vec<String> {
        let known = variants.iter().filter(|variant| !variant.is_other());
        known.flat_map(Self::names).collect()
    }

    pub(super) fn is_other(&self) -> bool {
        self.attrs.other.is_some()
    }
}

impl<'a> Fields<'a> {
    fn new(source: &'a syn::Fields, form: Form, case: Option<&Case>, errors: &mut Errors) -> Self {
        let fields = source.iter().enumerate();
        let all: Vec<_> = fields
            .map(|(position, field)| Field::new(field, position, case, errors))
            .collect();
        let form = match &all[..] {
            [only] if form == Form::Tuple && only.role != Role::Skipped => Form::Newtype,
            _ => form,
        };
        Self { source, form, all }
    }

    /// The fields that are on the wire.
    pub(super) fn written(&self) -> impl Iterator<Item = &Field<'a>> {
        self.all.iter().filter(|field| field.role != Role::Skipped)
    }

    /// The fields that have a key or a position of their own.
    pub(super) fn plain(&self) -> impl Iterator<Item = &Field<'a>> {
        self.all.iter().filter(|field| field.role == Role::Plain)
    }
}

impl<'a> Field<'a> {
    fn new(
        source: &'a syn::Field,
        position: usize,
        case: Option<&Case>,
        errors: &mut Errors,
    ) -> Self {
        let attrs = FieldAttrs::parse(&source.attrs, errors);
        let name = value_of(&attrs.rename).or(value_of(&attrs.label));
        let (member, key) = match &source.ident {
            Some(ident) => (
                ident.clone().into(),
                wire_name(ident, name, case, Case::field),
            ),
            None => (position.into(), position.to_string()),
        };
        let role = match (&attrs.skip, &attrs.rest, &attrs.flatten) {
            (Some(_), ..) => Role::Skipped,
            (_, Some(_), _) => Role::Rest,
            (.., Some(_)) => Role::Flattened,
            _ => Role::Plain,
        };
        Self {
            source,
            attrs,
            member,
            position,
            key,
            role,
        }
    }

    pub(super) fn ty(&self) -> &'a Type {
        &self.source.ty
    }

    /// The key, then the aliases.
    pub(super) fn keys(&self) -> Vec<String> {
        let aliases = self.attrs.aliases.iter().map(|alias| alias.value.value());
        std::iter::once(self.key.clone()).chain(aliases).collect()
    }

    pub(super) fn is_part(&self) -> bool {
        matches!(self.role, Role::Flattened | Role::Rest)
    }
}

fn wire_name(
    ident: &Ident,
    rename: Option<&LitStr>,
    case: Option<&Case>,
    apply: fn(Case, &str) -> String,
) -> String {
    let name = ident.unraw().to_string();
    match (rename, case) {
        (Some(rename), _) => rename.value(),
        (None, Some(case)) => apply(*case, &name),
        (None, None) => name,
    }
}
