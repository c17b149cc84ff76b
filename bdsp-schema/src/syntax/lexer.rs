//! From text to tokens.

use crate::report::{Problem, Span};

#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// Whatever starts with a digit or a minus sign; the parser says if it is a number.
    Number,
    /// With its quotes and escapes.
    String,
    UnclosedString,
    UnclosedComment,
    Symbol(char),
    End,
}

#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// The space and comments before the token.
    trivia: &'a str,
}

#[doc(hidden)]
#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    file: usize,
    offset: usize,
}

#[doc(hidden)]
impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: usize) -> Self {
        Self {
            text,
            file,
            offset: 0,
        }
    }

    pub fn next_token(&mut self) -> Token<'a> {
        let rest = &self.text[self.offset..];
        let (trivia, rest) = rest.split_at(trivia(rest).map(str::len).sum());
        let (kind, len) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some('"') => string(rest),
            Some('0'..='9' | '-') => (Kind::Number, number_len(rest)),
            Some(c) if is_word_char(c) => (Kind::Word, len_while(rest, is_word_char)),
            Some(_) if rest.starts_with("/*") => (Kind::UnclosedComment, rest.len()),
            Some(c) => (Kind::Symbol(c), c.len_utf8()),
        };
        let start = self.offset + trivia.len();
        self.offset = start + len;
        Token {
            kind,
            text: &rest[..len],
            span: Span {
                file: self.file,
                start,
                end: self.offset,
            },
            trivia,
        }
    }
}

#[doc(hidden)]
impl<'a> Token<'a> {
    /// The runs of space and the comments before the token.
    pub fn trivia(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        trivia(self.trivia)
    }

    /// The lines of the `///` comments before the token.
    pub fn docs(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.trivia().filter_map(Self::doc_line)
    }

    /// What a piece of trivia says, if it is a `///` comment.
    pub fn doc_line(piece: &str) -> Option<&str> {
        let line = piece
            .strip_prefix("///")
            .filter(|line| !line.starts_with('/'))?;
        Some(line.strip_prefix(' ').unwrap_or(line))
    }

    pub fn starts_line(&self) -> bool {
        self.trivia.contains('\n')
    }

    /// Whether the token can name a field or a variant.
    pub fn is_name(&self) -> bool {
        match self.kind {
            Kind::Word | Kind::String => true,
            Kind::Number => self.text.chars().all(is_word_char),
            _ => false,
        }
    }

    /// What a [`Kind::String`] stands for.
    pub fn unescape(&self) -> Result<String, Problem> {
        let mut rest = &self.text[1..self.text.len() - 1];
        let mut value = String::new();
        while let Some((plain, escaped)) = rest.split_once('\\') {
            let Some((c, after)) = escape(escaped) else {
                let start = self.span.end - 1 - escaped.len() - 1;
                let end = start + 1 + escaped.chars().next().map_or(0, char::len_utf8);
                return Err(Problem::new(
                    Span {
                        start,
                        end,
                        ..self.span
                    },
                    "invalid escape in a string",
                )
                .help(r#"the escapes are \\, \", \n, \r, \t, \0 and \u{1f600}"#));
            };
            value.push_str(plain);
            value.push(c);
            rest = after;
        }
        Ok(value + rest)
    }
}

/// Whether `text` is one [`Kind::Word`].
pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_word_char)
}

fn is_word_char(c: char) -> bool {
    // Combining accents are not alphanumeric, but some editors save `é` with one.
    c.is_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

fn len_while(text: &str, accepts: fn(char) -> bool) -> usize {
    text.find(|c| !accepts(c)).unwrap_or(text.len())
}

/// The runs of space and the comments that `text` starts with.
fn trivia(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let len = if text.starts_with("//") {
            len_while(text, |c| c != '\n')
        } else if let Some(comment) = text.strip_prefix("/*") {
            comment.find("*/")? + "/**/".len()
        } else {
            len_while(text, is_space)
        };
        let piece;
        (piece, text) = text.split_at(len);
        (len > 0).then_some(piece)
    })
}

fn string(text: &str) -> (Kind, usize) {
    let mut escaped = false;
    for (index, c) in text.char_indices().skip(1) {
        match c {
            '\n' => return (Kind::UnclosedString, index),
            '"' if !escaped => return (Kind::String, index + 1),
            _ => escaped = c == '\\' && !escaped,
        }
    }
    (Kind::UnclosedString, text.len())
}

fn number_len(text: &str) -> usize {
    let ends = |&(index, c): &(usize, char)| {
        let is_sign = matches!(c, '+' | '-') && text[..index].ends_with(['e', 'E']);
        !(is_word_char(c) || c == '.' || is_sign)
    };
    text.char_indices()
        .skip(1)
        .find(ends)
        .map_or(text.len(), |(index, _)| index)
}

/// The character that the text after a backslash stands for, and the text after that.
fn escape(text: &str) -> Option<(char, &str)> {
    let mut chars = text.chars();
    let c = match chars.next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        '0' => '\0',
        c @ ('\\' | '"' | '\'') => c,
        'u' => {
            let (hex, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
            return Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, rest));
        }
        _ => return None,
    };
    Some((c, chars.as_str()))
}
