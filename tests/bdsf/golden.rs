//! Files that are never regenerated: every later version must read them, and write them alike.

use bdsp_formats::bdsf::{Dictionary, File, Png, Type, Value};

fn every_type() -> Dictionary {
    let values: [Value; 24] = [
        i8::MIN.into(),
        u8::MAX.into(),
        i16::MIN.into(),
        u16::MAX.into(),
        i32::MIN.into(),
        u32::MAX.into(),
        i64::MIN.into(),
        u64::MAX.into(),
        i128::MIN.into(),
        u128::MAX.into(),
        1.5_f32.into(),
        (-0.1).into(),
        Value::Decimal("19.90".parse().unwrap()),
        true.into(),
        "héllo".into(),
        Value::Array(vec![0_u8.into(), Value::Null]),
        Dictionary::from_iter([(7_u8, "seven")]).into(),
        Value::Timestamp(i32::MAX),
        Value::Timestamp64(1 << 32),
        Value::array(vec!["x".into(), "y".into()]),
        Value::dictionary(Dictionary::from_iter([("a", 0_i16), ("a", -1)])),
        Value::Null,
        Value::ItemId(*b"0123456789abcdef"),
        Png::new(include_bytes!("../golden/gradient.png").to_vec())
            .unwrap()
            .into(),
    ];
    assert!(
        values
            .iter()
            .map(Value::ty)
            .eq((1..=24).filter_map(Type::from_code))
    );
    values
        .into_iter()
        .map(|value| (value.ty().to_string(), value))
        .collect()
}

#[track_caller]
fn assert_golden(bytes: &[u8], file: &File) {
    assert_eq!(&File::from_slice(bytes).unwrap(), file);
    assert_eq!(file.to_vec().unwrap(), bytes);
}

#[test]
fn one_document_of_every_type() {
    assert_golden(
        include_bytes!("../golden/types.bdsf"),
        &File::Single(every_type()),
    );
}

#[test]
fn named_documents() {
    let file = File::Multi(vec![
        ("types".into(), every_type()),
        (2_u8.into(), Dictionary::new()),
    ]);
    assert_golden(include_bytes!("../golden/documents.bdsf"), &file);
}
