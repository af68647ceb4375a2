//! One claim or phase, in the words and figures that every format shows.

use crate::certificate::Verdict;
use crate::check::{Outcome, Rounding, Witness};
use crate::enclosure::{Arithmetic, Interval, decimal};
use crate::model::Strategy;
use crate::statement::{Argument, Assertion};
use rug::float::Round;
use std::collections::BTreeMap;

/// A claim beside the strategy and the certificate that it belongs to.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) outcome: &'a Outcome,
    pub(crate) strategy: &'a Strategy,
    pub(crate) certificate: &'a str,
}

/// An exit, with who finds it and when.
pub(crate) struct Exit<'a> {
    pub(crate) finder: &'a str,
    pub(crate) leaver: &'a str,
    pub(crate) time: Interval,
    /// Brought into `[0, 2 pi)`.
    pub(crate) angle: Interval,
}

impl<'a> Exit<'a> {
    pub(crate) fn of(witness: &Witness, strategy: &'a Strategy) -> Option<Self> {
        let Witness::Exit { finder, leaver, time, angle } = witness else { return None };
        let full_turn = Interval::pi(angle.bits()).scale(2, 1);
        let laps = Interval::point(angle.mul(&full_turn.recip()).hi().clone().floor());
        let [finder, leaver] = [finder, leaver].map(|&robot| &strategy.robots[robot].name[..]);
        Some(Self { finder, leaver, time: time.clone(), angle: angle.sub(&laps.mul(&full_turn)) })
    }

    pub(crate) fn describe(&self) -> String {
        let (angle, time) = (in_full(&self.angle), in_full(&self.time));
        format!("the exit at angle {angle}, which {} finds at time {time}", self.finder)
    }
}

/// A witness's coordinate: the shortest decimal in its enclosure, as fewer digits might name a
/// point that is no counterexample.
pub(crate) fn in_full(value: &Interval) -> String {
    let is_inside = |digits: &u32| {
        let [up, down] = [(value.lo(), Round::Up), (value.hi(), Round::Down)];
        decimal::rounded(up.0, *digits, up.1) == decimal::rounded(down.0, *digits, down.1)
    };
    let most = value.bits() * 3 / 10 + 1;
    match (2..most.min(80)).find(is_inside) {
        Some(digits) if value.excludes_zero() => decimal::rounded(value.lo(), digits, Round::Up),
        _ => decimal::about(value, most),
    }
}

/// The two ends, rounded outward, where they are finite.
pub(crate) fn ends(value: &Interval, significant: u32) -> [Option<String>; 2] {
    let ends = [(value.lo(), Round::Down), (value.hi(), Round::Up)];
    ends.map(|(end, direction)| end.is_finite().then(|| decimal::rounded(end, significant, direction)))
}

pub(crate) fn bracket([lo, hi]: [Option<String>; 2]) -> String {
    match (lo, hi) {
        (None, None) => String::new(),
        (Some(lo), Some(hi)) if lo == hi => lo,
        (Some(lo), None) => format!(">= {lo}"),
        (None, Some(hi)) => format!("<= {hi}"),
        (Some(lo), Some(hi)) => format!("[{lo}, {hi}]"),
    }
}

/// Ends a sentence, unless the dots after certified digits do.
pub(crate) fn full_stop(text: &str) -> String {
    format!("{text}{}", if text.ends_with(['…', '.']) { "" } else { "." })
}

impl<'a> Row<'a> {
    pub(crate) fn file(&self) -> &'a str {
        let (id, key) = (self.outcome.id(), &self.outcome.claim().key);
        &id[..id.len() - key.len() - 1]
    }

    pub(crate) fn source(&self) -> Option<&'a str> {
        self.outcome.claim().remarks.source.as_deref()
    }

    pub(crate) fn is_headline(&self) -> bool {
        self.outcome.claim().key == "bound"
    }

    pub(crate) fn enclosure(&self) -> String {
        bracket([self.outcome.lo(), self.outcome.hi()])
    }

    /// The digits that both ends of the enclosure share, up to those asked for, or the enclosure if they share few.
    pub(crate) fn certified_digits(&self) -> String {
        let shared = self.outcome.lo().zip(self.outcome.hi()).and_then(|(lo, hi)| {
            let is_plain = lo != hi && [&lo, &hi].iter().all(|end| end.contains('.') && !end.contains('e'));
            let length = lo.len().max(hi.len());
            let [lo, hi] = [lo, hi].map(|end| format!("{end:0<length$}"));
            let shared = &lo[..lo.bytes().zip(hi.bytes()).take_while(|(a, b)| a == b).count()];
            let point = shared.find('.').filter(|_| is_plain && 3 * shared.len() > 2 * length)?;
            let mut significant =
                shared.char_indices().skip_while(|(_, c)| "-0.".contains(*c)).filter(|(_, c)| *c != '.');
            let end = significant.nth(self.outcome.digits() as usize).map_or(shared.len(), |(at, _)| at.max(point + 2));
            Some(format!("{}…", &shared[..end.min(shared.len())]))
        });
        shared.unwrap_or_else(|| self.enclosure())
    }

    /// The argument that a bound on a game is shown by.
    pub(crate) fn method(&self) -> Option<String> {
        match self.outcome.claim().assertion {
            Assertion::Optimum { argument: Argument::Perimeter, .. } => Some("the perimeter argument".into()),
            Assertion::Optimum { argument: Argument::Strategy, .. } => Some("the strategy in its file".into()),
            Assertion::Optimum { argument: Argument::Polygon { vertices, .. }, .. }
            | Assertion::Polygon { vertices, .. } => Some(format!("the polygon argument, on {vertices} vertices")),
            _ => None,
        }
    }

    pub(crate) fn argument(&self) -> Option<&'a str> {
        if let Assertion::Argued(argument) = &self.outcome.claim().assertion { Some(argument) } else { None }
    }

    /// The ids of the claims that the author names, and the proofs of the rules that are used.
    pub(crate) fn rests_on(&self) -> Vec<String> {
        let claim = self.outcome.claim();
        let in_file = |name: &String| if name.contains('/') { name.clone() } else { format!("{}/{name}", self.file()) };
        let rule = match claim.assertion {
            Assertion::Optimum { argument: Argument::Perimeter, .. } => Some("docs/rules.md#the-perimeter-argument"),
            Assertion::Optimum { argument: Argument::Polygon { .. }, .. } | Assertion::Polygon { .. } => {
                Some("docs/polygon.md")
            }
            _ => None,
        };
        claim.remarks.rests_on.iter().map(in_file).chain(rule.map(String::from)).collect()
    }

    /// How a printed decimal stands to the true value.
    pub(crate) fn rounding(&self) -> Option<&'static str> {
        let Rounding { is_exact, is_rounded, is_truncated } = self.outcome.finding().rounding?;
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
        Exit::of(self.outcome.finding().witness.as_ref()?, self.strategy)
    }

    pub(crate) fn counterexample(&self) -> Option<String> {
        let finding = self.outcome.finding();
        match finding.witness.as_ref().filter(|_| finding.is_counterexample)? {
            Witness::Point(point) => {
                let named: Vec<_> = point.iter().map(|(name, x)| format!("{name} ≈ {}", in_full(x))).collect();
                Some(named.join(", "))
            }
            Witness::Exit { .. } => self.exit().map(|exit| exit.describe()),
        }
    }

    /// What a refuted inequality misses by. A strategy's miss says nothing about other strategies.
    pub(crate) fn miss(&self) -> Option<String> {
        let finding = self.outcome.finding();
        let margin = finding
            .margin
            .as_ref()
            .filter(|margin| margin.is_negative() && self.outcome.verdict() == Verdict::Refuted)?;
        let size = margin.abs();
        let is_sharp = size.width() * 100u32 < *size.lo();
        let amount = match is_sharp {
            true => decimal::rounded(size.lo(), 2, Round::Nearest),
            false => format!("at least {}", decimal::rounded(size.lo(), 2, Round::Down)),
        };
        Some(match finding.is_counterexample && self.exit().is_some() {
            true => format!("this strategy misses the bound by {amount}, which does not show that every strategy does"),
            false => format!("false by {amount}"),
        })
    }

    /// Everything that a reader needs beside the verdict and the enclosure.
    pub(crate) fn details(&self) -> Vec<String> {
        let rests_on = self.rests_on();
        let details = [
            self.outcome.reason().map(String::from),
            self.miss(),
            self.counterexample().map(|counterexample| format!("counterexample: {counterexample}")),
            self.argument().map(|argument| format!("argument, not checked: {argument}")),
            self.outcome.claim().remarks.note.as_ref().map(|note| format!("note: {note}")),
            (!rests_on.is_empty()).then(|| format!("rests on: {}", rests_on.join(", "))),
        ];
        details.into_iter().flatten().collect()
    }
}

/// The worst cost of one finder's exits during one move of a robot that must leave.
pub(crate) struct PhaseRow<'a> {
    /// The leaver's move, from zero. One past the last is its rest.
    pub(crate) phase: usize,
    pub(crate) is_resting: bool,
    pub(crate) cost: Interval,
    pub(crate) exit: Exit<'a>,
}

pub(crate) fn phase_rows<'a>(outcome: &Outcome, strategy: &'a Strategy) -> Vec<PhaseRow<'a>> {
    let mut rows: BTreeMap<_, PhaseRow> = BTreeMap::new();
    for (phase, cost, witness) in &outcome.finding().phases {
        let Some(exit) = Exit::of(witness, strategy) else { continue };
        let is_resting = phase.leaver_leg == strategy.robots[phase.leaver].legs.len();
        let mut row = PhaseRow { phase: phase.leaver_leg, is_resting, cost: cost.clone(), exit };
        let key = (phase.leaver, phase.finder, phase.leaver_leg);
        if let Some(other) = rows.remove(&key) {
            row.cost = cost.max(&other.cost);
            if other.cost.lo() > cost.lo() {
                row.exit = other.exit;
            }
        }
        rows.insert(key, row);
    }
    rows.into_values().collect()
}
