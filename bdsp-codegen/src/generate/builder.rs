//! What `build.rs` calls.

use std::env;
use std::path::{Path, PathBuf};

use bdsp_schema::Schema;
use bdsp_schema::resolved::Model;

use super::code::Code;
use super::context::Context;
use super::error::Error;
use super::names::Names;
use super::outputs::{self, Output};
use super::settings::{Language, Settings, Snippet, module_path};
use super::{items, print};
use crate::typescript::{self, Int64};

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

/// Generates Rust or TypeScript from schemas, with options. These name types as the schema does.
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

    /// Generates this language, and not Rust.
    ///
    /// A module of TypeScript stands alone: it has every type of its schema and of the imports.
    /// Its options are [`out_dir`](Self::out_dir) and [`int64`](Self::int64). The others are for
    /// Rust, and giving one is an error.
    ///
    /// ```
    /// use bdsp_codegen::{Builder, Language};
    ///
    /// let schema = "struct File { id: u64 }".parse()?;
    /// let code = Builder::new().language(Language::TypeScript).generate_from(&schema)?;
    /// assert!(code.contains("export interface File {\n  id: bigint;"));
    /// # Ok::<(), bdsp_codegen::Error>(())
    /// ```
    pub fn language(mut self, language: Language) -> Self {
        self.settings.language = language;
        self
    }

    /// Says what `u64`, `i64` and `i128` are in TypeScript.
    pub fn int64(mut self, int64: Int64) -> Self {
        self.settings.int64 = Some(int64);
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

    /// Says that the types and constants of an imported schema live in the module at `rust_path`,
    /// so that they are not generated again. So do those of the files that it imports.
    ///
    /// `schema` is the file's path, or the end of it.
    ///
    /// ```no_run
    /// bdsp_codegen::Builder::new()
    ///     .extern_schema("common.bdspschema", "::common")
    ///     .compile(&["schema/shop.bdspschema"])?;
    /// # Ok::<(), bdsp_codegen::Error>(())
    /// ```
    pub fn extern_schema(mut self, schema: impl AsRef<Path>, rust_path: &str) -> Self {
        let option = (schema.as_ref().to_owned(), rust_path.to_owned());
        self.settings.extern_schemas.push(option);
        self
    }

    /// Gives the path of `bdsp_runtime`, where that is renamed or comes through another crate.
    ///
    /// ```
    /// let schema = "struct File { at: datetime }".parse()?;
    /// let code = bdsp_codegen::Builder::new().runtime("::facade::wire").generate_from(&schema)?;
    /// assert!(code.contains("pub at: ::facade::wire::DateTime,"));
    /// # Ok::<(), bdsp_codegen::Error>(())
    /// ```
    pub fn runtime(mut self, rust_path: &str) -> Self {
        self.settings.runtime = Some(rust_path.to_owned());
        self
    }

    /// Implements `Default` as the schema's `= default`, for each type that has such a value: each
    /// field takes its own default, or else is zero, empty or none.
    pub fn schema_defaults(mut self) -> Self {
        self.settings.schema_defaults = true;
        self
    }

    /// Also implements serde's `Serialize` and `Deserialize`, with the schema's keys, tags and
    /// defaults. The crate needs `serde` with its feature `derive`, and the feature `serde` of
    /// `bdsp-runtime`.
    ///
    /// ```
    /// let schema = "struct File { fileId: u64 }".parse()?;
    /// let code = bdsp_codegen::Builder::new().serde().generate_from(&schema)?;
    /// assert!(code.contains(r#"#[serde(rename = "fileId")]"#));
    /// # Ok::<(), bdsp_codegen::Error>(())
    /// ```
    pub fn serde(mut self) -> Self {
        self.settings.serde = true;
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

    /// Writes `NAME.rs` or `NAME.ts` for each `NAME.bdspschema`, and asks Cargo to run the build script
    /// again when any file that was read changes. A file that is up to date is left untouched.
    ///
    /// In Rust each type is defined once. An import that is not in `schemas` goes into the output of
    /// the first schema that imports it, so include the outputs that share types in one module.
    ///
    /// Two schemas that would become the same file are an error, also in separate calls.
    pub fn compile(&self, schemas: &[impl AsRef<Path>]) -> Result<(), Error> {
        self.settings.check_language()?;
        let folder = self
            .out_dir
            .clone()
            .or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder.ok_or_else(|| {
            Error::Option(
                "OUT_DIR is not set: call this from build.rs, or give `Builder::out_dir`".into(),
            )
        })?;
        let outputs = Output::plan(&paths(schemas), &self.settings)?;
        for path in outputs::inputs(&outputs) {
            println!("cargo:rerun-if-changed={}", path.display());
        }
        // Nothing is written unless all of it can be generated.
        let files = self.code(&outputs)?;
        outputs::write(&folder, &outputs, &files)
    }

    /// The code for these schemas and their imports, as one file. It writes and prints nothing.
    pub fn generate(&self, schemas: &[impl AsRef<Path>]) -> Result<String, Error> {
        self.whole(Schema::load_all(schemas)?, &paths(schemas))
    }

    /// The code for a schema that was parsed, or built in code. It is checked first.
    pub fn generate_from(&self, schema: &Schema) -> Result<String, Error> {
        self.whole(Schema::parse(&schema.to_string())?, &[])
    }

    fn whole(&self, schema: Schema, paths: &[&Path]) -> Result<String, Error> {
        self.settings.check_language()?;
        Ok(self
            .code(&[Output::whole(schema, paths, &self.settings)?])?
            .concat())
    }

    /// The text of each output.
    fn code(&self, outputs: &[Output]) -> Result<Vec<String>, Error> {
        match self.settings.language {
            Language::Rust => self.rust(outputs),
            Language::TypeScript => self.typescript(outputs),
        }
    }

    fn typescript(&self, outputs: &[Output]) -> Result<Vec<String>, Error> {
        let int64 = self.settings.int64.unwrap_or_default();
        let mut modules = Vec::new();
        for output in outputs {
            let module = typescript::generate(&Model::new(&output.schema), int64);
            modules.push(module.map_err(Error::Option)?);
        }
        Ok(modules)
    }

    fn rust(&self, outputs: &[Output]) -> Result<Vec<String>, Error> {
        let settings = &self.settings;
        let names = Names::new(outputs.iter().map(|output| &output.schema));
        let contexts = Vec::from_iter(outputs.iter().map(|it| Context::new(it, settings, &names)));
        settings.check_names(|name| contexts.iter().find_map(|context| context.target(name)))?;
        print::with_deep_stack(|| {
            for (_, module) in &settings.extern_schemas {
                module_path(module)?;
            }
            outputs
                .iter()
                .zip(&contexts)
                .map(|(output, context)| text(output, context))
                .collect()
        })
    }
}

fn paths(schemas: &[impl AsRef<Path>]) -> Vec<&Path> {
    schemas.iter().map(AsRef::as_ref).collect()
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
    let generator = items::Generator::new(context);
    for &position in &output.definitions {
        generator.generate(&context.model.definitions()[position], &mut code)?;
    }
    Ok(header + &code.into_text(&context.settings.runtime()?)?)
}
