//! BeeSon in both layouts, with Swarm addresses and proofs.

mod golden;
mod limits;
mod proofs;
mod properties;
mod reading;
mod stored;
mod support;
mod swarm;
mod typed;
mod vectors;
mod writing;
