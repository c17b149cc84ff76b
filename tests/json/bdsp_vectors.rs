//! The BDSP vectors, with their values as JSON text. The tests of the command use them too.

use data_encoding::HEXLOWER;
use serde_json::Value;

pub(crate) struct Vector {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    /// The value, cut from the row's text so that no code under test has had a hand in it.
    pub(crate) json: String,
    /// What encoding the value gives, where the vector says.
    pub(crate) canonical: Option<Vec<u8>>,
}

fn name_and_bytes(row: &Value) -> (String, Vec<u8>) {
    (
        row["name"].as_str().unwrap().to_owned(),
        HEXLOWER
            .decode(row["hex"].as_str().unwrap().as_bytes())
            .unwrap(),
    )
}

pub(crate) fn valid() -> Vec<Vector> {
    let files = [
        include_str!("../vectors/bdsp-bdspack.jsonl"),
        include_str!("../vectors/bdsp-rulings.jsonl"),
    ];
    let vector = |line: &str| {
        let row: Value = serde_json::from_str(line).unwrap();
        let (name, bytes) = name_and_bytes(&row);
        let after_value = line
            .rfind(r#","canonical":"#)
            .or(line.rfind(r#","hex":"#))
            .unwrap();
        let json = line[..after_value]
            .split_once(r#","value":"#)
            .unwrap()
            .1
            .to_owned();
        // bdspack leaves one bit of the root's magic clear.
        let canonical =
            (row["canonical"] != false).then(|| [&[bytes[0] | 0x04], &bytes[1..]].concat());
        Vector {
            name,
            bytes,
            json,
            canonical,
        }
    };
    let vectors: Vec<_> = files
        .iter()
        .flat_map(|file| file.lines())
        .map(vector)
        .collect();
    assert_eq!(vectors.len(), 96);
    vectors
}

pub(crate) fn invalid() -> Vec<(String, Vec<u8>)> {
    let lines = include_str!("../vectors/bdsp-invalid.jsonl").lines();
    let vectors: Vec<_> = lines
        .map(|line| name_and_bytes(&serde_json::from_str(line).unwrap()))
        .collect();
    assert_eq!(vectors.len(), 21);
    vectors
}
