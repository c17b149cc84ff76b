//! What one file declares and where, as far as the parser could follow it.

use std::ops::Range;

use bdsp_schema::tooling::{Kind, Lexer, Slot, Token, slots};

#[derive(Default)]
pub(crate) struct Outline {
    /// Every token, the last being the end of the text.
    pub(crate) words: Vec<Word>,
    /// In the order of the text, so that members follow their parent.
    pub(crate) items: Vec<Item>,
}

pub(crate) struct Word {
    pub(crate) kind: Kind,
    pub(crate) range: Range<usize>,
    pub(crate) slot: Option<Slot>,
    /// The innermost item whose name is this word or comes before it.
    pub(crate) item: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Struct,
    Enum,
    Alias,
    Constant,
    Field,
    Variant,
}

/// A definition or a member.
pub(crate) struct Item {
    pub(crate) kind: ItemKind,
    pub(crate) name: String,
    pub(crate) name_range: Range<usize>,
    /// From its first annotation to its end.
    pub(crate) range: Range<usize>,
    pub(crate) docs: String,
    /// The words of its type or payload.
    pub(crate) types: Vec<String>,
    pub(crate) members: Vec<usize>,
}

/// What has been read of an item whose name is still to come.
struct Preamble<'a> {
    start: usize,
    docs: Vec<&'a str>,
    keyword: &'a str,
}

impl Outline {
    pub(crate) fn new(text: &str) -> Self {
        let mut builder = Builder::default();
        let mut slots = slots(text).into_iter().peekable();
        let mut lexer = Lexer::new(text, 0);
        loop {
            let token = lexer.next_token();
            // After a mistake the parser may try a token again, as something else.
            let tried = std::iter::from_fn(|| slots.next_if(|slot| slot.0 == token.span.start));
            builder.add(&token, tried.last().map(|(_, slot)| slot));
            if token.kind == Kind::End {
                return builder.outline;
            }
        }
    }

    /// The index of the name, number or string that `offset` is in, or else just behind.
    pub(crate) fn word_at(&self, offset: usize) -> Option<usize> {
        let first = self.words.partition_point(|word| word.range.end < offset);
        (first..self.words.len())
            .take_while(|&index| self.words[index].range.start <= offset)
            .filter(|&index| !matches!(self.words[index].kind, Kind::Symbol(_) | Kind::End))
            .last()
    }
}

impl Word {
    /// The word as a name: without its quotes, if it has any.
    pub(crate) fn name(&self, text: &str) -> String {
        unquote(&Lexer::new(&text[self.range.clone()], 0).next_token())
    }
}

pub(crate) fn unquote(token: &Token<'_>) -> String {
    let unescaped = (token.kind == Kind::String).then(|| token.unescape().ok());
    unescaped.flatten().unwrap_or_else(|| token.text.to_owned())
}

#[derive(Default)]
struct Builder<'a> {
    outline: Outline,
    preamble: Option<Preamble<'a>>,
    /// The items that have not ended, outermost first, each with the number of brackets around its name.
    open: Vec<(usize, usize)>,
    brackets: usize,
}

impl<'a> Builder<'a> {
    fn add(&mut self, token: &Token<'a>, slot: Option<Slot>) {
        let range = token.span.start..token.span.end;
        let names_member = matches!(slot, Some(Slot::Field | Slot::Variant)) && token.is_name();
        if token.kind == Kind::Symbol('@') || slot == Some(Slot::Keyword) || names_member {
            let preamble = self.preamble.get_or_insert(Preamble {
                start: range.start,
                docs: Vec::new(),
                keyword: "",
            });
            preamble.docs.extend(token.docs());
            preamble.keyword = token.text;
        }
        match slot {
            Some(Slot::Keyword) => (self.open, self.brackets) = (Vec::new(), 0),
            Some(Slot::ImportPath) => self.preamble = None,
            Some(slot @ (Slot::Definition | Slot::Field | Slot::Variant)) => {
                self.declare(token, slot)
            }
            _ => {}
        }
        self.follow_brackets(token.kind);
        let item = self.open.last().map(|&(item, _)| item);
        if let (Some(item), Some(Slot::Type), Kind::Word) = (item, slot, token.kind) {
            self.outline.items[item].types.push(token.text.to_owned());
        }
        if self.preamble.is_none() && token.kind != Kind::End {
            for &(item, _) in &self.open {
                self.outline.items[item].range.end = range.end;
            }
        }
        self.outline.words.push(Word {
            kind: token.kind,
            range,
            slot,
            item,
        });
    }

    /// A comma ends the member beside it, and a closing bracket those inside it.
    fn follow_brackets(&mut self, kind: Kind) {
        let level = self.brackets;
        match kind {
            Kind::Symbol('(' | '[' | '{' | '<') => return self.brackets += 1,
            Kind::Symbol(')' | ']' | '}' | '>') => self.brackets = level.saturating_sub(1),
            Kind::Symbol(',') => {}
            _ => return,
        }
        self.open
            .retain(|&(_, around)| around == 0 || around < level);
    }

    fn declare(&mut self, name: &Token<'_>, slot: Slot) {
        let Some(preamble) = self.preamble.take().filter(|_| name.is_name()) else {
            return;
        };
        let kind = match (slot, preamble.keyword) {
            (Slot::Field, _) => ItemKind::Field,
            (Slot::Variant, _) => ItemKind::Variant,
            (_, "struct") => ItemKind::Struct,
            (_, "enum") => ItemKind::Enum,
            (_, "const") => ItemKind::Constant,
            _ => ItemKind::Alias,
        };
        let items = &mut self.outline.items;
        // In broken text, a member may start before the last has ended.
        self.open.retain(|&(item, _)| match items[item].kind {
            ItemKind::Field => false,
            ItemKind::Variant => kind == ItemKind::Field,
            _ => true,
        });
        let (index, parent) = (items.len(), self.open.last().map(|&(item, _)| item));
        if let Some(parent) = parent {
            items[parent].members.push(index);
        }
        items.push(Item {
            kind,
            name: unquote(name),
            name_range: name.span.start..name.span.end,
            range: preamble.start..name.span.end,
            docs: preamble.docs.join("\n"),
            types: Vec::new(),
            members: Vec::new(),
        });
        self.open.push((index, self.brackets));
    }
}
