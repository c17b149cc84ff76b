//! The workloads and codecs that the table and the criterion benchmarks both time.

mod codecs;
mod entry;
mod workloads;

pub use entry::{Entry, Job, Operation, Role, ZEROMPK_ARRAY};
pub use workloads::{Section, Settings, Workload, is_chosen, workloads};
