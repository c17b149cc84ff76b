//! Which file each type goes into, and writing those files.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use bdsp_schema::Schema;

use super::error::Error;

/// The Rust file for one listed schema.
pub(super) struct Output {
    pub(super) file_name: String,
    /// The schema with all its imports. Schemas that share none may use the same names.
    pub(super) schema: Schema,
    /// The definitions that go into this file.
    pub(super) definitions: Vec<usize>,
    /// The outputs that hold the rest.
    pub(super) relies_on: Vec<String>,
}

impl Output {
    pub(super) fn plan<'a>(paths: impl Iterator<Item = &'a Path>) -> Result<Vec<Self>, Error> {
        let mut outputs: Vec<Self> = Vec::new();
        // For each schema file, the name of the output that holds its types.
        let mut homes = HashMap::new();
        for path in paths {
            if homes.contains_key(&identity(path)) {
                continue;
            }
            let schema = Schema::load(path)?;
            let file_name = format!("{}.rs", path.file_stem().unwrap_or_default().display());
            if let Some(other) = outputs.iter().find(|other| other.file_name == file_name) {
                return Err(Error::Option(format!(
                    "{} and {} would both become {file_name}: rename one, or compile them into different folders",
                    other.schema.files()[0].path.display(),
                    path.display(),
                )));
            }
            homes.insert(identity(path), file_name.clone());
            outputs.push(Self {
                file_name,
                schema,
                definitions: Vec::new(),
                relies_on: Vec::new(),
            });
        }
        outputs
            .iter_mut()
            .for_each(|output| output.adopt_imports(&mut homes));
        Ok(outputs)
    }

    /// Takes the schema's own types, and those of the imports that have no other home.
    fn adopt_imports(&mut self, homes: &mut HashMap<PathBuf, String>) {
        let (mut pending, mut seen) = (vec![0], HashSet::from([0]));
        while let Some(index) = pending.pop() {
            let file = &self.schema.files()[index];
            let home = homes
                .entry(identity(&file.path))
                .or_insert_with(|| self.file_name.clone());
            if *home == self.file_name {
                self.definitions.extend(file.definitions.clone());
                pending.extend(file.imports.iter().filter(|&&import| seen.insert(import)));
            } else if !self.relies_on.contains(home) {
                self.relies_on.push(home.clone());
            }
        }
        self.definitions.sort_unstable();
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The paths that Cargo must watch.
pub(super) fn inputs(outputs: &[Output]) -> BTreeSet<&Path> {
    // Cargo reads one line of UTF-8 for each. A folder stands for all that is in it.
    let fits_a_line = |path: &&Path| {
        path.to_str()
            .is_some_and(|text| !text.contains(['\n', '\r']))
    };
    let files = outputs.iter().flat_map(|output| output.schema.files());
    files
        .filter_map(|file| file.path.ancestors().find(fits_a_line))
        .collect()
}

/// Replaces a file in one step, unless it holds `code` already: a new date would rebuild the crate.
pub(super) fn write(folder: &Path, file_name: &str, code: &str) -> Result<(), Error> {
    let path = folder.join(file_name);
    if fs::read(&path).is_ok_and(|old| old == code.as_bytes()) {
        return Ok(());
    }
    let replace = || -> io::Result<()> {
        fs::create_dir_all(folder)?;
        // Made by us, it gets the usual permissions and not the private ones of a temporary file.
        let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        file.write_all(code.as_bytes())?;
        file.as_file().sync_all()?;
        file.persist(&path)?;
        Ok(())
    };
    replace().map_err(|cause| Error::Write { path, cause })
}
