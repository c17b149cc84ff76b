//! Writes each family of schemas to files, and generates the Rust that `src/lib.rs` includes.

mod files;
mod random;
mod reflect;

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use bdsp_codegen::Builder;
use bdsp_schema::Schema;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const QUICK_SEED: u64 = 1;
const QUICK_FAMILIES: u64 = 8;

struct Family {
    title: String,
    seed: u64,
    versions: Vec<Schema>,
}

fn main() -> Result<()> {
    let first = setting("AGREEMENT_SEED", QUICK_SEED)?;
    let count = setting("AGREEMENT_FAMILIES", QUICK_FAMILIES)?;
    let mut families = pinned()?;
    families.extend((first..first + count).map(|seed| Family {
        title: format!("AGREEMENT_SEED={seed} AGREEMENT_FAMILIES=1"),
        seed,
        versions: random::family(seed),
    }));

    let folder = PathBuf::from(env::var("OUT_DIR")?);
    let (mut table, mut modules) = (String::new(), String::new());
    for (index, family) in families.iter().enumerate() {
        let Family { title, seed, .. } = family;
        writeln!(
            table,
            "Family {{ title: {title:?}, seed: {seed}, versions: &["
        )?;
        for (version, schema) in family.versions.iter().enumerate() {
            let module = format!("f{index}_v{version}");
            let path = match version % 2 {
                0 => files::scattered(schema, &folder, &module)?,
                _ => files::plain(schema, &folder, &module)?,
            };
            let loaded = Schema::load(&path).unwrap_or_else(|error| panic!("{title}\n{error}"));
            assert_eq!(printed(&loaded), printed(schema), "{title}");
            // The options double the time to compile, and the other versions are only an edit away.
            let has_options = version == 0;
            let code = generate(&path, has_options)
                .unwrap_or_else(|error| panic!("{title}\n{schema}\n{error}"));
            let impls = reflect::impls(schema, &code);
            writeln!(modules, "mod {module} {{\n{code}{impls}}}")?;
            write!(table, "Generated {{")?;
            if has_options {
                write!(
                    table,
                    "described: Some(Described::new::<{module}::Root>()),"
                )?;
            }
            if code.contains("From<RootRef<") {
                write!(table, "read_borrowed: Some(read_borrowed!({module})),")?;
            }
            writeln!(table, "..Generated::new::<{module}::Root>({path:?}) }},")?;
        }
        table += "] },\n";
    }
    let code = format!("const TABLE: &[Family] = &[\n{table}];\n{modules}");
    Ok(fs::write(folder.join("families.rs"), code)?)
}

/// The types alone. Texts are compared, since a default of `nan` differs from itself.
fn printed(schema: &Schema) -> String {
    Schema::from_iter(schema.definitions().iter().cloned()).to_string()
}

fn generate(path: &Path, has_options: bool) -> Result<String> {
    let mut builder = Builder::new();
    if has_options {
        builder = builder.borrowed().bdsp_schema();
    }
    Ok(builder.generate(&[path])?)
}

fn setting(name: &str, default: u64) -> Result<u64> {
    println!("cargo:rerun-if-env-changed={name}");
    match env::var(name) {
        Ok(text) => Ok(text.parse().map_err(|error| format!("{name}: {error}"))?),
        Err(_) => Ok(default),
    }
}

fn pinned() -> Result<Vec<Family>> {
    println!("cargo:rerun-if-changed=pinned.txt");
    let family = |block: &str| {
        let (title, schemas) = block.split_once('\n').ok_or("a title with no schemas")?;
        let parse = |line| Schema::parse(line).unwrap_or_else(|error| panic!("{title}\n{error}"));
        Ok(Family {
            title: format!("pinned.txt: {title}"),
            seed: 0,
            versions: schemas.lines().map(parse).collect(),
        })
    };
    let text = fs::read_to_string("pinned.txt")?;
    text.split("\n# ").skip(1).map(family).collect()
}
