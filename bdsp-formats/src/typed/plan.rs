//! The plan of a type: its resolved model and what follows from it, built once and cached.

use std::any::TypeId as RustType;
use std::collections::BTreeMap;
use std::sync::{PoisonError, RwLock};

use bdsp_runtime::BdspSchema;
use bdsp_runtime::schema::Types;
use bdsp_schema::resolved::{Enum, Model, Record, Type, TypeId};

/// A type of a model, ready to lead a pass over BDSP.
pub(crate) struct Plan<'m> {
    pub(crate) model: &'m Model,
    pub(crate) root: TypeId,
    /// For each type of the model, what a value of it holds behind any `?`.
    pub(super) shapes: Vec<Shape<'m>>,
    // Whether the model has such types at all. If not, the passes that they need are spared.
    pub(crate) has_bytes: bool,
    pub(crate) has_datetime: bool,
    pub(crate) has_untagged: bool,
}

/// A type with its `?` taken off, or the fields of a variant, which have no type of their own.
#[derive(Clone, Copy)]
pub(super) struct Shape<'m> {
    pub(super) ty: &'m Type,
    pub(super) record: Option<&'m Record>,
    pub(super) untagged: Option<&'m Enum>,
    pub(super) is_optional: bool,
}

impl<'m> Shape<'m> {
    pub(super) const ANY: Self = Self::plain(&Type::Any);

    pub(super) const fn plain(ty: &'m Type) -> Self {
        Self {
            ty,
            record: None,
            untagged: None,
            is_optional: false,
        }
    }

    fn new(model: &'m Model, id: TypeId) -> Self {
        let mut shape = Self::plain(&model[id]);
        // The loop is bounded, since an option may hold itself.
        for _ in model.ids() {
            let Type::Optional(inner) = shape.ty else {
                break;
            };
            (shape.ty, shape.is_optional) = (&model[*inner], true);
        }
        if let Type::Struct(record) = shape.ty {
            shape.record = Some(record);
        } else if let Type::Enum(variants) = shape.ty
            && variants.has_untagged()
        {
            shape.untagged = Some(variants);
        }
        shape
    }
}

impl Plan<'static> {
    /// The plan of `T`, which is built on first use and kept until the program ends.
    #[inline]
    pub(crate) fn of<T: BdspSchema + ?Sized>() -> &'static Self {
        Self::cached(typeid::of::<T>(), Types::add::<T>)
    }

    fn cached(key: RustType, describe: fn(&mut Types) -> bdsp_schema::Type) -> &'static Self {
        static PLANS: RwLock<BTreeMap<RustType, &Plan<'_>>> = RwLock::new(BTreeMap::new());

        if let Some(plan) = PLANS
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(&key)
        {
            return plan;
        }
        // Describing a type runs its `Default` impls, which may come back here, so no lock is held.
        let mut types = Types::new();
        let root = describe(&mut types);
        let (model, root) = Model::with_root(&types.finish(), &root);
        let leak = || &*Box::leak(Box::new(Plan::new(Box::leak(Box::new(model)), root)));
        let mut plans = PLANS.write().unwrap_or_else(PoisonError::into_inner);
        plans.entry(key).or_insert_with(leak)
    }
}

impl<'m> Plan<'m> {
    pub(crate) fn new(model: &'m Model, root: TypeId) -> Self {
        let shapes: Vec<_> = model.ids().map(|id| Shape::new(model, id)).collect();
        let has = |is_wanted: fn(&Type) -> bool| model.ids().any(|id| is_wanted(&model[id]));
        Self {
            model,
            root,
            has_untagged: shapes.iter().any(|shape| shape.untagged.is_some()),
            shapes,
            has_bytes: has(|ty| matches!(ty, Type::Bytes { .. })),
            has_datetime: has(|ty| matches!(ty, Type::DateTime)),
        }
    }
}
