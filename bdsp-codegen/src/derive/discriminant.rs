//! The discriminants of a `repr` enum, as expressions of the type `v1::Discriminant`.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use syn::{Data, Expr};

use super::model::{Item, Variant};

/// Each variant with its discriminant.
pub(super) fn of_each<'v, 'a>(
    item: &Item<'_>,
    variants: &'v [Variant<'a>],
) -> impl Iterator<Item = (&'v Variant<'a>, TokenStream)> {
    let integer = Ident::new(integer_type(item), Span::call_site());
    let (mut last_written, mut written_at) = (quote!(0), 0);
    // A skipped variant has a discriminant too, from which the next one counts.
    let declared = match &item.input.data {
        Data::Enum(data) => Some(&data.variants),
        Data::Struct(_) | Data::Union(_) => None,
    };
    let declared = declared.into_iter().flatten().enumerate();
    let numbered = declared.filter_map(|(position, source)| {
        if let Some((_, number)) = &source.discriminant {
            (last_written, written_at) = (constant(number), position);
        }
        let steps = Literal::usize_unsuffixed(position - written_at);
        let steps = (position > written_at).then(|| quote!(.plus(#steps)));
        let number = quote!(__bdsp::Discriminant::#integer(#last_written) #steps);
        let variant = variants.iter().find(|it| std::ptr::eq(it.source, source))?;
        Some((variant, number))
    });
    Vec::from_iter(numbered).into_iter()
}

/// The type that the compiler gives the enum's discriminants.
fn integer_type(item: &Item<'_>) -> &'static str {
    const INTEGERS: [&str; 11] = [
        "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128",
    ];
    let mut given = INTEGERS.into_iter().filter(|name| item.has_repr(name));
    given.next().unwrap_or("isize")
}

/// `number`, in a form that is evaluated while compiling.
fn constant(number: &Expr) -> TokenStream {
    match number {
        Expr::Lit(_) => quote!(#number),
        Expr::Unary(unary) if matches!(*unary.expr, Expr::Lit(_)) => quote!(#number),
        _ => quote!(const { #number }),
    }
}
