//! What an import prints is a valid, formatted schema.
//!
//! An input that is a BDSP record stands for its JSON, so that it can be changed as a tree. Any other
//! is the text of the source.
#![no_main]

use bdsp_formats::{bdsp, json};
use bdsp_fuzz::show;
use bdsp_import::{Options, import};
use bdsp_runtime::Limits;
use libfuzzer_sys::Corpus;

bdsp_fuzz::mutate_with!(mutate_bdsp);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let as_json = bdsp::to_node(bytes, Limits::DEFAULT).and_then(|node| json::to_string(&node));
    let source = as_json.as_ref().map_or(bytes, String::as_bytes);
    if refers_to_a_file(&String::from_utf8_lossy(source)) {
        return Corpus::Reject;
    }
    let options = Options {
        root_name: None,
        keeps_defaults: true,
    };
    match import(source, None, options) {
        Ok(imported) => {
            let formatted = bdsp_editor::format(None, imported.text.as_bytes());
            let formatted = formatted.unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(formatted.after, imported.text);
            imported.warnings.into_iter().for_each(show);
        }
        Err(error) => {
            // So short a source reaches no limit: the import has made an invalid schema.
            let message = error.to_string();
            assert!(!message.contains("the result is past a limit"), "{message}");
        }
    }
    Corpus::Keep
});

/// The outcome must not depend on the files around the fuzzer.
fn refers_to_a_file(text: &str) -> bool {
    let mut targets = text.split("$ref").skip(1).chain(text.split("Ref").skip(1));
    targets.any(|rest| {
        !rest
            .trim_start_matches(['"', '\'', ':', ' '])
            .starts_with('#')
    })
}
