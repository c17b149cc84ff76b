//! Writes the shapes down as types.

use super::names::{self, Names, Place};
use super::records::SharedRecord;
use super::shape::{self, Dicts, Entries, Items, Lists, Numbers, Record, RecordId, Variants};
use crate::{
    Definition, Enum, Field, Integer, Keep, Payload, Schema, Shape, Struct, Tagging, Type, Variant,
};

/// Lists and maps nested deeper than this within one field are `any`.
const MAX_TYPE_DEPTH: usize = 16;
/// More kinds than this at one place are `any`, not an enum.
const MAX_UNION_KINDS: usize = 3;
/// How many short lists of numbers must agree on a length before it counts as fixed.
const MIN_ARRAY_SAMPLES: u64 = 16;

pub(super) fn schema(name: &str, root: &shape::Shape, records: &[SharedRecord]) -> Schema {
    let mut writer = Writer {
        records,
        record_names: vec![None; records.len()],
        names: Names::default(),
        queue: Vec::new(),
        unions: Vec::new(),
    };
    writer.names.claim(name, "");
    let mut definitions = Vec::new();
    if let Some(id) = sole_record(root) {
        writer.record_names[id] = Some(name.to_owned());
        writer.queue.push(id);
    } else {
        let place = Place::new(&format!("{name}Value"));
        let place = if root.kinds().count_ones() > 1 {
            place
        } else {
            Place::new(name)
        };
        let ty = writer.type_of(
            root,
            Site {
                owner: name,
                place: &place,
                depth: 0,
            },
        );
        definitions.push(Definition::new(name, Shape::Alias(ty)));
    }

    // Each type stands soon after its first use.
    let mut pending = Vec::new();
    loop {
        definitions.append(&mut writer.unions);
        pending.extend(writer.queue.drain(..).rev());
        let Some(id) = pending.pop() else { break };
        definitions.push(writer.definition(id));
    }
    let mut schema = Schema::from_iter(definitions);
    schema.settle_rust_names();
    schema
}

fn sole_record(shape: &shape::Shape) -> Option<RecordId> {
    match shape.dicts.as_deref()? {
        Dicts {
            entries: Entries::Shared(id),
            needs_any: false,
            ..
        } if shape.kinds().count_ones() == 1 && !shape.undefined => Some(*id),
        _ => None,
    }
}

struct Writer<'a> {
    records: &'a [SharedRecord],
    record_names: Vec<Option<String>>,
    names: Names,
    /// Records that have a name and no definition yet.
    queue: Vec<RecordId>,
    unions: Vec<Definition>,
}

/// Where a type expression stands.
#[derive(Clone, Copy)]
struct Site<'a> {
    owner: &'a str,
    place: &'a Place,
    depth: usize,
}

impl Writer<'_> {
    fn definition(&mut self, id: RecordId) -> Definition {
        let name = self.record_names[id].clone().unwrap_or_default();
        let record = &self.records[id].record;
        let variants = record
            .variants
            .as_ref()
            .filter(|variants| decide_the_keys(variants));
        let tag = variants.map(|variants| variants.tag);
        let mut fields = Vec::new();
        for (key, field) in record
            .fields
            .iter()
            .filter(|(key, _)| Some(key.as_str()) != tag)
        {
            let site = Site {
                owner: &name,
                place: &Place::new(key),
                depth: 0,
            };
            fields.push(Field::new(key, self.type_of(&field.shape, site)));
        }
        // Samples that leave keys out, and never write null, come back as they were.
        let never_null = record.fields.values().all(|field| !field.shape.undefined);

        let shape = if let Some(variants) = variants {
            let mut shape = tagged_enum(variants, &fields);
            shape.options.omit_none = never_null && shape.variants.iter().any(has_optional_field);
            Shape::Enum(shape)
        } else {
            let mut shape = Struct::new(present_in(record, fields));
            shape.options.omit_none = never_null && shape.fields.iter().any(is_optional);
            Shape::Struct(shape)
        };
        Definition::new(name, shape)
    }

    fn type_of(&mut self, shape: &shape::Shape, site: Site<'_>) -> Type {
        let ty = self.defined_type_of(shape, site);
        if shape.undefined {
            Type::optional(ty)
        } else {
            ty
        }
    }

    fn defined_type_of(&mut self, shape: &shape::Shape, site: Site<'_>) -> Type {
        let number = number_type(shape.numbers);
        if !(1..=MAX_UNION_KINDS).contains(&(shape.kinds().count_ones() as usize))
            || site.depth > MAX_TYPE_DEPTH
            || shape.dicts.as_ref().is_some_and(|dicts| dicts.needs_any)
            || (shape.numbers.any() && number.is_none())
        {
            return Type::Any;
        }
        // A list stands before bytes, which would read a list of small integers too.
        let kinds = [
            ("Bool", shape.boolean.then_some(Type::Bool)),
            ("Number", number),
            ("Text", shape.string.then_some(Type::String)),
            ("DateTime", shape.datetime.then_some(Type::DateTime)),
            (
                "List",
                shape
                    .lists
                    .as_ref()
                    .map(|lists| self.list_type(lists, site)),
            ),
            ("Bytes", shape.binary.then_some(Type::Bytes)),
            (
                "Object",
                shape
                    .dicts
                    .as_ref()
                    .map(|dicts| self.dict_type(dicts, site)),
            ),
        ];
        let mut kinds: Vec<_> = kinds
            .into_iter()
            .filter_map(|(name, ty)| Some((name, ty?)))
            .collect();
        if kinds.len() == 1 {
            return kinds.remove(0).1;
        }
        let variants = kinds
            .into_iter()
            .map(|(name, ty)| Variant::new(name, Payload::Type(ty)));
        let mut union = Enum::new(variants.collect());
        union.tagging = Tagging::Untagged;
        let name = names::type_name(std::slice::from_ref(site.place));
        let name = if shape.dicts.is_some() {
            format!("{name}Value")
        } else {
            name
        };
        let name = self.names.claim(&name, site.owner);
        self.unions.push(Definition::new(&name, Shape::Enum(union)));
        Type::Named(name)
    }

    fn list_type(&mut self, lists: &Lists, site: Site<'_>) -> Type {
        let site = Site {
            place: &site.place.item(),
            depth: site.depth + 1,
            ..site
        };
        match &lists.items {
            Items::Positions(shapes) => Type::Tuple(
                shapes
                    .iter()
                    .map(|shape| self.type_of(shape, site))
                    .collect(),
            ),
            Items::Uniform(shape) => match (self.type_of(shape, site), lists.len) {
                (item @ (Type::F32 | Type::F64 | Type::Integer(_)), Some(len @ 2..=4))
                    if lists.count >= MIN_ARRAY_SAMPLES =>
                {
                    Type::array(item, len)
                }
                (item, _) => Type::list(item),
            },
        }
    }

    fn dict_type(&mut self, dicts: &Dicts, site: Site<'_>) -> Type {
        match &dicts.entries {
            Entries::Shared(id) => Type::Named(self.record_name(*id, site.owner)),
            Entries::Fields(_) => Type::map(Type::String, Type::Any),
            Entries::Map(map) => {
                let key = number_type(map.integer_keys).filter(|_| !map.has_other_keys);
                let site = Site {
                    place: &site.place.item(),
                    depth: site.depth + 1,
                    ..site
                };
                Type::map(key.unwrap_or(Type::String), self.type_of(&map.values, site))
            }
        }
    }

    fn record_name(&mut self, id: RecordId, owner: &str) -> String {
        let name = self.record_names[id].get_or_insert_with(|| {
            self.queue.push(id);
            self.names
                .claim(&names::type_name(&self.records[id].places), owner)
        });
        name.clone()
    }
}

/// The number type that holds these numbers exactly, with room for the next, if there is one.
fn number_type(numbers: Numbers) -> Option<Type> {
    let Some((least, greatest)) = numbers.integers else {
        return numbers.any().then_some(if numbers.doubles {
            Type::F64
        } else {
            Type::F32
        });
    };
    let holds = |integer: Integer| {
        [least, greatest]
            .iter()
            .all(|n| integer.range().contains(n))
    };
    let within_bits = |bits: u32| least.unsigned_abs().max(greatest.unsigned_abs()) <= 1 << bits;
    if numbers.singles && !numbers.doubles && within_bits(f32::MANTISSA_DIGITS) {
        Some(Type::F32)
    } else if numbers.singles || numbers.doubles {
        within_bits(f64::MANTISSA_DIGITS).then_some(Type::F64)
    } else if holds(Integer::U64) && !within_bits(61) {
        // Numbers this large are hashes, and the next may use the top bit.
        Some(Type::Integer(Integer::U64))
    } else {
        [Integer::I64, Integer::I128]
            .into_iter()
            .find(|&integer| holds(integer))
            .map(Type::Integer)
    }
}

/// Makes optional the fields that some dictionaries of `record` lack.
fn present_in(record: &Record, fields: Vec<Field>) -> Vec<Field> {
    let with_counts = fields.into_iter().zip(record.fields.values());
    with_counts
        .map(|(field, seen)| optional_if_missing(field, seen.count, record.count))
        .collect()
}

fn optional_if_missing(mut field: Field, present: u64, total: u64) -> Field {
    if present < total && !is_optional(&field) {
        field.ty = Type::optional(field.ty);
    }
    field
}

fn is_optional(field: &Field) -> bool {
    matches!(field.ty, Type::Optional(_))
}

fn has_optional_field(variant: &Variant) -> bool {
    matches!(&variant.payload, Payload::Fields(fields) if fields.iter().any(is_optional))
}

/// Whether the tag is more than a field: at least two of its values recur, each time with a key
/// that some other value never has.
fn decide_the_keys(variants: &Variants) -> bool {
    let all = || variants.by_name.values();
    let has_own_key = |variant: &&shape::Variant| {
        let mut constant = variant
            .keys
            .iter()
            .filter(|(_, count)| **count == variant.count);
        variant.count > 1 && constant.any(|(key, _)| all().any(|v| !v.keys.contains_key(key)))
    };
    all().filter(has_own_key).count() >= 2
}

fn tagged_enum(seen: &Variants, fields: &[Field]) -> Enum {
    let mut names = Names::default();
    let mut variants = Vec::new();
    for (name, variant) in &seen.by_name {
        names.claim(name, "");
        let own = fields.iter().filter_map(|field| {
            Some(optional_if_missing(
                field.clone(),
                *variant.keys.get(&field.key)?,
                variant.count,
            ))
        });
        let own: Vec<Field> = own.collect();
        let payload = if own.is_empty() {
            Payload::Unit
        } else {
            Payload::Fields(own)
        };
        variants.push(Variant::new(name, payload));
    }
    // The next sample may well be of a kind not seen yet.
    variants.push(Variant::new(
        names.claim("Unknown", ""),
        Payload::Other(Keep::NameAndPayload),
    ));
    let mut shape = Enum::new(variants);
    shape.tagging = Tagging::Internal(seen.tag.to_owned());
    shape
}
