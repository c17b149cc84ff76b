#![deny(warnings)]
#![allow(dead_code)]

use bdsp_runtime::Bdsp;

#[derive(Bdsp)]
struct Account {
    #[serde(default)]
    name: String,
    #[serde(skip)]
    password: String,
    #[serde(rename = "mail")]
    email: String,
}

#[derive(Bdsp)]
#[serde(rename_all = "camelCase")]
struct Renamed {
    file_name: String,
}

#[derive(Bdsp)]
#[serde(try_from = "u8")]
struct Checked(u8);

#[derive(Bdsp)]
#[serde(deny_unknown_fields)]
struct Strict {}

#[derive(Bdsp)]
#[serde(tag = "t")]
enum Tagged {
    A,
}

#[derive(Bdsp)]
enum Skipped {
    A,
    #[serde(skip)]
    B,
}

fn main() {}
