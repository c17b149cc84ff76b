//! Input and output that begin and end against unmapped pages, where one stray byte is a crash.
#![cfg(target_os = "linux")]

mod misstated;
mod sample;

use bdsp_runtime::{Decode, Encode, Value, from_slice, to_slice, to_vec};
use memmap2::MmapMut;

use crate::sample::{Sample, sample};

const LEN: usize = 1 << 18;

/// Maps several regions, which the kernel lays side by side, and keeps only one in the middle.
fn guarded() -> MmapMut {
    let mut maps: Vec<_> = (0..32).map(|_| MmapMut::map_anon(LEN).unwrap()).collect();
    maps.sort_by_key(|map| map.as_ptr());
    let in_a_row = |maps: &[MmapMut]| maps[2].as_ptr().addr() - maps[0].as_ptr().addr() == 2 * LEN;
    let first = maps
        .windows(3)
        .position(in_a_row)
        .expect("three mappings side by side");
    maps.swap_remove(first + 1)
}

fn is_mapped(address: usize) -> bool {
    std::fs::read_to_string("/proc/self/maps")
        .unwrap()
        .lines()
        .any(|line| {
            let mut bounds = line
                .split(['-', ' '])
                .map(|hex| usize::from_str_radix(hex, 16).unwrap());
            (bounds.next().unwrap()..bounds.next().unwrap()).contains(&address)
        })
}

/// Gives `use_it` a copy of `bytes` against each guard.
fn at_both_ends(memory: &mut [u8], bytes: &[u8], mut use_it: impl FnMut(&mut [u8])) {
    for start in [0, memory.len() - bytes.len()] {
        let slice = &mut memory[start..start + bytes.len()];
        slice.copy_from_slice(bytes);
        use_it(slice);
    }
}

fn round_trip<T>(memory: &mut [u8], value: T)
where
    T: Encode + for<'de> Decode<'de> + PartialEq + std::fmt::Debug,
{
    let bytes = to_vec(&value).unwrap();
    at_both_ends(memory, &bytes, |slice| {
        assert_eq!(from_slice::<T>(slice).unwrap(), value);
        slice.fill(0);
        assert_eq!(to_slice(&value, slice).unwrap(), bytes.len());
        assert!(*slice == bytes);
    });
}

#[test]
fn nothing_is_touched_outside_the_input_or_the_output() {
    let memory = &mut guarded()[..];
    let assert_guarded = |memory: &[u8]| {
        let range = memory.as_ptr_range();
        assert!(!is_mapped(range.start.addr() - 1) && !is_mapped(range.end.addr()));
    };
    assert_guarded(memory);

    for bits in 0..64 {
        let number = 1u64 << bits;
        round_trip(memory, (number,));
        round_trip(memory, (number as u32,));
        round_trip(memory, (number as u16,));
        round_trip(memory, (!number as i64,));
        round_trip(memory, (!number as i16,));
        round_trip(memory, (Some(number),));
    }
    round_trip(memory, (None::<i64>,));
    round_trip(memory, (None::<u32>,));
    round_trip(memory, (None::<f64>,));
    for len in (0..300).chain(2030..2060).chain(4080..4110) {
        round_trip(memory, ("a".repeat(len),));
        round_trip(memory, ("é".repeat(len / 2), Vec::<bool>::new()));
        round_trip(memory, ("語".repeat(len % 22), "a".repeat(len / 22 % 20)));
        round_trip(memory, vec![[len as u64; 30]; len % 70]);
        // The string is what is being copied from, so it stands against a guard too.
        at_both_ends(memory, "a".repeat(len).as_bytes(), |text| {
            let bytes = to_vec(&[&*text]).unwrap();
            assert!(bytes.ends_with(text));
        });
    }

    let file = to_vec(&sample()).unwrap();
    for len in 2..=file.len() {
        // The root's size is made to match, so that decoding gets as far as the cut.
        let cut = [&[0x44, (len - 2) as u8], &file[2..len]].concat();
        at_both_ends(memory, &cut, |cut| {
            assert_eq!(from_slice::<Sample>(cut).is_ok(), len == file.len());
            let _ = from_slice::<Value>(cut);
        });
    }

    misstated::misstate_sizes(memory);
    assert_guarded(memory);
}
