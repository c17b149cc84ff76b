//! Holds the crates that `run` has ported to serde_json and to the bridge. It runs in their folder.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

use bdsp_runtime::{Decode, Encode, from_slice, from_slice_into, serde as bridge, to_vec};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

fn main() {
    check::<cargo_metadata::Metadata>("metadata.json");
    check::<cargo_metadata::Message>("messages.jsonl");
    check::<lsp_types::lsif::Entry>("lsp-types-0.97.0/tests/tsc-unix.lsif");
    check::<openapiv3::OpenAPI>("openapiv3-2.2.0/fixtures/slack.json");
    check::<openapiv3::OpenAPI>("openapiv3-2.2.0/fixtures/twilio.json");
    check::<schemars::schema::RootSchema>("schemars-0.8.22/tests/expected/schema.json");
    check::<har::Har>("har-0.9.0/tests/fixtures/someapi13.har");
}

/// Checks the JSON documents in `file`, each of which is a `T`.
fn check<T>(file: &str)
where
    T: Encode + for<'de> Decode<'de> + Serialize + DeserializeOwned + PartialEq + Debug,
{
    let text = std::fs::read_to_string(file).expect(file);
    let stream = serde_json::Deserializer::from_str(&text).into_iter();
    let documents: Vec<Value> = stream.collect::<Result<_, _>>().unwrap();
    let values: Vec<T> = serde_json::from_value(documents.clone().into()).unwrap();
    assert!(!values.is_empty(), "{file} is empty");

    let mut read: Vec<T> = from_slice(&to_vec(&documents).unwrap()).unwrap();
    assert!(read == values, "{file}: reads other values than serde_json");
    let bytes = to_vec(&values).unwrap();
    assert!(
        bytes == bridge::to_vec(&values).unwrap(),
        "{file}: writes other bytes than the bridge"
    );
    let written = from_slice::<Value>(&bytes).unwrap();
    assert!(
        written == serde_json::to_value(&values).unwrap(),
        "{file}: writes other JSON than serde_json"
    );
    from_slice_into(&bytes, &mut read).unwrap();
    assert!(
        read == bridge::from_slice::<Vec<T>>(&bytes).unwrap(),
        "{file}: reads other values than the bridge"
    );
    println!(
        "ok  {file}: {} documents, {} bytes",
        values.len(),
        bytes.len()
    );

    if std::env::args().any(|argument| argument == "time") {
        let packed = rmp_serde::to_vec_named(&values).unwrap();
        let own = best(|| from_slice::<Vec<T>>(&bytes).unwrap());
        let by_bridge = best(|| bridge::from_slice::<Vec<T>>(&bytes).unwrap());
        let peer = best(|| rmp_serde::from_slice::<Vec<T>>(&packed).unwrap());
        let ratio = peer.div_duration_f64(own);
        println!(
            "    decode: {own:.1?}, the bridge {by_bridge:.1?}, rmp-serde {peer:.1?}: {ratio:.2} times as fast"
        );
    }
}

/// The best time of `run`, without dropping what it gives.
fn best<T>(run: impl Fn() -> T) -> Duration {
    let time = |_| {
        let start = Instant::now();
        let _value = black_box(run());
        start.elapsed()
    };
    (0..200).map(time).min().unwrap()
}
