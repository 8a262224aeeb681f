//! The owner, rights and times that a new file takes from another. Whatever cannot be copied, nobody
//! gains a right by it.

use std::fs::{File, FileTimes, Metadata, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

pub struct Attributes {
    metadata: Metadata,
    /// The access control list, as the system stores it. With one, the group's bits in the mode are
    /// only a mask, and no right of the group's.
    acl: io::Result<Option<Vec<u8>>>,
    has_times: bool,
}

impl Attributes {
    /// All those of a source.
    pub fn of_source(file: &File, metadata: &Metadata) -> Self {
        Self { metadata: metadata.clone(), acl: acl::of_file(file), has_times: true }
    }

    /// Those of a file that is being replaced, but for its times.
    pub fn of_replaced(path: &Path, metadata: Metadata) -> Self {
        Self { metadata, acl: acl::of_path(path), has_times: false }
    }

    /// Copies what the user and the file system allow: FAT, for one, has neither owners nor modes.
    pub fn give_to(&self, file: &File) {
        let model = &self.metadata;
        let has_group = fchown(file, None, Some(model.gid())).is_ok();
        let has_acl = match &self.acl {
            // The new file may have inherited one from its folder.
            Ok(None) => acl::set(file, None).is_ok(),
            Ok(Some(acl)) => has_group && acl::set(file, Some(acl)).is_ok(),
            Err(_) => false,
        };
        let has_owner = fchown(file, Some(model.uid()), None).is_ok();
        let _ = file.set_permissions(Permissions::from_mode(safe_mode(
            model.mode(),
            has_owner,
            has_group,
            has_acl,
        )));
        if let (true, Ok(accessed), Ok(modified)) =
            (self.has_times, model.accessed(), model.modified())
        {
            let _ = file.set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
        }
    }
}

/// As much of `mode` as gives nobody a new right, given which other attributes were copied.
fn safe_mode(mode: u32, has_owner: bool, has_group: bool, has_acl: bool) -> u32 {
    let mut allowed = 0o7777;
    if !has_owner {
        allowed &= !0o4000;
    }
    if !has_group {
        // Members of the old group are now others, and others may be members of the new one.
        let shared = mode & (mode >> 3) & 0o7;
        allowed &= !0o2077 | shared << 3 | shared;
    }
    if !has_acl {
        // The list may have shut anyone out.
        allowed &= !0o077;
    }
    mode & allowed
}

#[cfg(target_os = "linux")]
mod acl {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr, getxattr};
    use rustix::io::Errno;

    const NAME: &str = "system.posix_acl_access";

    pub fn of_file(file: &File) -> io::Result<Option<Vec<u8>>> {
        read(|room| fgetxattr(file, NAME, room))
    }

    pub fn of_path(path: &Path) -> io::Result<Option<Vec<u8>>> {
        read(|room| getxattr(path, NAME, room))
    }

    fn read(get: impl Fn(&mut [u8]) -> Result<usize, Errno>) -> io::Result<Option<Vec<u8>>> {
        // No attribute is longer than 64 KiB, and most files have no list at all.
        let mut acl = vec![0; 256];
        let mut outcome = get(&mut acl);
        if outcome == Err(Errno::RANGE) {
            acl.resize(1 << 16, 0);
            outcome = get(&mut acl);
        }
        Ok(unless_absent(outcome)?.map(|len| acl[..len].to_vec()))
    }

    pub fn set(file: &File, acl: Option<&[u8]>) -> io::Result<()> {
        match acl {
            Some(acl) => Ok(fsetxattr(file, NAME, acl, XattrFlags::empty())?),
            None => unless_absent(fremovexattr(file, NAME)).map(drop),
        }
    }

    fn unless_absent<T>(outcome: Result<T, Errno>) -> io::Result<Option<T>> {
        match outcome {
            Err(Errno::NODATA | Errno::NOTSUP | Errno::NOSYS) => Ok(None),
            outcome => Ok(Some(outcome?)),
        }
    }
}

/// Other systems keep their lists apart from the mode, which then means the same without them.
#[cfg(not(target_os = "linux"))]
mod acl {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn of_file(_: &File) -> io::Result<Option<Vec<u8>>> {
        Ok(None)
    }

    pub fn of_path(_: &Path) -> io::Result<Option<Vec<u8>>> {
        Ok(None)
    }

    pub fn set(_: &File, _: Option<&[u8]>) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_cannot_be_copied_gives_nobody_a_right() {
        assert_eq!(safe_mode(0o106754, true, true, true), 0o6754);
        assert_eq!(safe_mode(0o6754, false, true, true), 0o2754);
        assert_eq!(safe_mode(0o2664, true, false, true), 0o644);
        assert_eq!(safe_mode(0o604, true, false, true), 0o600);
        assert_eq!(safe_mode(0o664, true, true, false), 0o600);
    }
}
