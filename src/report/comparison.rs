//! The bounds for each number of servants side by side: as claimed, as printed elsewhere, and as
//! proved.

use super::Row;
use super::bounds::{BoundValue, Bounds, ClaimedBound, Side};
use super::literature::Literature;
use super::standings::Standings;
use crate::kernel::certificate::Verdict;
use crate::kernel::enclosure::decimal;
use std::collections::BTreeSet;

pub(crate) const MORE_IN_RECORDS: &str =
    "The repository's records/ folder has tighter bounds, for up to 8 servants.";

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

/// Why a reader may believe a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BoundStatus {
    /// A proved claim of this run implies it.
    Certified,
    /// A verdict of this run shows that no strategy meets it.
    False,
    /// The strategy that should show it fails, and no proved claim implies it.
    Unproved,
    /// Somebody says so.
    Quoted,
}

/// One end of a range.
#[derive(Clone)]
pub(crate) struct RangeEnd<'a> {
    pub(crate) value: f64,
    pub(crate) text: String,
    pub(crate) status: BoundStatus,
    pub(crate) claim: Option<Row<'a>>,
    pub(crate) credit: Option<String>,
}

impl RangeEnd<'_> {
    fn new(level: &BoundValue, side: Side, status: BoundStatus) -> Self {
        // A false upper bound is sure to stay false only if it is rounded down.
        let text = level.text(if status == BoundStatus::False {
            Side::Lower
        } else {
            side
        });
        Self {
            value: level.to_f64(),
            text,
            status,
            claim: None,
            credit: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BoundSource {
    Paper,
    /// The user's own files, proved or not.
    Claimed,
    Print,
    /// What is proved of the user's own files.
    Certified,
    /// What is proved of the bundled files.
    Ours,
}

impl BoundSource {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Paper => "The paper",
            Self::Claimed => "Claimed",
            Self::Print => "Best in print",
            Self::Certified => "Certified here",
            Self::Ours => "Ours",
        }
    }
}

/// The lower and the upper bound that one source gives.
pub(crate) struct BoundRange<'a> {
    pub(crate) source: BoundSource,
    pub(crate) ends: [Option<RangeEnd<'a>>; 2],
}

/// All comparisons of a run have the same sources.
pub(crate) struct BoundComparison<'a> {
    pub(crate) servants: usize,
    pub(crate) ranges: Vec<BoundRange<'a>>,
}

/// Whose claims a run is about.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    OwnFiles,
    /// The paper's bounds are the headlines of the files that declare its theorems.
    Bundled(&'a Standings),
}

impl<'a> Bounds<'a> {
    /// One for each `n` that a claim speaks of.
    pub(crate) fn comparisons(&self, subject: Subject) -> Vec<BoundComparison<'a>> {
        let servants = self.0.iter().filter_map(|bound| bound.servants);
        let literature = Literature::bundled();
        let compare = |servants: usize| {
            let claimed = |wanted: &dyn Fn(&ClaimedBound) -> bool| {
                SIDES.map(|side| {
                    self.strongest(servants, side, wanted)
                        .map(|bound| self.claimed(servants, bound))
                })
            };
            let print = (
                BoundSource::Print,
                SIDES.map(|side| self.printed(servants, side, &literature)),
            );
            let ranges = match subject {
                Subject::OwnFiles => {
                    vec![
                        (BoundSource::Claimed, claimed(&|_| true)),
                        print,
                        (BoundSource::Certified, claimed(&|b| b.is_proved())),
                    ]
                }
                Subject::Bundled(standings) => {
                    let declares = |row: &Row| {
                        standings
                            .theorems()
                            .iter()
                            .any(|theorem| theorem.file == row.file())
                    };
                    let paper = claimed(&|bound| bound.row.is_headline() && declares(&bound.row));
                    vec![
                        (BoundSource::Paper, paper),
                        print,
                        (BoundSource::Ours, claimed(&|b| b.is_proved())),
                    ]
                }
            };
            BoundComparison {
                servants,
                ranges: ranges
                    .into_iter()
                    .map(|(source, ends)| BoundRange { source, ends })
                    .collect(),
            }
        };
        servants
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(compare)
            .collect()
    }

    fn end(&self, servants: usize, side: Side, level: &BoundValue) -> RangeEnd<'a> {
        let any = |wanted: &dyn Fn(&ClaimedBound) -> bool| {
            self.strongest(servants, side, wanted).is_some()
        };
        let status = if any(&|bound| bound.is_proved() && bound.level.implies(level, side)) {
            BoundStatus::Certified
        } else if side == Side::Upper && self.excluding(servants, level).is_some() {
            BoundStatus::False
        } else if any(&|bound| {
            bound.row.outcome.verdict() == Verdict::Refuted && bound.level == *level
        }) {
            BoundStatus::Unproved
        } else {
            BoundStatus::Quoted
        };
        RangeEnd::new(level, side, status)
    }

    fn claimed(&self, servants: usize, bound: &ClaimedBound<'a>) -> RangeEnd<'a> {
        let end = match bound.row.outcome {
            _ if bound.is_proved() => {
                RangeEnd::new(&bound.level, bound.side, BoundStatus::Certified)
            }
            outcome if outcome.is_refuted_by_tree() => {
                RangeEnd::new(&bound.level, bound.side, BoundStatus::False)
            }
            _ => self.end(servants, bound.side, &bound.level),
        };
        RangeEnd {
            claim: Some(bound.row),
            ..end
        }
    }

    fn printed(
        &self,
        servants: usize,
        side: Side,
        literature: &Literature,
    ) -> Option<RangeEnd<'a>> {
        let entry = literature
            .best
            .iter()
            .find(|entry| entry.servants == servants)?;
        let quote = if side == Side::Lower {
            &entry.lower
        } else {
            &entry.upper
        }
        .as_ref()?;
        let value = decimal::parse(&quote.value, quote.value.len())
            .ok()?
            .value();
        Some(RangeEnd {
            credit: Some(quote.credit.clone()),
            ..self.end(servants, side, &BoundValue::exact(&value))
        })
    }
}
