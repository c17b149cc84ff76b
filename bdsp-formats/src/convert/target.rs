//! What to convert into.

use bdsp_runtime::Limits;

use super::Format;
use crate::schema::Typed;
use crate::{Error, Fidelity, Node, bdp, bdsf, bdsp, beeson, json};

/// What to convert into. Settings that are for another format have no effect.
#[derive(Clone, Copy, Debug)]
pub struct Target<'a> {
    pub(super) format: Format,
    pub(super) fidelity: Fidelity,
    pub(super) json: json::Layout,
    pub(super) bdsf: Option<bdsf::Layout>,
    pub(super) beeson: beeson::Options<'a>,
    pub(super) typed: Option<&'a Typed<'a>>,
}

impl<'a> Target<'a> {
    /// Writes `format`, and refuses to lose anything.
    pub fn new(format: Format) -> Self {
        let target = Self {
            format,
            fidelity: Fidelity::Exact,
            json: json::Layout::Compact,
            bdsf: None,
            beeson: beeson::Options::new(),
            typed: None,
        };
        target.with_beeson(target.beeson)
    }

    /// The format that it writes.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Sets what becomes of a value that the format cannot hold.
    #[must_use]
    pub fn with_fidelity(self, fidelity: Fidelity) -> Self {
        Self { fidelity, ..self }
    }

    /// Checks each value against a type, and writes what the generated Rust type would.
    #[must_use]
    pub fn with_type(self, typed: &'a Typed<'a>) -> Self {
        Self {
            typed: Some(typed),
            ..self
        }
    }

    /// Sets how JSON is laid out.
    #[must_use]
    pub fn with_json(self, layout: json::Layout) -> Self {
        Self {
            json: layout,
            ..self
        }
    }

    /// Sets whether BDSF holds one document or several. The default is one, unless the source is BDSF with several.
    #[must_use]
    pub fn with_bdsf(self, layout: bdsf::Layout) -> Self {
        Self {
            bdsf: Some(layout),
            ..self
        }
    }

    /// Sets BeeSon's types, key and store. Its layout follows the format.
    #[must_use]
    pub fn with_beeson(self, options: beeson::Options<'a>) -> Self {
        Self {
            beeson: options.with_layout(self.format.beeson_layout()),
            ..self
        }
    }

    /// The bytes of one value.
    pub(super) fn encode(&self, node: &Node) -> Result<Vec<u8>, Error> {
        let Some(typed) = self.typed else {
            return self.encode_as_it_is(node);
        };
        let mut record = Vec::new();
        typed.encode(node, &mut record)?;
        if self.format == Format::Bdsp {
            return Ok(record);
        }
        self.encode_as_it_is(&bdsp::to_node(&record, Limits::DEFAULT)?)
    }

    fn encode_as_it_is(&self, node: &Node) -> Result<Vec<u8>, Error> {
        match self.format {
            Format::Json => {
                let mut line = Vec::new();
                json::Writer::new(&mut line, self.json)
                    .write(node)
                    .map(|()| line)
            }
            Format::Bdsp => bdsp::from_node(node, self.fidelity),
            Format::Bdp => bdp::from_node(node, self.fidelity),
            Format::Bdsf => bdsf::File::from_node(
                node,
                self.bdsf.unwrap_or(bdsf::Layout::Single),
                self.fidelity,
            )?
            .to_vec(),
            Format::Beeson | Format::BeesonDraft => {
                beeson::from_node(node, self.fidelity, &self.beeson)
            }
        }
    }
}
