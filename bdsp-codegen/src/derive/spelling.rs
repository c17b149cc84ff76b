//! The little that is decided by how a type is spelled, because no trait can tell it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, PathArguments, PathSegment, Type};

/// Where the `Cow<'static, _>`s of `ty` stand, if it has any, as a shape for `v1::owned`.
pub(super) fn static_cows(ty: &Type) -> Option<TokenStream> {
    let or_same = |shape: Option<TokenStream>| shape.unwrap_or_else(|| quote!(__bdsp::Same));
    let pair = |first, second| match [static_cows(first), static_cows(second)] {
        [None, None] => None,
        shapes => Some(shapes.map(or_same)),
    };
    let sequence = |item| static_cows(item).map(|item| quote!(__bdsp::Vec<#item>));
    let last = match ungrouped(ty) {
        Type::Slice(slice) => return sequence(&slice.elem),
        Type::Tuple(tuple) if tuple.elems.len() == 2 => {
            return pair(&tuple.elems[0], &tuple.elems[1]).map(|[a, b]| quote!((#a, #b)));
        }
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    let is_static = |argument: &GenericArgument| matches!(argument, GenericArgument::Lifetime(lifetime) if lifetime.ident == "static");
    match (last.ident.to_string().as_str(), &type_arguments(last)[..]) {
        ("Cow", [target]) if arguments(last).any(is_static) => {
            let target = or_same(static_cows(target));
            Some(quote!(__bdsp::Cows<#target>))
        }
        ("Option", [inner]) => static_cows(inner).map(|inner| quote!(__bdsp::Option<#inner>)),
        ("Vec" | "VecDeque" | "BTreeSet" | "HashSet", [item, ..]) => sequence(item),
        ("Box", [slice @ Type::Slice(_)]) => static_cows(slice),
        ("BTreeMap" | "HashMap", [key, value, ..]) => {
            pair(key, value).map(|[key, value]| quote!(__bdsp::BTreeMap<#key, #value>))
        }
        _ => None,
    }
}

/// Whether `ty` is a path with no arguments, such as `String` or `url::Url`.
pub(super) fn is_bare_path(ty: &Type) -> bool {
    matches!(ungrouped(ty), Type::Path(path)
        if path.qself.is_none() && path.path.segments.iter().all(|segment| segment.arguments.is_none()))
}

/// Whether `ty` is `&str`, with any lifetime.
pub(super) fn is_str_reference(ty: &Type) -> bool {
    matches!(ungrouped(ty), Type::Reference(reference) if is_named(&reference.elem, "str"))
}

/// The types between the angle brackets of `segment`.
pub(super) fn type_arguments(segment: &PathSegment) -> Vec<&Type> {
    let types = arguments(segment).filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

/// Whether `ty` is spelled as a number or a boolean.
pub(super) fn is_number(ty: &Type) -> bool {
    const NUMBERS: [&str; 11] = [
        "bool", "u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "f32", "f64",
    ];
    let Type::Path(ty) = ungrouped(ty) else {
        return false;
    };
    ty.path
        .segments
        .last()
        .is_some_and(|last| NUMBERS.iter().any(|number| last.ident == number))
}

/// Whether `ty` is a number or a boolean of the language, and not one from a module by that name.
pub(super) fn is_primitive(ty: &Type) -> bool {
    is_number(ty) && matches!(ungrouped(ty), Type::Path(path) if path.path.get_ident().is_some())
}

/// Whether `ty` is spelled `[u8; N]`.
pub(super) fn is_byte_array(ty: &Type) -> bool {
    matches!(ungrouped(ty), Type::Array(array) if is_named(&array.elem, "u8"))
}

/// Whether `ty` is spelled `PhantomData`, which is how serde's derive knows it.
pub(super) fn is_phantom(ty: &Type) -> bool {
    matches!(ungrouped(ty), Type::Path(path)
        if path.path.segments.last().is_some_and(|last| last.ident == "PhantomData"))
}

/// Whether `ty` is one of the two `Cow`s that serde's `borrow` makes borrow.
pub(super) fn is_borrowable_cow(ty: &Type) -> bool {
    content_of("Cow", ty).is_some_and(is_str_or_bytes)
}

/// Whether serde's derive lets `ty` borrow with no attribute.
pub(super) fn borrows_unasked(ty: &Type) -> bool {
    matches!(ungrouped(content_of("Option", ty).unwrap_or(ty)), Type::Reference(reference)
        if is_str_or_bytes(&reference.elem))
}

fn is_str_or_bytes(ty: &Type) -> bool {
    is_named(ty, "str")
        || matches!(ungrouped(ty), Type::Slice(slice) if is_named(&slice.elem, "u8"))
}

/// Whether `ty` is spelled as a number or a string, or as vectors and options of those.
pub(super) fn is_common(ty: &Type) -> bool {
    let content = content_of("Option", ty).or_else(|| content_of("Vec", ty));
    is_primitive(ty) || is_named(ty, "String") || content.is_some_and(is_common)
}

/// Whether `ty` is spelled as a number or a string, or as an option of one.
pub(super) fn is_number_or_text(ty: &Type) -> bool {
    let ty = content_of("Option", ty).unwrap_or(ty);
    is_number(ty) || is_named(ty, "String") || is_str_reference(ty)
}

fn is_named(ty: &Type, name: &str) -> bool {
    matches!(ungrouped(ty), Type::Path(path) if path.path.is_ident(name))
}

/// Whether `ty` is spelled as one that owns no memory: a number, a reference, or an option of those.
pub(super) fn owns_nothing(ty: &Type) -> bool {
    is_number(ty)
        || matches!(ungrouped(ty), Type::Reference(_))
        || content_of("Option", ty).is_some_and(owns_nothing)
}

/// Whether `ty` is spelled as an `Option` of something that could be another.
pub(super) fn may_be_double_option(ty: &Type) -> bool {
    content_of("Option", ty).is_some_and(|inner| {
        !is_number(inner) && !is_named(inner, "String") && content_of("Vec", inner).is_none()
    })
}

/// The `T` of a `ty` that is spelled `wrapper<T>`.
fn content_of<'a>(wrapper: &str, ty: &'a Type) -> Option<&'a Type> {
    let Type::Path(path) = ungrouped(ty) else {
        return None;
    };
    let last = path
        .path
        .segments
        .last()
        .filter(|last| last.ident == wrapper)?;
    type_arguments(last).first().copied()
}

fn arguments(segment: &PathSegment) -> impl Iterator<Item = &GenericArgument> {
    let list = match &segment.arguments {
        PathArguments::AngleBracketed(list) => Some(&list.args),
        _ => None,
    };
    list.into_iter().flatten()
}

/// `ty` without parentheses, or the invisible ones around a `ty` fragment.
fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungrouped(&group.elem),
        Type::Paren(paren) => ungrouped(&paren.elem),
        _ => ty,
    }
}
