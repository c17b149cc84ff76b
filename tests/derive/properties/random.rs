//! Seeded choices, and the changes to a document that no reader may notice.

use bdsp_formats::Node;

/// SplitMix64.
pub(super) struct Random {
    state: u64,
    /// How many more items the collections of one value may have, so that recursive types end.
    items: usize,
}

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self {
            state: seed,
            items: 60,
        }
    }

    pub(super) fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub(super) fn below(&mut self, end: usize) -> usize {
        (self.bits() % end as u64) as usize
    }

    /// The bits of an integer. Each width is as likely as another, and so are the edges between them.
    pub(super) fn integer(&mut self) -> u64 {
        let width = 8 << self.below(4);
        let magnitude = match self.below(3) {
            0 => (u64::MAX >> (64 - width + self.below(2))).wrapping_add(self.below(2) as u64),
            _ => self.bits() >> (64 - width),
        };
        if self.below(4) == 0 {
            !magnitude
        } else {
            magnitude
        }
    }

    /// The length of a string: mostly short, sometimes about 255.
    pub(super) fn text_len(&mut self) -> usize {
        match self.below(12) {
            0 => 240 + self.below(24),
            1..4 => self.below(70),
            _ => self.below(8),
        }
    }

    /// The length of a collection, of at most `most` items.
    pub(super) fn count(&mut self, most: usize) -> usize {
        let count = self.below(most + 1).min(self.items);
        self.items -= count;
        count
    }
}

/// What is done to the dictionaries of a document.
pub(super) enum Noise {
    None,
    Shuffle(Random),
    UnknownKeys(Random),
    Both(Random),
}

impl Noise {
    /// A dictionary in which every key means something.
    pub(super) fn map(&mut self, mut entries: Vec<(Node, Node)>) -> Node {
        if let Self::Shuffle(random) | Self::Both(random) = self {
            for end in 1..entries.len() {
                entries.swap(end, random.below(end + 1));
            }
        }
        Node::Dict(entries)
    }

    /// A dictionary whose reader steps over keys that it does not know.
    pub(super) fn record(&mut self, mut entries: Vec<(Node, Node)>) -> Node {
        if let Self::UnknownKeys(random) | Self::Both(random) = self {
            for _ in 0..random.below(3) {
                let known = Node::Dict(entries.iter().take(1).cloned().collect());
                let values = [
                    Node::Null,
                    Node::Integer(-70_000),
                    "?".repeat(random.text_len()).as_str().into(),
                    known,
                ];
                let (key, value) = (
                    format!("?{:x}", random.bits()),
                    values[random.below(4)].clone(),
                );
                entries.insert(random.below(entries.len() + 1), (Node::String(key), value));
            }
        }
        self.map(entries)
    }
}
