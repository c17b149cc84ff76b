//! Errors as you type.

use serde_json::json;

use super::client::Client;

const NONE: [&str; 0] = [];

#[test]
fn they_follow_the_unsaved_text() {
    let mut client = Client::new();
    client.sandbox.write("a", "type A = u8;");
    client.open("a", "struct A {\n  a: strng,\n  b u8 }");
    assert_eq!(
        client.errors("a"),
        [
            "1:5-1:10 unknown type `strng`",
            "2:4-2:6 expected `:`, found `u8`"
        ]
    );
    for text in ["s", "struct", "struct A {", "struct A {}"] {
        client.change("a", json!({ "text": text }));
    }
    assert_eq!(client.errors("a"), NONE);
    let place = json!({ "line": 0, "character": 10 });
    client.change(
        "a",
        json!({ "range": { "start": place, "end": place }, "text": "a: B" }),
    );
    assert_eq!(client.errors("a"), ["0:13-0:14 unknown type `B`"]);
    client.close("a");
    assert_eq!(client.errors("a"), NONE);
}

#[test]
fn columns_count_the_unit_that_was_agreed() {
    for (offered, agreed, column) in [
        (json!(null), "utf-16", 17),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 22),
        (json!(["utf-32"]), "utf-32", 16),
    ] {
        let mut client = Client::uninitialized();
        let server = client.initialize(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(server["positionEncoding"], agreed);
        let line = "/*é名😀*/type A = B;";
        client.open("a", &format!("// é\r\n\r\r\n{line}"));
        let range = format!("3:{column}-3:{}", column + 1);
        assert_eq!(client.errors("a"), [format!("{range} unknown type `B`")]);
        client.open("a", &line.replace('B', "u8"));
        assert_eq!(
            client.ask("hover", "a", 0, column)["range"]["start"]["character"],
            column
        );
    }
}

#[test]
fn a_byte_order_mark_takes_a_column() {
    let mut client = Client::new();
    client.open("a", "\u{feff}type A = B;");
    assert_eq!(client.errors("a"), ["0:10-0:11 unknown type `B`"]);
}

#[test]
fn an_importer_sees_the_unsaved_text_of_its_imports() {
    let mut client = Client::new();
    client
        .sandbox
        .write("middle", "import \"é x/../é x/id\";")
        .write("é x/id", "type Id = u8;");
    client.open("a", "import \"middle\";\ntype A = Id;");
    assert_eq!(client.errors("a"), NONE);
    client.open("é x/id", "type Id = u8;");
    client.change("é x/id", json!({ "text": "type Key = u8;" }));
    assert_eq!(client.errors("a"), ["1:9-1:11 unknown type `Id`"]);
    client.close("é x/id");
    assert_eq!(client.errors("a"), NONE);
}

#[test]
fn an_import_need_not_be_on_disk_yet() {
    let mut client = Client::new();
    client.open("new/a", "import \"../other/b\";\ntype A = B;");
    assert!(client.errors("new/a")[0].starts_with("0:7-0:19 cannot read"));
    client.open("other/b", "import \"../new/a\";\ntype B = u8;");
    assert_eq!(
        [client.errors("new/a"), client.errors("other/b")],
        [NONE; 2]
    );
}

#[test]
fn a_mistake_in_a_closed_import_shows_there_and_at_the_import() {
    let mut client = Client::uninitialized();
    client.initialize(
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }),
    );
    client
        .sandbox
        .write("middle", "import \"é b\";")
        .write("é b", "\ntype B = C;");
    client.open("a", "import \"middle\";");
    client.open("also", "import \"é b\";");
    assert_eq!(client.errors("a"), ["0:7-0:15 in é b: unknown type `C`"]);
    assert_eq!(client.errors("é b"), ["1:9-1:10 unknown type `C`"]);

    assert_eq!(client.heard[0]["method"], "client/registerCapability");
    client.sandbox.write("é b", "type B = u8;");
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!([client.errors("a"), client.errors("é b")], [NONE; 2]);
}

#[test]
fn a_name_that_an_import_also_defines_shows_at_the_name() {
    let mut client = Client::new();
    client.sandbox.write("b", "type A = u8;");
    client.open("a", "import \"b\";\ntype A = u8;");
    assert_eq!(
        client.errors("a"),
        ["1:5-1:6 in b: the type `A` is defined twice"]
    );
}

#[test]
fn a_document_over_the_limit_says_so() {
    let mut client = Client::new();
    client.open("a", &" ".repeat((16 << 20) + 1));
    assert!(client.errors("a")[0].ends_with("it is larger than 16 MiB"));
    assert!(client.ask("hover", "a", 0, 5).is_null());
}
