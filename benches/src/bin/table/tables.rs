//! The tables of times and sizes.

use bdsp_benches::{Operation, Role, Section};

use crate::markdown::{self, Table};
use crate::race::{Race, Score, geometric_mean, in_section};

/// The cell of a peer that cannot express a workload.
const CANNOT: &str = "n/a";

pub fn all(races: &[Race]) -> Vec<Table> {
    let typed = in_section(races, Section::Typed);
    let dynamic = in_section(races, Section::Dynamic);
    vec![
        times(
            "With keys",
            "The lead is the time of the fastest peer over that of bdsp. Every codec encodes into a \
             reused buffer, and decoding includes dropping the result. A `message` row is one call.",
            &typed,
            [Role::Dict, Role::KeyedPeer],
        ),
        times(
            "Without keys",
            "bdsp with `layout = \"list\"` still writes each value's type; these peers need the \
             schema to read theirs. n/a: prost cannot borrow strings.",
            &typed,
            [Role::List, Role::KeylessPeer],
        ),
        evolved(&typed),
        times(
            "Dynamic values",
            "Each format's own value type. Those of zerompk and `ValueRef` borrow their strings; \
             the others own them. The keyless peers have no such type.",
            &dynamic,
            [Role::Dict, Role::KeyedPeer],
        ),
        sizes(&[typed, dynamic].concat()),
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
    ]
}

fn times(title: &'static str, note: &'static str, races: &[&Race], roles: [Role; 2]) -> Table {
    let [ours, peers] = roles;
    let codecs = names(races, |role| roles.contains(&role));
    let mut rows = Vec::new();
    for operation in Operation::ALL {
        let lead = |race: &&Race| race.lead(ours, peers, operation);
        for race in races {
            let mut row = vec![format!("{} {}", race.name, operation.name())];
            row.extend(cells(race, &codecs, operation, |score| {
                markdown::time(score.seconds)
            }));
            row.push(lead(race).map_or(CANNOT.into(), markdown::lead));
            rows.push(row);
        }
        if let Some(mean) = geometric_mean(races.iter().filter_map(lead)) {
            let mut row = vec![format!("**Geometric mean, {}**", operation.name())];
            row.resize(codecs.len() + 1, String::new());
            row.push(markdown::lead(mean));
            rows.push(row);
        }
    }
    Table {
        title,
        note,
        columns: columns(&[&codecs[..], &["Lead"]].concat()),
        rows,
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
    let changes = names(races, |role| role == Role::Evolved);
    Table {
        title: "Keys out of order, and unknown keys",
        note: "bdsp decodes bytes in which every struct, at any depth, is changed. The fastest \
               keyed peer decodes its own bytes, unchanged.",
        columns: columns(&[&["Fastest peer"], &changes[..]].concat()),
        rows: races.iter().filter_map(row).collect(),
    }
}

fn sizes(races: &[&Race]) -> Table {
    // Borrowing leaves the bytes as they are, and a dynamic value has those of its format.
    let races: Vec<&Race> = races
        .iter()
        .copied()
        .filter(|race| !race.name.ends_with("-borrowed"))
        .collect();
    let mut codecs = names(&races, |role| role != Role::Evolved);
    codecs.retain(|name| !name.starts_with("rmpv"));
    let row = |race: &&Race| {
        let sizes = cells(race, &codecs, Operation::Encode, |score| {
            markdown::size(score.bytes)
        });
        [vec![race.name.clone()], sizes].concat()
    };
    Table {
        title: "Sizes",
        note: "n/a: the codec has no dynamic value of its own, or cannot hold this one.",
        columns: columns(&codecs),
        rows: races.iter().map(row).collect(),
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
        title,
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
fn names(races: &[&Race], is_wanted: impl Fn(Role) -> bool) -> Vec<&'static str> {
    let mut names = Vec::new();
    for score in races.iter().flat_map(|race| &race.scores) {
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
