//! The code generated from each schema in `changes.txt`.

use bdsp_runtime::{Decode, Encode, Error};

use crate::samples::samples;

/// Reads bytes as a generated type, and writes that again.
pub(crate) type Rewrite = fn(&[u8]) -> Result<Vec<u8>, Error>;

pub(crate) struct Version {
    pub source: &'static str,
    pub rewrite: Rewrite,
}

/// Two indexes into [`VERSIONS`].
pub(crate) struct Change {
    pub title: &'static str,
    pub old: usize,
    pub new: usize,
}

pub(crate) fn rewrite<T: Encode + for<'de> Decode<'de>>(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    bdsp_runtime::to_vec(&bdsp_runtime::from_slice::<T>(bytes)?)
}

impl Version {
    /// Many different things that the generated type wrote.
    pub(crate) fn written(&self) -> Vec<Vec<u8>> {
        let samples = samples(&crate::parse(self.source), "Root");
        let write = |bytes: &Vec<u8>| {
            (self.rewrite)(bytes).unwrap_or_else(|error| panic!("{}: {error}", self.source))
        };
        samples.iter().map(write).collect()
    }

    pub(crate) fn reads(&self, written: &[Vec<u8>]) -> bool {
        written.iter().all(|bytes| (self.rewrite)(bytes).is_ok())
    }
}

include!(concat!(env!("OUT_DIR"), "/versions.rs"));
