//! Derived and generated types as packages.

use bdsp_runtime::{BdspSchema, Decode, Dict, Encode, Limits, Value};
use bdsp_schema::{Field, Literal, Role, Schema, Type};

use crate::schema::declare;
use crate::{Error, ErrorKind, Fidelity, Node, derived};

/// Writes a struct or map of strings and bytes as a package, of the type that [`from_node`](super::from_node) takes.
///
/// A field that is `None` is left out. A value of any other type is an error, since BDP has no types to tell it by.
///
/// ```
/// use bdsp_formats::bdp;
/// use bdsp_runtime::{Bdsp, BdspSchema};
///
/// #[derive(Bdsp, BdspSchema, Debug, PartialEq)]
/// struct User { name: String, avatar: Vec<u8>, motto: Option<String> }
///
/// let user = User { name: "ada".into(), avatar: vec![1, 2, 3], motto: None };
/// let bytes = bdp::to_vec(&user)?;
/// assert_eq!(bdp::from_slice::<User>(&bytes)?, user);
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn to_vec<T: Encode + BdspSchema + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    let (schema, root) = derived::schema_of::<T>();
    from_declared(derived::to_node(value)?, &schema, &root, Fidelity::Exact)
}

/// Writes `node`, which is of the type `root`.
pub(crate) fn from_declared(
    mut node: Node,
    schema: &Schema,
    root: &Type,
    fidelity: Fidelity,
) -> Result<Vec<u8>, Error> {
    if let Node::Dict(entries) = &mut node {
        entries.retain(|(key, value)| {
            *value != Node::Null
                || !key
                    .as_str()
                    .is_some_and(|key| is_none_when_missing(schema, root, key))
        });
    }
    super::from_node(&node, fidelity)
}

/// Reads a package as a `T`. Its schema tells which values are bytes, even where they happen to be UTF-8.
pub fn from_slice<T: for<'de> Decode<'de> + BdspSchema>(bytes: &[u8]) -> Result<T, Error> {
    let (schema, root) = derived::schema_of::<T>();
    derived::from_value(&to_declared(bytes, &schema, &root)?)
}

/// Reads a package, with bytes where the type `root` declares them. It checks no types.
pub(crate) fn to_declared(bytes: &[u8], schema: &Schema, root: &Type) -> Result<Value, Error> {
    let node = super::to_node(bytes, Limits::DEFAULT)?;
    let mut entries = Dict::new();
    for ((name, value), declared) in super::Package::new(bytes)?
        .entries()
        .zip(declare(&node, schema, root).children)
    {
        let not_text = |_| {
            super::error::in_entry(name)(Error::new(
                ErrorKind::Mismatch,
                "expected a name that is UTF-8",
            ))
        };
        let value = match declared.node.as_str() {
            Some(text) if *declared.ty != Type::Bytes => Value::String(text.to_owned()),
            _ => Value::Binary(value.to_vec()),
        };
        entries.push(str::from_utf8(name).map_err(not_text)?, value);
    }
    Ok(Value::Dict(entries))
}

/// Whether the struct `ty` reads a missing `key` as it reads an undefined one. A default, or `T??`, tells them apart.
fn is_none_when_missing(schema: &Schema, ty: &Type, key: &str) -> bool {
    let is_so = |field: &Field| match (field.role, inside_option(schema, &field.ty)) {
        (Role::Flatten, None) => is_none_when_missing(schema, &field.ty, key),
        (Role::Keyed, Some(inner)) => {
            field.key == key
                && inside_option(schema, inner).is_none()
                && matches!(field.default, None | Some(Literal::None | Literal::Default))
        }
        _ => false,
    };
    schema
        .as_struct(ty)
        .is_some_and(|shape| shape.fields.iter().any(is_so))
}

fn inside_option<'a>(schema: &'a Schema, ty: &'a Type) -> Option<&'a Type> {
    match schema.resolve(ty) {
        Type::Optional(inner) => Some(inner),
        _ => None,
    }
}
