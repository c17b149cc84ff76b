//! Which schema files have their code elsewhere, and where.

use std::collections::{BTreeSet, HashMap};
use std::path::{Component, Path, PathBuf};

use bdsp_schema::{Schema, SchemaFile};

use super::error::Error;

/// For each such file, by its identity, the path of the module that holds its code.
pub(super) struct ExternSchemas<'a>(HashMap<PathBuf, &'a str>);

impl<'a> ExternSchemas<'a> {
    /// Finds the files that `options` name among those of `schemas`. Their imports were generated
    /// with them, and so are in the same module, unless they are named too or are `listed`.
    pub(super) fn find(
        options: &'a [(PathBuf, String)],
        schemas: &[&Schema],
        listed: &[&Path],
    ) -> Result<Self, Error> {
        let mut files: HashMap<PathBuf, Vec<PathBuf>> = HashMap::new();
        for all in schemas.iter().map(|schema| schema.files()) {
            for file in all {
                let imports = file.imports.iter().map(|&at| identity(&all[at].path));
                files.insert(identity(&file.path), imports.collect());
            }
        }
        let named = options
            .iter()
            .map(|(name, _)| only_file(name, files.keys()));
        let named: Vec<_> = named.collect::<Result<_, _>>()?;
        let modules = options.iter().map(|(_, module)| module.as_str());
        let mut homes: HashMap<_, _> = named.iter().cloned().zip(modules).collect();

        let listed = BTreeSet::from_iter(listed.iter().map(|path| identity(path)));
        let mut inherited = HashMap::new();
        for root in &named {
            let (mut pending, mut seen) = (vec![root], BTreeSet::new());
            while let Some(file) = pending.pop() {
                for import in &files[file] {
                    if !homes.contains_key(import)
                        && !listed.contains(import)
                        && seen.insert(import)
                    {
                        let other = inherited.insert(import.clone(), homes[root]);
                        if let Some(other) = other.filter(|&other| other != homes[root]) {
                            return Err(two_homes(import, other, homes[root]));
                        }
                        pending.push(import);
                    }
                }
            }
        }
        homes.extend(inherited);
        Ok(Self(homes))
    }

    /// The path of the module that holds the code of `file`, unless that is to be generated.
    pub(super) fn home(&self, file: &SchemaFile) -> Option<&'a str> {
        self.0.get(&identity(&file.path)).copied()
    }
}

/// The file that has the path `name`, or else the one whose path ends with it.
fn only_file<'f>(
    name: &Path,
    files: impl Iterator<Item = &'f PathBuf> + Clone,
) -> Result<PathBuf, Error> {
    let exact = identity(name);
    if files.clone().any(|file| *file == exact) {
        return Ok(exact);
    }
    // An import may be copied as it is written, with `..` in front.
    let is_dots = |part: &Component<'_>| matches!(part, Component::CurDir | Component::ParentDir);
    let end: PathBuf = name.components().skip_while(is_dots).collect();
    let found = files.filter(|file| end.file_name().is_some() && file.ends_with(&end));
    let fault = match Vec::from_iter(BTreeSet::from_iter(found))[..] {
        [only] => return Ok(only.clone()),
        [] => "no schema imports such a file".to_owned(),
        [first, second, ..] => format!(
            "that may be {} or {}: give more of its path",
            first.display(),
            second.display()
        ),
    };
    let name = name.display();
    Err(Error::Option(format!(
        "an option names the extern schema {name}, but {fault}"
    )))
}

fn two_homes(file: &Path, first: &str, second: &str) -> Error {
    Error::Option(format!(
        "the schemas of `{first}` and `{second}` both import {}: name it as an extern schema too, \
         to say where its types are",
        file.display()
    ))
}

/// The one path of a file, however it was spelled.
pub(super) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
