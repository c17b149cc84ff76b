//! Fills the corpus folder that its argument names from the project's vectors, golden files and schemas.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use bdsp_formats::beeson::{Document, Options};
use bdsp_formats::schema::Typed;
use bdsp_formats::{Fidelity, Node, bdsp, json};
use bdsp_fuzz::account::Format;
use bdsp_fuzz::rich::Rich;
use bdsp_fuzz::vectors::{beeson_store, column, everything_in_one_enum, files, tests_folder};
use bdsp_runtime::{Dict, Value};
use bdsp_schema::{Definition, Schema};

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Seeds = Vec<Vec<u8>>;

/// Longer seeds slow the fuzzer down, and it would cut them short.
const LONGEST: usize = 8 << 10;

fn main() -> Result<()> {
    let corpus = PathBuf::from(env::args_os().nth(1).ok_or("usage: seed FOLDER")?);
    let save = |target, seeds: &Seeds| save(&corpus.join(target), seeds);

    let records = [files("bdsp"), rich()?].concat();
    for target in ["value", "view", "infer"] {
        save(target, &records)?;
    }
    save("derived", &rich()?)?;
    let streams = records.chunks(3).map(<[_]>::concat);
    save("stream", &streams.collect())?;
    save("typed", &everything()?)?;
    let schemas = small_schemas()?;
    for target in ["schema", "generate"] {
        save(target, &schemas)?;
    }
    let commented = include_bytes!("comments.txt").to_vec();
    save("format", &[schemas, vec![commented]].concat())?;
    save("import", &json_schemas()?)?;
    save("json", &json_texts()?)?;

    let accounts = whole_and_parts(include_str!("account.json"))?;
    save("siblings", &accounts)?;
    for format in Format::ALL {
        let mut seeds = match format.name {
            "beeson" => beeson()?,
            name => [files(name), with_extension(&tests_folder(), name)?].concat(),
        };
        for account in &accounts {
            // BDP refuses all but strings and bytes.
            seeds.extend((format.write)(&bdsp_runtime::from_slice(account)?).ok());
        }
        save(format.name, &seeds)?;
    }
    Ok(())
}

/// An object as BDSP: whole, and then with each of its fields alone.
fn whole_and_parts(text: &str) -> Result<Seeds> {
    let Node::Dict(fields) = json::from_str(text)? else {
        return Err("the sample is no object".into());
    };
    let parts = fields.chunks(1).map(<[_]>::to_vec);
    let objects = [fields.clone()].into_iter().chain(parts).map(Node::Dict);
    objects
        .map(|object| Ok(bdsp::from_node(&object, Fidelity::Exact)?))
        .collect()
}

/// The sample of [`Rich`] as written and as the derive writes it, its parts, and the documents in it.
fn rich() -> Result<Seeds> {
    let mut seeds = whole_and_parts(include_str!("rich.json"))?;
    let declared = bdsp_runtime::to_vec(&bdsp_runtime::from_slice::<Rich>(&seeds[0])?)?;
    // A scalar cannot be a root, so only the documents encode.
    let fields: Dict = bdsp_runtime::from_slice(&seeds[0])?;
    seeds.extend(
        fields
            .iter()
            .filter_map(|(_, value)| bdsp_runtime::to_vec(value).ok()),
    );
    seeds.push(declared);
    Ok(seeds)
}

/// Values of the types in the schema with every construct, which must read under it.
fn everything() -> Result<Seeds> {
    let schema = everything_in_one_enum();
    let root = Typed::new(&schema, "Root")?;
    let seed = |node: Result<Node>| {
        let bytes = bdsp::from_node(&node?, Fidelity::Exact)?;
        root.decode(&bytes)?;
        Ok(bytes)
    };
    let samples = json::Reader::new(&include_bytes!("everything.json")[..]);
    samples.map(|node| seed(node.map_err(Into::into))).collect()
}

/// Each definition of the test schemas with those that it needs. A whole file is too slow a seed.
fn small_schemas() -> Result<Seeds> {
    let mut seeds = Vec::new();
    for text in with_extension(&tests_folder(), "bdspschema")? {
        // A schema with imports does not parse alone, but it shows their syntax.
        let Ok(schema) = Schema::parse(&String::from_utf8_lossy(&text)) else {
            seeds.push(text);
            continue;
        };
        let definitions = schema.definitions().iter();
        seeds.extend(definitions.map(|definition| with_dependencies(definition, &schema).into()));
    }
    Ok(seeds)
}

fn with_dependencies(definition: &Definition, schema: &Schema) -> String {
    let (mut texts, mut next) = (vec![definition.to_string()], 0);
    while let Some(text) = texts.get(next).cloned() {
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        for needed in words
            .filter_map(|word| schema.get(word))
            .map(Definition::to_string)
        {
            if !texts.contains(&needed) {
                texts.push(needed);
            }
        }
        next += 1;
    }
    texts.join("\n\n")
}

/// A JSON Schema and each of its definitions as BDSP, and an OpenAPI document as text.
fn json_schemas() -> Result<Seeds> {
    let whole = bdsp::from_node(
        &json::from_str(include_str!("json-schema.json"))?,
        Fidelity::Exact,
    )?;
    let mut seeds = vec![include_bytes!("openapi.yaml").to_vec()];
    let root: Dict = bdsp_runtime::from_slice(&whole)?;
    let definitions = root.get("$defs").and_then(Value::as_dict);
    for (_, definition) in definitions.ok_or("the sample has no definitions")? {
        seeds.push(bdsp_runtime::to_vec(definition)?);
    }
    seeds.push(whole);
    Ok(seeds)
}

fn json_texts() -> Result<Seeds> {
    let sample = include_str!("rich.json");
    let utf16 = "\u{feff}[\"é\", 1.5e3] {}".encode_utf16();
    let mut seeds = vec![sample.into(), utf16.flat_map(u16::to_le_bytes).collect()];
    for value in column("", "value") {
        seeds.push(json::to_string(&value)?.into());
    }
    Ok(seeds)
}

/// The files, their types and a proof for each.
fn beeson() -> Result<Seeds> {
    let (mut seeds, store) = (files("beeson"), beeson_store());
    for file in files("beeson") {
        let document = Document::open(&file, &Options::new().with_store(&store))?;
        let paths = bdsp_fuzz::paths(&document.value()?.into(), 4);
        if let Some(path) = paths.last() {
            seeds.push(document.prove(path)?.to_json()?.into());
        }
    }
    for types in column("beeson", "types") {
        seeds.push(json::to_string(&types)?.into());
    }
    Ok(seeds)
}

fn with_extension(folder: &Path, extension: &str) -> Result<Seeds> {
    let mut seeds = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() && !path.ends_with("target") && !path.ends_with("node_modules") {
            seeds.extend(with_extension(&path, extension)?);
        } else if path.extension().is_some_and(|found| found == extension) {
            seeds.push(fs::read(path)?);
        }
    }
    Ok(seeds)
}

fn save(folder: &Path, seeds: &Seeds) -> Result<()> {
    fs::create_dir_all(folder)?;
    for (index, seed) in seeds
        .iter()
        .filter(|seed| seed.len() <= LONGEST)
        .enumerate()
    {
        fs::write(folder.join(format!("seed-{index}")), seed)?;
    }
    Ok(())
}
