//! The body of the report: printed numbers beside their certified digits, and every claim in full.

use super::parts::{anchor, badge, claim_text, sentence, source};
use super::{Chapter, Origin, Page};
use crate::engine::Options;
use crate::input::shell;
use crate::kernel::certificate::Verdict;
use crate::kernel::language::Assertion;
use crate::report::digits::{bracket, ends};
use crate::report::{Row, inert};
use maud::{Markup, html};

/// A longer claim file is shown only in part.
const LISTING_CHARACTERS: usize = 16_000;

/// The certified digits, with those that the printed number shares in bold.
fn agreement(printed: &str, certified: &str) -> Markup {
    let shared = printed
        .bytes()
        .zip(certified.bytes())
        .take_while(|(a, b)| a == b && a.is_ascii())
        .count();
    html! { b { (certified[..shared]) } (certified[shared..]) }
}

impl Page<'_> {
    fn command(&self, chapter: &Chapter, row: &Row) -> String {
        let (verb, operand) = match &chapter.origin {
            Origin::Bundled => ("all", row.outcome.id()),
            Origin::ClaimFile(path) => ("check", &path[..]),
            Origin::Certificate(path) => ("verify", &path[..]),
        };
        let (mut command, usual) = (
            format!("certify {verb} {}", shell::word(operand)),
            Options::default(),
        );
        if self.options.digits != usual.digits {
            command += &format!(" --digits {}", self.options.digits);
        }
        if self.options.time_limit != usual.time_limit {
            command += &format!(" --time-limit {}", self.options.time_limit.as_secs_f64());
        }
        inert(&command)
    }

    pub(super) fn printed_numbers(&self) -> Option<Markup> {
        let is_printed =
            |row: &&Row| matches!(row.outcome.claim().assertion, Assertion::Printed { .. });
        self.rows.iter().find(is_printed)?;
        let has_printed = |chapter: &&Chapter| chapter.rows.iter().any(|row| is_printed(&row));
        Some(html! {
            p {
                "A printed decimal is right if it is the true value, rounded or truncated. "
                "The digits that agree are in bold."
            }
            table.numbers {
                thead {
                    tr { th { "Quantity" } th { "Printed" } th { "Certified" } th { "Reading" } }
                }
                @for chapter in self.chapters.iter().filter(has_printed) {
                    tbody {
                        tr.group { th colspan="4" scope="rowgroup" { (inert(chapter.title())) } }
                        @for row in chapter.rows.iter().filter(is_printed) {
                            (printed_row(row)) "\n"
                        }
                    }
                }
            }
        })
    }

    fn entry(&self, chapter: &Chapter, row: &Row) -> Markup {
        let (outcome, rests_on) = (row.outcome, row.rests_on());
        let margin = outcome
            .result()
            .margin
            .as_ref()
            .map(|margin| bracket(ends(margin, 6)));
        let figures = [("Enclosure", Some(row.enclosure())), ("Margin", margin)];
        let words = [
            ("Reading", row.rounding().map(String::from)),
            ("Reason", outcome.reason().map(String::from)),
            ("Miss", row.miss().as_deref().map(sentence)),
            ("Counterexample", row.counterexample()),
            (
                "Argument",
                row.argument()
                    .map(|argument| format!("Not checked. {argument}")),
            ),
            ("Note", outcome.claim().remarks.note.clone()),
        ];
        html! {
            article.claim id=(anchor("claim", outcome.id())) {
                h4 {
                    (badge(outcome.verdict())) " " span.id { (inert(&outcome.claim().key)) }
                    @if let Some(source) = row.source() { " " span.source { (inert(source)) } }
                }
                p { (claim_text(row)) }
                dl {
                    @for (name, value) in figures.into_iter().chain(words) {
                        @if let Some(value) = value.filter(|value| !value.is_empty()) {
                            dt { (name) } dd { (inert(&value)) }
                        }
                    }
                    @if !rests_on.is_empty() {
                        dt { "Rests on" }
                        dd {
                            @for (index, id) in rests_on.iter().enumerate() {
                                @if index > 0 { ", " }
                                (self.reference(id))
                                @if let Some(other) = self.by_id.get(&id[..]) {
                                    " (" (other.outcome.verdict()) ")"
                                }
                            }
                        }
                    }
                    dt { "Replay" }
                    dd { code { (self.command(chapter, row)) } }
                }
            }
        }
    }

    pub(super) fn claims(&self) -> Markup {
        html! {
            @if self.is_bundled { (self.contents()) }
            @for chapter in self.chapters {
                section.file id=(anchor("file", chapter.name())) {
                    h3 { (inert(chapter.title())) }
                    p.evidence {
                        span.id { (inert(chapter.name())) }
                        @if let Some(link) = self.figures.link(chapter.name()) {
                            ", drawn in " (link)
                        }
                    }
                    (listing(&chapter.checked.certificate.source()))
                    div.entries { @for row in &chapter.rows { (self.entry(chapter, row)) "\n" } }
                }
            }
        }
    }
}

fn printed_row(row: &Row) -> Markup {
    let text = inert(row.outcome.statement());
    let (quantity, printed) = text.rsplit_once(['~', '≈', '∼']).unwrap_or(("", &text));
    let verdict = row.outcome.verdict();
    html! {
        tr.wrong[verdict == Verdict::Refuted] {
            th scope="row" { code { (quantity.trim()) } " " small { (source(row)) } }
            td { (printed.trim()) }
            td { (agreement(printed.trim(), &row.certified_digits())) }
            td {
                @match (verdict, row.rounding()) {
                    (Verdict::Proved, Some(reading)) => (reading),
                    (Verdict::Refuted, Some(reading)) => b.doubt { "✗ " (reading) },
                    _ => (badge(verdict)),
                }
            }
        }
    }
}

/// The claim file as the certificate holds it, which defines the names in the claims.
fn listing(source: &str) -> Markup {
    let text = source.split('\n').map(inert).collect::<Vec<_>>().join("\n");
    let cut = text
        .char_indices()
        .nth(LISTING_CHARACTERS)
        .map_or(text.len(), |(at, _)| at);
    html! {
        details {
            summary { "The claim file, with its definitions" }
            pre { (text[..cut]) }
            @if cut < text.len() {
                p.evidence { "The last " (text.len() - cut) " bytes are left out." }
            }
        }
    }
}
