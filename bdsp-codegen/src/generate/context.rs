//! What has to be known of a whole schema to generate any part of it.

use std::collections::HashSet;

use bdsp_schema::resolved::{
    Definition, DefinitionKind, Keep, Model, Payload, Record, Type, TypeId, Variant,
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::error::Error;
use super::names::{Names, ident};
use super::outputs::Output;
use super::settings::{Settings, Target, module_path};

/// The standard library has `Debug` and `PartialEq` for tuples up to this long.
const LONGEST_STD_TUPLE: usize = 12;

pub(super) struct Context<'a> {
    pub(super) model: Model,
    pub(super) settings: &'a Settings,
    pub(super) names: &'a Names,
    /// For each definition of an extern schema, the path of its module.
    modules: &'a [Option<String>],
    recursion_groups: Vec<usize>,
    /// For each definition, whether the schema lets it key a map.
    keys: Vec<bool>,
    /// For each type, whether it has a borrowed form.
    borrowable: Vec<bool>,
}

/// Whether strings and bytes are owned, or borrowed from the input.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ownership {
    Owned,
    Borrowed,
}

/// Where a type stands.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The definition that it is written in, or else the type of a constant.
    owner: TypeId,
    pub(super) ownership: Ownership,
    is_on_heap: bool,
}

impl Place {
    pub(super) fn new(owner: &Definition, ownership: Ownership) -> Self {
        Self {
            owner: owner.id,
            ownership,
            is_on_heap: false,
        }
    }

    /// The place of a constant's type, which is never boxed.
    pub(super) fn of_constant(ty: TypeId) -> Self {
        Self {
            owner: ty,
            ownership: Ownership::Owned,
            is_on_heap: true,
        }
    }

    /// The place of the types that are written in a definition which is mentioned here.
    pub(super) fn inside(self, definition: &Definition) -> Self {
        Self::new(definition, self.ownership)
    }

    /// The place of the items of a list, a set or a map.
    pub(super) fn on_heap(self) -> Self {
        Self {
            is_on_heap: true,
            ..self
        }
    }
}

impl<'a> Context<'a> {
    pub(super) fn new(output: &'a Output, settings: &'a Settings, names: &'a Names) -> Self {
        let schema = &output.schema;
        let model = Model::new(schema);
        let is_key = |it: &Definition| schema.is_key(&bdsp_schema::Type::named(&it.name));
        let mut context = Self {
            settings,
            names,
            modules: &output.modules,
            recursion_groups: schema.recursion_groups(),
            keys: model.definitions().iter().map(is_key).collect(),
            borrowable: vec![false; model.type_count()],
            model,
        };
        if settings.borrowed {
            context.borrowable = context.find_borrowable();
        }
        context
    }

    /// Marks the strings and bytes, and whatever holds them. An extern schema may have been
    /// generated with no borrowed types, so its types stay owned.
    fn find_borrowable(&self) -> Vec<bool> {
        let mut is_text =
            Vec::from_iter(self.model.ids().map(|id| match self.model.definition(id) {
                None => matches!(self.model[id], Type::String | Type::Bytes { len: None, .. }),
                Some(definition) => self.keeps_unknown_names(definition),
            }));
        let is_elsewhere = |it: &Definition| self.module(it).is_some();
        for definition in self
            .model
            .definitions()
            .iter()
            .filter(|it| is_elsewhere(it))
        {
            for id in self
                .written_in(definition)
                .into_iter()
                .chain([definition.id])
            {
                is_text[id.index()] &= self
                    .model
                    .definition(id)
                    .is_some_and(|it| !is_elsewhere(it));
            }
        }
        self.holders(
            |id| is_text[id.index()],
            |id| match self.model.definition(id) {
                Some(definition) if is_elsewhere(definition) => Vec::new(),
                _ => self.parts(id),
            },
        )
    }

    /// For each type, whether it `is_sought`, or leads to one that is through its `parts`.
    pub(super) fn holders(
        &self,
        is_sought: impl Fn(TypeId) -> bool,
        parts: impl Fn(TypeId) -> Vec<TypeId>,
    ) -> Vec<bool> {
        let mut holders = vec![Vec::new(); self.model.type_count()];
        for id in self.model.ids() {
            parts(id)
                .into_iter()
                .for_each(|part| holders[part.index()].push(id));
        }
        let mut marks = vec![false; holders.len()];
        let mut pending = Vec::from_iter(self.model.ids().filter(|&id| is_sought(id)));
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut marks[id.index()], true) {
                pending.extend(&holders[id.index()]);
            }
        }
        marks
    }

    /// The path of the module that holds a definition of an extern schema.
    pub(super) fn module(&self, definition: &Definition) -> Option<&str> {
        self.modules[definition.id.index()].as_deref()
    }

    /// How code here reaches an item called `name` that stands beside `definition`.
    fn beside(&self, definition: &Definition, name: &Ident) -> TokenStream {
        let module = self.module(definition).into_iter();
        let module = module.flat_map(module_path);
        quote!(#(#module::)* #name)
    }

    fn keeps_unknown_names(&self, definition: &Definition) -> bool {
        let keeps = |payload: &Payload| {
            matches!(payload, Payload::Other(Keep::Name | Keep::NameAndPayload))
        };
        matches!(self.shape(definition), Shape::Enum(shape) if shape.variants.iter().any(|it| keeps(&it.payload)))
    }

    /// Whether the type is spelled with a lifetime in this place.
    pub(super) fn borrows(&self, id: TypeId, place: Place) -> bool {
        place.ownership == Ownership::Borrowed && self.borrowable[id.index()]
    }

    /// What a definition becomes in Rust.
    pub(super) fn shape(&self, definition: &Definition) -> Shape<'_> {
        match (definition.kind, &self.model[definition.id]) {
            _ if self.settings.is_extern(&definition.name) => Shape::Extern,
            (DefinitionKind::Alias(target), _) => Shape::Alias(target),
            (DefinitionKind::Newtype(inner), _) => Shape::TupleStruct(self.unnamed_fields(inner)),
            (DefinitionKind::Own, Type::Struct(record)) => Shape::Struct(record),
            (DefinitionKind::Own, Type::Enum(shape)) => Shape::Enum(shape),
            (DefinitionKind::Own, _) => unreachable!("it is a struct or an enum"),
        }
    }

    /// The name of a definition in this place, without its lifetime.
    pub(super) fn name(&self, definition: &Definition, place: Place) -> Ident {
        match self.borrows(definition.id, place) {
            true => ident(self.names.borrowed(&definition.rust_name)),
            false => ident(&definition.rust_name),
        }
    }

    /// Like [`name`](Self::name), for a definition that may be in another module.
    pub(super) fn path(&self, definition: &Definition, place: Place) -> TokenStream {
        self.beside(definition, &self.name(definition, place))
    }

    /// What the name in an option stands for.
    pub(super) fn target(&self, name: &str) -> Option<Target> {
        self.model.definitions().iter().find_map(|definition| {
            let is_borrowed_name = self.borrowable[definition.id.index()]
                && self.names.borrowed(&definition.rust_name) == name;
            (definition.name == name || is_borrowed_name).then(|| Target {
                refusal: match self.shape(definition) {
                    _ if self.module(definition).is_some() => {
                        Some("it is in an extern schema, which is not generated here")
                    }
                    Shape::Extern | Shape::Alias(_) => {
                        Some("it becomes an alias, which takes no derives or attributes")
                    }
                    Shape::TupleStruct(_) | Shape::Struct(_) | Shape::Enum(_) => None,
                },
                is_in_schema: definition.name == name,
            })
        })
    }

    /// Every mention that could lead back to its own definition is boxed, so the order of the
    /// definitions changes nothing. An alias has the box inside it.
    pub(super) fn is_boxed(&self, target: &Definition, place: Place) -> bool {
        let group = |id: TypeId| self.recursion_groups[id.index()];
        !place.is_on_heap
            && group(target.id) == group(place.owner)
            && !matches!(target.kind, DefinitionKind::Alias(_))
    }

    /// Whether the type can key a map, with no extern type in it, whose traits are not known.
    pub(super) fn is_key(&self, definition: &Definition) -> bool {
        let is_key = |id| self.model.definition(id).is_none_or(|it| self.is_key(it));
        self.keys[definition.id.index()]
            && !self.settings.is_extern(&definition.name)
            && self.parts(definition.id).into_iter().all(is_key)
    }

    /// What Rust sees behind any aliases, unless that is a struct, an enum or an extern type.
    pub(super) fn built_in(&self, id: TypeId) -> Option<&Type> {
        match self.model.definition(id).map(|it| self.shape(it)) {
            None => Some(&self.model[id]),
            Some(Shape::Alias(target)) => self.built_in(target),
            Some(Shape::Extern | Shape::TupleStruct(_) | Shape::Struct(_) | Shape::Enum(_)) => None,
        }
    }

    /// The fields of a tuple struct or a tuple variant that holds `id`.
    pub(super) fn unnamed_fields(&self, id: TypeId) -> Vec<TypeId> {
        match (self.model.definition(id), &self.model[id]) {
            (None, Type::Tuple(items)) if items.len() > 1 => items.clone(),
            _ => vec![id],
        }
    }

    /// The types of a definition's fields, or the arguments of any other type.
    pub(super) fn parts(&self, id: TypeId) -> Vec<TypeId> {
        let fields = |record: &Record| Vec::from_iter(record.fields.iter().map(|field| field.ty));
        let of_payload = |payload: &Payload| match payload {
            Payload::Unit | Payload::Other(_) => Vec::new(),
            Payload::Type(id) => self.unnamed_fields(*id),
            Payload::Fields(record) => fields(record),
        };
        match self.model.definition(id).map(|it| self.shape(it)) {
            Some(Shape::Extern) => Vec::new(),
            Some(Shape::Alias(target)) => vec![target],
            Some(Shape::TupleStruct(items)) => items,
            Some(Shape::Struct(record)) => fields(record),
            Some(Shape::Enum(shape)) => shape
                .variants
                .iter()
                .flat_map(|it| of_payload(&it.payload))
                .collect(),
            None => match self.model[id] {
                Type::Optional(item)
                | Type::List(item)
                | Type::Set(item)
                | Type::Array(item, _)
                | Type::Bytes { item, .. } => vec![item],
                Type::Map(key, value) => vec![key, value],
                Type::Tuple(ref items) => items.clone(),
                Type::Unit | Type::Bool | Type::Integer(_) | Type::F32 | Type::F64 => Vec::new(),
                Type::String | Type::DateTime | Type::Any => Vec::new(),
                Type::Struct(_) | Type::Enum(_) => unreachable!("these are always definitions"),
            },
        }
    }

    /// Every type that is written in a definition, not looking into those that it names.
    pub(super) fn written_in(&self, definition: &Definition) -> Vec<TypeId> {
        let (mut pending, mut found) = (self.parts(definition.id), Vec::new());
        while let Some(id) = pending.pop() {
            found.push(id);
            if self.model.definition(id).is_none() {
                pending.extend(self.parts(id));
            }
        }
        found
    }

    /// The attributes of an alias or a constant of the type `id`. It takes none from options, but
    /// exists only where the types that it names do, and may name a deprecated one.
    pub(super) fn conditions_of(&self, id: TypeId) -> Result<TokenStream, Error> {
        let (mut pending, mut seen) = (Vec::from_iter(self.model.definition(id)), HashSet::new());
        let (mut cfgs, mut texts) = (Vec::new(), HashSet::new());
        while let Some(definition) = pending.pop() {
            let extras = self.settings.extras(&definition.name)?.into_iter();
            cfgs.extend(extras.filter(|it| it.is("cfg") && texts.insert(quote!(#it).to_string())));
            if let Shape::Alias(_) = self.shape(definition) {
                let named = (self.written_in(definition).into_iter()).filter(|&id| seen.insert(id));
                pending.extend(named.filter_map(|id| self.model.definition(id)));
            }
        }
        let allow = (self.settings.deprecates()?).then(|| quote!(#[allow(deprecated)]));
        Ok(quote!(#(#cfgs)* #allow))
    }

    /// The generic struct that stands in for a tuple of `len` items, if that needs one.
    pub(super) fn long_tuple(&self, len: usize, place: Place) -> Option<TokenStream> {
        let owner = &self.model.definitions()[place.owner.index()];
        (len > LONGEST_STD_TUPLE)
            .then(|| self.beside(owner, &self.names.long_tuple(&owner.rust_name, len)))
    }
}

/// The kinds of item that a definition may become.
pub(super) enum Shape<'m> {
    /// An alias of a type that an option names.
    Extern,
    Alias(TypeId),
    TupleStruct(Vec<TypeId>),
    Struct(&'m Record),
    Enum(&'m bdsp_schema::resolved::Enum),
}

impl<'m> Shape<'m> {
    /// The named fields of a struct, or of each variant that has any. They share their options.
    pub(super) fn records(&self) -> Vec<&'m Record> {
        let of_variant = |variant: &'m Variant| match &variant.payload {
            Payload::Fields(record) => Some(record),
            Payload::Unit | Payload::Type(_) | Payload::Other(_) => None,
        };
        match *self {
            Self::Extern | Self::Alias(_) | Self::TupleStruct(_) => Vec::new(),
            Self::Struct(record) => vec![record],
            Self::Enum(shape) => shape.variants.iter().filter_map(of_variant).collect(),
        }
    }
}
