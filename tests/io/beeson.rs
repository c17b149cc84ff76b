//! BeeSon is read and written whole, so its streams are those of `convert`. That leaves its store and its hasher.

use std::cell::Cell;
use std::io;

use bdsp_formats::beeson::{
    self, Address, AddressHasher, MemoryStore, Options, Store, TypeSpec, Value,
};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::flaky::script;

/// Goes wrong at one call: it fails, or with `keeps` it takes or gives only so many bytes of the table.
struct FlakyStore {
    inner: MemoryStore,
    calls_left: Cell<i32>,
    keeps: Option<usize>,
}

impl FlakyStore {
    fn pass<'a>(&self, table: &'a [u8]) -> io::Result<&'a [u8]> {
        match (
            self.calls_left.replace(self.calls_left.get() - 1),
            self.keeps,
        ) {
            (0, Some(len)) => Ok(&table[..len % table.len()]),
            (0, None) => Err(io::ErrorKind::WouldBlock.into()),
            _ => Ok(table),
        }
    }
}

impl Store for FlakyStore {
    fn get(&self, address: &Address) -> io::Result<Option<Vec<u8>>> {
        let table = self.inner.get(address)?;
        table
            .map(|table| self.pass(&table).map(Vec::from))
            .transpose()
    }

    fn put(&self, address: &Address, table: &[u8]) -> io::Result<()> {
        self.inner.put(address, self.pass(table)?)
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, ..crate::seeded() })]

    #[test]
    fn a_store_that_goes_wrong_is_always_noticed(number: i32, call in 0..5, keeps: Option<usize>) {
        let value = Value::object([("a", Value::object([("b", number.into())]))]);
        let mut types = TypeSpec::infer(&value).unwrap();
        types.super_beeson = true;
        types.item_mut(&"a".parse().unwrap()).unwrap().spec.super_beeson = true;
        let store = FlakyStore { inner: MemoryStore::new(), calls_left: Cell::new(call), keeps };
        let options = Options::new().with_types(&types).with_store(&store);

        let read = beeson::encode(&value, &options).and_then(|bytes| beeson::decode(&bytes, &options));
        let has_gone_wrong = store.calls_left.get() < 0;
        prop_assert_eq!(read.ok(), (!has_gone_wrong).then_some(value));
    }

    #[test]
    fn an_address_is_the_same_however_the_bytes_come(bytes in vec(any::<u8>(), 0..200), script in script()) {
        let (mut source, mut hasher) = (script.around(&bytes[..]), AddressHasher::new());
        while io::copy(&mut source, &mut hasher).is_err() {}
        prop_assert_eq!(hasher.finish(), Address::of(&bytes));
    }
}
