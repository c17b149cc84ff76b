//! A borrowed type reads what its owned type reads, and writes the same bytes.

use bdsp_agreement::Borrowed;

use crate::report::{Failure, Report};
use crate::versions::{Version, families};

#[test]
fn it_reads_and_rewrites_what_the_owned_type_wrote() {
    let mut report = Report::default();
    for family in families() {
        for version in &family.versions {
            let Some(read_borrowed) = version.generated.read_borrowed else {
                continue;
            };
            for sample in version.faithful_samples() {
                let outcome = match read_borrowed(&sample.bytes) {
                    Err(error) => Err(Failure::new("it refuses", error.to_string())),
                    Ok(read) if read.owned != sample.data => {
                        Err(Failure::misread(&sample.data, &read.owned))
                    }
                    Ok(read) => compare_bytes(version, read),
                };
                report.record(family, version, &sample.bytes, outcome);
            }
        }
    }
    report.finish(&["values rewritten"]);
}

/// The reverse does not hold, since `&[u8]` cannot read a list of integers.
#[test]
fn it_accepts_no_input_that_the_owned_type_refuses() {
    let mut report = Report::default();
    for family in families() {
        for version in &family.versions {
            let Some(read_borrowed) = version.generated.read_borrowed else {
                continue;
            };
            for input in &family.inputs {
                let outcome = match (read_borrowed(input), (version.generated.read)(input)) {
                    (Err(_), _) => Ok("inputs refused"),
                    (Ok(_), Err(error)) => Err(Failure::new("only it accepts", error.to_string())),
                    (Ok(read), Ok(_)) => compare_bytes(version, read),
                };
                report.record(family, version, input, outcome);
            }
        }
    }
    report.finish(&["inputs refused", "values rewritten"]);
}

fn compare_bytes(version: &Version, read: Borrowed) -> Result<&'static str, Failure> {
    match (read.written, (version.generated.write)(&read.owned)) {
        (Ok(borrowed), Ok(owned)) if borrowed == owned => Ok("values rewritten"),
        (Err(_), Err(_)) => Ok("values that can be read but not written"),
        (borrowed, owned) => Err(Failure::other_bytes(
            ("owned", owned),
            ("borrowed", borrowed),
        )),
    }
}
