//! Types that the wire or Rust cannot hold.

use super::checker::Checker;
use super::graph::Graph;
use super::walk::{Node, Slot, sited_nodes, slots};
use crate::report::{Problem, Span};
use crate::{Definition, Keep, Layout, Payload, Schema, Shape, Tagging, Type};

const LONGEST_TUPLE: usize = 16;

/// Values are built on the stack, a few times over in a debug build.
pub(super) const LARGEST_VALUE: usize = 256 << 10;

impl Schema {
    /// Whether `ty` can be the key of a map or the item of a set: a string, an integer, or an enum of
    /// unit variants that is written as a name or a number.
    #[doc(hidden)] // For the other crates of this workspace alone.
    pub fn is_key(&self, ty: &Type) -> bool {
        let is_bare = |payload: &Payload| {
            matches!(
                payload,
                Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name)
            )
        };
        matches!(self.resolve(ty), Type::String | Type::Integer(_))
            || self.as_enum(ty).is_some_and(|shape| {
                matches!(shape.tagging, Tagging::External | Tagging::Repr)
                    && !shape.variants.is_empty()
                    && shape
                        .variants
                        .iter()
                        .all(|variant| is_bare(&variant.payload) && !variant.untagged)
            })
    }
}

impl Checker<'_> {
    pub(super) fn types(&mut self) {
        for (definition, site) in self.definitions() {
            for (slot, node, span) in sited_nodes(definition, site) {
                self.node(definition, slot, node, span);
            }
        }
    }

    fn node(&mut self, definition: &Definition, slot: Slot<'_>, node: Node<'_>, span: Span) {
        let is_key =
            matches!(node.parent, Some(Type::Map(key, _)) if std::ptr::eq(&**key, node.ty));
        if is_key && !self.schema.is_key(node.ty) && !self.is_unknown(node.ty) {
            let problem = Problem::new(span, format!("`{}` cannot be the key of a map", node.ty));
            self.add(problem.help("a key is a string, an integer or an enum of unit variants; else use `list<(K, V)>`"));
        }
        if let Type::Set(item) = node.ty
            && !self.schema.is_key(item)
            && !self.is_unknown(item)
        {
            let problem = Problem::new(span, format!("`{item}` cannot be the item of a set"));
            let help =
                "an item is a string, an integer or an enum of unit variants; else use `list<T>`";
            self.add(problem.help(help));
        }
        let layout = match &definition.shape {
            Shape::Struct(shape) => Some(shape.options.layout),
            Shape::Enum(shape) => Some(shape.options.layout),
            Shape::Alias(_) | Shape::Newtype(_) => None,
        };
        let is_whole = node.parent.is_none();
        let has_key = is_whole && slot.field.is_some() && layout == Some(Layout::Dict);
        let is_payload =
            is_whole && slot.field.is_none() && !matches!(definition.shape, Shape::Alias(_));
        match node.ty {
            Type::Optional(inner) if matches!(**inner, Type::Optional(_)) && !has_key => self.add(
                Problem::new(
                    span,
                    "`??` tells a missing key from an undefined value, and there is no key here",
                )
                .help("use one `?`"),
            ),
            Type::Tuple(items) if items.len() > LONGEST_TUPLE && !is_payload => self.add(
                Problem::new(
                    span,
                    format!(
                        "a tuple has at most {LONGEST_TUPLE} items, and this has {}",
                        items.len()
                    ),
                )
                .help("a struct with `@layout(list)` has the same bytes"),
            ),
            _ => {}
        }
    }

    pub(super) fn sizes(&mut self) {
        let graph = Graph::inline(self.schema);
        let mut sizer = Sizer {
            schema: self.schema,
            group_of: &graph.group_of,
            sizes: vec![0; self.sites.len()],
        };
        for position in graph.bottom_up() {
            let (definition, site) = self.definition(position);
            let group = graph.group_of[position];
            let mut variants = vec![0_usize; site.members.len() + 1];
            for slot in slots(definition) {
                variants[slot.variant] =
                    variants[slot.variant].saturating_add(sizer.size(slot.ty, group));
            }
            let size = variants.into_iter().max().unwrap_or(0);
            let is_large_array = |ty: &Type| matches!(ty, Type::Array(item, len) if sizer.size(item, group).saturating_mul(*len) > LARGEST_VALUE);
            let array = sited_nodes(definition, site)
                .filter(|(_, node, _)| is_large_array(node.ty))
                .last();
            let (what, span) = match array {
                Some((_, _, span)) => ("this array".to_owned(), span),
                None if size > LARGEST_VALUE => (format!("`{}`", definition.name), site.name),
                None => {
                    sizer.sizes[position] = size;
                    continue;
                }
            };
            let message = format!(
                "{what} would take over {} KiB of stack",
                LARGEST_VALUE >> 10
            );
            self.add(Problem::new(span, message).help("keep the bulk in a `list` or in `bytes`"));
        }
    }
}

/// Estimates how much memory a value takes in Rust, padding aside.
struct Sizer<'a> {
    schema: &'a Schema,
    group_of: &'a [usize],
    sizes: Vec<usize>,
}

impl Sizer<'_> {
    /// The size of `ty` within a definition of the given recursion group. It is never zero, so
    /// that the length of an array always counts.
    fn size(&self, ty: &Type, group: usize) -> usize {
        const WORD: usize = 8;
        let size = match ty {
            Type::Unit | Type::Bool => 1,
            Type::Integer(integer) => {
                (integer.range().end() - integer.range().start()).ilog2() as usize / 8 + 1
            }
            Type::F32 => 4,
            Type::F64 | Type::DateTime => WORD,
            Type::String | Type::Bytes | Type::List(_) | Type::Set(_) | Type::Map(..) => 3 * WORD,
            Type::Any => 4 * WORD,
            Type::Optional(inner) => self.size(inner, group).saturating_add(1),
            Type::Array(item, len) => self.size(item, group).saturating_mul(*len),
            Type::Tuple(items) => items
                .iter()
                .fold(0, |sum, item| self.size(item, group).saturating_add(sum)),
            Type::Named(name) => match self.schema.position(name) {
                Some(target) if self.group_of[target] != group => self.sizes[target],
                _ => match self.schema.unalias(ty) {
                    Type::Named(_) => WORD,
                    written_out => self.size(written_out, group),
                },
            },
        };
        size.max(1)
    }
}
