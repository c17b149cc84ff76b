//! What a derived [`BdspSchema`] describes its type with.

use alloc::{string::String, vec::Vec};
use core::any::type_name;
use core::ops::Deref;

use bdsp_schema::{
    Enum, Field, Keep, Layout, Literal, Omit, Options, Payload, Role, Shape, Struct, Tagging,
    Variant,
};

use super::literal::{self, Fallback, Pending};
pub use super::{BdspSchema, Type, Types};
use crate::{Encode, Encoded, Encoder, Error, Value};

/// Defines the struct `T`, whose doc comment has these lines.
pub fn structure<T: ?Sized>(
    types: &mut Types,
    docs: &[&str],
    content: impl FnOnce(&mut Types) -> Content,
) -> Type {
    types.define(
        Some(typeid::of::<T>()),
        type_name::<T>(),
        &text(docs),
        |types| {
            let content = content(types);
            let options = content.options;
            match content.payload(types, 0) {
                Payload::Type(ty) => Shape::Newtype(ty),
                Payload::Fields(fields) => {
                    let mut shape = Struct::new(fields);
                    shape.options = options;
                    Shape::Struct(shape)
                }
                _ => Shape::Newtype(Type::Unit),
            }
        },
    )
}

/// Defines the enum `T`, whose doc comment has these lines.
pub fn enumeration<T: ?Sized>(
    types: &mut Types,
    docs: &[&str],
    cases: impl FnOnce(&mut Types) -> Cases,
) -> Type {
    types.define(
        Some(typeid::of::<T>()),
        type_name::<T>(),
        &text(docs),
        |types| {
            let Cases { mut shape, cases } = cases(types);
            for (
                position,
                Case {
                    mut variant,
                    content,
                },
            ) in cases.into_iter().enumerate()
            {
                if matches!(content.payload, Payload::Fields(_)) {
                    shape.options = content.options;
                }
                let has_tag = matches!(shape.tagging, Tagging::Internal(_)) && !variant.untagged;
                variant.payload = match content.payload(types, position) {
                    Payload::Type(ty) if has_tag => Payload::Type(as_dict(ty)),
                    payload => payload,
                };
                shape.variants.push(variant);
            }
            Shape::Enum(shape)
        },
    )
}

/// The variants of an enum, and how they are told apart.
#[derive(Default)]
#[must_use]
pub struct Cases {
    shape: Enum,
    cases: Vec<Case>,
}

impl Cases {
    /// Variants that are written as `"Name"` or `{"Name": payload}`.
    pub fn external() -> Self {
        Self::default()
    }

    /// Variants whose names stand under the key `tag`.
    pub fn internal(tag: &str) -> Self {
        Self::tagged(Tagging::Internal(tag.into()))
    }

    /// Variants whose names stand under the key `tag`, and whose payloads under `content`.
    pub fn adjacent(tag: &str, content: &str) -> Self {
        let (tag, content) = (tag.into(), content.into());
        Self::tagged(Tagging::Adjacent { tag, content })
    }

    /// Variants that are written as their payloads.
    pub fn untagged() -> Self {
        Self::tagged(Tagging::Untagged)
    }

    /// Variants that are written as their discriminants.
    pub fn repr() -> Self {
        Self::tagged(Tagging::Repr)
    }

    fn tagged(tagging: Tagging) -> Self {
        let mut cases = Self::default();
        cases.shape.tagging = tagging;
        cases
    }

    /// Refuses unknown keys beside a tag, also where no variant has fields.
    pub fn deny_unknown_fields(mut self) -> Self {
        self.shape.options.deny_unknown_fields = true;
        self
    }

    /// Adds a variant.
    pub fn case(mut self, case: Case) -> Self {
        self.cases.push(case);
        self
    }
}

/// One variant.
#[must_use]
pub struct Case {
    variant: Variant,
    content: Content,
}

impl Case {
    /// The variant that is called `name` on the wire.
    pub fn new(name: &str, content: Content) -> Self {
        Self {
            variant: Variant::new(name, Payload::Unit),
            content,
        }
    }

    /// Gives it a doc comment.
    pub fn docs(mut self, lines: &[&str]) -> Self {
        self.variant.docs = text(lines);
        self
    }

    /// Adds a name that is read as this variant.
    pub fn alias(mut self, name: &str) -> Self {
        self.variant.aliases.push(name.into());
        self
    }

    /// Has it written as its payload alone.
    pub fn untagged(mut self) -> Self {
        self.variant.untagged = true;
        self
    }

    /// Gives it its discriminant.
    pub fn number(mut self, number: i128) -> Self {
        self.variant.discriminant = Some(number);
        self
    }
}

/// What a struct or a variant holds.
#[must_use]
pub struct Content {
    payload: Payload,
    options: Options,
    members: Vec<Member>,
}

impl Content {
    fn new(payload: Payload) -> Self {
        Self {
            payload,
            options: Options::default(),
            members: Vec::new(),
        }
    }

    /// Nothing.
    pub fn unit() -> Self {
        Self::new(Payload::Unit)
    }

    /// One value, which stands for the whole.
    pub fn newtype(ty: Type) -> Self {
        Self::new(Payload::Type(ty))
    }

    /// A list of exactly these items.
    pub fn tuple<const N: usize>(items: [Type; N]) -> Self {
        Self::newtype(if N == 0 {
            Type::array(Type::Any, 0)
        } else {
            Type::Tuple(items.into())
        })
    }

    /// Whatever variant is unknown, of which it keeps this many parts: none, the name, the payload too.
    pub fn other(kept: usize) -> Self {
        Self::new(Payload::Other(match kept {
            0 => Keep::Nothing,
            1 => Keep::Name,
            _ => Keep::NameAndPayload,
        }))
    }

    /// Fields, by key.
    pub fn dict() -> Self {
        Self::new(Payload::Fields(Vec::new()))
    }

    /// Fields, by position.
    pub fn list() -> Self {
        let mut content = Self::dict();
        content.options.layout = Layout::List;
        content
    }

    /// Leaves out the fields that are `None`.
    pub fn omit_none(mut self) -> Self {
        self.options.omit_none = true;
        self
    }

    /// Refuses unknown keys and extra items.
    pub fn deny_unknown_fields(mut self) -> Self {
        self.options.deny_unknown_fields = true;
        self
    }

    /// Adds a field.
    pub fn member(mut self, member: Member) -> Self {
        self.members.push(member);
        self
    }

    /// The payload of the current definition's variant at `variant`. Its defaults come later.
    fn payload(self, types: &mut Types, variant: usize) -> Payload {
        let Payload::Fields(mut fields) = self.payload else {
            return self.payload;
        };
        let keys: Vec<String> = (self.members.iter())
            .filter(|member| member.field.role == Role::Keyed)
            .map(|member| member.field.key.clone())
            .collect();
        for Member { mut field, default } in self.members {
            // Such a field only has a name, which another may have as its key.
            while field.role != Role::Keyed && keys.contains(&field.key) {
                field.key.push('_');
            }
            if self.options.layout == Layout::List {
                field.ty = super::singly_optional(field.ty);
            }
            let (definition, position) = (types.current, fields.len());
            types.defaults.extend(default.map(|default| Pending {
                definition,
                variant,
                field: position,
                default,
            }));
            fields.push(field);
        }
        Payload::Fields(fields)
    }
}

/// One field.
#[must_use]
pub struct Member {
    field: Field,
    default: Option<Fallback>,
}

impl Member {
    /// The field of type `T` under `key`.
    pub fn new<T: BdspSchema + ?Sized>(types: &mut Types, key: &str) -> Self {
        Self::with(key, T::describe(types))
    }

    /// The field under `key` that a module writes as `ty`.
    pub fn with(key: &str, ty: Type) -> Self {
        Self {
            field: Field::new(key, ty),
            default: None,
        }
    }

    /// Gives it a doc comment.
    pub fn docs(mut self, lines: &[&str]) -> Self {
        self.field.docs = text(lines);
        self
    }

    /// Adds a key that is read as this field.
    pub fn alias(mut self, key: &str) -> Self {
        self.field.aliases.push(key.into());
        self
    }

    /// Puts its entries in its place.
    pub fn flatten(mut self) -> Self {
        (self.field.role, self.field.ty) = (Role::Flatten, as_dict(self.field.ty));
        self
    }

    /// Gives it the keys that no other field has. A schema lets only a plain map do that.
    pub fn rest(mut self) -> Self {
        self = self.flatten();
        if matches!(self.field.ty, Type::Map(..)) {
            self.field.role = Role::Rest;
        }
        self
    }

    /// Gives it a default, which writes `value` if it can be written.
    pub fn default(mut self, value: Option<Value>) -> Self {
        self.default = Some(value.map_or(Fallback::Unknown, Fallback::Writes));
        self
    }

    /// Like [`default`](Self::default), for `Default::default()`.
    pub fn trait_default(mut self, value: Option<Value>) -> Self {
        self.default = Some(value.map_or(Fallback::OfTrait, Fallback::Writes));
        self
    }

    /// Says that it is left out under a function called `name`, and whether its default is.
    pub fn skip_if(mut self, name: &str, skips_default: bool) -> Self {
        let field = &mut self.field;
        field.omit = match (name, &field.ty) {
            _ if field.role != Role::Keyed => None,
            ("is_none", Type::Optional(_)) if skips_default || self.default.is_none() => {
                Some(Omit::IfNone)
            }
            (
                "is_empty",
                Type::String | Type::Bytes | Type::List(_) | Type::Set(_) | Type::Map(..),
            ) => {
                // A schema leaves out only what a reader can put back.
                field.default = Some(Literal::Default);
                Some(Omit::IfEmpty)
            }
            _ if skips_default => Some(Omit::IfDefault),
            _ => {
                literal::note(
                    field,
                    "In Rust it may be left out, under a rule that a schema cannot spell.",
                );
                None
            }
        };
        self
    }
}

/// The type of a field whose `with` module does not say what it writes.
pub fn describe(_: &mut Types) -> Type {
    Type::Any
}

/// `ty`, made optional if the Rust type is one that may be `missing`.
pub fn optional_if<T>(ty: Type, missing: &Option<T>) -> Type {
    if missing.is_some() && !matches!(ty, Type::Optional(_)) {
        Type::optional(ty)
    } else {
        ty
    }
}

/// Tells what a default writes. Its own method exists only for types that have `Encode`; others
/// reach that of [`Unwritable`].
pub struct Sample<'a, T>(pub &'a T);

/// See [`Sample`].
pub struct Unwritable;

impl<T: Encode> Sample<'_, T> {
    /// The value that is written.
    pub fn value(&self) -> Option<Value> {
        let [value] = crate::from_slice(&crate::to_vec(&(self.0,)).ok()?).ok()?;
        Some(value)
    }
}

impl Unwritable {
    /// Nothing.
    pub fn value(&self) -> Option<Value> {
        None
    }
}

impl<T> Deref for Sample<'_, T> {
    type Target = Unwritable;

    fn deref(&self) -> &Unwritable {
        &Unwritable
    }
}

/// The value that `encode` writes.
pub fn written(
    encode: impl for<'e> Fn(Encoder<'e>) -> Result<Encoded<'e>, Error>,
) -> Option<Value> {
    struct With<F>(F);

    impl<F: for<'e> Fn(Encoder<'e>) -> Result<Encoded<'e>, Error>> Encode for With<F> {
        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            self.0(out)
        }
    }

    Sample(&With(encode)).value()
}

/// A value that shares a dictionary is a dictionary, whatever else its Rust type could hold.
fn as_dict(ty: Type) -> Type {
    match ty {
        Type::Any => Type::map(Type::String, Type::Any),
        Type::Optional(inner) => Type::optional(as_dict(*inner)),
        ty => ty,
    }
}

fn text(docs: &[&str]) -> String {
    let lines = docs.iter().flat_map(|doc| doc.split('\n'));
    let lines: Vec<&str> = lines
        .map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end())
        .collect();
    lines.join("\n").trim_matches('\n').into()
}
