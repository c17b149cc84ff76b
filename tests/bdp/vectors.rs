//! Packages written by the C++ library, and the golden file.

use bdsp_formats::bdp::{self, Package, PackageType, Reader};
use data_encoding::HEXLOWER;
use serde_json::Value;

use crate::{Pairs, borrowed, streamed};

fn unhex(hex: &Value) -> Vec<u8> {
    HEXLOWER.decode(hex.as_str().unwrap().as_bytes()).unwrap()
}

#[test]
fn every_row_holds_in_both_directions() {
    let mut types = Vec::new();
    for line in include_str!("../vectors/bdp.jsonl").lines() {
        let row: Value = serde_json::from_str(line).unwrap();
        let (name, bytes) = (&row["name"], unhex(&row["hex"]));
        let ty: PackageType = format!("BDP{}{}", row["name_bits"], row["value_bits"])
            .parse()
            .unwrap();
        let entries: Pairs = row["entries"]
            .as_array()
            .unwrap()
            .iter()
            .map(|pair| (unhex(&pair[0]), unhex(&pair[1])))
            .collect();

        assert!(bdp::sniff(&bytes), "{name}");
        assert_eq!(Package::new(&bytes).unwrap().package_type(), ty, "{name}");
        assert_eq!(borrowed(&bytes).unwrap(), entries, "{name}");
        assert_eq!(
            streamed(Reader::new(&bytes[..]).unwrap()).unwrap(),
            entries,
            "{name}"
        );
        assert_eq!(bdp::from_entries(entries, ty).unwrap(), bytes, "{name}");
        types.push(ty);
    }
    types.dedup();
    assert_eq!(types, PackageType::all().collect::<Vec<_>>());
}

#[test]
fn only_sixteen_header_bytes_are_types() {
    for header in 0..=u8::MAX {
        let is_type = (header >> 4).count_ones() == 1 && (header & 0xf).count_ones() == 1;
        let offset = Package::new(&[b'B', b'D', b'P', header])
            .map(drop)
            .map_err(|error| error.offset());
        assert_eq!(
            offset,
            if is_type { Ok(()) } else { Err(Some(3)) },
            "{header:02x}"
        );
    }
}

/// The golden file is never regenerated: every later version must unpack it to the same tree.
#[test]
fn the_golden_package_still_unpacks() {
    let target = tempfile::tempdir().unwrap();
    let reader = Reader::new(&include_bytes!("../golden/tree.bdp")[..]).unwrap();
    bdp::unpack(reader, &target, bdp::Existing::Refuse).unwrap();

    let read = |name| std::fs::read(target.path().join(name)).unwrap();
    assert_eq!(read("tree/readme.txt"), b"hello\n");
    assert_eq!(read("tree/data/bytes.bin"), Vec::from_iter(0..=u8::MAX));
    assert_eq!(read("tree/data/zero"), b"");
    assert!(target.path().join("tree/empty").is_dir());
}
