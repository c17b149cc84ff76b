//! What to convert into.

use super::Format;
use crate::schema::Typed;
use crate::typed::{Intermediate, Plan};
use crate::{Error, Fidelity, Node, bdp, bdsf, bdsp, beeson, json};

/// What to convert into. Settings that are for another format have no effect.
///
/// ```
/// use bdsp_formats::Fidelity;
/// use bdsp_formats::convert::{Format, Source, Target};
///
/// // BDP has no numbers, so this one becomes text.
/// let target = Target::new(Format::Bdp).with_fidelity(Fidelity::Lossy);
/// let mut package = Vec::new();
/// Source::new(r#"{"id": 7}"#.as_bytes(), Format::Json).convert(&target, &mut package)?;
/// assert!(package.ends_with(b"7"));
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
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
            return self.encode_untyped(node);
        };
        let wire = typed.to_wire(node)?;
        let (value, plan) = (
            || Intermediate::of_node(&wire),
            || Plan::new(&typed.model, typed.id),
        );
        match self.format {
            Format::Json | Format::Bdsp => self.encode_untyped(&wire),
            Format::Bdp => bdp::typed::write_typed(&value()?, &plan(), self.fidelity),
            Format::Bdsf => {
                let file =
                    bdsf::from_bdsp::file(&value()?, &Default::default(), &plan(), self.fidelity)?;
                match self.bdsf {
                    Some(bdsf::Layout::Multi) => bdsf::file::split(&file),
                    Some(bdsf::Layout::Single) | None => Ok(file),
                }
            }
            Format::Beeson | Format::BeesonDraft => {
                beeson::typed::write_typed(&value()?, &plan(), self.fidelity, &self.beeson)
            }
        }
    }

    fn encode_untyped(&self, node: &Node) -> Result<Vec<u8>, Error> {
        match self.format {
            Format::Json => {
                let mut line = Vec::new();
                json::Writer::new(&mut line, self.json)
                    .write(node)
                    .map(|()| line)
            }
            Format::Bdsp => bdsp::from_node(node, self.fidelity),
            Format::Bdp => bdp::from_node(node, self.fidelity),
            Format::Bdsf => {
                let layout = self.bdsf.unwrap_or(bdsf::Layout::Single);
                bdsf::infer::write_node(node, layout, self.fidelity)
            }
            Format::Beeson | Format::BeesonDraft => {
                beeson::from_node(node, self.fidelity, &self.beeson)
            }
        }
    }
}
