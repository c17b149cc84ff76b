//! Derived and generated types, written with the types that their schema declares.

use bdsp_runtime::{BdspSchema, DateTime, Decode, Encode, Limits, Value as Bdsp};
use bdsp_schema::{Integer, Schema, Type as SchemaType};

use super::limits::{Depth, check_item_count};
use super::{ItemSpec, Options, Type, TypeSpec, Value, encode, to_node};
use crate::schema::{Declared, declare};
use crate::{Error, ErrorKind, Fidelity, Node, derived};

/// Writes a derived or generated type as BeeSon 0.1.
///
/// Each number has the narrowest BeeSon type that holds its Rust type, whatever its value. Bytes are an array of
/// uint8, a datetime is its milliseconds as int64, and an `Option` is an item that may be null.
///
/// ```
/// use bdsp_formats::beeson::{self, Options, Value};
/// use bdsp_runtime::{Bdsp, BdspSchema};
///
/// #[derive(Bdsp, BdspSchema, Debug, PartialEq)]
/// struct Point { x: i16, y: i16 }
///
/// let bytes = beeson::to_vec(&Point { x: 1, y: 2 })?;
/// assert_eq!(beeson::from_slice::<Point>(&bytes)?, Point { x: 1, y: 2 });
///
/// let untyped = beeson::decode(&bytes, &Options::new())?;
/// assert_eq!(untyped, Value::object([("x", Value::Int16(1)), ("y", Value::Int16(2))]));
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn to_vec<T: Encode + BdspSchema + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    to_vec_with(value, &Options::new())
}

/// [`to_vec`] with options. Types declared there take the place of the schema's.
pub fn to_vec_with<T: Encode + BdspSchema + ?Sized>(
    value: &T,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    let (schema, root) = derived::schema_of::<T>();
    from_declared(&node_of(value)?, &schema, &root, Fidelity::Exact, options)
}

/// Writes `node`, which is of the type `root`.
pub(crate) fn from_declared(
    node: &Node,
    schema: &Schema,
    root: &SchemaType,
    fidelity: Fidelity,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    let (value, types) = lower_root(node, schema, root, fidelity, options.depth())?;
    encode(&value, &options.with_types(options.types.unwrap_or(&types)))
}

/// Reads a derived or generated type from BeeSon of either layout.
///
/// The file need not have the types that [`to_vec`] writes: a number is read if it fits.
pub fn from_slice<T: for<'de> Decode<'de> + BdspSchema>(bytes: &[u8]) -> Result<T, Error> {
    from_slice_with(bytes, &Options::new())
}

/// [`from_slice`] with a store or other limits.
pub fn from_slice_with<T: for<'de> Decode<'de> + BdspSchema>(
    bytes: &[u8],
    options: &Options,
) -> Result<T, Error> {
    let (schema, root) = derived::schema_of::<T>();
    match to_declared(bytes, &schema, &root, options)? {
        document @ (Bdsp::List(_) | Bdsp::Dict(_)) => derived::from_value(&document),
        // The way leads through BDSP, where a scalar cannot be the root.
        scalar => derived::from_value(&Bdsp::List(vec![scalar]))
            .map(|(value,)| value)
            .map_err(|error| Error::new(error.kind(), error.message())),
    }
}

/// Reads a file, with bytes and datetimes where the type `root` declares them. It checks no types.
pub(crate) fn to_declared(
    bytes: &[u8],
    schema: &Schema,
    root: &SchemaType,
    options: &Options,
) -> Result<Bdsp, Error> {
    Ok(raise(&declare(&to_node(bytes, options)?, schema, root)))
}

impl TypeSpec {
    /// The types that [`to_vec`] writes `value` with.
    pub fn of<T: Encode + BdspSchema + ?Sized>(value: &T) -> Result<Self, Error> {
        let (schema, root) = derived::schema_of::<T>();
        let depth = Depth::root(Limits::DEFAULT);
        lower_root(&node_of(value)?, &schema, &root, Fidelity::Exact, depth).map(|(_, types)| types)
    }
}

/// What `value` writes. BDSP takes a scalar only inside a list.
fn node_of<T: Encode + ?Sized>(value: &T) -> Result<Node, Error> {
    derived::to_node(value).or_else(|error| match derived::to_node(&(value,)) {
        Ok(Node::List(mut items)) => items.pop().ok_or(error),
        _ => Err(error),
    })
}

fn lower_root(
    node: &Node,
    schema: &Schema,
    root: &SchemaType,
    fidelity: Fidelity,
    depth: Depth,
) -> Result<(Value, TypeSpec), Error> {
    let declared = declare(node, schema, root);
    let (value, item) = lower(&declared, fidelity, depth)?;
    if fidelity == Fidelity::Exact && any_stand_in(&declared) {
        check_stand_ins(&declared, &declare(&value.clone().into(), schema, root))?;
    }
    // A root has no table to mark it null in.
    let types = if value.is_null() {
        Type::Null.into()
    } else {
        item.spec
    };
    Ok((value, types))
}

/// A part of a value as BeeSon, and its definition.
fn lower(part: &Declared, fidelity: Fidelity, depth: Depth) -> Result<(Value, ItemSpec), Error> {
    let (value, mut item) = match part.node {
        Node::List(_) | Node::Dict(_) => lower_container(part, fidelity, depth.enter()?)?,
        Node::Null => (
            Value::Null,
            ItemSpec::new(scalar_type(part.ty).unwrap_or(Type::Null)).nullable(),
        ),
        _ => {
            let value = lower_scalar(part, fidelity, depth)?;
            let mut item = ItemSpec::infer(&value, depth)?;
            // Text that stands in for a `u64` stays text.
            if item.spec.ty != Type::String {
                item.spec.ty = scalar_type(part.ty).unwrap_or(item.spec.ty);
            }
            (value, item)
        }
    };
    item.nullable |= part.optional;
    Ok((value, item))
}

fn lower_container(
    part: &Declared,
    fidelity: Fidelity,
    depth: Depth,
) -> Result<(Value, ItemSpec), Error> {
    check_item_count(part.children.len())?;
    let keys: Option<Vec<String>> = match part.node {
        Node::Dict(entries) => entries.iter().map(|(key, _)| key.to_text()).collect(),
        _ => None,
    };
    let (mut values, mut items) = (Vec::new(), Vec::new());
    for (index, child) in part.children.iter().enumerate() {
        let (value, item) =
            lower(child, fidelity, depth).map_err(|error| in_child(part, index, error))?;
        values.push(value);
        items.push(item);
    }
    Ok(match keys {
        Some(keys) => {
            let item = ItemSpec::new(TypeSpec::object(keys.iter().zip(items)));
            (Value::Object(keys.into_iter().zip(values).collect()), item)
        }
        None => (Value::Array(values), ItemSpec::new(TypeSpec::array(items))),
    })
}

fn lower_scalar(part: &Declared, fidelity: Fidelity, depth: Depth) -> Result<Value, Error> {
    match (part.node, part.ty) {
        (Node::String(text), SchemaType::String) => Ok(Value::String(text.clone())),
        (Node::Binary(bytes), SchemaType::Bytes) => {
            check_item_count(bytes.len())?;
            Ok(Value::Array(
                bytes.iter().copied().map(Value::Uint8).collect(),
            ))
        }
        (Node::DateTime(instant), SchemaType::DateTime) => Ok(Value::Int64(instant.millis())),
        (node, _) => Value::from_node(node, fidelity, depth),
    }
}

fn scalar_type(ty: &SchemaType) -> Option<Type> {
    Some(match ty {
        SchemaType::Bool => Type::Boolean,
        SchemaType::Integer(Integer::U8) => Type::Uint8,
        SchemaType::Integer(Integer::I8) => Type::Int8,
        SchemaType::Integer(Integer::I16) => Type::Int16,
        SchemaType::Integer(Integer::U16 | Integer::I32) => Type::Int32,
        SchemaType::Integer(_) | SchemaType::DateTime => Type::Int64,
        SchemaType::F32 => Type::Float32,
        SchemaType::F64 => Type::Float64,
        SchemaType::String => Type::String,
        _ => return None,
    })
}

/// Whether the part is written as another kind of value, which only its schema can turn back.
fn is_stand_in(part: &Declared) -> bool {
    matches!(part.node, Node::Binary(_) | Node::DateTime(_))
}

fn any_stand_in(part: &Declared) -> bool {
    is_stand_in(part) || part.children.iter().any(any_stand_in)
}

/// An untagged enum may take a stand-in for another variant, or for none.
fn check_stand_ins(written: &Declared, read: &Declared) -> Result<(), Error> {
    if is_stand_in(written) && written.ty != read.ty {
        let message = format!(
            "BeeSon cannot hold {} inside an untagged enum",
            written.node.type_name()
        );
        return Err(Error::new(ErrorKind::Loss, message));
    }
    for (index, (child, read)) in written.children.iter().zip(&read.children).enumerate() {
        check_stand_ins(child, read).map_err(|error| in_child(written, index, error))?;
    }
    Ok(())
}

fn in_child(part: &Declared, index: usize, error: Error) -> Error {
    match part.node {
        Node::Dict(entries) => error.in_entry(&entries[index].0),
        _ => error.in_index(index),
    }
}

/// What a file holds as BDSP, with bytes and datetimes where the schema declares them.
fn raise(part: &Declared) -> Bdsp {
    match (part.node, part.ty) {
        (Node::Integer(millis), SchemaType::DateTime) => {
            Bdsp::DateTime(DateTime::from_millis(*millis as i64))
        }
        (Node::Bool(value), _) => Bdsp::Bool(*value),
        (Node::Integer(value), _) => Bdsp::Integer(*value),
        (Node::F32(value), _) => Bdsp::F32(*value),
        (Node::F64(value), _) => Bdsp::F64(*value),
        (Node::String(text), _) => Bdsp::String(text.clone()),
        (Node::List(_), _) => Bdsp::List(part.children.iter().map(raise).collect()),
        (Node::Dict(entries), _) => {
            let keys = entries.iter().filter_map(|(key, _)| key.to_text());
            Bdsp::Dict(keys.zip(part.children.iter().map(raise)).collect())
        }
        _ => Bdsp::Undefined,
    }
}
