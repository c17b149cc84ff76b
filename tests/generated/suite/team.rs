//! Types that come from another module, and `Default` that follows the schema.

use std::fs;
use std::marker::PhantomData;

use bdsp_codegen::Builder;
use bdsp_generated::{constants, everything, team};
use bdsp_runtime::{from_slice, to_vec};

use crate::behaviour::read;

#[test]
fn extern_types_are_the_other_modules_own() {
    let guest = team::Guest {
        file: everything::File::default(),
        tree: constants::LEAF,
        ..team::Guest::default()
    };
    assert_eq!(team::FIRST, constants::Flag::A);
    let bytes = to_vec(&guest).unwrap();
    let borrowed: team::GuestRef<'_> = from_slice(&bytes).unwrap();
    assert_eq!(borrowed, team::GuestRef::default());
    assert_eq!(team::Guest::from(borrowed), guest);
}

#[test]
fn default_is_what_missing_keys_give() {
    assert_eq!(constants::Limits::default(), read("{}").unwrap());
    assert_eq!(constants::Sets::default(), read("{}").unwrap());
    let guest = team::Guest::default();
    assert_eq!((&*guest.name, &*guest.note), (constants::GREETING, ""));
    assert_eq!(
        (&*guest.file.title, guest.limits.limit),
        ("untitled", 20_000)
    );
}

#[test]
fn only_a_type_that_can_have_a_default_has_one() {
    struct Probe<T>(PhantomData<T>);
    trait Fallback {
        const HAS_DEFAULT: bool = false;
    }
    impl<T> Fallback for Probe<T> {}
    impl<T: Default> Probe<T> {
        const HAS_DEFAULT: bool = true;
    }

    let found = [
        Probe::<team::Counted>::HAS_DEFAULT,
        Probe::<team::Content>::HAS_DEFAULT,
        Probe::<team::Addressed>::HAS_DEFAULT,
        Probe::<team::Holder>::HAS_DEFAULT,
        Probe::<team::NoUnit>::HAS_DEFAULT,
        Probe::<team::Needy>::HAS_DEFAULT,
    ];
    assert_eq!(found, [true, true, false, false, false, false]);
}

#[test]
fn an_extern_schema_is_found_by_its_path_and_brings_its_imports() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    for (name, text) in [
        ("base", "const N: u8 = 1; struct Base {}"),
        ("a/common", r#"import "../base"; struct A { base: Base }"#),
        ("b/common", r#"import "../base"; struct B {}"#),
        (
            "app",
            r#"import "a/common"; import "b/common"; struct App { a: A, b: B, base: Base }"#,
        ),
    ] {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), text).unwrap();
    }
    let generate = |builder: Builder| {
        let code = builder.generate(&[root.join("app")]);
        let text = code.unwrap_or_else(|error| error.to_string());
        let lines = text.lines().take_while(|line| !line.contains("impls!"));
        (Vec::from_iter(lines).join("\n")).replace(&root.join("").display().to_string(), "")
    };
    let with = |name: &str, module| Builder::new().extern_schema(name, module);
    let builders = [
        with("a/common", "::a"),
        with("a/common", "::a")
            .extern_schema(root.join("b/common"), "b")
            .extern_schema("base", "crate::base"),
        with("a/common", "::a").extern_schema("b/common", "::b"),
        with("common", "::a"),
        with("comon", "::a"),
        with("a/common", "a b"),
        with("a/common", "::a").derive_for("A", "Eq"),
        Builder::new().runtime("bdsp-runtime"),
    ];
    insta::assert_snapshot!(builders.map(generate).join("\n---\n"));
}

#[test]
fn the_runtime_is_named_only_by_its_path() {
    let builder = Builder::new()
        .runtime("::facade::wire")
        .bdsp_schema()
        .schema_defaults()
        .borrowed();
    for (builder, name) in [
        (builder.clone(), "everything"),
        (builder.clone(), "awkward"),
        (builder.serde(), "serde"),
    ] {
        let code = builder
            .generate(&[format!("schema/{name}.bdspschema")])
            .unwrap();
        let named = code.lines().find(|line| line.contains("::bdsp_runtime"));
        assert_eq!(named, None, "{name}");
    }
}
