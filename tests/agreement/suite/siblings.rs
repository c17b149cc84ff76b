//! A generated value that BDP, BDSF or BeeSon writes reads back the same.

use crate::report::{Failure, Report};
use crate::versions::families;

#[test]
fn what_a_typed_format_writes_reads_back_equal() {
    let mut report = Report::default();
    for family in families() {
        for version in &family.versions {
            let Some(described) = &version.generated.described else {
                continue;
            };
            // Under `any`, each format keeps only the kinds of value that it has.
            if version.schema.to_string().contains("any") {
                continue;
            }
            for sample in version.faithful_samples() {
                for sibling in &described.siblings {
                    let read = (sibling.write)(&sample.data).map(|bytes| (sibling.read)(&bytes));
                    let outcome = match read {
                        Err(_) => Ok("values refused"),
                        Ok(Ok(read)) if read == sample.data => Ok(sibling.name),
                        Ok(Ok(read)) => Err(Failure::misread(&sample.data, &read)),
                        Ok(Err(error)) => Err(Failure::new("it is refused", error.to_string())),
                    };
                    let outcome = outcome.map_err(|failure| failure.with_note(sibling.name));
                    report.record(family, version, &sample.bytes, outcome);
                }
            }
        }
    }
    report.finish(&["BDSF", "BeeSon"]);
}
