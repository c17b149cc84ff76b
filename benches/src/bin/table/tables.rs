//! The tables of times and sizes.

use std::mem::take;

use bdsp_benches::{Operation, Role, Section};

use crate::markdown::{self, Table};
use crate::race::{Race, Score, geometric_mean, in_section};

/// The cell of a peer that cannot express a workload.
const CANNOT: &str = "n/a";

/// The roles whose times a table shows, and those that it compares with the fastest of `peers`.
struct Contest {
    shown: &'static [Role],
    leads: &'static [(&'static str, Role)],
    peers: Role,
}

const KEYED: Contest = Contest {
    shown: &[
        Role::Dict,
        Role::Append,
        Role::InPlace,
        Role::Bridge,
        Role::Clone,
        Role::KeyedPeer,
    ],
    leads: &[("Lead", Role::Dict), ("Lead in place", Role::InPlace)],
    peers: Role::KeyedPeer,
};

const KEYLESS: Contest = Contest {
    shown: &[Role::List, Role::KeylessPeer],
    leads: &[("Lead", Role::List)],
    peers: Role::KeylessPeer,
};

pub fn all(races: &[Race]) -> Vec<Table> {
    let [real, typed, varied, shuffled, dynamic] = [
        Section::Real,
        Section::Typed,
        Section::Varied,
        Section::Shuffled,
        Section::Dynamic,
    ]
    .map(|section| in_section(races, section));
    let mut tables = Vec::new();
    tables.extend(KEYED.tables(
        "Real documents",
        "The lead is the time of the fastest peer over that of bdsp. Every codec encodes into \
         reused memory, and decoding includes dropping the result. `clone` only allocates and drops it.",
        &real,
    ));
    tables.extend(KEYED.tables(
        "Generated workloads",
        "A `message` row is one call.",
        &typed,
    ));
    tables.extend(KEYED.tables(
        "Many documents",
        "A row is one call. The repeated threads are few enough for a branch predictor to learn; \
         the distinct ones are not. Compare their leads, as their sizes differ.",
        &varied,
    ));
    tables.extend(KEYLESS.tables(
        "Without keys",
        "bdsp with `layout = \"list\"` and zerompk still write each value's type; the others need \
         the schema to read theirs. n/a: prost cannot borrow strings.",
        &typed,
    ));
    tables.push(evolved(&typed));
    tables.extend(KEYED.tables(
        "Another order of keys in every record",
        "Each codec reads its own bytes, with the keys of every struct shuffled anew.",
        &shuffled,
    ));
    tables.extend(KEYED.tables(
        "Dynamic values",
        "Each format's own value type. Those of zerompk and `ValueRef` borrow their strings; \
         the others own them. The keyless peers have no such type.",
        &dynamic,
    ));
    tables.extend([
        sizes(&[real, typed, varied, dynamic].concat()),
        slowdowns(
            "Nested 100 deep",
            "The time per byte of the same records, flat and inside 100 documents.",
            &in_section(races, Section::Depth),
        ),
        slowdowns(
            "Ten times the input",
            "The time per byte of an input that overflows the caches, and of ten times as much.",
            &in_section(races, Section::Size),
        ),
    ]);
    tables
}

impl Contest {
    /// A table for each direction that was timed. The first of them has the note.
    fn tables(&self, title: &str, mut note: &'static str, races: &[&Race]) -> Vec<Table> {
        let table = |operation: Operation| {
            let codecs = names(races, operation, |role| self.shown.contains(&role));
            (!codecs.is_empty()).then(|| {
                let (headings, rows) = self.cells(races, &codecs, operation);
                Table {
                    title: format!("{title}: {}", operation.name()),
                    note: take(&mut note),
                    columns: columns(&headings),
                    rows,
                }
            })
        };
        Operation::ALL.into_iter().filter_map(table).collect()
    }

    /// The headings, and a row for each race and for their mean.
    fn cells(
        &self,
        races: &[&Race],
        codecs: &[&'static str],
        operation: Operation,
    ) -> (Vec<&'static str>, Vec<Vec<String>>) {
        let times = |race: &&Race| {
            let times = cells(race, codecs, operation, |score| {
                markdown::time(score.seconds)
            });
            [vec![race.name.clone()], times].concat()
        };
        let mut rows: Vec<_> = races.iter().map(times).collect();
        let mut headings = codecs.to_vec();
        let mut means = vec![String::new(); codecs.len() + 1];
        means[0] = "**Geometric mean**".into();
        for &(heading, ours) in self.leads {
            let leads = races
                .iter()
                .map(|race| race.lead(ours, self.peers, operation));
            let Some(mean) = geometric_mean(leads.clone().flatten()) else {
                continue;
            };
            headings.push(heading);
            means.push(markdown::lead(mean));
            for (row, lead) in rows.iter_mut().zip(leads) {
                row.push(lead.map_or(CANNOT.into(), markdown::lead));
            }
        }
        if headings.len() > codecs.len() {
            rows.push(means);
        }
        (headings, rows)
    }
}

fn evolved(races: &[&Race]) -> Table {
    let row = |race: &&Race| {
        let peer = race.fastest(Role::KeyedPeer, Operation::Decode)?;
        let peer = format!("{} {}", peer.name, markdown::time(peer.seconds));
        let leads = race.evolved_leads().map(|(score, lead)| {
            format!(
                "{}, {}",
                markdown::time(score.seconds),
                markdown::lead(lead)
            )
        });
        Some([race.name.clone(), peer].into_iter().chain(leads).collect())
    };
    let changes = names(races, Operation::Decode, |role| role == Role::Evolved);
    Table {
        title: "Keys out of order, and unknown keys".into(),
        note: "bdsp decodes bytes in which every struct, at any depth, is changed. The fastest \
               keyed peer decodes its own bytes, unchanged.",
        columns: columns(&[&["Fastest peer"], &changes[..]].concat()),
        rows: races
            .iter()
            .filter_map(row)
            .filter(|_| !changes.is_empty())
            .collect(),
    }
}

fn sizes(races: &[&Race]) -> Table {
    // Borrowing leaves the bytes as they are, and a dynamic value has those of its format.
    let races: Vec<&Race> = races
        .iter()
        .copied()
        .filter(|race| !race.name.ends_with("-borrowed"))
        .collect();
    let mut codecs = names(&races, Operation::Encode, |_| true);
    codecs.retain(|name| !name.starts_with("rmpv"));
    let row = |race: &&Race| {
        let sizes = cells(race, &codecs, Operation::Encode, |score| {
            markdown::size(score.bytes)
        });
        [vec![race.name.clone()], sizes].concat()
    };
    Table {
        title: "Sizes".into(),
        note: "n/a: the codec has no dynamic value of its own, or cannot hold this one.",
        columns: columns(&codecs),
        rows: races
            .iter()
            .map(row)
            .filter(|_| !codecs.is_empty())
            .collect(),
    }
}

fn slowdowns(title: &'static str, note: &'static str, races: &[&Race]) -> Table {
    let row = |race: &Race, operation: Operation| {
        let mut row = vec![format!("{} {}", race.name, operation.name())];
        for role in [Role::Dict, Role::Stressed] {
            let score = race.fastest(role, operation)?;
            row.push(markdown::size(score.bytes));
            row.push(markdown::time(score.seconds_per_byte()));
        }
        row.push(format!("{:.2}×", race.slowdown(operation)?));
        Some(row)
    };
    let rows = races
        .iter()
        .flat_map(|race| Operation::ALL.map(|operation| row(race, operation)));
    Table {
        title: title.into(),
        note,
        columns: columns(&[
            "First input",
            "Per byte",
            "Second input",
            "Per byte",
            "Ratio",
        ]),
        rows: rows.flatten().collect(),
    }
}

fn columns(names: &[&str]) -> Vec<String> {
    let names = ["Workload"].iter().chain(names);
    names.map(ToString::to_string).collect()
}

/// The entries in the wanted roles, each once, in the order in which they first ran.
fn names(
    races: &[&Race],
    operation: Operation,
    is_wanted: impl Fn(Role) -> bool,
) -> Vec<&'static str> {
    let mut names = Vec::new();
    for score in races.iter().flat_map(|race| race.of(operation)) {
        if is_wanted(score.role) && !names.contains(&score.name) {
            names.push(score.name);
        }
    }
    names
}

fn cells(
    race: &Race,
    codecs: &[&str],
    operation: Operation,
    cell: fn(&Score) -> String,
) -> Vec<String> {
    let scores = codecs.iter().map(|codec| race.named(codec, operation));
    scores
        .map(|score| score.map_or(CANNOT.into(), cell))
        .collect()
}
