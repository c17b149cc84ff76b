//! A reader as unhelpful as a network.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read};

use fastrand::Rng;

/// Gives its bytes a few at a time, with interruptions. The bytes decide the pattern, so that a
/// finding can be replayed.
pub struct Chunks<'a> {
    rest: &'a [u8],
    longest: usize,
    rng: Rng,
}

impl<'a> Chunks<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        hasher.write(bytes);
        let mut rng = Rng::with_seed(hasher.finish());
        Self {
            rest: bytes,
            longest: 1 << rng.u8(..10),
            rng,
        }
    }
}

impl Read for Chunks<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rng.u8(..8) == 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = self.rng.usize(1..=self.longest).min(buffer.len());
        self.rest.read(&mut buffer[..len])
    }
}
