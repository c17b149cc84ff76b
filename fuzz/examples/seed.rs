//! Fills `corpus/` from the project's vectors, golden files and schemas.

use std::error::Error;
use std::fs;
use std::path::Path;

use bdsp_formats::beeson::{Document, Options};
use bdsp_formats::{Fidelity, Node, bdsp, json};
use bdsp_fuzz::rich::Rich;
use bdsp_fuzz::vectors::{beeson_store, column, files, tests_folder};

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Seeds = Vec<Vec<u8>>;

/// Longer seeds slow the fuzzer down, and it would cut them short.
const LONGEST: usize = 8 << 10;

fn main() -> Result<()> {
    let records = [files("bdsp"), rich()?].concat();
    for target in ["value", "view", "typed"] {
        save(target, &records)?;
    }
    save("derived", &rich()?)?;
    let streams = records.chunks(3).map(<[_]>::concat);
    save("stream", &streams.collect())?;
    save("schema", &with_extension(&tests_folder(), "bdspschema")?)?;
    save("json", &json_texts()?)?;
    for format in ["bdp", "bdsf"] {
        let golden = with_extension(&tests_folder(), format)?;
        save(format, &[files(format), golden].concat())?;
    }
    save("beeson", &beeson()?)
}

/// The sample of [`Rich`] as written and as the derive writes it, and each of its fields alone.
fn rich() -> Result<Seeds> {
    let Node::Dict(fields) = json::from_str(include_str!("rich.json"))? else {
        return Err("rich.json holds no object".into());
    };
    let mut nodes = vec![Node::Dict(fields.clone())];
    for (key, value) in fields {
        if matches!(value, Node::Dict(_) | Node::List(_)) {
            nodes.push(value.clone());
        }
        nodes.push(Node::Dict(vec![(key, value)]));
    }
    let seeds = nodes
        .iter()
        .map(|node| Ok(bdsp::from_node(node, Fidelity::Exact)?));
    let mut seeds = seeds.collect::<Result<Seeds>>()?;
    let declared = bdsp_runtime::to_vec(&bdsp_runtime::from_slice::<Rich>(&seeds[0])?)?;
    seeds.push(declared);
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

fn save(target: &str, seeds: &Seeds) -> Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("corpus")
        .join(target);
    fs::create_dir_all(&folder)?;
    for (index, seed) in seeds
        .iter()
        .filter(|seed| seed.len() <= LONGEST)
        .enumerate()
    {
        fs::write(folder.join(format!("seed-{index}")), seed)?;
    }
    Ok(())
}
