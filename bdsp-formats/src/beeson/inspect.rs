//! A file cut into annotated spans.

use std::ops::Range;

use super::layout::{SEGMENT_LEN, V0_1_MAGIC};
use super::limits::Depth;
use super::read::Reader;
use super::slot::{Container, Slot};
use super::table::Table;
use super::{Layout, Options, Value};
use crate::{Error, Node, Span};

/// Gives `visit` each part of a file in order, up to the first damage.
pub fn inspect(bytes: &[u8], options: &Options, visit: &mut dyn FnMut(Span)) -> Result<(), Error> {
    let (reader, root) = Reader::new(&bytes, options)?;
    let mut inspector = Inspector { reader, visit };
    inspector.header(root);
    inspector.value(root, None, options.depth())
}

struct Inspector<'a> {
    reader: Reader<'a>,
    visit: &'a mut dyn FnMut(Span),
}

impl Inspector<'_> {
    fn header(&mut self, root: Slot) {
        let layout = self.reader.layout;
        let code = layout.header_len() - layout.code_len()..layout.header_len();
        let version = match layout {
            Layout::V0_1 => 0..V0_1_MAGIC.len(),
            Layout::Draft => {
                let note = if self.reader.key.is_some() {
                    "XORed into the rest"
                } else {
                    "no obfuscation"
                };
                (self.visit)(Span::new(0..SEGMENT_LEN, 0, "key").with_note(note));
                SEGMENT_LEN..code.start
            }
        };
        (self.visit)(Span::new(version.clone(), 0, "version").with_note(layout.to_string()));
        self.padding(version.end..code.start, 0);
        (self.visit)(Span::new(code.clone(), 0, "root type").with_note(root.ty.name()));
        if let Some(address) = root.ty.address() {
            (self.visit)(
                Span::new(code.end..root.extent.start, 0, "table address")
                    .with_note(address.to_string()),
            );
        }
    }

    fn value(&mut self, slot: Slot, label: Option<String>, depth: Depth) -> Result<(), Error> {
        let level = depth.entered();
        if !slot.is_container() {
            let value = self.reader.scalar(slot)?;
            self.scalar(slot, value, label, level);
            return Ok(());
        }
        let (mut container, depth) = self.reader.enter(slot, depth)?;
        self.container_header(&container, slot, label, level);
        while let Some((index, item)) = container.next_slot()? {
            let label = item_label(&container.table, index, container.key());
            self.value(item, Some(label), depth)
                .map_err(|error| container.table.in_item(index, error))?;
        }
        self.reader.close(container.rest)?;
        self.padding(container.rest.start..container.rest.end, level + 1);
        Ok(())
    }

    fn scalar(&mut self, slot: Slot, value: Value, label: Option<String>, level: usize) {
        let mut span = Span::new(slot.extent.start..slot.extent.end, level, slot.ty.name());
        span.note = label;
        (self.visit)(span.with_value(value.into()));
    }

    /// Everything ahead of a container's first item.
    fn container_header(
        &mut self,
        container: &Container,
        slot: Slot,
        label: Option<String>,
        level: usize,
    ) {
        let (table, start) = (&container.table, slot.extent.start);
        let is_stored = slot.ty.address().is_some();
        let mut notes = Vec::from_iter(label);
        notes.push(pluralize(table.shape.count, "item"));
        if is_stored {
            notes.push("table in the store".to_owned());
        }
        let head_len = if is_stored {
            0
        } else {
            table.shape.head().len()
        };
        (self.visit)(
            Span::new(start..start + head_len, level, table.shape.ty.name())
                .with_note(notes.join(", ")),
        );
        if !is_stored {
            self.table(table, start, level + 1);
        }
        if table.is_null_len() > 0 {
            let end = container.rest.start;
            (self.visit)(Span::new(
                end - table.is_null_len()..end,
                level + 1,
                "is-null bits",
            ));
        }
    }

    fn table(&mut self, table: &Table, start: usize, level: usize) {
        let shape = &table.shape;
        let in_file = |range: Range<usize>| start + range.start..start + range.end;
        for (index, (key, item)) in table.items().enumerate() {
            let or_null = if item.nullable { ", may be null" } else { "" };
            let size = pluralize(item.segments as usize, "segment");
            let note = format!(
                "{}: {}, {size}{or_null}",
                item_label(table, index, key),
                item.ty.name()
            );
            (self.visit)(
                Span::new(in_file(shape.definition(index)), level, "definition").with_note(note),
            );
        }
        if table.shape.ty.is_object() {
            let joined = table.keys.joined.to_string();
            let markers = in_file(shape.markers());
            let end = markers.start + joined.len() + 1;
            (self.visit)(
                Span::new(markers.start..end, level, "markers").with_value(Node::String(joined)),
            );
            self.padding(end..markers.end, level);
        }
        if !shape.may_be_null().is_empty() {
            (self.visit)(Span::new(
                in_file(shape.may_be_null()),
                level,
                "may-be-null bits",
            ));
        }
        self.padding(
            in_file(shape.may_be_null().end..shape.addresses().start),
            level,
        );
        let addresses = table.items().filter_map(|(_, item)| item.ty.address());
        for (address, at) in addresses.zip(in_file(shape.addresses()).step_by(SEGMENT_LEN)) {
            (self.visit)(
                Span::new(at..at + SEGMENT_LEN, level, "table address")
                    .with_note(address.to_string()),
            );
        }
    }

    fn padding(&mut self, range: Range<usize>, level: usize) {
        if !range.is_empty() {
            (self.visit)(Span::new(range, level, "padding"));
        }
    }
}

fn item_label(table: &Table, index: usize, key: &str) -> String {
    if table.shape.ty.is_object() {
        format!("{key:?}")
    } else {
        format!("[{index}]")
    }
}

fn pluralize(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
