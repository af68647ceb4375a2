//! Paths in the commands that we suggest.

use std::path::Path;

/// One word for a POSIX shell, which no program takes for an option.
pub(crate) fn word(path: impl AsRef<Path>) -> String {
    let path = path.as_ref().to_string_lossy();
    let path = if path.starts_with('-') {
        format!("./{path}")
    } else {
        path.into_owned()
    };
    match !path.is_empty()
        && path
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "-_./".contains(c))
    {
        true => path,
        false => format!("'{}'", path.replace('\'', r"'\''")),
    }
}
