//! Replaces a file whole or not at all, and leaves nothing else behind.

use crate::input::files::{end_of_links, folder_of};
use crate::input::interrupts;
use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

const TEMPORARY_PREFIX: &str = ".certify-";

/// Once this returns, the contents are on the disk. Until then a reader, an interrupt or a power
/// cut finds the old ones. A link stays a link, and an old file passes on its mode and owner.
pub(super) fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = &end_of_links(path)?;
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        if !old.is_file() {
            return Err(io::Error::other("something other than a file is there"));
        }
        if old.len() == contents.len() as u64 && fs::read(path).is_ok_and(|old| old == contents) {
            return Ok(());
        }
    }
    let folder = folder_of(path);
    create_folder(folder)?;
    let fill = |mut file: &File| {
        old.iter().try_for_each(|old| inherit(file, old))?;
        file.write_all(contents)?;
        file.sync_all()
    };
    interrupts::deferred(|| {
        let temporary = match nameless::filled(folder, fill)? {
            Some(temporary) => temporary,
            None => named(folder, fill)?,
        };
        temporary.persist(path).map_err(|failure| failure.error)?;
        sync_folder(folder)
    })
}

/// A temporary file in `folder`, which is removed unless it is persisted.
fn named(folder: &Path, fill: impl Fn(&File) -> io::Result<()>) -> io::Result<tempfile::TempPath> {
    let create = |path: &Path| File::create_new(path);
    let file = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .make_in(folder, create)?;
    fill(file.as_file())?;
    Ok(file.into_temp_path())
}

/// Linux can fill a file before it has a name, so that not even `kill -9` leaves a part of one.
#[cfg(target_os = "linux")]
mod nameless {
    use nix::fcntl::{AT_FDCWD, AtFlags, OFlag};
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::OpenOptionsExt;
    use std::path::Path;

    /// As [`super::named`], or nothing where the file system cannot do it.
    pub(super) fn filled(
        folder: &Path,
        fill: impl Fn(&File) -> io::Result<()>,
    ) -> io::Result<Option<tempfile::TempPath>> {
        let Ok(file) = File::options()
            .write(true)
            .custom_flags(OFlag::O_TMPFILE.bits())
            .open(folder)
        else {
            return Ok(None);
        };
        fill(&file)?;
        let handle = format!("/proc/self/fd/{}", file.as_raw_fd());
        let link = |name: &Path| {
            Ok(nix::unistd::linkat(
                AT_FDCWD,
                &handle[..],
                AT_FDCWD,
                name,
                AtFlags::AT_SYMLINK_FOLLOW,
            )?)
        };
        let linked = tempfile::Builder::new()
            .prefix(super::TEMPORARY_PREFIX)
            .make_in(folder, link);
        Ok(linked.ok().map(tempfile::NamedTempFile::into_temp_path))
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    pub(super) fn filled<Fill>(
        _: &std::path::Path,
        _: Fill,
    ) -> std::io::Result<Option<tempfile::TempPath>> {
        Ok(None)
    }
}

fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and only a member may choose its group.
        let _ = fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())));
    }
    // A file system without modes may refuse to set one, even the one that it shows.
    if file.metadata()?.permissions() == old.permissions() {
        Ok(())
    } else {
        file.set_permissions(old.permissions())
    }
}

/// Makes a folder and those above it, each on the disk before the next.
fn create_folder(folder: &Path) -> io::Result<()> {
    let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let missing: Vec<&Path> = folder.ancestors().take_while(is_missing).collect();
    for folder in missing.into_iter().rev() {
        let folder = end_of_links(folder)?;
        fs::create_dir_all(&folder)?;
        sync_folder(folder_of(&folder))?;
    }
    Ok(())
}

/// Puts the names in a folder on the disk, where the system has a way to.
fn sync_folder(folder: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        result => result,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Linux seldom takes this way, and other systems always do.
    #[test]
    fn a_named_temporary_file_is_filled_or_else_removed() {
        let folder = tempfile::tempdir().unwrap();
        assert!(named(folder.path(), |_| Err(io::Error::other("the disk is full"))).is_err());
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        let temporary = named(folder.path(), |mut file| file.write_all(b"whole")).unwrap();
        assert_eq!(fs::read(&temporary).unwrap(), b"whole");
    }
}
