//! The claim files of `proofs/`, carried in the program.

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

/// Each file's stem and text, with `theorem-4-6` before `theorem-4-10`.
pub(crate) fn files() -> Vec<(&'static str, &'static str)> {
    let mut files = FILES.to_vec();
    files.sort_by_cached_key(|(stem, _)| natural_order(stem));
    files
}

/// A key that orders the numbers in a name by value.
pub(crate) fn natural_order(name: &str) -> Vec<String> {
    let pad = |part: &str| part.parse::<u32>().map_or_else(|_| part.to_owned(), |number| format!("{number:010}"));
    name.split(['-', '.', ' ']).map(pad).collect()
}
