//! BDSF straight into JSON. A tree would take 32 bytes for each byte of a binary, which BDSF stores as an array.

use std::io::Write;
use std::vec;

use bdsp_runtime::Limits;

use super::writer::{DictForm, Writer};
use crate::bdsf::Value;
use crate::bdsf::file::Contents;
use crate::bdsf::read::{Parser, Token};
use crate::{Error, Node};

/// What must be known of a container before it is written.
#[derive(Clone, Copy)]
struct Shape {
    len: usize,
    form: DictForm,
}

/// A document that has been checked.
struct Checked<'a> {
    parser: Parser<'a, 'static>,
    /// One for each container, in the order in which they open.
    shapes: Vec<Shape>,
}

impl<W: Write> Writer<W> {
    /// Writes one BDSF file, as [`write`](Self::write) would its node.
    pub(crate) fn write_bdsf(&mut self, file: &[u8], limits: Limits) -> Result<(), Error> {
        let contents = Contents::read(file, limits, None, |first_pass| {
            let (parser, mut shapes) = (first_pass.restarted(), Vec::new());
            first_pass.read_document(|parser| measure(parser, Token::DOCUMENT, &mut shapes))?;
            Ok(Checked { parser, shapes })
        })?;
        self.line(|writer| match contents {
            Contents::Single(document) => writer.bdsf_document(document),
            Contents::Multi(documents) => {
                let form = form_for(documents.iter().map(|(name, _)| name));
                writer.dict(form, documents, |writer, (name, document)| {
                    writer.entry(form, &name.try_into()?, |writer| {
                        writer.bdsf_document(document)
                    })
                })
            }
        })
    }

    fn bdsf_document(&mut self, Checked { parser, shapes }: Checked<'_>) -> Result<(), Error> {
        parser.read_document(|parser| self.bdsf(parser, Token::DOCUMENT, &mut shapes.into_iter()))
    }

    fn bdsf(
        &mut self,
        parser: &mut Parser<'_, '_>,
        token: Token,
        shapes: &mut vec::IntoIter<Shape>,
    ) -> Result<(), Error> {
        match token {
            Token::Scalar(scalar) => self.scalar(&scalar.try_into()?),
            Token::Array(declared) => {
                let Shape { len, .. } = shapes.next().unwrap_or(EMPTY);
                self.list(0..len, |writer, index, _| {
                    let item = parser.token(declared)?;
                    writer
                        .bdsf(parser, item, shapes)
                        .map_err(|error| error.in_index(index))
                })?;
                parser.has_item(declared).map(drop)
            }
            Token::Dictionary(declared) => {
                let Shape { len, form } = shapes.next().unwrap_or(EMPTY);
                self.dict(form, 0..len, |writer, _| {
                    let key = parser.next_key()?.map_or(Ok(Node::Null), Node::try_from)?;
                    let value = parser.token(declared)?;
                    writer.entry(form, &key, |writer| writer.bdsf(parser, value, shapes))
                })?;
                parser.next_key().map(drop)
            }
        }
    }
}

const EMPTY: Shape = Shape {
    len: 0,
    form: DictForm::Object,
};

fn measure(
    parser: &mut Parser<'_, '_>,
    token: Token,
    shapes: &mut Vec<Shape>,
) -> Result<(), Error> {
    let place = shapes.len();
    match token {
        Token::Scalar(_) => {}
        Token::Array(declared) => {
            shapes.push(EMPTY);
            parser.each_item(declared, |parser, _, item| {
                shapes[place].len += 1;
                measure(parser, item, shapes)
            })?;
        }
        Token::Dictionary(declared) => {
            shapes.push(EMPTY);
            let mut keys = Vec::new();
            parser.each_entry(declared, |parser, key, value| {
                keys.push(key.clone());
                measure(parser, value, shapes)
            })?;
            shapes[place] = Shape {
                len: keys.len(),
                form: form_for(keys.iter()),
            };
        }
    }
    Ok(())
}

fn form_for<'a>(keys: impl Iterator<Item = &'a Value>) -> DictForm {
    DictForm::for_any_keys(keys.map(Value::as_str))
}
