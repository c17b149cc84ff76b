//! The name of the runtime in the crate that is being compiled.
//!
//! A derive has no `$crate`. But it runs inside the compiler, whose arguments name each dependency.

use std::path::Path;

/// The name that the runtime gives itself.
pub(super) const USUAL: &str = "bdsp_runtime";

/// The name, or `None` if the crate is sure to have none for it.
pub(super) fn find() -> Option<String> {
    let expand = |argument: String| match argument.strip_prefix('@').map(std::fs::read_to_string) {
        Some(Ok(lines)) => lines.lines().map(str::to_owned).collect(),
        _ => vec![argument],
    };
    let arguments = std::env::args_os().filter_map(|argument| argument.into_string().ok());
    let arguments: Vec<_> = arguments.flat_map(expand).collect();
    among(&arguments, |root| std::fs::read_to_string(root).ok())
}

fn among(arguments: &[String], read: impl Fn(&str) -> Option<String>) -> Option<String> {
    let externs: Vec<_> = externs(arguments).collect();
    // An editor runs macros outside the compiler.
    if externs.is_empty() || externs.iter().any(|(name, _)| *name == USUAL) {
        return Some(USUAL.to_owned());
    }
    // The root of a crate may give the usual name to any other, with `extern crate`.
    let root = arguments.iter().find(|argument| argument.ends_with(".rs"));
    let root = root.and_then(|root| read(root));
    let declares = |line: &str| line.contains("extern crate") && line.contains(USUAL);
    let is_declared = root.as_ref().is_some_and(|root| root.lines().any(declares));
    match externs.iter().find(|(_, path)| is_runtime(path)) {
        Some((name, _)) if !is_declared => Some((*name).to_owned()),
        _ => (is_declared || root.is_none()).then(|| USUAL.to_owned()),
    }
}

/// The name and the path of each `--extern options:name=path`.
fn externs(arguments: &[String]) -> impl Iterator<Item = (&str, &str)> {
    let values = arguments
        .windows(2)
        .filter_map(|pair| match pair[0].as_str() {
            "--extern" => Some(pair[1].as_str()),
            _ => pair[1].strip_prefix("--extern="),
        });
    values.map(|value| {
        let (name, path) = value.split_once('=').unwrap_or((value, ""));
        (name.rsplit(':').next().unwrap_or(name), path)
    })
}

fn is_runtime(path: &str) -> bool {
    let stem = Path::new(path).file_stem().and_then(|stem| stem.to_str());
    stem.and_then(|stem| stem.split('-').next()?.strip_prefix("lib")) == Some(USUAL)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(arguments: &str, root: &str) -> Option<String> {
        let arguments: Vec<_> = arguments.split(' ').map(str::to_owned).collect();
        among(&arguments, |_| Some(root.to_owned()))
    }

    #[test]
    fn the_name_is_that_of_the_library() {
        let renamed = "rustc lib.rs --extern priv:wire=deps/libbdsp_runtime-1.rmeta";
        assert_eq!(name(renamed, "").unwrap(), "wire");
        let both = format!("{renamed} --extern=bdsp_runtime=deps/libbdsp_runtime-2.rlib");
        assert_eq!(name(&both, "").unwrap(), USUAL);
    }

    #[test]
    fn only_a_crate_that_is_sure_to_lack_it_has_none() {
        let facade = "rustc lib.rs --extern facade=deps/libfacade-1.rmeta";
        assert_eq!(name(facade, "use facade::Bdsp;"), None);
        assert_eq!(
            name(facade, "extern crate facade as bdsp_runtime;").unwrap(),
            USUAL
        );
        assert_eq!(name("rustc - --extern facade", "").unwrap(), USUAL);
        assert_eq!(name("proc-macro-server", "").unwrap(), USUAL);
    }
}
