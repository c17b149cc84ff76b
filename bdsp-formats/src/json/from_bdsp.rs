//! BDSP straight into JSON, with no tree in between.

use std::io::Write;

use bdsp_runtime::{Kind, Value, View};

use super::Writer;
use super::writer::DictForm;
use crate::{Error, bdsp};

/// A dictionary's keys must all be seen before it is written. This many entries are kept, and so are read only once.
const KEPT_ENTRIES: usize = 64;

impl<W: Write> Writer<W> {
    /// Writes one BDSP record. It gives the text of [`write`](Self::write), but builds no tree.
    ///
    /// ```
    /// use bdsp_formats::json::{Layout, Writer};
    ///
    /// let mut line = Vec::new();
    /// Writer::new(&mut line, Layout::Compact).write_bdsp(&bdsp_runtime::to_vec(&("north", 21.5))?)?;
    /// assert_eq!(line, b"[\"north\",21.5]\n");
    /// # Ok::<(), bdsp_formats::Error>(())
    /// ```
    pub fn write_bdsp(&mut self, record: &[u8]) -> Result<(), Error> {
        let root = bdsp::view(record)?;
        self.line(|writer| writer.view(root, &mut Vec::with_capacity(32)))
    }

    /// `keys` is scratch space for finding repeated keys, shared by all dictionaries.
    fn view<'a>(&mut self, view: View<'a>, keys: &mut Vec<&'a str>) -> Result<(), Error> {
        match view.kind() {
            Kind::String => self.string(view.decode()?),
            Kind::Binary => self.binary(view.decode()?),
            Kind::List => self
                .list(view.items()?, |writer, index, item| {
                    writer
                        .view(item?, keys)
                        .map_err(|error| error.in_index(index))
                })
                .map_err(|error| error.at_offset(view.offset())),
            Kind::Dict => {
                let (mut first, mut rest) = (Vec::with_capacity(16), view.entries()?);
                first.extend(rest.by_ref().take(KEPT_ENTRIES));
                keys.clear();
                keys.extend(first.iter().flatten().map(|&(key, _)| key));
                if keys.len() == KEPT_ENTRIES {
                    keys.extend(
                        view.entries()?
                            .skip(KEPT_ENTRIES)
                            .flatten()
                            .map(|(key, _)| key),
                    );
                }
                let form = DictForm::for_keys(keys);
                let written = self.dict(form, first.into_iter().chain(rest), |writer, entry| {
                    let (key, value) = entry?;
                    writer.string(key)?;
                    writer.after_key(form);
                    writer.view(value, keys).map_err(|error| error.in_key(key))
                });
                written.map_err(|error| error.at_offset(view.offset()))
            }
            _ => self.scalar(&view.decode::<Value>()?.into()),
        }
    }
}
