//! A missing key reads as the value that the docs give its default.
//!
//! Generated code and the interpreter take their defaults from one place, so they would agree on a
//! wrong one.

use bdsp_agreement::Data;
use bdsp_runtime::{Dict, from_slice, to_vec};
use bdsp_schema::{Layout, Shape};

use crate::report::{Failure, Report};
use crate::values::evaluate;
use crate::versions::families;

#[test]
fn a_missing_key_of_the_root_reads_as_its_default() {
    let mut report = Report::default();
    for family in families() {
        for version in &family.versions {
            let schema = &version.schema;
            let Shape::Struct(shape) = &schema.get("Root").unwrap().shape else {
                continue;
            };
            let sample = version.faithful_samples().next();
            let Some(sample) = sample.filter(|_| shape.options.layout == Layout::Dict) else {
                continue;
            };
            for (index, field) in shape.fields.iter().enumerate() {
                let Some(literal) = &field.default else {
                    continue;
                };
                let mut members = sample.data.items().to_vec();
                members[index] = evaluate(schema, &field.ty, literal);
                let expected = (version.generated.normalize)(&Data::Items(members));

                let mut dict: Dict = from_slice(&sample.bytes).unwrap();
                dict.remove(&field.key);
                let input = to_vec(&dict).unwrap();
                let outcome = match (version.generated.read)(&input) {
                    Ok(read) if read == expected => Ok("defaults"),
                    Ok(read) => Err(Failure::misread(&expected, &read)),
                    Err(error) => Err(Failure::new("it is refused", error.to_string())),
                };
                report.record(family, version, &input, outcome);
            }
        }
    }
    report.finish(&["defaults"]);
}
