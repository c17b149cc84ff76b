use bdsp_runtime::{Bdsp, BdspSchema};

#[derive(Bdsp)]
struct Undescribed;

#[derive(Bdsp, BdspSchema)]
struct Named {
    id: u8,
    inner: Undescribed,
}

#[derive(Bdsp, BdspSchema)]
enum Unnamed {
    Inner(u8, Undescribed),
}

// Both derives read the attributes, and a mistake is still told once.
#[derive(Bdsp, BdspSchema)]
struct Both {
    #[bdsp(renam = "b")]
    a: u8,
}

#[derive(BdspSchema)]
#[bdsp(tag = "type")]
struct Alone {
    a: u8,
}

fn main() {
    // A type with a mistake still has the trait, so this adds no error.
    Alone::schema();
}
