//! Runs the Rust examples in `docs/`, and matches those that cannot run alone to code that does.

#[cfg(doctest)]
#[doc = include_str!("../../docs/attributes.md")]
mod attributes {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/bdp.md")]
mod bdp {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/bdsf.md")]
mod bdsf {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/beeson.md")]
mod beeson {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/json.md")]
mod json {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/runtime.md")]
mod runtime {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/schema.md")]
mod schema {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/snapshots.md")]
mod snapshots {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/evolution.md")]
mod evolution {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/format.md")]
mod format {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/limits.md")]
mod limits {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/typescript.md")]
mod typescript {}

#[test]
fn ignored_examples_are_quoted_from_compiled_code() {
    let squeeze = |text: &str| text.split_whitespace().collect::<String>();
    for (page, source) in [
        (
            include_str!("../../docs/snapshots.md"),
            include_str!("../../examples/build-script/tests/pinned.rs"),
        ),
        (
            include_str!("../../docs/features.md"),
            include_str!("../../examples/loopback.rs"),
        ),
        (
            include_str!("../../docs/schema.md"),
            include_str!("../generated/lib.rs"),
        ),
    ] {
        let blocks: Vec<_> = page.split("```rust,ignore").skip(1).collect();
        assert!(!blocks.is_empty());
        for block in blocks {
            let (code, _) = block.split_once("```").expect("the fence is closed");
            assert!(squeeze(source).contains(&squeeze(code)), "{code}");
        }
    }
}

#[test]
fn the_settings_for_editors_are_those_in_their_files() {
    for settings in [
        include_str!("../../editors/neovim/bdsp.lua"),
        include_str!("../../editors/helix/languages.toml"),
    ] {
        assert!(include_str!("../../docs/editors.md").contains(settings));
    }
}
