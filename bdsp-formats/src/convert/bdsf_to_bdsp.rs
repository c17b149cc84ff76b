//! BDSF straight into BDSP. A tree would take 32 bytes for each byte of a binary, which BDSF stores as an array.

use bdsp_runtime::{Encoder, Limits};

use crate::bdsf::file::Contents;
use crate::bdsf::read::{Parser, Token};
use crate::bdsp::write::{self, Fault, Written};
use crate::{Error, Fidelity, Node};

/// The record that [`from_node`](crate::bdsp::from_node) would give for the node of a BDSF file.
pub(super) fn bdsf_to_bdsp(
    file: &[u8],
    limits: Limits,
    fidelity: Fidelity,
) -> Result<Vec<u8>, Error> {
    let contents = Contents::read(file, limits, None, |first_pass| {
        let parser = first_pass.restarted();
        first_pass.check().map(|()| parser)
    })?;
    let mut record = Vec::new();
    write::append(&mut record, |out, fault| match &contents {
        Contents::Single(parser) => document(parser, fidelity, out, fault),
        Contents::Multi(documents) => {
            let mut dict = out.dict()?;
            for (name, parser) in documents {
                let name = fault.catch(Node::try_from(name.clone()))?;
                let name = fault.catch(write::key_text(&name, fidelity))?;
                dict = dict.entry_with(&name, |out| document(parser, fidelity, out, fault))?;
            }
            dict.end()
        }
    })?;
    Ok(record)
}

fn document<'e>(
    parser: &Parser<'_, '_>,
    fidelity: Fidelity,
    out: Encoder<'e>,
    fault: &mut Fault,
) -> Written<'e> {
    let mut parser = parser.restarted();
    fault.catch(parser.enter_document())?;
    value(Token::DOCUMENT, &mut parser, fidelity, out, fault)
}

fn value<'e>(
    token: Token,
    parser: &mut Parser<'_, '_>,
    fidelity: Fidelity,
    out: Encoder<'e>,
    fault: &mut Fault,
) -> Written<'e> {
    match token {
        Token::Scalar(scalar) => {
            write::scalar(&fault.catch(scalar.try_into())?, fidelity, out, fault)
        }
        Token::Array(declared) => {
            let mut list = out.list()?;
            while fault.catch(parser.has_item(declared))? {
                let item = fault.catch(parser.token(declared))?;
                list = list.item_with(|out| value(item, parser, fidelity, out, fault))?;
            }
            list.end()
        }
        Token::Dictionary(declared) => {
            let mut dict = out.dict()?;
            while let Some(key) = fault.catch(parser.next_key())? {
                let key = fault.catch(Node::try_from(key))?;
                let key = fault.catch(write::key_text(&key, fidelity))?;
                let item = fault.catch(parser.token(declared))?;
                dict = dict.entry_with(&key, |out| value(item, parser, fidelity, out, fault))?;
            }
            dict.end()
        }
    }
}
