//! Checks that encoding and decoding numbers takes no jump that depends on a value.
//!
//! With no arguments, it runs itself under cachegrind's branch simulation on constant and on random
//! values, and compares the mispredictions. It needs valgrind and `--release`.

use std::hint::black_box;
use std::process::{Command, ExitCode};

use bdsp_runtime::{Bdsp, Buffer, Decode, Encode, append, from_slice};

const RECORDS: usize = 20_000;

/// More mispredictions a record than this fail the check.
const LIMIT: f64 = 0.02;

/// Gives bits of every width and sign, or the same ones each time. It takes no jump itself.
struct Source {
    state: u64,
    step: u64,
}

impl Source {
    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(self.step);
        let mixed = (self.state ^ self.state >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        mixed ^ mixed >> 32
    }
}

trait Draw {
    fn draw(source: &mut Source) -> Self;
}

macro_rules! draw {
    ($($ty:ty)* => |$bits:ident| $value:expr) => {$(
        impl Draw for $ty {
            fn draw(source: &mut Source) -> Self {
                let $bits = source.next();
                $value
            }
        }
    )*};
}

draw!(u8 u16 u32 u64 i8 i16 i32 i64 => |bits| (bits as Self).wrapping_shr((bits >> 40) as u32));
draw!(f32 f64 => |bits| (bits as i32) as Self / 7.0);
draw!(bool => |bits| bits & 1 == 1);

impl<T: Draw + Copy> Draw for Option<T> {
    fn draw(source: &mut Source) -> Self {
        black_box([None, Some(T::draw(source))])[usize::from(bool::draw(source))]
    }
}

macro_rules! record {
    ($name:ident $layout:literal { $($field:ident: $ty:ty),* }) => {
        #[derive(Bdsp)]
        #[bdsp(layout = $layout)]
        struct $name { $($field: $ty),* }

        impl Draw for $name {
            fn draw(source: &mut Source) -> Self {
                Self { $($field: Draw::draw(source)),* }
            }
        }
    };
}

record!(Keyed "dict" { a: u8, b: u16, c: u32, d: u64, e: i8, f: i16, g: i32, h: f32, i: f64, j: bool, k: i64 });
record!(Listed "list" { a: u64, b: i32, c: u16, d: u8, e: i8, f: i16, g: u32, h: f32, i: f64, j: bool, k: i64 });
// From 232 to 274 bytes, so its values decide the width of its own size.
record!(Straddling "dict" {
    requests_received_in_total: u64, requests_answered_in_total: u64, bytes_received_from_peers: u64,
    bytes_answered_to_all_peers: u64, change_since_the_last_report: i64, drift_of_the_system_clock: i64,
    share_of_time_spent_idle: f64, is_accepting_more_work: bool
});
record!(Optional "dict" { a: Option<u8>, b: Option<u16>, c: Option<i32>, d: Option<u64>, e: Option<f64> });
record!(ListedOptional "list" { a: Option<i64>, b: Option<u32>, c: Option<f32>, d: Option<i8>, e: Option<f64> });

/// Encodes the records in both directions and decodes them, as one list and then each as a message of its own.
fn round_trips<T: Draw + Encode + for<'de> Decode<'de>>(source: &mut Source) {
    let records: Vec<T> = (0..RECORDS).map(|_| T::draw(source)).collect();
    let mut bytes = Vec::with_capacity(RECORDS * 400);
    append(black_box(&records), &mut bytes).expect("numbers encode");
    black_box(from_slice::<Vec<T>>(black_box(&bytes)).expect("numbers decode"));
    let mut buffer = Buffer::new();
    buffer.encode(&[&bytes]).expect("bytes encode");
    black_box(buffer.encode(black_box(&records)).expect("numbers encode"));
    for record in &records {
        black_box(buffer.encode(black_box(record)).expect("numbers encode"));
        bytes.clear();
        append(black_box(record), &mut bytes).expect("numbers encode");
        black_box(from_slice::<T>(black_box(&bytes)).expect("numbers decode"));
    }
}

type Exercise = fn(&mut Source);

const SHAPES: [(&str, Exercise); 5] = [
    ("keyed", round_trips::<Keyed>),
    ("listed", round_trips::<Listed>),
    ("straddling", round_trips::<Straddling>),
    ("optional", round_trips::<Optional>),
    ("listed optional", round_trips::<ListedOptional>),
];

fn mispredictions(shape: &str, step: u64) -> f64 {
    let output = Command::new("valgrind")
        .args([
            "--tool=cachegrind",
            "--cache-sim=no",
            "--branch-sim=yes",
            "--cachegrind-out-file=/dev/null",
        ])
        .arg(std::env::current_exe().expect("this program has a path"))
        .args([shape, &step.to_string()])
        .output()
        .expect("valgrind is installed");
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{report}");
    let total = report
        .split_once("Mispredicts:")
        .and_then(|(_, rest)| rest.split_whitespace().next());
    total
        .and_then(|total| total.replace(',', "").parse().ok())
        .expect("cachegrind reports a total")
}

fn main() -> ExitCode {
    if let [_, shape, step] = &std::env::args().collect::<Vec<_>>()[..] {
        let (_, exercise) = SHAPES
            .iter()
            .find(|(name, _)| name == shape)
            .expect("a known shape");
        exercise(&mut Source {
            state: 1,
            step: step.parse().expect("a number"),
        });
        return ExitCode::SUCCESS;
    }
    let mut code = ExitCode::SUCCESS;
    for (shape, _) in SHAPES {
        let more = mispredictions(shape, 0x9e37_79b9_7f4a_7c15) - mispredictions(shape, 0);
        let each = more / (2 * RECORDS) as f64;
        println!(
            "{shape}: {each:.4} more mispredictions a record on random values (limit {LIMIT})"
        );
        if each >= LIMIT {
            code = ExitCode::FAILURE;
        }
    }
    code
}
