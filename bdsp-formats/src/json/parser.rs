//! The grammar of the JSON form, pulled one value at a time, so that a caller can convert without building a tree.

use std::borrow::Cow;
use std::io;

use bdsp_runtime::{Limits, Path, Segment};

use super::scanner::{Scanner, malformed};
use super::wrapper::{self, PAIRS};
use crate::{Error, Node};

/// A scalar, or the start of a container.
pub(super) enum Token<'a> {
    String(Cow<'a, str>),
    Scalar(Node),
    List(Items),
    Dict(Entries<'a>),
}

/// An open list.
pub(super) struct Items {
    is_first: bool,
}

/// An open dictionary.
pub(super) enum Entries<'a> {
    Empty,
    /// An object. Its first key has been read already, to see whether it is a reserved one.
    Object(Option<Cow<'a, str>>),
    Pairs(Items),
}

pub(super) enum Key<'a> {
    String(Cow<'a, str>),
    Scalar(Node),
}

impl From<Key<'_>> for Node {
    fn from(key: Key<'_>) -> Self {
        match key {
            Key::String(text) => Self::String(text.into_owned()),
            Key::Scalar(scalar) => scalar,
        }
    }
}

pub(super) struct Parser<'a> {
    pub(super) scanner: Scanner<'a>,
    limits: Limits,
    depth: usize,
    /// Where the latest token starts.
    token_start: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, limits: Limits) -> Self {
        Self {
            scanner: Scanner::new(text),
            limits,
            depth: 0,
            token_start: 0,
        }
    }

    /// Moves back to the latest token, so that `error` is reported there.
    pub(super) fn rewind_to_token<E>(&mut self, error: E) -> E {
        self.scanner.rewind(self.token_start);
        error
    }

    /// Where the value at `path` starts, or the last one on the way to it.
    pub(super) fn offset_of(mut self, path: &Path) -> usize {
        let mut offset = 0;
        for segment in path.segments() {
            if !self.enter(segment).unwrap_or(false) {
                break;
            }
            self.scanner.peek_token();
            offset = self.scanner.offset();
        }
        offset
    }

    /// Moves to a member of the container that comes next, if it has that member.
    fn enter(&mut self, segment: &Segment) -> Result<bool, Error> {
        match (self.token()?, segment) {
            (Token::List(mut items), &Segment::Index(index)) => {
                for _ in 0..index {
                    if !self.next_item(&mut items)? {
                        return Ok(false);
                    }
                    self.node()?;
                }
                self.next_item(&mut items)
            }
            (Token::Dict(mut entries), Segment::Key(wanted)) => {
                while let Some(key) = self.next_key(&mut entries)? {
                    if Node::from(key).to_text().as_ref() == Some(wanted) {
                        return Ok(true);
                    }
                    self.node()?;
                }
                Ok(false)
            }
            _ => Ok(false),
        }
    }

    /// Reads a whole value.
    pub(super) fn node(&mut self) -> Result<Node, Error> {
        match self.token()? {
            Token::String(text) => Ok(Node::String(text.into_owned())),
            Token::Scalar(scalar) => Ok(scalar),
            Token::List(mut items) => {
                let mut list = Vec::new();
                while self.next_item(&mut items)? {
                    list.try_reserve(1).map_err(io::Error::from)?;
                    list.push(self.node().map_err(|error| error.in_index(list.len()))?);
                }
                Ok(Node::List(list))
            }
            Token::Dict(mut entries) => {
                let mut dict = Vec::new();
                while let Some(key) = self.next_key(&mut entries)? {
                    let key = Node::from(key);
                    let value = self.node().map_err(|error| error.in_entry(&key))?;
                    dict.try_reserve(1).map_err(io::Error::from)?;
                    dict.push((key, value));
                }
                Ok(Node::Dict(dict))
            }
        }
    }

    #[inline]
    pub(super) fn token(&mut self) -> Result<Token<'a>, Error> {
        let first = self.scanner.peek_token();
        self.token_start = self.scanner.offset();
        match first {
            Some(b'"') => self.string("a value").map(Token::String),
            Some(b'-' | b'0'..=b'9') => self.scanner.number().map(Token::Scalar),
            Some(b'[') => {
                self.scanner.eat(b'[');
                self.descend(Token::List(Items { is_first: true }))
            }
            Some(b'{') => self.object(),
            _ => self.scanner.literal().map(Token::Scalar),
        }
    }

    #[inline]
    fn string(&mut self, expected: &str) -> Result<Cow<'a, str>, Error> {
        self.scanner.expect(b'"', expected)?;
        self.scanner.string()
    }

    #[inline]
    fn member_key(&mut self) -> Result<Cow<'a, str>, Error> {
        let key = self.string("a key in double quotes")?;
        self.scanner.expect(b':', "':'")?;
        Ok(key)
    }

    #[inline]
    fn descend(&mut self, container: Token<'a>) -> Result<Token<'a>, Error> {
        if self.depth >= self.limits.depth() {
            return Err(self.rewind_to_token(Error::too_deep(self.limits)));
        }
        self.depth += 1;
        Ok(container)
    }

    fn object(&mut self) -> Result<Token<'a>, Error> {
        self.scanner.eat(b'{');
        if self.scanner.eat(b'}') {
            return self.descend(Token::Dict(Entries::Empty));
        }
        let key = self.member_key()?;
        if !(wrapper::is_reserved(&key) && self.scanner.is_last_member()) {
            return self.descend(Token::Dict(Entries::Object(Some(key))));
        }
        if key == PAIRS && self.scanner.eat(b'[') {
            return self.descend(Token::Dict(Entries::Pairs(Items { is_first: true })));
        }
        let content = match self.scanner.peek_token() {
            Some(b'"') if key != PAIRS => Node::String(self.string("a string")?.into_owned()),
            Some(b'-' | b'0'..=b'9') => self.scanner.number()?,
            _ => return Err(self.rewind_to_token(wrapper::wrong_content(&key))),
        };
        let scalar =
            wrapper::unwrap(&key, &content).map_err(|error| self.rewind_to_token(error))?;
        self.scanner.expect(b'}', "'}'")?;
        Ok(Token::Scalar(scalar))
    }

    /// Moves to the next item of a list, or past its end.
    #[inline]
    pub(super) fn next_item(&mut self, items: &mut Items) -> Result<bool, Error> {
        if self.scanner.eat(b']') {
            self.depth -= 1;
            return Ok(false);
        }
        if !std::mem::take(&mut items.is_first) {
            self.comma(b']', "',' or ']'")?;
        }
        Ok(true)
    }

    /// Reads the next key of a dictionary, or moves past its end.
    #[inline]
    pub(super) fn next_key(&mut self, entries: &mut Entries<'a>) -> Result<Option<Key<'a>>, Error> {
        match entries {
            Entries::Pairs(pairs) => return self.next_pair(pairs),
            Entries::Object(first @ Some(_)) => return Ok(first.take().map(Key::String)),
            Entries::Object(None) if !self.scanner.eat(b'}') => {
                self.comma(b'}', "',' or '}'")?;
                return Ok(Some(Key::String(self.member_key()?)));
            }
            Entries::Object(None) | Entries::Empty => self.depth -= 1,
        }
        Ok(None)
    }

    fn next_pair(&mut self, pairs: &mut Items) -> Result<Option<Key<'a>>, Error> {
        if !pairs.is_first {
            self.scanner.expect(b']', "']' after a key and a value")?;
        }
        if !self.next_item(pairs)? {
            self.scanner.expect(b'}', "'}'")?;
            return Ok(None);
        }
        self.scanner.expect(b'[', "a [key, value] pair")?;
        let key = match self.token()? {
            Token::String(text) => Key::String(text),
            Token::Scalar(scalar) => Key::Scalar(scalar),
            Token::List(_) | Token::Dict(_) => {
                return Err(
                    self.rewind_to_token(malformed("a key cannot be a list or a dictionary"))
                );
            }
        };
        self.scanner.expect(b',', "',' and a value")?;
        Ok(Some(key))
    }

    #[inline]
    fn comma(&mut self, closer: u8, expected: &str) -> Result<(), Error> {
        let comma = self.scanner.offset();
        self.scanner.expect(b',', expected)?;
        if self.scanner.peek_token() == Some(closer) {
            self.scanner.rewind(comma);
            return Err(malformed("JSON does not allow a trailing comma"));
        }
        Ok(())
    }
}
