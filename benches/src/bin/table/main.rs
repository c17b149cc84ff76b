//! Times every workload and prints the results as Markdown.

mod markdown;
mod race;
mod tables;
mod targets;

use std::{path::PathBuf, time::Duration};

use anyhow::{Result, ensure};
use bdsp_benches::{Operation, Settings, workloads};
use clap::Parser;

use crate::race::{Race, Schedule};

/// Races bdsp against its peers, and prints Markdown tables.
#[derive(Parser)]
struct Arguments {
    /// Runs only the workloads whose names hold one of these
    filters: Vec<String>,
    /// Times only the codecs whose names hold one of these
    #[arg(long, value_name = "WORDS", value_delimiter = ',')]
    codecs: Vec<String>,
    /// Times only this direction
    #[arg(long)]
    only: Option<Operation>,
    /// Also races these files as dynamic values, named `json-STEM`; and canada.json,
    /// citm_catalog.json and twitter.json as typed documents, named `real-STEM`
    #[arg(long, value_name = "FILE", num_args = 1..)]
    json: Vec<PathBuf>,
    /// How many turns each codec gets
    #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// How long a turn lasts, in milliseconds
    #[arg(long, value_name = "MS", default_value_t = 4)]
    turn: u64,
    /// The size of the last-level cache, which the `huge` workloads overflow
    #[arg(long, value_name = "MIB", default_value_t = Settings::DEFAULT_CACHE_MIB)]
    cache: usize,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    if let Some(missing) = arguments.json.iter().find(|path| !path.exists()) {
        anyhow::bail!("there is no file {}", missing.display());
    }
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build, so its times mean nothing; add --release");
    }
    let schedule = Schedule {
        rounds: arguments.rounds,
        turn: Duration::from_millis(arguments.turn),
        codecs: arguments.codecs,
        only: arguments.only,
    };
    let workloads = workloads(&Settings {
        filters: arguments.filters,
        json_files: arguments.json,
        cache_mib: arguments.cache,
    });
    ensure!(!workloads.is_empty(), "no workload matches the filter");

    let mut races = Vec::new();
    for workload in &workloads {
        eprintln!("timing {}", workload.name);
        races.push(Race::run(workload, &schedule)?);
    }
    let is_timed = |race: &Race| !race.scores.is_empty();
    ensure!(races.iter().any(is_timed), "no codec matches the filter");
    let mut tables = tables::all(&races);
    tables.push(targets::table(&races));
    for table in tables {
        print!("{table}");
    }
    Ok(())
}
