//! Names that are taken twice, in the schema or in Rust, and names that nothing defines.

use std::collections::{HashMap, HashSet};

use super::checker::Checker;
use super::walk::{nodes, records, sited_nodes};
use crate::report::{Problem, Span, did_you_mean};
use crate::rust_name::{Case, Named};
use crate::syntax::{Site, built_in_names};
use crate::{Schema, Shape, Type};

impl Checker<'_> {
    pub(super) fn names(&mut self) {
        self.siblings(self.schema.definitions(), self.sites, "type");
        self.constant_names();
        for (definition, site) in self.definitions() {
            if !Schema::is_type_name(&definition.name) {
                let message = format!("`{}` is a built-in type", definition.name);
                self.add(
                    Problem::new(site.name, message)
                        .help("choose another name, or start it with a capital"),
                );
            }
            if let Shape::Enum(shape) = &definition.shape {
                self.siblings(&shape.variants, &site.members, "variant");
            }
            for record in records(definition, site) {
                self.siblings(record.fields, &record.site.members, "field");
            }
        }
    }

    pub(super) fn siblings<T: Named>(&mut self, items: &[T], sites: &[Site], what: &str) {
        let (mut names, mut idents) = (HashMap::new(), HashMap::new());
        for (item, site) in items.iter().zip(sites) {
            let (name, ident) = (item.name(), item.bare_ident());
            if let Some(&first) = names.get(name) {
                let problem =
                    Problem::new(site.name, format!("the {what} `{name}` is defined twice"));
                self.add(
                    problem
                        .related(first, "first defined here")
                        .help("rename or remove one of them"),
                );
                continue;
            }
            names.insert(name, site.name);
            if !T::CASE.allows(&ident) {
                let case = match T::CASE {
                    Case::Snake => "a small letter",
                    Case::Camel | Case::Upper => "a capital",
                };
                let message = format!("`{ident}` cannot name a {what} in Rust");
                self.add(Problem::new(site.annotation("rust_name"), message).help(format!(
                    "use ASCII letters, digits and `_`, starting with {case}; `self`, `Self`, `super` and `crate` are taken"
                )));
            } else if let Some((other, first)) = idents.insert(ident.clone(), (name, site.name)) {
                let message = format!("`{other}` and `{name}` would both be `{ident}` in Rust");
                let help =
                    "give one of them `@rust_name(\"…\")`, which leaves the bytes as they are";
                self.add(
                    Problem::new(site.name, message)
                        .related(first, "the other one")
                        .help(help),
                );
            }
        }
    }

    pub(super) fn references(&mut self) {
        let in_definitions = (self.definitions())
            .flat_map(|(definition, site)| sited_nodes(definition, site))
            .map(|(_, node, span)| (node, span));
        let in_constants = (self.constants())
            .flat_map(|(constant, site)| nodes(&constant.ty).zip(site.types.iter().copied()));
        for (node, span) in in_definitions.chain(in_constants) {
            let Type::Named(name) = node.ty else { continue };
            match self.schema.position(name) {
                Some(target) => self.visible(name, span, self.sites[target].name),
                None => self.unknown(name, span),
            }
        }
    }

    /// Reports a name that is `used` in a file which does not import the one where it is `defined`.
    pub(super) fn visible(&mut self, name: &str, used: Span, defined: Span) {
        let files = (used.file, defined.file);
        let known = self.visibility.get(&files).copied();
        let is_visible = known.unwrap_or_else(|| self.imports(used.file, defined.file));
        self.visibility.insert(files, is_visible);
        if !is_visible {
            let message = format!("`{name}` is defined in a file that this one does not import");
            let problem = Problem::new(used, message).related(defined, "defined here");
            self.add(problem.help("add an `import` of that file"));
        }
    }

    /// Whether file `from` is `to`, or leads to it by imports.
    fn imports(&self, from: usize, to: usize) -> bool {
        let (mut pending, mut seen) = (vec![from], HashSet::new());
        while let Some(file) = pending.pop() {
            if file == to || self.schema.files()[file].imports.contains(&to) {
                return true;
            }
            pending.extend(
                self.schema.files()[file]
                    .imports
                    .iter()
                    .filter(|&&import| seen.insert(import)),
            );
        }
        false
    }

    fn unknown(&mut self, name: &str, span: Span) {
        let defined = self
            .schema
            .definitions()
            .iter()
            .map(|definition| definition.name.as_str());
        let help = (!self.report.is_full())
            .then(|| did_you_mean(name, defined.chain(built_in_names())))
            .flatten();
        let help = translate(name)
            .map(|ours| format!("did you mean {ours}?"))
            .or(help);
        let help = help.unwrap_or_else(|| "define it, or import the file that does".into());
        self.add(Problem::new(span, format!("unknown type `{name}`")).help(help));
    }
}

/// Our word for a type of Rust, Protocol Buffers or TypeScript.
fn translate(name: &str) -> Option<&'static str> {
    Some(match name {
        "int" | "integer" | "long" | "int64" | "isize" => "`i64`",
        "int32" => "`i32`",
        "uint32" => "`u32`",
        "uint" | "uint64" | "usize" | "u128" => "`u64`",
        "float" => "`f32` or `f64`",
        "double" | "number" => "`f64`",
        "boolean" => "`bool`",
        "str" | "text" | "char" => "`string`",
        "binary" | "blob" => "`bytes`",
        "date" | "timestamp" => "`datetime`",
        _ => return None,
    })
}
