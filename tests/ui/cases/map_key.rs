use bdsp_runtime::Bdsp;

#[derive(Bdsp, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    x: u8,
}

#[derive(Bdsp)]
struct Board {
    cells: std::collections::BTreeMap<Point, u8>,
}

fn main() {}
