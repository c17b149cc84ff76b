//! `@omit_default` leaves a field out when it holds its default bit for bit, and only then.

use bdsp_generated::attributes::Channel;
use bdsp_generated::everything::{Exact, ExactRef};
use bdsp_runtime::{Dict, Encode, Value, from_slice, to_vec};

use crate::behaviour::{bytes, read};

fn keys(value: &impl Encode) -> Vec<String> {
    let dict: Dict = from_slice(&to_vec(value).unwrap()).unwrap();
    dict.iter().map(|(key, _)| key.to_owned()).collect()
}

fn free(exact: &mut Exact) -> &mut Vec<Value> {
    let dict = exact.free.as_dict_mut().unwrap();
    dict.get_mut("a").unwrap().as_list_mut().unwrap()
}

#[test]
fn defaults_are_left_out_though_they_hold_nan() {
    let empty = bytes("{}");
    assert_eq!(to_vec(&read::<Exact>("{}").unwrap()).unwrap(), empty);
    assert_eq!(
        to_vec(&from_slice::<ExactRef<'_>>(&empty).unwrap()).unwrap(),
        empty
    );
}

#[test]
fn any_other_value_is_written() {
    type Change = fn(&mut Exact);
    let changes: &[(&str, Change)] = &[
        ("zero", |it| it.zero = -0.0),
        ("minus", |it| it.minus = 0.0),
        ("nan", |it| it.nan = -it.nan),
        ("nan", |it| it.nan = f64::from_bits(it.nan.to_bits() | 1)),
        ("some", |it| it.some = Some(-0.0)),
        ("some", |it| it.some = None),
        ("twice", |it| it.twice = Some(None)),
        ("meters", |it| it.meters.0 = -0.0),
        ("point", |it| it.point.x = -0.0),
        ("point", |it| it.point.y = 2.0),
        ("list", |it| it.list[1] = -0.0),
        ("list", |it| it.list.push(0.0)),
        ("list", |it| it.list.clear()),
        ("zeros", |it| it.zeros[39] = -0.0),
        ("tuple", |it| it.tuple.0 = false),
        ("tuple", |it| it.tuple.1 = 0.0),
        ("map", |it| _ = it.map.insert("b".into(), -0.0)),
        ("map", |it| _ = it.map.insert("c".into(), 0.0)),
        ("map", |it| {
            it.map = [("a".into(), f64::NAN), ("c".into(), 0.0)].into()
        }),
        ("free", |it| free(it)[0] = Value::F64(-0.0)),
        ("free", |it| free(it)[0] = Value::F32(0.0)),
        ("free", |it| free(it)[2] = "y".into()),
        ("free", |it| free(it)[3] = true.into()),
        ("free", |it| free(it)[4] = Value::F64(1.0)),
        ("free", |it| free(it)[5] = 0.into()),
        ("chain", |it| it.chain.next.as_mut().unwrap().weight = -0.0),
        ("color", |it| {
            it.color = bdsp_generated::everything::Color::Red
        }),
        ("text", |it| it.text.push('x')),
        ("raw", |it| it.raw.push(0)),
        ("hash", |it| it.hash.reverse()),
        ("at", |it| it.at = bdsp_runtime::DateTime::from_millis(0)),
    ];
    for (key, change) in changes {
        let mut value: Exact = read("{}").unwrap();
        change(&mut value);
        assert_eq!(keys(&value), [*key]);

        let written = to_vec(&value).unwrap();
        let borrowed: ExactRef<'_> = from_slice(&written).unwrap();
        assert_eq!(to_vec(&borrowed).unwrap(), written, "{key}");
        // `Debug` tells the zeros apart, and takes a NaN for itself.
        assert_eq!(format!("{:?}", Exact::from(borrowed)), format!("{value:?}"));
    }
}

#[test]
fn an_extern_type_is_compared_by_its_bytes() {
    let channel = |gain| Channel {
        name: String::new(),
        gain,
    };
    assert_eq!(keys(&channel(0.0)), ["name"]);
    assert_eq!(keys(&channel(-0.0)), ["name", "gain"]);
}
