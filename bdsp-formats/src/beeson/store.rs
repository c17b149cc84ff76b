//! Where superBeeSon keeps its tables.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Address;
use crate::AtomicFile;

/// More than the largest table: 65,535 items, each with an address.
const MAX_TABLE_LEN: u64 = 4 << 20;

/// Holds the tables of superBeeSon containers, each under its Swarm address.
///
/// A store need not be trusted: the reader checks that what it returns hashes to the address.
pub trait Store {
    /// The bytes under `address`, or `None` if the store lacks them.
    fn get(&self, address: &Address) -> io::Result<Option<Vec<u8>>>;

    /// Keeps `table`, whose Swarm address is `address`.
    fn put(&self, address: &Address, table: &[u8]) -> io::Result<()>;
}

/// A [`Store`] in memory.
#[derive(Debug, Default)]
pub struct MemoryStore(Mutex<BTreeMap<Address, Vec<u8>>>);

impl MemoryStore {
    /// An empty store.
    pub fn new() -> Self {
        Self::default()
    }

    /// Everything in the store.
    pub fn into_tables(self) -> BTreeMap<Address, Vec<u8>> {
        std::mem::take(&mut self.tables())
    }

    fn tables(&self) -> MutexGuard<'_, BTreeMap<Address, Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FromIterator<Vec<u8>> for MemoryStore {
    /// Puts each table under its address.
    fn from_iter<I: IntoIterator<Item = Vec<u8>>>(tables: I) -> Self {
        Self(Mutex::new(
            tables
                .into_iter()
                .map(|table| (Address::of(&table), table))
                .collect(),
        ))
    }
}

impl Store for MemoryStore {
    fn get(&self, address: &Address) -> io::Result<Option<Vec<u8>>> {
        Ok(self.tables().get(address).cloned())
    }

    fn put(&self, address: &Address, table: &[u8]) -> io::Result<()> {
        self.tables().insert(*address, table.to_vec());
        Ok(())
    }
}

/// A [`Store`] in a folder: one file a table, named by its address in lower-case hex.
#[derive(Clone, Debug)]
pub struct FolderStore(PathBuf);

impl FolderStore {
    /// The store in `folder`, which the first write creates.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self(folder.into())
    }

    /// Runs `operation` on a table's file, and names the file in its error.
    fn with_file<T>(
        &self,
        address: &Address,
        operation: impl FnOnce(&std::path::Path) -> io::Result<T>,
    ) -> io::Result<T> {
        let path = self.0.join(address.to_string());
        operation(&path).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("{}: {}", path.display(), crate::error::reason(&error)),
            )
        })
    }
}

impl Store for FolderStore {
    fn get(&self, address: &Address) -> io::Result<Option<Vec<u8>>> {
        self.with_file(address, |path| {
            let file = match File::open(path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
                file => file?,
            };
            let mut table = Vec::new();
            if file.take(MAX_TABLE_LEN + 1).read_to_end(&mut table)? as u64 > MAX_TABLE_LEN {
                return Err(io::Error::new(
                    io::ErrorKind::InvalidData,
                    "larger than any BeeSon table",
                ));
            }
            Ok(Some(table))
        })
    }

    fn put(&self, address: &Address, table: &[u8]) -> io::Result<()> {
        self.with_file(address, |path| {
            fs::create_dir_all(&self.0)?;
            let mut file = AtomicFile::create(path)?;
            file.write_all(table)?;
            file.commit()
        })
    }
}
