//! `bdsp bdp pack`, `list` and `unpack`.

use std::io::{self, BufReader, Write};
use std::path::{Path, PathBuf};

use bdsp_formats::ErrorKind;
use bdsp_formats::bdp::{self, Existing, Manifest, PackageType, Reader};
use clap::{Args, Subcommand};

use crate::failure::Failure;
use crate::input::Input;
use crate::output::{Content, Output};
use crate::progress::Progress;
use crate::screen::{escape, warn};

const BUFFER_LEN: usize = 64 * 1024;

/// Pack files into a BDP package, list one, or unpack one
#[derive(Args)]
#[command(after_help = "\
Examples:
  bdsp bdp pack assets notes.txt -o assets.bdp
  bdsp bdp list assets.bdp
  bdsp bdp unpack assets.bdp -o restored")]
pub(crate) struct Bdp {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    Pack(Pack),
    List(List),
    Unpack(Unpack),
}

impl Bdp {
    pub(crate) fn run(self) -> Result<(), Failure> {
        match self.action {
            Action::Pack(action) => action.run(),
            Action::List(action) => action.run(),
            Action::Unpack(action) => action.run(),
        }
    }
}

/// Pack files and folders, each file under its path
#[derive(Args)]
#[command(after_help = "\
Links found in folders are left out, with a warning.

Examples:
  bdsp bdp pack assets notes.txt -o assets.bdp
  bdsp bdp pack . --narrowest -o ../site.bdp")]
struct Pack {
    /// The files and folders to pack
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Where to write the package [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The package type, from BDP88 to BDP6464 [default: BDP832, or wider if a file needs it]
    #[arg(long = "type", value_name = "TYPE")]
    package_type: Option<PackageType>,
    /// Take the narrowest package type that fits
    #[arg(long, conflicts_with = "package_type")]
    narrowest: bool,
}

impl Pack {
    fn run(self) -> Result<(), Failure> {
        let mut manifest = Manifest::gather(&self.paths)?;
        if let Some(package) = &self.output {
            manifest.exclude(package);
        }
        for path in manifest.skipped() {
            warn(format_args!(
                "left out {}, which is neither a file nor a folder",
                path.display()
            ));
        }
        let needed = manifest.narrowest_type();
        let package_type = match self.package_type {
            Some(chosen) => chosen,
            None if self.narrowest => needed,
            None => PackageType::default().widened_to(needed),
        };
        let output = WithProgress {
            output: Output::create(self.output.as_deref(), Content::Binary)?,
            progress: Progress::new(Some(manifest.content_len())),
        };
        let packed = manifest
            .pack(output, package_type)
            .map_err(|error| match error.kind() {
                ErrorKind::Limit => {
                    Failure::from(error).with_hint("leave out --type to get one that fits")
                }
                _ => error.into(),
            });
        packed?.output.finish()
    }
}

/// Packing has many inputs, so its progress is that of its output.
struct WithProgress {
    output: Output,
    progress: Progress,
}

impl Write for WithProgress {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output
            .write(bytes)
            .inspect(|&count| self.progress.advance(count as u64))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

/// Print each entry's size and name
#[derive(Args)]
#[command(after_help = "\
Examples:
  bdsp bdp list assets.bdp")]
struct List {
    /// The package [default: standard input]
    file: Option<PathBuf>,
}

impl List {
    fn run(self) -> Result<(), Failure> {
        let mut input = Input::open(self.file.as_deref())?;
        let mut output = input.output_to(None, Content::Text)?;
        let listed = open(&mut input).and_then(|mut reader| {
            while let Some(entry) = reader.next_entry()? {
                writeln!(
                    output,
                    "{:>12}  {}",
                    entry.value_len(),
                    printable(entry.name())
                )?;
            }
            Ok(())
        });
        output.finish()?;
        listed.map_err(|error| input.failure(&error))
    }
}

/// Write each entry as a file, never outside the target folder
#[derive(Args)]
#[command(after_help = "\
A package that is damaged or refused changes nothing.

Examples:
  bdsp bdp unpack assets.bdp -o restored
  bdsp bdp unpack assets.bdp --overwrite")]
struct Unpack {
    /// The package [default: standard input]
    file: Option<PathBuf>,
    /// The folder to unpack into, made if it is missing [default: the current folder]
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Replace files that exist already
    #[arg(long, visible_alias = "force")]
    overwrite: bool,
}

impl Unpack {
    fn run(self) -> Result<(), Failure> {
        let mut input = Input::open(self.file.as_deref())?;
        let target = self.output.as_deref().unwrap_or(Path::new("."));
        let existing = if self.overwrite {
            Existing::Overwrite
        } else {
            Existing::Refuse
        };
        let unpacked = open(&mut input).and_then(|reader| bdp::unpack(reader, target, existing));
        unpacked.map_err(|error| match error.io_error().map(io::Error::kind) {
            Some(io::ErrorKind::AlreadyExists) if !self.overwrite => {
                input.failure(&error).with_hint("--overwrite replaces it")
            }
            _ => input.failure(&error),
        })
    }
}

fn open(input: &mut Input) -> Result<Reader<BufReader<&mut Input>>, bdsp_formats::Error> {
    let read = if input.len().is_some() {
        Reader::seekable
    } else {
        Reader::new
    };
    read(BufReader::with_capacity(BUFFER_LEN, input))
}

/// A name on one line, with `\xNN` for each byte that is not UTF-8.
fn printable(name: &[u8]) -> String {
    name.utf8_chunks()
        .map(|chunk| {
            format!(
                "{}{}",
                escape(chunk.valid()),
                chunk.invalid().escape_ascii()
            )
        })
        .collect()
}
