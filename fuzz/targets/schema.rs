//! A schema that passes the checks prints and parses back, is compatible with itself, and generates.
#![no_main]

use bdsp_codegen::Builder;
use bdsp_fuzz::show;
use bdsp_schema::{Schema, compat, compat_types};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Schema::parse(&String::from_utf8_lossy(bytes)) {
        Ok(schema) => check(&schema),
        Err(error) => show(error),
    }
});

fn check(schema: &Schema) {
    let printed = schema.to_string();
    let again = Schema::parse(&printed).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(again.to_string(), printed);
    assert_eq!(&again, schema);
    schema.check().unwrap();

    let breaks = compat(schema, &again);
    assert!(breaks.is_empty(), "{breaks:?}");
    // Neighbouring types stand in for two versions of one.
    for pair in schema.definitions().windows(2).take(8) {
        let breaks = compat_types(schema, &pair[0].name, schema, &pair[1].name);
        breaks.into_iter().flatten().for_each(show);
    }

    if let Err(error) = Builder::new().generate_from(schema) {
        panic!("{error}");
    }
}
