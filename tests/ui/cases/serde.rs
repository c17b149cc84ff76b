use bdsp_runtime::Bdsp;

#[derive(Bdsp)]
#[bdsp(rename = "Name", transparent, from = "u8", remote = "Other")]
struct Struct<'a> {
    #[bdsp(borrow, skip_serializing_if = "str::is_empty")]
    a: &'a str,
    #[bdsp(skip_deserializing, serialize_with = "function")]
    b: u8,
}

#[derive(Bdsp)]
#[bdsp(tag = "t", content = "c")]
enum Enum {
    #[bdsp(skip, untagged, rename_all = "camelCase")]
    A,
}

fn main() {}
