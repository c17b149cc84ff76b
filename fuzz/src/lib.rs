//! What the fuzz targets and the seeder share.

mod chunks;
mod mutate;
mod oracles;
pub mod rich;
pub mod vectors;

pub use chunks::Chunks;
pub use mutate::mutate;
pub use oracles::{check_inspect, encode_every_way, paths, same, show};

/// Makes a target mutate its input with [`mutate`].
#[macro_export]
macro_rules! mutate_as_bdsp {
    () => {
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], len: usize, max_len: usize, seed: u32| {
            match $crate::mutate(&data[..len], seed) {
                Some(bytes) if bytes.len() <= max_len.min(data.len()) => {
                    data[..bytes.len()].copy_from_slice(&bytes);
                    bytes.len()
                }
                _ => libfuzzer_sys::fuzzer_mutate(data, len, max_len),
            }
        });
    };
}
