use bdsp_runtime::Bdsp;

#[derive(Bdsp)]
#[bdsp]
#[bdsp = "untagged"]
#[bdsp("untagged")]
#[bdsp(omit_none deny_unknown_fields)]
#[bdsp(encode_only = true)]
#[bdsp(rename_all = "Title Case", layout = "array")]
#[bdsp(crate = bdsp_runtime)]
#[bdsp(try_from = "not a type")]
#[bdsp(bound = "T Encode")]
#[bdsp(bound(write = ""))]
struct Type;

#[derive(Bdsp)]
struct Fields {
    #[bdsp(rename = "x", rename = "y")]
    twice: u8,
    #[bdsp(rename(serialize = 1), alias)]
    no_string: u8,
    #[bdsp(default = "two words")]
    text: String,
    #[bdsp(default =)]
    empty: u8,
    #[bdsp(skip_if = "|n| n == 0")]
    closure: u8,
}

fn main() {}
