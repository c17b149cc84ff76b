//! The schema that `BdspSchema` gives for a generated type means what its source did.

use bdsp_formats::schema::Typed;

use crate::interpreter::compare;
use crate::report::Report;
use crate::versions::families;

#[test]
fn it_reads_and_rewrites_every_input_as_the_type_does() {
    let mut report = Report::default();
    for family in families() {
        for version in &family.versions {
            let Some(described) = &version.generated.described else {
                continue;
            };
            let schema = (described.schema)();
            // An alias has no name in Rust.
            if schema.get("Root").is_none() {
                continue;
            }
            let typed = Typed::new(&schema, "Root")
                .unwrap_or_else(|error| panic!("{}\n{schema}\n{error}", family.title));
            for input in &family.inputs {
                let outcome =
                    compare(version, &typed, input).map_err(|failure| failure.with_note(&schema));
                report.record(family, version, input, outcome);
            }
        }
    }
    report.finish(&["inputs refused", "inputs rewritten"]);
}
