//! The generator: what it prints, which files it writes, and what its code does.

mod behaviour;
mod files;
mod options;
mod real;
mod snapshots;
