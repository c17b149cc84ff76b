//! From types as the source has them to types that the language can say, and that lose nothing.

mod fit;
mod overlap;
mod recursion;
mod tags;
mod unions;

use crate::graph::Graph;
use crate::limits::TooComplex;

type Result<T = ()> = std::result::Result<T, TooComplex>;

pub(crate) fn refine(graph: &mut Graph) -> Result {
    unions::flatten(graph)?;
    fit::drop_impossible_keys(graph);
    fit::adjust_lists(graph);
    recursion::make_finite(graph)?;
    fit::limit_sizes(graph);
    tags::check_discriminators(graph);
    // From here on, no type may come to accept a value that it would change.
    overlap::protect(graph)?;
    fit::check_defaults(graph);
    tags::tag_unions(graph)
}
