//! Options that several subcommands share.

use std::path::{Path, PathBuf};

use bdsp_formats::beeson::{self, FolderStore, TypeSpec};
use bdsp_formats::convert::{Format, Source, Target};
use bdsp_formats::schema::Typed;
use bdsp_formats::{ErrorKind, Fidelity, bdsf, json};
use bdsp_runtime::Limits;
use bdsp_schema::Schema;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::failure::Failure;
use crate::input::Input;
use crate::output::Content;

const MIB: usize = 1 << 20;

/// Parses the name of any format.
pub(crate) fn any_format() -> impl TypedValueParser<Value = Format> {
    format_among(Format::ALL.iter())
}

/// Parses the name of any format but JSON.
pub(crate) fn binary_format() -> impl TypedValueParser<Value = Format> {
    format_among(Format::ALL.iter().filter(|format| **format != Format::Json))
}

fn format_among<'a>(
    formats: impl Iterator<Item = &'a Format>,
) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(formats.map(|format| PossibleValue::new(format.name()))).try_map(
        |name| {
            Format::ALL
                .iter()
                .copied()
                .find(|format| format.name() == name)
                .ok_or("no such format")
        },
    )
}

/// How to read a data file.
#[derive(Args)]
pub(crate) struct ReadOptions {
    /// The folder that holds superBeeSon tables
    #[arg(long, value_name = "FOLDER", value_parser = clap::builder::PathBufValueParser::new().map(FolderStore::new))]
    store: Option<FolderStore>,
    /// The longest value to read, in MiB: one record of a stream, or a whole file of other formats
    #[arg(long, value_name = "MIB", default_value_t = Limits::DEFAULT.record_len() / MIB)]
    max_size: usize,
}

impl ReadOptions {
    /// Reads `input` as `format`, or else as its extension says, or else as its content does.
    pub(crate) fn source(
        &self,
        input: Input,
        format: Option<Format>,
    ) -> Result<Source<'_, Input>, Failure> {
        let len = input.len();
        let source = match format.or_else(|| input.path().and_then(Format::from_extension)) {
            Some(format) => Source::new(input, format),
            None => Source::detect(input, len)?,
        };
        let source =
            source.with_limits(Limits::DEFAULT.with_record_len(self.max_size.saturating_mul(MIB)));
        Ok(match &self.store {
            Some(store) => source.with_store(store),
            None => source,
        })
    }
}

/// How to write a data file.
#[derive(Args)]
pub(crate) struct WriteOptions {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write the nearest thing to a value that the format cannot hold, instead of stopping
    #[arg(long)]
    lossy: bool,
    /// BDSF: write each entry of the root as a document of its own
    #[arg(long)]
    documents: bool,
    /// BeeSon: write the types that this JSON type specification declares
    #[arg(long, value_name = "FILE")]
    types: Option<PathBuf>,
    /// Draft BeeSon: obfuscate with this key of 64 hex digits (this is not encryption)
    #[arg(long, value_name = "HEX", value_parser = parse_key)]
    key: Option<[u8; 32]>,
}

impl WriteOptions {
    /// The format that the output's extension stands for.
    pub(crate) fn implied_format(&self) -> Option<Format> {
        self.output.as_deref().and_then(Format::from_extension)
    }

    /// Converts `input`, which is in the format `from` if that is given, and writes it as `target` says.
    pub(crate) fn convert(
        &self,
        mut input: Input,
        from: Option<Format>,
        target: Target<'_>,
        reading: &ReadOptions,
    ) -> Result<(), Failure> {
        let format = target.format();
        self.check_fits(format)?;
        let types = self
            .types
            .as_deref()
            .map(|path| load_types(path, format.beeson_layout()))
            .transpose()?;
        let mut options = beeson::Options::new();
        if let Some(types) = &types {
            options = options.with_types(types);
        }
        if let Some(key) = self.key {
            options = options.with_key(key);
        }
        if let Some(store) = &reading.store {
            options = options.with_store(store);
        }
        let mut target = target.with_beeson(options);
        if self.lossy {
            target = target.with_fidelity(Fidelity::Lossy);
        }
        if self.documents {
            target = target.with_bdsf(bdsf::Layout::Multi);
        }
        let content = if format == Format::Json {
            Content::Text
        } else {
            Content::Binary
        };
        let mut output = input.output_to(self.output.as_deref(), content)?;
        let name = input.name();
        reading
            .source(input, from)?
            .convert(&target, &mut output)
            .map_err(|error| match error.kind() {
                ErrorKind::Loss => Failure::in_file(&name, &error)
                    .with_hint("--lossy writes the nearest thing instead"),
                _ => Failure::in_source(&name, &error),
            })?;
        output.finish()
    }

    pub(crate) fn is_lossy(&self) -> bool {
        self.lossy
    }

    /// An option for another format would do nothing, which the user cannot have meant.
    fn check_fits(&self, format: Format) -> Result<(), Failure> {
        let options: [(_, _, &[Format]); 3] = [
            ("--documents", self.documents, &[Format::Bdsf]),
            (
                "--types",
                self.types.is_some(),
                &[Format::Beeson, Format::BeesonDraft],
            ),
            ("--key", self.key.is_some(), &[Format::BeesonDraft]),
        ];
        match options
            .iter()
            .find(|(_, is_given, formats)| *is_given && !formats.contains(&format))
        {
            Some((option, _, formats)) => Err(Failure::Usage(format!(
                "{option} is for writing {}, not {}",
                formats[0].name(),
                format.name()
            ))),
            None => Ok(()),
        }
    }
}

fn load_types(path: &Path, layout: beeson::Layout) -> Result<TypeSpec, Failure> {
    let mut input = Input::open(Some(path))?;
    TypeSpec::from_json(input.read_all()?, layout).map_err(|error| input.failure(&error))
}

fn parse_key(hex: &str) -> Result<[u8; 32], &'static str> {
    let bytes = data_encoding::HEXLOWER_PERMISSIVE.decode(hex.trim_start_matches("0x").as_bytes());
    bytes
        .ok()
        .and_then(|bytes| bytes.try_into().ok())
        .ok_or("a key is 64 hex digits")
}

/// The type that data must fit.
#[derive(Args)]
pub(crate) struct SchemaOptions {
    /// Check the data against a type of this schema, and treat it as the generated Rust type would
    #[arg(long, value_name = "SCHEMA")]
    schema: Option<PathBuf>,
    /// The type's name; it may be left out if the schema has only one
    #[arg(long = "type", value_name = "TYPE", requires = "schema")]
    type_name: Option<String>,
}

impl SchemaOptions {
    /// Calls `run` with the chosen type, if there is a schema.
    pub(crate) fn with_type(
        &self,
        run: impl FnOnce(Option<Typed<'_>>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let Some(schema) = self.schema.as_ref().map(Schema::load).transpose()? else {
            return run(None);
        };
        let name = match (&self.type_name, schema.definitions()) {
            (Some(name), _) => name,
            (None, [only]) => &only.name,
            (None, _) => {
                return Err(Failure::Usage(
                    "the schema does not have just one type: name one with --type".to_owned(),
                ));
            }
        };
        run(Some(Typed::new(&schema, name)?))
    }
}

/// How to print JSON.
#[derive(Args)]
pub(crate) struct PrintOptions {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// Indent the JSON, with a line for each item
    #[arg(long)]
    pretty: bool,
}

impl PrintOptions {
    pub(crate) fn layout(&self) -> json::Layout {
        if self.pretty {
            json::Layout::Pretty
        } else {
            json::Layout::Compact
        }
    }
}

pub(crate) fn type_name(name: &str) -> Result<String, &'static str> {
    Schema::is_type_name(name)
        .then(|| name.to_owned())
        .ok_or("a type's name is an identifier that is not a built-in type")
}
