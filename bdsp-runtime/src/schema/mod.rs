//! The schema of a Rust type, to print, pin and check.
//!
//! ```
//! use bdsp_runtime::schema::{Schema, compat};
//! use bdsp_runtime::{Bdsp, BdspSchema};
//!
//! #[derive(Bdsp, BdspSchema)]
//! struct File {
//!     id: u64,
//!     #[bdsp(default = 3)]
//!     copies: u8,
//! }
//!
//! assert_eq!(File::schema().to_string(), "struct File {\n    id: u64,\n    copies: u8 = 3,\n}\n");
//!
//! let released = Schema::parse("struct File { id: u64 }")?;
//! assert_eq!(compat(&released, &File::schema()), []);
//! # Ok::<(), bdsp_runtime::schema::Error>(())
//! ```

pub(crate) mod derived;
mod foreign;
mod impls;
mod literal;
mod names;

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::{TypeId, type_name};

pub use bdsp_schema::{Break, Breaks, Error, Integer, Schema, Type, compat, compat_types};
use bdsp_schema::{Definition, Shape};

/// A type that can say what it writes, in the schema language.
///
/// Derive it beside `Bdsp`. A type with a hand-written `Encode` names the type whose bytes it has:
///
/// ```
/// use bdsp_runtime::BdspSchema;
/// use bdsp_runtime::schema::{Type, Types};
///
/// struct Version(semver::Parts);
/// # mod semver { pub struct Parts; }
///
/// impl BdspSchema for Version {
///     fn describe(types: &mut Types) -> Type {
///         types.add::<(u16, u16, u16)>()
///     }
/// }
///
/// assert_eq!(Version::schema().to_string(), "type Version = (u16, u16, u16);\n");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no BDSP schema",
    label = "the trait `BdspSchema` is not implemented for `{Self}`",
    note = "add `#[derive(BdspSchema)]` to the type, or put `#[bdsp(with = \"module\")]` on the field"
)]
pub trait BdspSchema {
    /// Gives this type as a schema spells it, and adds to `types` all that this names.
    fn describe(types: &mut Types) -> Type;

    /// A schema that defines this type first, then every type that it holds.
    fn schema() -> Schema {
        let mut types = Types::new();
        // An alias stands first and takes its name first, but most types need none.
        if !matches!(Types::new().add::<Self>(), Type::Named(_)) {
            types.define(None, type_name::<Self>(), "", |types| {
                Shape::Alias(types.add::<Self>())
            });
        }
        types.add::<Self>();
        types.finish()
    }
}

/// Gathers Rust types into one schema.
///
/// ```
/// use bdsp_runtime::schema::Types;
/// use bdsp_runtime::{Bdsp, BdspSchema};
///
/// #[derive(Bdsp, BdspSchema)]
/// struct Page<T> { items: Vec<T> }
///
/// let mut types = Types::new();
/// assert_eq!(types.add::<Page<String>>().to_string(), "PageString");
/// assert_eq!(types.add::<Option<Page<i32>>>().to_string(), "PageI32?");
/// assert_eq!(types.finish().definitions().len(), 2);
/// ```
#[derive(Debug, Default)]
pub struct Types {
    definitions: Vec<Definition>,
    names: BTreeMap<TypeId, String>,
    /// The position of the definition being described.
    current: usize,
    /// Defaults wait for [`Types::finish`], since spelling one takes the types of all its parts.
    defaults: Vec<literal::Pending>,
}

impl Types {
    /// No types yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `T` and all that it holds, and gives `T` as the schema spells it.
    pub fn add<T: BdspSchema + ?Sized>(&mut self) -> Type {
        singly_optional(T::describe(self))
    }

    /// The schema, its types in the order they were met.
    pub fn finish(mut self) -> Schema {
        if !self.defaults.is_empty() {
            let types = self.so_far();
            for default in self.defaults {
                default.settle(&types, &mut self.definitions);
            }
        }
        let mut schema = Schema::from_iter(self.definitions);
        schema.settle_rust_names();
        schema
    }

    /// The types that were met. One that is still being described is `any`.
    fn so_far(&self) -> Schema {
        Schema::from_iter(self.definitions.iter().cloned())
    }

    /// Defines a type once. It has its name before its shape is asked for, so it may hold itself.
    fn define(
        &mut self,
        id: Option<TypeId>,
        rust_name: &str,
        docs: &str,
        shape: impl FnOnce(&mut Self) -> Shape,
    ) -> Type {
        if let Some(name) = id.and_then(|id| self.names.get(&id)) {
            return Type::named(name);
        }
        let is_free = |name: &str| {
            self.definitions
                .iter()
                .all(|definition| definition.name != name)
        };
        let name = names::choose(rust_name, is_free);
        self.names.extend(id.map(|id| (id, name.clone())));

        let position = self.definitions.len();
        let mut definition = Definition::new(&name, Shape::Alias(Type::Any));
        definition.docs = docs.into();
        self.definitions.push(definition);
        let outer = core::mem::replace(&mut self.current, position);
        self.definitions[position].shape = shape(self);
        self.current = outer;
        Type::Named(name)
    }
}

/// Only a field with a key can keep two kinds of none apart.
fn singly_optional(ty: Type) -> Type {
    match ty {
        Type::Optional(inner) if matches!(*inner, Type::Optional(_)) => *inner,
        ty => ty,
    }
}
