//! What `build.rs` calls.

use std::env;
use std::path::{Path, PathBuf};

use bdsp_schema::Schema;

use super::code::Code;
use super::context::Context;
use super::error::Error;
use super::names::Names;
use super::outputs::{self, Output};
use super::settings::{Settings, Snippet};
use super::{items, print};

/// Generates Rust from schemas, in a build script.
///
/// `schema/file.bdspschema` becomes `file.rs` in `OUT_DIR`, for
/// `bdsp_runtime::include_schema!("file")`. [`Builder::compile`] has the details.
///
/// ```no_run
/// fn main() -> Result<(), bdsp_codegen::Error> {
///     bdsp_codegen::compile(&["schema/file.bdspschema"])
/// }
/// ```
pub fn compile(schemas: &[impl AsRef<Path>]) -> Result<(), Error> {
    Builder::new().compile(schemas)
}

/// Generates Rust from schemas, with options. These name types as the schema does.
///
/// ```
/// let schema = "type Id = bytes; struct File { id: Id }".parse()?;
/// let code = bdsp_codegen::Builder::new()
///     .derive("Eq")
///     .attribute_for("File", "#[non_exhaustive]")
///     .extern_type("Id", "::uuid::Uuid")
///     .generate_from(&schema)?;
/// assert!(code.contains("pub type Id = ::uuid::Uuid;"));
/// # Ok::<(), bdsp_codegen::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Builder {
    out_dir: Option<PathBuf>,
    settings: Settings,
}

impl Builder {
    /// A builder with no options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes to this folder, which is made if need be, and not to `OUT_DIR`.
    pub fn out_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Adds derives, such as `"Eq, Hash"`, to every struct and enum.
    pub fn derive(mut self, derives: &str) -> Self {
        self.settings.derives.push(Snippet::for_all(derives));
        self
    }

    /// Adds derives to the struct or enum called `name`.
    pub fn derive_for(mut self, name: &str, derives: &str) -> Self {
        self.settings.derives.push(Snippet::for_one(name, derives));
        self
    }

    /// Adds attributes, such as `"#[non_exhaustive]"`, to every struct and enum.
    pub fn attribute(mut self, attributes: &str) -> Self {
        self.settings.attributes.push(Snippet::for_all(attributes));
        self
    }

    /// Adds attributes to the struct or enum called `name`.
    pub fn attribute_for(mut self, name: &str, attributes: &str) -> Self {
        self.settings
            .attributes
            .push(Snippet::for_one(name, attributes));
        self
    }

    /// Makes `name` an alias of a Rust type of your own, which must have the same bytes.
    ///
    /// The type needs `Encode`, `Decode` and whatever the types that hold it derive.
    pub fn extern_type(mut self, name: &str, rust_type: &str) -> Self {
        self.settings
            .externs
            .push(Snippet::for_one(name, rust_type));
        self
    }

    /// Also implements `BdspSchema`, which needs the feature `schema` of `bdsp-runtime`.
    pub fn bdsp_schema(mut self) -> Self {
        self.settings.bdsp_schema = true;
        self
    }

    /// Beside each type that holds a string or bytes, also generates `NameRef<'a>`, which has the
    /// same bytes and borrows those from the input, and `From<NameRef<'_>> for Name`.
    ///
    /// ```
    /// let schema = "struct File { title: string }".parse()?;
    /// let code = bdsp_codegen::Builder::new().borrowed().generate_from(&schema)?;
    /// assert!(code.contains("pub struct FileRef<'a> {\n    pub title: &'a str,"));
    /// # Ok::<(), bdsp_codegen::Error>(())
    /// ```
    pub fn borrowed(mut self) -> Self {
        self.settings.borrowed = true;
        self
    }

    /// Writes `NAME.rs` for each `NAME.bdspschema`, and asks Cargo to run the build script again
    /// when any file that was read changes. A file that is up to date is left untouched.
    ///
    /// Each type is defined once. An import that is not in `schemas` goes into the output of the
    /// first schema that imports it, so include the outputs that share types in one module.
    ///
    /// Two schemas that would become the same file are an error, also in separate calls.
    pub fn compile(&self, schemas: &[impl AsRef<Path>]) -> Result<(), Error> {
        let folder = self
            .out_dir
            .clone()
            .or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder.ok_or_else(|| {
            Error::Option(
                "OUT_DIR is not set: call this from build.rs, or give `Builder::out_dir`".into(),
            )
        })?;
        let outputs = Output::plan(schemas.iter().map(AsRef::as_ref))?;
        for path in outputs::inputs(&outputs) {
            println!("cargo:rerun-if-changed={}", path.display());
        }
        // Nothing is written unless all of it can be generated.
        let files = self.code(&outputs)?;
        outputs::write(&folder, &outputs, &files)
    }

    /// The code for these schemas and their imports, as one file. It writes and prints nothing.
    pub fn generate(&self, schemas: &[impl AsRef<Path>]) -> Result<String, Error> {
        self.whole(Schema::load_all(schemas)?)
    }

    /// The code for a schema that was parsed, or built in code. It is checked first.
    pub fn generate_from(&self, schema: &Schema) -> Result<String, Error> {
        self.whole(Schema::parse(&schema.to_string())?)
    }

    fn whole(&self, schema: Schema) -> Result<String, Error> {
        Ok(self.code(&[Output::whole(schema)])?.concat())
    }

    /// The text of each output.
    fn code(&self, outputs: &[Output]) -> Result<Vec<String>, Error> {
        let (settings, schemas) = (&self.settings, outputs.iter().map(|output| &output.schema));
        let names = Names::new(schemas.clone());
        let contexts = Vec::from_iter(schemas.map(|schema| Context::new(schema, settings, &names)));
        settings.check_names(|name| contexts.iter().find_map(|context| context.target(name)))?;
        print::with_deep_stack(|| {
            outputs
                .iter()
                .zip(&contexts)
                .map(|(output, context)| text(output, context))
                .collect()
        })
    }
}

fn text(output: &Output, context: &Context<'_>) -> Result<String, Error> {
    let mut header = String::from("// @generated by bdsp-codegen. Do not edit.\n");
    for other in &output.relies_on {
        header += &format!("// Uses types from {other:?}, which must be in scope.\n");
    }
    let mut code = Code::default();
    for &position in &output.constants {
        code.add_type(context.constant(&context.model.constants()[position])?);
    }
    for &position in &output.definitions {
        items::generate(context, &context.model.definitions()[position], &mut code)?;
    }
    Ok(header + &code.into_text()?)
}
