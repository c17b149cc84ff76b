//! The derive macros of `bdsp-runtime`. Use them through that crate.

use bdsp_codegen::derive::{self, Invocation, Site};
use proc_macro::{Span, TokenStream};
use syn::{DeriveInput, parse_macro_input};

/// Derives `Encode` and `Decode` for a struct or an enum.
///
/// A struct is a dictionary of its fields, in declared order, and an enum is `"Name"` or
/// `{"Name": payload}`. `#[bdsp(...)]` changes that, with the attributes below. The guide,
/// `docs/attributes.md` in the repository, says what each Rust type becomes and has examples.
///
/// # On a type
///
/// | Attribute | On | Effect |
/// |---|---|---|
/// | `serde` | both | Follows the type's `#[serde]` attributes, and writes what the bridge does. A field whose type has only serde's traits goes through the bridge. Needs the feature `serde`; see `docs/serde.md` |
/// | `serde = false` | both | Ignores them. With neither line they are ignored too, with a warning if that matters |
/// | `rename_all = "camelCase"` | both | Renames a struct's fields, or an enum's variants |
/// | `rename_all_fields = "camelCase"` | enum | Renames the fields of its struct variants |
/// | `layout = "list"` | both | Writes fields by position, with no keys. The default is `"dict"` |
/// | `deny_unknown_fields` | both | An unknown key, or an extra item of a list layout, is an error |
/// | `omit_none` | both | Leaves out each field that is `None`, unless its default is `Some` |
/// | `default`, `default = "function"` | struct | Takes missing and skipped fields from the struct's default value. They are moved out of it, so on a type that implements `Drop`, put `default` on the fields instead |
/// | `tag = "type"` | both | Writes the variant's name under this key, beside its fields. A struct writes its own name, or that of `rename`, and does not read it |
/// | `content = "value"` | enum | With `tag`, writes the payload under this key |
/// | `untagged` | enum | Writes the payload alone, and reads the first variant that fits |
/// | `repr` | enum | Writes unit variants as their discriminants. One that does not fit 64 bits is an error in encoding |
/// | `transparent` | struct | Writes the one field that is not skipped or a `PhantomData`, as a newtype does |
/// | `try_from = "Type"` | both | Reads a `Type` and converts it with `TryFrom` or `From` |
/// | `into = "Type"` | both | Clones the value, converts it with `Into`, and writes that |
/// | `expecting = "a point"` | both | Adds these words to the error for a value of another type |
/// | `encode_only`, `decode_only` | both | Derives one of the two traits |
/// | `bound = "T: Trait"`, `bound(encode = "...", decode = "...")` | both | Replaces the inferred bounds, for both traits or for each |
/// | `crate = "path"` | both | Names `bdsp_runtime` where it is re-exported. A dependency that Cargo renames is found without it |
///
/// On an enum, `layout`, `deny_unknown_fields` and `omit_none` apply to its struct variants.
///
/// The rules of `rename_all` give the names that serde's give: `"lowercase"`, `"UPPERCASE"`,
/// `"PascalCase"`, `"camelCase"`, `"snake_case"`, `"SCREAMING_SNAKE_CASE"`, `"kebab-case"` and
/// `"SCREAMING-KEBAB-CASE"`.
///
/// # On a field
///
/// | Attribute | Effect |
/// |---|---|
/// | `rename = "key"` | Uses this key. It may be any text. Without it, `r#type` has the key `type` |
/// | `alias = "key"` | Also reads this key. May be repeated |
/// | `default` | Takes `Default::default()` if the key is missing |
/// | `default = "function"` | Calls the function instead |
/// | `default = expression` | Evaluates the expression instead: `5`, `Mode::Fast`, `"text".into()`, or `("text")` for a `&str` |
/// | `skip` | Neither writes nor reads the field, which takes its default |
/// | `skip_if = "function"` | Leaves the field out if the function holds for a reference to it. Unless it is an `Option`, add `default` |
/// | `with = "module"` | Writes and reads with the module's functions `encode` and `decode` |
/// | `encode_with = "function"`, `decode_with = "function"` | Uses such a function for one direction |
/// | `bound = "T: Trait"` | Replaces the bounds that are inferred from this field |
/// | `flatten` | Writes the entries of a struct, a map or an enum in the field's place |
/// | `rest` | Keeps the unknown keys in a map or a `Dict`, and writes them back |
///
/// A key that is left out reads as the field's default. So under `omit_none`, a `None` whose default
/// is `Some` keeps its key. `skip_if` leaves out whatever its function says, so have it hold for the
/// default alone: compare a float with `to_bits`, as `==` takes `-0.0` for `0.0`.
///
/// # On a variant
///
/// | Attribute | Effect |
/// |---|---|
/// | `rename = "name"` | Uses this name |
/// | `alias = "name"` | Also reads this name. May be repeated |
/// | `other` | Takes unknown variants. With the fields `(String)` it keeps the name, and with `(String, Value)` the payload too |
/// | `untagged` | Writes the payload alone. Such variants stand last, and are tried when no tagged one fits |
/// | `skip` | Makes writing the variant an error, and its name unknown |
/// | `rename_all = "camelCase"` | Renames its fields |
/// | `with = "module"` | As on the one field of a newtype variant. So are the other attributes that name functions |
/// | `bound = "T: Trait"` | Replaces the bounds that are inferred from this variant |
///
/// # Serde's spellings
///
/// | In `#[bdsp(...)]` | Means |
/// |---|---|
/// | `skip_serializing_if`, `from` | `skip_if`, `try_from` |
/// | `skip_serializing`, `skip_deserializing` | `skip`, for one direction |
/// | `rename(serialize = "a", deserialize = "b")` | A value for each direction, as with `encode` and `decode`. Also for `rename_all`, `rename_all_fields` and `bound` |
/// | `serialize_with`, `deserialize_with` | A function with serde's signature, called through the bridge. Needs the feature `serde` |
/// | `borrow` | Nothing: `&str`, `&[u8]` and `Cow` always borrow |
#[proc_macro_derive(Bdsp, attributes(bdsp, serde))]
pub fn derive_bdsp(input: TokenStream) -> TokenStream {
    derive::bdsp(&parse_macro_input!(input as DeriveInput), &invocation()).into()
}

/// Derives `BdspSchema`, which gives the schema of a type that derives `Bdsp`.
///
/// It reads the same attributes. `docs/evolution.md` in the repository shows how to
/// print the schema, pin it and check a change against it.
#[proc_macro_derive(BdspSchema, attributes(bdsp, serde))]
pub fn derive_bdsp_schema(input: TokenStream) -> TokenStream {
    derive::bdsp_schema(&parse_macro_input!(input as DeriveInput), &invocation()).into()
}

fn invocation() -> Invocation {
    let span = Span::call_site();
    Invocation {
        site: span.local_file().map(|file| Site {
            file,
            line: span.line(),
            column: span.column(),
        }),
        has_serde: cfg!(feature = "serde"),
        is_macro: true,
    }
}
