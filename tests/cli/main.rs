//! The `bdsp` command as its users meet it: output, messages and exit status.

#![allow(dead_code)]

mod bdp;
mod habits;
mod sandbox;
