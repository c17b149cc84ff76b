//! JSON, BDP, BDSF and BeeSon for the bdsp toolkit.

mod decimal;

pub use decimal::{Decimal, ParseDecimalError};
