//! PNG images, and finding where they end.

use bdsp_formats::bdsf::{self, Dictionary, File, Png, Value};
use bdsp_formats::{ErrorKind, Fidelity, Node};
use bdsp_runtime::Limits;

use crate::{file_of, unhex};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

fn chunk(letters: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let summed = [letters, data].concat();
    [
        &(data.len() as u32).to_be_bytes()[..],
        &summed,
        &crc32fast::hash(&summed).to_be_bytes(),
    ]
    .concat()
}

/// A PNG file with these `methods` (compression, filter, interlace) and a chunk for each of `data`.
fn png_file(methods: [u8; 3], data: &[Vec<u8>]) -> Vec<u8> {
    let header = chunk(
        b"IHDR",
        &[&unhex("00000001 00000001 08 00")[..], &methods].concat(),
    );
    let chunks: Vec<u8> = data.iter().flat_map(|data| chunk(b"IDAT", data)).collect();
    [SIGNATURE, &header, &chunks, &chunk(b"IEND", &[])].concat()
}

pub(crate) fn png(data: &[Vec<u8>]) -> Png {
    Png::new(png_file([0, 0, 1], data)).unwrap()
}

#[test]
fn chunks_of_any_size_come_back() {
    let data: Vec<Vec<u8>> = [0, 1, 507, 508, 509, 512, 768, 70_000]
        .map(|len| (0..len).map(|index| (index % 251) as u8).collect())
        .into();
    let image = png(&data);
    let file = file_of(image.clone());
    let bytes = file.to_vec().unwrap();
    assert_eq!(bytes.len(), 7 + image.as_bytes().len() - 22);
    assert_eq!(File::from_slice(&bytes).unwrap(), file);

    let mut damaged = bytes;
    damaged[40_000] ^= 1;
    assert!(File::from_slice(&damaged).is_err());
}

#[test]
fn a_file_that_could_not_be_restored_is_refused() {
    let sound = png_file([0; 3], &[vec![1, 2, 3]]);
    let mut wrong_crc = sound.clone();
    wrong_crc[42] ^= 1;
    for (file, message) in [
        (b"GIF89a".to_vec(), "the image lacks the PNG signature"),
        (
            [SIGNATURE, &chunk(b"CgBI", &[]), &sound[8..]].concat(),
            "the PNG image does not begin with a 13-byte IHDR chunk",
        ),
        (
            [&sound[..], b"\n"].concat(),
            "the PNG image does not end with an IEND chunk",
        ),
        (
            [&sound[..], &chunk(b"tEXt", b"a"), &chunk(b"IEND", &[])].concat(),
            "the PNG image goes on after the IEND chunk at byte 48",
        ),
        (
            [&sound[..], &chunk(b"IEND", &[])].concat(),
            "the PNG image goes on after the IEND chunk at byte 48",
        ),
        (
            [&sound[..33], &chunk(b"IEND", &[1]), &sound[33..]].concat(),
            "the PNG image goes on after the IEND chunk at byte 33",
        ),
        (
            sound.repeat(2),
            "the PNG image goes on after the IEND chunk at byte 48",
        ),
        (
            [&sound[..48], &sound[8..]].concat(),
            "the PNG image has a second IHDR chunk at byte 48",
        ),
        (
            wrong_crc,
            "the chunk at byte 33 of the PNG image is damaged",
        ),
        (
            png_file([1, 0, 0], &[]),
            "the PNG image has a compression or filter method other than zero",
        ),
        (
            png_file([0, 64, 0], &[]),
            "the PNG image has a compression or filter method other than zero",
        ),
    ] {
        assert_eq!(Png::new(file).unwrap_err().to_string(), message);
    }
    for len in 0..sound.len() {
        assert!(Png::new(sound[..len].to_vec()).is_err());
        assert_eq!(
            Png::new([&sound[..len], &chunk(b"IEND", &[])].concat()).is_ok(),
            len == 33 || len == 48
        );
    }
}

#[test]
fn a_stored_iend_still_opens_whole() {
    let (image, end) = (png(&[]), chunk(b"IEND", &[]));
    let mut bytes = file_of(image.clone()).to_vec().unwrap();
    bytes.splice(bytes.len() - 1..bytes.len() - 1, end.clone());
    let node = bdsf::get(&bytes, &"a".parse().unwrap(), Limits::DEFAULT).unwrap();
    assert_eq!(node, Node::Png([image.as_bytes(), &end].concat()));

    let document = Node::Dict(vec![("a".into(), node)]);
    assert_eq!(
        bdsf::from_node(&document, Fidelity::Exact)
            .unwrap_err()
            .kind(),
        ErrorKind::Loss
    );
}

#[test]
fn values_that_would_pass_for_a_chunk_are_refused() {
    // After the image come three closing 00s and the 0f of a key: a length of 15. The key gives the letters and the
    // data, up to the type of its value, which is the CRC.
    let key = "abcd-and-more-key";
    let crc = crc32fast::hash(&[key.as_bytes(), &[0x00, 0x06]].concat());
    let nested = (0..3).fold(Value::from(png(&[])), |inner, _| Value::Array(vec![inner]));
    let file = |last: u32| {
        File::Single(Dictionary::from_iter([
            ("a", nested.clone()),
            (key, last.into()),
        ]))
    };

    let message = "a[0][0][0]: the values after this image would be read as one more of its chunks";
    assert_eq!(file(crc).to_vec().unwrap_err().to_string(), message);
    assert_eq!(
        File::from_slice(&file(crc ^ 1).to_vec().unwrap()).unwrap(),
        file(crc ^ 1)
    );
}

/// Each image is followed by what looks like a chunk of 17 MB. Summing each in turn would take 170 GB of work.
#[test]
fn failed_crcs_take_linear_time() {
    // A Byte and the type of an Int64 make the length 01 01 07 61; the rest of the Int64 gives the letters.
    let decoy = [
        Value::Png(png(&[])),
        Value::Byte(1),
        Value::Int64(i64::from_be_bytes(*b"abcdefgh")),
    ];
    let mut items: Vec<_> = decoy.iter().cycle().take(3 * 10_000).cloned().collect();
    items.push("x".repeat(0x0101_0761).into());
    let file = file_of(items);
    assert!(File::from_slice(&file.to_vec().unwrap()).unwrap() == file);
}

#[test]
fn an_image_cannot_name_a_document() {
    let error = File::Multi(vec![(png(&[]).into(), Dictionary::new())])
        .to_vec()
        .unwrap_err();
    assert_eq!(error.to_string(), "an image cannot name a document");
    assert_eq!(
        File::from_slice(&unhex("01 18")).unwrap_err().message(),
        error.message()
    );
}
