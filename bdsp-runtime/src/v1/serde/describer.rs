//! Chooses how a field is described: what goes through the bridge is `any`.

use core::marker::PhantomData;
use core::ops::Deref;

use serde::Serialize;

use super::native::Native;
use crate::schema::{BdspSchema, Type, Types};

/// A method call finds the first that applies of this type and the three that it dereferences to.
pub struct Describer<T: ?Sized>(SerdeDescriber<T>);

/// For a type that is written through the bridge.
pub struct SerdeDescriber<T: ?Sized>(OwnDescriber<T>);

/// For a type that serde cannot write.
pub struct OwnDescriber<T: ?Sized>(PhantomData<T>);

/// For a type that tells nothing of itself, such as a parameter.
pub struct Undescribed;

impl<T: ?Sized> Describer<T> {
    /// The describer.
    pub const NEW: Self = Self(SerdeDescriber(OwnDescriber(PhantomData)));
}

impl<T: Native + ?Sized> Describer<T> {
    /// The type's own description.
    pub fn describe(&self, types: &mut Types) -> Type
    where
        T: BdspSchema,
    {
        T::describe(types)
    }
}

impl<T: Serialize + ?Sized> SerdeDescriber<T> {
    /// `any`.
    pub fn describe(&self, _: &mut Types) -> Type {
        Type::Any
    }
}

impl<T: BdspSchema + ?Sized> OwnDescriber<T> {
    /// The type's own description.
    pub fn describe(&self, types: &mut Types) -> Type {
        T::describe(types)
    }
}

impl Undescribed {
    /// `any`.
    pub fn describe(&self, _: &mut Types) -> Type {
        Type::Any
    }
}

impl<T: ?Sized> Deref for Describer<T> {
    type Target = SerdeDescriber<T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: ?Sized> Deref for SerdeDescriber<T> {
    type Target = OwnDescriber<T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: ?Sized> Deref for OwnDescriber<T> {
    type Target = Undescribed;

    fn deref(&self) -> &Undescribed {
        &Undescribed
    }
}
