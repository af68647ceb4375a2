//! Small pieces that several sections use.

use super::Page;
use crate::kernel::certificate::Verdict;
use crate::report::text::full_stop;
use crate::report::{Row, inert};
use maud::{Markup, html};

/// An element's id for any name. Different names give different ids.
pub(super) fn anchor(kind: &str, name: &str) -> String {
    let spell = |byte: u8| match byte {
        b'-' | b'/' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).to_string(),
        _ => format!("_{byte:02x}"),
    };
    format!("{kind}.{}", name.bytes().map(spell).collect::<String>())
}

/// The word and a sign say it; the colour only repeats them.
pub(super) fn badge(verdict: Verdict) -> Markup {
    let sign = match verdict {
        Verdict::Proved => "✓",
        Verdict::Refuted => "✗",
        Verdict::Undecided => "?",
        Verdict::Argued => "§",
    };
    html! { span class={ "badge " (verdict) } { span aria-hidden="true" { (sign) } " " (verdict) } }
}

/// A formula, or the prose of an argued claim.
pub(super) fn claim_text(row: &Row) -> Markup {
    let text = inert(row.outcome.statement());
    html! { @if row.argument().is_some() { (text) } @else { code { (text) } } }
}

/// The claim's source, or else its id, as a link to its entry.
pub(super) fn source(row: &Row) -> Markup {
    let id = row.outcome.id();
    let source = row.source().filter(|source| !source.trim().is_empty());
    html! { a href={ "#" (anchor("claim", id)) } { (inert(source.unwrap_or(id))) } }
}

/// One of our own phrases, which starts with a word, with a capital and a full stop.
pub(super) fn sentence(phrase: &str) -> String {
    let mut text = inert(phrase);
    text.get_mut(..1)
        .into_iter()
        .for_each(str::make_ascii_uppercase);
    full_stop(&text) + " "
}

/// Why a claim is undecided or undefined. It may start with a name, so it keeps its spelling.
pub(super) fn reason(row: &Row) -> Option<String> {
    row.outcome
        .reason()
        .map(|reason| sentence(&format!("reason: {reason}")))
}

impl Page<'_> {
    /// An id, as a link if the claim is in this report.
    pub(super) fn reference(&self, id: &str) -> Markup {
        html! {
            @if self.by_id.contains_key(id) {
                a.id href={ "#" (anchor("claim", id)) } { (inert(id)) }
            } @else {
                span.id { (inert(id)) }
            }
        }
    }

    /// What the other claims show of a bound that this claim's strategy misses.
    pub(super) fn bound_by_other_claims(&self, row: &Row) -> Markup {
        html! {
            @if let Some((text, other)) = self.bounds.bound_by_other_claims(row) {
                (text) " (" (self.reference(other.outcome.id())) "). "
            }
        }
    }
}
