//! Generates BDSP encoders and decoders from Rust items and schemas.

pub mod derive;
