//! The derive finds the runtime under the name that Cargo gives it.

#[derive(wire::Bdsp, Debug, PartialEq)]
struct Point {
    x: u8,
}

#[test]
fn no_attribute_is_needed() {
    let bytes = wire::to_vec(&Point { x: 1 }).unwrap();
    assert_eq!(wire::from_slice::<Point>(&bytes).unwrap(), Point { x: 1 });
}
