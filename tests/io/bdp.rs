use std::fs;
use std::io::{Cursor, Read};

use bdsp_formats::Error;
use bdsp_formats::bdp::{self, Existing, Manifest, PackageType, Reader, Writer};
use bdsp_runtime::Limits;
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;

use crate::flaky::{retry, script};

type Entries = Vec<(Vec<u8>, Vec<u8>)>;

/// Entries whose names suit files, in order.
fn entries() -> impl Strategy<Value = Entries> {
    let name = "[a-z]{1,2}".prop_map(String::into_bytes);
    btree_map(name, vec(any::<u8>(), 0..20), 1..5).prop_map(Vec::from_iter)
}

fn package(entries: &Entries) -> Vec<u8> {
    bdp::from_entries(entries.clone(), PackageType::default()).unwrap()
}

fn read_into(read: &mut Entries, reader: Result<Reader<impl Read>, Error>) -> Result<(), Error> {
    let mut reader = reader?;
    while let Some(entry) = reader.next_entry()? {
        read.push((entry.name().to_vec(), entry.into_vec()?));
    }
    Ok(())
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn what_was_reported_written_is_read(entries in entries(), sink_script in script(), value_script in script()) {
        let mut sink = sink_script.around(Vec::new());
        let mut written = Entries::new();
        let finished = Writer::new(&mut sink, PackageType::default()).and_then(|mut writer| {
            written = entries.clone();
            written.retain(|(name, value)| writer.entry_from(name, value.len() as u64, value_script.around(&value[..])).is_ok());
            writer.finish().map(drop)
        });
        prop_assert_eq!(finished.is_ok(), written == entries);
        prop_assert!(finished.is_ok() || !sink_script.is_harmless() || !value_script.is_harmless());

        let mut read = Entries::new();
        let outcome = read_into(&mut read, Reader::new(&sink.inner[..]));
        prop_assert!(outcome.is_ok() || finished.is_err());
        prop_assert_eq!(read, written);
    }

    #[test]
    fn a_failing_source_ends_the_entries_with_its_error(entries in entries(), script in script(), can_seek: bool) {
        let source = script.around(Cursor::new(package(&entries)));
        let mut read = Entries::new();
        let outcome = read_into(&mut read, if can_seek { Reader::seekable(source) } else { Reader::new(source) });
        prop_assert!(entries.starts_with(&read));
        script.assert_outcome(outcome.map(|()| read), &entries);
    }

    #[test]
    fn carrying_on_after_a_failure_gives_no_false_entry_and_no_early_end(entries in entries(), script in script()) {
        let Ok(mut reader) = Reader::new(script.around(Cursor::new(package(&entries)))) else { return Ok(()) };
        let mut read = Entries::new();
        for _ in 0..20 {
            match reader.next_entry() {
                Ok(Some(mut entry)) => {
                    let mut value = Vec::new();
                    retry(|| Ok(entry.read_to_end(&mut value)?)).unwrap();
                    read.push((entry.name().to_vec(), value));
                }
                Ok(None) => prop_assert_eq!(&read, &entries),
                Err(_) => prop_assert!(entries.starts_with(&read)),
            }
        }
    }

    #[test]
    fn a_cut_gives_the_entries_before_it(entries in entries(), cut: prop::sample::Index) {
        let bytes = package(&entries);
        let cut = &bytes[..cut.index(bytes.len())];
        let mut read = Entries::new();
        let outcome = read_into(&mut read, Reader::new(cut));
        prop_assert!(entries.starts_with(&read));
        prop_assert_eq!(outcome.is_ok(), package(&read) == cut);
        prop_assert!(package(&entries[..=read.len()].to_vec()).len() > cut.len());
    }

    #[test]
    fn one_value_is_found_or_the_source_is_blamed(entries in entries(), script in script()) {
        let bytes = package(&entries);
        let path = str::from_utf8(&entries.last().unwrap().0).unwrap().parse().unwrap();
        let found = bdp::get_from(script.around(Cursor::new(&bytes)), &path, Limits::DEFAULT);
        script.assert_outcome(found, &bdp::get(&bytes, &path, Limits::DEFAULT).unwrap());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, ..crate::seeded() })]

    #[test]
    fn files_are_unpacked_and_packed_whole_or_not_at_all(entries in entries(), script in script()) {
        let folder = tempfile::tempdir().unwrap();
        let bytes = package(&entries);
        let unpacked = Reader::new(script.around(&bytes[..])).and_then(|reader| bdp::unpack(reader, &folder, Existing::Refuse));
        let mut files: Vec<_> = fs::read_dir(&folder).unwrap().map(|file| file.unwrap().path()).collect();
        prop_assert_eq!(files.is_empty(), unpacked.is_err());

        files.sort();
        let manifest = Manifest::gather(files).unwrap();
        let packed = unpacked.and_then(|()| manifest.pack(script.around(Vec::new()), PackageType::default()));
        script.assert_outcome(packed.map(|sink| sink.inner), &bytes);
    }
}
