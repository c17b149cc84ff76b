//! The cases as files, for code in other languages to be tested against.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use data_encoding::HEXLOWER;

use crate::versions::families;

/// Writes `N.bdspschema` and `N.jsonl` for each schema. A line has an `input` for `Root`, whether
/// generated Rust `reads` it, and the `output` that it then writes, or null. Bytes are in hex.
#[test]
#[ignore = "only writes files, to $AGREEMENT_EXPORT or else to target/tmp/agreement"]
fn cases() -> Result<(), Box<dyn std::error::Error>> {
    let folder = match env::var_os("AGREEMENT_EXPORT") {
        Some(folder) => PathBuf::from(folder),
        None => {
            let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("agreement");
            if folder.exists() {
                fs::remove_dir_all(&folder)?;
            }
            folder
        }
    };
    fs::create_dir_all(&folder)?;
    let hex = |bytes: &[u8]| format!("\"{}\"", HEXLOWER.encode(bytes));
    let mut number = 0;
    for family in families() {
        for version in &family.versions {
            let mut lines = String::new();
            for input in &family.inputs {
                let read = (version.generated.read)(input).ok();
                let reads = read.is_some();
                let output = read.and_then(|data| (version.generated.write)(&data).ok());
                let (input, output) = (
                    hex(input),
                    output.map_or("null".into(), |bytes| hex(&bytes)),
                );
                writeln!(
                    lines,
                    r#"{{"input":{input},"reads":{reads},"output":{output}}}"#
                )?;
            }
            let schema = format!("// {}\n\n{}", family.title, version.schema);
            fs::write(folder.join(format!("{number}.bdspschema")), schema)?;
            fs::write(folder.join(format!("{number}.jsonl")), lines)?;
            number += 1;
        }
    }
    Ok(())
}
