//! Random types and definitions, with no annotations but an enum's tagging.

use bdsp_schema::Integer::{I8, I16, I32, I64, I128, U8, U16, U32, U64};
use bdsp_schema::{Definition, Enum, Field, Keep, Payload, Shape, Struct, Tagging, Type, Variant};

use super::{Draft, LONG_TUPLE};

// There are few names, so that different types often share one.
const KEYS: &[&str] = &["a", "b", "c", "d", "e"];
const VARIANTS: &[&str] = &["A", "B", "C", "D", "E"];
const AWKWARD_NAMES: &[&str] = &[
    "a",
    "A",
    "type",
    "self",
    "",
    "1",
    "größe",
    "content-type",
    "aKeyThatIsLongerThanAnyOneMachineWord",
];

impl Draft {
    /// Replaces all definitions by a new `Root`, and the types that it needs.
    pub(super) fn start(&mut self) {
        self.definitions = vec![Definition::new("Root", Shape::Alias(Type::Unit))];
        self.definitions[0].shape = match self.rng.u8(..8) {
            0..5 => self.structure(0),
            5..7 => self.enumeration(0),
            _ => Shape::Newtype(self.container(0)),
        };
    }

    pub(super) fn key(&mut self) -> String {
        self.name_from(KEYS)
    }

    pub(super) fn variant_name(&mut self) -> String {
        self.name_from(VARIANTS)
    }

    fn name_from(&mut self, plain: &[&str]) -> String {
        let names = if self.one_in(6) { AWKWARD_NAMES } else { plain };
        self.pick(names).to_owned()
    }

    /// A type that stands `depth` levels down. Deeper types are simpler.
    pub(super) fn ty(&mut self, depth: u8) -> Type {
        match self.rng.u32(..14 + 4 * u32::from(depth).pow(2)) {
            0..3 => Type::optional(self.ty(depth + 1)),
            3..6 => self.container(depth),
            6..8 => self.defined(Self::structure, depth),
            8..11 => self.defined(Self::enumeration, depth),
            11 if self.rng.bool() => {
                let existing = self.rng.choice(&self.definitions).expect("there is a root");
                let existing = Type::named(&existing.name);
                self.pick(&[
                    Type::optional(existing.clone()),
                    Type::list(existing.clone()),
                    existing,
                ])
            }
            _ => self.scalar(),
        }
    }

    fn defined(&mut self, shape: fn(&mut Self, u8) -> Shape, depth: u8) -> Type {
        let shape = shape(self, depth + 1);
        self.define(shape)
    }

    pub(super) fn scalar(&mut self) -> Type {
        match self.rng.u8(..16) {
            0..3 => Type::Integer(U8),
            3..6 => self.integer(),
            6..8 => Type::String,
            8 => Type::Bool,
            9 => Type::F32,
            10..12 => Type::F64,
            12 => Type::Bytes,
            13 => Type::Any,
            14 => Type::DateTime,
            _ => Type::Unit,
        }
    }

    pub(super) fn integer(&mut self) -> Type {
        Type::Integer(self.pick(&[U8, U16, U32, U64, I8, I16, I32, I64, I128]))
    }

    fn container(&mut self, depth: u8) -> Type {
        match self.rng.u8(..29) {
            0..7 => Type::list(self.ty(depth + 1)),
            7..16 => self.map(depth),
            16..20 => Type::array(self.ty(depth + 1), self.rng.usize(..4)),
            20..24 => Type::Tuple(self.several(1, 3, |draft| draft.ty(depth + 1))),
            24..28 => Type::Set(Box::new(self.key_type())),
            _ => Type::Tuple(self.several(LONG_TUPLE, LONG_TUPLE, Self::scalar)),
        }
    }

    pub(super) fn map(&mut self, depth: u8) -> Type {
        Type::map(self.key_type(), self.ty(depth + 1))
    }

    fn key_type(&mut self) -> Type {
        match self.rng.u8(..6) {
            0..3 => Type::String,
            3 => self.integer(),
            _ => {
                let tagging = self.pick(&[Tagging::External, Tagging::Repr]);
                let shape = self.enum_of(tagging, |_| Payload::Unit);
                self.define(shape)
            }
        }
    }

    /// A type that can often be flattened.
    pub(super) fn dictionary(&mut self, depth: u8) -> Type {
        match self.rng.u8(..7) {
            0..3 => self.defined(Self::structure, depth),
            3..6 => self.defined(Self::enumeration, depth),
            _ => self.map(depth),
        }
    }

    fn several<T>(&mut self, least: usize, most: usize, make: impl Fn(&mut Self) -> T) -> Vec<T> {
        let count = self.rng.usize(least..=most);
        (0..count).map(|_| make(self)).collect()
    }

    fn structure(&mut self, depth: u8) -> Shape {
        Shape::Struct(Struct::new(self.record(depth)))
    }

    fn record(&mut self, depth: u8) -> Vec<Field> {
        let least = usize::from(!self.one_in(8));
        let mut fields = self.several(least, 3, |draft| draft.field(depth));
        keep_first(&mut fields, Field::rust_ident);
        fields
    }

    pub(super) fn field(&mut self, depth: u8) -> Field {
        let ty = match (self.rng.u8(..16), self.ty(depth)) {
            (0, ty) => Type::optional(Type::optional(ty)),
            (1..4, ty) => Type::optional(ty),
            (_, ty) => ty,
        };
        Field::new(self.key(), ty)
    }

    pub(super) fn tagging(&mut self) -> Tagging {
        match self.rng.u8(..11) {
            0..3 => Tagging::External,
            3..5 => Tagging::Internal(self.name_from(&["kind", "kind", "e"])),
            5..8 => Tagging::Untagged,
            8..10 => Tagging::Adjacent {
                tag: self.name_from(&["kind", "kind", "e"]),
                content: self.name_from(&["content", "content", "a"]),
            },
            _ => Tagging::Repr,
        }
    }

    fn enumeration(&mut self, depth: u8) -> Shape {
        let tagging = self.tagging();
        self.enum_of(tagging.clone(), |draft| draft.payload(&tagging, depth))
    }

    fn enum_of(&mut self, tagging: Tagging, payload: impl Fn(&mut Self) -> Payload) -> Shape {
        let mut shape = Enum::new(self.several(1, 3, |draft| {
            let payload = payload(draft);
            draft.variant(&tagging, payload)
        }));
        if tagging != Tagging::Untagged && self.one_in(4) {
            let other = self.other();
            shape.variants.push(other);
        }
        keep_first(&mut shape.variants, Variant::rust_ident);
        shape.tagging = tagging;
        Shape::Enum(shape)
    }

    /// An untagged variant has a unique name, which tells it from others in every version.
    pub(super) fn variant(&mut self, tagging: &Tagging, payload: Payload) -> Variant {
        let name = match tagging {
            Tagging::Untagged => self.unique_name("V"),
            _ => self.variant_name(),
        };
        Variant::new(name, payload)
    }

    pub(super) fn other(&mut self) -> Variant {
        let keep = self.pick(&[Keep::Nothing, Keep::Name, Keep::NameAndPayload]);
        Variant::new("Unknown", Payload::Other(keep))
    }

    pub(super) fn payload(&mut self, tagging: &Tagging, depth: u8) -> Payload {
        match (tagging, self.rng.u8(..8)) {
            (Tagging::Repr, _) | (Tagging::External, 0..4) | (_, 0) => Payload::Unit,
            (Tagging::Internal(_), 6..) => Payload::Type(self.dictionary(depth + 1)),
            (Tagging::Internal(_), _) | (_, 1..6) => Payload::Fields(self.record(depth + 1)),
            _ => Payload::Type(self.ty(depth + 1)),
        }
    }
}

/// Keeps the first item of each name.
fn keep_first<T>(items: &mut Vec<T>, name: fn(&T) -> String) {
    let mut seen = std::collections::HashSet::new();
    items.retain(|item| seen.insert(name(item)));
}
