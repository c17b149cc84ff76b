//! Which file each type goes into, and writing those files.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use bdsp_schema::Schema;

use super::error::Error;
use super::extern_schemas::{ExternSchemas, identity};
use super::settings::Settings;

/// The file for one listed schema.
pub(super) struct Output {
    file_name: String,
    /// The schema with all its imports. Schemas that share none may use the same names.
    pub(super) schema: Schema,
    /// The definitions that go into this file.
    pub(super) definitions: Vec<usize>,
    /// The constants that go into this file.
    pub(super) constants: Vec<usize>,
    /// For each definition of an extern schema, the path of its module.
    pub(super) modules: Vec<Option<String>>,
    /// The outputs that hold the rest.
    pub(super) relies_on: Vec<String>,
}

impl Output {
    fn new(file_name: String, schema: Schema, externs: &ExternSchemas<'_>) -> Self {
        let mut modules = vec![None; schema.definitions().len()];
        for file in schema.files() {
            modules[file.definitions.clone()].fill(externs.home(file).map(str::to_owned));
        }
        Self {
            file_name,
            schema,
            definitions: Vec::new(),
            constants: Vec::new(),
            modules,
            relies_on: Vec::new(),
        }
    }

    /// All of a schema that was loaded from `paths`, as text that goes to no file.
    pub(super) fn whole(
        schema: Schema,
        paths: &[&Path],
        settings: &Settings,
    ) -> Result<Self, Error> {
        let externs = ExternSchemas::find(&settings.extern_schemas, &[&schema], paths)?;
        let mut output = Self::new(String::new(), schema, &externs);
        let (schema, modules) = (&output.schema, &output.modules);
        output
            .definitions
            .extend((0..modules.len()).filter(|&at| modules[at].is_none()));
        output.constants.extend(0..schema.constants().len());
        for file in schema
            .files()
            .iter()
            .filter(|it| externs.home(it).is_some())
        {
            output.constants.retain(|at| !file.constants.contains(at));
        }
        Ok(output)
    }

    pub(super) fn plan(paths: &[&Path], settings: &Settings) -> Result<Vec<Self>, Error> {
        let mut listed: Vec<(String, Schema)> = Vec::new();
        // For each schema file, the name of the output that holds its types.
        let mut homes = HashMap::new();
        for path in paths {
            if homes.contains_key(&identity(path)) {
                continue;
            }
            let schema = Schema::load(path)?;
            let stem = path.file_stem().unwrap_or_default().display();
            let file_name = format!("{stem}.{}", settings.language.extension());
            if let Some((_, other)) = listed.iter().find(|(other, _)| *other == file_name) {
                return Err(clash(&other.files()[0].path, path, &file_name));
            }
            homes.insert(identity(path), file_name.clone());
            listed.push((file_name, schema));
        }
        let schemas = Vec::from_iter(listed.iter().map(|(_, schema)| schema));
        let externs = ExternSchemas::find(&settings.extern_schemas, &schemas, paths)?;
        let output = |(file_name, schema)| {
            let mut output = Self::new(file_name, schema, &externs);
            output.adopt_imports(&mut homes, &externs);
            output
        };
        Ok(listed.into_iter().map(output).collect())
    }

    /// The schema that was listed.
    fn source(&self) -> &Path {
        &self.schema.files()[0].path
    }

    /// Takes the schema's own types, and those of the imports that have no other home.
    fn adopt_imports(&mut self, homes: &mut HashMap<PathBuf, String>, externs: &ExternSchemas<'_>) {
        let (mut pending, mut seen) = (vec![0], HashSet::from([0]));
        while let Some(index) = pending.pop() {
            let file = &self.schema.files()[index];
            if externs.home(file).is_some() {
                continue;
            }
            let home = homes
                .entry(identity(&file.path))
                .or_insert_with(|| self.file_name.clone());
            if *home == self.file_name {
                self.definitions.extend(file.definitions.clone());
                self.constants.extend(file.constants.clone());
                pending.extend(file.imports.iter().filter(|&&import| seen.insert(import)));
            } else if !self.relies_on.contains(home) {
                self.relies_on.push(home.clone());
            }
        }
        self.definitions.sort_unstable();
        self.constants.sort_unstable();
    }
}

fn clash(first: &Path, second: &Path, file_name: &str) -> Error {
    Error::Option(format!(
        "{} and {} would both become {file_name}: rename one, or compile them into different folders",
        first.display(),
        second.display(),
    ))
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

/// Writes each output's code, unless that would replace the code of another schema.
pub(super) fn write(folder: &Path, outputs: &[Output], codes: &[String]) -> Result<(), Error> {
    /// The schema behind each file that this process wrote, as it was spelled and as it is.
    static SOURCES: Mutex<BTreeMap<PathBuf, (PathBuf, PathBuf)>> = Mutex::new(BTreeMap::new());

    let mut sources = SOURCES.lock().unwrap_or_else(PoisonError::into_inner);
    let check = |sources: &BTreeMap<_, (PathBuf, PathBuf)>, output: &Output| {
        let path = folder.join(&output.file_name).canonicalize();
        match path.ok().and_then(|path| sources.get(&path)) {
            // A schema that is gone was moved, and keeps its output.
            Some((spelled, first)) if *first != identity(output.source()) && first.exists() => {
                Err(clash(spelled, output.source(), &output.file_name))
            }
            _ => Ok(()),
        }
    };
    outputs
        .iter()
        .try_for_each(|output| check(&sources, output))?;
    for (output, code) in outputs.iter().zip(codes) {
        // Two names may turn out to be one file, as where case is ignored.
        check(&sources, output)?;
        let (path, source) = (folder.join(&output.file_name), output.source());
        replace(folder, &path, code)?;
        sources.insert(identity(&path), (source.to_owned(), identity(source)));
    }
    Ok(())
}

/// Replaces a file in one step, unless it holds `code` already: a new date would rebuild the crate.
fn replace(folder: &Path, path: &Path, code: &str) -> Result<(), Error> {
    if bdsp_fs::is_regular_file(path) && fs::read(path).is_ok_and(|old| old == code.as_bytes()) {
        return Ok(());
    }
    let written =
        fs::create_dir_all(folder).and_then(|()| bdsp_fs::overwrite(path, code.as_bytes()));
    written.map_err(|cause| Error::Write {
        path: path.to_owned(),
        cause,
    })
}
