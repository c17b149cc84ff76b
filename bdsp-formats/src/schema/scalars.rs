//! Values with no parts, and the conversions that a reader makes between them.

use bdsp_runtime::DateTime;
use bdsp_schema::Integer;

use super::messages::{expected, mismatch};
use crate::{Decimal, Error, ErrorKind, Node, text};

/// How a node spells what JSON lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Spelling {
    /// As BDSP holds it.
    Wire,
    /// For people: bytes and datetimes as strings, and list layouts with their field names.
    Plain,
}

/// The integer that `node` is exactly, if it is a whole number that `i128` holds.
pub(super) fn whole(node: &Node) -> Result<Option<i128>, Error> {
    let of_float =
        |value: f64| (value.fract() == 0.0 && value != i128::MAX as f64).then_some(value as i128);
    Ok(match node {
        Node::Integer(value) => Some(*value),
        Node::F32(value) => of_float(f64::from(*value)).filter(|&n| n as f32 == *value),
        Node::F64(value) => of_float(*value).filter(|&n| n as f64 == *value),
        Node::Decimal(value) => whole_decimal(*value),
        _ => return Err(expected("an integer", node)),
    })
}

fn whole_decimal(value: Decimal) -> Option<i128> {
    let text = value.to_string();
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let (before, after) = digits.split_once('.').unwrap_or((digits, ""));
    let significand: i128 = format!("{before}{after}").parse().ok()?;
    let exponent = exponent.parse::<i32>().ok()? - i32::try_from(after.len()).ok()?;
    let scale = 10_i128.checked_pow(exponent.unsigned_abs());
    match exponent {
        _ if significand == 0 => Some(0),
        0.. => significand.checked_mul(scale?),
        _ => (significand % scale? == 0).then_some(significand / scale?),
    }
}

/// Refuses a double so large that several integers round to it: the one that was meant is lost.
pub(super) fn check_unrounded(node: &Node) -> Result<(), Error> {
    const FIRST_AMBIGUOUS: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    match node {
        Node::F64(value) if value.abs() >= FIRST_AMBIGUOUS => Err(mismatch(format!(
            "the float {value:?} may have been rounded (write the integer in digits alone)"
        ))),
        _ => Ok(()),
    }
}

pub(super) fn out_of_range(node: &Node, width: Integer) -> Error {
    let text = node.to_text().unwrap_or_default();
    mismatch(format!("{text} does not fit {}", width.name()))
}

/// JSON gives a number as a decimal where its double would pass for an integer that it is not.
/// Anything but an integer type takes that double.
fn whole_double(value: Decimal) -> Option<f64> {
    (value.to_string().parse().ok()).filter(|double: &f64| double.fract() == 0.0)
}

pub(super) fn double(node: &Node) -> Result<f64, Error> {
    match node {
        Node::F64(value) => Some(*value),
        Node::F32(value) => Some(f64::from(*value)),
        Node::Integer(value) => Some(*value as f64),
        Node::Decimal(value) => whole_double(*value),
        _ => None,
    }
    .ok_or_else(|| expected("a number", node))
}

pub(super) fn single(node: &Node) -> Result<f32, Error> {
    match node {
        Node::F32(value) => Ok(*value),
        Node::Integer(value) => Ok(*value as f32),
        _ => match double(node)? {
            value if value.is_finite() && (value as f32).is_infinite() => {
                Err(mismatch(format!("{value:?} does not fit f32")))
            }
            value => Ok(value as f32),
        },
    }
}

pub(super) fn datetime(node: &Node, spelling: Spelling) -> Result<DateTime, Error> {
    match (node, spelling) {
        (Node::DateTime(instant), _) => Ok(*instant),
        (Node::String(text), Spelling::Plain) => text::parse_datetime(text).map_err(as_mismatch),
        _ => Err(expected("a datetime", node)),
    }
}

pub(super) fn bytes(node: &Node, spelling: Spelling) -> Result<Vec<u8>, Error> {
    match (node, spelling) {
        (Node::Binary(bytes), _) => Ok(bytes.clone()),
        (Node::String(base64), Spelling::Plain) => text::parse_base64(base64).map_err(as_mismatch),
        _ => Err(expected("bytes", node)),
    }
}

/// Bytes or a datetime as a string. A year that RFC 3339 lacks stays a datetime.
pub(super) fn to_plain(node: Node) -> Node {
    let plain = match &node {
        Node::DateTime(instant) => text::format_datetime(*instant),
        _ => node.to_text(),
    };
    plain.map_or(node, Node::String)
}

pub(super) fn any(node: Node) -> Result<Node, Error> {
    match node {
        Node::Decimal(value) => {
            (whole_double(value).map(Node::F64)).ok_or_else(|| not_in_bdsp(&node))
        }
        Node::Int128(_) | Node::UInt128(_) | Node::ItemId(_) | Node::Png(_) => {
            Err(not_in_bdsp(&node))
        }
        _ => Ok(node),
    }
}

pub(super) fn key_text(key: &Node) -> Result<&str, Error> {
    key.as_str()
        .ok_or_else(|| expected("a string as the key", key).in_entry(key))
}

pub(super) fn not_in_bdsp(node: &Node) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("no schema type holds {}", node.type_name()),
    )
}

fn as_mismatch(error: Error) -> Error {
    mismatch(error.message())
}
