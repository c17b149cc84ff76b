//! The rule that a record fills its bytes.

use bdsp_runtime::View;

use crate::{Error, ErrorKind};

/// The root of a record, which must fill `bytes`.
pub(crate) fn view(bytes: &[u8]) -> Result<View<'_>, Error> {
    let root = View::new(bytes)?;
    expect_end(bytes, root.as_bytes().len()).map(|()| root)
}

pub(super) fn expect_end(bytes: &[u8], root_len: usize) -> Result<(), Error> {
    if root_len < bytes.len() {
        return Err(Error::new(ErrorKind::Malformed, "bytes follow the root").at_offset(root_len));
    }
    Ok(())
}
