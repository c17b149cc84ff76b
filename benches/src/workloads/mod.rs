//! The list of workloads. Their data is seeded, so every run times the same bytes.

/// Declares types for the codecs that write keys.
macro_rules! keyed_records {
    ($($record:item)*) => {
        records! { @derive [] $(#[msgpack(map)] $record)* }
    };
}

/// Declares the same types twice: in `keyed` for the codecs that write keys, and in `keyless` for
/// the others. Enums without payloads come first, as only those can be numbered.
macro_rules! records {
    ($(choices { $($choice:item)* })? records { $($record:item)* }) => {
        pub(super) mod keyed {
            keyed_records! { $($($choice)*)? $($record)* }
        }

        pub(super) mod keyless {
            records! {
                @derive [bitcode::Encode, bitcode::Decode, wincode::SchemaWrite, wincode::SchemaRead]
                $($(#[bdsp(repr)] #[msgpack(c_enum)] $choice)*)?
                $(#[bdsp(layout = "list")] $record)*
            }
        }
    };
    (@derive $derives:tt $($item:item)*) => {
        $(records! { @one $derives $item })*
    };
    (@one [$($derive:path),*] $item:item) => {
        #[derive(Clone, PartialEq, bdsp_runtime::Bdsp, serde::Serialize, serde::Deserialize)]
        #[derive(zerompk::ToMessagePack, zerompk::FromMessagePack, $($derive),*)]
        $item
    };
}

mod counters;
mod dynamic;
mod evolved;
mod game;
mod logs;
mod mesh;
mod message;
mod real;
mod scaling;
mod shuffled;
mod threads;
mod typed;

use std::path::PathBuf;

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::Entry;

/// The kind of question that a workload answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    /// Derived types against the peers', on documents from elsewhere.
    Real,
    /// The same on generated data, and against the keyless peers too.
    Typed,
    /// The same on many documents, with and without repeats for a branch predictor to learn.
    Varied,
    /// Decoding when every record has its own order of keys.
    Shuffled,
    /// `Value` against the peers' dynamic values.
    Dynamic,
    /// bdsp on bytes nested 100 deep, against the same bytes flat.
    Depth,
    /// bdsp on ten times an input that is already past the caches.
    Size,
}

pub struct Settings {
    /// Keeps the workloads whose names hold one of these. All are kept if it is empty.
    pub filters: Vec<String>,
    /// Files to race as dynamic values, and as typed documents if their names are known.
    pub json_files: Vec<PathBuf>,
    /// The size of the last-level cache.
    pub cache_mib: usize,
}

impl Settings {
    pub const DEFAULT_CACHE_MIB: usize = 32;
}

pub struct Workload {
    pub name: String,
    pub section: Section,
    prepare: Box<dyn Fn() -> Result<Vec<Entry>>>,
}

impl Workload {
    fn new(
        section: Section,
        name: impl Into<String>,
        prepare: impl Fn() -> Result<Vec<Entry>> + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            section,
            prepare: Box::new(prepare),
        }
    }

    /// Makes the data, and checks every codec's round trip.
    pub fn prepare(&self) -> Result<Vec<Entry>> {
        (self.prepare)().with_context(|| format!("cannot prepare {}", self.name))
    }
}

/// The chosen workloads. The huge ones come last, as they leave the heap in another state.
pub fn workloads(settings: &Settings) -> Vec<Workload> {
    use Section::{Depth, Dynamic, Real, Shuffled, Size, Typed, Varied};

    let files = settings.json_files.iter().cloned().map(|path| {
        let stem = path.file_stem().unwrap_or_default().display().to_string();
        (stem, path)
    });
    let mut all = Vec::from_iter(files.clone().filter_map(|(stem, path)| {
        let prepare = real::by_stem(&stem)?;
        Some(Workload::new(Real, format!("real-{stem}"), move || {
            prepare(&path)
        }))
    }));
    all.extend([
        Workload::new(Typed, "logs", logs::owned),
        Workload::new(Typed, "logs-borrowed", logs::borrowed),
        Workload::new(Typed, "mesh", mesh::entries),
        Workload::new(Typed, "counters", counters::entries),
        Workload::new(Typed, "game", game::owned),
        Workload::new(Typed, "game-borrowed", game::borrowed),
        Workload::new(Typed, "message", message::owned),
        Workload::new(Typed, "message-borrowed", message::borrowed),
        Workload::new(Varied, "threads-distinct", threads::distinct),
        Workload::new(Varied, "threads-repeated", threads::repeated),
        Workload::new(Shuffled, "shuffled-logs", || {
            shuffled::entries(logs::sample(logs::COUNT))
        }),
        Workload::new(Shuffled, "shuffled-game", || {
            shuffled::entries(game::sample())
        }),
        Workload::new(Dynamic, "value-game", || {
            dynamic::entries(&serde_json::to_value(game::sample())?)
        }),
    ]);
    all.extend(files.map(|(stem, path)| {
        Workload::new(Dynamic, format!("json-{stem}"), move || {
            dynamic::file(&path)
        })
    }));
    let cache = settings.cache_mib << 20;
    all.extend([
        Workload::new(Depth, "deep-few-logs", || scaling::deep_logs(250)),
        Workload::new(Depth, "deep-logs", || scaling::deep_logs(10_000)),
        Workload::new(Depth, "deep-value", || scaling::deep_value(10_000)),
        Workload::new(Size, "huge-mesh", move || scaling::huge_mesh(cache)),
        Workload::new(Size, "huge-logs", move || scaling::huge_logs(cache)),
        Workload::new(Size, "huge-value", move || scaling::huge_value(cache)),
    ]);
    all.retain(|workload| is_chosen(&workload.name, &settings.filters));
    all
}

/// Whether `name` holds one of `filters`, or there are none.
pub fn is_chosen(name: &str, filters: &[String]) -> bool {
    filters.is_empty() || filters.iter().any(|part| name.contains(part))
}

/// `count` items from a generator with a fixed seed.
fn seeded<T>(count: usize, item: fn(&mut Rng) -> T) -> Vec<T> {
    several(&mut Rng::with_seed(2026), count..=count, item)
}

fn several<T>(
    rng: &mut Rng,
    count: std::ops::RangeInclusive<usize>,
    item: fn(&mut Rng) -> T,
) -> Vec<T> {
    (0..rng.usize(count)).map(|_| item(rng)).collect()
}

fn one_of<T: Clone>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())].clone()
}
