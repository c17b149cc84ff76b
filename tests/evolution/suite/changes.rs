//! The rules of evolution and the verdicts of `compat`, against what generated code does.

use std::collections::BTreeSet;

use bdsp_runtime::{Bdsp, BdspSchema, from_slice, to_vec};
use bdsp_schema::{Breaks, Schema, compat};

use crate::parse;
use crate::versions::{CHANGES, VERSIONS};

const PAGE: &str = include_str!("../../../docs/evolution.md");

/// Whether `compat` lets old data work, and old readers.
fn verdict(old: &Schema, new: &Schema) -> [bool; 2] {
    let breaks = compat(old, new);
    [Breaks::OldData, Breaks::OldReaders].map(|side| breaks.iter().all(|found| found.side != side))
}

#[test]
fn the_page_and_compat_say_what_generated_code_does() {
    let mut rows = BTreeSet::new();
    for change in CHANGES {
        let (old, new) = (&VERSIONS[change.old], &VERSIONS[change.new]);
        let works = [new.reads(&old.written()), old.reads(&new.written())];
        let context = format!("from {} to {}", old.source, new.source);
        assert_eq!(
            verdict(&parse(old.source), &parse(new.source)),
            works,
            "{context}"
        );

        let [data, readers] = works.map(|works| if works { "yes" } else { "**no**" });
        let row = format!("| {} | {data} | {readers} |", change.title);
        assert!(PAGE.contains(&row), "the page lacks {row}, {context}");
        rows.insert(row);
    }
    let is_rule = |line: &&str| line.ends_with("| yes |") || line.ends_with("| **no** |");
    assert_eq!(
        PAGE.lines()
            .filter(is_rule)
            .map(str::to_owned)
            .collect::<BTreeSet<_>>(),
        rows
    );
}

#[test]
fn compat_passes_no_pair_of_versions_that_fails() {
    let schemas: Vec<Schema> = VERSIONS
        .iter()
        .map(|version| parse(version.source))
        .collect();
    for (old, old_schema) in VERSIONS.iter().zip(&schemas) {
        let written = old.written();
        assert_eq!(compat(old_schema, old_schema), [], "{}", old.source);
        for (new, new_schema) in VERSIONS.iter().zip(&schemas) {
            let [passes, _] = verdict(old_schema, new_schema);
            assert!(
                !passes || new.reads(&written),
                "from {} to {}",
                old.source,
                new.source
            );
        }
    }
}

#[test]
fn swapped_positions_are_misread_and_compat_says_so() {
    #[derive(Bdsp, BdspSchema)]
    #[bdsp(layout = "list")]
    struct Old {
        x: u8,
        y: u8,
    }
    #[derive(Bdsp, BdspSchema)]
    #[bdsp(layout = "list")]
    struct New {
        y: u8,
        x: u8,
    }
    assert_eq!(
        from_slice::<New>(&to_vec(&Old { x: 1, y: 2 }).unwrap())
            .unwrap()
            .x,
        2
    );
    assert_eq!(
        from_slice::<Old>(&to_vec(&New { x: 1, y: 2 }).unwrap())
            .unwrap()
            .x,
        2
    );
    assert_eq!(verdict(&Old::schema(), &New::schema()), [false, false]);
}

#[test]
fn renumbered_variants_are_misread_and_compat_says_so() {
    #[derive(Bdsp, BdspSchema, Debug, PartialEq)]
    #[bdsp(repr)]
    enum Old {
        A,
        B,
    }
    #[derive(Bdsp, BdspSchema, Debug, PartialEq)]
    #[bdsp(repr)]
    enum New {
        B,
        A,
    }
    assert_eq!(
        from_slice::<[New; 1]>(&to_vec(&[Old::A]).unwrap()).unwrap(),
        [New::B]
    );
    assert_eq!(
        from_slice::<[Old; 1]>(&to_vec(&[New::A]).unwrap()).unwrap(),
        [Old::B]
    );
    assert_eq!(verdict(&Old::schema(), &New::schema()), [false, false]);
}

#[test]
fn a_changed_default_that_is_left_out_is_misread_and_compat_says_so() {
    fn is<const N: u8>(value: &u8) -> bool {
        *value == N
    }
    #[derive(Bdsp, BdspSchema)]
    struct Retry<const N: u8> {
        #[bdsp(default = N, skip_if = "is::<N>")]
        times: u8,
    }
    assert_eq!(
        from_slice::<Retry<5>>(&to_vec(&Retry::<3> { times: 3 }).unwrap())
            .unwrap()
            .times,
        5
    );
    assert_eq!(
        from_slice::<Retry<3>>(&to_vec(&Retry::<5> { times: 5 }).unwrap())
            .unwrap()
            .times,
        3
    );
    assert_eq!(
        verdict(&Retry::<3>::schema(), &Retry::<5>::schema()),
        [false, false]
    );
}

#[test]
fn a_renamed_optional_key_passes_though_its_values_are_skipped() {
    #[derive(Bdsp, BdspSchema)]
    struct Old {
        id: u8,
        note: Option<u8>,
    }
    #[derive(Bdsp, BdspSchema)]
    struct New {
        id: u8,
        remark: Option<u8>,
    }
    assert_eq!(
        from_slice::<New>(
            &to_vec(&Old {
                id: 1,
                note: Some(2)
            })
            .unwrap()
        )
        .unwrap()
        .remark,
        None
    );
    assert_eq!(
        from_slice::<Old>(
            &to_vec(&New {
                id: 1,
                remark: Some(2)
            })
            .unwrap()
        )
        .unwrap()
        .note,
        None
    );
    assert_eq!(verdict(&Old::schema(), &New::schema()), [true, true]);
}
