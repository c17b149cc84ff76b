use std::time::{Duration, SystemTime, UNIX_EPOCH};

use bdsp_runtime::{DateTime, Dict, Error, ErrorKind, Value, from_slice, to_vec};

use crate::sample::sample;

#[test]
fn an_error_is_one_pointer_wide_and_crosses_threads() {
    fn shareable<T: Send + Sync + std::error::Error + 'static>() -> usize {
        size_of::<Result<(), T>>()
    }
    assert_eq!(shareable::<Error>(), size_of::<usize>());
}

#[test]
fn a_value_is_indexed_without_panics() {
    let value: Value = from_slice(&to_vec(&sample()).unwrap()).unwrap();
    assert_eq!(value["id"].as_u64(), Some(1 << 40));
    assert_eq!(
        (value["change"].as_i64(), value["change"].as_u64()),
        (Some(-129), None)
    );
    assert_eq!(value["events"][2]["Renamed"]["to"].as_str(), Some("café"));
    assert_eq!(
        value["place"],
        Value::List(vec![0.5f32.into(), (-6.43).into(), true.into()])
    );
    assert_eq!(value["payload"], Value::from(vec![1u8, 2, 3]));
    assert!(value["title"][9]["nothing"].is_undefined());
}

#[test]
fn a_dictionary_keeps_order_and_repeats() {
    let long = "k".repeat(31);
    let mut dict = Dict::from_iter([("b", 1), (&long, 2), ("b", 3), (&long[1..], 4)]);
    assert_eq!(from_slice::<Dict>(&to_vec(&dict).unwrap()).unwrap(), dict);
    assert_eq!(dict.insert("b", 5), Some(1.into()));
    assert_eq!(dict.remove("b"), Some(5.into()));
    assert_eq!(
        dict,
        Dict::from_iter([(&*long, 2), ("b", 3), (&long[1..], 4)])
    );
}

#[test]
fn only_a_document_can_be_the_root() {
    for value in [Value::Undefined, 1.into(), "text".into(), vec![1u8].into()] {
        assert_eq!(to_vec(&value).unwrap_err().kind(), ErrorKind::InvalidRoot);
    }
}

#[test]
fn system_times_round_down() {
    let millis = |time: SystemTime| {
        from_slice::<[DateTime; 1]>(&to_vec(&[time]).unwrap()).unwrap()[0].millis()
    };
    assert_eq!(millis(UNIX_EPOCH + Duration::from_micros(1999)), 1);
    assert_eq!(millis(UNIX_EPOCH - Duration::from_micros(1)), -1);
    assert_eq!(millis(UNIX_EPOCH - Duration::from_millis(1500)), -1500);
}

#[test]
fn datetimes_at_the_edges_are_exact_or_an_error() {
    for millis in [i64::MIN, -1, 0, 1 << 32, i64::MAX] {
        let instant = DateTime::from_millis(millis);
        let bytes = to_vec(&[instant]).unwrap();
        assert_eq!(from_slice::<[DateTime; 1]>(&bytes).unwrap(), [instant]);
        match from_slice::<[SystemTime; 1]>(&bytes) {
            Ok(time) => assert_eq!(to_vec(&time).unwrap(), bytes),
            Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfRange),
        }
    }
    if let Some(too_late) = UNIX_EPOCH.checked_add(Duration::from_secs(1 << 60)) {
        assert_eq!(
            to_vec(&[too_late]).unwrap_err().kind(),
            ErrorKind::OutOfRange
        );
    }
}
