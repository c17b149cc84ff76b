//! Generated code, the interpreter and `compat` must give a schema one meaning.

mod borrowed;
mod defaults;
mod described;
mod evolution;
mod export;
mod features;
mod in_place;
mod inputs;
mod interpreter;
mod meaning;
#[path = "../build/random/mod.rs"]
mod random;
mod report;
mod round_trip;
mod siblings;
mod values;
mod versions;
mod wire;
