use bdsp_runtime::Bdsp;

#[derive(Bdsp)]
#[bdsp(remote = "Other")]
struct OnlySerdes {
    #[bdsp(getter = "Other::a")]
    a: u8,
}

#[derive(Bdsp)]
#[bdsp(serde = "yes")]
struct Switch;

#[derive(Bdsp)]
#[bdsp(serde)]
#[serde(future)]
struct Unknown;

#[derive(Bdsp)]
#[bdsp(serde)]
#[serde(remote = "Self")]
struct Overridden {
    #[bdsp(rename = "b")]
    a: u8,
}

#[derive(Bdsp)]
#[bdsp(transparent, into = "u8", content = "c")]
struct Transparent {
    a: u8,
    #[bdsp(with = "module", encode_with = "function")]
    b: u8,
}

#[derive(Bdsp)]
#[bdsp(tag = "t", deny_unknown_fields)]
struct Tagged {
    #[bdsp(rename(both = "a"))]
    a: u8,
    #[bdsp(borrow = "a")]
    t: u8,
}

#[derive(Bdsp)]
#[bdsp(content = "c", transparent)]
enum NoTag {
    #[bdsp(untagged, rename = "a")]
    A(u8),
    #[bdsp(with = "module", rename_all = "camelCase")]
    B,
}

#[derive(Bdsp)]
#[bdsp(tag = "t", content = "t")]
enum OneKey {
    A,
}

#[derive(Bdsp)]
#[bdsp(repr)]
enum Number {
    #[bdsp(untagged)]
    A,
}

fn main() {}
