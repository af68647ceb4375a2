//! The project's own Rust files, for the tests of its architecture.

use super::repository;
use std::path::Path;

/// A Rust file that is not only tests.
pub struct SourceFile {
    /// Below the folder that was listed, such as `rules/root.rs`.
    pub name: String,
    /// Without its comment lines.
    pub code: String,
}

impl SourceFile {
    pub fn all_in(folder: &str) -> Vec<Self> {
        let mut files = Vec::new();
        Self::collect(&repository(folder), "", &mut files);
        files
    }

    fn collect(folder: &Path, prefix: &str, files: &mut Vec<Self>) {
        for entry in folder.read_dir().unwrap().map(Result::unwrap) {
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            if entry.path().is_dir() {
                Self::collect(&entry.path(), &format!("{name}/"), files);
            } else if name.ends_with(".rs")
                && !name.ends_with("tests.rs")
                && !name.ends_with("itf1788.rs")
            {
                let text = std::fs::read_to_string(entry.path()).unwrap();
                let code: Vec<_> = text
                    .lines()
                    .filter(|line| !line.trim_start().starts_with("//"))
                    .collect();
                files.push(Self {
                    name,
                    code: code.join("\n"),
                });
            }
        }
    }
}
