//! The errors of data that does not fit its type, and their hints.

use crate::{Error, ErrorKind, Node, text};

pub(super) fn mismatch(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Mismatch, message)
}

pub(super) fn expected(what: &str, found: &Node) -> Error {
    mismatch(format!("expected {what}, found {}", found.type_name()))
}

pub(super) fn repeated(key: &str) -> Error {
    mismatch(format!("the key {} comes twice", text::quote(key)))
}

/// The choice that `word` most likely stands for, if one is spelled much like it.
pub(super) fn closest<'a>(word: &str, choices: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing takes quadratic time, and nobody mistypes a longer name.
    let is_short = |text: &str| text.len() <= 64;
    let likeness =
        |choice: &str| strsim::jaro_winkler(&word.to_lowercase(), &choice.to_lowercase());
    let rated = choices
        .filter(|choice| is_short(word) && is_short(choice))
        .map(|choice| (likeness(choice), choice));
    let best = rated.max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|(likeness, _)| *likeness > 0.85)
        .map(|(_, choice)| choice)
}

pub(super) fn did_you_mean(choice: &str) -> String {
    format!(" (did you mean {}?)", text::quote(choice))
}

/// The end of a message about `wrong`: the choice that it misspells, or else the first few.
pub(super) fn hint<'a>(wrong: &str, mut choices: impl Iterator<Item = &'a str> + Clone) -> String {
    const SHOWN: usize = 8;
    if let Some(choice) = closest(wrong, choices.clone()) {
        return did_you_mean(choice);
    }
    let mut shown: Vec<String> = choices.by_ref().take(SHOWN).map(text::quote).collect();
    shown.extend(choices.next().map(|_| "...".to_owned()));
    if shown.is_empty() {
        String::new()
    } else {
        format!(" (it has {})", shown.join(", "))
    }
}
