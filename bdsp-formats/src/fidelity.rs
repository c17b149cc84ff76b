//! What a conversion does with a value that its target cannot hold.

use crate::{Error, ErrorKind};

/// What a conversion does with a value that its target cannot hold.
///
/// ```
/// use bdsp_formats::{Fidelity, Node, bdsp};
///
/// // A BDSP record cannot be a scalar; its stand-in is a list of one.
/// assert!(bdsp::from_node(&Node::Null, Fidelity::Exact).is_err());
/// assert!(bdsp::from_node(&Node::Null, Fidelity::Lossy).is_ok());
/// ```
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
    pub(crate) fn permit_loss<M: Into<String>>(
        self,
        describe: impl FnOnce() -> M,
    ) -> Result<(), Error> {
        match self {
            Self::Exact => Err(Error::new(ErrorKind::Loss, describe())),
            Self::Lossy => Ok(()),
        }
    }
}
