//! superBeeSon.

use std::fs;

use bdsp_formats::beeson::{
    self, Address, Document, FolderStore, MemoryStore, Options, Store, TypeSpec,
};
use bdsp_formats::{ErrorKind, Fidelity};

use crate::support::{ADA, assemble, file, message, node, number, path, value};

/// The types of [`ADA`], with the root and both friends as superBeeSon.
pub(crate) fn stored_types() -> TypeSpec {
    let mut types = TypeSpec::infer(&value(ADA)).unwrap();
    types.super_beeson = true;
    for friend in ["friends[0]", "friends[1]"] {
        types.item_mut(&path(friend)).unwrap().spec.super_beeson = true;
    }
    types
}

#[test]
fn a_folder_keeps_each_table_once_under_its_address() {
    let folder = tempfile::tempdir().unwrap();
    let tables = folder.path().join("new/tables");
    let (store, types) = (FolderStore::new(&tables), stored_types());
    let options = Options::new().with_types(&types).with_store(&store);
    let bytes = file(ADA, &options);
    assert_eq!(beeson::decode(&bytes, &options).unwrap(), value(ADA));

    let files: Vec<_> = fs::read_dir(&tables).unwrap().map(Result::unwrap).collect();
    assert_eq!(files.len(), 2);
    for entry in files {
        assert_eq!(
            entry.file_name().to_str().unwrap(),
            Address::of(&fs::read(entry.path()).unwrap()).to_string()
        );
    }
}

#[test]
fn a_table_that_is_missing_or_altered_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (store, types) = (FolderStore::new(folder.path()), stored_types());
    let options = Options::new().with_types(&types).with_store(&store);
    let bytes = file(ADA, &options);
    let root = Address::from(<[u8; 32]>::try_from(&bytes[32..64]).unwrap());
    let root_file = folder.path().join(root.to_string());
    let refusal = |problem: &str| format!("{problem} the superBeeSon table {root} at byte 64");

    assert_eq!(
        message(beeson::decode(&bytes, &Options::new())),
        refusal("no store was given for")
    );
    let mut table = fs::read(&root_file).unwrap();
    table[40] ^= 1;
    fs::write(&root_file, table).unwrap();
    let damaged = refusal("the store has a damaged copy of");
    assert_eq!(message(beeson::decode(&bytes, &options)), damaged);
    fs::File::create(&root_file)
        .unwrap()
        .set_len(1 << 30)
        .unwrap();
    assert!(message(beeson::decode(&bytes, &options)).ends_with("larger than any BeeSon table"));
    fs::remove_file(&root_file).unwrap();
    assert_eq!(
        message(beeson::decode(&bytes, &options)),
        refusal("the store lacks")
    );
}

#[test]
fn writing_needs_a_store_and_leaves_it_alone_on_failure() {
    let (store, types) = (MemoryStore::new(), stored_types());
    let options = Options::new().with_types(&types);
    let without_store = beeson::from_node(&node(ADA), Fidelity::Exact, &options);
    assert_eq!(
        message(without_store),
        "superBeeSon types need a store for their tables"
    );
    assert!(beeson::encode(&1.into(), &options.with_store(&store)).is_err());
    assert!(store.into_tables().is_empty());
}

#[test]
fn a_stored_file_must_be_a_container_table_and_nothing_more() {
    let stored_root = |table: Vec<u8>, data: &[&str]| {
        let address = Address::of(&table);
        let store = MemoryStore::new();
        store.put(&address, &table).unwrap();
        let bytes = assemble(4096, &[&[address.to_string().as_str()], data].concat());
        beeson::decode(&bytes, &Options::new().with_store(&store))
    };
    let one = &number(1);
    let refused = [
        assemble(113, &[]),
        assemble(4096, &[one]),
        assemble(8192, &["0000 0000", one]),
        vec![1],
    ];
    for table in refused {
        assert_eq!(
            stored_root(table, &[one]).unwrap_err().kind(),
            ErrorKind::Malformed
        );
    }
    let with_npm_surplus = assemble(8448, &["0001 0000 0071 00000001 01", "00"]);
    assert_eq!(
        stored_root(with_npm_surplus, &["00", one]).unwrap(),
        value("[1]")
    );
}

#[test]
fn a_null_item_keeps_its_stored_types() {
    let mut types = TypeSpec::infer(&value("[[1, 2]]")).unwrap();
    types.items[0].nullable = true;
    types.items[0].spec.super_beeson = true;
    let store = MemoryStore::new();
    let options = Options::new().with_store(&store);
    let bytes = file("[null]", &options.with_types(&types));
    let read = Document::open(&bytes, &options)
        .unwrap()
        .type_spec()
        .unwrap();
    assert_eq!(
        file("[[1, 2]]", &options.with_types(&read)),
        file("[[1, 2]]", &options.with_types(&types))
    );
}
