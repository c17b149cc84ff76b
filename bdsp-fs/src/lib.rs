//! How the bdsp crates write files: whole or not at all, and with what the old file had.
//!
//! This crate is internal. Use [`AtomicFile`] as `bdsp_formats::AtomicFile`; the rest may change in any release.

mod atomic_file;
mod folder;
mod inherit;
mod stream;
mod temporary;

pub use atomic_file::AtomicFile;
#[doc(hidden)]
pub use {
    atomic_file::{overwrite, rename_over},
    folder::{check_writable, reason, sync_folder},
    stream::{is_regular_file, open_stream},
};
