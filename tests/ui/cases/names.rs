use bdsp_runtime::Bdsp;

#[derive(Bdsp)]
#[bdsp(rename_all = "camelCase")]
struct Keys {
    user_id: u8,
    #[bdsp(rename = "userId")]
    renamed: u8,
    #[bdsp(alias = "userId", alias = "aliased")]
    aliased: u8,
    _user_id: u8,
}

#[derive(Bdsp)]
#[bdsp(tag = "kind")]
enum Names {
    A { kind: u8 },
    #[bdsp(rename = "A")]
    B,
}

// A type with mistakes still has the traits, so its uses add no errors.
#[derive(Bdsp)]
struct User(Keys, Names);

fn main() {}
