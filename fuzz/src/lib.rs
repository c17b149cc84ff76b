//! What the fuzz targets and the seeder share.

pub mod account;
mod chunks;
mod mutate_bdsp;
mod mutate_schema;
mod oracles;
pub mod rich;
pub mod vectors;

pub use chunks::Chunks;
pub use mutate_bdsp::mutate_bdsp;
pub use mutate_schema::mutate_schema;
pub use oracles::{check_inspect, encode_every_way, paths, same, show};

/// Makes a target change its input with [`mutate_bdsp()`] or [`mutate_schema()`].
#[macro_export]
macro_rules! mutate_with {
    ($mutate:ident) => {
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], len: usize, max_len: usize, seed: u32| {
            match $crate::$mutate(&data[..len], seed) {
                Some(bytes) if bytes.len() <= max_len.min(data.len()) => {
                    data[..bytes.len()].copy_from_slice(&bytes);
                    bytes.len()
                }
                _ => libfuzzer_sys::fuzzer_mutate(data, len, max_len),
            }
        });
    };
}
