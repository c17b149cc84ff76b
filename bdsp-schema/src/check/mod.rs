//! The rules that a schema must keep, so that its Rust compiles and its bytes read back.

mod cycles;
mod defaults;
mod graph;
mod keys;
mod members;
mod names;
mod types;
mod walk;

use crate::report::{Problem, Report};
use crate::syntax::Site;
use crate::{Definition, Schema, Type};

/// How much of the text was understood. What is absent must not give rise to further errors.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Completeness {
    #[default]
    Whole,
    LacksMembers,
    LacksDefinitions,
}

/// Reports what is wrong. Also settles which quoted defaults name variants, which takes the types.
pub(crate) fn check(
    schema: &mut Schema,
    sites: &[Site],
    completeness: Completeness,
    report: &mut Report,
) {
    let mut checker = Checker {
        schema,
        sites,
        report,
    };
    checker.names();
    if completeness != Completeness::LacksDefinitions {
        checker.references();
    }
    // The later checks follow names, and rely on these to come to an end, soon.
    if completeness != Completeness::Whole || !checker.passes(Checker::aliases) {
        return;
    }
    if !checker.passes(Checker::same_value_chains) {
        return;
    }
    let is_finite = checker.passes(Checker::finite_values);
    checker.types();
    checker.members();
    checker.keys();
    if is_finite {
        checker.sizes();
        let defaults = checker.defaults();
        defaults::store(schema, defaults);
    }
}

struct Checker<'a> {
    schema: &'a Schema,
    /// One for each definition.
    sites: &'a [Site],
    report: &'a mut Report,
}

impl<'a> Checker<'a> {
    fn definitions(&self) -> impl Iterator<Item = (&'a Definition, &'a Site)> + use<'a> {
        self.schema.definitions().iter().zip(self.sites)
    }

    fn definition(&self, position: usize) -> (&'a Definition, &'a Site) {
        (&self.schema.definitions()[position], &self.sites[position])
    }

    fn add(&mut self, problem: Problem) {
        self.report.add(problem);
    }

    fn passes(&mut self, check: fn(&mut Self)) -> bool {
        let before = self.report.count();
        check(self);
        self.report.count() == before
    }

    /// Whether `ty` comes down to a name with no definition, which was reported as such.
    fn is_unknown(&self, ty: &Type) -> bool {
        matches!(self.schema.resolve(ty), Type::Named(name) if self.schema.get(name).is_none())
    }
}
