//! Every BDSP vector, through the command.

#[path = "../json/bdsp_vectors.rs"]
mod bdsp_vectors;

use crate::sandbox::Sandbox;

#[test]
fn valid_vectors_decode_and_encode() {
    let sandbox = Sandbox::new();
    for vector in bdsp_vectors::valid() {
        assert_eq!(
            sandbox.pipe("decode", &vector.bytes).text(),
            format!("{}\n", vector.json),
            "{}",
            vector.name
        );
        if let Some(canonical) = vector.canonical {
            assert_eq!(
                sandbox.pipe("encode", &vector.json).bytes(),
                canonical,
                "{}",
                vector.name
            );
        }
    }
}

#[test]
fn invalid_vectors_are_refused_with_cause_and_offset() {
    let sandbox = Sandbox::new();
    let mut report = String::new();
    for (name, bytes) in bdsp_vectors::invalid() {
        let [decode, inspect] =
            ["decode", "inspect"].map(|command| sandbox.pipe(command, &bytes).error());
        assert!(
            decode.contains(" at byte ") && inspect.contains(" at byte "),
            "{name}: {decode}; {inspect}"
        );
        report += &format!("{name}\n  decode  {decode}\n  inspect {inspect}\n")
            .replace("error: standard input: ", "");
    }
    insta::assert_snapshot!(report);
}
