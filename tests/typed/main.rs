//! What the typed paths of BDP, BDSF and BeeSon have in common.

mod samples;
mod types;

use std::collections::BTreeMap;
use std::fmt::Debug;

use bdsp_formats::convert::{Format, Source, Target};
use bdsp_formats::schema::Typed;
use bdsp_formats::{Error, bdp, bdsf, beeson};
use bdsp_runtime::schema::{Type, Types};
use bdsp_runtime::{Bdsp, BdspSchema, Decode, Encode};

use samples::{Random, samples};
use types::{Containers, Enums, External, Flattened, Internal, Package, Scalars};

trait Sample: Encode + for<'de> Decode<'de> + BdspSchema + Debug + PartialEq {}

impl<T: Encode + for<'de> Decode<'de> + BdspSchema + Debug + PartialEq> Sample for T {}

fn write<T: Sample>(format: Format, value: &T) -> Result<Vec<u8>, Error> {
    match format {
        Format::Bdp => bdp::to_vec(value),
        Format::Bdsf => bdsf::to_vec(value),
        _ => beeson::to_vec(value),
    }
}

fn read<T: Sample>(format: Format, file: &[u8]) -> Result<T, Error> {
    match format {
        Format::Bdp => bdp::from_slice(file),
        Format::Bdsf => bdsf::from_slice(file),
        _ => beeson::from_slice(file),
    }
}

/// Runs a generic function for each type, in each format that can hold it.
macro_rules! for_each_type {
    ($check:ident) => {
        for format in [Format::Bdsf, Format::Beeson] {
            $check::<Scalars>(format);
            $check::<Containers>(format);
            $check::<Enums>(format);
            $check::<External>(format);
            $check::<Internal>(format);
            $check::<Flattened>(format);
        }
        $check::<Package>(Format::Bdp);
    };
}

#[test]
fn what_is_written_reads_back_equal() {
    fn check<T: Sample>(format: Format) {
        for value in samples::<T>(100) {
            let file = write(format, &value).unwrap();
            assert_eq!(read::<T>(format, &file).unwrap(), value, "{format:?}");
        }
    }
    for_each_type!(check);
}

#[test]
fn a_schema_writes_and_reads_what_its_rust_type_does() {
    fn check<T: Sample>(format: Format) {
        let schema = T::schema();
        let typed = Typed::new(&schema, &schema.definitions()[0].name).unwrap();
        let convert = |input: &[u8], from, to| {
            let (mut out, target) = (Vec::new(), Target::new(to).with_type(&typed));
            Source::new(input, from)
                .convert_as(&typed, &target, &mut out)
                .unwrap();
            out
        };
        for value in samples::<T>(30) {
            let (record, file) = (
                bdsp_runtime::to_vec(&value).unwrap(),
                write(format, &value).unwrap(),
            );
            assert_eq!(convert(&record, Format::Bdsp, format), file, "{value:?}");
            assert_eq!(convert(&file, format, Format::Bdsp), record, "{value:?}");
        }
    }
    for_each_type!(check);
}

#[test]
fn damage_is_reported_as_the_untyped_reader_reports_it() {
    fn check<T: Sample>(format: Format) {
        let mut random = Random(2);
        for value in samples::<T>(20) {
            let sound = write(format, &value).unwrap();
            for file in (0..20).map(|_| random.damage(&sound)) {
                let untyped = match format {
                    Format::Bdp => bdp::Package::new(&file).err(),
                    Format::Bdsf => bdsf::File::from_slice(&file).err(),
                    _ => beeson::decode(&file, &beeson::Options::new()).err(),
                };
                let typed = read::<T>(format, &file).err();
                match untyped {
                    Some(damage) => assert_eq!(typed.unwrap().to_string(), damage.to_string()),
                    None => assert_eq!(typed.and_then(|error| error.offset()), None),
                }
            }
        }
    }
    for_each_type!(check);
}

#[test]
fn the_typed_writers_choose_the_forms_that_the_untyped_ones_do() {
    /// Builds each container again, by the rules for trees.
    fn rebuilt(value: &bdsf::Value) -> bdsf::Value {
        match (value.as_array(), value.as_dictionary()) {
            (Some(items), _) => bdsf::Value::array(items.iter().map(rebuilt).collect()),
            (_, Some(entries)) => bdsf::Value::dictionary(
                entries
                    .iter()
                    .map(|(key, value)| (key.clone(), rebuilt(value)))
                    .collect(),
            ),
            _ => value.clone(),
        }
    }
    for value in samples::<(Scalars, Containers, Enums)>(50) {
        let value = BTreeMap::from([(0_u8, value)]);
        let document = bdsf::Dictionary::encode(&value, Default::default()).unwrap();
        assert_eq!(document.get(0), document.get(0).map(rebuilt).as_ref());

        let types = beeson::TypeSpec::of(&value).unwrap();
        let declared = beeson::to_vec_with(&value, &beeson::Options::new().with_types(&types));
        assert_eq!(declared.unwrap(), beeson::to_vec(&value).unwrap());
    }
}

#[test]
fn a_bdsf_container_declares_a_type_wherever_its_values_stop_sharing_one() {
    use bdsp_runtime::{Dict, Value};

    let list = |items: &[Value]| Value::List(items.to_vec());
    let dict = |values: &[Value]| {
        Value::from(Dict::from_iter(
            ["", "b", "cc", "d"].into_iter().zip(values.to_vec()),
        ))
    };
    let (zero, one) = (Value::from(0), Value::from(1));
    let kinds = [
        Value::Undefined,
        "".into(),
        "text".into(),
        list(&[one.clone(), one.clone()]),
        list(&[one.clone(), zero.clone()]),
        dict(&[one.clone(), one.clone()]),
        zero,
        one,
    ];
    for len in 0..=4 {
        for choice in 0..kinds.len().pow(len) {
            let kind = |place| kinds[choice / kinds.len().pow(place) % kinds.len()].clone();
            let values: Vec<_> = (0..len).map(kind).collect();
            let document = dict(&[list(&values), dict(&values)]);
            let by_tree = bdsf::from_node(&document.clone().into(), Default::default());
            assert_eq!(
                bdsf::to_vec(&document).unwrap(),
                by_tree.unwrap(),
                "{values:?}"
            );
        }
    }
}

#[test]
fn the_golden_files_are_read_and_written_alike() {
    type All = BTreeMap<String, (Scalars, Containers, Enums, Flattened)>;

    let values: All =
        bdsp_runtime::from_slice(include_bytes!("../golden/typed/values.bdsp")).unwrap();
    let files: [(_, &[u8]); 2] = [
        (Format::Bdsf, include_bytes!("../golden/typed/values.bdsf")),
        (
            Format::Beeson,
            include_bytes!("../golden/typed/values.beeson"),
        ),
    ];
    for (format, file) in files {
        assert_eq!(read::<All>(format, file).unwrap(), values);
        assert_eq!(write(format, &values).unwrap(), file);
    }
}

#[test]
fn a_type_is_described_once_and_may_use_the_formats_meanwhile() {
    use std::sync::atomic::{AtomicUsize, Ordering};

    static CALLS: AtomicUsize = AtomicUsize::new(0);

    #[derive(Bdsp)]
    struct Counted<'a>(BTreeMap<u8, &'a str>);

    impl BdspSchema for Counted<'_> {
        fn describe(types: &mut Types) -> Type {
            CALLS.fetch_add(1, Ordering::Relaxed);
            beeson::to_vec(&[0.5_f32]).unwrap();
            types.add::<BTreeMap<u8, &str>>()
        }
    }

    let value = Counted(BTreeMap::from([(1, "one")]));
    bdp::to_vec(&value).unwrap();
    bdsf::to_vec(&value).unwrap();
    std::thread::scope(|scope| drop(scope.spawn(|| beeson::to_vec(&value).unwrap())));
    assert_eq!(CALLS.load(Ordering::Relaxed), 1);
}

#[test]
fn allocations_do_not_grow_with_the_number_of_values() {
    #[derive(Bdsp, BdspSchema, Debug, PartialEq)]
    struct Reading {
        sensor: u16,
        celsius: Option<f32>,
        position: (i32, i32),
    }

    let reading = |sensor| Reading {
        sensor,
        celsius: None,
        position: (1, -1),
    };
    let value = BTreeMap::from([(0_u8, Vec::from_iter((0..2000).map(reading)))]);
    for format in [Format::Bdsf, Format::Beeson] {
        let round_trip = || {
            assert_eq!(
                read(format, &write(format, &value).unwrap()).ok().as_ref(),
                Some(&value)
            )
        };
        round_trip();
        let count = allocation_counter::measure(round_trip).count_total;
        assert!(count < 100, "{format:?} took {count}");
    }
}

#[test]
fn large_bytes_take_little_more_memory_than_their_file() {
    const LEN: usize = 100_000;

    let value = BTreeMap::from([(0_u8, vec![0_u8; LEN])]);
    let round_trip = || {
        assert_eq!(
            bdsf::from_slice(&bdsf::to_vec(&value).unwrap())
                .ok()
                .as_ref(),
            Some(&value)
        )
    };
    let most = allocation_counter::measure(round_trip).bytes_max;
    assert!(most < 16 * LEN as u64, "{most} bytes");
}
