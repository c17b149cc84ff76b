//! How a file stores its text. Formatting leaves that to the editor and to git.

use bdsp_schema::tooling::Encoding;

const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(super) struct Storage {
    encoding: Encoding,
    mark: &'static str,
    line_ending: &'static str,
}

impl Storage {
    /// The first line's ending decides for all.
    pub(super) fn of(content: &[u8]) -> Self {
        let encoding = Encoding::of(content);
        let [mark, cr, lf] = [BYTE_ORDER_MARK, "\r", "\n"].map(|text| encode(text, encoding));
        let first_line = content.chunks(lf.len()).take_while(|unit| *unit != lf);
        let is_crlf = first_line.last() == Some(&cr[..]);
        Self {
            encoding,
            mark: if content.starts_with(&mark) {
                BYTE_ORDER_MARK
            } else {
                ""
            },
            line_ending: if is_crlf { "\r\n" } else { "\n" },
        }
    }

    pub(super) fn encode(&self, text: &str) -> Vec<u8> {
        let text = self.mark.to_owned() + &text.replace('\n', self.line_ending);
        encode(&text, self.encoding)
    }
}

fn encode(text: &str, encoding: Encoding) -> Vec<u8> {
    let unit = match encoding {
        Encoding::Utf8 => return text.into(),
        Encoding::Utf16Le => u16::to_le_bytes,
        Encoding::Utf16Be => u16::to_be_bytes,
    };
    text.encode_utf16().flat_map(unit).collect()
}
