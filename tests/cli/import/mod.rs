//! `import`: what it prints, what passes through that, and what it refuses.

mod limits;
mod lossless;
mod references;
mod types;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

const DRAFT_7: &str = "http://json-schema.org/draft-07/schema#";
const DRAFT_2020: &str = "https://json-schema.org/draft/2020-12/schema";

/// A schema that was imported.
struct Imported {
    sandbox: Sandbox,
    text: String,
    warnings: String,
}

#[track_caller]
fn import(source: &Value) -> Imported {
    import_with(source, "")
}

#[track_caller]
fn import_with(source: &Value, flags: &str) -> Imported {
    let sandbox = Sandbox::new();
    sandbox.write("s.json", source.to_string());
    Imported::of(sandbox, &format!("s.json {flags}"))
}

/// An object that has `properties` and no others.
fn closed(properties: Value) -> Value {
    json!({"type": "object", "properties": properties, "additionalProperties": false})
}

impl Imported {
    #[track_caller]
    fn of(sandbox: Sandbox, arguments: &str) -> Self {
        let outcome = sandbox.run(&format!("import {arguments} -o s.bdspschema"));
        assert_eq!(outcome.status, Some(0), "{outcome}");
        let text = String::from_utf8(sandbox.read("s.bdspschema")).unwrap();
        let warnings = outcome.stderr;
        Self {
            sandbox,
            text,
            warnings,
        }
    }

    #[track_caller]
    fn round_trip(&self, ty: &str, documents: &[Value]) -> Vec<Value> {
        let typing = format!("--schema s.bdspschema --type {ty} --format bdsp");
        let lines: String = documents
            .iter()
            .map(|document| format!("{document}\n"))
            .collect();
        let encoded = self.sandbox.pipe(&format!("encode {typing}"), &lines);
        assert_eq!(encoded.status, Some(0), "{encoded}\n{lines}{}", self.text);
        let decoded = self
            .sandbox
            .pipe(&format!("decode {typing}"), encoded.bytes())
            .text();
        decoded
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// Asserts that each of a list of documents comes back as it was.
    #[track_caller]
    fn keeps_as(&self, ty: &str, documents: Value) -> &Self {
        let documents = documents.as_array().unwrap();
        let by_value = |documents: &[Value]| {
            documents
                .iter()
                .map(whole_floats_as_integers)
                .collect::<Vec<_>>()
        };
        assert_eq!(
            by_value(&self.round_trip(ty, documents)),
            by_value(documents),
            "{}",
            self.text
        );
        self
    }

    #[track_caller]
    fn keeps(&self, documents: Value) -> &Self {
        self.keeps_as("Root", documents)
    }

    #[track_caller]
    fn refuses(&self, document: Value) -> &Self {
        self.sandbox
            .pipe(
                "encode --schema s.bdspschema --type Root",
                document.to_string(),
            )
            .error();
        self
    }

    /// Asserts that the schema holds `part`, white space aside.
    #[track_caller]
    fn has(&self, part: &str) -> &Self {
        let squeeze = |text: &str| {
            text.split_whitespace()
                .collect::<String>()
                .replace(",}", "}")
        };
        assert!(
            squeeze(&self.text).contains(&squeeze(part)),
            "no `{part}` in\n{}",
            self.text
        );
        self
    }

    #[track_caller]
    fn warns(&self, part: &str) -> &Self {
        assert!(
            self.warnings.contains(part),
            "no `{part}` in\n{}",
            self.warnings
        );
        self
    }
}

fn whole_floats_as_integers(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(whole_floats_as_integers).collect(),
        Value::Object(entries) => entries
            .iter()
            .map(|(key, value)| (key, whole_floats_as_integers(value)))
            .collect(),
        _ => match value.as_f64() {
            Some(float) if value.is_f64() && float.fract() == 0.0 && float.abs() < 1e18 => {
                json!(float as i64)
            }
            _ => value.clone(),
        },
    }
}

#[test]
fn the_example_in_the_docs_is_what_it_prints() {
    let page = include_str!("../../../docs/import.md");
    let block = |fence| {
        page.split_once(fence)
            .unwrap()
            .1
            .split_once("```")
            .unwrap()
            .0
    };
    let printed = Sandbox::new()
        .pipe("import --name Order", block("```json\n"))
        .text();
    assert_eq!(printed, block("```bdspschema\n"));
}
