//! The types of chrono, time, jiff, uuid, bytes, indexmap, hashbrown and smallvec.

use std::collections::BTreeMap;

use bdsp_runtime::{Bdsp, BdspSchema, DateTime, Decode, Encode, ErrorKind, Value, from_slice_into};
use bytes::{Bytes, BytesMut};
use indexmap::{IndexMap, IndexSet};
use smallvec::{SmallVec, smallvec};
use uuid::Uuid;

use crate::{agree, dict, message, recast, written};

/// Checks a type of instant, given how to make one from nanoseconds since 1970.
#[track_caller]
fn check_instant<T>(from_nanos: fn(i64) -> T)
where
    T: Encode + for<'de> Decode<'de> + PartialEq + std::fmt::Debug,
{
    for (nanos, millis) in [
        (0, 0),
        (1_999_999, 1),
        (-1, -1),
        (-1_000_000, -1),
        (-1_500_000_001, -1501),
    ] {
        let instant = DateTime::from_millis(millis);
        assert_eq!(written(from_nanos(nanos)), instant.into());
        assert_eq!(
            recast::<T>(instant).unwrap(),
            from_nanos(millis * 1_000_000)
        );
    }
    for millis in [i64::MIN, i64::MAX] {
        let error = recast::<T>(DateTime::from_millis(millis)).unwrap_err();
        assert_eq!(
            (error.kind(), error.offset()),
            (ErrorKind::OutOfRange, Some(2))
        );
    }
    assert_eq!(recast::<T>(5).unwrap_err().kind(), ErrorKind::TypeMismatch);
}

#[test]
fn instants_round_down_and_refuse_what_they_cannot_hold() {
    check_instant(chrono::DateTime::from_timestamp_nanos);
    check_instant(|nanos| chrono::DateTime::from_timestamp_nanos(nanos).fixed_offset());
    check_instant(|nanos| time::OffsetDateTime::from_unix_timestamp_nanos(nanos.into()).unwrap());
    check_instant(|nanos| time::UtcDateTime::from_unix_timestamp_nanos(nanos.into()).unwrap());
    check_instant(|nanos| time::Timestamp::from_nanoseconds(nanos.into()).unwrap());
    check_instant(|nanos| jiff::Timestamp::from_nanosecond(nanos.into()).unwrap());
}

#[test]
fn the_first_and_last_instants_read_back() {
    fn is_stable<T: Encode + for<'de> Decode<'de>>(ends: [T; 2]) -> bool {
        written(recast::<[T; 2]>(&ends).unwrap()) == written(&ends)
    }

    assert!(is_stable([
        chrono::DateTime::<chrono::Utc>::MIN_UTC,
        chrono::DateTime::<chrono::Utc>::MAX_UTC
    ]));
    assert!(is_stable([time::UtcDateTime::MIN, time::UtcDateTime::MAX]));
    assert!(is_stable([jiff::Timestamp::MIN, jiff::Timestamp::MAX]));
}

#[test]
fn an_offset_is_dropped_and_the_instant_is_kept() {
    let tokyo: chrono::DateTime<chrono::FixedOffset> = "2026-01-01T09:00:00+09:00".parse().unwrap();
    let read: chrono::DateTime<chrono::FixedOffset> = recast(tokyo).unwrap();
    assert_eq!(read.to_rfc3339(), "2026-01-01T00:00:00+00:00");

    let tokyo = time::macros::datetime!(2026-01-01 09:00 +9);
    let read: time::OffsetDateTime = recast(tokyo).unwrap();
    assert_eq!((read, read.offset()), (tokyo, time::UtcOffset::UTC));
}

#[test]
fn a_zoned_time_keeps_its_zone() {
    let text = "2026-01-01T09:00:00.000000001+09:00[+09:00]";
    let zoned: jiff::ZonedDateTime = text.parse().unwrap();
    assert_eq!(
        recast::<jiff::ZonedDateTime>(&zoned).unwrap().to_string(),
        text
    );
    agree(zoned);
}

#[test]
fn civil_times_are_the_text_that_serde_gives() {
    let civil: chrono::NaiveDateTime = "2026-02-03T04:05:06.007".parse().unwrap();
    agree((
        civil,
        civil.date(),
        civil.time(),
        chrono::NaiveDateTime::MIN,
        chrono::NaiveDateTime::MAX,
    ));
    agree(BTreeMap::from([(civil.date(), 1)]));

    let civil = time::macros::datetime!(2026-02-03 04:05:06.007);
    agree((
        civil,
        civil.date(),
        civil.time(),
        time::PlainDateTime::MIN,
        time::PlainDateTime::MAX,
    ));

    let civil: jiff::civil::DateTime = "2026-02-03T04:05:06.007".parse().unwrap();
    agree((
        civil,
        civil.date(),
        civil.time(),
        jiff::civil::DateTime::MIN,
        jiff::SignedDuration::MIN,
    ));
    assert_eq!(
        written(recast::<jiff::Span>("P1Y2DT3H").unwrap()),
        "P1Y2DT3H".into()
    );

    assert_eq!(
        message(recast::<chrono::NaiveDate>("2026-02-30")),
        r#"[0]: expected a date, found "2026-02-30" (input is out of range) at byte 2"#
    );
}

#[test]
fn a_uuid_is_binary_reads_text_and_is_text_as_a_key() {
    let text = "01234567-89ab-cdef-0123-456789abcdef";
    let id: Uuid = text.parse().unwrap();
    assert_eq!(written(id), Value::Binary(id.as_bytes().into()));
    assert_eq!(
        (recast::<Uuid>(id).unwrap(), recast::<Uuid>(text).unwrap()),
        (id, id)
    );

    let keyed = BTreeMap::from([(id, 1)]);
    assert_eq!(written(&keyed), dict([(text, 1.into())]));
    agree(keyed);

    assert_eq!(
        recast::<Uuid>([0_u8; 15]).unwrap_err().kind(),
        ErrorKind::WrongLength
    );
    assert!(message(recast::<Uuid>("0123")).starts_with(r#"[0]: expected a UUID, found "0123" ("#));
}

#[test]
fn bytes_are_binary_and_read_a_list_too() {
    let both = (Bytes::from_static(&[1, 2]), BytesMut::from(&[3][..]));
    assert_eq!(written(&both), written(([1_u8, 2], [3_u8])));
    assert_eq!(recast::<(Bytes, BytesMut)>(&both).unwrap(), both);
    assert_eq!(
        recast::<(Bytes, BytesMut)>(([1_u16, 2], [3_u16])).unwrap(),
        both
    );
}

#[test]
fn index_maps_and_sets_keep_their_order() {
    let map = IndexMap::from([(9, true), (1, false)]);
    assert_eq!(
        written(&map),
        dict([("9", true.into()), ("1", false.into())])
    );
    assert!(recast::<IndexMap<i32, bool>>(&map).unwrap().iter().eq(&map));
    assert!(
        recast::<IndexSet<i32>>(IndexSet::from([9, 1]))
            .unwrap()
            .into_iter()
            .eq([9, 1])
    );

    let twice = recast::<IndexMap<String, u8>>(dict([("a", 1.into()), ("a", 2.into())]));
    assert_eq!(twice.unwrap_err().kind(), ErrorKind::RepeatedKey);
}

#[test]
fn hashbrown_works_as_the_standard_library_does() {
    type Map = hashbrown::HashMap<String, Vec<u16>, std::hash::RandomState>;
    type Set = hashbrown::HashSet<u8, std::hash::RandomState>;

    let standard = BTreeMap::from([("a".to_owned(), vec![1_u16]), ("b".to_owned(), vec![])]);
    let mut map: Map = recast(&standard).unwrap();
    assert_eq!(recast::<BTreeMap<_, _>>(&map).unwrap(), standard);
    assert_eq!(
        written(recast::<Set>([7_u16, 7]).unwrap()),
        written([7_u16])
    );

    let bytes = bdsp_runtime::to_vec(&standard).unwrap();
    let in_place = allocation_counter::measure(|| from_slice_into(&bytes, &mut map).unwrap());
    assert_eq!(in_place.count_total, 0);

    let twice = recast::<Map>(dict([("a", written([1])), ("a", written([2]))]));
    assert_eq!(twice.unwrap_err().kind(), ErrorKind::RepeatedKey);
}

#[test]
fn a_small_vec_has_the_bytes_of_a_vec_whatever_its_place_held() {
    for (len, earlier) in (0..5).flat_map(|len| (0..5).map(move |earlier| (len, earlier))) {
        let vecs = |len: u8| {
            (
                Vec::from_iter(0..len),
                Vec::from_iter((0..len).map(|item| item.to_string())),
            )
        };
        let bytes = bdsp_runtime::to_vec(&vecs(len)).unwrap();
        let mut place: (SmallVec<[u8; 2]>, SmallVec<[String; 2]>) = recast(vecs(earlier)).unwrap();
        from_slice_into(&bytes, &mut place).unwrap();
        assert_eq!(bdsp_runtime::to_vec(&place).unwrap(), bytes);
    }
    let from_list: SmallVec<[u8; 2]> = recast([1_u16, 2]).unwrap();
    assert_eq!(from_list[..], [1, 2]);
    assert_eq!(
        message(recast::<SmallVec<[u16; 2]>>((1, "two"))),
        message(recast::<Vec<u16>>((1, "two")))
    );
}

#[test]
fn a_small_vec_that_fits_inline_is_read_without_allocating() {
    let value: (SmallVec<[u8; 4]>, SmallVec<[i32; 4]>) = (smallvec![1, 2], smallvec![-1, 300, 7]);
    let bytes = bdsp_runtime::to_vec(&value).unwrap();
    let read = || assert_eq!(bdsp_runtime::from_slice(&bytes).ok().as_ref(), Some(&value));
    assert_eq!(allocation_counter::measure(read).count_total, 0);
}

#[test]
fn collections_have_the_schemas_of_their_standard_twins() {
    use std::collections::{HashMap, HashSet};

    fn ty<T: BdspSchema>() -> bdsp_runtime::schema::Type {
        bdsp_runtime::schema::Types::new().add::<T>()
    }

    assert_eq!(ty::<SmallVec<[u8; 2]>>(), ty::<Vec<u8>>());
    assert_eq!(ty::<SmallVec<[i16; 2]>>(), ty::<Vec<i16>>());
    assert_eq!(
        ty::<hashbrown::HashMap<u8, bool>>(),
        ty::<HashMap<u8, bool>>()
    );
    assert_eq!(ty::<hashbrown::HashSet<i16>>(), ty::<HashSet<i16>>());
}

#[test]
fn each_has_a_schema() {
    #[derive(Bdsp, BdspSchema, PartialEq, Eq, Hash)]
    struct UserId(Uuid);

    #[derive(Bdsp, BdspSchema)]
    struct Upload {
        seen: IndexMap<UserId, chrono::DateTime<chrono::Utc>>,
        times: (time::OffsetDateTime, jiff::Timestamp, jiff::ZonedDateTime),
        days: IndexSet<chrono::NaiveDate>,
        content: Bytes,
        #[bdsp(with = "bdsp_runtime::serde")]
        settings: serde_json::Value,
    }

    let schema = Upload::schema();
    schema.check().unwrap();
    assert_eq!(schema.to_string(), include_str!("upload.bdspschema"));
}

#[test]
fn a_leap_second_stays_in_its_day() {
    let parse = |text: &str| text.parse::<chrono::DateTime<chrono::Utc>>().unwrap();
    assert_eq!(
        bdsp_runtime::to_vec(&[parse("2016-12-31T23:59:60.5Z")]).unwrap(),
        bdsp_runtime::to_vec(&[parse("2016-12-31T23:59:59.999Z")]).unwrap()
    );
}
