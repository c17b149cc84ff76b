//! Damaged and unusual files, random access and inspection.

use std::fmt::Write;

use bdsp_formats::ErrorKind;
use bdsp_formats::beeson::{self, Document, Layout, Options, Value};

use crate::support::{ADA, LAYOUTS, assemble, decode, file, message, number, options, path, value};

#[test]
fn damage_is_refused_with_its_cause_and_place() {
    let one = &number(1);
    let cases = [
        (
            Vec::new(),
            "the header takes 32 bytes, and the file has 0 left at byte 0",
        ),
        (
            vec![7; 64],
            "not a BeeSon header, of 0.1 or of the draft at byte 0",
        ),
        (assemble(3, &[one]), "BeeSon 0.1 has no type 3 at byte 30"),
        (
            assemble(113, &[]),
            "the value takes 32 bytes, and the file has 0 left at byte 32",
        ),
        (
            assemble(113, &[one, one]),
            "32 bytes follow the value at byte 64",
        ),
        (assemble(113, &["01"]), "padding is not zero at byte 32"),
        (
            assemble(2, &["02"]),
            "a boolean is 0 or 1, not 2 at byte 32",
        ),
        (
            assemble(8, &["61 22 00 01"]),
            "the text does not end in a quotation mark and zeros at byte 35",
        ),
        (
            assemble(8, &["61 ff 22"]),
            "the text is not UTF-8 at byte 33",
        ),
        (
            assemble(8192, &["0001 0000 0071 00000001 01", one]),
            "padding is not zero at byte 42",
        ),
        (
            assemble(8192, &["0001 0000 0071 00000000"]),
            "[0]: the int32 has no segment at byte 64",
        ),
        (
            assemble(8192, &["0001 0000 0071 00000002", one, one]),
            "[0]: padding is not zero at byte 127",
        ),
        (
            assemble(
                8192,
                &["0001 0000 2000 00000001", "0001 0000 0071 00000001", one],
            ),
            "[0][0]: the item takes 32 bytes, and the container has 0 left at byte 96",
        ),
        (
            assemble(8192, &["0001 0000 1000 00000001", one]),
            "the table has 0 addresses, not one for each superBeeSon item at byte 34",
        ),
        (
            assemble(8448, &["0001 0000 0071 00000001 00", "01"]),
            "[0]: the item is null, which its table forbids at byte 64",
        ),
        (
            assemble(8448, &["0001 0000 0071 00000001 01", "03"]),
            "bit 1 is set in a container of 1 items at byte 64",
        ),
        (
            assemble(16384, &["0001 0000 0003 0071 00000001 0001 6162 22", one]),
            "the keys do not match their lengths at byte 46",
        ),
        (
            assemble(16384, &["0001 0000 0003 0071 00000001 0001 61 22", one]),
            "the keys end before their stated length at byte 47",
        ),
        (
            assemble(
                16384,
                &[
                    "0002 0000 0003 0071 00000001 0001 0071 00000001 0001 6161 22",
                    one,
                    one,
                ],
            ),
            "a: a BeeSon object cannot repeat a key at byte 55",
        ),
    ];
    for (bytes, expected) in cases {
        assert_eq!(message(decode(&bytes)), expected);
    }
}

#[test]
fn a_boolean_is_read_from_either_end_of_its_segment() {
    assert_eq!(decode(&assemble(2, &["01"])).unwrap(), Value::Boolean(true));
    assert_eq!(
        decode(&assemble(2, &[&number(1)])).unwrap(),
        Value::Boolean(true)
    );
}

#[test]
fn key_lengths_in_utf16_units_count_a_surrogate_pair_as_two() {
    let table = "0002 0000 0006 0071 00000001 0001 0071 00000001 0002 61 f09f9880 22";
    assert_eq!(
        decode(&assemble(16384, &[table, &number(1), &number(2)])).unwrap(),
        value(r#"{"a":1,"😀":2}"#)
    );
}

#[test]
fn the_surplus_segment_of_npm_is_told_from_is_null_bits_that_are_zero() {
    let table = "0002 0000 0071 00000001 0071 00000001 03";
    let [one, two] = [&number(1), &number(2)];
    assert_eq!(
        decode(&assemble(8448, &[table, "00", one, two])).unwrap(),
        value("[1, 2]")
    );
    assert_eq!(
        decode(&assemble(8448, &[table, "00", "00", one, two])).unwrap(),
        value("[1, 2]")
    );
    assert_eq!(
        decode(&assemble(8448, &[table, "00", "01", two])).unwrap(),
        value("[null, 2]")
    );

    let outer = "0001 0000 2100 00000005";
    assert_eq!(
        decode(&assemble(8192, &[outer, table, "00", one, two, "00"])).unwrap(),
        value("[[1, 2]]")
    );
    assert_eq!(
        decode(&assemble(8192, &[outer, table, "00", "00", one, two])).unwrap(),
        value("[[1, 2]]")
    );
    assert_eq!(
        decode(&assemble(8192, &[outer, table, "00", "02", one, "00"])).unwrap(),
        value("[[1, null]]")
    );
}

#[test]
fn bytes_that_fit_both_readings_are_read_without_a_surplus() {
    let bytes = assemble(
        8448,
        &[
            "0002 0000 0002 00000001 0071 00000001 03",
            "00",
            "01",
            &number(2),
        ],
    );
    assert_eq!(decode(&bytes).unwrap(), value("[true, 2]"));
}

#[test]
fn one_field_is_read_without_the_others() {
    for layout in LAYOUTS {
        let mut bytes = file(ADA, &options(layout));
        let name = bytes
            .windows(3)
            .position(|window| window == b"bo\"")
            .unwrap();
        bytes[name] = 0xff;
        let document = Document::open(&bytes, &Options::new()).unwrap();
        assert_eq!(document.get(&path("friends[1].name")).unwrap(), "cy".into());
        let damage = format!("friends[0].name: the text is not UTF-8 at byte {name}");
        assert_eq!(message(document.get(&path("friends[0]"))), damage);
        for missing in ["job", "friends[2]", "friends.age", "[0]", "age.x", "id[0]"] {
            let error = document.get(&path(missing)).unwrap_err();
            assert_eq!(
                (error.kind(), error.path()),
                (ErrorKind::NotFound, &path(missing))
            );
        }
    }
}

#[test]
fn sniffing_knows_both_headers() {
    assert_eq!(
        Layout::of(&file("1", &options(Layout::V0_1))[..4]),
        Some(Layout::V0_1)
    );
    assert_eq!(
        Layout::of(&file("1", &options(Layout::Draft).with_key([9; 32]))[..64]),
        Some(Layout::Draft)
    );
    assert!(!beeson::sniff(&[0; 64]) && !beeson::sniff(b""));
}

#[test]
fn inspection_goes_as_far_as_a_damaged_file_allows() {
    let bytes = file(r#"{"a": null, "b": [7, "x"]}"#, &Options::new());
    let mut listing = String::new();
    let outcome = beeson::inspect(
        &[&bytes[..bytes.len() - 1], &[1]].concat(),
        &Options::new(),
        &mut |span| {
            let value = span.value.and_then(|value| value.to_text());
            let remarks = Vec::from_iter(span.note.into_iter().chain(value)).join(" = ");
            let line = format!(
                "{:?} {}{} {remarks}",
                span.range,
                "  ".repeat(span.depth),
                span.type_name
            );
            writeln!(listing, "{}", line.trim_end()).unwrap();
        },
    );
    insta::assert_snapshot!(listing + &message(outcome), @r#"
    0..4 version BeeSon 0.1
    4..30 padding
    30..32 root type nullableObject
    32..38 nullableObject 2 items
    38..46   definition "a": null, 0 segments, may be null
    46..54   definition "b": array, 3 segments
    54..57   markers ab
    57..58   may-be-null bits
    58..64   padding
    64..96   is-null bits
    96..96   null "a" = null
    96..100   array "b", 2 items
    100..106     definition [0]: int32, 1 segment
    106..112     definition [1]: string, 1 segment
    112..128     padding
    128..160     int32 [0] = 7
    b[1]: the text does not end in a quotation mark and zeros at byte 191
    "#);
}
