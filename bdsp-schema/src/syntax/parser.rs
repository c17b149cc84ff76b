//! The cursor over tokens, and how it finds its feet after a mistake.

use super::lexer::{Kind, Lexer, Token};
use super::parsed::{Completeness, NamedLength, Slot};
use crate::report::{Problem, Report, Span};

/// The mistake is in the report; the caller only has to recover.
pub(super) struct Reported;

pub(super) type Parse<T> = Result<T, Reported>;

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    pub(super) token: Token<'a>,
    pub(super) previous: Span,
    /// How many brackets of any kind are open.
    brackets: usize,
    pub(super) completeness: Completeness,
    pub(super) named_lengths: Vec<NamedLength>,
    pub(super) report: &'a mut Report,
    /// Where to note each slot with its token's offset, if an editor has asked.
    pub(super) slots: Option<&'a mut Vec<(usize, Slot)>>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, file: usize, report: &'a mut Report) -> Self {
        let mut lexer = Lexer::new(text, file);
        let token = lexer.next_token();
        Self {
            lexer,
            token,
            previous: token.span,
            brackets: 0,
            completeness: Completeness::Whole,
            named_lengths: Vec::new(),
            report,
            slots: None,
        }
    }

    /// Notes what the token under the cursor is about to be read as.
    pub(super) fn mark(&mut self, slot: Slot) {
        if let Some(slots) = &mut self.slots {
            slots.push((self.token.span.start, slot));
        }
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        match self.token.kind {
            Kind::Symbol('{' | '(' | '[' | '<') => self.brackets += 1,
            Kind::Symbol('}' | ')' | ']' | '>') => self.brackets = self.brackets.saturating_sub(1),
            Kind::UnclosedComment => self.completeness = Completeness::LacksDefinitions,
            _ => {}
        }
        self.previous = self.token.span;
        std::mem::replace(&mut self.token, self.lexer.next_token())
    }

    pub(super) fn at(&self, symbol: char) -> bool {
        self.token.kind == Kind::Symbol(symbol)
    }

    pub(super) fn eat(&mut self, symbol: char) -> bool {
        let found = self.at(symbol);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, symbol: char, help: &str) -> Parse<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.missing(&format!("`{symbol}`"), help))
        }
    }

    pub(super) fn fail(&mut self, problem: Problem) -> Reported {
        self.completeness = self.completeness.max(Completeness::LacksMembers);
        self.report.add(problem);
        Reported
    }

    /// Reports that the token is not `what`.
    pub(super) fn expected(&mut self, what: &str, help: &str) -> Reported {
        self.fail(self.mismatch(self.token.span, what, help))
    }

    /// Reports punctuation that was left out. At the end of a line, that line is the one to show.
    pub(super) fn missing(&mut self, what: &str, help: &str) -> Reported {
        let span = if self.token.starts_line() {
            self.after_previous()
        } else {
            self.token.span
        };
        self.fail(self.mismatch(span, what, help))
    }

    fn after_previous(&self) -> Span {
        Span {
            start: self.previous.end,
            ..self.previous
        }
    }

    fn mismatch(&self, span: Span, what: &str, help: &str) -> Problem {
        let Token { kind, text, .. } = self.token;
        let found = |span| Problem::new(span, format!("expected {what}, found `{text}`"));
        match kind {
            Kind::UnclosedString => Problem::new(self.token.span, "this string is not closed")
                .help(r#"end it with `"` on the same line; a line break is written \n"#),
            Kind::UnclosedComment => {
                Problem::new(self.token.span, "this comment is not closed").help("end it with `*/`")
            }
            Kind::End => Problem::new(
                self.after_previous(),
                format!("expected {what}, found the end of the text"),
            )
            .help(help),
            Kind::Symbol('\'' | '`' | '‘' | '’' | '“' | '”' | '„' | '«') => {
                found(self.token.span).help("strings take straight double quotes: \"text\"")
            }
            Kind::Symbol('#') => {
                found(self.token.span).help("a comment starts with `//`, an annotation with `@`")
            }
            Kind::Symbol(c) if !c.is_ascii() => {
                let message = format!("expected {what}, found `{c}` (U+{:04X})", u32::from(c));
                Problem::new(self.token.span, message).help(help)
            }
            _ => found(span).help(help),
        }
    }

    pub(super) fn string(&mut self, help: &str) -> Parse<String> {
        if self.token.kind != Kind::String {
            return Err(self.expected("a string", help));
        }
        self.advance()
            .unescape()
            .map_err(|problem| self.fail(problem))
    }

    /// A key or the name of a variant, bare or in quotes.
    pub(super) fn name(&mut self, what: &str) -> Parse<String> {
        const HELP: &str = "write a word, or any text in double quotes";
        match self.token.kind {
            Kind::String => self.string(HELP),
            _ if self.token.is_name() => Ok(self.advance().text.to_owned()),
            _ => Err(self.expected(what, HELP)),
        }
    }

    /// Items with commas between them and perhaps after, then `close`.
    pub(super) fn separated<T>(
        &mut self,
        close: char,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(',') && !self.at(close) {
                return Err(self.missing(&format!("`,` or `{close}`"), "put a comma between items"));
            }
        }
        Ok(items)
    }

    /// The members after a `{`, and their `}`. One that is wrong is reported and left out.
    pub(super) fn members<T>(&mut self, mut member: impl FnMut(&mut Self) -> Parse<T>) -> Vec<T> {
        let (open, level) = (self.previous, self.brackets);
        let mut members = Vec::new();
        loop {
            if self.at('}') {
                if self.token.docs().next().is_some() {
                    let problem = Problem::new(
                        self.token.span,
                        "the doc comment before this `}` describes nothing",
                    );
                    self.report.add(
                        problem.help("`///` goes above its item; a plain comment starts with `//`"),
                    );
                }
                self.advance();
                return members;
            }
            if self.token.kind == Kind::End || self.at_item() {
                self.fail(
                    Problem::new(open, "this `{` is not closed")
                        .help("add `}` after the last member"),
                );
                return members;
            }
            let start = self.token.span;
            match member(self) {
                Ok(parsed) => {
                    members.push(parsed);
                    self.end_member(level);
                }
                Err(Reported) => {
                    if self.token.span == start {
                        self.advance();
                    }
                    self.skip_member(level);
                }
            }
        }
    }

    fn end_member(&mut self, level: usize) {
        if self.eat(',') || self.at('}') || self.token.kind == Kind::End || self.at_item() {
            return;
        }
        self.missing("`,` or `}`", "put a comma between members");
        if !self.eat(';') && !self.token.starts_line() {
            self.skip_member(level);
        }
    }

    /// Moves to the next member of the body that stands `level` brackets deep, or to its end.
    fn skip_member(&mut self, level: usize) {
        let mut braces = 0_usize;
        while self.token.kind != Kind::End && !self.at_item() {
            let outermost = self.brackets <= level;
            match self.token.kind {
                Kind::Symbol('{') => braces += 1,
                Kind::Symbol('}') if braces > 0 => braces -= 1,
                Kind::Symbol('}') if outermost || !self.member_goes_on() => break,
                Kind::Symbol(',') if outermost => {
                    self.advance();
                    break;
                }
                _ if braces == 0 && self.at_field_line() => break,
                _ => {}
            }
            self.advance();
        }
        self.brackets = level;
    }

    /// Whether the `}` under the cursor seems to close a literal, not the body.
    fn member_goes_on(&self) -> bool {
        matches!(
            self.lexer.clone().next_token().kind,
            Kind::Symbol(',' | ']' | '}')
        )
    }

    fn at_field_line(&self) -> bool {
        self.token.starts_line()
            && self.token.is_name()
            && self.lexer.clone().next_token().kind == Kind::Symbol(':')
    }

    /// Whether a definition or an import starts here. Its keyword could also be a key.
    fn at_item(&self) -> bool {
        let next = || self.lexer.clone().next_token().kind;
        match self.token.text {
            "struct" | "enum" | "type" | "const" => next() == Kind::Word,
            "import" => next() == Kind::String,
            _ => false,
        }
    }

    /// Moves to the next definition or import.
    pub(super) fn skip_item(&mut self) {
        while !(self.token.kind == Kind::End
            || self.at_item()
            || self.at('@') && self.brackets == 0)
        {
            self.advance();
        }
        self.brackets = 0;
    }
}
