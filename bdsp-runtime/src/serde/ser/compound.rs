//! Lists and dictionaries while serde fills them.
//!
//! These hold no writer, so they serve both the serializer that owns one and the one that borrows it.

use alloc::string::String;

use serde::Serialize;

use super::key::{self, Key};
use crate::Error;
use crate::encode::Shape;
use crate::encode::bridge::{Writer, already_failed};
use crate::serde::{bytes, json};
use crate::wire::magic;

/// A value that can be written inside a document. `nested` implements it for all that serde can write.
pub(super) trait Item: Serialize {
    fn write(&self, writer: &mut Writer<'_>) -> Result<Shape, Error>;
}

/// Counts the items of a document, and remembers one that was left half written, since a `Serialize`
/// impl may drop the error or catch the panic.
#[derive(Default)]
struct Progress {
    items: usize,
    is_mid_item: bool,
}

impl Progress {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(&self) -> Result<(), Error> {
        match self.is_mid_item {
            true => Err(already_failed()),
            false => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_item(&mut self) -> Result<(), Error> {
        self.check()?;
        self.is_mid_item = true;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_item(&mut self) {
        self.items += 1;
        self.is_mid_item = false;
    }
}

/// A sequence, a tuple or a tuple struct.
pub struct Items {
    progress: Progress,
    form: ItemsForm,
}

#[derive(Clone, Copy, PartialEq)]
enum ItemsForm {
    /// A list that may be long.
    Sequence,
    Tuple,
    /// An array of bytes, whose header has been written.
    Binary,
}

impl Items {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn sequence(writer: &mut Writer<'_>) -> Result<Self, Error> {
        writer.open(magic::LIST)?;
        Ok(Self::new(ItemsForm::Sequence))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tuple(writer: &mut Writer<'_>) -> Result<Self, Error> {
        writer.open(magic::LIST)?;
        Ok(Self::new(ItemsForm::Tuple))
    }

    /// For serde's own impl of `[u8; N]`, which can be trusted to give `len` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn binary(writer: &mut Writer<'_>, len: u8) -> Result<Self, Error> {
        writer.fixed(magic::BINARY, [len])?;
        Ok(Self::new(ItemsForm::Binary))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(form: ItemsForm) -> Self {
        let progress = Progress::default();
        Self { progress, form }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push<T: Item + ?Sized>(
        &mut self,
        writer: &mut Writer<'_>,
        item: &T,
    ) -> Result<(), Error> {
        self.progress.begin_item()?;
        match self.form {
            ItemsForm::Sequence => writer.next_item()?,
            ItemsForm::Tuple => {}
            ItemsForm::Binary => {
                writer.fixed(bytes::byte(item)?, [])?;
                self.progress.end_item();
                return Ok(());
            }
        }
        if let Err(error) = item.write(writer) {
            return Err(error.in_index(self.progress.items));
        }
        self.progress.end_item();
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end(self, writer: &mut Writer<'_>) -> Result<Shape, Error> {
        self.progress.check()?;
        if self.form == ItemsForm::Binary {
            return Ok(Shape::Scalar);
        }
        writer.close()?;
        Ok(Shape::List)
    }
}

/// A struct.
pub struct Fields {
    progress: Progress,
    /// Whether this is a number that serde_json shows as a struct of one field.
    is_number: bool,
}

impl Fields {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn dict(writer: &mut Writer<'_>) -> Result<Self, Error> {
        writer.open(magic::DICT)?;
        Ok(Self {
            progress: Progress::default(),
            is_number: false,
        })
    }

    #[inline]
    pub(super) fn number() -> Self {
        Self {
            progress: Progress::default(),
            is_number: true,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push<T: Item + ?Sized>(
        &mut self,
        writer: &mut Writer<'_>,
        name: &'static str,
        value: &T,
    ) -> Result<(), Error> {
        self.progress.begin_item()?;
        if self.is_number {
            write_number(writer, value)?;
        } else {
            writer.field_name(name)?;
            if let Err(error) = value.write(writer) {
                return Err(error.in_key(name));
            }
        }
        self.progress.end_item();
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end(self, writer: &mut Writer<'_>) -> Result<Shape, Error> {
        self.progress.check()?;
        match (self.is_number, self.progress.items) {
            (false, _) => writer.close().map(|()| Shape::Dict),
            (true, 1) => Ok(Shape::Scalar),
            (true, _) => Err(json::not_a_number()),
        }
    }
}

#[inline(never)]
fn write_number<T: Serialize + ?Sized>(writer: &mut Writer<'_>, text: &T) -> Result<Shape, Error> {
    writer.value(&json::capture_number(text)?)
}

/// A map.
pub struct Entries {
    progress: Progress,
    /// Serde states no length for a struct with a flattened field, whose keys may clash.
    checks_keys: bool,
    /// The text of a key that came without its value, for the path of an error in that value.
    last_key: String,
    awaits_value: bool,
}

impl Entries {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(writer: &mut Writer<'_>, len: Option<usize>) -> Result<Self, Error> {
        writer.open(magic::DICT)?;
        Ok(Self {
            progress: Progress::default(),
            checks_keys: len.is_none(),
            last_key: String::new(),
            awaits_value: false,
        })
    }

    #[inline]
    pub(super) fn push<K: Serialize + ?Sized, V: Item + ?Sized>(
        &mut self,
        writer: &mut Writer<'_>,
        key: &K,
        value: &V,
    ) -> Result<(), Error> {
        self.expect_value(false)?;
        key::capture(key, |key| {
            self.progress.begin_item()?;
            writer.next_item()?;
            key.write(writer)
        })?;
        if let Err(error) = value.write(writer) {
            return Err(in_key(error, key));
        }
        self.progress.end_item();
        Ok(())
    }

    pub(super) fn push_key<K: Serialize + ?Sized>(
        &mut self,
        _: &mut Writer<'_>,
        key: &K,
    ) -> Result<(), Error> {
        self.expect_value(false)?;
        self.last_key.clear();
        key::capture(key, |key| key.append_to(&mut self.last_key))?;
        self.awaits_value = true;
        Ok(())
    }

    pub(super) fn push_value<V: Item + ?Sized>(
        &mut self,
        writer: &mut Writer<'_>,
        value: &V,
    ) -> Result<(), Error> {
        self.expect_value(true)?;
        self.progress.begin_item()?;
        writer.next_item()?;
        Key::Text(&self.last_key).write(writer)?;
        value
            .write(writer)
            .map_err(|error| error.in_key(&self.last_key))?;
        self.progress.end_item();
        self.awaits_value = false;
        Ok(())
    }

    #[inline]
    pub(super) fn end(self, writer: &mut Writer<'_>) -> Result<Shape, Error> {
        self.expect_value(false)?;
        if self.checks_keys {
            writer.check_distinct_keys()?;
        }
        writer.close()?;
        Ok(Shape::Dict)
    }

    /// Refuses keys and values that do not alternate, which would lose or misplace one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expect_value(&self, is_value_next: bool) -> Result<(), Error> {
        self.progress.check()?;
        if self.awaits_value != is_value_next {
            let message = "a `Serialize` impl gave a key without a value, or a value without a key";
            return Err(Error::custom(message));
        }
        Ok(())
    }
}

/// Adds `key` to the path. Its text is only known by serializing it again.
#[cold]
fn in_key<K: Serialize + ?Sized>(error: Error, key: &K) -> Error {
    let mut text = String::new();
    match key::capture(key, |key| key.append_to(&mut text)) {
        Ok(()) => error.in_key(&text),
        Err(_) => error,
    }
}

/// `{name: payload}`. Errors in the payload have the name in their path.
pub struct Variant<Payload> {
    name: &'static str,
    payload: Payload,
}

impl<Payload> Variant<Payload> {
    /// Writes the name, and has `begin` write or open the payload.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open<'e>(
        writer: &mut Writer<'e>,
        name: &'static str,
        begin: impl FnOnce(&mut Writer<'e>) -> Result<Payload, Error>,
    ) -> Result<Self, Error> {
        writer.open(magic::DICT)?;
        writer.field_name(name)?;
        let payload = begin(writer).map_err(|error| error.in_key(name))?;
        Ok(Self { name, payload })
    }
}

/// Gives a variant the `push` and the `end` of its payload.
macro_rules! variants {
    ($($payload:ident($($name:ident)?))*) => {$(
        impl Variant<$payload> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub(super) fn push<T: Item + ?Sized>(
                &mut self,
                writer: &mut Writer<'_>,
                $($name: &'static str,)?
                value: &T,
            ) -> Result<(), Error> {
                let pushed = self.payload.push(writer, $($name,)? value);
                pushed.map_err(|error| error.in_key(self.name))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            pub(super) fn end(self, writer: &mut Writer<'_>) -> Result<Shape, Error> {
                self.payload.end(writer).map_err(|error| error.in_key(self.name))?;
                writer.close()?;
                Ok(Shape::Record)
            }
        }
    )*};
}

variants!(Items() Fields(name));

/// Implements serde's traits for documents on `$compound`, whose fields are a `writer` and a `state`
/// from this file. `$finish` makes the `$output` of that writer and the shape that was written.
macro_rules! impl_serde_traits {
    ($compound:ident $lifetimes:tt -> $output:ty, $finish:expr) => {
        impl_serde_traits! {
            @each $compound $lifetimes -> $output, $finish;
            Items: SerializeSeq { serialize_element<T>(item: &T) => push }
            Items: SerializeTuple { serialize_element<T>(item: &T) => push }
            Items: SerializeTupleStruct { serialize_field<T>(item: &T) => push }
            Variant<Items>: SerializeTupleVariant { serialize_field<T>(item: &T) => push }
            Fields: SerializeStruct { serialize_field<T>(name: &'static str, value: &T) => push }
            Variant<Fields>: SerializeStructVariant {
                serialize_field<T>(name: &'static str, value: &T) => push
            }
            Entries: SerializeMap {
                serialize_entry<K, V>(key: &K, value: &V) => push
                serialize_key<K>(key: &K) => push_key
                serialize_value<V>(value: &V) => push_value
            }
        }
    };
    (@each $compound:ident $lifetimes:tt -> $output:ty, $finish:expr; $($state:ty: $trait:ident $methods:tt)*) => {$(
        impl_serde_traits!(@one $compound $lifetimes -> $output, $finish; $state: $trait $methods);
    )*};
    (
        @one $compound:ident [$($lifetime:lifetime),*] -> $output:ty, $finish:expr;
        $state:ty: $trait:ident {
            $($method:ident<$($parameter:ident),*>($($argument:ident: $ty:ty),*) => $push:ident)*
        }
    ) => {
        impl<$($lifetime),*> serde::ser::$trait for $compound<$($lifetime,)* $state> {
            type Ok = $output;
            type Error = Error;

            $(
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn $method<$($parameter: Serialize + ?Sized),*>(
                    &mut self,
                    $($argument: $ty),*
                ) -> Result<(), Error> {
                    self.state.$push(&mut self.writer, $($argument),*)
                }
            )*

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn end(mut self) -> Result<$output, Error> {
                let shape = self.state.end(&mut self.writer)?;
                $finish(self.writer, shape)
            }
        }
    };
}

pub(super) use impl_serde_traits;
