//! What `compat` reports, which types it pairs, and how it copes with size.

use bdsp_schema::{Breaks, Comparison, compat, compat_types};

use crate::{on_a_small_stack, parse};

fn report(old: &str, new: &str) -> String {
    compat(&parse(old), &parse(new))
        .iter()
        .map(|found| format!("{found}\n"))
        .collect()
}

#[test]
fn each_break_has_its_side_path_and_reason() {
    let old = r#"
        type Id = u32;
        struct Order {
            id: Id, buyer: Id, lines: list<Line>, "by-tag": map<u8, Line>, state: State, at: Point,
            hash: [u8; 4], code: Code, level: Level, note: string, loose: Loose, @omit_default n: u8 = 1,
        }
        struct Line { price: f64, pair: (u8, string) }
        enum State { Open, Paid { amount: u32 }, Held }
        @layout(list) struct Point { x: f32, y: f32 }
        @untagged enum Code { Number(u8), Parts { a: u8 } }
        @untagged enum Loose { Flag(bool), Text(string) }
        @repr enum Level { Low, High }"#;
    let new = r#"
        type Id = u64;
        struct Order {
            id: Id, buyer: Id, lines: list<Line>, "by-tag": map<string, Line>, state: State, at: Point,
            hash: [u8; 8], code: Code, level: Level, note: string?, loose: Loose, @omit_default n: u8 = 2,
        }
        struct Line { price: f32, pair: (u8, bytes), count: u8 }
        enum State { Open, Paid { amount: u16 }, Held(string), Lost }
        @layout(list) struct Point { y: f32, x: f32, z: f32 }
        @untagged enum Code { Number(u8), Parts { a: string } }
        @untagged enum Loose { Flag(bool), Number(u8) }
        @repr enum Level { Low, High = 5 }"#;
    insta::assert_snapshot!(report(old, new));
}

/// Pairs of an old and a new schema, with what becomes of old data.
fn fates(pairs: &[[&str; 2]]) -> String {
    let fate = |[old, new]: &[&str; 2]| {
        let [old_schema, new_schema] = [old, new].map(|source| parse(source));
        for schema in [&old_schema, &new_schema] {
            let same = Comparison::of(schema, schema);
            assert_eq!((same.breaks, same.warnings), (vec![], vec![]), "{schema}");
        }
        let found = Comparison::of_types(&old_schema, "R", &new_schema, "R").unwrap();
        let breaks = (found.breaks.iter().filter(|it| it.side == Breaks::OldData))
            .map(|it| format!("    {}: {}\n", it.path, it.reason));
        let warnings =
            (found.warnings.iter()).map(|it| format!("    warning: {}: {}\n", it.path, it.reason));
        let lines: String = breaks.chain(warnings).collect();
        format!(
            "{old}\n{new}\n{}\n",
            if lines.is_empty() {
                "    survives\n"
            } else {
                &lines
            }
        )
    };
    pairs.iter().map(fate).collect()
}

#[test]
fn a_missing_key_must_keep_its_value() {
    let report = fates(&[
        [
            "@omit_none struct R { a: u8? }",
            "@omit_none struct R { a: u8? = 5 }",
        ],
        ["struct R { a: u8?? }", "struct R { a: u8? = 0 }"],
        [
            "struct R { @omit_default a: i8? = 0 }",
            "struct R { a: i8? = default }",
        ],
        [
            "struct R { @omit_default a: f64 = 0 }",
            "struct R { a: f64 = -0.0 }",
        ],
        [
            "struct R { @omit_default a: f32 = 0.1 }",
            "struct R { a: f64 = 0.1 }",
        ],
        [
            "struct R { @omit_default a: u8 = 1 }",
            "struct R { a: f64 = 1.0 }",
        ],
        [
            "struct R { @omit_empty a: bytes = [] }",
            "struct R { a: bytes = \"\" }",
        ],
        [
            "struct R { @omit_empty a: string = \"x\" }",
            "struct R { a: string = \"\" }",
        ],
        [
            "struct R { @omit_default p: P = {} } struct P { x: u8 = 1 }",
            "struct R { p: P = {} } struct P { x: u8 = 2 }",
        ],
        [
            "struct R { @omit_default p: P = {} } struct P { x: u8 = 1 }",
            "struct R { p: P = { x: 1 } } struct P { y: u8 = 3, x: u8 = 2 }",
        ],
        [
            "struct R { @omit_default p: P = default } enum P { A, B }",
            "struct R { p: P = default } enum P { B, A }",
        ],
        [
            "struct R { @omit_default p: P = A } enum P { A, B }",
            "struct R { p: P = C } enum P { @alias(\"A\") C, B }",
        ],
        [
            "struct R { @omit_default p: P = A } @repr enum P { A, B }",
            "struct R { p: P = C } @repr enum P { C, B }",
        ],
        [
            "struct R { @flatten p: P? } struct P { a: u8, @omit_default x: u8 = 1 }",
            "struct R { a: u8?, x: u8 = 2 }",
        ],
        [
            "struct R { @flatten p: P? } struct P { a: u8 = 1 }",
            "struct R { @flatten p: P } struct P { a: u8 = 1 }",
        ],
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn an_untagged_variant_must_stay_itself() {
    const PAYMENT: &str = "@untagged enum R { Card { pan: string }, Cash { note: string? } }";
    let report = fates(&[
        [
            PAYMENT,
            "@untagged enum R { Card { pan: string, cvc: u16 }, Cash { note: string? } }",
        ],
        [
            PAYMENT,
            "@untagged enum R { Card { pan: string, cvc: u16? }, Cash { note: string? } }",
        ],
        [
            PAYMENT,
            "@untagged enum R { Card { pan: string? }, Cash { note: string? } }",
        ],
        [
            PAYMENT,
            "@untagged enum R { Cash { note: string? }, Card { pan: string } }",
        ],
        [PAYMENT, "@untagged enum R { Cash { note: string? } }"],
        [
            PAYMENT,
            "@untagged enum R { Plastic { pan: string }, Cash { note: string? } }",
        ],
        [
            PAYMENT,
            "@untagged enum R { Gift { code: u32 }, Card { pan: string }, Cash { note: string? } }",
        ],
        [
            PAYMENT,
            "@untagged enum R { Gift { code: u32? }, Card { pan: string }, Cash { note: string? } }",
        ],
        [
            "struct R { pan: string }",
            "@untagged enum R { Cash { note: string? }, Card { pan: string } }",
        ],
        [
            "struct R { a: u16 }",
            "@untagged enum R { Small { a: u8 }, Large { a: u16 } }",
        ],
        [
            "struct R { a: f64 }",
            "@untagged enum R { Single { a: f32 }, Double { a: f64 } }",
        ],
        [
            "@untagged enum R { I(i64), F(f64) }",
            "@untagged enum R { I(i64), F(f64), S(string) }",
        ],
        [
            "struct R { @flatten u: U } @untagged enum U { Card { pan: string }, Cash { note: string? } }",
            "struct R { @flatten u: U } @untagged enum U { Card { pan: string, cvc: u16 }, Cash { note: string? } }",
        ],
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn keys_must_stay_apart_and_find_their_owner() {
    let report = fates(&[
        [
            "type R = map<U, u8>; enum U { A, B, C, @other X }",
            "type R = map<U, u8>; enum U { A, @other X }",
        ],
        [
            "type R = map<U, u8>; enum U { A, B, C }",
            "type R = map<U, u8>; enum U { A, @other X(string) }",
        ],
        [
            "type R = map<U, u8>; enum U { A, B }",
            "type R = map<U, u8>; enum U { A, @other X }",
        ],
        [
            "type R = map<U, u8>; enum U { A, B }",
            "type R = map<U, u8>; enum U { @alias(\"B\") A }",
        ],
        [
            "type R = map<U, u8>; @repr enum U { @other X, A }",
            "type R = map<U, u8>; @repr enum U { @other X }",
        ],
        [
            "type R = map<string, u8>;",
            "type R = map<U, u8>; enum U { A, @other X }",
        ],
        [
            "type R = map<u8, u8>;",
            "type R = map<U, u8>; @repr enum U { A, @other X }",
        ],
        [
            "type R = map<string, u8>;",
            "struct R { @alias(\"b\") a: u8? }",
        ],
        [
            "struct R { @flatten m: map<string, u8>, x: u8 }",
            "struct R { @flatten m: map<string, u8>, @flatten p: P } struct P { x: u8 }",
        ],
        [
            "@deny_unknown_fields struct R { @flatten e: E } @tag(\"t\") enum E { A { x: u8 }, B { x: u8 } }",
            "@deny_unknown_fields struct R { @flatten e: E } @tag(\"t\") enum E { A, B { x: u8 } }",
        ],
        [
            "struct R { @flatten p: P? } struct P { a: u8 }",
            "struct R { @flatten p: P? } struct P { b: u8 }",
        ],
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn a_likely_rename_is_a_warning() {
    const NOTE: &str = "struct R { note: string? }";
    let report = fates(&[
        [NOTE, "struct R { remark: string? }"],
        [NOTE, "struct R { @alias(\"note\") remark: string? }"],
        [NOTE, "@reserved(\"note\") struct R { remark: string? }"],
        [NOTE, "struct R {}"],
        [
            NOTE,
            "struct R { @flatten p: P? } struct P { remark: string }",
        ],
        [
            "struct R { a: list<A> } struct A { n: u8 = 1 }",
            "struct R { a: list<A> } struct A { m: u8 = 1 }",
        ],
        [
            "@tag(\"t\") enum R { A { x: u8? }, B { y: u8? } }",
            "@tag(\"t\") enum R { A { y: u8? }, B { y: u8? } }",
        ],
        [
            "@tag(\"t\") enum R { A { x: u8? }, B { y: u8? } }",
            "@tag(\"t\") enum R { A {}, B { y: u8? } }",
        ],
        [
            "enum R { A { x: u8? } }",
            "@reserved(\"x\") enum R { A { y: u8? } }",
        ],
        ["enum R { A, @other X }", "enum R { B, @other X }"],
        [
            "enum R { A, @other X }",
            "@reserved(\"A\") enum R { B, @other X }",
        ],
        ["@reserved(\"note\") struct R {}", NOTE],
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn flattened_parts_that_share_no_key_do_not_multiply() {
    let schema = |annotation: &str, last: &str| {
        let fields: String = (0..200).map(|n| format!("@flatten p{n}: P{n}?,")).collect();
        let parts = (0..199).map(|n| format!("{annotation} struct P{n} {{ k{n}: u8 }}"));
        format!(
            "struct R {{ {fields} }} {} struct P199 {{ k: {last} }}",
            parts.collect::<String>()
        )
    };
    on_a_small_stack(move || {
        assert_eq!(
            report(&schema("", "u8"), &schema("", "u16")),
            "old readers break: R.k: the new type writes u16, but the old one reads u8\n"
        );
        let strict = schema("@deny_unknown_fields", "u8");
        assert!(report(&strict, &strict).contains("too many combinations"));
    });
}

#[test]
fn renamed_types_are_paired_by_structure() {
    let old =
        "struct Request { q: string, page: Page } struct Page { n: u8 } struct Reply { hits: u8 }";
    let renamed = "struct Answer { hits: u8 } struct Query { q: string, page: Paging } struct Paging { n: u8 }";
    assert_eq!(report(old, renamed), "");
    assert_eq!(
        report(old, &renamed.replace("n: u8", "n: u16")),
        "old readers break: Request.page.n: the new type writes u16, but the old one reads u8\n"
    );
}

#[test]
fn swapping_the_names_of_inner_types_changes_nothing() {
    let old = "struct Root { a: A, b: B } struct A { x: u8 } struct B { y: string }";
    assert_eq!(
        report(
            old,
            "struct Root { a: B, b: A } struct B { x: u8 } struct A { y: string }"
        ),
        ""
    );
}

#[test]
fn a_removed_type_breaks_old_data_and_an_added_one_nothing() {
    let (one, two) = (
        "struct A { x: u8 }",
        "struct A { x: u8 } struct B { y: u8 }",
    );
    assert_eq!(
        report(two, one),
        "old data breaks: B: the new schema has no type like it\n"
    );
    assert_eq!(report(one, two), "");
}

#[test]
fn types_that_hold_each_other_are_compared_however_they_are_unrolled() {
    let old = "struct Node { value: u8, next: Node? }";
    let unrolled = "struct Even { value: u8, next: Odd? } struct Odd { value: u8, next: Even? }";
    assert_eq!(report(old, unrolled), "");
    assert_eq!(report(unrolled, old), "");
    assert_eq!(
        report(
            old,
            &unrolled.replace("Odd { value: u8", "Odd { value: u16")
        ),
        "old readers break: Node.next.value: the new type writes u16, but the old one reads u8\n"
    );
}

#[test]
fn one_pair_of_types_can_be_named() {
    let (old, new) = (
        parse("struct A { x: u8 }"),
        parse("struct A { y: u8 } struct B { x: u8 }"),
    );
    assert_eq!(compat_types(&old, "A", &new, "B"), Some(Vec::new()));
    assert_eq!(compat_types(&old, "A", &new, "A").unwrap().len(), 2);
    assert_eq!(compat_types(&old, "B", &new, "B"), None);
}

/// Written out, the first type has 2^2000 paths to the last.
#[test]
fn a_long_chain_that_fans_out_takes_little_time_and_stack() {
    on_a_small_stack(|| {
        let chain = |link: &str, last: &str| {
            let links = (0..2000).map(|n| {
                link.replace('$', &format!("T{n}"))
                    .replace('#', &format!("T{}", n + 1))
            });
            parse(&format!(
                "{} struct T2000 {{ x: {last} }}",
                links.collect::<String>()
            ))
        };
        for link in [
            "struct $ { a: list<#>, b: list<#> }",
            "@untagged enum $ { A(list<#>), B(map<u8, #>), C(u8) }",
        ] {
            let (old, new) = (chain(link, "u8"), chain(link, "u16"));
            let breaks = compat(&old, &new);
            assert_eq!(
                breaks
                    .iter()
                    .filter(|found| found.path.ends_with(".x"))
                    .count(),
                1
            );
            assert!(breaks.iter().all(|found| found.side == Breaks::OldReaders));
        }
    });
}

#[test]
fn adjacent_tags_and_untagged_variants() {
    let adjacent = |variants: &str| format!(r#"@tag("t") @content("c") enum R {{ {variants} }}"#);
    let mixed = "enum R { A, B(u8), @untagged Text(string) }";
    insta::assert_snapshot!(fates(&[
        [&adjacent("A, B(u8)"), &adjacent("A(u8?), B(u16), C")],
        [&adjacent("A, B(u16)"), &adjacent("A(u8), B(u8)")],
        [&adjacent("A, B { x: u8 }"), &adjacent("A, @other X")],
        [
            &adjacent("A(u8)"),
            r#"@tag("t") @content("d") enum R { A(u8) }"#
        ],
        [&adjacent("A(u8)"), r#"@tag("t") enum R { A { c: u8 } }"#],
        ["enum R { A, B(u8) }", mixed],
        [mixed, "enum R { A, B(u8) }"],
        [mixed, "enum R { A, B(i8), @untagged Text(string) }"],
        [mixed, "enum R { A, B(u8), C, @untagged Text(string) }"],
        [
            mixed,
            "enum R { A, B(u8), @untagged Text(string), @untagged Flag(bool) }"
        ],
        [
            &adjacent("A, @untagged N(u8)"),
            &adjacent("A, B(u8), @untagged N(u16)")
        ],
    ]));
}
