//! BDP: vectors, streams, documents, files and properties.

mod documents;
mod files;
mod properties;
mod streams;
mod typed;
mod vectors;

use bdsp_formats::Error;
use bdsp_formats::bdp::{self, PackageType, Reader};

type Pairs = Vec<(Vec<u8>, Vec<u8>)>;

/// A BDP832 package.
fn package(entries: &[(&str, &str)]) -> Vec<u8> {
    bdp::from_entries(entries.iter().copied(), PackageType::default()).unwrap()
}

fn borrowed(bytes: &[u8]) -> Result<Pairs, Error> {
    Ok(bdp::Package::new(bytes)?
        .entries()
        .map(|(name, value)| (name.to_vec(), value.to_vec()))
        .collect())
}

fn streamed(mut reader: Reader<impl std::io::Read>) -> Result<Pairs, Error> {
    let mut pairs = Pairs::new();
    while let Some(entry) = reader.next_entry()? {
        pairs.push((entry.name().to_vec(), entry.into_vec()?));
    }
    Ok(pairs)
}
