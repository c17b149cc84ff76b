//! Deep and long schemas get an answer, on the 2 MiB stack of a test.

use bdsp_schema::Schema;
use insta::assert_snapshot;

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

/// `link` for each number below `len`, with `{n}` and `{next}` filled in, then an empty struct.
fn chain(link: &str, len: usize) -> String {
    let link = |n: usize| {
        link.replace("{n}", &n.to_string())
            .replace("{next}", &(n + 1).to_string())
            + "\n"
    };
    (0..len)
        .map(link)
        .chain([format!("struct T{len} {{}}")])
        .collect()
}

#[track_caller]
fn refusal(text: &str) -> String {
    let error = Schema::parse(text).map(drop).unwrap_err();
    assert_eq!(error.diagnostics().len(), 1, "{error}");
    error.to_string()
}

#[test]
fn nesting_up_to_the_limit_is_read_and_printed() {
    let text = format!("type A = {};\n", nested("list<", "u8", ">", 128));
    assert_eq!(Schema::parse(&text).unwrap().to_string(), text);
    Schema::parse(&format!(
        "struct A {{ a: any = {} }}",
        nested("[", "", "]", 128)
    ))
    .unwrap();
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let types = [
        ("list<", ">"),
        ("map<u8, ", ">"),
        ("(", ",)"),
        ("[", "; 1]"),
    ];
    for (open, close) in types {
        for depth in [129, 200_000] {
            let report = refusal(&format!(
                "struct A {{ a: {} }}",
                nested(open, "u8", close, depth)
            ));
            assert!(
                report.starts_with("error: this type is nested more than 128 deep"),
                "{report}"
            );
        }
    }
    assert_snapshot!(refusal(&format!(
        "struct A {{ a: any = {} }}",
        nested("[", "", "]", 200_000)
    )));
    refusal(&format!(
        "struct A {{ a: any = {} }}",
        nested("{a:", "1", "}", 200_000)
    ));
}

#[test]
fn long_chains_of_structs_are_fine() {
    for link in [
        "struct T{n} { next: T{next} }",
        "struct T{n} { next: T{next}?, first: T0? }",
    ] {
        assert_eq!(
            Schema::parse(&chain(link, 10_000))
                .unwrap()
                .definitions()
                .len(),
            10_001
        );
    }
}

#[test]
fn chains_that_must_be_followed_are_cut_off() {
    let reports = [
        chain("type T{n} = T{next};", 20_000),
        chain("type T{n} = list<T{next}>;", 5_000),
        chain("struct T{n}(T{next});", 5_000),
        chain("struct T{n} { @flatten next: T{next} }", 5_000),
    ];
    assert_snapshot!(reports.map(|text| refusal(&text)).join("\n\n"));
}

#[test]
fn doubling_at_each_step_is_refused() {
    for link in [
        "type T{n} = (T{next}, T{next});",
        "@untagged enum T{n} { A(T{next}), B(T{next}) }",
    ] {
        refusal(&chain(link, 100));
    }
    for link in [
        "struct T{n} { a: T{next}, b: T{next} }",
        "struct T{n} { a: list<T{next}> = [{}, {}] }",
    ] {
        assert!(Schema::parse(&chain(link, 100)).is_err(), "{link}");
    }
}

#[test]
fn many_types_that_flatten_a_wide_one() {
    let fields: String = (0..2000).map(|n| format!("f{n}: u8,")).collect();
    let holders = chain("struct T{n} { @flatten wide: Wide }", 2000);
    assert_snapshot!(refusal(&format!("struct Wide {{ {fields} }}\n{holders}")));
}

#[test]
fn the_defaults_of_one_schema_are_limited_between_them() {
    let structs =
        |count| (0..count).map(|n| format!("struct S{n} {{ a: [u8; 250000] = default }}"));
    assert!(Schema::parse(&structs(500).collect::<String>()).is_ok());
    let error = Schema::parse(&structs(600).collect::<String>()).unwrap_err();
    assert!(error.to_string().contains("too large once written out"));
}
