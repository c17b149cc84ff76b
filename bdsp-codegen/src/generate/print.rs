//! From tokens to formatted text.

use std::{panic, thread};

use proc_macro2::TokenStream;

use super::error::Error;

pub(super) fn parse(items: TokenStream) -> Result<syn::File, Error> {
    syn::parse2(items).map_err(|error| Error::rust("generated code", error))
}

/// Formats items, with a blank line between them.
pub(super) fn format(items: TokenStream) -> Result<String, Error> {
    let file = parse(items)?;
    let format = |item| {
        prettyplease::unparse(&syn::File {
            items: vec![item],
            ..syn::parse_quote!()
        })
    };
    Ok(file
        .items
        .into_iter()
        .map(format)
        .collect::<Vec<_>>()
        .join("\n"))
}

/// Runs `work` on a stack that holds syn's descent into the deepest type that a schema may have.
/// Build scripts are not optimised, and the caller's stack may be as small as 1 MiB.
pub(super) fn with_deep_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    const STACK: usize = 64 << 20;
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, work);
        let worker =
            worker.map_err(|cause| Error::Rust(format!("cannot start a thread: {cause}")))?;
        worker
            .join()
            .unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}
