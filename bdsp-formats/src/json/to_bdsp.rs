//! JSON straight into BDSP, with no tree in between.

use std::io::Read;

use bdsp_runtime::{Encode, Encoder};

use super::Reader;
use super::parser::{Key, Parser, Token};
use crate::bdsp::write::{self, ErrorStash, Written};
use crate::{Error, Fidelity, Node};

impl<R: Read> Reader<R> {
    /// Appends the next value to `out` as a BDSP record, or gives `false` at the end of the input.
    ///
    /// It gives the bytes of [`bdsp::from_node`](crate::bdsp::from_node) under [`Fidelity::Exact`], but builds no tree.
    ///
    /// ```
    /// let mut reader = bdsp_formats::json::Reader::new("[true]\n[]\n".as_bytes());
    /// let mut stream = Vec::new();
    /// while reader.append_bdsp(&mut stream)? {}
    /// assert_eq!(stream, [0x54, 1, 0x01, 0x54, 0]);
    /// # Ok::<(), bdsp_formats::Error>(())
    /// ```
    pub fn append_bdsp(&mut self, out: &mut Vec<u8>) -> Result<bool, Error> {
        let start = out.len();
        let found = self.parse_next(|parser| {
            out.truncate(start);
            write::append(out, |out, stash| {
                let root = root(parser);
                value(stash.catch(root)?, parser, out, stash)
            })
        });
        found
            .map(|found| found.is_some())
            .inspect_err(|_| out.truncate(start))
    }
}

fn root<'a>(parser: &mut Parser<'a>) -> Result<Token<'a>, Error> {
    match parser.token()? {
        Token::String(text) => {
            Err(parser.rewind_to_token(write::scalar_root(&Node::String(text.into_owned()))))
        }
        Token::Scalar(scalar) => Err(parser.rewind_to_token(write::scalar_root(&scalar))),
        container => Ok(container),
    }
}

fn next_value<'e>(
    parser: &mut Parser<'_>,
    out: Encoder<'e>,
    stash: &mut ErrorStash,
) -> Written<'e> {
    value(stash.catch(parser.token())?, parser, out, stash)
}

#[inline]
fn value<'a, 'e>(
    token: Token<'a>,
    parser: &mut Parser<'a>,
    out: Encoder<'e>,
    stash: &mut ErrorStash,
) -> Written<'e> {
    match token {
        Token::String(text) => text.encode(out),
        Token::Scalar(scalar) => write::scalar(&scalar, Fidelity::Exact, out, stash)
            .map_err(|error| parser.rewind_to_token(error)),
        Token::List(mut items) => {
            let mut list = out.list()?;
            while stash.catch(parser.next_item(&mut items))? {
                list = list.item_with(|out| next_value(parser, out, stash))?;
            }
            list.end()
        }
        Token::Dict(mut entries) => {
            let mut dict = out.dict()?;
            while let Some(key) = stash.catch(parser.next_key(&mut entries))? {
                let key = match key {
                    Key::String(text) => text,
                    Key::Scalar(scalar) => {
                        let text = write::key_text(&scalar, Fidelity::Exact)
                            .map_err(|error| parser.rewind_to_token(error));
                        stash.catch(text)?.into_owned().into()
                    }
                };
                dict = dict.entry_with(&key, |out| next_value(parser, out, stash))?;
            }
            dict.end()
        }
    }
}
