//! `BdspSchema` for the rarer types of the standard library, and for those of the optional crates.

use core::cell::{Cell, RefCell};
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::{Saturating, Wrapping};
use core::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo};

use super::derived::{Case, Cases, Content, Member, enumeration, structure};
use super::impls::describe;
use super::{BdspSchema, Type, Types};

/// Gives each of the types the schema of another.
macro_rules! same_as {
    (@each $model:ty: [$($ty:ty),*]) => {
        describe! { |types| $([] $ty => types.add::<$model>();)* }
    };
    ($($(#[$attribute:meta])* $model:ty: $types:tt)*) => {$(
        $(#[$attribute])*
        same_as!(@each $model: $types);
    )*};
}

same_as! {
    str: [IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6]
    #[cfg(feature = "std")]
    str: [std::path::Path, std::path::PathBuf]
    #[cfg(feature = "bytes")]
    [u8]: [bytes::Bytes, bytes::BytesMut]
    #[cfg(feature = "chrono")]
    str: [chrono::NaiveDate, chrono::NaiveTime, chrono::NaiveDateTime]
    #[cfg(feature = "jiff")]
    crate::DateTime: [jiff::Timestamp]
    #[cfg(feature = "jiff")]
    str: [jiff::civil::Date, jiff::civil::Time, jiff::civil::DateTime]
    #[cfg(feature = "jiff")]
    str: [jiff::ZonedDateTime, jiff::SignedDuration, jiff::Span]
    #[cfg(feature = "serde_json")]
    crate::Value: [serde_json::Value, serde_json::Number]
    #[cfg(feature = "serde_json")]
    crate::Dict: [serde_json::Map<alloc::string::String, serde_json::Value>]
    #[cfg(feature = "time")]
    crate::DateTime: [time::OffsetDateTime, time::UtcDateTime, time::Timestamp]
    #[cfg(feature = "time")]
    str: [time::Date, time::Time, time::PlainDateTime]
    #[cfg(feature = "uuid")]
    [u8; 16]: [uuid::Uuid]
}

macro_rules! atomics {
    ($($width:literal: $($atomic:ident $plain:ident)*;)*) => {
        describe! { |types| $($(
            #[cfg(target_has_atomic = $width)]
            [] core::sync::atomic::$atomic => types.add::<$plain>();
        )*)* }
    };
}

crate::types::each_atomic!(atomics);

describe! { |types|
    [T: BdspSchema] Wrapping<T> => T::describe(types);
    [T: BdspSchema] Saturating<T> => T::describe(types);
    [T: BdspSchema] core::cmp::Reverse<T> => T::describe(types);
    [T: BdspSchema] Cell<T> => T::describe(types);
    [T: BdspSchema + ?Sized] RefCell<T> => T::describe(types);
    #[cfg(feature = "std")]
    [T: BdspSchema + ?Sized] std::sync::Mutex<T> => T::describe(types);
    #[cfg(feature = "std")]
    [T: BdspSchema + ?Sized] std::sync::RwLock<T> => T::describe(types);

    [T: BdspSchema] Range<T> => ends::<Self, T>(types, &["start", "end"]);
    [T: BdspSchema] RangeInclusive<T> => ends::<Self, T>(types, &["start", "end"]);
    [T: BdspSchema] RangeFrom<T> => ends::<Self, T>(types, &["start"]);
    [T: BdspSchema] RangeTo<T> => ends::<Self, T>(types, &["end"]);
    [] core::time::Duration => structure::<Self>(types, &[], |types| {
        Content::dict()
            .member(Member::new::<u64>(types, "secs"))
            .member(Member::new::<u32>(types, "nanos"))
    });
    [T: BdspSchema, E: BdspSchema] Result<T, E> => enumeration::<Self>(types, &[], |types| {
        Cases::external().case(case::<T>(types, "Ok")).case(case::<E>(types, "Err"))
    });
    [T: BdspSchema] Bound<T> => enumeration::<Self>(types, &[], |types| {
        Cases::external()
            .case(Case::new("Unbounded", Content::unit()))
            .case(case::<T>(types, "Included"))
            .case(case::<T>(types, "Excluded"))
    });
    [] core::convert::Infallible => enumeration::<Self>(types, &[], |_| Cases::external());

    #[cfg(feature = "chrono")]
    [Tz: chrono::TimeZone] chrono::DateTime<Tz> => Type::DateTime;
    #[cfg(feature = "hashbrown")]
    [K: BdspSchema, V: BdspSchema, S] hashbrown::HashMap<K, V, S> => super::impls::map::<K, V>(types);
    #[cfg(feature = "hashbrown")]
    [T: BdspSchema, S] hashbrown::HashSet<T, S> => super::impls::set::<T>(types);
    #[cfg(feature = "indexmap")]
    [K: BdspSchema, V: BdspSchema, S] indexmap::IndexMap<K, V, S> => super::impls::map::<K, V>(types);
    #[cfg(feature = "indexmap")]
    [T: BdspSchema, S] indexmap::IndexSet<T, S> => super::impls::set::<T>(types);
    #[cfg(feature = "serde")]
    [T] crate::serde::Serde<T> => Type::Any;
    #[cfg(feature = "smallvec")]
    [A: smallvec::Array<Item: BdspSchema>] smallvec::SmallVec<A> => types.add::<[A::Item]>();
}

/// Defines the range `R`, which has a `T` under each of `keys`.
fn ends<R, T: BdspSchema>(types: &mut Types, keys: &[&str]) -> Type {
    structure::<R>(types, &[], |types| {
        let members = keys.iter().map(|key| Member::new::<T>(types, key));
        members.fold(Content::dict(), Content::member)
    })
}

fn case<T: BdspSchema>(types: &mut Types, name: &str) -> Case {
    Case::new(name, Content::newtype(types.add::<T>()))
}
