//! What a conversion does with a value that its target cannot hold.

use crate::{Error, ErrorKind};

/// What a conversion does with a value that its target cannot hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fidelity {
    /// Stop, with an error of kind [`ErrorKind::Loss`] that names the path.
    #[default]
    Exact,
    /// Write the nearest value that the target can hold.
    Lossy,
}

impl Fidelity {
    /// Passes if a loss is allowed; else fails with the message from `describe`.
    ///
    /// ```
    /// use bdsp_formats::Fidelity;
    ///
    /// assert!(Fidelity::Lossy.permit_loss(|| "BDP has no lists").is_ok());
    /// assert!(Fidelity::Exact.permit_loss(|| "BDP has no lists").is_err());
    /// ```
    pub fn permit_loss<M: Into<String>>(self, describe: impl FnOnce() -> M) -> Result<(), Error> {
        match self {
            Self::Exact => Err(Error::new(ErrorKind::Loss, describe())),
            Self::Lossy => Ok(()),
        }
    }
}
