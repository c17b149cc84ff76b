//! Finds out whether serde's traits are derived for a type.
//!
//! Serde's attributes describe only a derived impl: one written by hand may check or spell its value
//! in any way. No trait tells the two apart, and the compiler hides `#[derive(...)]` from the macros that
//! it names, so this reads the source. A derive that it overlooks costs only speed, as the type then
//! goes through the bridge.

use quote::ToTokens;
use syn::DeriveInput;

use crate::derive::invocation::Site;

/// Where a type has one of serde's traits from.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Origin {
    Derive,
    /// An impl by hand, or a derive such as `Serialize_repr`.
    Elsewhere,
    Unseen,
}

/// The origins of `Serialize` and `Deserialize`.
pub(super) fn origins(input: &DeriveInput, site: Option<&Site>) -> [Origin; 2] {
    let file = site.and_then(|site| std::fs::read_to_string(&site.file).ok());
    let file = file.unwrap_or_default();
    let mut attributes = site.map_or_else(String::new, |site| around(&file, site));
    for attribute in input.attrs.iter().filter(|it| it.path().is_ident("derive")) {
        attributes += &attribute.to_token_stream().to_string();
    }
    let (derives, name) = (derived(&attributes), input.ident.to_string());
    ["Serialize", "Deserialize"].map(|the_trait| {
        if derives.contains(&the_trait) {
            Origin::Derive
        } else if derives.iter().any(|derive| derive.starts_with(the_trait))
            || has_impl(&file, the_trait, &name)
        {
            Origin::Elsewhere
        } else {
            Origin::Unseen
        }
    })
}

/// The code on both sides of `site`, from the end of the last item to the body of this one.
fn around(file: &str, site: &Site) -> String {
    let lines: Vec<_> = file.lines().collect();
    let Some((before, [line, after @ ..])) = lines.split_at_checked(site.line.saturating_sub(1))
    else {
        return String::new();
    };
    let middle = line.char_indices().nth(site.column.saturating_sub(1));
    let (left, right) = line.split_at(middle.map_or(0, |(offset, _)| offset));
    let is_inside = |letter: &char| !matches!(letter, ';' | '{' | '}');
    let backward = [left].into_iter().chain(before.iter().rev().copied());
    let backward = backward.flat_map(|line| code_of(line).into_iter().rev());
    let forward = [right]
        .into_iter()
        .chain(after.iter().copied())
        .flat_map(code_of);
    let backward: Vec<_> = backward.take_while(is_inside).collect();
    backward
        .into_iter()
        .rev()
        .chain(forward.take_while(is_inside))
        .collect()
}

/// `line` without its strings and its comment, and with a space after it.
fn code_of(line: &str) -> Vec<char> {
    let outside_strings: String = line.replace("\\\"", "").split('"').step_by(2).collect();
    let code = outside_strings.split("//").next().unwrap_or_default();
    code.chars().chain([' ']).collect()
}

/// The words inside each `derive(...)`.
fn derived(attributes: &str) -> Vec<&str> {
    let lists = attributes.split("derive").skip(1);
    let lists = lists.filter_map(|rest| rest.trim_start().strip_prefix('(')?.split(')').next());
    lists.flat_map(words).collect()
}

/// Whether a line of `file` begins an impl of `the_trait` for a type of this `name`.
fn has_impl(file: &str, the_trait: &str, name: &str) -> bool {
    let heads = file
        .lines()
        .filter(|line| line.trim_start().starts_with("impl"));
    heads
        .filter_map(|head| head.split_once(" for "))
        .any(|(before, after)| {
            let before = before.strip_suffix("<'de>").unwrap_or(before);
            words(before).last() == Some(the_trait) && words(after).next() == Some(name)
        })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.filter(|word| !word.is_empty())
}
