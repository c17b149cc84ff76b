//! Web addresses in a schema's doc comments.

use bdsp_codegen::Builder;

#[track_caller]
fn becomes(written: &str, expected: &str) {
    let schema = format!("/// {written}\ntype A = u8;").parse().unwrap();
    let code = Builder::new().generate_from(&schema).unwrap();
    let line = code.lines().find_map(|line| line.strip_prefix("/// "));
    assert_eq!(line, Some(expected));
}

#[test]
fn an_address_keeps_the_brackets_that_it_opens() {
    becomes(
        "See https://example.org/a_(b)",
        "See <https://example.org/a_(b)>",
    );
    becomes(
        "(https://example.org/a_(b(c))_d).",
        "(<https://example.org/a_(b(c))_d>).",
    );
    becomes("http://[::1]/a[0]/{id}", "<http://[::1]/a[0]/{id}>");
}

#[test]
fn an_address_leaves_out_the_punctuation_around_it() {
    becomes(
        "(see https://example.org/a.)",
        "(see <https://example.org/a>.)",
    );
    becomes("[https://example.org/a]", r"\[<https://example.org/a>\]");
    becomes(
        "'https://example.org/a', **https://example.org/b_**",
        "'<https://example.org/a>', **<https://example.org/b_>**",
    );
    becomes(
        "（https://example.org/a）、https://example.org/b。",
        "（<https://example.org/a>）、<https://example.org/b>。",
    );
    becomes("https://. or https://", "https://. or https://");
}

#[test]
fn a_link_stays_as_it_is_written() {
    for link in [
        "[words](https://example.org/a_(b)).",
        "[words](https://example.org/Inc.)",
        "<https://example.org/a_(b)>",
        "<https://example.org/a)?>",
    ] {
        becomes(link, link);
    }
}
