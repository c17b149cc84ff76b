//! Reads and writes BDSP.
#![no_std]
#![allow(dead_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod datetime;
mod error;
mod limits;
mod path;
mod value;
mod wire;

pub use datetime::DateTime;
pub use error::{Error, ErrorKind};
pub use limits::Limits;
pub use path::{Path, Segment};
pub use value::{Dict, Value};
pub use wire::{Head, Kind};
