//! What holds for any value, any types that fit it, and any damage.

use bdsp_formats::Node;
use bdsp_formats::beeson::{
    self, Address, Document, Layout, MemoryStore, Options, Proof, Type, TypeSpec, Value,
};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::{ADA, LAYOUTS, fields, file, options, path};

fn any_value() -> impl Strategy<Value = Value> {
    let text = || {
        vec(select(&['a', 'b', '"', '\0', 'é', 'Ａ', '😀'][..]), 0..20).prop_map(String::from_iter)
    };
    let scalar = prop_oneof![
        Just(Value::Null),
        Just(Value::Int32(0)),
        any::<bool>().prop_map(Value::from),
        any::<f32>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        any::<u8>().prop_map(Value::from),
        any::<i8>().prop_map(Value::from),
        any::<i16>().prop_map(Value::from),
        any::<i32>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        text().prop_map(Value::from),
        any::<[u8; 32]>().prop_map(|bytes| Value::SwarmCac(bytes.into())),
        any::<[u8; 32]>().prop_map(|bytes| Value::SwarmSoc(bytes.into())),
    ];
    scalar.prop_recursive(4, 40, 10, move |inner| {
        prop_oneof![
            vec(inner.clone(), 0..10).prop_map(Value::Array),
            btree_map(text(), inner, 0..6).prop_map(Value::object),
        ]
    })
}

/// Makes items nullable, roomier or stored, as the bits of `choices` say.
fn loosen(types: &mut TypeSpec, layout: Layout, choices: &mut impl Iterator<Item = u8>) {
    let is_container = |ty| {
        matches!(
            ty,
            Type::Array | Type::NullableArray | Type::Object | Type::NullableObject
        )
    };
    types.super_beeson = layout == Layout::V0_1
        && is_container(types.ty)
        && choices.next().unwrap().is_multiple_of(4);
    for item in &mut types.items {
        let choice = choices.next().unwrap();
        item.nullable |= choice & 1 == 1;
        if !is_container(item.spec.ty) && choice & 6 == 0 {
            item.segments = Some(item.segments.unwrap_or(1) + 1);
        }
        loosen(&mut item.spec, layout, choices);
    }
}

/// Reads a file in every way. All must end without a panic, and agree.
fn read_every_way(bytes: &[u8], options: &Options) -> Option<Value> {
    let mut end = 0;
    let inspected = beeson::inspect(bytes, options, &mut |span| {
        assert_eq!(span.range.start, end, "spans leave no gap");
        end = span.range.end;
    });
    let value = beeson::decode(bytes, options);
    assert_eq!(
        inspected.as_ref().err().map(ToString::to_string),
        value.as_ref().err().map(ToString::to_string)
    );
    if let Ok(document) = Document::open(bytes, options) {
        assert!(document.type_spec().is_ok() || value.is_err());
        let _ = document.get(&path("friends[1].name"));
    }
    match &value {
        Ok(_) => assert_eq!(end, bytes.len()),
        Err(error) => assert!(
            error.offset().is_some_and(|offset| offset <= bytes.len()),
            "{error}"
        ),
    }
    value.ok()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_value_comes_back_with_its_types(value in any_value(), key: [u8; 32]) {
        for options in [options(Layout::V0_1), options(Layout::Draft), options(Layout::Draft).with_key(key)] {
            let bytes = beeson::encode(&value, &options).unwrap();
            prop_assert_eq!(bytes.len() % 32, 0);
            prop_assert_eq!(&read_every_way(&bytes, &options).unwrap(), &value);
        }
    }

    #[test]
    fn looser_types_change_no_value_and_survive_json(
        value in any_value(),
        layout in select(&LAYOUTS[..]),
        choices in vec(any::<u8>(), 1..30),
        field: Index,
    ) {
        let mut types = TypeSpec::infer(&value).unwrap();
        loosen(&mut types, layout, &mut choices.iter().copied().cycle());
        let store = MemoryStore::new();
        let options = options(layout).with_store(&store);
        let bytes = beeson::encode(&value, &options.with_types(&types)).unwrap();
        prop_assert_eq!(&read_every_way(&bytes, &options).unwrap(), &value);

        let document = Document::open(&bytes, &options).unwrap();
        let json = document.type_spec().unwrap().to_json(layout).unwrap();
        prop_assert_eq!(&json, &types.to_json(layout).unwrap());
        let loaded = TypeSpec::from_json(json, layout).unwrap();
        prop_assert_eq!(&beeson::encode(&value, &options.with_types(&loaded)).unwrap(), &bytes);

        let node = Node::from(value);
        let (path, expected) = field.get(&fields(&node)).clone();
        prop_assert_eq!(&Node::from(document.get(&path).unwrap()), expected);
        let proof = Proof::from_json(document.prove(&path).unwrap().to_json().unwrap()).unwrap();
        prop_assert_eq!(proof.path(), &path);
        prop_assert_eq!(&Node::from(proof.verify(&Address::of(&bytes)).unwrap()), expected);
    }

    #[test]
    fn damage_gives_a_value_or_an_error(
        value in any_value(),
        layout in select(&LAYOUTS[..]),
        damage in vec((any::<Index>(), select(&[0, 1, 2, 0x10, 0x20, 0x21, 0x22, 0x40, 0x41, 0xff][..])), 1..20),
    ) {
        let whole = beeson::encode(&value, &options(layout)).unwrap();
        let used: Vec<usize> = (0..whole.len()).filter(|at| whole[*at..].iter().take(4).any(|byte| *byte != 0)).collect();
        let mut piled = whole.clone();
        for (at, byte) in damage {
            let mut single = whole.clone();
            for bytes in [&mut single, &mut piled] {
                bytes[*at.get(&used)] = byte;
                read_every_way(bytes, &Options::new());
            }
        }
    }
}

#[test]
fn every_prefix_is_refused_and_no_changed_byte_goes_unnoticed() {
    for layout in LAYOUTS {
        let bytes = file(ADA, &options(layout));
        let types = |bytes: &[u8]| {
            Document::open(bytes, &Options::new())
                .unwrap()
                .type_spec()
                .unwrap()
        };
        let original = (
            read_every_way(&bytes, &Options::new()).unwrap(),
            types(&bytes),
        );
        for at in 0..bytes.len() {
            assert_eq!(read_every_way(&bytes[..at], &Options::new()), None);
            for flip in [0x01, 0x80] {
                let mut changed = bytes.clone();
                changed[at] ^= flip;
                if let Some(value) = read_every_way(&changed, &Options::new()) {
                    assert_ne!((value, types(&changed)), original, "{layout}, byte {at}");
                }
            }
        }
    }
}
