//! The name in a schema for a Rust type.

use alloc::format;
use alloc::string::String;

use bdsp_schema::Schema;

/// A free name for the type that Rust calls `rust_name`: its own with those of its arguments
/// (`PageUser`), after that of its module on a clash (`V2User`), and numbered as a last resort.
pub(super) fn choose(rust_name: &str, is_free: impl Fn(&str) -> bool) -> String {
    let is_in_path = |c: char| c.is_alphanumeric() || "_:'{}".contains(c);
    let paths = || {
        let words = rust_name.split(move |c| !is_in_path(c));
        words.filter(|word| !word.is_empty() && !word.starts_with('\''))
    };
    let own: String = paths()
        .filter_map(|path| path.rsplit("::").next())
        .map(capitalize)
        .collect();
    let own = if Schema::is_type_name(&own) {
        own
    } else {
        format!("Type{own}")
    };
    let module = paths()
        .find_map(|path| path.rsplit("::").nth(1))
        .unwrap_or_default();
    let qualified: String = module
        .split('_')
        .map(capitalize)
        .chain([own.clone()])
        .collect();

    let mut numbered = (2_u64..).map(|number| format!("{own}{number}"));
    let mut preferred = [own.clone(), qualified].into_iter();
    let fits = |name: &String| Schema::is_type_name(name) && is_free(name);
    preferred
        .find(fits)
        .or_else(|| numbered.find(|name| is_free(name)))
        .unwrap_or_default()
}

fn capitalize(word: &str) -> String {
    let mut letters = word.chars().filter(|&c| c.is_alphanumeric() || c == '_');
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}
