//! PNG chunks: a length, four letters, the data, and a CRC of the letters and the data.

use std::ops::Range;

use crc32fast::Hasher;

/// The size of the length, of the letters, and of the CRC.
const FIELD: usize = 4;
/// The distance between the prefixes whose CRC is kept.
const STRIDE: usize = 256;

/// Tells where chunks stand in some bytes.
///
/// Whatever follows an image may look like a chunk that reaches to the end of the input, and so may what follows
/// every other image. Summing each would take quadratic time, so a long span's CRC is worked out from those of two
/// prefixes, for which the input is summed once.
pub(super) struct Chunks<'a> {
    bytes: &'a [u8],
    /// Item `i` is the CRC of the first `i * STRIDE` bytes. Grows on demand.
    prefixes: Vec<u32>,
}

impl<'a> Chunks<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            prefixes: Vec::new(),
        }
    }

    /// Where the sound chunks that begin at `start` end.
    pub(super) fn run_end(&mut self, mut start: usize) -> usize {
        while let Some(end) = self.chunk_end(start) {
            start = end;
        }
        start
    }

    /// Where the chunk at `start` ends, if its length fits, its type is letters and its CRC matches.
    pub(super) fn chunk_end(&mut self, start: usize) -> Option<usize> {
        let (len, rest) = self.bytes.get(start..)?.split_first_chunk()?;
        let (letters, rest) = rest.split_first_chunk::<FIELD>()?;
        let len = u32::from_be_bytes(*len) as usize;
        let crc = u32::from_be_bytes(*rest.get(len..)?.first_chunk()?);
        let summed = start + FIELD..start + 2 * FIELD + len;
        let end = summed.end + FIELD;
        (letters.iter().all(u8::is_ascii_alphabetic) && self.has_crc(summed, crc)).then_some(end)
    }

    fn has_crc(&mut self, span: Range<usize>, crc: u32) -> bool {
        if span.len() <= 2 * STRIDE {
            return crc32fast::hash(&self.bytes[span]) == crc;
        }
        let mut joined = Hasher::new_with_initial(self.prefix_crc(span.start));
        joined.combine(&Hasher::new_with_initial_len(crc, span.len() as u64));
        joined.finalize() == self.prefix_crc(span.end)
    }

    fn prefix_crc(&mut self, len: usize) -> u32 {
        let nearest = len / STRIDE;
        for next in self.prefixes.len()..=nearest {
            let crc = self.prefixes.last().map_or(0, |&crc| {
                extend(crc, &self.bytes[(next - 1) * STRIDE..][..STRIDE])
            });
            self.prefixes.push(crc);
        }
        extend(self.prefixes[nearest], &self.bytes[nearest * STRIDE..len])
    }
}

fn extend(crc: u32, bytes: &[u8]) -> u32 {
    let mut hasher = Hasher::new_with_initial(crc);
    hasher.update(bytes);
    hasher.finalize()
}

/// The data of the first of some sound chunks, and the chunks after it.
pub(super) fn split_data(chunks: &[u8]) -> (&[u8], &[u8]) {
    let len = chunks[..FIELD]
        .iter()
        .fold(0, |len, &byte| len << 8 | usize::from(byte));
    let (data, rest) = chunks[2 * FIELD..].split_at(len);
    (data, &rest[FIELD..])
}

/// Appends a chunk, given its length and letters as `head`.
pub(super) fn append(out: &mut Vec<u8>, head: &[u8], data: &[u8]) {
    let summed_from = out.len() + FIELD;
    out.extend_from_slice(head);
    out.extend_from_slice(data);
    out.extend(crc32fast::hash(&out[summed_from..]).to_be_bytes());
}
