//! Shapes where serde hides too much for the bytes to be the derive's. The docs list each.

use std::collections::BTreeMap;
use std::rc::Rc;

use bdsp_runtime::{DateTime, ErrorKind, Value, from_slice, to_vec};
use serde::{Deserialize, Serialize};

use crate::serde_shapes::twins;
use crate::{dict, through_serde};

fn written(value: impl Serialize) -> Value {
    from_slice::<(Value,)>(&through_serde::to_vec(&(value,)).unwrap())
        .unwrap()
        .0
}

fn list(bytes: &[u8]) -> Value {
    Value::List(bytes.iter().map(|byte| (*byte).into()).collect())
}

#[test]
fn an_array_of_bytes_whose_type_is_hidden_is_a_list_that_both_read() {
    #[derive(Serialize)]
    #[serde(transparent)]
    struct Transparent([u8; 2]);

    assert_eq!(written(Transparent([1, 2])), list(&[1, 2]));
    assert_eq!(written(Rc::new([1_u8, 2])), list(&[1, 2]));
    let bytes = to_vec(&[list(&[1, 2])]).unwrap();
    assert_eq!(from_slice::<([u8; 2],)>(&bytes).unwrap().0, [1, 2]);
    assert_eq!(
        through_serde::from_slice::<([u8; 2],)>(&bytes).unwrap().0,
        [1, 2]
    );
}

#[test]
fn bytes_in_a_flattened_struct_variant_are_a_list() {
    #[derive(Serialize)]
    enum Body {
        File { content: Vec<u8> },
    }

    #[derive(Serialize)]
    struct Message {
        #[serde(flatten)]
        body: Body,
    }

    let body = Body::File { content: vec![1] };
    assert_eq!(written(Message { body })["File"]["content"], list(&[1]));
}

#[test]
fn a_field_of_two_options_has_two_states() {
    twins! { struct Patch { name: Option<Option<u8>> } }

    assert_eq!(
        written(Patch { name: None }),
        dict([("name", Value::Undefined)])
    );
    let error = through_serde::to_vec(&Patch { name: Some(None) }).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::AmbiguousOption);
}

#[test]
fn a_uuid_is_text_and_each_reads_the_other() {
    let id = uuid::Uuid::from_u128(1);
    assert_eq!(written(id), Value::from(id.to_string()));
    assert_eq!(
        from_slice::<[uuid::Uuid; 1]>(&through_serde::to_vec(&[id]).unwrap()).unwrap(),
        [id]
    );
    assert_eq!(
        through_serde::from_slice::<[uuid::Uuid; 1]>(&to_vec(&[id]).unwrap()).unwrap(),
        [id]
    );
}

#[test]
fn an_instant_is_a_datetime_only_with_the_attribute() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Times {
        plain: jiff::Timestamp,
        #[serde(with = "bdsp_runtime::serde::datetime")]
        marked: chrono::DateTime<chrono::Utc>,
    }

    let times = Times {
        plain: jiff::Timestamp::UNIX_EPOCH,
        marked: chrono::DateTime::UNIX_EPOCH,
    };
    let expected = dict([
        ("plain", "1970-01-01T00:00:00Z".into()),
        ("marked", DateTime::from_millis(0).into()),
    ]);
    assert_eq!(written(&times), expected);
    assert_eq!(
        through_serde::from_slice::<Times>(&to_vec(&expected).unwrap()).unwrap(),
        times
    );
}

#[test]
fn what_serde_buffers_it_cannot_always_read() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Unit;

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Inner<T> {
        inner: T,
    }

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Flat<T> {
        #[serde(flatten)]
        flat: Inner<T>,
    }

    #[derive(Deserialize, Debug)]
    #[serde(untagged)]
    enum Untagged {
        Unit(Unit),
    }

    let bytes = |inner| to_vec(&dict([("inner", inner)])).unwrap();
    let keyed = bytes(dict([("1", 1.into())]));
    let error = through_serde::from_slice::<Flat<BTreeMap<u8, u8>>>(&keyed).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"expected u8, found the string "1" at byte 0"#
    );

    assert!(through_serde::from_slice::<Flat<u8>>(&bytes(1.0.into())).is_err());
    let id = bytes(Value::Binary(vec![0; 16]));
    assert!(through_serde::from_slice::<Flat<uuid::Uuid>>(&id).is_err());

    let binary = bytes(Value::Binary(vec![1]));
    assert!(through_serde::from_slice::<Flat<&[u8]>>(&binary).is_err());
    assert_eq!(
        through_serde::from_slice::<Flat<Value>>(&binary)
            .unwrap()
            .flat
            .inner,
        list(&[1])
    );
    assert!(through_serde::from_slice::<Untagged>(&through_serde::to_vec(&Unit).unwrap()).is_err());
}
