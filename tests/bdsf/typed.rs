//! Derived types as documents.

use std::collections::BTreeMap;
use std::io::Cursor;

use bdsp_formats::bdsf::{self, Archive, Dictionary, File, Value};
use bdsp_formats::{Error, ErrorKind, Fidelity};
use bdsp_runtime::{Bdsp, BdspSchema, DateTime, Decode, Encode, Encoded, Encoder, schema};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;

use crate::images::png;
use crate::{bytes_of, file_of};

#[derive(Bdsp, BdspSchema, Clone, Debug, PartialEq)]
struct One<T> {
    a: T,
}

#[derive(Bdsp, BdspSchema, Clone, Debug, PartialEq)]
enum Event {
    Ping,
    Moved(i16, u32),
    Sent { body: Vec<u8> },
}

#[derive(Bdsp, BdspSchema, Clone, Debug, PartialEq)]
#[bdsp(tag = "t")]
enum Tagged {
    A { n: i32 },
}

#[derive(Bdsp, BdspSchema, Clone, Debug, PartialEq)]
#[bdsp(layout = "list")]
struct Point {
    x: u16,
    y: i8,
}

#[derive(Bdsp, BdspSchema, Clone, Debug, PartialEq)]
struct Chain {
    next: Option<Box<Chain>>,
}

#[track_caller]
fn assert_bytes<
    T: Encode + for<'de> Decode<'de> + BdspSchema + PartialEq + std::fmt::Debug + 'static,
>(
    a: T,
    hex: &str,
) where
    One<T>: Encode + for<'de> Decode<'de> + BdspSchema,
{
    let value = One { a };
    let bytes = bdsf::to_vec(&value).unwrap();
    assert_eq!(bytes, bytes_of(hex));
    assert_eq!(bdsf::from_slice::<One<T>>(&bytes).unwrap(), value);
}

fn read<T>(value: impl Into<Value>) -> Result<T, Error>
where
    One<T>: for<'de> Decode<'de> + BdspSchema,
{
    bdsf::from_slice::<One<T>>(&file_of(value).to_vec().unwrap()).map(|one| one.a)
}

fn decimal(text: &str) -> Value {
    Value::Decimal(text.parse().unwrap())
}

#[test]
fn a_scalar_takes_its_declared_type_whatever_its_value() {
    assert_bytes(1_i8, "01 01");
    assert_bytes(1_u8, "02 01");
    assert_bytes(1_i16, "03 0001");
    assert_bytes(1_u16, "04 0001");
    assert_bytes(1_i32, "05 00000001");
    assert_bytes(1_u32, "06 00000001");
    assert_bytes(1_i64, "07 0000000000000001");
    assert_bytes(1_u64, "08 0000000000000001");
    assert_bytes(1_i128, "09 00000000000000000000000000000001");
    assert_bytes(1_f32, "0b 3f800000");
    assert_bytes(1_f64, "0c 3ff0000000000000");
    assert_bytes(DateTime::from_millis(1000), "13 0000000000000001");
    assert_bytes(Some(1_i16), "03 0001");
    assert_bytes(None::<i16>, "16");
}

#[test]
fn declared_types_reach_into_every_shape() {
    assert_bytes(vec![256_i16, -1], "14 03 0100 ffff 00");
    assert_bytes(vec![256_i16, 1], "10 030100 030001 00");
    assert_bytes(vec![1_u8, 2], "14 02 01 02 00");
    assert_bytes([0_u8, 2], "10 0200 0202 00");
    assert_bytes(Vec::<u8>::new(), "10 00");
    assert_bytes(
        BTreeMap::from([(1_u16, 0_i16), (2, 1)]),
        "15 03 040001 0000 040002 0001 00",
    );
    assert_bytes(
        BTreeMap::from([("1".to_owned(), true)]),
        "11 0f3100 0e01 00",
    );
    assert_bytes(Point { x: 1, y: 1 }, "10 040001 0101 00");
    assert_bytes(Event::Ping, "0f 50696e6700");
    assert_bytes(
        Event::Moved(1, 2),
        "11 0f4d6f76656400 10 030001 0600000002 00 00",
    );
    assert_bytes(Tagged::A { n: 1 }, "11 0f7400 0f4100 0f6e00 0500000001 00");
    assert_bytes(bdsp_runtime::Value::Integer(1), "02 01");
}

#[test]
fn the_types_that_bdsp_lacks_are_read_where_they_fit() {
    assert_eq!(read::<u8>(7_u128).unwrap(), 7);
    assert_eq!(read::<f64>(u128::MAX).unwrap(), u128::MAX as f64);
    assert_eq!(read::<f32>(decimal("19.99")).unwrap(), 19.99);
    assert_eq!(read::<String>(decimal("19.90")).unwrap(), "19.90");
    assert_eq!(read::<[u8; 16]>(Value::ItemId([7; 16])).unwrap(), [7; 16]);
    assert_eq!(read::<Vec<u8>>(png(&[])).unwrap(), png(&[]).into_bytes());
    assert_eq!(
        read::<DateTime>(Value::Timestamp(2)).unwrap().millis(),
        2000
    );

    let mut unknown = Dictionary::from_iter([
        (Value::Null, Value::from(u128::MAX)),
        (true.into(), decimal("1")),
    ]);
    unknown.push("a", 1);
    assert_eq!(read::<One<u8>>(unknown).unwrap(), One { a: 1 });
}

#[test]
fn fields_of_128_bits_hold_them_all() {
    assert_bytes(i128::MIN, "09 80000000000000000000000000000000");
    assert_bytes(u128::MAX, "0a ffffffffffffffffffffffffffffffff");
    assert_bytes(1_u128, "08 0000000000000001");

    #[derive(Bdsp, BdspSchema, Debug, PartialEq)]
    struct Ledger {
        id: Option<std::num::NonZeroU128>,
        opened: DateTime,
        by_account: BTreeMap<u128, Vec<i128>>,
        #[bdsp(flatten)]
        total: One<(u128, i128)>,
    }

    for shift in 0..128 {
        let (unsigned, signed) = (u128::MAX >> shift, i128::MIN >> shift);
        let ledger = Ledger {
            id: std::num::NonZero::new(unsigned),
            opened: DateTime::from_millis(1000),
            by_account: BTreeMap::from([(unsigned, vec![signed, 0, !signed]), (0, vec![])]),
            total: One {
                a: (1 << shift, signed),
            },
        };
        let bytes = bdsf::to_vec(&ledger).unwrap();
        assert_eq!(bdsf::from_slice::<Ledger>(&bytes).unwrap(), ledger);
        let document = Dictionary::encode(&ledger, Fidelity::Exact).unwrap();
        assert_eq!(document.decode::<Ledger>().unwrap(), ledger);
    }
    // BDSP itself still refuses them.
    assert!(bdsp_runtime::to_vec(&[u128::MAX]).is_err());
}

#[test]
fn a_wide_integer_is_read_only_where_it_fits() {
    let refusal = |error: Error| error.to_string();
    assert_eq!(read::<i128>(1_u128 << 100).unwrap(), 1 << 100);
    assert_eq!(
        read::<i128>(u128::MAX).map_err(refusal),
        Err(format!("a: {} cannot be read as i128", u128::MAX))
    );
    assert_eq!(
        read::<u128>(i128::MIN).map_err(refusal),
        Err(format!("a: {} cannot be read as u128", i128::MIN))
    );
    assert!(read::<u128>(u128::MAX.to_string()).is_err());
}

#[test]
fn a_wide_integer_that_could_not_be_read_back_is_refused() {
    #[derive(Bdsp, BdspSchema)]
    #[bdsp(untagged)]
    enum Either {
        Instant(DateTime),
        Id(u128),
    }

    /// Holds a record of its own, as bytes.
    struct Sealed(u128);

    impl Encode for Sealed {
        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, bdsp_runtime::Error> {
            bdsp_runtime::to_vec(&(self.0,))?.encode(out)
        }
    }

    impl BdspSchema for Sealed {
        fn describe(types: &mut schema::Types) -> schema::Type {
            types.add::<Vec<u8>>()
        }
    }

    let a = [
        Either::Instant(DateTime::from_millis(0)),
        Either::Id(u128::MAX),
    ];
    assert_eq!(
        bdsf::to_vec(&One { a }).unwrap_err().path().to_string(),
        "a[1]"
    );
    let sealed = |id| bdsf::to_vec(&One { a: Sealed(id) });
    assert!(sealed(1).is_ok());
    assert_eq!(
        sealed(u128::MAX).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn a_misfit_names_its_path_and_no_false_offset() {
    assert_eq!(
        read::<u64>(1_u128 << 64).unwrap_err().to_string(),
        "a: 18446744073709551616 cannot be read as u64"
    );
    assert_eq!(
        read::<f64>(decimal("1E+400")).unwrap_err().to_string(),
        "a: 1E+400 cannot be read as f64"
    );
    let error = read::<Vec<u8>>(vec![1.into(), 300.into()]).unwrap_err();
    assert_eq!(
        (
            error.kind(),
            error.path().to_string().as_str(),
            error.offset()
        ),
        (ErrorKind::Mismatch, "a[1]", None)
    );
    assert_eq!(
        bdsf::to_vec(&Point { x: 1, y: 1 }).unwrap_err().to_string(),
        "a BDSF document is a dictionary, not a list"
    );
}

#[test]
fn milliseconds_are_dropped_only_when_asked() {
    let value = One {
        a: DateTime::from_millis(1999),
    };
    assert_eq!(bdsf::to_vec(&value).unwrap_err().kind(), ErrorKind::Loss);
    assert_eq!(
        Dictionary::encode(&value, Fidelity::Lossy)
            .unwrap()
            .get("a"),
        Some(&Value::Timestamp64(1))
    );
}

#[test]
fn each_named_document_can_be_a_type_of_its_own() {
    let event = Dictionary::encode(&Event::Ping, Fidelity::Exact).unwrap();
    let count = Dictionary::encode(&One { a: 7_u32 }, Fidelity::Exact).unwrap();
    let bytes = File::Multi(vec![("event".into(), event), ("count".into(), count)])
        .to_vec()
        .unwrap();
    let mut archive = Archive::new(Cursor::new(bytes)).unwrap();
    assert_eq!(
        archive
            .document("count")
            .unwrap()
            .decode::<One<u32>>()
            .unwrap()
            .a,
        7
    );
    assert_eq!(
        archive
            .document("event")
            .unwrap()
            .decode::<Event>()
            .unwrap(),
        Event::Ping
    );
}

#[test]
fn a_recursive_type_nests_to_the_limit() {
    let chain = |depth| {
        (1..depth).fold(Chain { next: None }, |next, _| Chain {
            next: Some(Box::new(next)),
        })
    };
    assert_eq!(
        bdsf::from_slice::<Chain>(&bdsf::to_vec(&chain(128)).unwrap()).unwrap(),
        chain(128)
    );
    assert_eq!(
        bdsf::to_vec(&chain(129)).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_derived_value_comes_back(a in btree_map(any::<i32>(), vec(prop_oneof![
        Just(None),
        Just(Some(Event::Ping)),
        any::<(i16, u32)>().prop_map(|(x, y)| Some(Event::Moved(x, y))),
        vec(0..3_u8, 0..4).prop_map(|body| Some(Event::Sent { body })),
    ], 0..4), 0..4)) {
        let value = One { a };
        prop_assert_eq!(bdsf::from_slice::<One<_>>(&bdsf::to_vec(&value).unwrap()).unwrap(), value);
    }
}
