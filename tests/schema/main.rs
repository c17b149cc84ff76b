//! The schema language: its errors, its files, its limits and its printer.

mod errors;
mod files;
mod limits;
mod round_trip;
