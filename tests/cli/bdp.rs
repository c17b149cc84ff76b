//! `bdsp bdp pack`, `list` and `unpack`.

use insta::assert_snapshot;

use crate::sandbox::Sandbox;

fn with_files() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("site/index.html", "<p>")
        .write("site/img/café.bin", [0, 255])
        .write("notes.txt", "hello");
    sandbox
}

#[test]
fn files_and_folders_go_round() {
    let sandbox = with_files();
    std::fs::create_dir(sandbox.path("site/empty")).unwrap();
    assert_eq!(
        sandbox.run("bdp pack site ./notes.txt -o all.bdp").text(),
        ""
    );
    assert_eq!(
        sandbox
            .run("bdp list all.bdp")
            .text()
            .lines()
            .collect::<Vec<_>>(),
        [
            "           0  site/empty/",
            "           2  site/img/café.bin",
            "           3  site/index.html",
            "           5  notes.txt"
        ]
    );
    assert_eq!(sandbox.run("bdp unpack all.bdp -o new/copy").text(), "");
    for name in ["site/index.html", "site/img/café.bin", "notes.txt"] {
        assert_eq!(
            sandbox.read(&format!("new/copy/{name}")),
            sandbox.read(name)
        );
    }
    assert!(sandbox.path("new/copy/site/empty").is_dir());
}

#[test]
fn a_package_goes_through_pipes() {
    let package = with_files().run("bdp pack notes.txt").bytes();
    assert_eq!(package, b"BDP\x14\x09notes.txt\x05\0\0\0hello");
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.pipe("bdp list -", &package).text(),
        "           5  notes.txt\n"
    );
    assert_eq!(sandbox.pipe("bdp unpack", &package).text(), "");
    assert_eq!(sandbox.list(), ["notes.txt"]);
}

#[test]
fn the_package_type_is_chosen_or_checked() {
    let sandbox = Sandbox::new();
    let long_name = format!("{0}/{0}", "n".repeat(130));
    sandbox
        .write("big", [0; 256])
        .write(&long_name, "")
        .write("old.bdp", "old");
    for (arguments, header) in [
        ("big", 0x14),
        ("big --narrowest", 0x12),
        ("big --type bdp6416", 0x82),
        (&long_name, 0x24),
    ] {
        assert_eq!(
            sandbox.run(&format!("bdp pack {arguments}")).bytes()[3],
            header,
            "{arguments}"
        );
    }
    assert_snapshot!(sandbox.run("bdp pack big --type BDP88 -o old.bdp"), @r"
    [stderr]
    error: big: a value of 256 bytes is too long for BDP88, which holds 255
    hint: leave out --type to get one that fits
    [exit 1]
    ");
    assert_eq!(sandbox.read("old.bdp"), b"old");
    for usage in [
        "bdp pack",
        "bdp pack big --type BDP7",
        "bdp pack big --type BDP88 --narrowest",
    ] {
        assert_eq!(sandbox.run(usage).status, Some(2), "{usage}");
    }
}

#[test]
fn a_package_does_not_pack_itself() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "1");
    for _ in 0..2 {
        assert_eq!(sandbox.run("bdp pack . -o self.bdp").text(), "");
        assert_eq!(sandbox.read("self.bdp"), b"BDP\x14\x01a\x01\0\0\x001");
    }
}

#[cfg(unix)]
#[test]
fn packing_tells_of_what_it_cannot_take() {
    let sandbox = with_files();
    std::os::unix::fs::symlink("../notes.txt", sandbox.path("site/link")).unwrap();
    assert_snapshot!(sandbox.run("bdp pack site -o site.bdp"), @r"
    [stderr]
    warning: left out site/link, which is neither a file nor a folder
    [exit 0]
    ");
    assert_snapshot!(sandbox.run("bdp pack notes.txt missing -o other.bdp"), @r"
    [stderr]
    error: missing: No such file or directory
    [exit 1]
    ");
    assert!(!sandbox.path("other.bdp").exists());
}

#[test]
fn unpacking_overwrites_only_when_asked() {
    let sandbox = Sandbox::new();
    sandbox
        .write("p.bdp", b"BDP\x11\x01a\x03new")
        .write("out/a", "old");
    assert_snapshot!(sandbox.run("bdp unpack p.bdp -o out"), @r"
    [stderr]
    error: p.bdp: a: out/a already exists
    hint: --overwrite replaces it
    [exit 1]
    ");
    assert_eq!(sandbox.read("out/a"), b"old");
    assert_eq!(
        sandbox.run("bdp unpack p.bdp -o out --overwrite").text(),
        ""
    );
    assert_eq!(sandbox.read("out/a"), b"new");
}

#[test]
fn unpacking_stays_inside_its_target() {
    let sandbox = Sandbox::new();
    sandbox.write("p.bdp", b"BDP\x11\x01a\x00\x04../b\x00");
    assert_snapshot!(sandbox.run("bdp unpack p.bdp -o out --overwrite"), @r#"
    [stderr]
    error: p.bdp: ["../b"]: cannot unpack a name that has `..` among its parts
    [exit 1]
    "#);
    assert_eq!(sandbox.list(), ["p.bdp"]);
}

#[test]
fn a_listing_escapes_names_and_goes_as_far_as_the_damage() {
    let sandbox = Sandbox::new();
    sandbox
        .write("p.bdp", b"BDP\x11\x05\x1b[m\n\xff\x00\x01b\x09cut")
        .write("text", "hello");
    assert_snapshot!(sandbox.run("bdp list p.bdp"), @r"
               0  \u001b[m\u000a\xff
    [stderr]
    error: p.bdp: b: the input ends after 3 of the 9 bytes of a value at byte 14
    [exit 1]
    ");
    assert_snapshot!(sandbox.run("bdp list text"), @r"
    [stderr]
    error: text: expected the letters BDP that open a package at byte 0
    [exit 1]
    ");
}
