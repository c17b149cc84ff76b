//! Proofs of what one field of a file holds.
//!
//! The prover runs the reader and notes every segment and stored table that it touches. The verifier checks those
//! segments against the address, then runs the same reader over them alone.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::ops::Range;

use bdsp_runtime::Path;
use data_encoding::{HEXLOWER, HEXLOWER_PERMISSIVE};

use super::json_parts::{self, Member, invalid};
use super::layout::{SEGMENT_LEN, Segment};
use super::read::{Reader, Source};
use super::{Address, MemoryStore, Options, SegmentProof, Store, Value};
use crate::{Error, ErrorKind, Node, json};

/// Shows that the file behind a Swarm address holds a certain value at a certain path.
///
/// It carries the header, the table of each container on the way, and the value, so it shows which field holds the
/// value and not only that its bytes occur.
///
/// ```
/// use bdsp_formats::beeson::{self, Document, Options, Proof, Value};
///
/// let ada = Value::object([("name", "Ada".into()), ("age", 36.into())]);
/// let bytes = beeson::encode(&ada, &Options::new())?;
/// let document = Document::open(&bytes, &Options::new())?;
/// let address = document.address();
/// let json = document.prove(&"age".parse()?)?.to_json()?;
///
/// // Elsewhere, with the address and no file:
/// let proof = Proof::from_json(json)?;
/// assert_eq!(proof.path().to_string(), "age");
/// assert_eq!(proof.verify(&address)?, Value::Int32(36));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Proof {
    path: Path,
    claimed: Node,
    segments: SegmentProof,
    tables: Vec<Vec<u8>>,
}

impl Proof {
    pub(super) fn new(file: &[u8], path: &Path, options: &Options) -> Result<Self, Error> {
        let (value, accessed) = read_field(&file, path, options)?;
        let segments =
            SegmentProof::new(file, accessed.segments).ok_or_else(|| Error::not_found(path))?;
        Ok(Self {
            path: path.clone(),
            claimed: value.into(),
            segments,
            tables: accessed.tables,
        })
    }

    /// The field that the proof is about. A verifier must check that it is the one asked for.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The part of the proof that ties segments of the file to its address.
    pub fn segments(&self) -> &SegmentProof {
        &self.segments
    }

    /// Checks the proof against `address`, and gives the value that it proves to be at [`path`](Self::path).
    pub fn verify(&self, address: &Address) -> Result<Value, Error> {
        match self.segments.address() {
            Some(reached) if reached == *address => {}
            Some(reached) => {
                return Err(invalid_proof(format!(
                    "the proof leads to the address {reached}, not {address}"
                )));
            }
            None => {
                return Err(invalid_proof(
                    "the proof's sister hashes do not fit its segments",
                ));
            }
        }
        let len = usize::try_from(self.segments.file_len());
        let len = len.map_err(|_| {
            Error::new(
                ErrorKind::Limit,
                "the proof's file is too large for this machine",
            )
        })?;
        let shown = PartialFile {
            len,
            segments: self.segments.segments(),
        };
        let store: MemoryStore = self.tables.iter().cloned().collect();
        let (value, accessed) = read_field(&shown, &self.path, &Options::new().with_store(&store))?;
        if accessed.segments.len() != shown.segments.len()
            || accessed.tables.len() != self.tables.len()
        {
            return Err(
                invalid_proof("the proof holds parts that do not lead to this field")
                    .in_path(&self.path),
            );
        }
        // The claim has been through JSON, which has one kind of float.
        let to_string_with = |node: &Node| json_parts::to_string_with(node, json::Layout::Compact);
        if to_string_with(&value.clone().into())? != to_string_with(&self.claimed)? {
            return Err(
                invalid_proof("the proof states a value that the file does not hold")
                    .in_path(&self.path),
            );
        }
        Ok(value)
    }

    /// The proof as a JSON object of `path`, `value`, `length`, `segments`, `sisters` and `tables`.
    pub fn to_json(&self) -> Result<String, Error> {
        let hex = |bytes: &[u8]| Node::String(HEXLOWER.encode(bytes));
        let segments = self
            .segments
            .segments()
            .iter()
            .map(|(index, bytes)| (index.to_string().into(), hex(bytes)));
        let node = json_parts::object([
            ("path", Some(self.path.to_string().into())),
            ("value", Some(self.claimed.clone())),
            (
                "length",
                Some(Node::Integer(self.segments.file_len().into())),
            ),
            ("segments", Some(Node::Dict(segments.collect()))),
            (
                "sisters",
                Some(Node::List(
                    self.segments
                        .sisters()
                        .iter()
                        .map(|hash| hex(hash))
                        .collect(),
                )),
            ),
            (
                "tables",
                Some(Node::List(
                    self.tables.iter().map(|table| hex(table)).collect(),
                )),
            ),
        ]);
        json_parts::to_string_with(&node, json::Layout::Pretty)
    }

    /// Reads what [`to_json`](Self::to_json) wrote. Nothing in it is to be trusted before [`verify`](Self::verify).
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, Error> {
        json_parts::parse(json.as_ref(), Self::from_node)
    }

    fn from_node(node: &Node) -> Result<Self, Error> {
        let [path, value, length, segments, sisters, tables] = Member::split(
            node,
            ["path", "value", "length", "segments", "sisters", "tables"],
        )?;
        Ok(Self {
            path: path.required(|node| {
                json_parts::string(node)?
                    .parse()
                    .map_err(|error| invalid(format!("{error}")))
            })?,
            claimed: value.required(Ok)?.clone(),
            segments: SegmentProof::from_parts(
                length.required(json_parts::integer)?,
                segments.required(read_segments)?,
                sisters.required(|node| json_parts::list(node, read_segment))?,
            ),
            tables: tables.required(|node| json_parts::list(node, read_hex))?,
        })
    }
}

fn read_segments(node: &Node) -> Result<BTreeMap<u64, Segment>, Error> {
    let mut segments = BTreeMap::new();
    for (key, value) in json_parts::entries(node)? {
        let index = json_parts::string(key)?
            .parse()
            .ok()
            .filter(|index| !segments.contains_key(index));
        let index = index.ok_or_else(|| {
            invalid("expected a segment index that is not repeated").in_entry(key)
        })?;
        segments.insert(
            index,
            read_segment(value).map_err(|error| error.in_entry(key))?,
        );
    }
    Ok(segments)
}

fn read_segment(node: &Node) -> Result<Segment, Error> {
    read_hex(node)?
        .try_into()
        .map_err(|_| invalid("expected 64 hex digits"))
}

fn read_hex(node: &Node) -> Result<Vec<u8>, Error> {
    HEXLOWER_PERMISSIVE
        .decode(json_parts::string(node)?.as_bytes())
        .map_err(|_| invalid("expected pairs of hex digits"))
}

fn invalid_proof(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Mismatch, message)
}

fn read_field(
    source: &dyn Source,
    path: &Path,
    options: &Options,
) -> Result<(Value, Accessed), Error> {
    let recorder = Recorder {
        source,
        store: options.store,
        accessed: RefCell::default(),
    };
    let store = options.store.map(|_| &recorder as &dyn Store);
    let (mut reader, root) = Reader::new(&recorder, &Options { store, ..*options })?;
    let value = reader.value_at(root, path, options.depth())?;
    Ok((value, recorder.accessed.take()))
}

#[derive(Default)]
struct Accessed {
    segments: BTreeSet<u64>,
    tables: Vec<Vec<u8>>,
}

/// Stands between the reader and its file and store, and notes what passes.
struct Recorder<'a> {
    source: &'a dyn Source,
    store: Option<&'a dyn Store>,
    accessed: RefCell<Accessed>,
}

impl Source for Recorder<'_> {
    fn len(&self) -> usize {
        self.source.len()
    }

    fn known_len(&self) -> usize {
        self.source.known_len()
    }

    fn segments(&self, range: Range<usize>) -> Result<Cow<'_, [u8]>, Error> {
        let bytes = self.source.segments(range.clone())?;
        self.accessed.borrow_mut().segments.extend(indices(range));
        Ok(bytes)
    }
}

impl Store for Recorder<'_> {
    fn get(&self, address: &Address) -> io::Result<Option<Vec<u8>>> {
        let table = self.store.map_or(Ok(None), |store| store.get(address))?;
        self.accessed.borrow_mut().tables.extend(table.clone());
        Ok(table)
    }

    fn put(&self, address: &Address, table: &[u8]) -> io::Result<()> {
        self.store.map_or(Ok(()), |store| store.put(address, table))
    }
}

/// A file of which only a proof's segments are known.
struct PartialFile<'a> {
    len: usize,
    segments: &'a BTreeMap<u64, Segment>,
}

impl Source for PartialFile<'_> {
    fn len(&self) -> usize {
        self.len
    }

    fn known_len(&self) -> usize {
        self.segments.len() * SEGMENT_LEN
    }

    fn segments(&self, range: Range<usize>) -> Result<Cow<'_, [u8]>, Error> {
        let mut bytes = Vec::new();
        for index in indices(range) {
            let segment = self
                .segments
                .get(&index)
                .ok_or_else(|| invalid_proof(format!("the proof lacks segment {index}")))?;
            bytes.extend_from_slice(segment);
        }
        Ok(Cow::Owned(bytes))
    }
}

fn indices(bytes: Range<usize>) -> Range<u64> {
    (bytes.start / SEGMENT_LEN) as u64..(bytes.end / SEGMENT_LEN) as u64
}
