//! The project's goals for speed, each beside the figure that was measured.

use bdsp_benches::Operation::{Decode, Encode};
use bdsp_benches::{Operation, Role, Section, ZEROMPK_ARRAY};

use crate::markdown::Table;
use crate::race::{Race, geometric_mean, in_section};

#[derive(Clone, Copy)]
enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

/// A ratio, and the workloads that it comes from.
type Figure = (f64, String);

pub fn table(races: &[Race]) -> Table {
    let mut rows = Vec::new();
    let mut add = |what: &str, goal, figure: Option<Figure>| {
        rows.extend(figure.map(|figure| row(what, goal, figure)));
    };

    let (real, typed) = (
        in_section(races, Section::Real),
        in_section(races, Section::Typed),
    );
    for (operation, mean, least) in [(Encode, 1.25, 0.95), (Decode, 1.5, 1.2)] {
        let what = format!("lead on real documents, {}", operation.name());
        let leads = leads(&real, Role::Dict, operation);
        add(
            &format!("Mean {what}"),
            Goal::AtLeast(mean),
            mean_of(&leads),
        );
        add(
            &format!("Least {what}"),
            Goal::AtLeast(least),
            leads.into_iter().min_by(by_ratio),
        );
    }
    for (operation, mean) in [(Encode, 2.0), (Decode, 2.8)] {
        let what = format!("Mean lead on generated workloads, {}", operation.name());
        add(
            &what,
            Goal::AtLeast(mean),
            mean_of(&leads(&typed, Role::Dict, operation)),
        );
    }
    let in_place = "Lead in place over owned decoding";
    for (what, workload, role, operation, least) in [
        ("Lead, encode", "game", Role::Dict, Encode, 1.6),
        ("Lead, encode", "game-borrowed", Role::Dict, Encode, 1.6),
        (in_place, "logs", Role::InPlace, Decode, 3.5),
        (in_place, "game", Role::InPlace, Decode, 2.5),
    ] {
        let mut leads = leads(&typed, role, operation).into_iter();
        add(
            what,
            Goal::AtLeast(least),
            leads.find(|(_, name)| name == workload),
        );
    }
    for peer in [ZEROMPK_ARRAY, "postcard"] {
        let what = format!("Least lead of the list layout over {peer}");
        add(&what, Goal::AtLeast(1.0), least_list_lead(&typed, peer));
    }

    let evolved = races.iter().flat_map(|race| {
        let leads = race.evolved_leads();
        leads.map(|(score, lead)| (lead, format!("{}, {}", race.name, score.name)))
    });
    let what = "Least lead with keys out of order or unknown";
    add(what, Goal::AtLeast(1.0), evolved.min_by(by_ratio));

    for race in in_section(races, Section::Dynamic) {
        let what = "Lead of `Value` over rmpv, decode";
        let lead = race.lead_over(Role::Dict, "rmpv", Decode);
        add(
            what,
            Goal::AtLeast(1.5),
            lead.map(|lead| (lead, race.name.clone())),
        );
    }

    let what = "Worst time per byte at ten times the input";
    add(what, Goal::AtMost(1.3), worst(races, Section::Size));
    let what = "Worst time per byte nested 100 deep";
    add(what, Goal::AtMost(2.0), worst(races, Section::Depth));

    let columns = ["Target", "On", "Goal", "Measured", "Met"];
    Table {
        title: "Targets".into(),
        note: "A lead is over the fastest keyed peer that ran, unless one is named. Means are geometric.",
        columns: columns.map(String::from).into(),
        rows,
    }
}

fn row(what: &str, goal: Goal, (ratio, source): Figure) -> Vec<String> {
    let (goal, is_met) = match goal {
        Goal::AtLeast(least) => (format!("≥ {least:.2}×"), ratio >= least),
        Goal::AtMost(most) => (format!("≤ {most:.2}×"), ratio <= most),
    };
    let verdict = if is_met { "yes" } else { "**no**" };
    let measured = format!("{ratio:.2}×");
    vec![what.into(), source, goal, measured, verdict.into()]
}

/// The lead of `ours` over the fastest keyed peer, in each race that has both.
fn leads(races: &[&Race], ours: Role, operation: Operation) -> Vec<Figure> {
    let lead = |race: &&Race| {
        Some((
            race.lead(ours, Role::KeyedPeer, operation)?,
            race.name.clone(),
        ))
    };
    races.iter().filter_map(lead).collect()
}

fn mean_of(leads: &[Figure]) -> Option<Figure> {
    let mean = geometric_mean(leads.iter().map(|&(lead, _)| lead))?;
    let source = match leads {
        [(_, name)] => name.clone(),
        _ => format!("{} workloads", leads.len()),
    };
    Some((mean, source))
}

fn least_list_lead(races: &[&Race], peer: &str) -> Option<Figure> {
    each_row(races, |race, operation| {
        race.lead_over(Role::List, peer, operation)
    })
    .min_by(by_ratio)
}

fn worst(races: &[Race], section: Section) -> Option<Figure> {
    each_row(&in_section(races, section), Race::slowdown).max_by(by_ratio)
}

/// A ratio for each race and direction that has one.
fn each_row(
    races: &[&Race],
    ratio: impl Fn(&Race, Operation) -> Option<f64>,
) -> impl Iterator<Item = Figure> {
    let rows = races
        .iter()
        .flat_map(|race| Operation::ALL.map(|operation| (race, operation)));
    rows.filter_map(move |(race, operation)| {
        let source = format!("{} {}", race.name, operation.name());
        Some((ratio(race, operation)?, source))
    })
}

fn by_ratio(a: &Figure, b: &Figure) -> std::cmp::Ordering {
    a.0.total_cmp(&b.0)
}
