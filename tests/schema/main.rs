//! The schema language: its errors, its files, its limits, its printer and its formatter.

mod errors;
mod files;
mod format;
mod limits;
mod round_trip;
