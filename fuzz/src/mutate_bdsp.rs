//! Changes to BDSP that keep it well formed.
//!
//! Inserting a byte breaks the size of every document around it, so libFuzzer's own mutations
//! seldom get past the first header. These work on the tree instead.

use std::mem::take;

use bdsp_runtime::{DateTime, Dict, Value, View, from_slice, to_vec};
use fastrand::Rng;

/// A changed form of `bytes`. Half of the time, and for damaged input, it leaves that to libFuzzer.
pub fn mutate_bdsp(bytes: &[u8], seed: u32) -> Option<Vec<u8>> {
    let rng = &mut Rng::with_seed(seed.into());
    let mut root: Value = rng.bool().then(|| from_slice(bytes).ok())??;
    for _ in 0..rng.u8(1..4) {
        let donor = pick(&root, rng).clone();
        change(&mut root, donor, rng);
    }
    let mut out = Vec::new();
    let looseness = rng.choice([0.0, 0.05, 0.5])?;
    write(&root, &mut || rng.f32() < looseness, &mut out);
    // A root's magic is that of a nested document, plus 0x20.
    out[0] = out[0].wrapping_add(0x20);
    Some(out)
}

fn pick<'a>(value: &'a Value, rng: &mut Rng) -> &'a Value {
    let child = match value {
        Value::List(items) => rng.choice(items),
        Value::Dict(dict) => rng.choice(dict.iter()).map(|(_, value)| value),
        _ => None,
    };
    match child {
        Some(child) if rng.u8(..4) > 0 => pick(child, rng),
        _ => value,
    }
}

fn change(value: &mut Value, donor: Value, rng: &mut Rng) {
    match value {
        Value::List(items) if !items.is_empty() => change_items(items, |item| item, donor, rng),
        Value::Dict(dict) if !dict.is_empty() => {
            let mut entries: Vec<_> = take(dict).into_iter().collect();
            if rng.u8(..8) == 0 {
                let key = some_key(&donor, rng);
                entries.insert(rng.usize(..=entries.len()), (key, scalar(rng)));
            } else {
                change_items(&mut entries, |(_, value)| value, donor, rng);
            }
            *dict = entries.into_iter().collect();
        }
        _ => replace(value, donor, rng),
    }
}

fn change_items<T: Clone>(
    items: &mut Vec<T>,
    value_of: fn(&mut T) -> &mut Value,
    donor: Value,
    rng: &mut Rng,
) {
    let (one, other) = (rng.usize(..items.len()), rng.usize(..items.len()));
    match rng.u8(..10) {
        0 => items.swap(one, other),
        1 => drop(items.remove(one)),
        2 => items.insert(other, items[one].clone()),
        3 => replace(value_of(&mut items[one]), donor, rng),
        _ => change(value_of(&mut items[one]), donor, rng),
    }
}

fn replace(value: &mut Value, donor: Value, rng: &mut Rng) {
    *value = match rng.u8(..6) {
        0 => Value::List(vec![take(value)]),
        1 => Value::Dict(Dict::from_iter([(some_key(&donor, rng), take(value))])),
        2 | 3 => donor,
        _ => scalar(rng),
    };
}

fn some_key(donor: &Value, rng: &mut Rng) -> String {
    match donor.as_dict().and_then(|dict| rng.choice(dict.iter())) {
        Some((key, _)) => key.into(),
        None => text(rng),
    }
}

fn scalar(rng: &mut Rng) -> Value {
    // Next to a power of two, where widths and ranges end.
    let edge = ((1 << rng.u8(..=64)) + rng.i128(-2..=1)) * if rng.bool() { 1 } else { -1 };
    let edge = edge.clamp(i64::MIN.into(), u64::MAX.into());
    match rng.u8(..9) {
        0 => Value::Undefined,
        1 => Value::Bool(rng.bool()),
        2 => Value::F32(f32::from_bits(rng.u32(..))),
        3 => Value::F64(edge as f64),
        4 => Value::String(text(rng)),
        5 => Value::Binary(text(rng).into()),
        6 => Value::DateTime(DateTime::from_millis(edge as i64)),
        _ => Value::Integer(edge),
    }
}

fn text(rng: &mut Rng) -> String {
    let longest = if rng.u8(..8) == 0 { 300 } else { 20 };
    let mut text: String = (0..rng.usize(..longest))
        .map(|_| rng.alphanumeric())
        .collect();
    if rng.u8(..4) == 0 {
        text.insert(rng.usize(..=text.len()), rng.char(..));
    }
    text
}

/// Writes a nested value, with a wider number than it needs whenever `widen` says so.
fn write(value: &Value, widen: &mut dyn FnMut() -> bool, out: &mut Vec<u8>) {
    let mut body = Vec::new();
    let (magic, number, widest) = match value {
        Value::Integer(integer @ 0..) => (0x04, Some(*integer as u64), 3),
        Value::String(text) => {
            body.extend(text.as_bytes());
            (0x0c, None, 2)
        }
        Value::List(items) => {
            items.iter().for_each(|item| write(item, widen, &mut body));
            (0x34, None, 2)
        }
        Value::Dict(dict) => {
            for (key, value) in dict {
                write(&key.into(), widen, &mut body);
                write(value, widen, &mut body);
            }
            (0x24, None, 2)
        }
        other => {
            let list = to_vec(&[other]).unwrap();
            return out.extend(View::new(&list).unwrap().at(0).unwrap().unwrap().as_bytes());
        }
    };
    let number = number.unwrap_or(body.len() as u64);
    let mut width = (0..3)
        .find(|width| number >> (8 << width) == 0)
        .unwrap_or(3);
    while width < widest && widen() {
        width += 1;
    }
    out.push(magic | width);
    out.extend(&number.to_le_bytes()[..1 << width]);
    out.extend(body);
}
