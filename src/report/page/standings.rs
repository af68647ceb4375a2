//! The tables of theorems and lemmas, and the findings that the files declare.

use super::Page;
use super::parts::{anchor, claim_text};
use crate::input::outline::Fault;
use crate::report::standings::{self, Finding, Standing, StatementResult};
use crate::report::text::full_stop;
use crate::report::{Row, inert};
use maud::{Markup, html};

/// Of the claims that a standing's own claims rest on, only so many are listed, or the page would
/// grow as the square of a chain of lemmas. Each claim's entry links to its premises.
const MOST_PREMISES: usize = 12;

/// The word and a sign say it; the colour only repeats them.
fn badge(standing: Standing) -> Markup {
    let sign = match standing {
        Standing::Holds | Standing::Repaired => "✓",
        Standing::Unproved | Standing::Undecided => "?",
        Standing::False => "✗",
    };
    html! {
        span class={ "badge " (standing.word()) } {
            span aria-hidden="true" { (sign) } " " (standing.word())
        }
    }
}

impl Page<'_> {
    pub(super) fn standings(&self) -> Option<Markup> {
        self.standings.statements.first()?;
        let (theorems, lemmas) = (self.standings.theorems(), self.standings.lemmas());
        Some(html! {
            @if !theorems.is_empty() { (self.statements("Theorems", theorems)) }
            dl.legend {
                @for [word, meaning] in self.standings.legend() { dt { (word) } dd { (meaning) } }
            }
            @if !lemmas.is_empty() { (self.statements("Lemmas", lemmas)) }
            @if let Some(caveat) = self.caveat() { p.evidence { (caveat) } }
            (self.claims_behind_standings())
        })
    }

    fn statements(&self, heading: &str, statements: &[StatementResult]) -> Markup {
        html! {
            h3 { (heading) ": " (standings::tally(statements)) }
            table.standings {
                thead { tr { @for heading in StatementResult::HEADINGS { th { (heading) } } } }
                tbody {
                    @for statement in statements {
                        tr {
                            th scope="row" {
                                a href={ "#" (anchor("file", &statement.file)) } {
                                    (inert(&statement.label))
                                }
                            }
                            td { (inert(&statement.says)) }
                            td { (badge(statement.standing)) }
                            td { @if let Some(basis) = statement.shown_basis() { (basis.word()) } }
                            td { (inert(&statement.why)) }
                        }
                    }
                }
            }
        }
    }

    /// For each statement, the claims that its standing follows from.
    fn claims_behind_standings(&self) -> Markup {
        html! {
            details {
                summary { "The claims behind each standing" }
                ul {
                    @for statement in &self.standings.statements {
                        @let most = statement.deciding.len() + MOST_PREMISES;
                        @let mut claims = self.standings.claims_behind(statement);
                        li {
                            (inert(&statement.label)) ": "
                            (self.references(claims.by_ref().take(most)))
                            @if claims.next().is_some() { ", and what these rest on" }
                        }
                    }
                }
            }
        }
    }

    fn references(&self, ids: impl Iterator<Item: AsRef<str>>) -> Markup {
        html! {
            @for (index, id) in ids.enumerate() {
                @if index > 0 { ", " } (self.reference(id.as_ref()))
            }
        }
    }

    /// The refuted claim that best shows the fault.
    fn first_refuted(&self, finding: &Finding) -> Option<&Row<'_>> {
        finding
            .refuted
            .iter()
            .find_map(|id| self.by_id.get(&id[..]))
    }

    /// The findings that bear on a statement or its proof, one of them with its figure, and then
    /// the lesser ones.
    pub(super) fn declared_findings(&self) -> Markup {
        let substantial: Vec<&Finding> = self
            .standings
            .findings
            .iter()
            .filter(|finding| finding.is_substantial())
            .collect();
        let id = |row: &Row| row.outcome.id().to_owned();
        let illustrated = self.illustrated.as_ref().map(id);
        let beside_figure = substantial
            .iter()
            .position(|finding| self.first_refuted(finding).map(id) == illustrated);
        html! {
            @if let Some(tally) = self.standings.tally_of_faults() {
                p { "Each fault counts once, however many claims it refutes: " (tally) "." }
            }
            @if !substantial.is_empty() {
                ol.findings {
                    @for (index, finding) in substantial.into_iter().enumerate() {
                        li {
                            div {
                                p.lead {
                                    b { (inert(&finding.place)) ": " (finding.kind()) "." }
                                    " " (says(finding))
                                                                    }
                                @if let Some(row) = self.first_refuted(finding) {
                                    @if let Some(note) = &row.outcome.claim().remarks.note {
                                        p { (inert(note)) }
                                    }
                                    p.evidence {
                                        (claim_text(row)) " is refuted. " (self.how_it_fails(row))
                                    }
                                }
                                p.evidence { "Claims: " (self.references(finding.claims())) "." }
                            }
                            @if Some(index) == beside_figure {
                                @if let Some(lead) = self.figures.lead() { (lead) }
                            }
                        }
                    }
                }
            }
            (self.lesser_findings(Fault::Misprint, "Misprints"))
            @if self.has_whole_paper() {
                h3 { "Slips of notation" }
                p {
                    "These were found by reading, and no claim shows them. "
                    "The claim files use the corrected forms."
                }
                ul {
                    @for slip in &self.literature.slips {
                        li { b { (slip.source) "." } " " (full_stop(&slip.says)) }
                    }
                }
            }
            (self.lesser_findings(Fault::None, "Refuted, but no fault of the paper"))
        }
    }

    fn lesser_findings(&self, fault: Fault, heading: &str) -> Markup {
        html! {
            @if self.standings.findings_of(fault).next().is_some() {
                h3 { (heading) }
                ul {
                    @for finding in self.standings.findings_of(fault) {
                        li {
                            b { (inert(&finding.place)) "." } " " (says(finding)) " "
                            small { (self.references(finding.claims())) }
                        }
                    }
                }
            }
        }
    }
}

fn says(finding: &Finding) -> String {
    full_stop(&inert(&finding.says))
}
