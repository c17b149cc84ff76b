//! The interpreter accepts the inputs that generated code accepts, and writes the same bytes.

use bdsp_agreement::Data;
use bdsp_formats::schema::Typed;
use bdsp_formats::{Error, Node, bdsp};
use bdsp_runtime::Limits;

use crate::report::{Failure, Report, show};
use crate::versions::{Version, families};

fn encode(typed: &Typed<'_>, node: &Node) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    typed.encode(node, &mut bytes).map(|()| bytes)
}

#[test]
fn it_reads_and_rewrites_every_input_as_generated_code_does() {
    let mut report = Report::default();
    for family in families() {
        for version in &family.versions {
            report.count("schemas");
            let typed = Typed::new(&version.schema, "Root").unwrap();
            for input in &family.inputs {
                report.record(family, version, input, compare(version, &typed, input));
            }
        }
    }
    report.finish(&["inputs refused", "inputs rewritten"]);
}

pub(crate) fn compare(
    version: &Version,
    typed: &Typed<'_>,
    input: &[u8],
) -> Result<&'static str, Failure> {
    let (data, node) = match ((version.generated.read)(input), typed.decode(input)) {
        (Ok(data), Ok(decoded)) => (data, decoded.node),
        (Err(_), Err(_)) => return Ok("inputs refused"),
        (Ok(_), Err(error)) => {
            return Err(Failure::new(
                "only the interpreter refuses",
                error.to_string(),
            ));
        }
        (Err(error), Ok(_)) => {
            return Err(Failure::new(
                "only generated code refuses",
                error.to_string(),
            ));
        }
    };
    match ((version.generated.write)(&data), encode(typed, &node)) {
        (Ok(generated), Ok(interpreted)) if generated == interpreted => Ok("inputs rewritten"),
        (Err(_), Err(_)) => Ok("inputs that can be read but not written"),
        // A tree does not name the variant of an untagged enum, so an earlier one may take it.
        (Ok(generated), interpreted) if is_misread(version, &data, &generated) => {
            match interpreted.map(|bytes| (version.generated.read)(&bytes)) {
                Ok(Err(error)) => Err(Failure::new("it writes bad bytes", error.to_string())),
                _ => Ok("inputs whose value does not read back"),
            }
        }
        (generated, interpreted) => Err(Failure::other_bytes(
            ("generated code", generated),
            ("the interpreter", interpreted),
        )),
    }
}

fn is_misread(version: &Version, data: &Data, written: &[u8]) -> bool {
    (version.generated.read)(written).is_ok_and(|read| read != *data)
}

#[test]
fn it_takes_what_generated_code_wrote_with_nothing_skipped_or_changed() {
    let mut report = Report::default();
    for family in families() {
        for version in &family.versions {
            let typed = Typed::new(&version.schema, "Root").unwrap();
            for sample in version.faithful_samples() {
                let outcome = pass_through(&typed, &sample.bytes).map(|()| "values");
                report.record(family, version, &sample.bytes, outcome);
            }
        }
    }
    report.finish(&["values"]);
}

fn pass_through(typed: &Typed<'_>, bytes: &[u8]) -> Result<(), Failure> {
    let refused = |error: Error| Failure::new("it refuses or skips a part", error.to_string());
    if let Some(skipped) = typed.decode(bytes).map_err(refused)?.skipped {
        return Err(refused(skipped));
    }
    let stored = bdsp::to_node(bytes, Limits::DEFAULT).unwrap();
    match encode(typed, &stored).map_err(refused)? {
        written if written == bytes => Ok(()),
        written => Err(Failure::new("it writes other bytes", show(&written))),
    }
}
