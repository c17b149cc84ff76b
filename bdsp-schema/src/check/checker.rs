//! What every check has at hand. Each file beside this one adds its checks as methods.

use crate::report::{Problem, Report};
use crate::syntax::Site;
use crate::{Definition, Schema, Type};

pub(super) struct Checker<'a> {
    pub(super) schema: &'a Schema,
    /// One for each definition.
    pub(super) sites: &'a [Site],
    pub(super) report: &'a mut Report,
}

impl<'a> Checker<'a> {
    pub(super) fn definitions(&self) -> impl Iterator<Item = (&'a Definition, &'a Site)> + use<'a> {
        self.schema.definitions().iter().zip(self.sites)
    }

    pub(super) fn definition(&self, position: usize) -> (&'a Definition, &'a Site) {
        (&self.schema.definitions()[position], &self.sites[position])
    }

    pub(super) fn add(&mut self, problem: Problem) {
        self.report.add(problem);
    }

    pub(super) fn passes(&mut self, check: fn(&mut Self)) -> bool {
        let before = self.report.count();
        check(self);
        self.report.count() == before
    }

    /// Whether `ty` comes down to a name with no definition, which was reported as such.
    pub(super) fn is_unknown(&self, ty: &Type) -> bool {
        matches!(self.schema.resolve(ty), Type::Named(name) if self.schema.get(name).is_none())
    }
}
