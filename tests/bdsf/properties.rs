//! What holds for any file.

use std::io::Cursor;

use bdsp_formats::bdsf::{self, Archive, Dictionary, File, Layout, Value};
use bdsp_formats::convert::{Format, Source, Target};
use bdsp_formats::{Decimal, Fidelity, Node, bdsp, json};
use bdsp_runtime::Limits;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::images::png;
use crate::streams::read_all;

/// Any scalar but an image. Small numbers are common, since their leading zeros decide how an array is written.
fn name() -> impl Strategy<Value = Value> {
    let bits =
        (any::<u128>(), 0..=128_u32).prop_map(|(bits, shift)| bits.checked_shr(shift).unwrap_or(0));
    (0..19_usize, bits, "[^\0]{0,4}").prop_map(|(choice, bits, text)| {
        let scalars: [Value; 19] = [
            (bits as i8).into(),
            (bits as u8).into(),
            (bits as i16).into(),
            (bits as u16).into(),
            (bits as i32).into(),
            (bits as u32).into(),
            (bits as i64).into(),
            (bits as u64).into(),
            (bits as i128).into(),
            bits.into(),
            f32::from(bits as i16).into(),
            f64::from(bits as i32).into(),
            Decimal::from_bits(bits).into(),
            (bits % 2 == 1).into(),
            text.into(),
            Value::Timestamp(bits as i32 & i32::MAX),
            Value::Timestamp64(bits as i64 & (i64::MAX >> 10)),
            Value::Null,
            Value::ItemId(bits.to_be_bytes()),
        ];
        scalars[choice].clone()
    })
}

fn scalar() -> impl Strategy<Value = Value> {
    prop_oneof![19 => name(), 1 => vec(vec(any::<u8>(), 0..20), 0..3).prop_map(|data| png(&data).into())]
}

fn dictionary(value: impl Strategy<Value = Value>) -> impl Strategy<Value = Dictionary> {
    vec((scalar(), value), 0..4).prop_map(Dictionary::from_iter)
}

fn document() -> impl Strategy<Value = Dictionary> {
    dictionary(scalar().prop_recursive(4, 32, 4, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map(Value::array),
            dictionary(inner.clone()).prop_map(Value::dictionary),
            (inner.clone(), 1..4_usize).prop_map(|(item, len)| Value::array(vec![item; len])),
            (vec(scalar(), 2..4), inner).prop_map(|(keys, value)| Value::dictionary(
                keys.into_iter().map(|key| (key, value.clone())).collect()
            )),
        ]
    }))
}

fn file() -> impl Strategy<Value = File> {
    prop_oneof![
        document().prop_map(File::Single),
        vec((name(), document()), 0..4).prop_map(File::Multi)
    ]
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_file_comes_back_with_its_types(file in file()) {
        prop_assert_eq!(File::from_slice(&file.to_vec().unwrap()).unwrap(), file);
    }

    #[test]
    fn a_node_comes_back(file in file()) {
        let layout = Layout::of(&file.to_vec().unwrap()).unwrap();
        let node = Node::try_from(file).unwrap();
        let bytes = File::from_node(&node, layout, Fidelity::Exact).unwrap().to_vec().unwrap();
        prop_assert_eq!(bdsf::to_node(&bytes, Limits::DEFAULT).unwrap(), node);
    }

    #[test]
    fn documents_end_to_end_come_back(documents in vec(document(), 0..4)) {
        let files: Vec<_> = documents.into_iter().map(File::Single).collect();
        let bytes: Vec<_> = files.iter().flat_map(|file| file.to_vec().unwrap()).collect();
        prop_assert_eq!(read_all(&bytes, Limits::DEFAULT), (files, None));
    }

    #[test]
    fn converting_gives_what_the_tree_would(file in file()) {
        let (bytes, node) = (file.to_vec().unwrap(), Node::try_from(file).unwrap());
        let convert = |format| {
            let (target, mut out) = (Target::new(format).with_fidelity(Fidelity::Lossy), Vec::new());
            Source::new(&bytes[..], Format::Bdsf).convert(&target, &mut out).map(|()| out).unwrap()
        };
        prop_assert_eq!(&convert(Format::Bdsf), &bytes);
        prop_assert_eq!(convert(Format::Bdsp), bdsp::from_node(&node, Fidelity::Lossy).unwrap());
        prop_assert_eq!(convert(Format::Json), (json::to_string(&node).unwrap() + "\n").into_bytes());
    }

    #[test]
    fn a_binary_is_written_as_the_array_of_its_bytes(binaries in vec(vec(0..4_u8, 0..3), 0..3)) {
        let list = Node::List(binaries.iter().cloned().map(Node::Binary).collect());
        let array = Value::array(binaries.iter().map(|bytes| Value::bytes(bytes)).collect());
        let written = bdsf::from_node(&Node::Dict(vec![("a".into(), list)]), Fidelity::Exact);
        prop_assert_eq!(written.unwrap(), crate::file_of(array).to_vec().unwrap());
    }

    #[test]
    fn spans_cover_a_file_in_order(file in file()) {
        let (bytes, mut ranges) = (file.to_vec().unwrap(), Vec::new());
        bdsf::inspect(&bytes, &mut |span| ranges.push(span.range)).unwrap();
        prop_assert!(ranges.into_iter().flatten().eq(0..bytes.len()));
    }

    #[test]
    fn an_archive_gives_each_document(documents in vec(document(), 0..5)) {
        let file = File::Multi((0..).map(Value::UInt32).zip(documents.clone()).collect());
        let mut archive = Archive::new(Cursor::new(file.to_vec().unwrap())).unwrap();
        for (name, document) in (0..).zip(documents) {
            prop_assert_eq!(archive.document(name).unwrap(), document);
        }
    }

    #[test]
    fn noise_is_refused_or_read_in_full(noise in vec(prop_oneof![Just(0), 0..0x19_u8], 0..12)) {
        let bytes = [&[0, 0], &noise[..], &[0]].concat();
        let streamed = read_all(&bytes, Limits::DEFAULT);
        match File::from_slice(&bytes) {
            Ok(file) => {
                prop_assert_eq!(file.to_vec().unwrap(), bytes);
                prop_assert_eq!(streamed, (vec![file], None));
            }
            Err(error) => prop_assert!(error.offset().is_some()),
        }
    }
}
