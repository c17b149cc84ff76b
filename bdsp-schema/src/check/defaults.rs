//! Defaults that do not fit their types.

use super::checker::Checker;
use super::walk::records;
use crate::report::Problem;
use crate::resolved::evaluate::{Evaluator, Misfit};
use crate::{Literal, Schema};

impl Checker<'_> {
    /// Every default in the schema, in order, with the strings that name variants marked as such.
    pub(super) fn defaults(&mut self) -> Vec<Literal> {
        let (mut defaults, mut evaluator) = (Vec::new(), Evaluator::new(self.schema));
        let all = self
            .definitions()
            .flat_map(|(definition, site)| records(definition, site));
        for (field, site) in all.flat_map(|record| record.sited_fields()) {
            let Some(mut literal) = field.default.clone() else {
                continue;
            };
            match evaluator.evaluate(&field.ty, &mut literal) {
                Ok(_) | Err(Misfit::Inherited) => {}
                Err(Misfit::Wrong { message, help }) => {
                    self.add(Problem::new(site.value, message).help(help));
                }
                Err(Misfit::Endless) => {
                    let message = "this default needs itself, or is too large once written out";
                    let help = "give a value that ends, such as `none` or `[]`";
                    self.add(Problem::new(site.value, message).help(help));
                }
            }
            defaults.push(literal);
        }
        defaults
    }
}

/// Puts what [`Checker::defaults`] gave in place of the defaults as they were written.
pub(super) fn store(schema: &mut Schema, defaults: Vec<Literal>) {
    let fields = schema
        .definitions_mut()
        .iter_mut()
        .flat_map(|definition| definition.shape.records_mut())
        .flatten();
    for (written, settled) in fields
        .filter_map(|field| field.default.as_mut())
        .zip(defaults)
    {
        *written = settled;
    }
}
