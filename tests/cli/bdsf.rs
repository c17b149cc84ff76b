//! BDSF documents laid end to end, and large binaries.

use crate::safety::run_under;
use crate::sandbox::{Sandbox, unhex};

const TWO: &str = "00 00 0f6100 0201 00   00 00 0f6100 030002 00";

#[test]
fn documents_end_to_end_are_a_stream() {
    let sandbox = Sandbox::new();
    sandbox
        .write("two.bdsf", unhex(TWO))
        .write("a.bdspschema", "struct A { a: u8 }");
    let lines = "{\"a\":1}\n{\"a\":2}\n";
    assert_eq!(sandbox.run("decode two.bdsf").text(), lines);
    assert_eq!(sandbox.pipe("decode", unhex(TWO)).text(), lines);
    assert_eq!(
        sandbox.run("decode two.bdsf --schema a.bdspschema").text(),
        lines
    );
    assert_eq!(sandbox.run("get two.bdsf a").text(), "1\n2\n");
    assert_eq!(sandbox.pipe("get a", unhex(TWO)).text(), "1\n2\n");
    assert_eq!(
        sandbox.run("convert two.bdsf --to bdsf").bytes(),
        unhex(TWO)
    );
    assert_eq!(
        sandbox.run("convert two.bdsf --to bdsp").bytes(),
        sandbox.pipe("encode", lines).bytes()
    );
    assert_eq!(
        sandbox.run("infer two.bdsf").text(),
        sandbox.pipe("infer", lines).text()
    );
    assert!(
        sandbox
            .run("convert two.bdsf --to beeson")
            .error()
            .contains("record 2: ")
    );
}

#[test]
fn damage_is_placed_in_the_stream() {
    let (sandbox, cut) = (Sandbox::new(), &unhex(TWO)[..15]);
    let message = "error: standard input: record 2: a: expected a 2-byte Int16, but the bytes run out at byte 14";
    let decoded = sandbox.pipe("decode", cut);
    assert_eq!(decoded.stdout, b"{\"a\":1}\n");
    assert_eq!(decoded.error(), message);

    let inspected = sandbox.pipe("inspect", cut);
    let dump = String::from_utf8(inspected.stdout.clone()).unwrap();
    assert_eq!(dump.matches("one document").count(), 2, "{dump}");
    assert!(
        dump.lines()
            .last()
            .unwrap()
            .trim_start()
            .starts_with("14  00"),
        "{dump}"
    );
    assert_eq!(inspected.error(), message);
}

/// As a tree, the megabyte would take twice the memory that is allowed.
#[test]
fn a_binary_takes_no_memory_for_each_byte() {
    let sandbox = Sandbox::new();
    let json = format!(
        r#"{{"in":{{"data":{{"$binary":"{}"}},"id":7}}}}"#,
        "AAEC".repeat(350_000)
    );
    sandbox.write("in.json", json);
    let run = |arguments| run_under("ulimit -d 16384", &sandbox, arguments).bytes();
    run("encode in.json -o one.bdsf");
    run("encode in.json --documents -o many.bdsf");
    assert_eq!(run("get one.bdsf in.id"), b"7\n");
    assert!(run("convert many.bdsf --to bdsf") == sandbox.read("many.bdsf"));

    let expected = format!(
        "{{\"in\":{{\"data\":[{}0,1,2],\"id\":7}}}}\n",
        "0,1,2,".repeat(349_999)
    );
    assert!(run("decode many.bdsf") == expected.as_bytes());
    assert!(run("convert one.bdsf --to bdsp") == sandbox.pipe("encode", expected).bytes());
}
