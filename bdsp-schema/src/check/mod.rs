//! The rules that a schema must keep, so that its Rust compiles and its bytes read back.

mod checker;
mod constants;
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
use crate::syntax::Completeness;
use checker::Checker;
pub(crate) use checker::Sites;

/// Reports what is wrong. Also settles what takes the whole schema: which quoted defaults name
/// variants, and the values that stand for the names of constants.
pub(crate) fn check(
    schema: &mut Schema,
    sites: &Sites,
    completeness: Completeness,
    report: &mut Report,
) {
    if completeness != Completeness::LacksDefinitions {
        let lengths = Checker::new(schema, sites, report).lengths(&sites.named_lengths);
        constants::store_lengths(schema, sites, &lengths);
    }
    let mut checker = Checker::new(schema, sites, report);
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
    checker.constant_types();
    checker.members();
    checker.keys();
    if is_finite {
        checker.sizes();
        let defaults = checker.defaults();
        defaults::store(schema, defaults);
    }
}
