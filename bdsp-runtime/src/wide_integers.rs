//! Carries integers past 64 bits beside a record, for `bdsp-formats`, which goes to BDSF by way of
//! BDSP. Not public API.
//!
//! While a [`Table`] is lent to a thread, such an integer goes into the table, and the record gets a
//! stand-in. Only paths that would otherwise fail look for a table, so no other value pays for this.

use alloc::{format, vec::Vec};
use core::any::type_name;
use core::cell::RefCell;
use core::{fmt, mem};

use crate::wire::magic;
use crate::{DateTime, Error, ErrorKind};

/// An integer that BDSP cannot hold.
#[derive(Clone, Copy)]
pub enum Wide {
    Signed(i128),
    Unsigned(u128),
}

impl From<i128> for Wide {
    fn from(value: i128) -> Self {
        Self::Signed(value)
    }
}

impl From<u128> for Wide {
    fn from(value: u128) -> Self {
        Self::Unsigned(value)
    }
}

impl Wide {
    pub(crate) fn narrowed<T: TryFrom<i128> + TryFrom<u128>>(self) -> Result<T, Error> {
        let narrowed = match self {
            Self::Signed(value) => value.try_into().ok(),
            Self::Unsigned(value) => value.try_into().ok(),
        };
        narrowed.ok_or_else(|| {
            let message = format!("{self} cannot be read as {}", type_name::<T>());
            Error::new(ErrorKind::OutOfRange, message)
        })
    }
}

impl fmt::Display for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Signed(value) => value.fmt(f),
            Self::Unsigned(value) => value.fmt(f),
        }
    }
}

/// The wide integers of one record.
///
/// Their stand-ins are datetimes, which take no more room than an integer. They are a second apart
/// from the earliest on, so none is on a whole second, as every instant in BDSF is.
#[derive(Default)]
pub struct Table(Vec<Wide>);

std::thread_local! {
    static LENT: RefCell<Option<Table>> = const { RefCell::new(None) };
}

impl Table {
    /// Adds `value`, and gives its stand-in.
    pub fn add(&mut self, value: Wide) -> DateTime {
        self.0.push(value);
        DateTime::from_millis(i64::MIN + 1000 * (self.0.len() as i64 - 1))
    }

    /// What `instant` stands in for, if anything.
    pub fn get(&self, instant: DateTime) -> Option<Wide> {
        let millis = instant.millis().abs_diff(i64::MIN);
        let index = usize::try_from(millis / 1000).ok()?;
        self.0.get(index).copied().filter(|_| millis % 1000 == 0)
    }

    /// How many integers it holds.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Lets the encoding or decoding in `run` use this table.
    pub fn lend<R>(&mut self, run: impl FnOnce() -> R) -> R {
        /// Takes the table back, also after a panic.
        struct Loan<'a> {
            owner: &'a mut Table,
            outer: Option<Table>,
        }

        impl Drop for Loan<'_> {
            fn drop(&mut self) {
                *self.owner = replace_lent(self.outer.take()).unwrap_or_default();
            }
        }

        let outer = replace_lent(Some(mem::take(self)));
        let _loan = Loan { owner: self, outer };
        run()
    }
}

/// A thread that is ending has no place for a table, and so refuses wide integers.
fn replace_lent(table: Option<Table>) -> Option<Table> {
    LENT.try_with(|lent| lent.replace(table)).ok()?
}

/// The stand-in for `value`, if a table is lent to this thread.
#[cold]
pub(crate) fn stand_in(value: Wide) -> Option<DateTime> {
    with_lent(|table| table.add(value))
}

/// The integer whose stand-in `bytes` begin with, and the length of that stand-in.
pub(crate) fn stood_in_for(bytes: &[u8]) -> Option<(Wide, usize)> {
    let value @ [first, millis @ ..] = bytes.first_chunk::<9>()?;
    if *first != magic::DATETIME | magic::WIDTH {
        return None;
    }
    let instant = DateTime::from_millis(i64::from_le_bytes(*millis));
    Some((with_lent(|table| table.get(instant))??, value.len()))
}

fn with_lent<R>(use_table: impl FnOnce(&mut Table) -> R) -> Option<R> {
    LENT.try_with(|lent| lent.borrow_mut().as_mut().map(use_table))
        .ok()?
}
