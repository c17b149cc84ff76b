//! Decoding in place gives what `from_slice` gives, whatever the place held.

use bdsp_agreement::Data;
use bdsp_runtime::Error;
use fastrand::Rng;

use crate::report::{Failure, Report};
use crate::versions::families;

#[test]
fn it_gives_the_same_value_or_the_same_error() {
    let mut report = Report::default();
    for family in families() {
        let mut rng = Rng::with_seed(family.seed);
        for version in &family.versions {
            let (generated, samples) = (version.generated, &version.samples);
            let written = samples.iter().map(|sample| &sample.bytes);
            for input in written.chain(&family.inputs) {
                let Some((held, earlier)) = rng.choice(samples).zip(rng.choice(&family.inputs))
                else {
                    break;
                };
                // The earlier input is often refused, which leaves the place half written.
                let inputs = [&earlier[..], input];
                let inputs = &inputs[rng.usize(..2)..];
                let in_place = (generated.read_into)(&held.data, inputs);
                let outcome = compare((generated.read)(input), in_place).map_err(|failure| {
                    failure.with_note(format!("held: {:?}\ninputs: {inputs:02x?}", held.data))
                });
                report.record(family, version, input, outcome);
            }
        }
    }
    report.finish(&["values", "errors"]);
}

fn compare(
    fresh: Result<Data, Error>,
    in_place: Result<Data, Error>,
) -> Result<&'static str, Failure> {
    match (fresh, in_place) {
        (Ok(fresh), Ok(in_place)) if fresh == in_place => Ok("values"),
        (Ok(fresh), Ok(in_place)) => Err(Failure::misread(&fresh, &in_place)),
        (Err(fresh), Err(in_place)) if fresh.to_string() == in_place.to_string() => Ok("errors"),
        (fresh, in_place) => Err(Failure::new(
            "it fails in another way",
            format!("fresh: {fresh:?}\nin place: {in_place:?}"),
        )),
    }
}
