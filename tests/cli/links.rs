//! The links of the README and of the pages in `docs/`.

use crate::support::{names_in, read, repository};
use std::collections::BTreeSet;
use std::fs;

/// The Markdown files below a folder, by their paths from the top of the repository.
fn pages_in(folder: &str) -> Vec<String> {
    let mut pages = Vec::new();
    for name in names_in(&repository(folder)) {
        let path = format!("{folder}/{name}");
        if repository(&path).is_dir() {
            pages.extend(pages_in(&path));
        } else if name.ends_with(".md") {
            pages.push(path);
        }
    }
    pages
}

/// What lies outside the code that `delimiter` opens and closes.
fn outside(delimiter: &str, text: &str) -> String {
    text.split(delimiter).step_by(2).collect()
}

/// The targets of a page's links and images, except addresses on the web.
fn relative_links(page: &str) -> Vec<String> {
    outside("`", &outside("```", page))
        .split("](")
        .skip(1)
        .map(|rest| rest.split(')').next().unwrap().to_owned())
        .filter(|target| !target.contains("://"))
        .collect()
}

/// The anchors that GitHub gives to a page's headings.
fn anchors(page: &str) -> Vec<String> {
    outside("```", page)
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(|heading| {
            heading
                .trim_start_matches('#')
                .trim()
                .to_lowercase()
                .replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "")
                .replace(' ', "-")
        })
        .collect()
}

fn resolves(page: &str, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => repository(page),
        _ => repository(page).parent().unwrap().join(file),
    };
    match anchor {
        "" => target.exists(),
        _ => fs::read_to_string(target).is_ok_and(|text| anchors(&text).contains(&anchor.into())),
    }
}

#[test]
fn every_relative_link_and_anchor_resolves() {
    let mut broken = Vec::new();
    for page in pages_in("docs").into_iter().chain(["README.md".into()]) {
        for link in relative_links(&read(&page)) {
            if !resolves(&page, &link) {
                broken.push(format!("{page}: {link}"));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_missing_file_or_anchor_does_not_resolve() {
    let page = "[`a`](rules.md#the-perimeter-argument), [b](rules.md#absent), ![c](absent.svg), \
        [d](#absent), `[code](absent.md)`, [web](https://example.org)";
    let resolved: Vec<bool> = relative_links(page)
        .iter()
        .map(|link| resolves("docs/trust.md", link))
        .collect();
    assert_eq!(resolved, [true, false, false, false]);
}

#[test]
fn the_table_in_the_readme_lists_every_page() {
    let readme = read("README.md");
    let listed: BTreeSet<String> = readme
        .lines()
        .skip_while(|&line| line != "## Documentation")
        .filter(|line| line.starts_with('|'))
        .flat_map(relative_links)
        .collect();
    assert_eq!(listed, pages_in("docs").into_iter().collect());
}
