use bdsp_runtime::Bdsp;

#[derive(Bdsp)]
#[bdsp(deny_unknown_fields)]
struct Fields {
    #[bdsp(skip, rename = "x", alias = "y", skip_if = "f", with = "m", flatten)]
    skipped: u8,
    #[bdsp(flatten, rename = "x", alias = "y", default)]
    flattened: u8,
    #[bdsp(flatten, rest)]
    both: u8,
    #[bdsp(rest)]
    second_rest: u8,
}

fn main() {}
