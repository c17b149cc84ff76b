//! What a new file takes over from the one that it replaces.

use std::fs::{self, File, Metadata, Permissions};
use std::io;
use std::path::Path;

/// Whether the new content may run with the old file's set-user-ID and set-group-ID.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SetId {
    Keep,
    Drop,
}

/// Gives `new` the owner, group, permissions and extended attributes of the file at `old`, if there is one.
///
/// Call it once `new` is whole, since a write can clear set-user-ID.
pub(crate) fn inherit(new: &File, old: &Path, set_id: SetId) -> io::Result<()> {
    let Ok(metadata) = fs::metadata(old) else {
        return Ok(());
    };
    let permissions = take_owner(new, &metadata, set_id)?;
    #[cfg(target_os = "linux")]
    copy_attributes(new, old);
    // Some file systems have no permissions to set, and refuse even those that a file has.
    if new.metadata()?.permissions() == permissions {
        return Ok(());
    }
    new.set_permissions(permissions)
}

/// Takes the old owner and group as far as that is allowed, and gives the permissions that are then safe.
#[cfg(unix)]
fn take_owner(new: &File, old: &Metadata, set_id: SetId) -> io::Result<Permissions> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    const SET_ID: u32 = 0o6000;
    const GROUP: u32 = 0o070;

    // Only root may give a file away, but any member may give it to a group. What came of it is read back.
    let _ = fchown(new, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(new, None, Some(old.gid())));
    let (new, mut mode) = (new.metadata()?, old.mode());
    if set_id == SetId::Drop || (new.uid(), new.gid()) != (old.uid(), old.gid()) {
        mode &= !SET_ID;
    }
    if new.gid() != old.gid() {
        // The new group gets no more than everyone had.
        mode &= !GROUP | mode << 3;
    }
    Ok(Permissions::from_mode(mode))
}

#[cfg(not(unix))]
fn take_owner(_: &File, old: &Metadata, _: SetId) -> io::Result<Permissions> {
    Ok(old.permissions())
}

/// Copies those extended attributes that it may. Without its access list, a file's group bits would mean something else.
#[cfg(target_os = "linux")]
fn copy_attributes(new: &File, old: &Path) {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr, listxattr};

    const ACCESS_LIST: &[u8] = b"system.posix_acl_access";
    /// The most that Linux allows a value, or the list of names.
    const MAX_LEN: usize = 64 * 1024;

    // The folder may have handed down a list that the old file does not have.
    let _ = fremovexattr(new, ACCESS_LIST);
    let (mut names, mut value) = (vec![0; MAX_LEN], vec![0; MAX_LEN]);
    let len = listxattr(old, &mut names[..]).unwrap_or(0);
    // The others, such as capabilities and signatures, vouch for the old content.
    let is_kept = |name: &&[u8]| {
        name.starts_with(b"user.") || [ACCESS_LIST, b"security.selinux"].contains(name)
    };
    for name in names[..len].split(|&byte| byte == 0).filter(is_kept) {
        if let Ok(len) = getxattr(old, name, &mut value[..]) {
            let _ = fsetxattr(new, name, &value[..len], XattrFlags::empty());
        }
    }
}
