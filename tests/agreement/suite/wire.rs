//! A BDSP writer that takes the liberties that `docs/format.md` allows, and the runtime never takes.

use bdsp_runtime::Value;
use fastrand::Rng;

/// In a string, this is written as a byte that is not UTF-8.
pub(crate) const BAD_UTF8: char = '\x7f';

const UNSIGNED: u8 = 0x04;
const SIGNED: u8 = 0x84;
const STRING: u8 = 0x0c;
const BINARY: u8 = 0x14;
const DICT: u8 = 0x24;
const LIST: u8 = 0x34;
const DATETIME: u8 = 0x9c;

/// Writes a root, with some numbers and sizes wider than they need be.
pub(crate) fn write_loosely(root: &Value, rng: &mut Rng) -> Vec<u8> {
    let mut writer = Writer {
        widens_one_in: rng.choice([2, 8, u32::MAX]).unwrap(),
        rng,
    };
    let mut bytes = writer.value(root);
    if matches!(root, Value::Dict(_) | Value::List(_)) {
        bytes[0] += if rng.u8(..8) == 0 { 0x1c } else { 0x20 };
    }
    bytes
}

struct Writer<'a> {
    rng: &'a mut Rng,
    widens_one_in: u32,
}

impl Writer<'_> {
    fn value(&mut self, value: &Value) -> Vec<u8> {
        match value {
            Value::Undefined => vec![0xff],
            Value::Bool(value) => vec![u8::from(*value)],
            Value::F32(value) => [&[0x02], &value.to_le_bytes()[..]].concat(),
            Value::F64(value) => [&[0x03], &value.to_le_bytes()[..]].concat(),
            Value::Integer(value) => {
                let is_signed = *value < 0 || (*value <= i64::MAX.into() && self.widens());
                let magic = if is_signed { SIGNED } else { UNSIGNED };
                self.number(magic, *value, 3)
            }
            Value::DateTime(instant) => self.number(DATETIME, instant.millis().into(), 3),
            Value::String(text) => self.string(text),
            Value::Binary(bytes) => self.sized(BINARY, bytes.clone()),
            Value::List(items) => {
                let body = items.iter().flat_map(|item| self.value(item)).collect();
                self.sized(LIST, body)
            }
            Value::Dict(dict) => {
                let entry = |(key, value)| [self.string(key), self.value(value)].concat();
                let body = dict.iter().flat_map(entry).collect();
                self.sized(DICT, body)
            }
            other => panic!("cannot write {other:?}"),
        }
    }

    fn widens(&mut self) -> bool {
        self.rng.u32(..self.widens_one_in) == 0
    }

    fn string(&mut self, text: &str) -> Vec<u8> {
        let spoil = |byte| if byte == BAD_UTF8 as u8 { 0xc0 } else { byte };
        self.sized(STRING, text.bytes().map(spoil).collect())
    }

    fn sized(&mut self, magic: u8, body: Vec<u8>) -> Vec<u8> {
        [self.number(magic, body.len() as i128, 2), body].concat()
    }

    /// The low bits of a magic give the width, as a power of two that is at most `widest`.
    fn number(&mut self, magic: u8, value: i128, widest: u8) -> Vec<u8> {
        let fits = |power: &u8| match magic {
            SIGNED => matches!(value >> ((8 << power) - 1), 0 | -1),
            _ => value >> (8 << power) == 0,
        };
        let mut power = (0..widest).find(fits).unwrap_or(widest);
        if self.widens() {
            power = self.rng.u8(power..=widest);
        }
        [&[magic | power], &value.to_le_bytes()[..1 << power]].concat()
    }
}
