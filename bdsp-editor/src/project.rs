//! A schema with its imports, and what each name in it stands for.

use std::collections::{HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};

use bdsp_schema::Files;
use bdsp_schema::tooling::{Disk, Kind, Lexer, Loaded, Slot};

use crate::files::identity;
use crate::outline::{Item, ItemKind, Outline, Word, unquote};

/// The file that a project was loaded from.
pub(crate) const ROOT: usize = 0;

/// A schema with its imports, which may have mistakes.
pub struct Project {
    pub(crate) loaded: Loaded,
    /// One for each file.
    pub(crate) outlines: Vec<Outline>,
    /// The [`identity`] of each file.
    pub(crate) paths: Vec<PathBuf>,
    types: HashMap<String, Symbol>,
}

/// An item of some file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Symbol {
    pub(crate) file: usize,
    item: usize,
}

impl Project {
    /// Reads the schema at `path`, with its imports.
    pub fn load(path: &Path) -> Self {
        Self::load_from(&Disk, path)
    }

    pub(crate) fn load_from(files: &dyn Files, path: &Path) -> Self {
        let loaded = Loaded::new(files, path);
        let mut project = Self {
            outlines: (loaded.sources.iter())
                .map(|source| Outline::new(&source.text))
                .collect(),
            paths: loaded
                .files
                .iter()
                .map(|file| identity(&file.path))
                .collect(),
            types: HashMap::new(),
            loaded,
        };
        // The first definition of a name is the one that counts.
        project.types = (project.definitions().rev())
            .filter(|&symbol| project.item(symbol).kind != ItemKind::Constant)
            .map(|symbol| (project.item(symbol).name.clone(), symbol))
            .collect();
        project
    }

    /// The file and the line nearest to a path that `compat` reports, such as `Order.lines[].price`.
    pub fn locate(&self, path: &str) -> Option<(&Path, usize)> {
        let mut lexer = Lexer::new(path, ROOT);
        let mut names = std::iter::repeat_with(|| lexer.next_token())
            .take_while(|token| token.kind != Kind::End)
            .filter(|token| matches!(token.kind, Kind::Word | Kind::String))
            .map(|token| unquote(&token));
        let mut symbol = self.type_named(&names.next()?)?;
        for name in names {
            let Some(member) = self.member_at_any_depth(symbol, &name) else {
                // The member is gone, so show the type that had it.
                symbol = self.holders(symbol).pop().unwrap_or(symbol);
                break;
            };
            symbol = member;
        }
        let source = &self.loaded.sources[symbol.file];
        let before = &source.text[..self.item(symbol).name_range.start];
        Some((&source.path, before.matches('\n').count() + 1))
    }

    pub(crate) fn text(&self, file: usize) -> &str {
        (self.loaded.sources.get(file)).map_or("", |source| &source.text)
    }

    pub(crate) fn item(&self, symbol: Symbol) -> &Item {
        &self.outlines[symbol.file].items[symbol.item]
    }

    /// The types and constants of every file.
    pub(crate) fn definitions(&self) -> impl DoubleEndedIterator<Item = Symbol> {
        self.outlines
            .iter()
            .enumerate()
            .flat_map(|(file, outline)| {
                let items = outline.items.iter().enumerate();
                items
                    .filter(|(_, item)| !matches!(item.kind, ItemKind::Field | ItemKind::Variant))
                    .map(move |(item, _)| Symbol { file, item })
            })
    }

    pub(crate) fn constants(&self) -> impl Iterator<Item = Symbol> {
        (self.definitions()).filter(|&symbol| self.item(symbol).kind == ItemKind::Constant)
    }

    pub(crate) fn type_named(&self, name: &str) -> Option<Symbol> {
        self.types.get(name).copied()
    }

    /// The item that a word of the root file declares or mentions.
    pub(crate) fn resolve(&self, index: usize) -> Option<Symbol> {
        let word = &self.outlines[ROOT].words[index];
        let name = word.name(self.text(ROOT));
        let is_named = |&symbol: &Symbol| self.item(symbol).name == name;
        let constant = || {
            self.constants()
                .find(is_named)
                .filter(|_| word.kind == Kind::Word)
        };
        match word.slot? {
            Slot::Definition | Slot::Field | Slot::Variant => owner(word),
            Slot::Type => self.type_named(&name),
            Slot::Length => constant(),
            Slot::Key => self.choices(index).into_iter().find(is_named),
            Slot::Value => self
                .choices(index)
                .into_iter()
                .find(is_named)
                .or_else(constant),
            Slot::Keyword | Slot::ImportPath | Slot::Annotation | Slot::Argument => None,
        }
    }

    /// The fields and variants that a key or a value of the root file may name.
    pub(crate) fn choices(&self, index: usize) -> Vec<Symbol> {
        let words = &self.outlines[ROOT].words;
        let word = &words[index];
        let Some(mut scope) = owner(word) else {
            return Vec::new();
        };
        // The last key of each `{` around the word.
        let mut keys = Vec::new();
        let start = words.partition_point(|it| it.range.start < self.item(scope).name_range.start);
        for earlier in &words[start..index] {
            match (earlier.kind, earlier.slot, keys.last_mut()) {
                (Kind::Symbol('{'), ..) => keys.push(None),
                (Kind::Symbol('}'), ..) => _ = keys.pop(),
                (_, Some(Slot::Key), Some(key)) => *key = Some(earlier),
                _ => {}
            }
        }
        if word.slot == Some(Slot::Key) {
            keys.pop();
        }
        for key in keys.into_iter().flatten() {
            let name = key.name(self.text(ROOT));
            let is_field = |item: &Item| item.kind == ItemKind::Field && item.name == name;
            let field = self.members(scope).find(|&it| is_field(self.item(it)));
            scope = field.unwrap_or(scope);
        }
        let fits = |&symbol: &Symbol| {
            word.slot == Some(Slot::Key) || self.item(symbol).kind == ItemKind::Variant
        };
        self.members(scope).filter(fits).collect()
    }

    /// The file that an import of the root file names, if it could be read.
    pub(crate) fn imported(&self, import: &Word) -> Option<usize> {
        let path = self.loaded.files[ROOT]
            .path
            .with_file_name(import.name(self.text(ROOT)));
        let path = identity(&path);
        self.paths.iter().position(|known| *known == path)
    }

    /// `symbol`, and the definitions that its type mentions, also through aliases and newtypes.
    fn holders(&self, symbol: Symbol) -> Vec<Symbol> {
        let (mut holders, mut seen) = (vec![symbol], HashSet::from([symbol]));
        let mut next = 0;
        while let Some(&holder) = holders.get(next) {
            let types = self.item(holder).types.iter();
            let definitions = types.filter_map(|name| self.type_named(name));
            holders.extend(definitions.filter(|&definition| seen.insert(definition)));
            next += 1;
        }
        holders
    }

    /// The members of `symbol`, or of its type.
    fn members(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        self.holders(symbol).into_iter().flat_map(|holder| {
            let members = self.item(holder).members.iter();
            members.map(move |&item| Symbol { item, ..holder })
        })
    }

    /// Looks further only through variants and `@flatten`, whose own names a path may leave out.
    fn member_at_any_depth(&self, symbol: Symbol, name: &str) -> Option<Symbol> {
        let (mut pending, mut seen) = (VecDeque::from([symbol]), HashSet::new());
        while let Some(holder) = pending.pop_front() {
            for member in self.members(holder).filter(|&member| seen.insert(member)) {
                let item = self.item(member);
                if item.name == name {
                    return Some(member);
                }
                let annotations = &self.text(member.file)[item.range.start..item.name_range.start];
                if item.kind == ItemKind::Variant || annotations.contains("@flatten") {
                    pending.push_back(member);
                }
            }
        }
        None
    }
}

fn owner(word: &Word) -> Option<Symbol> {
    word.item.map(|item| Symbol { file: ROOT, item })
}
