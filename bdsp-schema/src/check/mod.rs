//! The rules that a schema must keep, so that its Rust compiles and its bytes read back.

mod checker;
mod cycles;
mod defaults;
mod graph;
mod keys;
mod members;
mod names;
mod types;
mod walk;

use crate::Schema;
use crate::report::Report;
use crate::syntax::{Completeness, Site};
use checker::Checker;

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
