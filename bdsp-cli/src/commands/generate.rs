//! `bdsp gen`.

use std::fs;
use std::path::{Path, PathBuf};

use bdsp_codegen::{Builder, Int64, Language};
use clap::{Args, ValueEnum};

use crate::annotation::Place;
use crate::diff;
use crate::failure::{Failure, FileError};
use crate::output::{Content, Output};

/// Turn schemas into Rust or TypeScript
#[derive(Args)]
#[command(after_help = "\
Examples:
  bdsp gen shop.bdspschema -o src/shop.rs
  bdsp gen shop.bdspschema -o src/shop.rs --check     # in CI
  bdsp gen shop.bdspschema --derive 'Order=Eq, Hash' --extern-type Id=uuid::Uuid
  bdsp gen --lang ts shop.bdspschema -o web/shop.ts")]
pub(crate) struct Generate {
    /// The schemas; they and their imports become one file
    #[arg(value_name = "SCHEMA", required = true)]
    schemas: Vec<PathBuf>,
    /// Write to this file instead of standard output; it is left untouched if it is up to date
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write nothing; show a diff and fail if OUT is stale
    #[arg(long, requires = "output")]
    check: bool,
    /// The language to generate
    #[arg(long, value_enum, default_value = "rust")]
    lang: Lang,
    /// What u64, i64 and i128 are [default: bigint]
    #[arg(long, value_enum, value_name = "TYPE", help_heading = "For TypeScript")]
    int64: Option<WideInteger>,
    #[command(flatten)]
    rust: RustOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Lang {
    /// Rust, for the crate bdsp-runtime
    #[value(alias = "rs")]
    Rust,
    /// TypeScript, for the npm package bdsp
    #[value(alias = "typescript")]
    Ts,
}

#[derive(Clone, Copy, ValueEnum)]
enum WideInteger {
    /// Holds them all
    Bigint,
    /// One that it would round is an error
    Number,
}

#[derive(Args)]
#[command(next_help_heading = "For Rust")]
struct RustOptions {
    /// Add derives to every struct and enum, or to one
    #[arg(long, value_name = "[TYPE=]DERIVES")]
    derive: Vec<String>,
    /// Add an attribute to every struct and enum, or to one
    #[arg(long, value_name = "[TYPE=]ATTRIBUTE")]
    attribute: Vec<String>,
    /// Use a Rust type of your own in place of a schema's type
    #[arg(long, value_name = "TYPE=RUST_TYPE", value_parser = parse_extern)]
    extern_type: Vec<(String, String)>,
    /// Take an imported schema's types and constants from this module, and do not generate them
    #[arg(long, value_name = "SCHEMA=RUST_PATH", value_parser = parse_extern_schema)]
    extern_schema: Vec<(PathBuf, String)>,
    /// The path of bdsp_runtime, if it is renamed or comes through another crate
    #[arg(long, value_name = "RUST_PATH")]
    runtime: Option<String>,
    /// Implement Default with the schema's defaults
    #[arg(long)]
    schema_defaults: bool,
    /// Also implement serde's traits, with the schema's keys, tags and defaults
    #[arg(long)]
    serde: bool,
    /// Also implement BdspSchema
    #[arg(long)]
    bdsp_schema: bool,
    /// Beside each type that holds a string or bytes, add a NameRef, which borrows them
    #[arg(long)]
    borrowed: bool,
}

impl Generate {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let code = self.builder().generate(&self.schemas)?;
        match self.output.as_deref() {
            Some(path) if self.check => check(path, &code),
            Some(path)
                if bdsp_fs::is_regular_file(path)
                    && read_code(path).is_ok_and(|old| old == code) =>
            {
                Ok(())
            }
            path => Output::create(path, Content::Text)?.finish_with(code.as_bytes()),
        }
    }

    fn builder(&self) -> Builder {
        let builder = self.rust.builder().language(match self.lang {
            Lang::Rust => Language::Rust,
            Lang::Ts => Language::TypeScript,
        });
        match self.int64 {
            None => builder,
            Some(WideInteger::Bigint) => builder.int64(Int64::BigInt),
            Some(WideInteger::Number) => builder.int64(Int64::Number),
        }
    }
}

impl RustOptions {
    fn builder(&self) -> Builder {
        let mut builder = Builder::new();
        for derives in &self.derive {
            builder = match for_one_type(derives) {
                Some((name, derives)) => builder.derive_for(name, derives),
                None => builder.derive(derives),
            };
        }
        for attribute in &self.attribute {
            builder = match for_one_type(attribute) {
                Some((name, attribute)) => builder.attribute_for(name, attribute),
                None => builder.attribute(attribute),
            };
        }
        for (name, rust_type) in &self.extern_type {
            builder = builder.extern_type(name, rust_type);
        }
        for (schema, rust_path) in &self.extern_schema {
            builder = builder.extern_schema(schema, rust_path);
        }
        if let Some(rust_path) = &self.runtime {
            builder = builder.runtime(rust_path);
        }
        if self.schema_defaults {
            builder = builder.schema_defaults();
        }
        if self.serde {
            builder = builder.serde();
        }
        if self.bdsp_schema {
            builder = builder.bdsp_schema();
        }
        if self.borrowed {
            builder = builder.borrowed();
        }
        builder
    }
}

/// Splits `TYPE=rest`. An attribute may hold `=` itself, but never begins with a name.
fn for_one_type(option: &str) -> Option<(&str, &str)> {
    option
        .split_once('=')
        .filter(|(name, _)| bdsp_schema::Schema::is_type_name(name))
}

fn parse_extern(option: &str) -> Result<(String, String), &'static str> {
    let (name, rust_type) = for_one_type(option).ok_or("expected TYPE=RUST_TYPE")?;
    Ok((name.to_owned(), rust_type.to_owned()))
}

fn parse_extern_schema(option: &str) -> Result<(PathBuf, String), &'static str> {
    let (schema, rust_path) = option.rsplit_once('=').ok_or("expected SCHEMA=RUST_PATH")?;
    Ok((schema.into(), rust_path.to_owned()))
}

/// Git on Windows checks files out with CRLF, which does not make them stale.
fn read_code(path: &Path) -> Result<String, Failure> {
    let bytes = fs::read(path).map_err(|error| FileError::wrap("read", path.display(), &error))?;
    Ok(String::from_utf8_lossy(&bytes)
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n"))
}

fn check(path: &Path, code: &str) -> Result<(), Failure> {
    const HINT: &str = "run the same command without --check";
    let old = read_code(path).map_err(|failure| failure.with_hint(HINT))?;
    if old == code {
        return Ok(());
    }
    let name = path.display().to_string();
    diff::print(&name, "generated", &old, code);
    Err(Failure::new(format_args!("{name} is stale"))
        .with_hint(HINT)
        .at(Some(Place::line(path, diff::first_line(&old, code)))))
}
