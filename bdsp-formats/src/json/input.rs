//! A sliding window of text over a stream of bytes, in whichever Unicode encoding they were saved.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Error, ErrorKind};

const CHUNK_LEN: usize = 64 * 1024;
/// As many bytes as it takes to tell the encodings apart.
const SIGNATURE_LEN: usize = 4;

/// The encoding of JSON that begins with `start`; `None` for UTF-32.
///
/// JSON begins with an ASCII character, so where there is no byte-order mark the zero bytes tell.
pub(super) fn encoding_of(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0, 0, 0xFE, 0xFF, ..]
        | [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0, 1..=0x7F, ..]
        | [1..=0x7F, 0, 0, 0, ..] => None,
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => Some(UTF_8),
    }
}

/// Why the text ends where it does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    MoreToRead,
    Complete,
    BadEncoding(&'static Encoding),
}

#[derive(Clone, Copy)]
struct Position {
    line: u64,
    column: u64,
}

impl Position {
    fn after(self, text: &str) -> Self {
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
        match text.rsplit_once('\n') {
            Some((_, last)) => Self {
                line: self.line + breaks,
                column: 1 + last.chars().count() as u64,
            },
            None => Self {
                line: self.line,
                column: self.column + text.chars().count() as u64,
            },
        }
    }
}

pub(super) struct Input<R> {
    source: R,
    chunk: Box<[u8]>,
    /// How much of `chunk` holds bytes that have not been decoded. They outlast a failed read.
    filled: usize,
    decoder: Option<Decoder>,
    window: String,
    /// The place in the file where the window starts.
    origin: Position,
    /// How much of the window has been consumed.
    consumed: usize,
    end: End,
}

impl<R: Read> Input<R> {
    pub(super) fn new(source: R) -> Self {
        Self {
            source,
            chunk: vec![0; CHUNK_LEN].into(),
            filled: 0,
            decoder: None,
            window: String::new(),
            origin: Position { line: 1, column: 1 },
            consumed: 0,
            end: End::MoreToRead,
        }
    }

    /// The text that has been read and not yet consumed.
    pub(super) fn text(&self) -> &str {
        &self.window[self.consumed..]
    }

    pub(super) fn consume(&mut self, len: usize) {
        self.consumed += len;
    }

    /// Whether [`text`](Self::text) runs to the end of the input.
    pub(super) fn is_complete(&self) -> bool {
        self.end == End::Complete
    }

    /// Whether no more text will come, because the input is complete or its next bytes are not text.
    pub(super) fn has_ended(&self) -> bool {
        self.end != End::MoreToRead
    }

    /// Gives `error` the line and column of `offset` in [`text`](Self::text).
    pub(super) fn locate(&self, error: Error, offset: usize) -> Error {
        let before = &self.window.as_bytes()[..self.consumed + offset];
        let Position { line, column } = self.origin.after(&String::from_utf8_lossy(before));
        error.at_line(line, column)
    }

    /// Reads once. Room for the text doubles as it is needed, but not much past `limit`.
    pub(super) fn extend(&mut self, limit: usize) -> Result<(), Error> {
        if let End::BadEncoding(encoding) = self.end {
            let message = format!(
                "the text is not {} (if it is in a legacy code page, save it as UTF-8)",
                encoding.name()
            );
            return Err(self.locate(Error::new(ErrorKind::Malformed, message), self.text().len()));
        }
        self.origin = self.origin.after(&self.window[..self.consumed]);
        self.window.drain(..self.consumed);
        self.consumed = 0;
        let wanted = if self.decoder.is_some() {
            1
        } else {
            SIGNATURE_LEN
        };
        self.read_at_least(wanted)?;
        let (chunk, is_last) = (&self.chunk[..self.filled], self.filled < wanted);
        let decoder = match &mut self.decoder {
            Some(decoder) => decoder,
            empty => {
                let utf32 =
                    || Error::new(ErrorKind::Malformed, "the text is UTF-32: save it as UTF-8");
                empty.insert(
                    encoding_of(chunk)
                        .ok_or_else(utf32)?
                        .new_decoder_with_bom_removal(),
                )
            }
        };
        // No encoding here more than doubles in UTF-8, with the bytes held over from the last chunk.
        let room = 2 * CHUNK_LEN;
        if self.window.capacity() - self.window.len() < room {
            let growth = limit
                .saturating_sub(self.window.len())
                .min(self.window.len())
                + 2 * room;
            self.window
                .try_reserve_exact(growth)
                .map_err(io::Error::from)?;
        }
        self.end = match decoder
            .decode_to_string_without_replacement(chunk, &mut self.window, is_last)
            .0
        {
            DecoderResult::InputEmpty if is_last => End::Complete,
            DecoderResult::InputEmpty => End::MoreToRead,
            DecoderResult::Malformed(..) | DecoderResult::OutputFull => {
                End::BadEncoding(decoder.encoding())
            }
        };
        self.filled = 0;
        Ok(())
    }

    /// Leaves fewer than `wanted` bytes in the chunk only at the end of the input.
    fn read_at_least(&mut self, wanted: usize) -> io::Result<()> {
        while self.filled < wanted {
            match self.source.read(&mut self.chunk[self.filled..]) {
                Ok(0) => break,
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}
