//! Edits of a schema. A new feature of the language needs a function here, and a row in a table.

use std::mem;

use bdsp_schema::{
    Enum, Field, Layout, Literal, Omit, Payload, Role, Shape, Struct, Tagging, Type,
};

use super::Draft;

/// Gives `None` if the draft has no place for the edit.
pub(super) type Edit = fn(&mut Draft) -> Option<()>;

/// Edits that bring a feature in. One that is listed twice is twice as likely.
pub(super) const ANNOTATIONS: &[Edit] = &[
    set_default,
    set_default,
    set_default,
    omit_field,
    omit_field,
    omit_field,
    toggle_omit_none,
    toggle_omit_none,
    toggle_layout,
    toggle_deny_unknown_fields,
    alias_field,
    alias_variant,
    add_flattened,
    add_flattened,
    add_rest,
    add_other,
    add_untagged_variant,
    add_untagged_variant,
    number_variant,
    wrap_in_definition,
    name_and_document,
    reserve,
];

/// Edits that make a later version.
pub(super) const CHANGES: &[Edit] = &[
    add_field,
    add_field,
    remove_field,
    rename_field,
    reorder_fields,
    move_into_flattened,
    change_default,
    change_default,
    remove_annotation,
    toggle_optional,
    retype,
    retype,
    wrap_in_untagged,
    add_variant,
    add_variant,
    remove_variant,
    rename_variant,
    reorder_variants,
    change_payload,
    change_tagging,
    toggle_untagged,
    rename_type,
];

const LITERAL_DEPTH: u8 = 4;

fn set_default(draft: &mut Draft) -> Option<()> {
    draft.change_field(|draft, field| {
        field.default = Some(draft.literal(&field.ty, LITERAL_DEPTH));
        Some(())
    })
}

fn change_default(draft: &mut Draft) -> Option<()> {
    draft.change_field(|draft, field| {
        *field.default.as_mut()? = draft.literal(&field.ty, LITERAL_DEPTH);
        Some(())
    })
}

fn omit_field(draft: &mut Draft) -> Option<()> {
    draft.change_field(|draft, field| {
        let omit = draft.pick(&[Omit::IfNone, Omit::IfEmpty, Omit::IfDefault]);
        if omit != Omit::IfNone && field.default.is_none() {
            field.default = Some(draft.literal(&field.ty, LITERAL_DEPTH));
        }
        field.omit = Some(omit);
        Some(())
    })
}

fn toggle_omit_none(draft: &mut Draft) -> Option<()> {
    draft.change_options(|options| options.omit_none ^= true)
}

fn toggle_deny_unknown_fields(draft: &mut Draft) -> Option<()> {
    draft.change_options(|options| options.deny_unknown_fields ^= true)
}

fn toggle_layout(draft: &mut Draft) -> Option<()> {
    draft.change_options(|options| {
        options.layout = match options.layout {
            Layout::Dict => Layout::List,
            _ => Layout::Dict,
        };
    })
}

fn alias_field(draft: &mut Draft) -> Option<()> {
    draft.change_field(|draft, field| {
        field.aliases.push(draft.key());
        Some(())
    })
}

fn alias_variant(draft: &mut Draft) -> Option<()> {
    draft.change_variant(|draft, variant| {
        variant.aliases.push(draft.variant_name());
        Some(())
    })
}

fn remove_annotation(draft: &mut Draft) -> Option<()> {
    draft.change_field(|draft, field| {
        match draft.rng.u8(..4) {
            0 => (field.default, field.omit) = (None, None),
            1 => field.omit = None,
            2 => field.aliases.clear(),
            _ => field.role = Role::Keyed,
        }
        Some(())
    })
}

/// A field with no key of its own, and a name that no other field has.
fn part(draft: &mut Draft, role: Role, ty: Type) -> Field {
    let is_optional = role == Role::Flatten && draft.one_in(3);
    let ty = if is_optional { Type::optional(ty) } else { ty };
    let mut field = Field::new(draft.unique_name("part"), ty);
    field.role = role;
    field
}

/// Inserts `item` at a random place, most often the end.
fn insert<T>(draft: &mut Draft, items: &mut Vec<T>, item: T) -> Option<()> {
    let index = draft.rng.usize(..=2 * items.len()).min(items.len());
    items.insert(index, item);
    Some(())
}

fn remove<T>(draft: &mut Draft, items: &mut Vec<T>) -> Option<T> {
    Some(items.remove(draft.rng.choice(0..items.len())?))
}

fn add_flattened(draft: &mut Draft) -> Option<()> {
    draft.change_record(|draft, fields| {
        let ty = draft.dictionary(1);
        let field = part(draft, Role::Flatten, ty);
        insert(draft, fields, field)
    })
}

fn add_rest(draft: &mut Draft) -> Option<()> {
    draft.change_record(|draft, fields| {
        let ty = [Type::map(Type::String, Type::Any), draft.map(1)];
        let ty = draft.pick(&ty);
        let field = part(draft, Role::Rest, ty);
        insert(draft, fields, field)
    })
}

fn move_into_flattened(draft: &mut Draft) -> Option<()> {
    draft.change_record(|draft, fields| {
        let first = draft.rng.choice(0..fields.len())?;
        let ty = draft.define(Shape::Struct(Struct::new(fields.split_off(first))));
        fields.push(part(draft, Role::Flatten, ty));
        Some(())
    })
}

fn add_field(draft: &mut Draft) -> Option<()> {
    draft.change_record(|draft, fields| {
        let mut field = draft.field(2);
        field.default = (draft.one_in(3)).then(|| draft.literal(&field.ty, LITERAL_DEPTH));
        insert(draft, fields, field)
    })
}

fn remove_field(draft: &mut Draft) -> Option<()> {
    draft.change_record(|draft, fields| remove(draft, fields).map(drop))
}

fn rename_field(draft: &mut Draft) -> Option<()> {
    draft.change_field(|draft, field| {
        let key = match field.role {
            Role::Keyed => draft.key(),
            _ => draft.unique_name("part"),
        };
        let old = mem::replace(&mut field.key, key);
        field.aliases.extend(draft.rng.bool().then_some(old));
        Some(())
    })
}

fn reorder_fields(draft: &mut Draft) -> Option<()> {
    draft.change_record(|draft, fields| {
        draft.rng.shuffle(fields);
        Some(())
    })
}

fn toggle_optional(draft: &mut Draft) -> Option<()> {
    draft.change_type(|draft, ty| match ty {
        Type::Optional(inner) if !draft.one_in(3) => *inner,
        ty => Type::optional(ty),
    })
}

/// Replaces a type, most often by one that reads some of the same values.
fn retype(draft: &mut Draft) -> Option<()> {
    draft.change_type(|draft, ty| {
        let mut related = match (draft.shape_of(&ty), ty) {
            (Some(Shape::Alias(inner) | Shape::Newtype(inner)), _) => vec![inner],
            (Some(Shape::Struct(shape)), _) => {
                let types: Vec<Type> = shape
                    .fields
                    .into_iter()
                    .take(4)
                    .map(|field| field.ty)
                    .collect();
                let value = draft.rng.choice(&types).cloned().unwrap_or(Type::Any);
                vec![Type::map(Type::String, value), Type::Tuple(types)]
            }
            (Some(_), _) => vec![Type::String, draft.integer(), draft.map(2)],
            (_, Type::Integer(_)) => vec![draft.integer(), draft.integer(), Type::F32, Type::F64],
            (_, Type::F32 | Type::F64) => vec![Type::F32, Type::F64, draft.integer()],
            (_, Type::Bytes) => vec![Type::list(draft.integer())],
            (_, Type::List(item)) => {
                vec![Type::Set(item.clone()), Type::array(*item, 2), Type::Bytes]
            }
            (_, Type::Set(item)) => vec![Type::List(item), Type::Bytes],
            (_, Type::Array(item, len)) => vec![
                Type::Tuple(vec![(*item).clone(); len]),
                Type::array((*item).clone(), len + 1),
                Type::List(item),
            ],
            (_, Type::Tuple(items)) => items.into_iter().take(2).map(Type::list).collect(),
            (_, Type::Map(_, value)) => vec![Type::map(Type::String, *value), draft.dictionary(1)],
            _ => Vec::new(),
        };
        related.push(if draft.rng.bool() {
            Type::Any
        } else {
            draft.ty(1)
        });
        draft.pick(&related)
    })
}

fn wrap_in_definition(draft: &mut Draft) -> Option<()> {
    draft.change_type(|draft, ty| {
        let shape = draft.pick(&[Shape::Alias, Shape::Newtype]);
        draft.define(shape(ty))
    })
}

fn wrap_in_untagged(draft: &mut Draft) -> Option<()> {
    draft.change_type(|draft, ty| {
        let mut shape = Enum::new(vec![draft.variant(&Tagging::Untagged, Payload::Type(ty))]);
        shape.tagging = Tagging::Untagged;
        insert_variant(draft, &mut shape);
        draft.define(Shape::Enum(shape))
    })
}

fn insert_variant(draft: &mut Draft, shape: &mut Enum) -> Option<()> {
    let payload = draft.payload(&shape.tagging, 1);
    let variant = draft.variant(&shape.tagging, payload);
    insert(draft, &mut shape.variants, variant)
}

fn add_variant(draft: &mut Draft) -> Option<()> {
    draft.change_enum(|draft, shape| {
        (0..draft.rng.u8(1..3)).try_for_each(|_| insert_variant(draft, shape))
    })
}

fn add_other(draft: &mut Draft) -> Option<()> {
    draft.change_enum(|draft, shape| {
        (shape.variants).retain(|variant| !matches!(variant.payload, Payload::Other(_)));
        let other = draft.other();
        insert(draft, &mut shape.variants, other)
    })
}

fn add_untagged_variant(draft: &mut Draft) -> Option<()> {
    draft.change_enum(|draft, shape| {
        let payload = draft.payload(&Tagging::Untagged, 1);
        let mut variant = draft.variant(&Tagging::Untagged, payload);
        variant.untagged = true;
        insert(draft, &mut shape.variants, variant)
    })
}

fn toggle_untagged(draft: &mut Draft) -> Option<()> {
    draft.change_variant(|_, variant| {
        variant.untagged ^= true;
        Some(())
    })
}

fn remove_variant(draft: &mut Draft) -> Option<()> {
    draft.change_enum(|draft, shape| remove(draft, &mut shape.variants).map(drop))
}

fn rename_variant(draft: &mut Draft) -> Option<()> {
    let mut renamed = None;
    draft.change_enum(|draft, shape| {
        let new = draft.variant(&shape.tagging, Payload::Unit).name;
        let variant = draft.rng.choice(&mut shape.variants)?;
        let old = mem::replace(&mut variant.name, new.clone());
        (variant.aliases).extend(draft.rng.bool().then(|| old.clone()));
        renamed = Some((Literal::Variant(old), Literal::Variant(new)));
        Some(())
    })?;
    let (old, new) = renamed?;
    for default in draft.fields().filter_map(|field| field.default.as_mut()) {
        if *default == old {
            *default = new.clone();
        }
    }
    Some(())
}

fn reorder_variants(draft: &mut Draft) -> Option<()> {
    draft.change_enum(|draft, shape| {
        draft.rng.shuffle(&mut shape.variants);
        Some(())
    })
}

fn number_variant(draft: &mut Draft) -> Option<()> {
    draft.change_variant(|draft, variant| {
        let numbers = [0, 1, 2, 300, -1, i64::MIN.into(), u64::MAX.into()];
        variant.discriminant = Some(draft.pick(&numbers));
        Some(())
    })
}

fn change_payload(draft: &mut Draft) -> Option<()> {
    draft.change_enum(|draft, shape| {
        let payloads = [
            draft.payload(&shape.tagging, 1),
            Payload::Type(Type::optional(draft.scalar())),
            Payload::Fields(vec![Field::new(
                draft.key(),
                Type::optional(draft.scalar()),
            )]),
        ];
        draft.rng.choice(&mut shape.variants)?.payload = draft.pick(&payloads);
        Some(())
    })
}

fn change_tagging(draft: &mut Draft) -> Option<()> {
    draft.change_enum(|draft, shape| {
        shape.tagging = draft.tagging();
        Some(())
    })
}

fn rename_type(draft: &mut Draft) -> Option<()> {
    let new = draft.unique_name("T");
    let definition = draft.rng.choice(&mut draft.definitions[1..])?;
    let old = Type::Named(mem::replace(&mut definition.name, new.clone()));
    draft.visit_types(|ty| {
        if *ty == old {
            *ty = Type::named(&new);
        }
    });
    Some(())
}

fn reserve(draft: &mut Draft) -> Option<()> {
    let names = [draft.key(), draft.variant_name()];
    let name = draft.pick(&names);
    match &mut draft.rng.choice(&mut draft.definitions)?.shape {
        Shape::Struct(shape) => shape.reserved.push(name),
        Shape::Enum(shape) => shape.reserved.push(name),
        _ => return None,
    }
    Some(())
}

/// Adds what changes the Rust code, but never the bytes.
fn name_and_document(draft: &mut Draft) -> Option<()> {
    let name = draft.unique_name("Named");
    match draft.rng.u8(..3) {
        0 => draft.change_field(|_, field| {
            (field.rust_name, field.docs) = (Some(name.to_lowercase()), "A [field].".into());
            Some(())
        }),
        1 => draft.change_variant(|_, variant| {
            (variant.rust_name, variant.docs) = (Some(name), "A <variant>.".into());
            Some(())
        }),
        _ => {
            draft.rng.choice(&mut draft.definitions[1..])?.rust_name = Some(name);
            Some(())
        }
    }
}
