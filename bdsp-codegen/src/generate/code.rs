//! The items of one file, and its text.
//!
//! The text holds no `allow`, which is an error in a crate that forbids the lint. The types and the
//! impls each stand in a macro of the runtime that keeps lints away.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;
use syn::{Block, Expr, File, Item, Stmt};

use super::error::Error;
use super::print;

#[derive(Default)]
pub(super) struct Code {
    types: TokenStream,
    impls: TokenStream,
}

impl Code {
    pub(super) fn add_type(&mut self, item: TokenStream) {
        self.types.extend(item);
    }

    /// Adds each of `impls` with `attributes` before it.
    pub(super) fn add_impls(
        &mut self,
        attributes: &TokenStream,
        impls: TokenStream,
    ) -> Result<(), Error> {
        let file: File = print::parse(with_absolute_paths(impls))?;
        let items = file.items.into_iter().flat_map(without_scope);
        self.impls
            .extend(items.map(|item| quote!(#attributes #item)));
        Ok(())
    }

    /// `runtime` is the path that stands for each `::bdsp_runtime`.
    pub(super) fn into_text(self, runtime: &TokenStream) -> Result<String, Error> {
        let mut text = String::new();
        for (wrapper, items) in [("types", self.types), ("impls", self.impls)] {
            if !items.is_empty() {
                let items = print::format(with_runtime(items, runtime))?;
                let runtime = runtime.to_string().replace(' ', "");
                text += &format!("\n{runtime}::v1::{wrapper}! {{\n\n{items}\n}}\n");
            }
        }
        Ok(text)
    }
}

/// Puts `runtime` in place of each `::bdsp_runtime` that starts a path.
fn with_runtime(tokens: TokenStream, runtime: &TokenStream) -> TokenStream {
    let is_colon = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ':');
    // In an option's own path, such as `facade::bdsp_runtime`, a name comes before the colons.
    let ends_with_segment = |tokens: &[TokenTree]| match tokens {
        [.., TokenTree::Punct(quote), _] if quote.as_char() == '\'' => false,
        [.., TokenTree::Ident(word)] => {
            word == "crate" || syn::parse2::<syn::Ident>(quote!(#word)).is_ok()
        }
        _ => false,
    };
    let mut out = Vec::new();
    for token in tokens {
        match (token, &out[..]) {
            (TokenTree::Ident(name), [before @ .., first, second])
                if name == "bdsp_runtime"
                    && is_colon(first)
                    && is_colon(second)
                    && !ends_with_segment(before) =>
            {
                out.truncate(out.len() - 2);
                out.extend(runtime.clone());
            }
            (TokenTree::Group(group), _) => {
                let inner = with_runtime(group.stream(), runtime);
                out.push(Group::new(group.delimiter(), inner).into());
            }
            (token, _) => out.push(token),
        }
    }
    out.into_iter().collect()
}

/// Spells out the emitter's `__bdsp::`, which `unused_qualifications` would find needless before any
/// name that is in scope.
fn with_absolute_paths(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter().peekable();
    let mut out = TokenStream::new();
    while let Some(token) = tokens.next() {
        let starts_path = matches!(tokens.peek(), Some(TokenTree::Punct(next)) if next.as_char() == ':' && next.spacing() == proc_macro2::Spacing::Joint);
        match token {
            TokenTree::Ident(name) if starts_path && name == "__bdsp" => {
                out.extend(quote!(::bdsp_runtime::v1))
            }
            TokenTree::Group(group) => {
                let inner = with_absolute_paths(group.stream());
                out.extend([TokenTree::from(Group::new(group.delimiter(), inner))]);
            }
            token => out.extend([token]),
        }
    }
    out
}

/// Drops the import of `__bdsp` from the emitter's `const _` block, and then the block itself if it
/// holds only impls.
fn without_scope(mut item: Item) -> Vec<Item> {
    let Some(block) = scope(&mut item) else {
        return vec![item];
    };
    block
        .stmts
        .retain(|it| !matches!(it, Stmt::Item(Item::Use(_))));
    let impls = block.stmts.iter().map(|statement| match statement {
        Stmt::Item(item @ Item::Impl(_)) => Some(item.clone()),
        _ => None,
    });
    impls.collect::<Option<_>>().unwrap_or_else(|| vec![item])
}

fn scope(item: &mut Item) -> Option<&mut Block> {
    let Item::Const(constant) = item else {
        return None;
    };
    let Expr::Block(block) = &mut *constant.expr else {
        return None;
    };
    Some(&mut block.block)
}
