//! Derived types that build without `std`.
#![no_std]

extern crate alloc;

use alloc::{string::String, vec::Vec};

use bdsp_runtime::Bdsp;

/// What a sensor sends.
#[derive(Bdsp, Debug, PartialEq)]
pub struct Report {
    sensor: String,
    readings: Vec<Reading>,
}

#[derive(Bdsp, Debug, PartialEq)]
enum Reading {
    Missed,
    Taken { at: u64, drift: i64, volts: f32 },
}

impl Report {
    /// A report whose integers have every width, and whose size grows with `count`.
    pub fn sample(count: u32) -> Self {
        let reading = |index: u32| match index % 65 {
            64 => Reading::Missed,
            shift => Reading::Taken {
                at: u64::MAX >> shift,
                drift: i64::MIN >> shift,
                volts: index as f32 / 8.0,
            },
        };
        Self {
            sensor: "température".repeat(count as usize),
            readings: (0..count).map(reading).collect(),
        }
    }
}
