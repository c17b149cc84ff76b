//! What every subcommand has in common.

use crate::sandbox::Sandbox;

#[test]
fn version_is_the_crates() {
    assert_eq!(
        Sandbox::new().run("--version").text(),
        format!("bdsp {}\n", env!("CARGO_PKG_VERSION"))
    );
}
