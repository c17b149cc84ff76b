//! The project's goals for speed, each beside the figure that was measured.

use bdsp_benches::{Operation, Role, Section};

use crate::markdown::Table;
use crate::race::{Race, geometric_mean, in_section};

/// The typed workloads that are least kind to a specialised codec.
const IRREGULAR: [&str; 2] = ["game-borrowed", "message-borrowed"];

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

    let is_irregular = |race: &&Race| IRREGULAR.contains(&race.name.as_str());
    let irregular: Vec<&Race> = races.iter().filter(is_irregular).collect();
    let files = races.iter().filter(|race| race.name.starts_with("json-"));
    let mut sets = vec![
        irregular.clone(),
        irregular.into_iter().chain(files).collect(),
    ];
    sets.dedup_by_key(|set| set.len());
    for (operation, least) in [(Operation::Encode, 1.5), (Operation::Decode, 2.0)] {
        let what = format!(
            "Mean lead over the fastest keyed peer, {}",
            operation.name()
        );
        for set in &sets {
            add(&what, Goal::AtLeast(least), mean_lead(set, operation));
        }
    }

    let evolved = races.iter().flat_map(|race| {
        let leads = race.evolved_leads();
        leads.map(|(score, lead)| (lead, format!("{}, {}", race.name, score.name)))
    });
    let what = "Least lead with keys out of order or unknown";
    add(what, Goal::AtLeast(1.0), evolved.min_by(by_ratio));

    for race in in_section(races, Section::Dynamic) {
        let what = "Lead of `Value` over rmpv, decode";
        add(what, Goal::AtLeast(1.5), lead_over_rmpv(race));
    }

    let what = "Worst time per byte at ten times the input";
    add(what, Goal::AtMost(1.3), worst(races, Section::Size));
    let what = "Worst time per byte nested 100 deep";
    add(what, Goal::AtMost(2.0), worst(races, Section::Depth));

    let columns = ["Target", "On", "Goal", "Measured", "Met"];
    Table {
        title: "Targets",
        note: "Means are geometric.",
        columns: columns.map(String::from).into(),
        rows,
    }
}

fn row(what: &str, goal: Goal, (ratio, source): Figure) -> Vec<String> {
    let (goal, is_met) = match goal {
        Goal::AtLeast(least) => (format!("≥ {least:.1}×"), ratio >= least),
        Goal::AtMost(most) => (format!("≤ {most:.1}×"), ratio <= most),
    };
    let verdict = if is_met { "yes" } else { "**no**" };
    let measured = format!("{ratio:.2}×");
    vec![what.into(), source, goal, measured, verdict.into()]
}

fn mean_lead(races: &[&Race], operation: Operation) -> Option<Figure> {
    let lead = |race: &&Race| race.lead(Role::Dict, Role::KeyedPeer, operation);
    let names: Vec<&str> = races.iter().map(|race| race.name.as_str()).collect();
    let mean = geometric_mean(races.iter().filter_map(lead))?;
    Some((mean, names.join(", ")))
}

fn lead_over_rmpv(race: &Race) -> Option<Figure> {
    let ours = race.fastest(Role::Dict, Operation::Decode)?;
    let rmpv = race.named("rmpv", Operation::Decode)?;
    Some((rmpv.seconds / ours.seconds, race.name.clone()))
}

fn worst(races: &[Race], section: Section) -> Option<Figure> {
    let slowdowns = in_section(races, section).into_iter().flat_map(|race| {
        Operation::ALL.map(|operation| {
            let source = format!("{} {}", race.name, operation.name());
            Some((race.slowdown(operation)?, source))
        })
    });
    slowdowns.flatten().max_by(by_ratio)
}

fn by_ratio(a: &Figure, b: &Figure) -> std::cmp::Ordering {
    a.0.total_cmp(&b.0)
}
