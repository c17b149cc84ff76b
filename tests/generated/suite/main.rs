//! The generator: what it prints, which files it writes, and what its code does.

mod attributes;
mod behaviour;
mod borrowed;
mod docs;
mod files;
mod golden;
mod omission;
mod options;
mod quick;
mod real;
mod serde;
mod snapshots;
mod team;
mod typescript;
