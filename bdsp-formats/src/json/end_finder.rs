//! Finding where a value ends by its quotes and brackets alone.

use super::escapes::unescaped_len;

/// A search for the end of one value. It checks nothing, allocates nothing, and carries on when more text has come.
#[derive(Default)]
pub(super) struct EndFinder {
    offset: usize,
    depth: usize,
    in_string: bool,
}

impl EndFinder {
    /// The length of the value that `text` begins with, or `None` if it goes on past the text.
    pub(super) fn value_len(&mut self, text: &[u8]) -> Option<usize> {
        loop {
            if self.in_string {
                self.offset += unescaped_len(text.get(self.offset..)?);
            }
            let byte = *text.get(self.offset)?;
            match (byte, self.in_string) {
                (b'"', _) => self.in_string = !self.in_string,
                (b'\\', true) => self.offset += 1,
                (b'[' | b'{', false) => self.depth += 1,
                (b']' | b'}' | b',' | ..=b' ', false) if self.depth == 0 => {
                    return Some(self.offset);
                }
                (b']' | b'}', false) => self.depth -= 1,
                _ => {}
            }
            self.offset += 1;
            if self.depth == 0 && !self.in_string && matches!(byte, b'"' | b']' | b'}') {
                return Some(self.offset);
            }
        }
    }
}
