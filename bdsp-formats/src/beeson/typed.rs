//! Derived and generated types, written with the types that their schema declares.

use std::mem::discriminant;

use bdsp_runtime::{BdspSchema, DateTime, Decode, Encode};
use bdsp_schema::resolved::Type as SchemaType;

use super::{Document, Options, TypeSpec, Value, decode, encode, from_bdsp, to_bdsp, write};
use crate::typed::{Declared, Intermediate, Plan, Raw};
use crate::{Error, ErrorKind, Fidelity, Node};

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
    write_typed(
        &Intermediate::of(value)?,
        Plan::of::<T>(),
        Fidelity::Exact,
        options,
    )
}

/// Writes `value`, which is of the type that `plan` is for.
pub(crate) fn write_typed(
    value: &Intermediate,
    plan: &Plan<'_>,
    fidelity: Fidelity,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    let mut file = from_bdsp::file(value, plan, fidelity, options)?;
    if fidelity == Fidelity::Exact && plan.has_untagged && (plan.has_bytes || plan.has_datetime) {
        check_untagged(value, plan)?;
    }
    if options.types.is_some() {
        return encode(&decode(&file, options)?, options);
    }
    write::apply_key(&mut file, options).map(|()| file)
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
    read_typed(bytes, Plan::of::<T>(), options)?.decode()
}

/// Reads a file, with datetimes where `plan` declares them. It checks no types.
pub(crate) fn read_typed(
    bytes: &[u8],
    plan: &Plan<'_>,
    options: &Options,
) -> Result<Intermediate, Error> {
    let value = to_bdsp::file(bytes, options)?;
    if !plan.has_datetime {
        return Ok(value);
    }
    value.rewrite(plan, |declared| {
        let (Raw::Integer(millis), SchemaType::DateTime) = (declared.value, declared.ty) else {
            return Ok(None);
        };
        Ok(Some(Node::DateTime(DateTime::from_millis(millis as i64))))
    })
}

impl TypeSpec {
    /// The types that [`to_vec`] writes `value` with.
    pub fn of<T: Encode + BdspSchema + ?Sized>(value: &T) -> Result<Self, Error> {
        let file = to_vec(value)?;
        let document = Document::open(&file, &Options::new())?;
        let mut types = document.type_spec()?;
        types.unset_segments(&document.value()?);
        Ok(types)
    }

    /// Keeps only the sizes of strings, so that a container still follows its items when one of them is changed.
    fn unset_segments(&mut self, value: &Value) {
        for (index, item) in self.items.iter_mut().enumerate() {
            let value = match value {
                Value::Array(items) => &items[index],
                Value::Object(entries) => &entries[index].1,
                _ => return,
            };
            item.segments = item.segments.filter(|_| matches!(value, Value::String(_)));
            item.spec.unset_segments(value);
        }
    }
}

/// Bytes are written as an array and a datetime as an integer, which an untagged enum may read as another variant.
fn check_untagged(value: &Intermediate, plan: &Plan<'_>) -> Result<(), Error> {
    let read_back = value.rewrite(plan, |declared| {
        Ok(match declared.value {
            Raw::Binary(bytes) => Some(Node::List(
                bytes
                    .iter()
                    .map(|&byte| Node::Integer(byte.into()))
                    .collect(),
            )),
            Raw::DateTime(instant) => Some(Node::Integer(instant.millis().into())),
            _ => None,
        })
    })?;
    let [written, read] = [value, &read_back].map(|root| plan.declare_root(root.value()));
    check_same_types(plan, &written, &read)
}

fn check_same_types<'a>(
    plan: &'a Plan<'a>,
    written: &Declared<'a>,
    read: &Declared<'a>,
) -> Result<(), Error> {
    match (written.value, read.value) {
        (Raw::List(ours), Raw::List(theirs)) => {
            let pairs = plan.items(written, ours).zip(plan.items(read, theirs));
            for (index, (written, read)) in pairs.enumerate() {
                check_same_types(plan, &written, &read).map_err(|error| error.in_index(index))?;
            }
        }
        (Raw::Dict(ours), Raw::Dict(theirs)) => {
            for ((key, written), (_, read)) in
                plan.entries(written, ours).zip(plan.entries(read, theirs))
            {
                check_same_types(plan, &written, &read)
                    .map_err(|error| error.in_key(Raw::text(key)))?;
            }
        }
        (value @ (Raw::Binary(_) | Raw::DateTime(_)), _)
            if discriminant(written.ty) != discriminant(read.ty) =>
        {
            let what = value.to_node().type_name();
            let message = format!("BeeSon cannot hold {what} inside an untagged enum");
            return Err(Error::new(ErrorKind::Loss, message));
        }
        _ => {}
    }
    Ok(())
}
