//! The JSON form, and its conversion to and from BDSP.

mod bdsp_vectors;
mod errors;
mod form;
mod properties;
mod saved_files;
mod streams;
mod vectors;

use bdsp_formats::{Error, Node, json};
use bdsp_runtime::Limits;

fn read_all(source: impl std::io::Read) -> Result<Vec<Node>, Error> {
    json::Reader::new(source).collect()
}

fn encode(text: &str) -> Result<Vec<u8>, Error> {
    let mut reader = json::Reader::new(text.as_bytes());
    let mut bytes = Vec::new();
    while reader.append_bdsp(&mut bytes)? {}
    Ok(bytes)
}

fn decode(record: &[u8]) -> Result<String, Error> {
    let mut line = Vec::new();
    json::Writer::with_limits(&mut line, json::Layout::Compact, Limits::DEFAULT)
        .write_bdsp(record)?;
    Ok(String::from_utf8(line).unwrap().trim_end().to_owned())
}
