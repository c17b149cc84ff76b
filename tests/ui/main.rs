//! Each compile error of the derive. To renew the messages, set `TRYBUILD=overwrite` and read the diff.

#[test]
fn mistakes_are_reported_where_they_are() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
