//! The referee's report: one HTML file that needs no other.
//!
//! [`render`] takes a [`Chapter`] for each claim file, and gathers what the sections share into a
//! [`Page`]: the rows, the standings, the bounds and the [`Figures`]. Each section is a method of
//! the page, and one with nothing to show is left out, together with its link. The conclusions come
//! first (standings, verdicts, findings and bounds), and the evidence after them (strategies,
//! printed numbers and every claim in full). A strategy that several files share is drawn once.
//!
//! All text passes through `maud`, which escapes it. The style sheet and the script of the time
//! slider are written into the page, and its security policy lets it load nothing else.

mod claims;
mod figures;
mod heading;
mod overview;
mod parts;
mod standings;

use super::bounds::Bounds;
use super::literature::Literature;
use super::standings::{Finding, Standings};
use super::{Row, selection};
use crate::engine::{Checked, Options};
use crate::input::bundled;
use crate::kernel::certificate::Verdict;
use figures::Figures;
use heading::Heading;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::collections::HashMap;

/// The page can load nothing, whatever is in it.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// Where a file's claims came from, which decides the command that replays them.
pub(crate) enum Origin {
    Bundled,
    ClaimFile(String),
    Certificate(String),
}

/// One file's checked claims.
pub(crate) struct Chapter<'a> {
    checked: &'a Checked,
    pub(crate) origin: Origin,
    rows: Vec<Row<'a>>,
}

impl<'a> Chapter<'a> {
    pub(crate) fn new(checked: &'a Checked, origin: Origin) -> Self {
        Self {
            checked,
            origin,
            rows: Row::all(checked, ""),
        }
    }

    pub(crate) fn rows(&self) -> &[Row<'a>] {
        &self.rows
    }

    pub(crate) fn name(&self) -> &'a str {
        &self.checked.certificate.name
    }

    fn title(&self) -> &'a str {
        self.checked
            .claim_set
            .title
            .as_deref()
            .unwrap_or(self.name())
    }
}

struct Page<'a> {
    chapters: &'a [Chapter<'a>],
    rows: Vec<Row<'a>>,
    by_id: HashMap<&'a str, Row<'a>>,
    standings: &'a Standings,
    bounds: Bounds<'a>,
    figures: Figures<'a>,
    /// The refuted claim beside which the first figure stands.
    illustrated: Option<Row<'a>>,
    is_bundled: bool,
    literature: Literature,
    options: Options,
}

/// The report on these files, whose names must differ. `title` takes the place of the one that they
/// give.
pub(crate) fn render(
    chapters: &[Chapter],
    standings: &Standings,
    title: Option<&str>,
    options: &Options,
) -> String {
    let rows: Vec<Row> = chapters
        .iter()
        .flat_map(|chapter| chapter.rows.iter().copied())
        .collect();
    let bounds = Bounds::of(chapters.iter().map(|chapter| chapter.checked));
    let illustrated = gravest_failing_strategy(&rows, standings, &bounds);
    let page = Page {
        chapters,
        standings,
        by_id: rows.iter().map(|&row| (row.outcome.id(), row)).collect(),
        bounds,
        figures: Figures::of(chapters, illustrated.as_ref(), options),
        illustrated,
        is_bundled: chapters
            .iter()
            .all(|chapter| matches!(chapter.origin, Origin::Bundled)),
        literature: Literature::bundled(),
        options: *options,
        rows,
    };
    page.document(title).into_string() + "\n"
}

/// The claim of the gravest finding that has a strategy to draw. With no findings, the gravest
/// refuted claim.
fn gravest_failing_strategy<'a>(
    rows: &[Row<'a>],
    standings: &Standings,
    bounds: &Bounds,
) -> Option<Row<'a>> {
    let substantial: Vec<&Finding> = standings
        .findings
        .iter()
        .filter(|finding| finding.is_substantial())
        .collect();
    if substantial.is_empty() {
        return selection::refuted(&standings.unexplained(rows))
            .first()
            .copied();
    }
    let first_refuted = |finding: &&Finding| {
        finding
            .refuted
            .iter()
            .find_map(|id| rows.iter().find(|row| row.outcome.id() == id))
    };
    let refuted: Vec<&Row> = substantial.iter().filter_map(first_refuted).collect();
    refuted
        .iter()
        .find(|row| bounds.is_on_cost(row))
        .or(refuted.first())
        .map(|row| **row)
}

impl Page<'_> {
    fn document(&self, title: Option<&str>) -> Markup {
        let paper = self.is_bundled.then_some(&self.literature.paper);
        let answer = self
            .literature
            .answer
            .text(&self.rows, self.standings)
            .filter(|_| self.is_bundled);
        let Heading { title, citation } = Heading::of(self.chapters, title, paper);
        let sections = [
            ("standings", "Standings", self.standings()),
            ("verdicts", "Verdicts", self.verdicts()),
            ("findings", "Findings", self.findings()),
            ("bounds", "Bounds", self.comparison()),
            ("strategies", "Strategies", self.strategies()),
            ("numbers", "Printed numbers", self.printed_numbers()),
            ("claims", "All claims", Some(self.claims())),
            ("method", "How to read this report", Some(self.method())),
        ];
        let sections: Vec<_> = sections
            .into_iter()
            .filter_map(|(id, name, body)| Some((id, name, body?)))
            .collect();
        // A count of refuted claims would make one fault look like several.
        let count = match self.standings.statements.is_empty() {
            true => selection::tally(&self.rows),
            false => format!("{} claims are behind this report", self.rows.len()),
        };
        html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    link rel="icon" href="data:,";
                    title { "Verification report: " (title) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    header {
                        p.kicker { "Verification report" }
                        h1 { (title) }
                        @if let Some(citation) = &citation { p.citation { (citation) } }
                        @if let Some(answer) = &answer { p.answer { (answer) } }
                        @if let Some(paper) = paper { p { (paper.model) } }
                        p {
                            (count) ". Each proof and refutation was replayed from its certificate."
                        }
                        nav aria-label="Sections" {
                            @for (id, name, _) in &sections { a href={ "#" (id) } { (name) } " " }
                        }
                    }
                    main {
                        @for (id, name, body) in &sections {
                            section id=(id) { h2 { (name) } (body) } "\n"
                        }
                    }
                    script type="module" { (PreEscaped(include_str!("slider.js"))) }
                }
            }
        }
    }

    /// Who wrote the arguments, if some are the bundled ones. Nothing is known of a user's.
    fn caveat(&self) -> Option<&str> {
        let is_ours = |chapter: &Chapter| {
            let source = chapter.checked.certificate.source();
            bundled::named(chapter.name()).is_some_and(|file| file.text.lines().eq(source.lines()))
        };
        self.chapters
            .iter()
            .any(is_ours)
            .then_some(&self.literature.paper.caveat)
    }

    /// Whether this is the report on the whole of the bundled paper.
    fn has_whole_paper(&self) -> bool {
        self.is_bundled && self.chapters.len() == bundled::COUNT
    }

    fn method(&self) -> Markup {
        let meanings = [
            (
                Verdict::Proved,
                "The kernel showed the claim to be true, in interval arithmetic with \
                 directed rounding.",
            ),
            (
                Verdict::Refuted,
                "It showed the claim to be false, or a part of it undefined. \
                 For a cost this speaks of one strategy, and for the optimum of all of them.",
            ),
            (
                Verdict::Undecided,
                "It showed neither. The reason is given.",
            ),
            (
                Verdict::Argued,
                "There is a written argument only, which the kernel does not vouch for.",
            ),
        ];
        html! {
            dl.meanings {
                @for (verdict, meaning) in meanings {
                    dt { (parts::badge(verdict)) } dd { (meaning) }
                }
            }
            p {
                "An " em { "enclosure" } " is an interval that holds the true value of a claim’s "
                "left side. Digits followed by “…” are shared by both its ends. "
                "The " em { "margin" } " encloses the amount by which an inequality holds, and is "
                "negative if it fails. "
                "The " em { "cost" } " of an exit is the time at which it is found, plus the dash "
                "to it of the farthest robot that must leave; that of a strategy is the supremum "
                "over all exits."
            }
            p {
                "Titles, sources, notes, the wording of statements and findings, and which claims "
                "bear on them, come from the claim files, and are not checked. "
                "Nor is it checked that a claim says what its source says: compare the two. "
                "Drawn curves are floating-point illustrations, and no verdict depends on them."
            }
            @if let Some(caveat) = self.caveat() { p { (caveat) } }
            p {
                "Written by " code { "certify " (env!("CARGO_PKG_VERSION")) }
                ", asking for " (self.options.digits) " digits. "
                "The results are machine-checked, and not peer-reviewed."
            }
        }
    }
}
