//! Writes a set of files into a folder, and loses nothing else that is there.

use crate::input::checksum::checksum;
use crate::input::error::Error;
use crate::input::files;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// Lists the files that were written, each after its checksum.
const MANIFEST: &str = ".certify-files";
const MANIFEST_HEADER: &str =
    "# What certify wrote here. It replaces such a file only while the checksum fits.\n";

/// `None` if nothing is there. Anything but a readable file is in the way.
fn contents(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match fs::symlink_metadata(path) {
        Err(_) => Ok(None),
        Ok(found) if found.is_file() => fs::read(path).map(Some).map_err(|_| in_the_way(path)),
        Ok(_) => Err(in_the_way(path)),
    }
}

fn in_the_way(path: &Path) -> Error {
    Error::new(
        path,
        "this would be replaced, and it is not as certify wrote it; move it, or choose another \
         --out",
    )
}

/// Each file is a name and a text. Nothing is written if one would replace a file that an earlier
/// call did not write, or that was edited since.
pub(crate) fn fill(folder: &Path, new: &[(String, String)]) -> Result<(), Error> {
    if folder.exists() && !folder.is_dir() {
        return Err(Error::new(
            folder,
            "--out must be a folder, and this is a file",
        ));
    }
    let manifest = folder.join(MANIFEST);
    let listing = contents(&manifest)?.map_or(MANIFEST_HEADER.into(), |bytes| {
        String::from_utf8_lossy(&bytes).into_owned()
    });
    let lines = listing
        .strip_prefix(MANIFEST_HEADER)
        .ok_or_else(|| in_the_way(&manifest))?
        .lines();
    let mut written: BTreeMap<&str, String> = lines
        .filter_map(|line| line.split_once(' '))
        .map(|(sum, name)| (name, sum.into()))
        .collect();
    for (name, text) in new {
        let (path, recorded) = (
            folder.join(name),
            written.insert(name, checksum(text.bytes())),
        );
        if contents(&path)?
            .is_some_and(|old| old != text.as_bytes() && Some(checksum(old)) != recorded)
        {
            return Err(in_the_way(&path));
        }
    }
    new.iter()
        .try_for_each(|(name, text)| files::write(&folder.join(name), text))?;
    let lines: String = written
        .iter()
        .map(|(name, sum)| format!("{sum} {name}\n"))
        .collect();
    files::write(&manifest, &format!("{MANIFEST_HEADER}{lines}"))
}
