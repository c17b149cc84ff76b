//! BDSF straight into JSON. A tree would take 32 bytes for each byte of a binary, which BDSF stores as an array.

use std::io::Write;
use std::vec;

use bdsp_runtime::Limits;

use super::writer::{Spelling, Writer};
use crate::bdsf::Value;
use crate::bdsf::file::Contents;
use crate::bdsf::read::{Parser, Token};
use crate::{Error, Node};

/// What must be known of a container before it is written.
#[derive(Clone, Copy)]
struct Outline {
    len: usize,
    spelling: Spelling,
}

/// A document that has been checked.
struct Checked<'a> {
    parser: Parser<'a, 'static>,
    /// One for each container, in the order in which they open.
    outlines: Vec<Outline>,
}

impl<W: Write> Writer<W> {
    /// Writes one BDSF file, as [`write`](Self::write) would its node.
    pub(crate) fn write_bdsf(&mut self, file: &[u8], limits: Limits) -> Result<(), Error> {
        let contents = Contents::read(file, limits, None, |first_pass| {
            let (parser, mut outlines) = (first_pass.restarted(), Vec::new());
            first_pass.read_document(|parser| outline(parser, Token::DOCUMENT, &mut outlines))?;
            Ok(Checked { parser, outlines })
        })?;
        self.line(|writer| match contents {
            Contents::Single(document) => writer.bdsf_document(document),
            Contents::Multi(documents) => {
                let spelling = spelling_for(documents.iter().map(|(name, _)| name));
                writer.dict(spelling, documents, |writer, (name, document)| {
                    writer.entry(spelling, &name.try_into()?, |writer| {
                        writer.bdsf_document(document)
                    })
                })
            }
        })
    }

    fn bdsf_document(&mut self, Checked { parser, outlines }: Checked<'_>) -> Result<(), Error> {
        parser.read_document(|parser| self.bdsf(parser, Token::DOCUMENT, &mut outlines.into_iter()))
    }

    fn bdsf(
        &mut self,
        parser: &mut Parser<'_, '_>,
        token: Token,
        outlines: &mut vec::IntoIter<Outline>,
    ) -> Result<(), Error> {
        match token {
            Token::Scalar(scalar) => self.scalar(&scalar.try_into()?),
            Token::Array(declared) => {
                let Outline { len, .. } = outlines.next().unwrap_or(EMPTY);
                self.list(0..len, |writer, index, _| {
                    let item = parser.token(declared)?;
                    writer
                        .bdsf(parser, item, outlines)
                        .map_err(|error| error.in_index(index))
                })?;
                parser.has_item(declared).map(drop)
            }
            Token::Dictionary(declared) => {
                let Outline { len, spelling } = outlines.next().unwrap_or(EMPTY);
                self.dict(spelling, 0..len, |writer, _| {
                    let key = parser.next_key()?.map_or(Ok(Node::Null), Node::try_from)?;
                    let value = parser.token(declared)?;
                    writer.entry(spelling, &key, |writer| {
                        writer.bdsf(parser, value, outlines)
                    })
                })?;
                parser.next_key().map(drop)
            }
        }
    }
}

const EMPTY: Outline = Outline {
    len: 0,
    spelling: Spelling::Object,
};

fn outline(
    parser: &mut Parser<'_, '_>,
    token: Token,
    outlines: &mut Vec<Outline>,
) -> Result<(), Error> {
    let place = outlines.len();
    match token {
        Token::Scalar(_) => {}
        Token::Array(declared) => {
            outlines.push(EMPTY);
            parser.each_item(declared, |parser, _, item| {
                outlines[place].len += 1;
                outline(parser, item, outlines)
            })?;
        }
        Token::Dictionary(declared) => {
            outlines.push(EMPTY);
            let mut keys = Vec::new();
            parser.each_entry(declared, |parser, key, value| {
                keys.push(key.clone());
                outline(parser, value, outlines)
            })?;
            outlines[place] = Outline {
                len: keys.len(),
                spelling: spelling_for(keys.iter()),
            };
        }
    }
    Ok(())
}

fn spelling_for<'a>(keys: impl Iterator<Item = &'a Value>) -> Spelling {
    Spelling::for_any_keys(keys.map(Value::as_str))
}
