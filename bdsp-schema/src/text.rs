//! From the bytes that an editor saved to plain text.

/// Text that could not be decoded.
pub(crate) struct Undecodable {
    pub(crate) encoding: &'static str,
    /// The text up to the fault.
    pub(crate) before: String,
    /// The rest, as well as it can be shown. It starts with a replacement character.
    pub(crate) after: String,
}

/// How a file stores its characters.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// Goes by the byte-order mark. With none, the zero half of a first ASCII character gives
    /// UTF-16 away.
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xff, 0xfe, ..] | [1..0x80, 0, ..] => Self::Utf16Le,
            [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }
}

/// Reads UTF-8, or UTF-16 in either byte order, with or without a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes {
        return Err(Undecodable::new("UTF-8 or UTF-16", "", "\u{fffd}"));
    }
    match Encoding::of(bytes) {
        Encoding::Utf8 => utf8(bytes),
        Encoding::Utf16Le => utf16(bytes, u16::from_le_bytes),
        Encoding::Utf16Be => utf16(bytes, u16::from_be_bytes),
    }
}

/// Drops a byte-order mark, and ends every line with `\n`.
pub(crate) fn normalize(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    // A file converted to CRLF twice has two carriage returns a line.
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

fn utf8(bytes: &[u8]) -> Result<String, Undecodable> {
    str::from_utf8(bytes).map(normalize).map_err(|error| {
        let (before, after) = bytes.split_at(error.valid_up_to());
        let [before, after] = [before, after].map(String::from_utf8_lossy);
        Undecodable::new("UTF-8", &before, &after)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let decoded = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    let mut text = String::new();
    for c in decoded.chain(odd_byte.iter().map(|_| None)) {
        text.push(c.ok_or_else(|| Undecodable::new("UTF-16", &text, "\u{fffd}"))?);
    }
    Ok(normalize(&text))
}

impl Undecodable {
    fn new(encoding: &'static str, before: &str, after: &str) -> Self {
        Self {
            encoding,
            before: normalize(before),
            after: normalize(after),
        }
    }
}
