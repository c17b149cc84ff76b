//! Tells dictionaries whose keys are data (maps) from those whose keys are names (structs).

use super::shape::{Deferred, Dicts, Entries, Items, Record, Shape};

/// No person writes a struct with more fields.
const MAX_FIELDS: usize = 1024;
/// Fields that may gather in and below one place before it is judged without waiting for the end.
const REVIEW_WEIGHT: usize = 256;

/// What the spelling of a key suggests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Spelling {
    /// An id, date, version, path, address or media type: `42`, `2026-01-31`, `text/html`.
    Data,
    /// A country, currency or language: `FR`, `USD`, `pt-BR`.
    Code,
    /// A constant, or a name in capitals: `NORTH_GATE`.
    Capitals,
    /// A language, or a short name: `de`, `id`.
    TwoLetters,
    Name,
}

/// Makes a map of a place that grows with the data, while samples still arrive.
pub(super) fn bound_memory(dicts: &mut Dicts) {
    let Entries::Fields(record) = &dicts.entries else {
        return;
    };
    let review = dicts.weight >= REVIEW_WEIGHT.max(2 * dicts.weight_reviewed);
    if review {
        dicts.weight_reviewed = dicts.weight;
    }
    // A wide struct looks like a map until it has been seen twice, so flat places wait.
    let evident = || {
        let nests = dicts.weight >= 2 * record.fields.len();
        record.fields.len() >= 16 && (nests || record.count > 1) && is_map(record)
    };
    if record.fields.len() >= MAX_FIELDS || (review && evident()) {
        dicts.make_map(&mut Deferred::new());
    }
}

/// Settles which dictionaries are maps and which lists are tuples. It works from the top, since
/// the values of a map, taken together, are better evidence than each alone.
pub(super) fn find_maps(shape: &mut Shape) {
    if let Some(lists) = &mut shape.lists {
        if !lists.is_tuple() {
            lists.make_uniform(&mut Deferred::new());
        }
        lists.shapes_mut().iter_mut().for_each(find_maps);
    }
    let Some(dicts) = &mut shape.dicts else {
        return;
    };
    // An empty dictionary tells nothing: it may yet join a struct seen elsewhere.
    if matches!(&dicts.entries, Entries::Fields(record) if !record.fields.is_empty() && is_map(record))
    {
        dicts.make_map(&mut Deferred::new());
    }
    match &mut dicts.entries {
        Entries::Fields(record) => {
            record
                .fields
                .values_mut()
                .for_each(|field| find_maps(&mut field.shape));
        }
        Entries::Map(map) => find_maps(&mut map.values),
        Entries::Shared(_) => {}
    }
}

fn is_map(record: &Record) -> bool {
    let len = record.fields.len();
    let spelled = |spellings: &[Spelling]| {
        record
            .fields
            .keys()
            .filter(|key| spellings.contains(&spelling(key)))
            .count()
    };
    let data = spelled(&[Spelling::Data]);
    if data == len || len > MAX_FIELDS {
        return true;
    }
    if !values_are_alike(record) {
        return false;
    }

    let counts = || record.fields.values().map(|field| field.count);
    let none_is_constant = counts().all(|count| count < record.count);
    // Keys that come back in every sample are names, whatever else speaks for data.
    let unconfirmed = record.count <= 1 || none_is_constant;
    let seldom_recur = counts().sum::<u64>() * 3 <= record.count * len as u64;
    let codes = spelled(&[Spelling::Code]);
    let languages = spelled(&[Spelling::Code, Spelling::TwoLetters]);
    let capitals = spelled(&[Spelling::Code, Spelling::Capitals]);
    let holds_records = record
        .fields
        .values()
        .all(|field| fields_of(&field.shape).is_some_and(|inner| inner.fields.len() > 1));

    (data > 0 && (data + codes) * 2 > len)
        || (data >= 2 && data * 4 >= len && unconfirmed)
        || (codes == len && len >= 3)
        || (languages == len && (len >= 4 || (len >= 3 && unconfirmed)))
        || (capitals == len && unconfirmed)
        || (none_is_constant && seldom_recur && len >= 6)
        || (unconfirmed && len >= if holds_records { 5 } else { 32 })
}

/// Whether one type suits all the values.
fn values_are_alike(record: &Record) -> bool {
    let shapes = || record.fields.values().map(|field| &field.shape);
    let Some(first) = shapes().find(|shape| shape.kinds() != 0) else {
        return false;
    };
    shapes().all(|shape| resembles(first, shape))
}

/// Whether two places hold the same kinds and, where those are structs, mostly the same keys.
fn resembles(a: &Shape, b: &Shape) -> bool {
    if let (Some(a), Some(b)) = (&a.lists, &b.lists)
        && let (Items::Uniform(a), Items::Uniform(b)) = (&a.items, &b.items)
        && !resembles(a, b)
    {
        return false;
    }
    if let (Some(a), Some(b)) = (fields_of(a), fields_of(b)) {
        let common = a
            .fields
            .keys()
            .filter(|key| b.fields.contains_key(*key))
            .count();
        let are_names = |record: &Record| {
            record
                .fields
                .keys()
                .any(|key| matches!(spelling(key), Spelling::Name | Spelling::TwoLetters))
        };
        if common * 2 <= a.fields.len().min(b.fields.len()) && are_names(a) && are_names(b) {
            return false;
        }
    }
    a.has_kinds_of(b)
}

fn fields_of(shape: &Shape) -> Option<&Record> {
    match &shape.dicts.as_ref()?.entries {
        Entries::Fields(record) => Some(record),
        Entries::Map(_) | Entries::Shared(_) => None,
    }
}

fn spelling(key: &str) -> Spelling {
    let digits = key.bytes().filter(u8::is_ascii_digit).count();
    let letters = key.chars().filter(|c| c.is_alphabetic()).count();
    let only = |text: &str, class: fn(&u8) -> bool| text.bytes().all(|byte| class(&byte));
    let is_hex = key
        .bytes()
        .all(|byte| byte.is_ascii_hexdigit() || byte == b'-');
    let is_address = key.contains(['/', '\\']) || key.find('@').is_some_and(|at| at > 0);
    let is_locale = key
        .split_once(['-', '_'])
        .is_some_and(|(language, region)| {
            (language.len(), region.len()) == (2, 2)
                && only(language, u8::is_ascii_lowercase)
                && only(region, u8::is_ascii_uppercase)
        });
    // Names hold a few digits too (`sha256`, `line1`), but seldom many, or set apart (`user_17`).
    let is_numbered = key
        .rsplit_once(['-', '_', ':', '#'])
        .is_some_and(|(_, number)| number.len() >= 2 && only(number, u8::is_ascii_digit));

    if (digits > 0 && (letters == 0 || (is_hex && key.len() >= 7)))
        || digits >= 4
        || is_numbered
        || (is_address && !key.contains(' '))
    {
        Spelling::Data
    } else if is_locale || (matches!(key.len(), 2 | 3) && only(key, u8::is_ascii_uppercase)) {
        Spelling::Code
    } else if letters > 1
        && key.chars().any(char::is_uppercase)
        && !key.chars().any(char::is_lowercase)
    {
        Spelling::Capitals
    } else if key.len() == 2 && only(key, u8::is_ascii_lowercase) {
        Spelling::TwoLetters
    } else {
        Spelling::Name
    }
}
