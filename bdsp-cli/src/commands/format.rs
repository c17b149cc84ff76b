//! `bdsp fmt`.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use bdsp_schema::tooling::LARGEST_FILE;
use clap::Args;

use crate::annotation::Place;
use crate::diff;
use crate::failure::{Failure, FileError};
use crate::input::Input;
use crate::output::{Content, Output};

/// Format schemas in place, keeping every comment
#[derive(Args)]
#[command(after_help = "\
There is one style and no options. A schema with errors is reported and left as it is.

Examples:
  bdsp fmt shop.bdspschema
  bdsp fmt --check .                # in CI
  bdsp fmt - < shop.bdspschema")]
pub(crate) struct Format {
    /// The schemas, or folders to search for them; `-` formats standard input to standard output
    #[arg(value_name = "SCHEMA", required = true)]
    schemas: Vec<PathBuf>,
    /// Write nothing; show a diff and fail if a schema is not formatted
    #[arg(long)]
    check: bool,
}

impl Format {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let mut failures = Vec::new();
        for path in &self.schemas {
            match schemas_at(path) {
                Ok(files) => {
                    failures.extend(files.iter().filter_map(|file| self.format(file).err()))
                }
                Err(failure) => failures.push(failure),
            }
        }
        Failure::all(failures)
    }

    fn format(&self, path: &Path) -> Result<(), Failure> {
        let mut input = Input::open(Some(path))?;
        let mut content = Vec::new();
        // One byte more than the limit is enough to be refused.
        (&mut input)
            .take(LARGEST_FILE + 1)
            .read_to_end(&mut content)?;
        // A pipe has no place to write back to, and no folder for its imports.
        let file = input
            .path()
            .is_some_and(bdsp_fs::is_regular_file)
            .then_some(path);
        let name = input.name();
        drop(input);

        let formatted = bdsp_editor::format(file, &content)?;
        if formatted.bytes == content && (self.check || file.is_some()) {
            return Ok(());
        }
        if !self.check {
            return Output::create(file, Content::Text)?.finish_with(&formatted.bytes);
        }
        let (before, after) = (&formatted.before, &formatted.after);
        diff::print(&name, "formatted", before, after);
        let (cause, line) = if before == after {
            (": its line endings are not all LF or all CRLF", 1)
        } else {
            ("", diff::first_line(before, after))
        };
        Err(Failure::new(format_args!("{name} is not formatted{cause}"))
            .with_hint("run the same command without --check")
            .at(file.map(|path| Place::line(path, line))))
    }
}

/// `path` itself or, if it is a folder, the schemas in it at any depth.
fn schemas_at(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let (mut schemas, mut folders) = (Vec::new(), vec![path.to_owned()]);
    while let Some(folder) = folders.pop() {
        search(&folder, &mut schemas, &mut folders)
            .map_err(|error| FileError::wrap("read", folder.display(), &error))?;
    }
    if schemas.is_empty() {
        let path = path.display();
        return Err(Failure::new(format_args!(
            "there is no .bdspschema file in {path}"
        )));
    }
    schemas.sort();
    Ok(schemas)
}

/// Follows no links, and leaves out what is hidden and what package managers own.
fn search(folder: &Path, schemas: &mut Vec<PathBuf>, folders: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, path, kind) = (entry.file_name(), entry.path(), entry.file_type()?);
        if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
            continue;
        }
        if kind.is_dir() && !is_build_folder(&path) {
            folders.push(path);
        } else if kind.is_file() && path.extension().is_some_and(|it| it == "bdspschema") {
            schemas.push(path);
        }
    }
    Ok(())
}

/// Cargo tags its folder under any name, but not if it was there already, as a mounted cache is.
fn is_build_folder(path: &Path) -> bool {
    path.join("CACHEDIR.TAG").exists()
        || path.ends_with("target") && path.with_file_name("Cargo.toml").exists()
}
