//! The tokens of JSON: strings, numbers, words and punctuation.
//!
//! serde_json cannot serve here. It turns an integer past 64 bits into a float without a word, and the feature that
//! stops this changes how every other crate in the build sees numbers.

use std::borrow::Cow;

use super::end_finder::EndFinder;
use super::escapes::unescaped_len;
use crate::text::quote;
use crate::{Error, ErrorKind, Node};

/// What becomes of a number with a fraction or an exponent whose nearest double is an integer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum WholeFloats {
    #[default]
    Rounded,
    /// It is a decimal unless the double is sure to be exact, so that an integer type never takes a rounded number.
    #[cfg_attr(
        not(feature = "convert"),
        allow(dead_code, reason = "only `convert` reads JSON for a type")
    )]
    Exact,
}

/// A cursor over text. After an error, its offset is where the error is.
pub(super) struct Scanner<'a> {
    text: &'a str,
    offset: usize,
    /// Whether it has looked past the end, so that more text could change what it found.
    needs_more_input: bool,
    pub(super) whole_floats: WholeFloats,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            offset: 0,
            needs_more_input: false,
            whole_floats: WholeFloats::default(),
        }
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    pub(super) fn needs_more_input(&self) -> bool {
        self.needs_more_input
    }

    /// Goes back to an earlier offset, to read again or to report an error there.
    pub(super) fn rewind(&mut self, offset: usize) {
        self.offset = offset;
    }

    #[inline]
    fn peek(&mut self) -> Option<u8> {
        let byte = self.text.as_bytes().get(self.offset).copied();
        if byte.is_none() {
            self.needs_more_input = true;
        }
        byte
    }

    #[inline]
    fn eat_byte(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.offset += usize::from(found);
        found
    }

    /// Steps over white space, and gives the first byte of the next token.
    #[inline]
    pub(super) fn peek_token(&mut self) -> Option<u8> {
        loop {
            match self.peek() {
                Some(b' ' | b'\n' | b'\r' | b'\t') => self.offset += 1,
                other => return other,
            }
        }
    }

    /// Takes this punctuation if it comes next.
    #[inline]
    pub(super) fn eat(&mut self, punctuation: u8) -> bool {
        let found = self.peek_token() == Some(punctuation);
        self.offset += usize::from(found);
        found
    }

    #[inline]
    pub(super) fn expect(&mut self, punctuation: u8, expected: &str) -> Result<(), Error> {
        if self.eat(punctuation) {
            Ok(())
        } else {
            Err(self.unexpected(expected))
        }
    }

    /// The error for whatever stands at the cursor, in place of `expected`.
    #[cold]
    pub(super) fn unexpected(&mut self, expected: &str) -> Error {
        let start = self.offset;
        let word = self.take_word();
        self.offset = start;
        let found = match (word, self.text[start..].chars().next()) {
            (_, None) => {
                return Error::new(
                    ErrorKind::Truncated,
                    format!("expected {expected}, found the end of the input"),
                );
            }
            (_, Some('/' | '#')) => return malformed("JSON does not allow comments"),
            (_, Some('\'' | '“' | '”' | '‘' | '’')) => {
                return malformed("JSON strings need straight double quotes");
            }
            (_, Some('`')) => {
                return malformed(
                    "JSON does not allow backticks (if this is a Markdown fence, remove it)",
                );
            }
            ("NaN" | "Infinity", _) => {
                let sign = if word != "NaN" && self.text[..start].ends_with('-') {
                    "-"
                } else {
                    ""
                };
                return malformed(format!(
                    r#"JSON has no {word} (write {{"$float": "{sign}{word}"}})"#
                ));
            }
            ("", Some(symbol)) => format!("{symbol:?}"),
            (word, _) => quote(word),
        };
        malformed(format!("expected {expected}, found {found}"))
    }

    fn take_word(&mut self) -> &'a str {
        let start = self.offset;
        while self
            .peek()
            .is_some_and(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        {
            self.offset += 1;
        }
        &self.text[start..self.offset]
    }

    /// Reads `true`, `false` or `null`.
    pub(super) fn literal(&mut self) -> Result<Node, Error> {
        let start = self.offset;
        match self.take_word() {
            "true" => Ok(Node::Bool(true)),
            "false" => Ok(Node::Bool(false)),
            "null" => Ok(Node::Null),
            _ => {
                self.offset = start;
                Err(self.unexpected("a value"))
            }
        }
    }

    /// Reads an integer or, if it has a fraction or an exponent, a float.
    #[inline]
    pub(super) fn number(&mut self) -> Result<Node, Error> {
        let start = self.offset;
        let is_negative = self.eat_byte(b'-');
        let digits = self.digits()?;
        let integer_end = self.offset;
        if self.eat_byte(b'.') {
            self.digits()?;
        }
        if self.eat_byte(b'e') || self.eat_byte(b'E') {
            let _has_sign = self.eat_byte(b'-') || self.eat_byte(b'+');
            self.digits()?;
        }
        let text = &self.text[start..self.offset];
        let number = if digits.len() > 1 && digits.starts_with('0') {
            Err("has a leading zero")
        } else if self.offset > integer_end || text == "-0" {
            text.parse()
                .ok()
                .filter(|float: &f64| float.is_finite())
                .map(|float| match self.whole_floats {
                    WholeFloats::Rounded => Node::F64(float),
                    WholeFloats::Exact => exact_if_whole(text, float),
                })
                .ok_or("is too large for a float")
        } else {
            let integer = if is_negative {
                text.parse::<i64>().map(i128::from)
            } else {
                text.parse::<u64>().map(i128::from)
            };
            integer
                .map(Node::Integer)
                .map_err(|_| "does not fit in 64 bits (write it as a string, or as a float)")
        };
        number.map_err(|why| {
            self.offset = start;
            malformed(format!("the number {} {why}", quote(text).replace('"', "")))
        })
    }

    #[inline]
    fn digits(&mut self) -> Result<&'a str, Error> {
        let start = self.offset;
        while self.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            self.offset += 1;
        }
        if self.offset == start {
            Err(self.unexpected("a digit"))
        } else {
            Ok(&self.text[start..self.offset])
        }
    }

    /// Reads the rest of a string, after its opening quote.
    #[inline]
    pub(super) fn string(&mut self) -> Result<Cow<'a, str>, Error> {
        let plain = self.unescaped_run();
        if self.eat_byte(b'"') {
            Ok(Cow::Borrowed(plain))
        } else {
            self.escaped_string(plain).map(Cow::Owned)
        }
    }

    #[inline]
    fn unescaped_run(&mut self) -> &'a str {
        let rest = &self.text[self.offset..];
        let len = unescaped_len(rest.as_bytes());
        self.offset += len;
        &rest[..len]
    }

    fn escaped_string(&mut self, start: &str) -> Result<String, Error> {
        let mut string = String::with_capacity(start.len() + 64);
        string.push_str(start);
        while !self.eat_byte(b'"') {
            match self.peek() {
                Some(b'\\') => string.push(self.escape()?),
                Some(b'\n' | b'\r') => {
                    return Err(malformed(
                        r"the line ends inside a string (close it, or write \n)",
                    ));
                }
                Some(control) => {
                    return Err(malformed(format!(
                        r"a string holds a control character (write \u{control:04x})"
                    )));
                }
                None => {
                    return Err(Error::new(
                        ErrorKind::Truncated,
                        "the input ends inside a string",
                    ));
                }
            }
            string.push_str(self.unescaped_run());
        }
        Ok(string)
    }

    fn escape(&mut self) -> Result<char, Error> {
        let start = self.offset;
        self.offset += 1;
        let letter = self.peek();
        self.offset += 1;
        let symbol = match letter {
            Some(same @ (b'"' | b'\\' | b'/')) => Ok(char::from(same)),
            Some(b'b') => Ok('\u{8}'),
            Some(b'f') => Ok('\u{c}'),
            Some(b'n') => Ok('\n'),
            Some(b'r') => Ok('\r'),
            Some(b't') => Ok('\t'),
            Some(b'u') => self.unicode_escape(),
            _ => Err(r"unknown escape (write a backslash as \\)"),
        };
        symbol.map_err(|why| {
            self.offset = start;
            malformed(why)
        })
    }

    fn unicode_escape(&mut self) -> Result<char, &'static str> {
        const UNPAIRED: &str = "half of a surrogate pair is not Unicode text";
        let first = self.code_unit()?;
        if let Some(symbol) = char::from_u32(first.into()) {
            return Ok(symbol);
        }
        if !(self.eat_byte(b'\\') && self.eat_byte(b'u')) {
            return Err(UNPAIRED);
        }
        char::decode_utf16([first, self.code_unit()?])
            .next()
            .and_then(Result::ok)
            .ok_or(UNPAIRED)
    }

    fn code_unit(&mut self) -> Result<u16, &'static str> {
        (0..4).try_fold(0, |unit, _| {
            let digit = self
                .peek()
                .and_then(|byte| char::from(byte).to_digit(16))
                .ok_or(r"\u needs four hex digits")?;
            self.offset += 1;
            Ok(unit << 4 | digit as u16)
        })
    }

    /// Whether the innermost open object ends with the value that comes next. It checks nothing, and stays at that value.
    pub(super) fn is_last_member(&mut self) -> bool {
        self.peek_token();
        let (start, rest) = (self.offset, &self.text.as_bytes()[self.offset..]);
        self.offset += EndFinder::default().value_len(rest).unwrap_or(rest.len());
        let is_last = self.peek_token() == Some(b'}');
        self.offset = start;
        is_last
    }
}

/// The node for `text`, whose nearest double is `float`, under [`WholeFloats::Exact`].
#[cold]
fn exact_if_whole(text: &str, float: f64) -> Node {
    let is_small = float.abs() < (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let is_integer_text =
        !text.contains(['e', 'E']) && text.trim_end_matches('0').ends_with(['.', '-']);
    if float.fract() != 0.0 || is_small && is_integer_text {
        return Node::F64(float);
    }
    // A number too long for a decimal is no 64-bit integer. A large double is never taken for one; in place of a small
    // one goes a short fraction that rounds to it.
    let stand_in = || match float {
        0.0 => format!("{}1e-999", if float.is_sign_negative() { "-" } else { "" }),
        _ => format!("{float}.00000000000000001"),
    };
    let decimal = text
        .parse()
        .ok()
        .or_else(|| is_small.then(stand_in)?.parse().ok());
    decimal.map_or(Node::F64(float), Node::Decimal)
}

pub(super) fn malformed(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Malformed, message)
}
