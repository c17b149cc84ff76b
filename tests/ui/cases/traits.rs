use bdsp_runtime::Bdsp;

struct Opaque;

#[derive(Bdsp)]
struct Named {
    id: u8,
    opaque: Vec<Opaque>,
}

#[derive(Bdsp)]
enum Variants {
    Newtype(Opaque),
}

#[derive(Bdsp)]
struct Reference<'a> {
    numbers: &'a [u32],
}

#[derive(Bdsp)]
struct NoDefault {
    #[bdsp(skip)]
    skipped: Opaque,
}

#[derive(Bdsp)]
#[bdsp(serde)]
struct Adopted {
    opaque: Vec<Opaque>,
}

#[derive(Bdsp)]
#[bdsp(tag = "t")]
enum Parts {
    Flattened {
        #[bdsp(flatten)]
        opaque: Option<Opaque>,
        id: u8,
    },
}

fn main() {}
