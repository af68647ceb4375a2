//! One claim, in the words and figures that every format shows.

use super::digits::{bracket, in_full};
use super::exit::Exit;
use crate::engine::Checked;
use crate::kernel::certificate::Verdict;
use crate::kernel::check::{Outcome, Rounding, Witness};
use crate::kernel::enclosure::{Arithmetic, decimal};
use crate::kernel::language::{Argument, Assertion, Expectation};
use crate::kernel::model::Strategy;
use rug::float::Round;

/// A claim beside the strategy and the certificate that it belongs to.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) outcome: &'a Outcome,
    pub(crate) strategy: &'a Strategy,
    pub(crate) certificate: &'a str,
}

impl<'a> Row<'a> {
    /// One for each claim of a file.
    pub(crate) fn all(checked: &'a Checked, certificate: &'a str) -> Vec<Self> {
        let strategy = &checked.claim_set.strategy;
        checked
            .claims()
            .iter()
            .map(|outcome| Self {
                outcome,
                strategy,
                certificate,
            })
            .collect()
    }

    pub(crate) fn is_ranked(&self) -> bool {
        self.outcome.claim().remarks.rank.is_some()
    }

    pub(crate) fn file(&self) -> &'a str {
        let (id, key) = (self.outcome.id(), &self.outcome.claim().key);
        &id[..id.len() - key.len() - 1]
    }

    pub(crate) fn source(&self) -> Option<&'a str> {
        self.outcome.claim().remarks.source.as_deref()
    }

    /// The verdict that the claim's `expect` names.
    pub(crate) fn expected(&self) -> Option<Verdict> {
        self.outcome
            .claim()
            .remarks
            .expect
            .map(|expectation| match expectation {
                Expectation::Proved => Verdict::Proved,
                Expectation::Refuted => Verdict::Refuted,
            })
    }

    pub(crate) fn is_headline(&self) -> bool {
        self.outcome.claim().key == "bound"
    }

    pub(crate) fn enclosure(&self) -> String {
        bracket([self.outcome.lo(), self.outcome.hi()])
    }

    /// The digits that both ends of the enclosure share, up to those asked for, or the enclosure if
    /// they share few.
    pub(crate) fn certified_digits(&self) -> String {
        let shared = self
            .outcome
            .lo()
            .zip(self.outcome.hi())
            .and_then(|(lo, hi)| {
                let is_plain = lo != hi
                    && [&lo, &hi]
                        .iter()
                        .all(|end| end.contains('.') && !end.contains('e'));
                let length = lo.len().max(hi.len());
                let [lo, hi] = [lo, hi].map(|end| format!("{end:0<length$}"));
                let shared = &lo[..lo
                    .bytes()
                    .zip(hi.bytes())
                    .take_while(|(a, b)| a == b)
                    .count()];
                let point = shared
                    .find('.')
                    .filter(|_| is_plain && 3 * shared.len() > 2 * length)?;
                let mut significant = shared
                    .char_indices()
                    .skip_while(|(_, c)| "-0.".contains(*c))
                    .filter(|(_, c)| *c != '.');
                let end = significant
                    .nth(self.outcome.digits() as usize)
                    .map_or(shared.len(), |(at, _)| at.max(point + 2));
                Some(format!("{}…", &shared[..end.min(shared.len())]))
            });
        shared.unwrap_or_else(|| self.enclosure())
    }

    /// The argument by which a bound on `optimum` or `polygon` is shown.
    pub(crate) fn method(&self) -> Option<String> {
        match self.outcome.claim().assertion {
            Assertion::Optimum {
                argument: Argument::Perimeter,
                ..
            } => Some("the perimeter argument".into()),
            ref assertion if assertion.is_by_insertion() => Some("the insertion argument".into()),
            Assertion::Optimum {
                argument: Argument::Strategy,
                ..
            } => Some("the strategy in its file".into()),
            Assertion::Optimum {
                argument: Argument::Polygon { vertices, .. },
                ..
            }
            | Assertion::Polygon { vertices, .. } => {
                Some(format!("the polygon argument, on {vertices} vertices"))
            }
            _ => None,
        }
    }

    pub(crate) fn argument(&self) -> Option<&'a str> {
        if let Assertion::Argued(argument) = &self.outcome.claim().assertion {
            Some(argument)
        } else {
            None
        }
    }

    /// The ids of the claims that the author names, and the proofs of the rules that are used.
    pub(crate) fn rests_on(&self) -> Vec<String> {
        let claim = self.outcome.claim();
        let in_file = |name: &String| {
            if name.contains('/') {
                name.clone()
            } else {
                format!("{}/{name}", self.file())
            }
        };
        let rule = match claim.assertion {
            Assertion::Optimum {
                argument: Argument::Perimeter,
                ..
            } => Some("docs/rules.md#the-perimeter-argument"),
            ref assertion if assertion.is_by_insertion() => Some("docs/insertion.md"),
            _ => claim.assertion.is_by_polygon().then_some("docs/polygon.md"),
        };
        claim
            .remarks
            .rests_on
            .iter()
            .map(in_file)
            .chain(rule.map(String::from))
            .collect()
    }

    /// How a printed decimal relates to the true value.
    pub(crate) fn rounding(&self) -> Option<&'static str> {
        let Rounding {
            is_exact,
            is_rounded,
            is_truncated,
        } = self.outcome.result().rounding?;
        match (is_rounded, is_truncated) {
            _ if is_exact => Some("exact"),
            (Some(true), Some(true)) => Some("rounded and truncated"),
            (Some(true), _) => Some("rounded"),
            (_, Some(true)) => Some("truncated"),
            (Some(false), Some(false)) => Some("wrong"),
            _ => None,
        }
    }

    pub(crate) fn exit(&self) -> Option<Exit<'a>> {
        Exit::of(self.outcome.result().witness.as_ref()?, self.strategy)
    }

    pub(crate) fn counterexample(&self) -> Option<String> {
        let result = self.outcome.result();
        match result
            .witness
            .as_ref()
            .filter(|_| result.is_counterexample)?
        {
            Witness::Point(point) => {
                let named: Vec<_> = point
                    .iter()
                    .map(|(name, x)| format!("{name} ≈ {}", in_full(x)))
                    .collect();
                Some(named.join(", "))
            }
            Witness::Exit { .. } => self.exit().map(|exit| exit.describe(self.outcome)),
        }
    }

    /// What a refuted inequality misses by. A strategy's miss says nothing about other strategies.
    pub(crate) fn miss(&self) -> Option<String> {
        let result = self.outcome.result();
        let margin = result
            .margin
            .as_ref()
            .filter(|margin| margin.is_negative() && self.outcome.verdict() == Verdict::Refuted)?;
        let size = margin.abs();
        let is_sharp = size.width() * 100u32 < *size.lo();
        let amount = match is_sharp {
            true => decimal::rounded(size.lo(), 2, Round::Nearest),
            false => format!("at least {}", decimal::rounded(size.lo(), 2, Round::Down)),
        };
        Some(match result.is_counterexample && self.exit().is_some() {
            true => format!(
                "this strategy misses the bound by {amount}, which does not show that \
                 every strategy does"
            ),
            false => format!("false by {amount}"),
        })
    }

    /// Everything that a reader needs beside the verdict and the enclosure.
    pub(crate) fn details(&self) -> Vec<String> {
        let rests_on = self.rests_on();
        let details = [
            self.expected()
                .filter(|&it| it != self.outcome.verdict())
                .map(|it| format!("expected to be {it}")),
            self.outcome.reason().map(String::from),
            self.miss(),
            self.counterexample()
                .map(|counterexample| format!("counterexample: {counterexample}")),
            self.argument()
                .map(|argument| format!("argument, not checked: {argument}")),
            self.outcome
                .claim()
                .remarks
                .note
                .as_ref()
                .map(|note| format!("note: {note}")),
            (!rests_on.is_empty()).then(|| format!("rests on: {}", rests_on.join(", "))),
        ];
        details.into_iter().flatten().collect()
    }
}
