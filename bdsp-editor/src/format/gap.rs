//! What stands between two tokens.

use bdsp_schema::tooling::Token;

#[derive(Default)]
pub(super) struct Gap<'a> {
    pub(super) comments: Vec<Comment<'a>>,
    /// The line breaks after the last comment.
    pub(super) breaks: usize,
}

pub(super) struct Comment<'a> {
    pub(super) text: &'a str,
    /// The line breaks before it.
    pub(super) breaks: usize,
}

impl<'a> Gap<'a> {
    pub(super) fn before(token: &Token<'a>) -> Self {
        let mut gap = Self::default();
        for piece in token.trivia() {
            if piece.starts_with('/') {
                let breaks = std::mem::take(&mut gap.breaks);
                gap.comments.push(Comment::new(piece, breaks));
            } else {
                gap.breaks += piece.matches('\n').count();
            }
        }
        gap
    }

    /// The gap that is left when the token between `self` and `next` goes.
    pub(super) fn join(mut self, mut next: Self) -> Self {
        if self.comments.last().is_some_and(Comment::ends_line) {
            let first = next.comments.first_mut();
            let breaks = first.map_or(&mut next.breaks, |comment| &mut comment.breaks);
            *breaks = (*breaks).max(1);
        }
        self.comments.append(&mut next.comments);
        self.breaks = next.breaks;
        self
    }

    pub(super) fn has_break(&self) -> bool {
        self.breaks > 0 || self.comments.iter().any(|comment| comment.breaks > 0)
    }

    pub(super) fn has_line_comment(&self) -> bool {
        self.comments.iter().any(Comment::ends_line)
    }

    pub(super) fn has_doc(&self) -> bool {
        self.comments.iter().any(Comment::is_doc)
    }
}

impl<'a> Comment<'a> {
    fn new(text: &'a str, breaks: usize) -> Self {
        // Spaces at the end of a doc comment are Markdown.
        let text = Token::doc_line(text).map_or(text.trim_end(), |_| text);
        Self { text, breaks }
    }

    pub(super) fn ends_line(&self) -> bool {
        self.text.starts_with("//")
    }

    pub(super) fn is_doc(&self) -> bool {
        Token::doc_line(self.text).is_some()
    }
}
