use bdsp_runtime::{ErrorKind, Kind, Path, Segment, View, to_vec};

use crate::sample::{Event, sample};

#[test]
fn a_path_leads_to_a_value_or_to_nothing() {
    let bytes = to_vec(&sample()).unwrap();
    let root = View::new(&bytes).unwrap();
    let find = |path| root.find(path).unwrap();
    assert_eq!(find("").unwrap().as_bytes(), bytes);
    assert_eq!(find("id").unwrap().offset(), 6);
    assert_eq!(
        find("events[1]").unwrap().decode::<Event>().unwrap(),
        Event::Moved(-3, 300)
    );
    assert_eq!(find("counts.-7").unwrap().decode::<u32>().unwrap(), 70_000);
    assert_eq!(find(r#"["counts"]["9"]"#).unwrap().kind(), Kind::Undefined);
    assert!(
        ["nope", "nope.deeper[0]", "events[3]"]
            .iter()
            .all(|path| find(path).is_none())
    );
}

#[test]
fn a_wrong_step_names_where_it_was_taken() {
    let bytes = to_vec(&sample()).unwrap();
    let root = View::new(&bytes).unwrap();
    let error = root.find("place[2].x").unwrap_err();
    assert_eq!(
        error.to_string(),
        "place[2]: expected a dictionary, found a boolean at byte 51"
    );
    for path in [
        "a..b",
        "a[",
        "a[x]",
        "a[0]b",
        r#"a["b"#,
        r#"["\q"]"#,
        r#"["\ud800"]"#,
    ] {
        assert_eq!(
            root.find(path).unwrap_err().kind(),
            ErrorKind::InvalidPath,
            "{path}"
        );
    }
}

#[test]
fn values_that_are_stepped_over_are_not_read() {
    let damaged_inside = [0x54, 6, 0x34, 2, 0x77, 0x77, 0x04, 9];
    let root = View::new(&damaged_inside).unwrap();
    assert_eq!(root.at(1).unwrap().unwrap().decode::<u8>().unwrap(), 9);
    assert_eq!(
        root.find("[0][1]").unwrap_err().to_string(),
        "[0][0]: the magic 0x77 begins no type at byte 4"
    );
}

#[test]
fn any_path_prints_as_text_that_parses_back() {
    let keys = [
        "plain",
        "",
        "a.b",
        "[0]",
        "say \"\\\"",
        "\u{1b}[2J\n",
        "\u{202e}",
        "ключ",
    ];
    let path: Path = keys
        .map(|key| Segment::Key(key.into()))
        .into_iter()
        .chain([Segment::Index(3)])
        .collect();
    let text = r#"plain[""]["a.b"]["[0]"]["say \"\\\""]["\u001b[2J\n"]["\u202e"].ключ[3]"#;
    assert_eq!(path.to_string(), text);
    assert_eq!(text.parse::<Path>().unwrap(), path);
}
