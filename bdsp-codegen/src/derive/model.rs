//! A type as an emitter sees it, from one side: attributes applied, keys settled.

use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Ident, Member, Type};

use super::attr::{
    Attrs, Dialect, FieldAttrs, Function, Given, Halves, Layout, Side, TypeAttrs, VariantAttrs,
    is_serdes, value_of,
};
use super::case::Case;
use super::errors::Errors;
use super::spelling::{
    is_bare_path, is_borrowable_cow, is_byte_array, is_phantom, is_primitive, is_str_reference,
};

pub(super) struct Item<'a> {
    pub(super) input: &'a DeriveInput,
    pub(super) attrs: TypeAttrs,
    pub(super) body: Body<'a>,
    /// Variants that this side leaves out, and that `body` so lacks.
    pub(super) skipped: Vec<&'a syn::Variant>,
    pub(super) view: View,
}

/// How a type is looked at.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub(super) side: Side,
    pub(super) serde: Adoption,
}

/// What serde's attributes and traits mean for a type.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Adoption {
    Ignored,
    /// Serde's derive works from the same attributes.
    Derived,
    /// Serde's derive was not seen. The attributes count as they do for it.
    Alone,
    /// Like `Alone`, unless the type turns out to have serde's trait, which then counts instead.
    UnlessImplemented,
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
    /// The name is under one key, and the payload under another.
    Adjacent {
        tag: String,
        content: String,
    },
    Untagged,
    Discriminant,
}

pub(super) struct Variant<'a> {
    pub(super) source: &'a syn::Variant,
    pub(super) attrs: VariantAttrs,
    pub(super) name: String,
    /// The other names that are read.
    pub(super) aliases: Vec<String>,
    pub(super) fields: Fields<'a>,
    /// By its own attribute, or by the enum's.
    pub(super) is_untagged: bool,
}

/// The content of a struct or a variant.
pub(super) struct Fields<'a> {
    pub(super) source: &'a syn::Fields,
    pub(super) form: Form,
    pub(super) all: Vec<Field<'a>>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Form {
    /// A variant with nothing to write. A unit struct is a dictionary with no fields.
    Unit,
    /// The one field that is not skipped stands for the whole.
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
    /// The other keys that are read.
    pub(super) aliases: Vec<String>,
    pub(super) role: Role,
    pub(super) codec: Codec,
    /// The constant that reports a missing trait, once `trait_checks` has given it one.
    pub(super) check: Option<Ident>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Role {
    /// Has a key or a position of its own.
    Plain,
    Skipped,
    /// Its entries stand in its place.
    Flattened,
    /// Flattened, and read after all the others.
    Rest,
}

/// What writes or reads a field's value.
pub(super) enum Codec {
    /// Its type's `Encode` or `Decode`.
    Own,
    /// Those or serde's traits, as the compiler finds.
    Found,
    Function(Function),
}

impl<'a> Item<'a> {
    /// Builds the model. It must pass `check` before anything but stubs is emitted from it.
    pub(super) fn new(input: &'a DeriveInput, view: View, errors: &mut Errors) -> Self {
        let attrs = TypeAttrs::parse(&input.attrs, view.adopts(), errors);
        let mut skipped = Vec::new();
        let body = match &input.data {
            Data::Struct(data) => {
                let form = match (&data.fields, value_of(&attrs.layout)) {
                    (_, Some(Layout::List)) => Form::List,
                    (syn::Fields::Unnamed(_), _) => Form::Tuple,
                    _ => Form::Dict,
                };
                let mut fields = Fields::new(&data.fields, form, &attrs.rename_all, view, errors);
                if attrs.transparent.is_some() {
                    fields.make_transparent(view);
                } else if let (Form::Tuple, [only]) = (form, &mut fields.all[..]) {
                    // Serde's derive pays no heed to `skip` on the content of a newtype.
                    if is_serdes(only.attrs.skip.on(view.side)) {
                        only.role = Role::Plain;
                    }
                    if only.role != Role::Skipped {
                        fields.form = Form::Newtype;
                    }
                }
                Body::Struct(fields)
            }
            Data::Enum(data) => {
                let (left_out, variants): (Vec<_>, Vec<_>) = (data.variants.iter())
                    .map(|variant| Variant::new(variant, &attrs, view, errors))
                    .partition(|variant| variant.attrs.skip.covers(view.side));
                skipped.extend(left_out.iter().map(|variant| variant.source));
                let tagging = match &variants[..] {
                    [] => Tagging::External,
                    [first, ..] if first.is_untagged && attrs.repr.is_none() => Tagging::Untagged,
                    _ => Tagging::new(&attrs),
                };
                Body::Enum(tagging, variants)
            }
            Data::Union(data) => {
                let message = "a union does not know which field it holds: use an enum";
                errors.at(data.union_token, message);
                Body::Enum(Tagging::External, Vec::new())
            }
        };
        Self {
            input,
            attrs,
            body,
            skipped,
            view,
        }
    }

    pub(super) fn decodes(&self) -> bool {
        self.attrs.encode_only.is_none()
    }

    /// The attribute that names the type whose bytes this one has.
    pub(super) fn conversion(&self) -> &Option<Given<Type>> {
        match self.view.side {
            Side::Encode | Side::Both => &self.attrs.into,
            Side::Decode => &self.attrs.try_from,
        }
    }

    /// The type whose bytes this one has.
    pub(super) fn proxy(&self) -> Option<&Type> {
        value_of(self.conversion())
    }

    /// The key and the name of the tag that a struct writes. It reads any, or none.
    pub(super) fn struct_tag(&self) -> Option<[String; 2]> {
        let tag = value_of(&self.attrs.tag).filter(|_| self.view.side != Side::Decode)?;
        let name = wire_name(&self.input.ident, &self.attrs.rename, None, self.view.side);
        matches!(&self.body, Body::Struct(fields) if fields.form == Form::Dict)
            .then(|| [tag.value(), name])
    }

    pub(super) fn variants(&self) -> &[Variant<'a>] {
        match &self.body {
            Body::Struct(_) => &[],
            Body::Enum(_, variants) => variants,
        }
    }

    /// The content of the struct, or of each variant.
    pub(super) fn contents(&self) -> impl Iterator<Item = &Fields<'a>> {
        let own = match &self.body {
            Body::Struct(fields) => Some(fields),
            Body::Enum(..) => None,
        };
        (own.into_iter()).chain(self.variants().iter().map(|variant| &variant.fields))
    }

    /// The fields of the struct, or of all variants.
    pub(super) fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.contents().flat_map(|fields| &fields.all)
    }

    pub(super) fn fields_mut(&mut self) -> Vec<&mut Field<'a>> {
        match &mut self.body {
            Body::Struct(fields) => fields.all.iter_mut().collect(),
            Body::Enum(_, variants) => (variants.iter_mut())
                .flat_map(|variant| &mut variant.fields.all)
                .collect(),
        }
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

    /// How the type is the key of a map, if it can be one.
    pub(super) fn as_key(&self) -> Option<Key<'_, 'a>> {
        match self.proxy() {
            Some(proxy) if is_str_reference(proxy) => return Some(Key::Name),
            // Any other may elide a lifetime, which a where-clause cannot.
            Some(proxy) => return is_bare_path(proxy).then_some(Key::Proxy(proxy)),
            None => {}
        }
        let is_name = |variant: &Variant<'_>| match variant.fields.form {
            _ if variant.is_untagged => false,
            Form::Unit => true,
            _ => variant.is_other() && variant.fields.all.len() == 1,
        };
        match &self.body {
            Body::Enum(Tagging::External, variants) if variants.iter().all(is_name) => {
                Some(Key::Name)
            }
            Body::Enum(Tagging::Discriminant, variants) => Some(Key::Discriminant(variants)),
            Body::Struct(fields) => (fields.content())
                .filter(|field| field.function().is_none() && !self.is_held_by(field))
                .map(|field| Key::Newtype(fields, field)),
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

impl View {
    pub(super) fn adopts(self) -> bool {
        self.serde != Adoption::Ignored
    }
}

/// The ways in which a derived type is the key of a map.
pub(super) enum Key<'i, 'a> {
    /// It is a string already.
    Name,
    Discriminant(&'i [Variant<'a>]),
    /// If this one of its fields is one.
    Newtype(&'i Fields<'a>, &'i Field<'a>),
    /// If the type that it converts to or from is one.
    Proxy(&'i Type),
}

impl Tagging {
    fn new(attrs: &TypeAttrs) -> Self {
        match (value_of(&attrs.tag), value_of(&attrs.content)) {
            (Some(tag), Some(content)) => Self::Adjacent {
                tag: tag.value(),
                content: content.value(),
            },
            (Some(tag), None) => Self::Internal(tag.value()),
            _ if attrs.untagged.is_some() => Self::Untagged,
            _ if attrs.repr.is_some() => Self::Discriminant,
            _ => Self::External,
        }
    }

    /// How `variant` of an enum with this tagging is told.
    pub(super) fn of(&self, variant: &Variant<'_>) -> &Self {
        match variant.is_untagged {
            true => &Self::Untagged,
            false => self,
        }
    }
}

impl<'a> Variant<'a> {
    fn new(source: &'a syn::Variant, outer: &TypeAttrs, view: View, errors: &mut Errors) -> Self {
        let attrs = VariantAttrs::parse(&source.attrs, view.adopts(), errors);
        let form = match (&source.fields, value_of(&outer.layout)) {
            (syn::Fields::Unit, _) => Form::Unit,
            (syn::Fields::Unnamed(_), _) => Form::Tuple,
            (syn::Fields::Named(_), Some(Layout::List)) => Form::List,
            (syn::Fields::Named(_), _) => Form::Dict,
        };
        let case = (attrs.rename_all.clone()).or(outer.rename_all_fields.clone());
        let mut fields = Fields::new(&source.fields, form, &case, view, errors);
        if let (Form::Tuple, [only]) = (form, &mut fields.all[..]) {
            only.inherit(&attrs, view);
            fields.form = match only.role {
                Role::Skipped if is_serdes(only.attrs.skip.on(view.side)) => Form::Unit,
                Role::Skipped => Form::Tuple,
                _ => Form::Newtype,
            };
        }
        let name_on = |side| {
            let case = value_of(outer.rename_all.on(side));
            let renamed = case.map(|case| (*case, Case::variant as Rule));
            wire_name(&source.ident, &attrs.rename, renamed, side)
        };
        let (name, aliases) = names(name_on, &attrs.aliases, view.side);
        Self {
            is_untagged: attrs.untagged.is_some() || outer.untagged.is_some(),
            name,
            aliases,
            fields,
            source,
            attrs,
        }
    }

    pub(super) fn ident(&self) -> &'a Ident {
        &self.source.ident
    }

    /// The name, then the aliases.
    pub(super) fn names(&self) -> Vec<String> {
        [std::slice::from_ref(&self.name), &self.aliases].concat()
    }

    /// All names that a reader takes for a variant of their own.
    pub(super) fn known_names(variants: &[Self]) -> Vec<String> {
        let known = Self::tagged(variants).iter().filter(|it| !it.is_other());
        known.flat_map(Self::names).collect()
    }

    /// The variants before the first untagged one.
    pub(super) fn tagged(variants: &[Self]) -> &[Self] {
        let count = variants.iter().take_while(|it| !it.is_untagged).count();
        &variants[..count]
    }

    pub(super) fn is_other(&self) -> bool {
        self.attrs.other.is_some()
    }
}

impl<'a> Fields<'a> {
    fn new(
        source: &'a syn::Fields,
        form: Form,
        case: &Halves<Case>,
        view: View,
        errors: &mut Errors,
    ) -> Self {
        let fields = source.iter().enumerate();
        let mut all: Vec<_> = fields
            .map(|(position, field)| Field::new(field, position, case, view, errors))
            .collect();
        // As one field of several, the bridge too writes it as binary.
        for field in all
            .iter_mut()
            .filter(|_| source.len() > 1 || form == Form::Dict)
        {
            if matches!(field.codec, Codec::Found) && is_byte_array(field.ty()) {
                field.codec = Codec::Own;
            }
        }
        // In a list layout, leaving a field out would move the later ones into its place.
        for field in all.iter_mut().filter(|_| form == Form::List) {
            (field.attrs.skip_if).take_if(|given| given.dialect == Dialect::Serde);
        }
        Self { source, form, all }
    }

    /// Skips what serde's derive does to find the one field: markers, and then fields with defaults.
    fn make_transparent(&mut self, view: View) {
        let is_filler: [fn(&Field<'_>) -> bool; 2] = [
            |field| is_phantom(field.ty()),
            |field| field.attrs.default.is_some(),
        ];
        for is_filler in is_filler {
            if self.written().any(|field| !is_filler(field)) {
                let fillers = self.all.iter_mut().filter(|field| is_filler(field));
                fillers.for_each(|field| field.role = Role::Skipped);
            }
        }
        if self.written().count() == 1 {
            for field in &mut self.all {
                field.codec = Codec::new(&field.attrs, field.ty(), view);
            }
            self.form = Form::Newtype;
        }
    }

    /// The field that stands for the whole, in a newtype.
    pub(super) fn content(&self) -> Option<&Field<'a>> {
        self.written().next().filter(|_| self.form == Form::Newtype)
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
        case: &Halves<Case>,
        view: View,
        errors: &mut Errors,
    ) -> Self {
        let attrs = FieldAttrs::parse(&source.attrs, view.adopts(), errors);
        let key_on = |side| match (&source.ident, value_of(&attrs.label)) {
            (None, _) => position.to_string(),
            (_, Some(label)) if attrs.rename.on(side).is_none() => label.value(),
            (Some(ident), _) => {
                let renamed = value_of(case.on(side)).map(|case| (*case, Case::field as Rule));
                wire_name(ident, &attrs.rename, renamed, side)
            }
        };
        let (key, aliases) = names(key_on, &attrs.aliases, view.side);
        let role = match (&attrs.rest, &attrs.flatten) {
            _ if attrs.skip.covers(view.side) => Role::Skipped,
            (Some(_), _) => Role::Rest,
            (_, Some(_)) => Role::Flattened,
            _ => Role::Plain,
        };
        Self {
            member: (source.ident.clone()).map_or_else(|| position.into(), Member::Named),
            codec: Codec::new(&attrs, &source.ty, view),
            check: None,
            source,
            attrs,
            position,
            key,
            aliases,
            role,
        }
    }

    /// Takes what the attributes of a newtype variant say of its content.
    fn inherit(&mut self, variant: &VariantAttrs, view: View) {
        self.attrs.with = variant.with.clone().or(self.attrs.with.clone());
        self.attrs.borrow = self.attrs.borrow.take().or(variant.borrow.clone());
        self.codec = Codec::new(&self.attrs, self.ty(), view);
    }

    pub(super) fn ty(&self) -> &'a Type {
        &self.source.ty
    }

    /// The key, then the aliases.
    pub(super) fn keys(&self) -> Vec<String> {
        [std::slice::from_ref(&self.key), &self.aliases].concat()
    }

    pub(super) fn is_part(&self) -> bool {
        matches!(self.role, Role::Flattened | Role::Rest)
    }

    /// Whether it is flattened by serde's rules, under which several parts may read one key.
    pub(super) fn is_shared_part(&self) -> bool {
        self.role == Role::Flattened && is_serdes(&self.attrs.flatten)
    }

    pub(super) fn function(&self) -> Option<&Function> {
        match &self.codec {
            Codec::Function(function) => Some(function),
            Codec::Own | Codec::Found => None,
        }
    }

    pub(super) fn has_own_codec(&self) -> bool {
        matches!(self.codec, Codec::Own)
    }
}

impl Codec {
    fn new(attrs: &FieldAttrs, ty: &Type, view: View) -> Self {
        let is_borrowed_cow = attrs.borrow.is_some() && is_borrowable_cow(ty);
        match value_of(attrs.with.on(view.side)) {
            Some(function) => Self::Function(function.clone()),
            None if !view.adopts() || is_primitive(ty) || is_borrowed_cow => Self::Own,
            None => Self::Found,
        }
    }
}

type Rule = fn(Case, &str) -> String;

fn wire_name(
    ident: &Ident,
    rename: &Halves<syn::LitStr>,
    case: Option<(Case, Rule)>,
    side: Side,
) -> String {
    let name = ident.unraw().to_string();
    match (value_of(rename.on(side)), case) {
        (Some(rename), _) => rename.value(),
        (None, Some((case, apply))) => apply(case, &name),
        (None, None) => name,
    }
}

/// The name on `side`, and each other name that is read.
fn names(
    name_on: impl Fn(Side) -> String,
    aliases: &[Given<syn::LitStr>],
    side: Side,
) -> (String, Vec<String>) {
    let (name, mut others) = (name_on(side), Vec::new());
    for other in (aliases.iter().map(|alias| alias.value.value())).chain([name_on(Side::Decode)]) {
        if other != name && !others.contains(&other) {
            others.push(other);
        }
    }
    (name, others)
}
