//! JSON as editors and shells save it.

use crate::read_all;

const CLEAN: &str = "{\"név\":\"Zoë 😀\"}\n[1,2.5]\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

pub(crate) fn variants() -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{CLEAN}");
    vec![
        CLEAN.into(),
        marked.clone().into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\n \t\n\n").into(),
        CLEAN.replace('\n', "").into(),
        marked.replace('\n', "\n\u{feff}").into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
    ]
}

#[test]
fn every_variant_reads_like_the_clean_file() {
    let expected = read_all(CLEAN.as_bytes()).unwrap();
    assert_eq!(expected.len(), 2);
    for variant in variants() {
        assert_eq!(read_all(&variant[..]).unwrap(), expected, "{variant:02x?}");
    }
}

#[test]
fn other_encodings_are_refused_with_the_place() {
    let cut = utf16("\u{feff}[]\n[\"😀", u16::to_le_bytes);
    let files: [&[u8]; 4] = [
        b"{}\n{\"name\": \"Zo\xeb\"}",
        b"[\"\xc3",
        &cut[..cut.len() - 2],
        b"\xff\xfe\0\0[\0\0\0",
    ];
    insta::assert_snapshot!(files.map(|file| read_all(file).unwrap_err().to_string()).join("\n"), @r"
    the text is not UTF-8 (if it is in a legacy code page, save it as UTF-8) at line 2, column 13
    the text is not UTF-8 (if it is in a legacy code page, save it as UTF-8) at line 1, column 3
    the text is not UTF-16LE (if it is in a legacy code page, save it as UTF-8) at line 2, column 3
    the text is UTF-32: save it as UTF-8
    ");
}
