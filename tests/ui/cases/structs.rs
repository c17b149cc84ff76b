use bdsp_runtime::Bdsp;

#[derive(Bdsp)]
union Union {
    a: u8,
}

#[derive(Bdsp)]
#[bdsp(encode_only, decode_only, try_from = "u8", into = "u8")]
struct Directions;

#[derive(Bdsp)]
#[bdsp(tag = "t", untagged, repr, rename_all_fields = "camelCase")]
struct NoEnum {}

#[derive(Bdsp)]
#[bdsp(layout = "list", omit_none)]
struct List {
    #[bdsp(rename = "b", alias = "c", skip_if = "Option::is_none", flatten, rest)]
    a: Option<u8>,
}

#[derive(Bdsp)]
#[bdsp(rename_all = "camelCase", omit_none, layout = "dict")]
struct Tuple(u8, u8);

#[derive(Bdsp)]
#[bdsp(default, deny_unknown_fields)]
struct Newtype(#[bdsp(default)] u8);

fn main() {}
