//! PNG chunks: a length, four letters, the data, and a CRC of the letters and the data.

use std::ops::Range;

use crc32fast::Hasher;

/// The size of the length, of the letters, and of the CRC.
const FIELD: usize = 4;
/// The size of the length and the letters together.
pub(super) const HEAD_LEN: usize = 2 * FIELD;
/// The distance between the prefixes whose CRC is kept.
const STRIDE: usize = 256;

/// The whole length of the chunk that `bytes` could begin, or the least that it can be if they are too few to say.
pub(super) fn announced_len(bytes: &[u8]) -> Option<usize> {
    let mut letters = bytes.iter().take(HEAD_LEN).skip(FIELD);
    let data_len = bytes
        .first_chunk()
        .map_or(0, |&len| u32::from_be_bytes(len));
    letters
        .all(u8::is_ascii_alphabetic)
        .then(|| (data_len as usize).saturating_add(HEAD_LEN + FIELD))
}

/// The letters that give the type of the first of some sound chunks.
pub(super) fn letters(chunks: &[u8]) -> &[u8] {
    &chunks[FIELD..HEAD_LEN]
}

/// Tells where chunks stand in some bytes.
pub(super) struct Chunks<'a> {
    bytes: &'a [u8],
    crcs: PrefixCrcs,
}

impl<'a> Chunks<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            crcs: PrefixCrcs::default(),
        }
    }

    /// Where the sound chunks that begin at `start` end.
    pub(super) fn run_end(&mut self, mut start: usize) -> usize {
        while let Some(end) = self.chunk_end(start) {
            start = end;
        }
        start
    }

    /// Where the chunk at `start` ends, if it is sound.
    pub(super) fn chunk_end(&mut self, start: usize) -> Option<usize> {
        self.crcs.chunk_end(self.bytes, start)
    }
}

/// Item `i` is the CRC of the first `i * STRIDE` bytes of an input, which may grow between calls but not change.
///
/// Whatever follows an image may look like a chunk that reaches to the end of the input, and so may what follows
/// every other image. Summing each would take quadratic time, so a long span's CRC is worked out from those of two
/// prefixes, for which the input is summed once.
#[derive(Debug, Default)]
pub(super) struct PrefixCrcs(Vec<u32>);

impl PrefixCrcs {
    /// Where the chunk at `start` ends, if its length fits, its type is letters and its CRC matches.
    pub(super) fn chunk_end(&mut self, bytes: &[u8], start: usize) -> Option<usize> {
        let rest = bytes.get(start..)?;
        let chunk = rest.get(..announced_len(rest)?)?;
        let (crc, end) = (
            u32::from_be_bytes(*chunk.last_chunk()?),
            start + chunk.len(),
        );
        self.has_crc(bytes, start + FIELD..end - FIELD, crc)
            .then_some(end)
    }

    fn has_crc(&mut self, bytes: &[u8], span: Range<usize>, crc: u32) -> bool {
        if span.len() <= 2 * STRIDE {
            return crc32fast::hash(&bytes[span]) == crc;
        }
        let mut joined = Hasher::new_with_initial(self.crc_of(&bytes[..span.start]));
        joined.combine(&Hasher::new_with_initial_len(crc, span.len() as u64));
        joined.finalize() == self.crc_of(&bytes[..span.end])
    }

    fn crc_of(&mut self, prefix: &[u8]) -> u32 {
        let nearest = prefix.len() / STRIDE;
        for next in self.0.len()..=nearest {
            let crc = self.0.last().map_or(0, |&crc| {
                extend(crc, &prefix[(next - 1) * STRIDE..][..STRIDE])
            });
            self.0.push(crc);
        }
        extend(self.0[nearest], &prefix[nearest * STRIDE..])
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
    let (data, rest) = chunks[HEAD_LEN..].split_at(len);
    (data, &rest[FIELD..])
}

/// Appends a chunk, given its length and letters as `head`.
pub(super) fn append(out: &mut Vec<u8>, head: &[u8], data: &[u8]) {
    let summed_from = out.len() + FIELD;
    out.extend_from_slice(head);
    out.extend_from_slice(data);
    out.extend(crc32fast::hash(&out[summed_from..]).to_be_bytes());
}
