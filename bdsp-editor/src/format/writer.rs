//! Spaces, indentation, and the place of each comment.

use bdsp_schema::tooling::{Kind, LARGEST_FILE, Token};

use super::gap::{Comment, Gap};

const INDENT: &str = "    ";

/// Where a token goes, seen from the one before.
#[derive(Clone, Copy)]
pub(super) enum Lead {
    /// On the same line, or one level deeper if a comment ends that line.
    Inline,
    /// On the same line, or at the same level if a comment ends that line.
    Flush,
    Line(Blank),
}

/// Whether an empty line comes before a new one.
#[derive(Clone, Copy)]
pub(super) enum Blank {
    Never,
    AsWritten,
    Always,
}

#[derive(Default)]
pub(super) struct Writer {
    text: String,
    depth: usize,
    /// The kind of the last token, if there is one.
    previous: Option<Kind>,
}

impl Writer {
    pub(super) fn token(&mut self, gap: &Gap<'_>, token: Token<'_>, lead: Lead) {
        match lead {
            Lead::Inline => self.within_line(gap, &token, self.depth + 1),
            Lead::Flush => self.within_line(gap, &token, self.depth),
            Lead::Line(blank) => self.between_lines(gap, blank),
        }
        self.push(token.text);
        self.previous = Some(token.kind);
    }

    /// A comma that the source lacks, or has on the other side of a comment.
    pub(super) fn comma(&mut self) {
        self.push(",");
        self.previous = Some(Kind::Symbol(','));
    }

    pub(super) fn indent(&mut self) {
        self.depth += 1;
    }

    /// Ends an indented list, with its closing bracket on a line of its own.
    pub(super) fn dedent(&mut self, gap: &Gap<'_>, bracket: Token<'_>) {
        let is_empty = self.is_after(&['{', '(', '[']);
        let blank = if is_empty {
            Blank::Never
        } else {
            Blank::AsWritten
        };
        self.last_comments(gap, blank);
        self.depth -= 1;
        self.token(&Gap::default(), bracket, Lead::Line(Blank::Never));
    }

    pub(super) fn finish(mut self, gap: &Gap<'_>) -> String {
        self.last_comments(gap, Blank::AsWritten);
        self.new_line(0);
        self.text
    }

    pub(super) fn is_after_name(&self) -> bool {
        matches!(
            self.previous,
            Some(Kind::Word | Kind::String | Kind::Number)
        )
    }

    fn is_after(&self, symbols: &[char]) -> bool {
        matches!(self.previous, Some(Kind::Symbol(symbol)) if symbols.contains(&symbol))
    }

    fn within_line(&mut self, gap: &Gap<'_>, token: &Token<'_>, depth: usize) {
        let mut is_spaced = !self.is_after(&['@', '(', '[', '<']);
        let mut is_line_ended = false;
        for comment in &gap.comments {
            if is_line_ended || comment.is_doc() || comment.ends_line() && comment.breaks > 0 {
                self.new_line(depth);
            } else if is_spaced || comment.ends_line() {
                self.push(" ");
            }
            self.push(comment.text);
            (is_spaced, is_line_ended) = (true, comment.ends_line());
        }
        let is_tight = match token.kind {
            Kind::Symbol(',' | ';' | ':' | '?' | '<' | '>' | ')' | ']') => true,
            Kind::Symbol('(') => self.is_after_name(),
            Kind::Symbol('}') => self.is_after(&['{']) && gap.comments.is_empty(),
            _ => false,
        };
        if is_line_ended {
            self.new_line(depth);
        } else if is_spaced && !is_tight {
            self.push(" ");
        }
    }

    /// Writes the comments of `gap`, and gets ready for a token that starts a line.
    fn between_lines(&mut self, gap: &Gap<'_>, blank: Blank) {
        // In `a, /* … */ b` the comment is about `b`.
        let leading = if gap.has_break() {
            self.trailing_comments(gap)
        } else {
            &gap.comments
        };
        self.leading_comments(leading, blank);
        match leading.last() {
            None => self.start_line(blank, gap.breaks),
            Some(last) => self.after_comment(last, gap.breaks),
        }
    }

    /// Writes comments that nothing follows in their list or their file.
    fn last_comments(&mut self, gap: &Gap<'_>, blank: Blank) {
        let rest = self.trailing_comments(gap);
        self.leading_comments(rest, blank);
    }

    /// Writes the comments that stay on the line before, and gives the others. A doc comment never
    /// stays, since it describes what follows.
    fn trailing_comments<'g>(&mut self, gap: &'g Gap<'g>) -> &'g [Comment<'g>] {
        let stays = |comment: &&Comment<'_>| {
            self.previous.is_some() && comment.breaks == 0 && !comment.is_doc()
        };
        let (trailing, rest) =
            (gap.comments).split_at(gap.comments.iter().take_while(stays).count());
        for comment in trailing {
            self.push(" ");
            self.push(comment.text);
        }
        rest
    }

    fn leading_comments(&mut self, comments: &[Comment<'_>], blank: Blank) {
        let mut previous = None;
        for comment in comments {
            match previous.replace(comment) {
                None => self.start_line(blank, comment.breaks),
                Some(previous) => self.after_comment(previous, comment.breaks),
            }
            self.push(comment.text);
        }
    }

    fn after_comment(&mut self, comment: &Comment<'_>, breaks: usize) {
        match breaks {
            0 => self.push(" "),
            _ if comment.is_doc() => self.start_line(Blank::Never, breaks),
            _ => self.start_line(Blank::AsWritten, breaks),
        }
    }

    /// Starts a line where the source has `breaks` line breaks.
    fn start_line(&mut self, blank: Blank, breaks: usize) {
        if matches!(
            (blank, breaks),
            (Blank::Always, _) | (Blank::AsWritten, 2..)
        ) {
            self.new_line(0);
        }
        self.new_line(self.depth);
    }

    fn new_line(&mut self, depth: usize) {
        if !self.text.is_empty() {
            self.push("\n");
            self.push(&INDENT.repeat(depth));
        }
    }

    /// Indentation can make a text hundreds of times longer, so it stops growing once it is too long to keep.
    fn push(&mut self, text: &str) {
        if self.text.len() as u64 <= LARGEST_FILE {
            self.text.push_str(text);
        }
    }
}
