//! An enum with both tagged and untagged variants is compared as an untagged enum, whose first
//! variant holds all the tagged ones.

use std::collections::HashMap;

use crate::Schema;
use crate::resolved::{Enum, Model, Payload, Tagging, Type, TypeId, Variant};

/// The name of that first variant.
pub(super) const TAGGED: &str = "a tagged variant";

/// One version of a schema.
pub(super) struct Version {
    pub model: Model,
    /// The untagged enum that stands in for each mixed one.
    stand_ins: HashMap<TypeId, TypeId>,
}

impl Version {
    pub(super) fn new(schema: &Schema) -> Self {
        let (mut model, mut stand_ins) = (Model::new(schema), HashMap::new());
        for id in model.ids() {
            if let Type::Enum(shape) = &model[id]
                && model.target(id) == id
                && (1..shape.variants.len()).contains(&shape.tagged_count())
            {
                stand_ins.insert(id, split(shape.clone(), &mut model));
            }
        }
        Self { model, stand_ins }
    }

    /// The type to compare for `id`.
    pub(super) fn ty(&self, id: TypeId) -> &Type {
        &self.model[*self.stand_ins.get(&id).unwrap_or(&id)]
    }
}

fn split(mut shape: Enum, model: &mut Model) -> TypeId {
    let untagged = shape.variants.split_off(shape.tagged_count());
    let tagged = Variant {
        name: TAGGED.to_owned(),
        payload: Payload::Type(model.push(Type::Enum(shape))),
        ..untagged[0].clone()
    };
    let variants = [tagged].into_iter().chain(untagged).collect();
    model.push(Type::Enum(Enum::new(Tagging::Untagged, variants)))
}
