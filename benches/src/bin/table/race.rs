//! Takes the times.
//!
//! A workload's jobs take short turns, round after round. A turn counts as its fastest pass, which
//! leaves out interruptions, and a job as the mean of its turns. Its fastest turn would not do: a
//! shared core is slow for seconds on end, and one job may catch a quiet moment that others miss.

use std::time::{Duration, Instant};

use anyhow::Result;
use bdsp_benches::{Job, Operation, Role, Section, Workload, is_chosen};

/// One pass of a huge workload takes seconds, which evens out the bursts by itself.
const HUGE_ROUNDS: u32 = 3;

pub struct Schedule {
    pub rounds: u32,
    pub turn: Duration,
    /// Keeps the codecs whose names hold one of these. All are kept if it is empty.
    pub codecs: Vec<String>,
    pub only: Option<Operation>,
}

impl Schedule {
    fn includes(&self, codec: &str, operation: Operation) -> bool {
        self.only.is_none_or(|only| only == operation) && is_chosen(codec, &self.codecs)
    }
}

/// The results of one workload.
pub struct Race {
    pub name: String,
    pub section: Section,
    pub scores: Vec<Score>,
}

/// The result of one job, for one message.
pub struct Score {
    pub name: &'static str,
    pub role: Role,
    pub operation: Operation,
    pub seconds: f64,
    pub bytes: f64,
}

impl Race {
    pub fn run(workload: &Workload, schedule: &Schedule) -> Result<Self> {
        let (mut scores, mut jobs) = (Vec::new(), Vec::new());
        for entry in workload.prepare()? {
            let messages = entry.messages as f64;
            for (operation, job) in entry.jobs {
                if !schedule.includes(entry.name, operation) {
                    continue;
                }
                jobs.push((job, messages));
                scores.push(Score {
                    name: entry.name,
                    role: entry.role,
                    operation,
                    seconds: 0.0,
                    bytes: entry.bytes as f64 / messages,
                });
            }
        }
        let rounds = match workload.section {
            Section::Size => schedule.rounds.min(HUGE_ROUNDS),
            _ => schedule.rounds,
        };
        for _ in 0..rounds {
            for ((job, messages), score) in jobs.iter_mut().zip(&mut scores) {
                let seconds = fastest_pass(job, schedule.turn).as_secs_f64() / *messages;
                score.seconds += seconds / f64::from(rounds);
            }
        }
        Ok(Self {
            name: workload.name.clone(),
            section: workload.section,
            scores,
        })
    }

    pub fn named(&self, name: &str, operation: Operation) -> Option<&Score> {
        self.of(operation).find(|score| score.name == name)
    }

    pub fn fastest(&self, role: Role, operation: Operation) -> Option<&Score> {
        self.of(operation)
            .filter(|score| score.role == role)
            .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    /// How many times as fast `ours` is as the fastest of `peers`.
    pub fn lead(&self, ours: Role, peers: Role, operation: Operation) -> Option<f64> {
        Some(self.fastest(peers, operation)?.seconds / self.fastest(ours, operation)?.seconds)
    }

    /// How many times as fast `ours` is as the peer of this name.
    pub fn lead_over(&self, ours: Role, peer: &str, operation: Operation) -> Option<f64> {
        Some(self.named(peer, operation)?.seconds / self.fastest(ours, operation)?.seconds)
    }

    /// The time per byte on the stressed input, over that on the base input.
    pub fn slowdown(&self, operation: Operation) -> Option<f64> {
        let per_byte = |role| self.fastest(role, operation).map(Score::seconds_per_byte);
        Some(per_byte(Role::Stressed)? / per_byte(Role::Dict)?)
    }

    /// The lead on each kind of evolved bytes, over the fastest keyed peer on its own bytes.
    pub fn evolved_leads(&self) -> impl Iterator<Item = (&Score, f64)> {
        let peer = self.fastest(Role::KeyedPeer, Operation::Decode);
        let evolved = self
            .scores
            .iter()
            .filter(|score| score.role == Role::Evolved);
        evolved.filter_map(move |score| Some((score, peer?.seconds / score.seconds)))
    }

    pub fn of(&self, operation: Operation) -> impl Iterator<Item = &Score> {
        let scores = self.scores.iter();
        scores.filter(move |score| score.operation == operation)
    }
}

impl Score {
    pub fn seconds_per_byte(&self) -> f64 {
        self.seconds / self.bytes
    }
}

pub fn in_section(races: &[Race], section: Section) -> Vec<&Race> {
    let races = races.iter();
    races.filter(|race| race.section == section).collect()
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    let logs: Vec<f64> = ratios.map(f64::ln).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}

fn fastest_pass(job: &mut Job, turn: Duration) -> Duration {
    // The caches and the heap are still as the job before left them.
    job();
    let (turn_start, mut fastest) = (Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        job();
        fastest = fastest.min(start.elapsed());
        if turn_start.elapsed() >= turn {
            return fastest;
        }
    }
}
