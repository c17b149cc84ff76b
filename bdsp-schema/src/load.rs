//! From text or files, through their imports, to a checked schema.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use crate::check::{self, Sites};
use crate::model::SchemaFile;
use crate::report::{Problem, Report, Source, Span};
use crate::syntax::{self, Completeness, Import};
use crate::{Error, Schema, Type, text};

/// In bytes.
pub const LARGEST_FILE: u64 = 16 << 20;

/// What errors call text that came from no file.
const NO_PATH: &str = "<schema>";

/// Where the files of a schema come from.
#[doc(hidden)] // For the other crates of this workspace alone.
pub trait Files {
    /// The one path of the file or folder at `path`, with no links or `..` left in it.
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf>;

    /// The content of a file.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>>;

    /// Whether `path` is a pipe, a device or a folder.
    fn is_special(&self, _path: &Path) -> bool {
        false
    }
}

/// The file system.
pub struct Disk;

impl Files for Disk {
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(fs::File::open(path)?))
    }

    fn is_special(&self, path: &Path) -> bool {
        path.exists() && !path.is_file()
    }
}

impl Schema {
    /// Reads and checks a schema that imports nothing.
    ///
    /// ```
    /// let schema = bdsp_schema::Schema::parse("type Id = u64;")?;
    /// assert!(schema.get("Id").is_some());
    /// # Ok::<(), bdsp_schema::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut loader = Loader::default();
        for import in loader.parse(NO_PATH.into(), text::normalize(text)) {
            let problem = Problem::new(import.span, "only a schema in a file can import another");
            loader.lose(problem.help("save the schema to a file, and load that"));
        }
        loader.finish()
    }

    /// Reads and checks a file and all that it imports. The file's own types come first.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_all([path])
    }

    /// Reads several files as one schema. Each file counts once, however it is reached.
    pub fn load_all(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        Self::load_from(&Disk, paths)
    }

    /// Like [`load_all`](Self::load_all), for files that need not be on disk.
    #[doc(hidden)] // For the other crates of this workspace alone.
    pub fn load_from(
        files: &dyn Files,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, Error> {
        Loader::read_all(files, paths).finish()
    }

    /// Checks a schema that was built in code. Errors point into its printed form.
    pub fn check(&self) -> Result<(), Error> {
        Self::parse(&self.to_string()).map(drop)
    }
}

impl FromStr for Schema {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}

/// Reads a type such as `list<File>`. The names in it are not looked up.
impl FromStr for Type {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let source = Source {
            path: "<type>".into(),
            text: text::normalize(text),
        };
        let mut report = Report::default();
        match syntax::parse_type(&source.text, &mut report) {
            Some(ty) if report.count() == 0 => Ok(ty),
            _ => Err(Error::new(report, &[source])),
        }
    }
}

#[derive(Default)]
pub(crate) struct Loader {
    schema: Schema,
    sites: Sites,
    /// One for each of the schema's files, as are `imports`.
    sources: Vec<Source>,
    imports: Vec<Vec<Import>>,
    by_identity: HashMap<PathBuf, usize>,
    completeness: Completeness,
    report: Report,
}

impl Loader {
    /// Reads the files at `paths`, and all that they import.
    pub(crate) fn read_all(
        files: &dyn Files,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Self {
        let mut loader = Self::default();
        for path in paths {
            loader.open(files, path.as_ref().into(), path.as_ref().into(), None);
        }
        // Each import joins the end of the list, so a long chain of them needs no stack.
        let mut file = 0;
        while file < loader.schema.files.len() {
            loader.follow_imports(files, file);
            file += 1;
        }
        loader
    }

    /// Reads the file at `path`, which errors call `shown`, unless it was read before.
    fn open(
        &mut self,
        files: &dyn Files,
        path: PathBuf,
        shown: PathBuf,
        import: Option<Span>,
    ) -> Option<usize> {
        let identity = files.canonicalize(&path).unwrap_or_else(|_| path.clone());
        if let Some(&file) = self.by_identity.get(&identity) {
            return Some(file);
        }
        // The user may name a pipe, but an import of one would wait for ever.
        let bytes = if import.is_some() && files.is_special(&path) {
            Err(io::Error::other("it is not a file"))
        } else {
            files.open(&path).and_then(read)
        };
        let bytes = match bytes {
            Ok(bytes) => bytes,
            Err(error) => {
                let text = error.to_string();
                let reason = text.split(" (os error").next().unwrap_or(&text);
                let problem =
                    Problem::new(import, format!("cannot read {}: {reason}", shown.display()));
                self.lose(match import {
                    Some(_) => {
                        problem.help("the path is relative to the file that holds the import")
                    }
                    None => problem,
                });
                return None;
            }
        };
        let file = self.sources.len();
        let (first, first_constant) = (self.sites.definitions.len(), self.sites.constants.len());
        let imports = self.decode(shown, &bytes);
        self.imports.push(imports);
        self.by_identity.insert(identity, file);
        self.schema.files.push(SchemaFile {
            path,
            definitions: first..self.sites.definitions.len(),
            constants: first_constant..self.sites.constants.len(),
            imports: Vec::new(),
        });
        Some(file)
    }

    fn decode(&mut self, path: PathBuf, bytes: &[u8]) -> Vec<Import> {
        let fault = match text::decode(bytes) {
            Ok(text) => return self.parse(path, text),
            Err(fault) => fault,
        };
        let start = fault.before.len();
        let span = Span {
            file: self.sources.len(),
            start,
            end: start + char::REPLACEMENT_CHARACTER.len_utf8(),
        };
        self.sources.push(Source {
            path,
            text: fault.before + &fault.after,
        });
        let problem = Problem::new(span, format!("the file is not valid {}", fault.encoding));
        self.lose(
            problem.help("it may be in a legacy code page or another encoding: save it as UTF-8"),
        );
        Vec::new()
    }

    fn parse(&mut self, path: PathBuf, text: String) -> Vec<Import> {
        let parsed = syntax::parse(&text, self.sources.len(), &mut self.report);
        self.sources.push(Source { path, text });
        self.completeness = self.completeness.max(parsed.completeness);
        for (definition, site) in parsed.definitions {
            self.schema.push(definition);
            self.sites.definitions.push(site);
        }
        for (constant, site) in parsed.constants {
            self.schema.push_constant(constant);
            self.sites.constants.push(site);
        }
        self.sites.named_lengths.extend(parsed.named_lengths);
        parsed.imports
    }

    fn follow_imports(&mut self, files: &dyn Files, file: usize) {
        let folder = self.schema.files[file].path.with_file_name(".");
        let folder = files.canonicalize(&folder).unwrap_or(folder);
        for import in std::mem::take(&mut self.imports[file]) {
            let shown = tidy(&self.sources[file].path.with_file_name(&import.path));
            let imported = self.open(files, folder.join(&import.path), shown, Some(import.span));
            self.schema.files[file].imports.extend(imported);
        }
    }

    /// Reports a problem that may have cost some definitions.
    fn lose(&mut self, problem: Problem) {
        self.completeness = Completeness::LacksDefinitions;
        self.report.add(problem);
    }

    /// Gives the schema whatever its problems.
    pub(crate) fn check(mut self) -> (Schema, Vec<Source>, Report) {
        check::check(
            &mut self.schema,
            &self.sites,
            self.completeness,
            &mut self.report,
        );
        (self.schema, self.sources, self.report)
    }

    fn finish(self) -> Result<Schema, Error> {
        let (schema, sources, report) = self.check();
        match report.count() {
            0 => Ok(schema),
            _ => Err(Error::new(report, &sources)),
        }
    }
}

fn read(file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE {
        return Err(io::Error::other(format!(
            "it is larger than {} MiB",
            LARGEST_FILE >> 20
        )));
    }
    Ok(bytes)
}

/// `path` without its `.` and `..`, for messages only: a link may make `a/..` lead elsewhere.
fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            _ => tidy.push(component),
        }
    }
    tidy
}
