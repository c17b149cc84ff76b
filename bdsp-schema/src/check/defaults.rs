//! Defaults and constants whose values do not fit their types.

use super::checker::Checker;
use super::walk::records;
use crate::report::Problem;
use crate::resolved::evaluate::{Evaluator, Misfit};
use crate::{Literal, Schema};

impl Checker<'_> {
    /// The value of every constant and then every default, in order, as the evaluator settles them.
    pub(super) fn defaults(&mut self) -> Vec<Literal> {
        let (mut settled, mut evaluator) = (Vec::new(), Evaluator::new(self.schema));
        let constants = (self.constants()).map(|(it, site)| ("constant", &it.ty, &it.value, site));
        let defaults = (self.definitions())
            .flat_map(|(definition, site)| records(definition, site))
            .flat_map(|record| record.sited_fields())
            .filter_map(|(it, site)| Some(("default", &it.ty, it.default.as_ref()?, site)));
        for (what, ty, literal, site) in constants.chain(defaults) {
            let mut literal = literal.clone();
            match evaluator.evaluate(ty, &mut literal) {
                Ok(_) | Err(Misfit::Inherited) => {}
                Err(Misfit::Wrong { message, help }) => {
                    self.add(Problem::new(site.value, message).help(help));
                }
                Err(Misfit::Endless) => {
                    let message =
                        format!("this {what} needs itself, or is too large once written out");
                    let help = "give a value that ends, such as `none` or `[]`";
                    self.add(Problem::new(site.value, message).help(help));
                }
            }
            for &used in &evaluator.named_constants {
                let name = &self.schema.constants()[used].name;
                self.visible(name, site.value, self.constant_sites[used].name);
            }
            settled.push(literal);
        }
        settled
    }
}

/// Puts what [`Checker::defaults`] gave in place of the values as they were written.
pub(super) fn store(schema: &mut Schema, settled: Vec<Literal>) {
    let mut settled = settled.into_iter();
    for (constant, value) in schema.constants.iter_mut().zip(&mut settled) {
        constant.value = value;
    }
    let fields = (schema.definitions_mut().iter_mut())
        .flat_map(|definition| definition.shape.records_mut())
        .flatten();
    for (written, value) in (fields.filter_map(|field| field.default.as_mut())).zip(settled) {
        *written = value;
    }
}
