//! The types of `common.bdspschema`.

pub use bdsp_runtime as wire;

wire::include_schema!("common");

impl Money {
    /// An amount in euros.
    pub fn euros(whole: i64) -> Self {
        Self {
            cents: whole * 100,
            currency: Currency::Eur,
        }
    }
}
