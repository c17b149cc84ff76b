//! What `compat` reports, which types it pairs, and how it copes with size.

use bdsp_schema::{Breaks, compat, compat_types};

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
