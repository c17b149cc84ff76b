use bdsp_runtime::Bdsp;

#[derive(Bdsp)]
#[bdsp(renameAll = "camelCase", flatten, alias = "Old")]
enum Type {
    #[bdsp(others, with = "module")]
    Variant {
        #[bdsp(defualt, other, bound = "")]
        field: u8,
    },
}

fn main() {}
