//! Packing and unpacking, all within temporary folders.

use std::fs;
use std::path::{Path, PathBuf};

use bdsp_formats::bdp::{self, Existing, Manifest, PackageType, Reader};
use bdsp_formats::{Error, ErrorKind};
use tempfile::TempDir;

use crate::package;

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, content) in files {
            let path = folder.path(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Unpacks into `out`.
    fn unpack(&self, bytes: &[u8], existing: Existing) -> Result<(), Error> {
        bdp::unpack(Reader::new(bytes)?, self.path("out"), existing)
    }

    /// Each file as `path=content`, and each folder or link as its path.
    fn tree(&self) -> Vec<String> {
        fn walk(folder: &Path, prefix: &str, lines: &mut Vec<String>) {
            for child in fs::read_dir(folder).unwrap().map(Result::unwrap) {
                let (name, kind) = (
                    format!("{prefix}{}", child.file_name().display()),
                    child.file_type().unwrap(),
                );
                if kind.is_dir() {
                    walk(&child.path(), &format!("{name}/"), lines);
                }
                lines.push(if kind.is_file() {
                    format!("{name}={}", fs::read_to_string(child.path()).unwrap())
                } else {
                    name
                });
            }
        }
        let mut lines = Vec::new();
        walk(self.0.path(), "", &mut lines);
        lines.sort();
        lines
    }

    #[track_caller]
    fn assert_refuses(&self, bytes: &[u8], existing: Existing, reason: &str) {
        let before = self.tree();
        let message = self.unpack(bytes, existing).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
        assert_eq!(self.tree(), before, "{message}");
    }
}

#[test]
fn a_tree_is_packed_in_order_and_comes_back() {
    let source = Folder::with(&[("in/b.txt", "2"), ("in/a/é.txt", "1"), ("in/.hidden", "")]);
    fs::create_dir(source.path("in/void")).unwrap();
    let manifest = Manifest::gather([source.path("in")]).unwrap();
    assert_eq!(
        (
            manifest.narrowest_type().to_string().as_str(),
            manifest.content_len()
        ),
        ("BDP88", 2)
    );
    let bytes = manifest.pack(Vec::new(), PackageType::default()).unwrap();
    assert_eq!(
        bytes,
        package(&[
            ("in/.hidden", ""),
            ("in/a/é.txt", "1"),
            ("in/b.txt", "2"),
            ("in/void/", "")
        ])
    );

    let copy = Folder::with(&[]);
    bdp::unpack(Reader::new(&bytes[..]).unwrap(), &copy.0, Existing::Refuse).unwrap();
    assert_eq!(copy.tree(), source.tree());
}

#[test]
fn paths_that_would_share_a_name_are_refused() {
    let folder = Folder::with(&[("a/x", ""), ("b/x", ""), ("c/x/y", "")]);
    for other in ["b/x", "c/x"] {
        let error = Manifest::gather([folder.path("a/x"), folder.path(other)]).unwrap_err();
        assert_eq!(
            error.to_string(),
            "x: two of the paths given would take this name in the package"
        );
    }
}

#[test]
fn a_file_that_changes_size_stops_the_packing() {
    for (content, kind) in [("1", ErrorKind::Truncated), ("123", ErrorKind::Mismatch)] {
        let folder = Folder::with(&[("a", "12")]);
        let manifest = Manifest::gather([folder.path("a")]).unwrap();
        fs::write(folder.path("a"), content).unwrap();
        assert_eq!(
            manifest
                .pack(Vec::new(), PackageType::default())
                .unwrap_err()
                .kind(),
            kind
        );
    }
}

#[test]
fn no_name_leads_out_of_the_target() {
    let folder = Folder::with(&[("kept", "old")]);
    let absolute = format!("/{}", folder.path("kept").display());
    for (name, reason) in [
        ("../kept", "`..`"),
        ("a/../../kept", "`..`"),
        ("../new/", "`..`"),
        (&absolute, "absolute"),
        ("", "names no file"),
        (".", "names no file"),
        ("a\0b", "does not allow"),
    ] {
        folder.assert_refuses(
            &package(&[("fine", "1"), (name, "")]),
            Existing::Overwrite,
            reason,
        );
    }
}

#[test]
fn names_past_the_limits_are_refused_briefly() {
    let folder = Folder::with(&[]);
    for (levels, reason) in [
        (128, "more than 128 deep"),
        (200_000, "too long for a path"),
    ] {
        let bytes = bdp::from_entries([("a/".repeat(levels) + "a", "")], "BDP328".parse().unwrap())
            .unwrap();
        folder.assert_refuses(&bytes, Existing::Refuse, reason);
        assert!(
            folder
                .unpack(&bytes, Existing::Refuse)
                .unwrap_err()
                .to_string()
                .len()
                < 400
        );
    }
    folder
        .unpack(
            &package(&[(&("a/".repeat(127) + "a"), "")]),
            Existing::Refuse,
        )
        .unwrap();
}

#[test]
fn dots_and_doubled_slashes_are_harmless() {
    let folder = Folder::with(&[]);
    folder
        .unpack(
            &package(&[("./", ""), ("./a//b", "1"), ("..c", "2")]),
            Existing::Refuse,
        )
        .unwrap();
    assert_eq!(folder.tree(), ["out", "out/..c=2", "out/a", "out/a/b=1"]);
}

#[test]
fn nothing_is_overwritten_unless_asked() {
    let folder = Folder::with(&[("out/d/a", "old"), ("out/d/other", "old")]);
    let bytes = package(&[("b", "1"), ("d/a", "new")]);
    folder.assert_refuses(&bytes, Existing::Refuse, "already exists");
    let repeated = package(&[("c", "first"), ("./c", "last")]);
    folder.assert_refuses(
        &repeated,
        Existing::Refuse,
        "an earlier entry has the same name",
    );

    folder.unpack(&bytes, Existing::Overwrite).unwrap();
    folder.unpack(&repeated, Existing::Overwrite).unwrap();
    assert_eq!(
        folder.tree(),
        [
            "out",
            "out/b=1",
            "out/c=last",
            "out/d",
            "out/d/a=new",
            "out/d/other=old"
        ]
    );
}

#[test]
fn files_and_folders_never_replace_each_other() {
    let folder = Folder::with(&[("out/file", "old"), ("out/folder/a", "old")]);
    for (entries, reason) in [
        (&[("file/a", "")][..], "is not a folder"),
        (&[("folder", "")], "is not a file"),
        (&[("x", ""), ("x/y", "")], "both a file and a folder"),
        (&[("x/y", ""), ("x", "")], "both a file and a folder"),
        (&[("x/", "data")], "has a value"),
    ] {
        folder.assert_refuses(&package(entries), Existing::Overwrite, reason);
    }
}

#[test]
fn a_damaged_package_changes_nothing() {
    let folder = Folder::with(&[("out/a", "old")]);
    let bytes = package(&[("a", "new"), ("b", "cut")]);
    folder.assert_refuses(
        &bytes[..bytes.len() - 1],
        Existing::Overwrite,
        "b: the input ends after 2 of the 3 bytes",
    );
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn unpacking_follows_no_link() {
        let folder = Folder::with(&[("outside/kept", "old"), ("out/real/a", "")]);
        symlink("../../outside", folder.path("out/real/to_folder")).unwrap();
        symlink("../outside/kept", folder.path("out/to_file")).unwrap();
        symlink("../outside/missing", folder.path("out/dangling")).unwrap();
        for name in [
            "real/to_folder/kept",
            "real/to_folder/new/",
            "to_file",
            "dangling",
            "dangling/a",
        ] {
            for existing in [Existing::Refuse, Existing::Overwrite] {
                folder.assert_refuses(&package(&[(name, "")]), existing, "is a symbolic link");
            }
        }
    }

    #[test]
    fn overwriting_spares_a_hard_link_and_keeps_plain_permissions() {
        let folder = Folder::with(&[("out/a", "old")]);
        fs::hard_link(folder.path("out/a"), folder.path("twin")).unwrap();
        fs::set_permissions(folder.path("out/a"), fs::Permissions::from_mode(0o4700)).unwrap();
        folder
            .unpack(&package(&[("a", "new")]), Existing::Overwrite)
            .unwrap();
        assert_eq!(folder.tree(), ["out", "out/a=new", "twin=old"]);
        assert_eq!(
            fs::metadata(folder.path("out/a"))
                .unwrap()
                .permissions()
                .mode()
                & 0o7777,
            0o700
        );
    }

    #[test]
    fn packing_follows_only_the_links_that_it_is_given() {
        let folder = Folder::with(&[("in/a", "1")]);
        symlink(".", folder.path("in/cycle")).unwrap();
        symlink("in", folder.path("given")).unwrap();
        let manifest = Manifest::gather([folder.path("given")]).unwrap();
        assert_eq!(manifest.skipped(), [folder.path("given/cycle")]);
        assert_eq!(
            manifest.pack(Vec::new(), PackageType::default()).unwrap(),
            package(&[("given/a", "1")])
        );
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_name_that_is_not_utf8_comes_back() {
        let folder = Folder::with(&[]);
        folder
            .unpack(b"BDP\x11\x04caf\xe9\x011", Existing::Refuse)
            .unwrap();
        let manifest = Manifest::gather([folder.path("out")]).unwrap();
        assert_eq!(
            manifest
                .pack(Vec::new(), manifest.narrowest_type())
                .unwrap(),
            b"BDP\x11\x08out/caf\xe9\x011"
        );
    }
}
