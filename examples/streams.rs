//! Writes a log of records, then reads it back one record at a time.
//!
//! Run it with `cargo run --example streams`. A file or a socket works as the vector here does.

use bdsp_runtime::stream::{Reader, Writer};
use bdsp_runtime::{Bdsp, Error};

#[derive(Bdsp, Debug)]
struct Reading<'a> {
    sensor: &'a str,
    degrees: f32,
}

fn main() -> Result<(), Error> {
    let mut writer = Writer::new(Vec::new());
    for (sensor, degrees) in [("cellar", 11.5), ("kitchen", 21.0), ("roof", -3.25)] {
        writer.write(&Reading { sensor, degrees })?;
    }
    let log = writer.into_inner();

    // Memory holds one record at a time, and each borrows its strings from the reader.
    let mut reader = Reader::new(&log[..]);
    while let Some(Reading { sensor, degrees }) = reader.read()? {
        println!("{sensor}: {degrees} °C");
    }

    // A log that was cut short gives its whole records, then an error that names the last.
    let reader = Reader::new(&log[..log.len() - 3]);
    let error = reader
        .records::<bdsp_runtime::Value>()
        .find_map(Result::err);
    println!(
        "cut short: {}",
        error.expect("the last record is not whole")
    );
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
