//! A schema that passes the checks prints and parses back, and is compatible with itself.
#![no_main]

use bdsp_fuzz::{same, show};
use bdsp_schema::{Schema, compat, compat_types};

bdsp_fuzz::mutate_with!(mutate_schema);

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
    // A default of `nan` differs from itself.
    if again != *schema {
        same(&again.definitions(), &schema.definitions());
    }
    schema.check().unwrap();

    let breaks = compat(schema, &again);
    assert!(breaks.is_empty(), "{breaks:?}");
    // Neighbouring types stand in for two versions of one.
    for pair in schema.definitions().windows(2).take(8) {
        let breaks = compat_types(schema, &pair[0].name, schema, &pair[1].name);
        breaks.into_iter().flatten().for_each(show);
    }
}
