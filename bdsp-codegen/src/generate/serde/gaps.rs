//! What serde's derives cannot do as the schema says.

use bdsp_schema::Integer;
use bdsp_schema::resolved::{
    Definition, Enum, Field, Keep, Layout, MapKey, Payload, Record, Role, Tagging, Type, TypeId,
    Unknown,
};

use crate::generate::context::{Context, Shape};
use crate::generate::error::Error;

/// Serde has its traits for arrays up to this long.
const LONGEST_ARRAY: usize = 32;

const LONG_ARRAY: &str = "hold over 32 items in an array";

pub(in crate::generate) struct Gaps<'a> {
    context: &'a Context<'a>,
    /// For each type, whether it lacks serde's traits for a long array in it.
    long_arrays: Vec<bool>,
    /// For each type, whether it holds what serde cannot read back from its own buffer.
    unbufferable: Vec<bool>,
    datetimes: Vec<bool>,
}

impl<'a> Gaps<'a> {
    pub(in crate::generate) fn new(context: &'a Context<'a>) -> Self {
        let model = &context.model;
        let holders = |is_sought: &dyn Fn(&Type) -> bool, parts: &dyn Fn(TypeId) -> Vec<TypeId>| {
            context.holders(
                |id| model.definition(id).is_none() && is_sought(&model[id]),
                parts,
            )
        };
        let is_long = |ty: &Type| matches!(*ty, Type::Array(_, len) | Type::Bytes { len: Some(len), .. } if len > LONGEST_ARRAY);
        let is_unbufferable = |ty: &Type| {
            matches!(ty, Type::Integer(Integer::I128))
                || matches!(*ty, Type::Map(key, _)
                    if matches!(model.map_key(key), MapKey::Integer(_) | MapKey::Number(_)))
        };
        let all = |id| context.parts(id);
        let spelled_out = |id| context.built_in(id).map_or_else(Vec::new, |_| all(id));
        Self {
            context,
            long_arrays: holders(&is_long, &spelled_out),
            unbufferable: holders(&is_unbufferable, &all),
            datetimes: holders(&|ty| matches!(ty, Type::DateTime), &all),
        }
    }

    /// Whether a field of this type has to go through `Encode` and `Decode`.
    pub(super) fn has_long_array(&self, id: TypeId) -> bool {
        self.long_arrays[id.index()]
    }

    /// Whether the whole type has to go through `Encode` and `Decode`.
    ///
    /// Serde's formats write a datetime as a number, which would then not read as a datetime.
    pub(super) fn transcodes(&self, definition: &Definition) -> Result<bool, Error> {
        let shape = self.context.shape(definition);
        let gap = match shape {
            Shape::Extern | Shape::Alias(_) => return Ok(false),
            Shape::Enum(shape) => self.in_enum(definition, shape),
            Shape::TupleStruct(_) | Shape::Struct(_) => None,
        };
        let gap = gap.or_else(|| {
            shape
                .records()
                .into_iter()
                .find_map(|it| self.in_record(it))
        });
        let has_datetime = |id: TypeId| self.datetimes[id.index()];
        let fields = self.context.parts(definition.id);
        let refusal = match gap {
            Some(gap) => has_datetime(definition.id).then_some(gap),
            None => (fields.into_iter())
                .any(|id| self.has_long_array(id) && has_datetime(id))
                .then_some(LONG_ARRAY),
        };
        refusal.map_or(Ok(gap.is_some()), |gap| {
            Err(Error::Option(format!(
                "`{}`: serde's derives cannot {gap}, and without them a `datetime` within cannot be \
                 told from a number; move the datetime out of it, or make that an `i64`",
                definition.name
            )))
        })
    }

    fn in_enum(&self, definition: &Definition, shape: &Enum) -> Option<&'static str> {
        if shape.tagging == Tagging::Repr {
            return None;
        }
        let is_buffered = shape.tagging != Tagging::External || shape.has_untagged();
        let payloads = || shape.variants.iter().map(|variant| &variant.payload);
        let is_list = |it: &Payload| matches!(it, Payload::Fields(it) if it.layout == Layout::List);
        let is_adjacent = matches!(shape.tagging, Tagging::Adjacent { .. });
        Some(
            match shape.other.map(|at| (at, &shape.variants[at].payload)) {
                Some((_, Payload::Other(Keep::Name | Keep::NameAndPayload))) => {
                    "keep the name of an unknown variant"
                }
                Some((at, _)) if at + 1 < shape.variants.len() => {
                    "have `@other` before another variant"
                }
                Some(_) if is_adjacent => "skip the content of an unknown variant",
                _ if payloads().any(is_list) => "write the fields of a variant as a list",
                _ if is_buffered && self.unbufferable[definition.id.index()] => {
                    "read an `i128` or a map's integer keys under `@tag` or `@untagged`"
                }
                _ if self.takes_a_list_for_a_dictionary(shape) => {
                    "keep an untagged list from being read as an earlier variant's fields"
                }
                _ => return None,
            },
        )
    }

    /// Serde reads a struct, and an enum with a tag, from a list too.
    fn takes_a_list_for_a_dictionary(&self, shape: &Enum) -> bool {
        let mut reads_lists = matches!(
            shape.tagging,
            Tagging::Internal(_) | Tagging::Adjacent { .. }
        );
        for variant in &shape.variants[shape.tagged_count()..] {
            let Payload::Type(mut id) = variant.payload else {
                continue;
            };
            while let Type::Optional(inner) = self.context.model[id] {
                id = inner;
            }
            let (may_be_a_list, is_lenient) = match &self.context.model[id] {
                Type::Struct(record) => (record.layout == Layout::List, true),
                Type::Enum(shape) => (shape.has_untagged(), true),
                Type::List(_) | Type::Set(_) | Type::Array(..) | Type::Tuple(_) => (true, false),
                Type::Bytes { .. } | Type::Any => (true, false),
                Type::Unit | Type::Bool | Type::Integer(_) | Type::F32 | Type::F64 => continue,
                Type::String | Type::DateTime | Type::Optional(_) | Type::Map(..) => continue,
            };
            if reads_lists && may_be_a_list {
                return true;
            }
            reads_lists |= is_lenient;
        }
        false
    }

    fn in_record(&self, record: &Record) -> Option<&'static str> {
        let has_own_reader = |it: &&Field| record.layout == Layout::List || it.present != it.ty;
        if (record.fields.iter().filter(has_own_reader)).any(|it| self.has_long_array(it.ty)) {
            return Some(LONG_ARRAY);
        }
        let parts = record.fields.iter().filter(|it| it.role != Role::Keyed);
        let parts = Vec::from_iter(parts.map(|field| field.ty));
        let (_, earlier) = parts.split_last()?;
        let any_part =
            |is_so: fn(&Type) -> bool| parts.iter().any(|&id| is_so(&self.context.model[id]));
        let denies_unknown = |ty: &Type| {
            matches!(ty, Type::Struct(Record { unknown, .. }) | Type::Enum(Enum { unknown, .. })
                if *unknown == Unknown::Deny)
        };
        if any_part(|ty| matches!(ty, Type::Optional(_))) {
            Some("tell a flattened part that is none from one that is wrong")
        } else if record.unknown == Unknown::Deny || any_part(denies_unknown) {
            Some("deny unknown keys beside `@flatten`")
        } else if parts
            .iter()
            .any(|id| self.unbufferable[id.index()] || self.has_long_array(*id))
        {
            Some("read an `i128`, a map's integer keys or a long array under `@flatten` or `@rest`")
        } else if !self.keep_apart(earlier, &parts) {
            Some("keep the keys of these flattened parts apart")
        } else {
            None
        }
    }

    /// Serde hides from later parts only the keys of a plain struct. That does no harm unless a
    /// part takes keys that it does not name, or a variant by its key.
    fn keep_apart(&self, earlier: &[TypeId], all: &[TypeId]) -> bool {
        let model = &self.context.model;
        let is_plain = |&id: &TypeId| {
            matches!(&model[id], Type::Struct(record)
                if record.parts().next().is_none() && self.in_record(record).is_none())
        };
        let is_picky = |&id: &TypeId| {
            !model.keys(id).is_open
                && !matches!(&model[id], Type::Enum(shape)
                    if shape.tagging == Tagging::External || shape.has_untagged())
        };
        let is_one_key_of_many = |&id: &TypeId| {
            matches!(&model[id], Type::Enum(shape) if shape.tagging == Tagging::External
                && (shape.other.is_some() || shape.has_untagged() || self.has_gap(id)))
        };
        !all.iter().any(is_one_key_of_many)
            && (earlier.iter().all(is_plain) || all.iter().all(is_picky))
    }

    /// Whether the enum behind `id` goes through `Encode` and `Decode`.
    fn has_gap(&self, id: TypeId) -> bool {
        let definition = self.context.model.definition(self.context.model.target(id));
        let has_flattened = |it: &&Record| it.parts().next().is_some();
        definition.is_some_and(|definition| match self.context.shape(definition) {
            // A variant may flatten what holds the enum, so this does not look into those.
            shape if shape.records().iter().any(has_flattened) => true,
            _ => self.transcodes(definition).unwrap_or(true),
        })
    }
}
