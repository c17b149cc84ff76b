//! PNG files, and the shortened form in which BDSF stores them.

use std::fmt;

use super::chunk::{self, Chunks};
use crate::{Error, ErrorKind};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The last chunk of every PNG: no data, and so always the same CRC.
const IEND: &[u8] = b"\0\0\0\0IEND\xae\x42\x60\x82";

/// How `IHDR` begins in a file, where it holds 13 bytes, and in BDSF, where it holds 11.
const FULL_HEADER: &[u8] = b"\0\0\0\x0dIHDR";
const SHORT_HEADER: &[u8] = b"\0\0\0\x0bIHDR";
/// Where in the data of `IHDR` the compression and filter methods stand. PNG defines only zero for each.
const METHODS_AT: usize = 10;
const METHODS: &[u8] = &[0, 0];

/// A PNG file that BDSF can store and give back byte for byte.
#[derive(Clone, PartialEq, Eq)]
pub struct Png(Vec<u8>);

impl Png {
    /// Takes a whole PNG file. Its chunks are checked; its pixels are not decoded.
    ///
    /// Fails for a file that reading could not restore: one with a wrong CRC, anything after the first `IEND`, a
    /// second `IHDR`, or a compression or filter method other than zero.
    pub fn new(file: Vec<u8>) -> Result<Self, Error> {
        let refuse = |message: &str| Err(Error::new(ErrorKind::Malformed, message));
        if !file.starts_with(SIGNATURE) {
            return refuse("the image lacks the PNG signature");
        }
        if !file[SIGNATURE.len()..].starts_with(FULL_HEADER) {
            return refuse("the PNG image does not begin with a 13-byte IHDR chunk");
        }
        let Some(before_end) = file.strip_suffix(IEND) else {
            return refuse("the PNG image does not end with an IEND chunk");
        };
        let (mut chunks, mut start) = (Chunks::new(before_end), SIGNATURE.len());
        loop {
            let Some(end) = chunks.chunk_end(start) else {
                return refuse(&format!(
                    "the chunk at byte {start} of the PNG image is damaged"
                ));
            };
            match chunk::letters(&file[start..]) {
                b"IEND" => {
                    return refuse(&format!(
                        "the PNG image goes on after the IEND chunk at byte {start}"
                    ));
                }
                b"IHDR" if start > SIGNATURE.len() => {
                    return refuse(&format!(
                        "the PNG image has a second IHDR chunk at byte {start}"
                    ));
                }
                _ if end == before_end.len() => break,
                _ => start = end,
            }
        }
        let (header, _) = chunk::split_data(&file[SIGNATURE.len()..]);
        if !header[METHODS_AT..].starts_with(METHODS) {
            return refuse("the PNG image has a compression or filter method other than zero");
        }
        Ok(Self(file))
    }

    /// The whole file.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The whole file, to keep.
    pub fn into_bytes(self) -> Vec<u8> {
        self.0
    }

    /// Appends the stored form.
    pub(super) fn store(&self, out: &mut Vec<u8>) {
        let (header, rest) = chunk::split_data(&self.0[SIGNATURE.len()..self.0.len() - IEND.len()]);
        let (before, after) = (&header[..METHODS_AT], &header[METHODS_AT + METHODS.len()..]);
        chunk::append(out, SHORT_HEADER, &[before, after].concat());
        out.extend_from_slice(rest);
    }

    /// Rebuilds the file from a run of sound chunks, if the first is a shortened `IHDR`.
    ///
    /// The others may be any: files exist that store an `IEND`, and they open whole.
    pub(super) fn restore(stored: &[u8]) -> Option<Self> {
        if !stored.starts_with(SHORT_HEADER) {
            return None;
        }
        let (header, rest) = chunk::split_data(stored);
        let (before, after) = header.split_at(METHODS_AT);
        let mut file =
            Vec::with_capacity(SIGNATURE.len() + stored.len() + METHODS.len() + IEND.len());
        file.extend_from_slice(SIGNATURE);
        chunk::append(&mut file, FULL_HEADER, &[before, METHODS, after].concat());
        file.extend_from_slice(rest);
        file.extend_from_slice(IEND);
        Some(Self(file))
    }
}

impl fmt::Debug for Png {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Png({} bytes)", self.0.len())
    }
}
