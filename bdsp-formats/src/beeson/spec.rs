//! Type specifications: the types and sizes of a document, without its values.

use bdsp_runtime::{Limits, Path, Segment as Step};

use super::keys::key_order;
use super::layout::SEGMENT_LEN;
use super::limits::{Depth, check_item_count, segment_count};
use super::{Type, Value};
use crate::Error;

/// The type of a value and of everything in it.
///
/// Documents written under one specification have the same tables, so each field lies at the same offset in all of
/// them, as long as the same items are null.
///
/// ```
/// use bdsp_formats::beeson::{ItemSpec, Layout, Type, TypeSpec, Value};
///
/// let types = TypeSpec::object([
///     ("age", ItemSpec::new(Type::Uint8).nullable()),
///     ("name", ItemSpec::new(Type::String).reserving(2)),
/// ]);
/// let ada = Value::object([("name", "Ada".into()), ("age", 300.into())]);
/// let error = types.check(&ada, Layout::V0_1).unwrap_err();
/// assert_eq!(error.to_string(), "age: 300 does not fit uint8");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TypeSpec {
    /// The type. An array or object with a nullable item is written as the nullable kind.
    pub ty: Type,
    /// A container's items. Each item of an array has its own.
    pub items: Vec<ItemSpec>,
    /// Whether this container's table goes to a [`Store`](super::Store), leaving only its address in the file.
    pub super_beeson: bool,
}

/// One item of a container's [`TypeSpec`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ItemSpec {
    /// Its key in an object. An array ignores it.
    pub key: String,
    /// Its type.
    pub spec: TypeSpec,
    /// The 32-byte segments that it reserves. `None` is what a container needs, and one for a scalar, which holds a
    /// string of up to 31 bytes.
    pub segments: Option<u32>,
    /// Whether it may be null.
    pub nullable: bool,
}

impl TypeSpec {
    /// An array of these items.
    pub fn array(items: impl IntoIterator<Item = ItemSpec>) -> Self {
        Self::container(Type::Array, items.into_iter().collect())
    }

    /// An object of these items.
    pub fn object<K: Into<String>>(items: impl IntoIterator<Item = (K, ItemSpec)>) -> Self {
        let mut items: Vec<_> = items
            .into_iter()
            .map(|(key, item)| ItemSpec {
                key: key.into(),
                ..item
            })
            .collect();
        items.sort_by(|left, right| key_order(&left.key, &right.key));
        Self::container(Type::Object, items)
    }

    /// The tightest specification that holds `value`, which is what a write without declared types uses.
    pub fn infer(value: &Value) -> Result<Self, Error> {
        Self::infer_at(value, Depth::root(Limits::DEFAULT))
    }

    /// The item at `path`, to change what was inferred or loaded.
    pub fn item_mut(&mut self, path: &Path) -> Option<&mut ItemSpec> {
        let (first, rest) = path.segments().split_first()?;
        rest.iter().try_fold(self.child_mut(first)?, |item, step| {
            item.spec.child_mut(step)
        })
    }

    fn child_mut(&mut self, step: &Step) -> Option<&mut ItemSpec> {
        match step {
            Step::Key(key) if self.ty.is_object() => {
                self.items.iter_mut().find(|item| item.key == *key)
            }
            Step::Index(index) if !self.ty.is_object() => self.items.get_mut(*index),
            _ => None,
        }
    }

    pub(super) fn infer_at(value: &Value, depth: Depth) -> Result<Self, Error> {
        let mut items = Vec::new();
        match value {
            Value::Array(values) => {
                let depth = depth.enter()?;
                check_item_count(values.len())?;
                for (index, value) in values.iter().enumerate() {
                    items.push(
                        ItemSpec::infer(value, depth).map_err(|error| error.in_index(index))?,
                    );
                }
                Ok(Self::array(items))
            }
            Value::Object(entries) => {
                let depth = depth.enter()?;
                check_item_count(entries.len())?;
                for (key, value) in entries {
                    items.push(ItemSpec::infer(value, depth).map_err(|error| error.in_key(key))?);
                }
                Ok(Self::object(entries.iter().map(|(key, _)| key).zip(items)))
            }
            scalar => Ok(scalar.ty().into()),
        }
    }

    fn container(ty: Type, items: Vec<ItemSpec>) -> Self {
        let mut spec = Self {
            ty,
            items,
            super_beeson: false,
        };
        spec.ty = spec.written_type();
        spec
    }

    pub(super) fn written_type(&self) -> Type {
        match (self.ty, self.items.iter().any(|item| item.nullable)) {
            (Type::Array, true) => Type::NullableArray,
            (Type::Object, true) => Type::NullableObject,
            (ty, _) => ty,
        }
    }
}

impl From<Type> for TypeSpec {
    /// A scalar, or a container with no items.
    fn from(ty: Type) -> Self {
        Self {
            ty,
            items: Vec::new(),
            super_beeson: false,
        }
    }
}

impl ItemSpec {
    /// An item of this type that is never null.
    pub fn new(spec: impl Into<TypeSpec>) -> Self {
        Self {
            key: String::new(),
            spec: spec.into(),
            segments: None,
            nullable: false,
        }
    }

    /// Lets the item be null.
    #[must_use]
    pub fn nullable(self) -> Self {
        Self {
            nullable: true,
            ..self
        }
    }

    /// Reserves this many segments. A string needs one byte more than its UTF-8.
    #[must_use]
    pub fn reserving(self, segments: u32) -> Self {
        Self {
            segments: Some(segments),
            ..self
        }
    }

    pub(super) fn infer(value: &Value, depth: Depth) -> Result<Self, Error> {
        let item = Self::new(TypeSpec::infer_at(value, depth)?);
        Ok(match value {
            Value::Null => item.nullable(),
            Value::String(text) => {
                item.reserving(segment_count((text.len() / SEGMENT_LEN + 1) as u64)?)
            }
            _ => item,
        })
    }
}
