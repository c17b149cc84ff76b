//! Files that this version wrote. Later versions must read them, and write the same bytes. Never regenerate them.

use std::fs;
use std::path::PathBuf;

use bdsp_formats::beeson::{
    self, Address, FolderStore, Layout, MemoryStore, Options, Proof, TypeSpec,
};
use bdsp_formats::{Fidelity, json};

use crate::support::options;

fn golden(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "golden", "beeson", name]
        .iter()
        .collect()
}

fn read(name: &str) -> Vec<u8> {
    fs::read(golden(name)).unwrap()
}

#[test]
fn golden_files_are_read_and_written_alike() {
    let value = json::from_slice(&read("value.json")).unwrap();
    let types = |name| TypeSpec::from_json(read(name), Layout::V0_1).unwrap();
    let (declared, stored) = (types("declared.types.json"), types("stored.types.json"));
    let (folder, scratch) = (FolderStore::new(golden("store")), MemoryStore::new());
    let ways = [
        ("inferred.beeson", options(Layout::V0_1)),
        (
            "declared.beeson",
            options(Layout::V0_1).with_types(&declared),
        ),
        (
            "stored.beeson",
            options(Layout::V0_1)
                .with_types(&stored)
                .with_store(&scratch),
        ),
        ("draft.beeson", options(Layout::Draft)),
        (
            "obfuscated.beeson",
            options(Layout::Draft).with_key(std::array::from_fn(|index| index as u8)),
        ),
    ];
    for (name, way) in ways {
        let node = beeson::to_node(&read(name), &Options::new().with_store(&folder)).unwrap();
        assert_eq!(
            json::to_string(&node).unwrap(),
            json::to_string(&value).unwrap(),
            "{name}"
        );
        assert_eq!(
            beeson::from_node(&value, Fidelity::Exact, &way).unwrap(),
            read(name),
            "{name}"
        );
    }
}

#[test]
fn a_golden_proof_still_verifies() {
    let address: Address = "07bf8a1b539f12d0c41627af6ce81eb5dafe0a244c7ac74bfacc165cf2d332f1"
        .parse()
        .unwrap();
    assert_eq!(Address::of(&read("stored.beeson")), address);
    let proof = Proof::from_json(read("stored.proof.json")).unwrap();
    assert_eq!(proof.path().to_string(), "friends[1].name");
    assert_eq!(proof.verify(&address).unwrap(), "Zoë".into());
}
