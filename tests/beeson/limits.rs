//! Small inputs that ask for much.

use bdsp_formats::beeson::{
    self, Address, Document, ItemSpec, Layout, MemoryStore, Options, Proof, Type, TypeSpec, Value,
};
use bdsp_formats::{Error, ErrorKind, Fidelity, Node};
use bdsp_runtime::{Limits, Path, Segment};

use crate::support::{LAYOUTS, assemble, decode, message, number, options};

/// Runs on the stack that the nesting limit is promised for.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

fn nested_value(depth: usize) -> Value {
    (0..depth).fold(1.into(), |inner, _| Value::Array(vec![inner]))
}

fn nested_file(depth: usize) -> Vec<u8> {
    let mut parts: Vec<String> = (2..=depth)
        .rev()
        .map(|segments| format!("0001 0000 2000 {segments:08x}"))
        .collect();
    parts.extend(["0001 0000 0071 00000001".to_owned(), number(1)]);
    assemble(8192, &Vec::from_iter(parts.iter().map(String::as_str)))
}

/// The outcome of each way to read a file.
fn read_every_way(bytes: &[u8], path: &Path, options: &Options) -> [Result<(), Error>; 5] {
    let document = Document::open(bytes, options).unwrap();
    [
        document.value().map(drop),
        document.type_spec().map(drop),
        document.get(path).map(drop),
        document.prove(path).map(drop),
        beeson::inspect(bytes, options, &mut drop),
    ]
}

fn first_items(count: usize) -> Path {
    std::iter::repeat_n(Segment::Index(0), count).collect()
}

#[test]
fn everything_works_128_deep() {
    on_a_small_stack(|| {
        let (value, bytes) = (nested_value(128), nested_file(128));
        assert_eq!(
            beeson::from_node(&value.clone().into(), Fidelity::Exact, &Options::new()).unwrap(),
            bytes
        );
        for outcome in read_every_way(&bytes, &first_items(128), &Options::new()) {
            outcome.unwrap();
        }
        for layout in LAYOUTS {
            let json = TypeSpec::infer(&value).unwrap().to_json(layout).unwrap();
            TypeSpec::from_json(json, layout)
                .unwrap()
                .check(&value, layout)
                .unwrap();
        }
        let proof = Document::open(&bytes, &Options::new())
            .unwrap()
            .prove(&Path::default())
            .unwrap();
        assert_eq!(
            Proof::from_json(proof.to_json().unwrap())
                .unwrap()
                .verify(&Address::of(&bytes))
                .unwrap(),
            value
        );
    });
}

#[test]
fn nothing_goes_deeper() {
    on_a_small_stack(|| {
        for depth in [129, 200_000] {
            for outcome in read_every_way(&nested_file(depth), &first_items(depth), &Options::new())
            {
                let error = outcome.unwrap_err();
                assert_eq!(
                    (error.message(), error.offset()),
                    ("documents nest more than 128 deep", Some(129 * 32))
                );
            }
            let opening = r#"{"type":32,"children":[{"abi":"#.repeat(depth);
            let json = format!(r#"{opening}{{"type":29}}{}"#, "}]}".repeat(depth));
            assert_eq!(
                TypeSpec::from_json(json, Layout::Draft).unwrap_err().kind(),
                ErrorKind::Limit
            );
        }
        let value = nested_value(129);
        let types = (0..129).fold(Type::Int32.into(), |inner: TypeSpec, _| {
            TypeSpec::array([ItemSpec::new(inner)])
        });
        let writes = [
            beeson::encode(&value, &Options::new()).map(drop),
            beeson::encode(&value, &Options::new().with_types(&types)).map(drop),
            beeson::from_node(&Node::from(value.clone()), Fidelity::Lossy, &Options::new())
                .map(drop),
            TypeSpec::infer(&value).map(drop),
            types.to_json(Layout::V0_1).map(drop),
        ];
        for outcome in writes {
            assert_eq!(
                outcome.unwrap_err().message(),
                "documents nest more than 128 deep"
            );
        }
    });
}

#[test]
fn the_nesting_limit_can_be_set() {
    let options = Options::new().with_limits(Limits::DEFAULT.with_depth(2));
    assert_eq!(
        beeson::decode(&nested_file(2), &options).unwrap(),
        nested_value(2)
    );
    assert_eq!(
        message(beeson::decode(&nested_file(3), &options)),
        "[0][0]: documents nest more than 2 deep at byte 96"
    );
    assert_eq!(
        message(beeson::encode(&nested_value(3), &options)),
        "[0][0]: documents nest more than 2 deep"
    );
}

/// A file of 64 bytes whose root has `width` items with one stored table, and so on for `levels`.
fn fan_out(width: usize, levels: usize) -> (Vec<u8>, MemoryStore) {
    let mut tables = vec![assemble(8192, &["0000 0000"])];
    let last_address = |tables: &[Vec<u8>]| Address::of(tables.last().unwrap()).to_string();
    for _ in 0..levels {
        let definitions = format!("{width:04x} {width:04x} {}", "1000 00000000".repeat(width));
        tables.push(assemble(
            8192,
            &[&definitions, &last_address(&tables).repeat(width)],
        ));
    }
    (
        assemble(4096, &[&last_address(&tables)]),
        tables.into_iter().collect(),
    )
}

#[test]
fn references_that_fan_out_are_refused() {
    for (width, levels) in [(2, 100), (100, 8)] {
        let (bytes, store) = fan_out(width, levels);
        let options = Options::new().with_store(&store);
        for outcome in read_every_way(&bytes, &first_items(1), &options) {
            let error = outcome.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit);
            assert!(
                error.message().starts_with(
                    "too many uses, for a file of this size, of the superBeeSon table"
                ),
                "{error}"
            );
        }
        let one_leaf = Document::open(&bytes, &options)
            .unwrap()
            .get(&first_items(levels));
        assert_eq!(one_leaf.unwrap(), Value::Array(Vec::new()));
    }
}

#[test]
fn a_chain_of_references_counts_as_nesting() {
    let (bytes, store) = fan_out(1, 130);
    for outcome in read_every_way(
        &bytes,
        &first_items(130),
        &Options::new().with_store(&store),
    ) {
        assert_eq!(
            outcome.unwrap_err().message(),
            "documents nest more than 128 deep"
        );
    }
}

#[test]
fn many_rows_may_share_one_stored_table() {
    let row = Value::object([("a key of some length", Value::Uint8(1))]);
    let mut row_type = TypeSpec::infer(&row).unwrap();
    row_type.super_beeson = true;
    let store = MemoryStore::new();
    let options = Options::new().with_store(&store);
    let types = TypeSpec::array([ItemSpec::new(row_type)]);
    let one_row = beeson::encode(
        &Value::Array(vec![row.clone()]),
        &options.with_types(&types),
    )
    .unwrap();
    let address = Address::from(<[u8; 32]>::try_from(&one_row[64..96]).unwrap()).to_string();

    let count = 30_000;
    let definitions = format!("{count:04x} {count:04x} {}", "1000 00000001".repeat(count));
    let bytes = assemble(
        8192,
        &[
            &definitions,
            &address.repeat(count),
            &number(1).repeat(count),
        ],
    );
    assert_eq!(
        beeson::decode(&bytes, &options).unwrap(),
        Value::Array(vec![row; count])
    );
}

#[test]
fn a_table_that_announces_more_than_the_file_has_is_refused() {
    let huge_string = assemble(8192, &["0001 0000 0008 ffffffff", "22"]);
    for outcome in read_every_way(&huge_string, &first_items(1), &Options::new()) {
        assert_eq!(
            message(outcome),
            "[0]: the item takes 137438953440 bytes, and the file has 32 left at byte 64"
        );
    }
    let huge_table = decode(&assemble(16640, &["ffff ffff ffff"]));
    assert_eq!(
        message(huge_table),
        "the table takes 2695136 bytes, and the file has 32 left at byte 32"
    );
}

#[test]
fn a_null_item_may_reserve_anything() {
    let bytes = assemble(8448, &["0001 0000 0008 ffffffff 01", "01"]);
    let types = Document::open(&bytes, &Options::new())
        .unwrap()
        .type_spec()
        .unwrap();
    assert_eq!(
        beeson::encode(&decode(&bytes).unwrap(), &Options::new().with_types(&types)).unwrap(),
        bytes
    );

    let filled = types.check(&Value::Array(vec!["x".into()]), Layout::V0_1);
    assert_eq!(
        message(filled),
        "[0]: the types reserve more than 64 MiB that the value does not fill"
    );
    let around = TypeSpec::array([ItemSpec::new(types)]).to_json(Layout::V0_1);
    assert_eq!(
        message(around),
        "[0]: a BeeSon item has at most 4294967295 segments, not 4294967297"
    );
}

#[test]
fn counts_stop_at_65535() {
    let nulls = |count| Value::Array(vec![Value::Null; count]);
    let keyed = |lens: &[usize]| Value::object(lens.iter().map(|len| ("k".repeat(*len), 1.into())));
    for layout in LAYOUTS {
        let encode = |value: &Value| beeson::encode(value, &options(layout));
        for fits in [nulls(65_535), keyed(&[65_534])] {
            assert_eq!(decode(&encode(&fits).unwrap()).unwrap(), fits);
        }
        let too_many = encode(&Value::object([("a", nulls(65_536))]));
        assert_eq!(
            message(too_many),
            "a: a BeeSon container has at most 65535 items, and this one has 65536"
        );
        assert_eq!(
            encode(&keyed(&[65_536])).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
    let long_keys = beeson::encode(&keyed(&[40_000, 40_001]), &Options::new());
    assert_eq!(
        message(long_keys),
        "a BeeSon container has at most 65535 bytes of keys, and this one has 80002"
    );
}
