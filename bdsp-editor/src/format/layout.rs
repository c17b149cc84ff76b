//! Where lines break. The text has passed the parser, so brackets and commas are all the grammar needed.

use std::mem;

use bdsp_schema::tooling::{Kind, Lexer, Token};

use super::gap::Gap;
use super::writer::{Blank, Lead, Writer};

/// A type or a value of up to this many characters is put on one line, however it was written.
const SHORT: usize = 80;

pub(super) fn lay_out(text: &str) -> String {
    let mut lexer = Lexer::new(text, 0);
    let token = lexer.next_token();
    let layout = Layout {
        lexer,
        token,
        gap: Gap::before(&token),
        writer: Writer::default(),
    };
    layout.file()
}

/// What a pair of brackets holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    /// Fields or variants.
    Members,
    /// A tuple type, which needs its comma if it has one item.
    Tuple,
    /// A payload, or the items of a value.
    Items,
    /// The arguments of a type or an annotation, which allow no trailing comma.
    Arguments,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lines {
    One,
    OneEach,
}

struct Layout<'a> {
    lexer: Lexer<'a>,
    token: Token<'a>,
    /// What stands before `token`.
    gap: Gap<'a>,
    writer: Writer,
}

impl<'a> Layout<'a> {
    fn file(mut self) -> String {
        let mut previous = "";
        while self.token.kind != Kind::End {
            let keyword = self.keyword();
            let blank = match (mem::replace(&mut previous, keyword), keyword) {
                ("import", "import") => Blank::AsWritten,
                ("type", "type") | ("const", "const") if self.gap.has_break() => Blank::AsWritten,
                _ => Blank::Always,
            };
            let lead = self.annotations(Lead::Line(blank), Lead::Line(Blank::Never));
            self.declaration(lead);
            if self.at(';') {
                self.write(Lead::Inline);
            }
        }
        self.writer.finish(&self.gap)
    }

    /// The word that opens the definition ahead, after any annotations.
    fn keyword(&self) -> &'a str {
        let (mut lexer, mut token) = (self.lexer.clone(), self.token);
        loop {
            match token.kind {
                Kind::Word | Kind::End => return token.text,
                // An annotation's name or its argument follows.
                Kind::Symbol('@' | '(') => _ = lexer.next_token(),
                _ => {}
            }
            token = lexer.next_token();
        }
    }

    /// Writes any annotations, and gives the lead of what they stand before.
    fn annotations(&mut self, first: Lead, later: Lead) -> Lead {
        let mut lead = first;
        while self.at('@') {
            self.write(mem::replace(&mut lead, later));
            self.write(Lead::Inline);
            if self.at('(') {
                self.list(List::Arguments, Lead::Inline);
            }
        }
        lead
    }

    /// An import, a definition or a member, short of its `;` or `,`.
    fn declaration(&mut self, lead: Lead) {
        self.write(lead);
        while !self.at_end_of_part() {
            match self.token.kind {
                Kind::Symbol('{') => return self.list(List::Members, Lead::Flush),
                Kind::Symbol(':' | '=') => return self.expression(Lead::Inline),
                _ => self.operand(Lead::Inline),
            }
        }
    }

    /// Types and values, up to the next `,`, `;` or closing bracket.
    fn expression(&mut self, mut lead: Lead) {
        while !self.at_end_of_part() {
            self.operand(mem::replace(&mut lead, Lead::Inline));
        }
    }

    /// One token, or a pair of brackets with all between them.
    fn operand(&mut self, lead: Lead) {
        match self.token.kind {
            Kind::Symbol('<') => self.list(List::Arguments, lead),
            Kind::Symbol('(') if !self.writer.is_after_name() => self.list(List::Tuple, lead),
            Kind::Symbol('(' | '[' | '{') => self.list(List::Items, lead),
            _ => self.write(lead),
        }
    }

    fn list(&mut self, mut list: List, lead: Lead) {
        let is_square = self.at('[');
        self.write(lead);
        let lines = self.lines(list);
        if lines == Lines::OneEach {
            self.writer.indent();
        }
        let mut count = 0;
        let mut is_after_number = false;
        while !self.at_closing_bracket() {
            let is_number = is_square && self.token.kind == Kind::Number;
            let lead = match lines {
                Lines::One => Lead::Inline,
                // A table of numbers keeps its rows.
                _ if is_after_number && is_number && !self.gap.has_break() => Lead::Inline,
                _ if count == 0 => Lead::Line(Blank::Never),
                _ => Lead::Line(Blank::AsWritten),
            };
            (count, is_after_number) = (count + 1, is_number);
            if list == List::Members {
                let lead = self.annotations(lead, Lead::Flush);
                self.declaration(lead);
                self.expression(Lead::Inline);
            } else {
                self.expression(lead);
            }
            if self.at(';') {
                // The brackets are those of an array type.
                list = List::Arguments;
                self.write(Lead::Inline);
                self.expression(Lead::Inline);
            }
            let ends_with_comma = match list {
                List::Arguments => false,
                List::Tuple if count == 1 => true,
                _ => lines == Lines::OneEach,
            };
            if ends_with_comma || !self.at_last_item() {
                self.comma();
            } else if self.at(',') {
                self.skip();
            }
        }
        match lines {
            Lines::One => self.write(Lead::Inline),
            Lines::OneEach => {
                let (gap, bracket) = self.advance();
                self.writer.dedent(&gap, bracket);
            }
        }
    }

    /// How to lay out the list whose opening bracket was just written.
    fn lines(&self, list: List) -> Lines {
        let is_tall = match list {
            List::Members if self.at('}') => !self.gap.comments.is_empty() && self.gap.has_break(),
            List::Members => true,
            _ => self.is_tall_expression(),
        };
        if is_tall { Lines::OneEach } else { Lines::One }
    }

    /// Whether the rest of the brackets holds a `//` comment, or is long and was written on several lines.
    fn is_tall_expression(&self) -> bool {
        let (mut lexer, mut token) = (self.lexer.clone(), self.token);
        let (mut depth, mut width, mut has_break) = (1_usize, 0, false);
        let mut is_after_comma = false;
        while depth > 0 && token.kind != Kind::End {
            let gap = Gap::before(&token);
            has_break |= gap.has_break();
            match token.kind {
                Kind::Symbol('(' | '[' | '{' | '<') => depth += 1,
                Kind::Symbol(')' | ']' | '}' | '>') => depth -= 1,
                // A trailing comma must not count, since it comes and goes with the outcome.
                _ if is_after_comma => width += ", ".len(),
                _ => {}
            }
            is_after_comma = token.kind == Kind::Symbol(',');
            if !is_after_comma {
                width += token.text.chars().count();
            }
            if gap.has_line_comment() || has_break && width > SHORT {
                return true;
            }
            token = lexer.next_token();
        }
        false
    }

    /// Writes a comma right after the item, whether or not the source has one.
    fn comma(&mut self) {
        if self.at(',') {
            // Behind the comma, a doc comment would come to describe the next member.
            if !self.gap.has_line_comment() || self.gap.has_doc() {
                return self.write(Lead::Inline);
            }
            self.skip();
        }
        self.writer.comma();
    }

    fn write(&mut self, lead: Lead) {
        let (gap, token) = self.advance();
        self.writer.token(&gap, token, lead);
    }

    /// Drops the token, and leaves its comments to the next one.
    fn skip(&mut self) {
        let (gap, _) = self.advance();
        self.gap = gap.join(mem::take(&mut self.gap));
    }

    fn advance(&mut self) -> (Gap<'a>, Token<'a>) {
        let token = mem::replace(&mut self.token, self.lexer.next_token());
        (mem::replace(&mut self.gap, Gap::before(&self.token)), token)
    }

    fn at(&self, symbol: char) -> bool {
        self.token.kind == Kind::Symbol(symbol)
    }

    fn at_closing_bracket(&self) -> bool {
        closes(self.token.kind)
    }

    fn at_end_of_part(&self) -> bool {
        self.at(',') || self.at(';') || self.at_closing_bracket()
    }

    /// Whether at most a comma is left of the list.
    fn at_last_item(&self) -> bool {
        !self.at(',') || closes(self.lexer.clone().next_token().kind)
    }
}

fn closes(kind: Kind) -> bool {
    matches!(kind, Kind::Symbol(')' | ']' | '}' | '>') | Kind::End)
}
