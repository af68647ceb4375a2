//! How a run differs from its baseline.

use super::digits::bracket;
use super::wording::Wording;
use super::{Row, weakening};
use crate::input::baseline::{Baseline, EarlierClaim, PrintedEnd, is_below, texts};
use crate::input::suite::Member;
use crate::kernel::certificate::Verdict;
use serde::Serialize;
use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::{Component, Path, PathBuf};

#[derive(Serialize)]
pub(crate) struct Change {
    /// The claim's id in this run, or in the baseline if it is gone.
    pub(crate) id: String,
    #[serde(flatten)]
    pub(crate) difference: Difference,
}

/// The names of the variants are the values of the JSON field `change`.
#[derive(Serialize)]
#[serde(tag = "change", rename_all = "lowercase")]
pub(crate) enum Difference {
    Gone,
    Verdict {
        was: String,
        now: String,
    },
    /// The two have no point in common, so the value itself has changed.
    Enclosure {
        was: String,
        now: String,
    },
    /// The claim is about another range or game, though the value is as it was.
    Quantity {
        was: String,
        now: String,
    },
    /// The claim says less than it did.
    Bound {
        was: String,
        now: String,
    },
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Gone => write!(f, "it is in the baseline, and is gone"),
            Self::Verdict { was, now } => {
                write!(f, "it was {was} in the baseline, and is now {now}")
            }
            Self::Enclosure { was, now } => write!(
                f,
                "its enclosure, {now}, no longer meets the baseline's {was}"
            ),
            Self::Quantity { was, now } => write!(
                f,
                "it is about another quantity: it was {was}, and is now {now}"
            ),
            Self::Bound { was, now } => {
                write!(
                    f,
                    "its bound is weaker: it was {was} in the baseline, and is now {now}"
                )
            }
        }
    }
}

/// The changes, in the order of the baseline. A new claim is no change. `rows` are the claims of
/// `members`.
pub(crate) fn since(baseline: &Baseline, rows: &[Row], members: &[Member]) -> Vec<Change> {
    let current = Current::new(rows, members);
    let decided: HashSet<&str> = rows.iter().map(Row::file).collect();
    let unread: Vec<&Member> = members
        .iter()
        .filter(|member| !decided.contains(&member.name[..]))
        .collect();
    let change = |earlier: &EarlierClaim| match current.find(earlier) {
        Some(row) => Some(Change {
            id: row.outcome.id().into(),
            difference: difference(earlier, row)?,
        }),
        // The file's error is reported, and nothing is known of its claims.
        None if unread
            .iter()
            .any(|member| earlier.id.starts_with(&format!("{}/", member.name))) =>
        {
            None
        }
        None => Some(Change {
            id: earlier.id.clone(),
            difference: Difference::Gone,
        }),
    };
    baseline.claims.iter().filter_map(change).collect()
}

fn difference(earlier: &EarlierClaim, row: &Row) -> Option<Difference> {
    let verdict = row.outcome.verdict();
    if earlier.verdict != verdict {
        return Some(Difference::Verdict {
            was: earlier.verdict.to_string(),
            now: verdict.to_string(),
        });
    }
    // An end that is absent is infinite.
    let [lo, hi] = [row.outcome.lo(), row.outcome.hi()].map(|end| PrintedEnd::try_from(end?).ok());
    // A claim that has become undefined is still refuted.
    let is_lost =
        verdict == Verdict::Refuted && earlier.lo.is_some() && row.outcome.result().value.is_none();
    if is_lost || is_below(&hi, &earlier.lo) || is_below(&earlier.hi, &lo) {
        let was = bracket(texts([&earlier.lo, &earlier.hi]));
        return Some(Difference::Enclosure {
            was,
            now: if is_lost {
                "none".into()
            } else {
                row.enclosure()
            },
        });
    }
    let now = row.outcome.statement();
    let reworded = earlier.statement.as_deref().filter(|&was| was != now);
    let wordings = reworded.and_then(|was| Wording::of(was).zip(Wording::of(now)));
    if let (Some(was), Some((old, new))) = (reworded, &wordings)
        && new.has_other_numbers_than(old)
    {
        return Some(Difference::Quantity {
            was: was.into(),
            now: now.into(),
        });
    }
    weakening::since(earlier, row, wordings).map(|[was, now]| Difference::Bound { was, now })
}

/// The claims of this run, to be found from those of the baseline.
struct Current<'a> {
    by_id: HashMap<&'a str, &'a Row<'a>>,
    /// By the path of the certificate, and `<stem>/<key>`.
    by_certificate: HashMap<(PathBuf, String), &'a Row<'a>>,
}

impl<'a> Current<'a> {
    fn new(rows: &'a [Row], members: &[Member]) -> Self {
        let certificates: HashMap<&str, &Path> = members
            .iter()
            .map(|member| (&member.name[..], &*member.certificate))
            .collect();
        let place = |row: &Row| {
            let stem = row.file().rsplit('/').next()?;
            Some((
                without_dots(certificates.get(row.file())?),
                format!("{stem}/{}", row.outcome.claim().key),
            ))
        };
        Self {
            by_id: rows.iter().map(|row| (row.outcome.id(), row)).collect(),
            by_certificate: rows
                .iter()
                .filter_map(|row| Some((place(row)?, row)))
                .collect(),
        }
    }

    /// The folders in an id depend on how the files were named on the command line. The path of
    /// the certificate does not, so it is tried first.
    fn find(&self, earlier: &EarlierClaim) -> Option<&'a Row<'a>> {
        let by_certificate = earlier.certificate.as_deref().and_then(|certificate| {
            let mut tails =
                std::iter::successors(Some(&earlier.id[..]), |id| Some(id.split_once('/')?.1));
            tails.find_map(|tail| {
                self.by_certificate
                    .get(&(without_dots(certificate), tail.to_owned()))
            })
        });
        by_certificate
            .or_else(|| self.by_id.get(&earlier.id[..]))
            .copied()
    }
}

fn without_dots(path: &Path) -> PathBuf {
    path.components()
        .filter(|part| *part != Component::CurDir)
        .collect()
}
