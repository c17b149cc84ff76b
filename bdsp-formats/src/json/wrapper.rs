//! The objects of one key that spell the scalars JSON lacks, such as `{"$binary": "AQID"}`.

use bdsp_runtime::DateTime;
use data_encoding::HEXLOWER_PERMISSIVE;

use super::scanner::malformed;
use crate::text::{format_datetime, parse_base64, parse_datetime, quote};
use crate::{Error, Node};

/// The key of a dictionary that is spelled as a list of pairs.
pub(super) const PAIRS: &str = "$pairs";

pub(super) const BINARY: &str = "$binary";

const SCALAR_KEYS: [&str; 8] = [
    BINARY,
    "$datetime",
    "$float",
    "$int128",
    "$uint128",
    "$decimal",
    "$itemid",
    "$png",
];

/// The NaN that Rust, JavaScript and Python all write.
const QUIET_NAN: u64 = 0x7ff8_0000_0000_0000;
const NAN_PREFIX: &str = "NaN:0x";

/// Whether an object with this key alone is more than an object.
#[inline]
pub(super) fn is_reserved(key: &str) -> bool {
    key.starts_with('$') && (key == PAIRS || SCALAR_KEYS.contains(&key))
}

/// The scalar that `{key: content}` spells.
pub(super) fn unwrap(key: &str, content: &Node) -> Result<Node, Error> {
    let text = match (key, content) {
        (_, Node::String(text)) => text.as_str(),
        ("$datetime", Node::Integer(millis)) => {
            let millis =
                i64::try_from(*millis).map_err(|_| malformed("the datetime is out of range"))?;
            return Ok(Node::DateTime(DateTime::from_millis(millis)));
        }
        _ => return Err(wrong_content(key)),
    };
    let invalid = |expected: &str| malformed(format!("{} is not {expected}", quote(text)));
    match key {
        BINARY => parse_base64(text).map(Node::Binary),
        "$datetime" => parse_datetime(text).map(Node::DateTime),
        "$float" => parse_float(text)
            .map(Node::F64)
            .ok_or_else(|| invalid("NaN, Infinity or -Infinity")),
        "$int128" => text
            .parse()
            .map(Node::Int128)
            .map_err(|_| invalid("a signed 128-bit integer")),
        "$uint128" => text
            .parse()
            .map(Node::UInt128)
            .map_err(|_| invalid("an unsigned 128-bit integer")),
        "$decimal" => text
            .parse()
            .map(Node::Decimal)
            .map_err(|why| invalid(&format!("a decimal128 ({why})"))),
        "$itemid" => parse_item_id(text)
            .map(Node::ItemId)
            .ok_or_else(|| invalid("32 hex digits")),
        _ => parse_base64(text).map(Node::Png),
    }
}

/// The error for a reserved key that stands alone over the wrong kind of value.
pub(super) fn wrong_content(key: &str) -> Error {
    let content = if key == PAIRS {
        "a list of [key, value] pairs"
    } else {
        "a string"
    };
    malformed(format!(
        r#""{key}" needs {content} (for a plain key of that name, write {{"{PAIRS}": [["{key}", ...]]}})"#
    ))
}

/// The key and the content that spell `scalar`, if JSON has no such type. The writer sees to floats and binary.
pub(super) fn wrap(scalar: &Node) -> Option<(&'static str, Node)> {
    let key = match scalar {
        Node::DateTime(instant) => {
            let content = format_datetime(*instant)
                .map_or(Node::Integer(instant.millis().into()), Node::String);
            return Some(("$datetime", content));
        }
        Node::Int128(_) => "$int128",
        Node::UInt128(_) => "$uint128",
        Node::Decimal(_) => "$decimal",
        Node::ItemId(_) => "$itemid",
        Node::Png(_) => "$png",
        _ => return None,
    };
    Some((key, Node::String(scalar.to_text()?)))
}

/// The key and the content that spell a float that is not finite.
pub(super) fn wrap_float(float: f64) -> (&'static str, Node) {
    let content = match float {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        _ if float.to_bits() == QUIET_NAN => "NaN".into(),
        _ => format!("{NAN_PREFIX}{:016x}", float.to_bits()).into(),
    };
    ("$float", content)
}

fn parse_float(text: &str) -> Option<f64> {
    match text {
        "Infinity" => Some(f64::INFINITY),
        "-Infinity" => Some(f64::NEG_INFINITY),
        "NaN" => Some(f64::from_bits(QUIET_NAN)),
        _ => u64::from_str_radix(text.strip_prefix(NAN_PREFIX)?, 16)
            .ok()
            .map(f64::from_bits)
            .filter(|nan| nan.is_nan()),
    }
}

fn parse_item_id(hex: &str) -> Option<[u8; 16]> {
    HEXLOWER_PERMISSIVE
        .decode(hex.as_bytes())
        .ok()?
        .try_into()
        .ok()
}

/// The double that equals `single`. A cast is free to change a NaN's sign and payload, so those move by hand.
pub(super) fn widen(single: f32) -> f64 {
    if !single.is_nan() {
        return single.into();
    }
    let bits = u64::from(single.to_bits());
    f64::from_bits((bits >> 31) << 63 | 0x7ff << 52 | (bits & 0x7f_ffff) << 29)
}
