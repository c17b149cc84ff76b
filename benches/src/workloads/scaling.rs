//! bdsp against itself: does the time per byte hold when the input is deep, or huge?

use std::hint::black_box;

use anyhow::{Result, ensure};
use bdsp_runtime::{Bdsp, Decode, Encode, Value, append, encoded_len, from_slice, to_vec};

use super::logs::keyed::{Log, Logs};
use super::{logs, mesh};
use crate::{Entry, Operation, Role};

const DEPTH: usize = 100;

/// A chain of folders, of which the last holds the logs.
#[derive(Bdsp, PartialEq)]
struct Folder {
    child: Option<Box<Folder>>,
    logs: Vec<Log<String>>,
}

pub(super) fn deep_logs(count: usize) -> Result<Vec<Entry>> {
    let flat = || Folder {
        child: None,
        logs: logs::sample(count).logs,
    };
    let deep = (0..DEPTH).fold(flat(), |child, _| Folder {
        child: Some(Box::new(child)),
        logs: Vec::new(),
    });
    pair(flat(), deep)
}

pub(super) fn deep_value(count: usize) -> Result<Vec<Entry>> {
    let deep = (0..DEPTH).fold(logs_value(count)?, |item, _| Value::List(vec![item]));
    pair(logs_value(count)?, deep)
}

pub(super) fn huge_mesh(cache: usize) -> Result<Vec<Entry>> {
    let count = past(cache, size_of::<mesh::keyed::Triangle>());
    pair(mesh::sample(count), mesh::sample(10 * count))
}

pub(super) fn huge_logs(cache: usize) -> Result<Vec<Entry>> {
    let count = past(cache, size_of::<Log<String>>());
    pair::<Logs<String>>(logs::sample(count), logs::sample(10 * count))
}

pub(super) fn huge_value(cache: usize) -> Result<Vec<Entry>> {
    let count = past(cache, encoded_len(&logs::sample(100))? / 100);
    pair(logs_value(count)?, logs_value(10 * count)?)
}

/// How many records overflow the cache by a quarter. `record_len` is the smaller of a record's
/// encoded size and its size in memory, so that neither form fits.
fn past(cache: usize, record_len: usize) -> usize {
    (cache / 4 * 5).div_ceil(record_len)
}

fn logs_value(count: usize) -> Result<Value> {
    let bytes = to_vec(&logs::sample(count))?;
    Ok(from_slice(&bytes)?)
}

fn pair<T>(base: T, stressed: T) -> Result<Vec<Entry>>
where
    T: Encode + for<'de> Decode<'de> + PartialEq + 'static,
{
    Ok(vec![
        entry(base)?,
        entry(stressed)?.labelled("stressed", Role::Stressed),
    ])
}

/// Unlike [`Entry::new`] this leaks nothing, since these inputs take gigabytes.
fn entry<T>(value: T) -> Result<Entry>
where
    T: Encode + for<'de> Decode<'de> + PartialEq + 'static,
{
    let bytes = to_vec(&value)?;
    ensure!(from_slice::<T>(&bytes)? == value, "the round trip differs");
    let (len, mut out) = (bytes.len(), bytes.clone());
    let encode = move || {
        out.clear();
        append(black_box(&value), &mut out).expect("it encoded before");
        black_box(&out);
    };
    let decode = move || {
        black_box(&from_slice::<T>(black_box(&bytes)).expect("it decoded before"));
    };
    Ok(Entry {
        name: "base",
        role: Role::Dict,
        messages: 1,
        bytes: len,
        jobs: vec![
            (Operation::Encode, Box::new(encode)),
            (Operation::Decode, Box::new(decode)),
        ],
    })
}
