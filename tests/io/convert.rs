use std::io::{Cursor, Read, Write};

use bdsp_formats::convert::{Format, Source, Target};
use bdsp_formats::schema::Typed;
use bdsp_formats::{Error, Fidelity, Node, json};
use bdsp_schema::Schema;
use proptest::prelude::*;
use proptest::sample::select;

use crate::flaky::script;
use crate::records;

fn lossy(format: Format) -> Target<'static> {
    Target::new(format).with_fidelity(Fidelity::Lossy)
}

/// A sound input, with several values if its format allows that.
fn input() -> impl Strategy<Value = (Format, Vec<u8>)> {
    (select(Format::ALL), records()).prop_map(|(format, records)| {
        let is_stream = matches!(format, Format::Json | Format::Bdsp | Format::Bdsf);
        let mut bytes = Vec::new();
        for record in records
            .into_iter()
            .take(if is_stream { usize::MAX } else { 1 })
        {
            let text = json::to_string(&Node::Dict(vec![("a".into(), record)])).unwrap();
            Source::new(text.as_bytes(), Format::Json)
                .convert(&lossy(format), &mut bytes)
                .unwrap();
        }
        (format, bytes)
    })
}

fn convert(
    source: Source<'_, impl Read>,
    to: Format,
    is_typed: bool,
    out: impl Write,
) -> Result<(), Error> {
    if !is_typed {
        return source.convert(&lossy(to), out);
    }
    let schema = Schema::parse("struct Root { a: any }").unwrap();
    source
        .convert_as(&Typed::new(&schema, "Root")?, &lossy(to), out)
        .map(drop)
}

/// Gathers what `run` visits.
fn gather<T>(run: impl FnOnce(&mut Vec<T>) -> Result<(), Error>) -> Result<Vec<T>, Error> {
    let mut visited = Vec::new();
    run(&mut visited).map(|()| visited)
}

fn found_in(
    source: Source<'_, impl Read + std::io::Seek>,
    can_seek: bool,
) -> Result<Vec<Node>, Error> {
    let path = "a".parse().unwrap();
    gather(|found| {
        let visit = |node: &Node| {
            found.push(node.clone());
            Ok(())
        };
        if can_seek {
            source.seek_and_get(&path, visit)
        } else {
            source.get(&path, visit)
        }
    })
}

fn findings(source: Source<'_, impl Read>) -> Result<Vec<String>, Error> {
    gather(|findings| {
        source.inspect(|finding| {
            findings.push(format!("{finding:?}"));
            Ok(())
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 512, ..crate::seeded() })]

    #[test]
    fn the_output_is_whole_or_a_beginning_and_an_error(
        (from, bytes) in input(), to in select(Format::ALL), is_typed: bool, script in script(), is_source_flaky: bool,
    ) {
        let mut expected = Vec::new();
        convert(Source::new(&bytes[..], from), to, is_typed, &mut expected).unwrap();

        let mut out = Vec::new();
        let outcome = if is_source_flaky {
            convert(Source::new(script.around(&bytes[..]), from), to, is_typed, &mut out)
        } else {
            convert(Source::new(&bytes[..], from), to, is_typed, script.around(&mut out))
        };
        prop_assert!(expected.starts_with(&out));
        script.assert_outcome(outcome.map(|()| out), &expected);
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn detecting_and_looking_give_all_or_blame_the_source((format, bytes) in input(), script in script(), can_seek: bool) {
        let sound = || Source::new(Cursor::new(&bytes), format);
        let flaky = || Source::detect(script.around(Cursor::new(&bytes)), None);
        script.assert_outcome(flaky().map(|source| source.format()), &format);

        let found = flaky().and_then(|source| found_in(source, can_seek));
        script.assert_outcome(found, &found_in(sound(), false).unwrap());
        if format != Format::Json {
            script.assert_outcome(flaky().and_then(findings), &findings(sound()).unwrap());
        }
    }

    #[test]
    fn a_cut_input_gives_only_values_that_were_written((format, bytes) in input(), cut: prop::sample::Index) {
        let values = |bytes: &[u8]| {
            let mut values = Vec::new();
            let _cut_short = Source::new(bytes, format).for_each(|value| {
                values.push(value);
                Ok(())
            });
            values
        };
        let cut = &bytes[..cut.index(bytes.len())];
        // BDP has no end mark: its header alone is a package of no entries.
        let is_empty_package = format == Format::Bdp && cut.len() == 4;
        prop_assert!(is_empty_package || values(&bytes).starts_with(&values(cut)));
    }
}
