//! Generated code means the same whatever names are in scope, and however the type is spelled.

use bdsp_runtime::Bdsp;

use crate::support::{both, bytes, writes};

/// One type of each shape, with every attribute that adds to the generated code.
macro_rules! every_shape {
    () => {
        #[derive(
            ::bdsp_runtime::Bdsp, ::std::fmt::Debug, ::std::default::Default, ::std::cmp::PartialEq,
        )]
        #[bdsp(default, omit_none, deny_unknown_fields)]
        pub(super) struct Record<T> {
            #[bdsp(alias = "b")]
            pub(super) a: T,
            #[bdsp(with = "crate::support::itself")]
            pub(super) with: ::std::option::Option<bool>,
            #[bdsp(skip)]
            pub(super) skipped: bool,
            #[bdsp(default, skip_if = "::std::primitive::str::is_empty")]
            pub(super) text: ::std::borrow::Cow<'static, ::std::primitive::str>,
            #[bdsp(flatten)]
            pub(super) map: ::std::collections::BTreeMap<Code, Newtype>,
        }

        #[derive(::bdsp_runtime::Bdsp, ::std::fmt::Debug, ::std::cmp::PartialEq)]
        pub(super) struct Newtype(pub(super) ::std::vec::Vec<Newtype>);

        #[derive(
            ::bdsp_runtime::Bdsp,
            ::std::fmt::Debug,
            ::std::cmp::PartialEq,
            ::std::cmp::Eq,
            ::std::cmp::PartialOrd,
            ::std::cmp::Ord,
        )]
        #[bdsp(repr)]
        pub(super) enum Code {
            Ok,
        }

        #[derive(::bdsp_runtime::Bdsp, ::std::fmt::Debug, ::std::cmp::PartialEq)]
        pub(super) enum External {
            None,
            Error(bool, bool),
            #[bdsp(other)]
            Some(::std::string::String, ::bdsp_runtime::Value),
        }

        #[derive(::bdsp_runtime::Bdsp, ::std::fmt::Debug, ::std::cmp::PartialEq)]
        #[bdsp(tag = "t")]
        pub(super) enum Tagged {
            Err(Untagged),
        }

        #[derive(::bdsp_runtime::Bdsp, ::std::fmt::Debug, ::std::cmp::PartialEq)]
        #[bdsp(untagged)]
        pub(super) enum Untagged {
            SIZE,
            Ok(External),
        }

        #[test]
        fn every_shape_works() {
            let record = Record::<bool> {
                ..::std::default::Default::default()
            };
            let tagged = Tagged::Err(Untagged::Ok(External::None));
            crate::support::both(
                (record, tagged, Code::Ok),
                r#"[{"a":false},{"t":"Err","None":null},0]"#,
            );
        }
    };
}

#[no_implicit_prelude]
#[allow(clippy::upper_case_acronyms)]
mod without_a_prelude {
    use ::std::prelude::v1::{derive, test};

    every_shape!();
}

#[allow(
    dead_code,
    unused_macros,
    non_camel_case_types,
    non_upper_case_globals,
    clippy::upper_case_acronyms
)]
mod with_names_of_its_own {
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Result;
    struct Option;
    struct Vec;
    struct String;
    struct Error;
    struct u8;
    struct usize;
    struct i128;
    struct str;
    trait Default {}
    trait Clone {}
    trait From {}
    trait Encode {}
    trait Decode {}
    mod core {}
    mod std {}
    mod bdsp_runtime {}
    macro_rules! unreachable {
        () => {};
    }
    const out: () = ();
    const input: () = ();
    const value: () = ();
    const name: () = ();
    const index: () = ();
    const parts: () = ();
    const variant: () = ();
    const number: () = ();

    /// Its methods would win over those of the runtime's traits, if those were called as methods.
    trait Greedy: Sized {
        fn encode(self) {}
        fn into(self) {}
        fn clone(self) {}
    }

    impl<T> Greedy for T {}

    every_shape!();
}

#[test]
fn fields_and_parameters_may_be_named_like_generated_ones() {
    #[derive(Bdsp, Debug, PartialEq)]
    enum Clash<'de, 'e, D, E> {
        Fields {
            __out: &'de str,
            __input: &'e str,
            __record: D,
            __value: E,
            __v0: u8,
            input: u8,
        },
    }

    let clash = Clash::Fields {
        __out: "a",
        __input: "b",
        __record: 1,
        __value: true,
        __v0: 2,
        input: 3,
    };
    let document =
        r#"{"Fields":{"__out":"a","__input":"b","__record":1,"__value":true,"__v0":2,"input":3}}"#;
    writes(&clash, document);
    assert_eq!(
        bdsp_runtime::from_slice::<Clash<'_, '_, i32, bool>>(&bytes(document)).unwrap(),
        clash
    );
}

#[test]
fn a_type_may_have_items_named_like_the_traits() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Frame {
        len: u8,
    }

    impl Frame {
        const SIZE: u8 = 4;

        fn encode(&self) -> u8 {
            self.len
        }

        fn decode(len: u8) -> Self {
            Self { len }
        }
    }

    let frame = Frame::decode(Frame::SIZE);
    assert_eq!(frame.encode(), 4);
    both([frame], r#"[{"len":4}]"#);
}

#[test]
fn a_type_may_come_out_of_a_macro() {
    type Blob = Vec<u8>;
    type Maybe<T> = Option<T>;

    macro_rules! record {
        ($name:ident<$param:ident> { $($(#[$attribute:meta])* $field:ident: $ty:ty,)* } $default:expr, $key:literal) => {
            #[derive(Bdsp, Debug, PartialEq)]
            #[bdsp(omit_none)]
            struct $name<$param> {
                $($(#[$attribute])* $field: $ty,)*
                #[bdsp(default = $default, rename = $key, with = "crate::support::hex")]
                last: u32,
            }
        };
    }

    record! {
        Made<T> {
            blob: Blob,
            #[bdsp(rename = "data")]
            bytes: Vec<u8>,
            maybe: Maybe<u8>,
            option: Option<T>,
            text: std::borrow::Cow<'static, str>,
        }
        5 + 5, "end"
    }

    let made = || Made {
        blob: vec![1],
        bytes: vec![2],
        maybe: None,
        option: None::<u8>,
        text: "a".into(),
        last: 10,
    };
    let entries = r#""blob":{"$binary":"AQ=="},"data":{"$binary":"Ag=="},"text":"a""#;
    both(made(), &format!(r#"{{{entries},"end":"a"}}"#));
    crate::support::reads(&format!("{{{entries}}}"), made());
}

#[test]
fn the_type_of_a_field_may_be_a_macro() {
    macro_rules! list {
        ($item:ty) => { Vec<$item> };
    }

    #[derive(Bdsp)]
    struct Lists<'a, T>(list!(T), list!(&'a str));

    let document = r#"[[1],["a"]]"#;
    writes(
        &bdsp_runtime::from_slice::<Lists<'_, u16>>(&bytes(document)).unwrap(),
        document,
    );
}

#[test]
fn a_raw_identifier_loses_its_prefix() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[allow(non_camel_case_types)]
    enum r#enum {
        r#struct { r#type: u8, r#gen: u8 },
    }

    #[derive(Bdsp, Debug, PartialEq)]
    struct Token {
        r#type: r#enum,
    }

    both(
        Token {
            r#type: r#enum::r#struct {
                r#type: 1,
                r#gen: 2,
            },
        },
        r#"{"type":{"struct":{"type":1,"gen":2}}}"#,
    );
}

#[test]
fn rename_all_takes_any_identifier() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(rename_all = "camelCase", rename_all_fields = "camelCase")]
    enum Word {
        Été {
            éclair_été: u8,
            __: u8,
            _hidden_: u8,
        },
    }

    both(
        Word::Été {
            éclair_été: 1,
            __: 2,
            _hidden_: 3,
        },
        r#"{"Été":{"éclairété":1,"":2,"hidden":3}}"#,
    );
}

#[test]
fn cfg_removes_fields_and_variants() {
    #[derive(Bdsp, Debug, PartialEq)]
    enum Platform {
        #[cfg(false)]
        Gone(Missing),
        Tuple(#[cfg(false)] Missing, u8, u8),
        Named {
            #[cfg(false)]
            gone: Missing,
            #[cfg_attr(true, bdsp(rename = "kept"))]
            here: u8,
        },
    }

    both(
        [Platform::Tuple(1, 2), Platform::Named { here: 3 }],
        r#"[{"Tuple":[1,2]},{"Named":{"kept":3}}]"#,
    );
}

#[test]
fn a_type_may_implement_drop() {
    #[derive(Bdsp, Debug, PartialEq)]
    enum Secret {
        Key { text: String },
    }

    impl Drop for Secret {
        fn drop(&mut self) {}
    }

    both(Secret::Key { text: "a".into() }, r#"{"Key":{"text":"a"}}"#);
}
