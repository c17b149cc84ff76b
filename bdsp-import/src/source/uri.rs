//! As much of RFC 3986 as references need, and the way between `file:` URIs and paths.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

const FILE_ROOT: &str = "file:///";

/// A reference without its fragment, and the fragment, decoded.
pub(super) fn split_fragment(reference: &str) -> (&str, String) {
    let (address, fragment) = reference.split_once('#').unwrap_or((reference, ""));
    (address, decode(fragment))
}

/// The scheme and authority, and the rest. The first is empty in a relative reference.
fn split_origin(uri: &str) -> (&str, &str) {
    let Some(colon) = uri
        .find([':', '/', '?'])
        .filter(|&at| uri[at..].starts_with(':'))
    else {
        return ("", uri);
    };
    let end = match uri[colon + 1..].strip_prefix("//") {
        Some(rest) => colon + 3 + rest.find(['/', '?']).unwrap_or(rest.len()),
        None => colon + 1,
    };
    uri.split_at(end)
}

/// Whether `reference` starts from the folder of its base.
pub(super) fn is_relative_path(reference: &str) -> bool {
    split_origin(reference).0.is_empty() && !reference.starts_with('/')
}

/// The URI that `reference`, which has no fragment, means under `base`.
pub(super) fn resolve(base: &str, reference: &str) -> String {
    let (base_origin, base_rest) = split_origin(base);
    let base_path = base_rest.split('?').next().unwrap_or_default();
    match split_origin(reference) {
        ("", "") => base.to_owned(),
        ("", rest) if rest.starts_with("//") => {
            format!("{}:{rest}", base.split(':').next().unwrap_or_default())
        }
        ("", rest) if rest.starts_with('/') => format!("{base_origin}{}", remove_dots(rest)),
        ("", rest) if rest.starts_with('?') => format!("{base_origin}{base_path}{rest}"),
        ("", rest) => {
            let folder = match base_path.rfind('/') {
                Some(slash) => &base_path[..=slash],
                None if base_origin.contains("//") => "/",
                None => "",
            };
            format!("{base_origin}{}", remove_dots(&format!("{folder}{rest}")))
        }
        (origin, rest) => format!("{origin}{}", remove_dots(rest)),
    }
}

fn remove_dots(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in path.split('/') {
        match segment {
            ".." if kept.len() > 1 => drop(kept.pop()),
            "." | ".." => {}
            _ => kept.push(segment),
        }
    }
    if path.ends_with("/.") || path.ends_with("/..") {
        kept.push("");
    }
    kept.join("/")
}

/// The path that leads from the folder of `base` to `uri`, if they are of one origin.
pub(super) fn relative_path(base: &str, uri: &str) -> Option<PathBuf> {
    let ((base_origin, from), (origin, to)) = (split_origin(base), split_origin(uri));
    let (from, _) = from.rsplit_once('/').unwrap_or_default();
    let shared = (from.split('/').zip(to.split('/')))
        .take_while(|(a, b)| a == b)
        .count();
    let up = from.split('/').skip(shared).map(|_| "..".to_owned());
    let down: Vec<String> = to.split('/').skip(shared).map(decode).collect();
    let is_plain = |name: &String| !name.contains(['/', '\\', ':']);
    (base_origin == origin && down.iter().all(is_plain)).then(|| up.chain(down).collect())
}

pub(super) fn of_path(path: &Path) -> String {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let text = absolute.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    let escaped = text
        .replace('%', "%25")
        .replace('#', "%23")
        .replace('?', "%3F");
    format!(
        "{FILE_ROOT}{}",
        remove_dots(&escaped).trim_start_matches('/')
    )
}

/// The file that `uri` names on this machine. A second slash would name a host, on Windows.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let path = decode(uri.strip_prefix(FILE_ROOT)?);
    let root = if cfg!(windows) { "" } else { "/" };
    (!path.starts_with(['/', '\\'])).then(|| format!("{root}{path}").into())
}

fn decode(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escape = (piece.split_at_checked(2))
            .and_then(|(digits, rest)| Some((u8::from_str_radix(digits, 16).ok()?, rest)));
        let (byte, rest) = escape.unwrap_or((b'%', piece));
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
