//! Go to definition, hover, completion, formatting and colours.

use serde_json::{Value, json};

use super::client::{Client, span};

const COMMON: &str = r#"/// A colour.
@rust_name("Colour")
enum Färbe { Red, "light-blue", none }
struct Pen { /* 😀 */ tip: Tip, ink: Ink }
type Ink = Färbe?;
enum Tip { Fine, Red }
/// At most.
const LIMIT: u8 = 2;
"#;

fn client() -> Client {
    let client = Client::new();
    client.sandbox.write("common", COMMON);
    client
}

fn importing(text: &str) -> String {
    format!("import \"common\";\n{text}")
}

#[test]
fn definition_finds_types_members_and_files() {
    let mut client = client();
    for (text, file, range) in [
        ("struct A { \"😀\": list<Fä|rbe> }", "common", "2:5-2:10"),
        ("struct A { a: Pen|? }", "common", "3:7-3:10"),
        ("struct A { a: Ink = |Red }", "common", "2:13-2:16"),
        (
            "struct A { a: Ink = \"light|-blue\" }",
            "common",
            "2:18-2:30",
        ),
        (
            "struct A { a: Pen = { ink: Red, ti|p: Red } }",
            "common",
            "3:22-3:25",
        ),
        (
            "struct A { a: Pen = { ink: Red, tip: R|ed } }",
            "common",
            "5:17-5:20",
        ),
        ("type A = set<[Tip; LI|MIT]>;", "common", "7:6-7:11"),
        ("struct A { a: list<u8> = [|LIMIT] }", "common", "7:6-7:11"),
        ("const A: Tip = |Fine;", "common", "5:11-5:15"),
        ("import \"com|mon\";", "common", "0:0-0:0"),
        ("struct A { Pen: u8, b c, d: |B\ntype B = ;", "a", "2:5-2:6"),
    ] {
        let found = client.ask_at_cursor("definition", &importing(text));
        assert_eq!(span(&found["range"]), range, "{text}");
        assert_eq!(found["uri"], client.uri(file), "{text}");
    }
    for text in [
        "type A = u|8;",
        "// P|en",
        "type A = Un|known;",
        "struct A { a: string = \"P|en\" }",
    ] {
        assert_eq!(
            client.ask_at_cursor("definition", &importing(text)),
            Value::Null,
            "{text}"
        );
    }
}

#[test]
fn hover_shows_definitions_with_their_docs_and_explains_the_language() {
    let mut client = client();
    let hovers = [
        "type A = |Färbe;",
        "struct A {\n    /// How many.\n    @alias(\"n\") co|unt: map<u8, u8> = {}, b: u8 }",
        "enum A {\n    |B {\n        c: u8,\n    },\n}",
        "struct A { a: u8 = |LIMIT }",
        "type A = i1|6;",
        "type A = li|st<u8>;",
        "|@layout(list) struct A {}",
        "struct A { a: u8 = def|ault }",
    ]
    .map(|text| {
        let hover = client.ask_at_cursor("hover", &importing(text));
        format!(
            "{}\n{}",
            span(&hover["range"]),
            hover["contents"]["value"].as_str().unwrap()
        )
    });
    insta::assert_snapshot!(hovers.join("\n\n"));
}

#[test]
fn completion_offers_what_the_grammar_wants() {
    let mut client = client();
    let offers = [
        "|",
        "struct A { a: |",
        "struct A {\n  a: map<string, Fä|\n  b: u8 }",
        "enum A { B(u8, |) }",
        "@|",
        "@|\nstruct A {}",
        "@re|\nenum A {}",
        "struct A { @| }",
        "enum A { B, @o| C }",
        "enum A { B { @alias(\"c\") @|",
        "@layout(|) struct A {}",
        "struct A { a: Ink = | }",
        "struct A { a: Pen = { | } }",
        "struct A { a: Pen = { tip: |",
        "type A = [u8; |];",
        "struct |",
        "struct A { | }",
        "struct A { a: u8 // |",
        "struct A { a: string = \"|\" }",
    ]
    .map(|text| {
        let items = client.ask_at_cursor("completion", &importing(text));
        let labels = items
            .as_array()
            .into_iter()
            .flatten()
            .map(|it| it["label"].as_str().unwrap());
        format!("{text:?}\n    [{}]", labels.collect::<Vec<_>>().join(" "))
    });
    insta::assert_snapshot!(offers.join("\n"));
}

#[test]
fn a_completion_replaces_what_was_typed_and_is_described() {
    let items = client().ask_at_cursor("completion", &importing("/*😀*/type A = Fä|;"));
    for item in items.as_array().unwrap() {
        assert_eq!(span(&item["textEdit"]["range"]), "1:15-1:17");
        let is_undocumented = ["A", "Pen", "Ink", "Tip"]
            .iter()
            .any(|name| item["label"] == *name);
        assert_eq!(item["documentation"].is_null(), is_undocumented, "{item}");
    }
}

#[test]
fn formatting_replaces_the_lines_that_change() {
    let mut client = client();
    let edits = client.ask_at_cursor("formatting", "|// é\r\nstruct A{a:u8}\r\n// end\r\n");
    assert_eq!(span(&edits[0]["range"]), "1:0-2:0");
    assert_eq!(edits[0]["newText"], "struct A {\r\n    a: u8,\r\n}\r\n");
    let edits = client.ask_at_cursor("formatting", "|type A=u8;//😀");
    assert_eq!(span(&edits[0]["range"]), "0:0-0:14");
    assert_eq!(
        client.ask_at_cursor("formatting", "|type A = u8;\n"),
        json!([])
    );
    assert_eq!(
        client.ask_at_cursor("formatting", "|struct A{a:"),
        Value::Null
    );
}

#[test]
fn colours_follow_the_parser() {
    let mut client = Client::uninitialized();
    let server = client.initialize(json!({}));
    let legend = &server["semanticTokensProvider"]["legend"]["tokenTypes"];
    let tokens = client.ask_at_cursor(
        "semanticTokens/full",
        "|/*😀\n*/ enum E { A { type: u8 = 1 } }",
    );
    let shown: Vec<String> = (tokens["data"].as_array().unwrap().chunks(5))
        .map(|it| {
            let colour = legend[it[3].as_u64().unwrap() as usize].as_str().unwrap();
            format!("{} {} {} {colour}", it[0], it[1], it[2])
        })
        .collect();
    assert_eq!(
        shown.join(", "),
        "0 0 4 comment, 1 0 2 comment, 0 3 4 keyword, 0 5 1 type, 0 4 1 enumMember, 0 4 4 property, 0 6 2 type, 0 5 1 number"
    );
}
