//! Which paper a report is about.

use super::Chapter;
use crate::input::outline::{DeclaredPaper, Outline};
use crate::report::inert;
use crate::report::literature::Paper;

pub(super) struct Heading {
    pub(super) title: String,
    pub(super) citation: Option<String>,
}

impl Heading {
    /// The title is the first that there is of: the one `asked` for, that of the `bundled` paper,
    /// that in the files' `[paper]`, and the `title` that all files share.
    pub(super) fn of(chapters: &[Chapter], asked: Option<&str>, bundled: Option<&Paper>) -> Self {
        let declared = |chapter: &Chapter| {
            Outline::read(&chapter.checked.certificate.source())
                .ok()?
                .paper
        };
        let DeclaredPaper { title, citation } = match bundled {
            Some(paper) => DeclaredPaper {
                title: paper.title.clone(),
                citation: Some(paper.citation.clone()),
            },
            None => agreed(chapters.iter().filter_map(declared)).unwrap_or_else(|| {
                let shared = agreed(chapters.iter().map(Chapter::title)).map(String::from);
                DeclaredPaper {
                    title: shared.unwrap_or(format!("{} claim files", chapters.len())),
                    citation: None,
                }
            }),
        };
        Self {
            title: inert(asked.unwrap_or(&title)),
            citation: citation.as_deref().map(inert),
        }
    }
}

/// The first item, if all others equal it.
fn agreed<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.all(|item| item == first).then_some(first)
}
