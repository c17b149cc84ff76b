//! The generator: what it prints, which files it writes, and what its code does.

mod behaviour;
mod files;
mod golden;
mod options;
mod quick;
mod real;
mod snapshots;
