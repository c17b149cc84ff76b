//! Writes and reads a type that `build.rs` generated from `schema/file.bdspschema`.

#![forbid(unsafe_code)]

mod receipt;

use bdsp_runtime::{DateTime, Error, from_slice, to_vec};

use receipt::Receipt;

bdsp_runtime::include_schema!("file");

fn main() -> Result<(), Error> {
    let file = File {
        id: 7,
        title: "notes".into(),
        content_type: Some("text/plain".into()),
        created_at: DateTime::from_millis(1_700_000_000_000),
    };
    let bytes = to_vec(&file)?;
    println!("{} bytes: {:?}", bytes.len(), from_slice::<File>(&bytes)?);

    // A derived type reads the same bytes, and skips the keys it does not know.
    let Receipt { id, title } = from_slice(&bytes)?;
    println!("stored {title} as {id}");
    Ok(())
}
