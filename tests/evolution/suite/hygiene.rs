//! `#[derive(BdspSchema)]` in surroundings that break careless macros.

use bdsp_runtime::BdspSchema;

#[no_implicit_prelude]
#[forbid(deprecated, unused_imports, unused_qualifications, clippy::pedantic)]
#[allow(dead_code, non_camel_case_types)]
mod hostile {
    use ::bdsp_runtime::{Bdsp, BdspSchema, Decoder, Encode, Encoded, Encoder, Error};

    struct Type;
    struct Option;
    struct i128;
    mod core {}
    fn describe() {}

    /// A type in place of a module.
    struct Same;

    impl Same {
        fn encode<'e>(
            value: &impl Encode,
            out: Encoder<'e>,
        ) -> ::core::result::Result<Encoded<'e>, Error> {
            value.encode(out)
        }

        fn decode(input: Decoder<'_, '_>) -> ::core::result::Result<u8, Error> {
            input.decode()
        }
    }

    macro_rules! record {
        ($name:ident, $field:ident: $ty:ty = $default:expr) => {
            #[derive(Bdsp, BdspSchema)]
            #[repr(C, packed)]
            pub(super) struct $name {
                #[doc = ::core::concat!(" The ", ::core::stringify!($field), ".")]
                #[bdsp(default = $default)]
                $field: $ty,
                #[bdsp(with = "Same", default = 1)]
                default: u8,
                #[cfg(any())]
                gone: u8,
                never: ::core::option::Option<Never>,
                old: Old,
            }
        };
    }

    record!(Made, types: u32 = 7);

    #[derive(Bdsp, BdspSchema, ::core::clone::Clone, ::core::marker::Copy)]
    enum Never {}

    #[derive(Bdsp, BdspSchema, ::core::clone::Clone, ::core::marker::Copy)]
    #[bdsp(repr)]
    enum Old {
        #[deprecated]
        Error,
    }
}

#[test]
fn the_derive_relies_on_nothing_in_scope() {
    let expected = "
        struct Made {
            /// The types.
            types: u32 = 7,
            default: any = 1,
            never: Never?,
            old: Old,
        }
        enum Never {}
        @repr enum Old { Error = 0 }";
    assert_eq!(
        hostile::Made::schema().to_string(),
        crate::parse(expected).to_string()
    );
}
