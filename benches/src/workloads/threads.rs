//! Discussion threads, one a call, no two of the same shape.
//!
//! A branch predictor learns much of a document that is handled again and again, as a benchmark does
//! and a server does not. The two workloads here differ only in how many of their threads are distinct.

use std::collections::BTreeMap;

use anyhow::Result;
use fastrand::Rng;

use super::{one_of, seeded, several, typed};
use crate::Entry;

keyed_records! {
    struct Thread {
        id: u64,
        title: String,
        labels: Vec<String>,
        closed_at: Option<u64>,
        posts: Vec<Post>,
    }

    struct Post {
        author: Author,
        sent_at: u64,
        reply_to: Option<u32>,
        text: String,
        score: i32,
        reactions: BTreeMap<String, u32>,
        image: Option<Image>,
    }

    struct Author {
        name: String,
        city: Option<String>,
        is_member: bool,
    }

    struct Image {
        width: u16,
        height: u16,
        caption: Option<String>,
    }
}

/// Together they hold some 100,000 random choices, several times what a predictor has entries for.
const COUNT: usize = 2000;

pub(super) fn distinct() -> Result<Vec<Entry>> {
    typed::keyed(seeded(COUNT, thread).leak())
}

/// Copies of a few threads, which take about as much memory as the distinct ones.
pub(super) fn repeated() -> Result<Vec<Entry>> {
    let copies = seeded(10, thread).into_iter().cycle().take(COUNT);
    typed::keyed(Vec::from_iter(copies).leak())
}

fn thread(rng: &mut Rng) -> Thread {
    Thread {
        id: rng.u64(..1 << 40),
        title: phrase(rng),
        labels: several(rng, 0..=3, word),
        closed_at: rng.bool().then(|| instant(rng)),
        posts: several(rng, 1..=7, post),
    }
}

fn post(rng: &mut Rng) -> Post {
    let reactions = several(rng, 0..=3, |rng| (word(rng), rng.u32(1..500)));
    Post {
        author: Author {
            name: word(rng),
            city: rng.bool().then(|| word(rng)),
            is_member: rng.bool(),
        },
        sent_at: instant(rng),
        reply_to: rng.bool().then(|| rng.u32(..100_000)),
        text: several(rng, 1..=6, phrase).join(". "),
        score: rng.i32(-100..400),
        reactions: BTreeMap::from_iter(reactions),
        image: (rng.u8(..4) == 0).then(|| Image {
            width: rng.u16(16..2000),
            height: rng.u16(16..2000),
            caption: rng.bool().then(|| phrase(rng)),
        }),
    }
}

fn instant(rng: &mut Rng) -> u64 {
    rng.u64(1_600_000_000_000..1_800_000_000_000)
}

fn phrase(rng: &mut Rng) -> String {
    several(rng, 1..=6, word).join(" ")
}

/// One word in five is not ASCII.
fn word(rng: &mut Rng) -> String {
    let mut word = String::from_iter(several(rng, 1..=9, Rng::lowercase));
    if rng.u8(..5) == 0 {
        word += one_of(rng, &["é", "ße", "ский", "東京", "👍"]);
    }
    word
}
