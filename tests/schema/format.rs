//! The formatter: its style, and that it keeps comments and meaning wherever they stand.

use bdsp_schema::Schema;
use bdsp_schema::tooling::{Kind, Lexer, Token};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const EVERYTHING: &str = include_str!("../generated/schema/everything.bdspschema");
const AWKWARD: &str = include_str!("../generated/schema/awkward.bdspschema");

/// Each piece of grammar once, so that random comments reach every position.
const GRAMMAR: &str = r#"
    const X: u8 = 2; @rust_name("Z") const Y: string = "y";
    @omit_none @rust_name("Renamed") struct A { @alias("b") @omit_none a: u8??, "c d": (u8,) = [1], 2: () }
    @tag("t") @content("c") enum B { C, D { e: map<string, [u8; X]> = { f: [1, 2], "g": [3, 4,], }, }, @other H(string, any,) }
    @repr enum I { J = -1, K } @layout(list) @reserved("x") @reserved("y") struct L {} enum Q { R, @untagged S(u8) } struct M(list<(A, B?,)>,); type N = [f64; 12]; type O = ();
    struct P { q: N = [1e-3, 1000000, 2000000, 3000000, 4000000, 5000000, 6000000, 7000000, 8000000, 9, -inf, nan],
        u: set<u8> = [X, 3], r: any = { s: {}, t: [] } }
"#;

#[track_caller]
fn format(text: &str) -> String {
    bdsp_editor::format(None, text.as_bytes()).unwrap().after
}

#[track_caller]
fn assert_formats(text: &str, expected: &str) {
    assert_eq!(format(text), expected);
    assert_eq!(format(expected), expected);
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut lexer = Lexer::new(text, 0);
    let mut tokens = vec![lexer.next_token()];
    while tokens[tokens.len() - 1].kind != Kind::End {
        tokens.push(lexer.next_token());
    }
    tokens
}

/// The comments and tokens, in order, but for commas.
fn content(text: &str) -> Vec<&str> {
    let tokens = tokens(text);
    let pieces = tokens
        .iter()
        .flat_map(|token| token.trivia().chain([token.text]));
    pieces
        .map(str::trim)
        .filter(|piece| !matches!(*piece, "" | ","))
        .collect()
}

#[test]
fn the_style_is_the_printers() {
    for text in [EVERYTHING, AWKWARD, GRAMMAR] {
        let printed = Schema::parse(text).unwrap().to_string();
        assert_eq!(format(&printed), printed);
    }
    // Constants are printed on adjacent lines, which text with no line breaks cannot ask for.
    let printed = Schema::parse(GRAMMAR).unwrap().to_string();
    let words: Vec<&str> = tokens(&printed).iter().map(|token| token.text).collect();
    assert_eq!(
        format(&words.join(" \t")),
        printed.replacen(";\n", ";\n\n", 1)
    );
}

#[test]
fn comments_stay_with_what_they_describe() {
    insta::assert_snapshot!(format(
        r#"

  // A header.   


import "a" ; // why
import"b";
/* before */ @tag( "t" ) // after an annotation
  /// Between annotations.

@omit_none enum E
{ // after a brace

A , /* about B */ B{x:u8 // about x
}, /// About C, as the generator sees it.
C(string /* key */,any)


// A section.
,D{/* nothing */},F{
// nothing yet
}

// Last.

}
struct Rgb(u8, // red
u8 // green
) ; struct S { @alias("a") /// Docs.
 b: /* small */ u8 = // usual
 3, m: map<string, // name
 u8> /* last */ }
/* a block
     over lines */
// The end."#
    ));
}

#[test]
fn a_doc_comment_never_comes_to_describe_something_else() {
    assert_formats(
        "struct A { a: u8 /// stray\n, b: u8 }",
        "struct A {\n    a: u8\n        /// stray\n        ,\n    b: u8,\n}\n",
    );
    assert_formats(
        "///Hard break  \ntype A=u8;",
        "///Hard break  \ntype A = u8;\n",
    );
}

#[test]
fn one_line_definitions_on_adjacent_lines_stay_together() {
    assert_formats(
        "type A=u8;\ntype B=u8;\n\n\ntype C=u8;type D=u8;\nstruct E{}",
        "type A = u8;\ntype B = u8;\n\ntype C = u8;\n\ntype D = u8;\n\nstruct E {}\n",
    );
}

#[test]
fn a_long_value_written_on_several_lines_stays_so() {
    let row = ["1_000_000"; 5].join(", ");
    assert_formats(
        &format!("struct A {{ a: any = {{ b: [{row},\n{row}], c: [\n1,\n2,\n] }} }}"),
        &format!(
            "struct A {{
    a: any = {{
        b: [
            {row},
            {row},
        ],
        c: [1, 2],
    }},
}}
"
        ),
    );
}

#[test]
fn nothing_stays_nothing() {
    assert_formats(" \n\n", "");
    assert_formats("\n// Soon.", "// Soon.\n");
}

#[test]
fn the_deepest_nesting_is_formatted_and_deeper_is_refused() {
    let nested = |depth| {
        format!(
            "type A = {}u8 // c\n{};",
            "list<".repeat(depth),
            ">".repeat(depth)
        )
    };
    let formatted = format(&nested(127));
    assert_eq!(format(&formatted), formatted);
    let error = bdsp_editor::format(None, nested(100_000).as_bytes())
        .err()
        .unwrap();
    assert!(
        error.to_string().contains("nested more than 128 deep"),
        "{error}"
    );
}

#[test]
fn a_result_too_large_to_load_is_refused() {
    let (open, close) = ("[".repeat(100), "]".repeat(100));
    let comments = "//\n".repeat(50_000);
    let text = format!("struct A {{ a: any = {open}{comments}{close} }}");
    let error = bdsp_editor::format(None, text.as_bytes()).err().unwrap();
    assert!(
        error.to_string().contains("would be larger than 16 MiB"),
        "{error}"
    );
}

/// What may stand between two tokens.
fn any_gap() -> impl Strategy<Value = String> {
    const PIECES: [&str; 10] = [
        "\n",
        "\n\n\n",
        "\t",
        "// a \n",
        "//\n",
        "/// b \n",
        "//// c\n",
        "/* d */",
        "/**/",
        "/* e\n // é */",
    ];
    let pieces = prop::collection::vec(prop::sample::select(&PIECES[..]), 1..5);
    pieces.prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(Config { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn comments_and_meaning_are_kept_and_a_second_run_changes_nothing(
        gaps in prop::collection::vec((any::<prop::sample::Index>(), any_gap()), 0..60),
    ) {
        let tokens = tokens(GRAMMAR);
        let mut before = vec![" "; tokens.len()];
        for (index, gap) in &gaps {
            let index = index.index(tokens.len());
            // A doc comment at the end of a body is an error.
            if tokens[index].text != "}" || !gap.contains("/// b") {
                before[index] = gap;
            }
        }
        let text: String = tokens.iter().zip(before).flat_map(|(token, gap)| [gap, token.text]).collect();
        let formatted = format(&text);
        prop_assert_eq!(content(&formatted), content(&text));
        let meaning = |text: &str| Schema::parse(text).unwrap().to_string();
        prop_assert_eq!(meaning(&formatted), meaning(&text));
        prop_assert_eq!(format(&formatted), formatted);
    }

    #[test]
    fn damaged_text_is_refused_just_when_the_parser_refuses_it(
        start in 0..GRAMMAR.len() - 4, len in 0..4_usize, patch in "[ -~é\n]{0,2}",
    ) {
        let mut text = GRAMMAR.to_owned();
        text.replace_range(start..start + len, &patch);
        let formatted = bdsp_editor::format(None, text.as_bytes());
        prop_assert_eq!(
            formatted.ok().map(|it| Schema::parse(&it.after).unwrap().to_string()),
            Schema::parse(&text).ok().map(|it| it.to_string())
        );
    }
}
