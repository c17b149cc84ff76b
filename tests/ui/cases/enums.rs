use bdsp_runtime::Bdsp;

#[derive(Bdsp)]
#[bdsp(tag = "t", untagged, repr, default, layout = "list")]
enum Taggings {
    A,
}

#[derive(Bdsp)]
#[bdsp(tag = "t")]
enum Tagged {
    Tuple(u8, u8),
}

#[derive(Bdsp)]
#[bdsp(untagged)]
enum Untagged {
    #[bdsp(rename = "a", alias = "b", other)]
    A,
}

#[derive(Bdsp)]
#[bdsp(repr)]
enum Repr {
    #[bdsp(rename = "a")]
    A(u8),
}

#[derive(Bdsp)]
enum Others {
    #[bdsp(other)]
    Named { name: String },
    #[bdsp(other)]
    Second,
}

fn main() {}
