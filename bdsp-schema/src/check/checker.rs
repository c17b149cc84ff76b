//! What every check has at hand. Each file beside this one adds its checks as methods.

use std::collections::HashMap;

use crate::report::{Problem, Report};
use crate::syntax::{NamedLength, Site};
use crate::{Constant, Definition, Schema, Type};

/// Where the parts of a schema were written.
#[derive(Default)]
pub(crate) struct Sites {
    pub(crate) definitions: Vec<Site>,
    pub(crate) constants: Vec<Site>,
    pub(crate) named_lengths: Vec<NamedLength>,
}

pub(super) struct Checker<'a> {
    pub(super) schema: &'a Schema,
    /// One for each definition.
    pub(super) sites: &'a [Site],
    /// One for each constant.
    pub(super) constant_sites: &'a [Site],
    /// For the pairs of files that were looked at, whether the first sees the names of the second.
    pub(super) visibility: HashMap<(usize, usize), bool>,
    pub(super) report: &'a mut Report,
}

impl<'a> Checker<'a> {
    pub(super) fn new(schema: &'a Schema, sites: &'a Sites, report: &'a mut Report) -> Self {
        Self {
            schema,
            sites: &sites.definitions,
            constant_sites: &sites.constants,
            visibility: HashMap::new(),
            report,
        }
    }

    pub(super) fn constants(&self) -> impl Iterator<Item = (&'a Constant, &'a Site)> + use<'a> {
        self.schema.constants().iter().zip(self.constant_sites)
    }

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
