//! The opening of the report: verdicts, findings and the comparison of bounds.

use super::parts::{anchor, badge, claim_text, reason, sentence, source};
use super::{Page, figures};
use crate::kernel::certificate::Verdict;
use crate::report::comparison::{BoundComparison, BoundStatus, MORE_IN_RECORDS, RangeEnd, Subject};
use crate::report::{Row, figure, inert, selection};
use maud::{Markup, html};

/// With no headlines, a report of up to this many claims opens with them all.
const FEW_CLAIMS: usize = 20;

impl Page<'_> {
    /// Claims that a standing speaks for are left out, since a refuted example would read as a
    /// refuted theorem.
    pub(super) fn verdicts(&self) -> Option<Markup> {
        let (mut rows, is_few) = (
            selection::headlines(&self.rows),
            self.rows.len() <= FEW_CLAIMS,
        );
        if !self.is_bundled && is_few {
            rows.extend(self.rows.iter().filter(|row| !row.is_headline()));
        }
        let spoken_for = self.standings.claims_behind_any();
        rows.retain(|row| !spoken_for.contains(row.outcome.id()));
        let is_needless = if self.is_bundled {
            !self.standings.statements.is_empty()
        } else {
            is_few && rows.is_empty()
        };
        (!is_needless).then(|| {
            html! {
                @if !rows.is_empty() { (self.table(&rows)) }
                @if !self.is_bundled && !is_few { (self.contents()) }
            }
        })
    }

    fn table(&self, rows: &[Row]) -> Markup {
        html! {
            table.verdicts {
                thead { tr { th { "Result" } th { "Says" } th { "Verdict" } th { "Remarks" } } }
                tbody {
                    @for row in rows {
                        tr {
                            th scope="row" { (self.result(row)) }
                            td { (claim_text(row)) }
                            td { (badge(row.outcome.verdict())) }
                            td { (self.remarks(row)) }
                        }
                    }
                }
            }
        }
    }

    /// A claim's source, above its file's title if it is a headline.
    fn result(&self, row: &Row) -> Markup {
        let chapter = self
            .chapters
            .iter()
            .find(|chapter| row.is_headline() && chapter.name() == row.file());
        let title = chapter.and_then(|chapter| chapter.checked.claim_set.title.as_ref());
        html! { (source(row)) @if let Some(title) = title { " " small { (inert(title)) } } }
    }

    /// The result in a line or two.
    fn remarks(&self, row: &Row) -> Markup {
        let (digits, is_cost) = (row.certified_digits(), self.bounds.is_on_cost(row));
        let is_argued = |id: &String| {
            self.by_id
                .get(&id[..])
                .is_some_and(|row| row.argument().is_some())
        };
        let note = row
            .outcome
            .claim()
            .remarks
            .note
            .as_ref()
            .filter(|_| !is_cost);
        html! {
            @if is_cost && !digits.is_empty() {
                (sentence(&format!("this strategy costs {digits}")))
                (self.bound_by_other_claims(row))
            } @else if let Some(method) = row.method() {
                @if row.outcome.verdict() == Verdict::Proved { "By " (method) ". " }
            } @else if note.is_none() && !digits.is_empty() {
                (sentence(&format!("the left side is {digits}")))
            }
            @if let Some(reason) = reason(row) { (reason) }
            @if let Some(note) = note { (inert(note)) " " }
            @if row.rests_on().iter().any(is_argued) { em { "Rests on a written argument." } }
        }
    }

    /// Each file, with the count of its verdicts.
    pub(super) fn contents(&self) -> Markup {
        html! {
            table.contents {
                thead { tr { th { "File" } th { "Verdicts" } } }
                tbody {
                    @for chapter in self.chapters {
                        tr {
                            th scope="row" {
                                a href={ "#" (anchor("file", chapter.name())) } {
                                    (inert(chapter.title()))
                                }
                            }
                            td { (selection::tally(&chapter.rows)) }
                        }
                    }
                }
            }
        }
    }

    fn unexplained_claim(&self, row: &Row) -> Markup {
        html! {
            p.lead { b { (source(row)) } " " (claim_text(row)) " " (badge(row.outcome.verdict())) }
            @if let Some(note) = &row.outcome.claim().remarks.note { p { (inert(note)) } }
            p.evidence { (self.how_it_fails(row)) }
        }
    }

    /// How a claim fails, or why it is undecided.
    pub(super) fn how_it_fails(&self, row: &Row) -> Markup {
        let figure = self.figures.link(row.file());
        let figure = figure.filter(|_| self.bounds.is_on_cost(row));
        html! {
            @if let Some(reason) = reason(row) { (reason) }
            @if let Some(miss) = row.miss() { (sentence(&miss)) }
            @if row.rounding().is_some() {
                (sentence(&format!("the true value is {}", row.certified_digits())))
            }
            @if let Some(example) = row.counterexample() {
                "Counterexample: " (inert(&example)) ". "
            }
            @if let Some(link) = figure {
                "See " (link) "."
            }
        }
    }

    pub(super) fn findings(&self) -> Option<Markup> {
        let refuted = selection::refuted(&self.standings.unexplained(&self.rows));
        let has_findings = self
            .standings
            .findings
            .iter()
            .any(|finding| finding.is_substantial());
        let ranked = refuted.partition_point(Row::is_ranked);
        let (major, minor) = refuted.split_at(if ranked > 0 {
            ranked
        } else {
            refuted.len().min(FEW_CLAIMS)
        });
        let undecided = selection::undecided(&self.rows);
        (self.standings.findings.len() + refuted.len() + undecided.len() > 0).then(|| {
            html! {
                (self.declared_findings())
                @if !self.standings.findings.is_empty() && !major.is_empty() {
                    h3 { "Other refuted claims" }
                }
                @if ranked > 1 { p { "The gravest come first." } }
                @if !major.is_empty() {
                    ol.findings {
                        @for (index, row) in major.iter().enumerate() {
                            li {
                                div { (self.unexplained_claim(row)) }
                                @if index == 0 && !has_findings {
                                    @if let Some(lead) = self.figures.lead() { (lead) }
                                }
                            }
                        }
                    }
                }
                @if !minor.is_empty() {
                    h3 { "Also refuted" }
                    ul.minor { @for row in minor { li { (source(row)) ": " (claim_text(row)) } } }
                }
                @if !undecided.is_empty() {
                    h3 { "Undecided" }
                    @for row in &undecided { (self.unexplained_claim(row)) }
                }
            }
        })
    }

    fn bound_cell(&self, end: Option<&RangeEnd>) -> Markup {
        let Some(end) = end else {
            return html! { "—" };
        };
        html! {
            (end.text)
            @match end.status {
                BoundStatus::Certified => {},
                BoundStatus::False => { " " em.doubt { "false" } },
                BoundStatus::Unproved => { " " em.doubt { "unproved" } },
                BoundStatus::Quoted => { " " em.doubt { "not certified here" } },
            }
            small {
                @if let Some(row) = end.claim { (self.reference(row.outcome.id())) }
                @if let Some(credit) = &end.credit { (credit) }
            }
        }
    }

    pub(super) fn comparison(&self) -> Option<Markup> {
        let bundled = Subject::Bundled(self.standings);
        let comparisons = self.bounds.comparisons(if self.is_bundled {
            bundled
        } else {
            Subject::OwnFiles
        });
        let sources = comparisons
            .first()?
            .ranges
            .iter()
            .map(|range| range.source.name());
        let chart = figure::bounds_chart(&comparisons);
        Some(html! {
            figure { (chart.inline()) (figures::caption(html! { (chart.title) }, &chart)) }
            table.bounds {
                thead { tr { th { "Bound" } @for source in sources { th { (source) } } } }
                tbody {
                    @for BoundComparison { servants, ranges } in &comparisons {
                        @for (side, name) in ["lower", "upper"].into_iter().enumerate() {
                            tr {
                                th scope="row" {
                                    span { i { "n" } " = " (servants) "," } " " (name)
                                }
                                @for range in ranges {
                                    td { (self.bound_cell(range.ends[side].as_ref())) }
                                }
                            }
                        }
                    }
                }
            }
            @if self.is_bundled { p { (MORE_IN_RECORDS) } }
        })
    }
}
