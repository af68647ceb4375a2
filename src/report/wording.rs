//! What the text of a claim says: a quantity, and limits on it. For comparing two wordings of one
//! claim.

use crate::engine::{self, Options};
use crate::kernel::enclosure::{Arithmetic, Interval};
use crate::kernel::language::{Expression, Sentence, Syntax, Text, plain_spelling, words};
use rug::Rational;
use std::cmp::Ordering;
use std::time::Duration;

/// A limit that is a formula is enclosed to so many digits, if that takes no longer than this.
const DIGITS: u32 = 40;
const TIME_LIMIT: Duration = Duration::from_secs(2);

/// The functions whose values need a search.
const SEARCHED: [&str; 6] = ["optimum", "polygon", "cost", "sup", "inf", "root"];

pub(super) struct Wording {
    /// In plain spelling.
    quantity: String,
    lower: Option<Limit>,
    upper: Option<Limit>,
    /// The exponent of the last place of the decimal after `~`.
    last_place: Option<i32>,
}

struct Limit {
    text: String,
    is_strict: bool,
}

impl Wording {
    /// The quantity of a chain is its second side. That of one inequality is the side that needs a
    /// search, or else the one that is not a plain number, or else the left.
    pub(super) fn of(claim: &str) -> Option<Self> {
        let plain: String = claim
            .chars()
            .map(|c| plain_spelling(c).map_or(c.into(), String::from))
            .collect();
        let texts: Vec<&str> = plain
            .split(['<', '>', '~'])
            .map(|side| side.trim_start_matches('=').trim())
            .collect();
        let limit = |side: usize, is_strict| {
            Some(Limit {
                text: texts[side].into(),
                is_strict,
            })
        };
        match Sentence::parse(&Text::alone(claim)).ok()? {
            Sentence::Printed { printed, .. } => {
                let exponent = literal_exponent(&printed)?;
                let [lower, upper] = ['-', '+'].map(|sign| {
                    Some(Limit {
                        text: format!("{} {sign} 1e{exponent}", texts[1]),
                        is_strict: true,
                    })
                });
                Some(Self {
                    quantity: texts[0].into(),
                    lower,
                    upper,
                    last_place: Some(exponent),
                })
            }
            Sentence::Inequalities { sides, relations } => {
                let weight = |side: usize| {
                    let is_searched = |word: &String| SEARCHED.contains(&&word[..]);
                    (
                        words(texts[side]).iter().any(is_searched),
                        literal_exponent(&sides[side]).is_none(),
                    )
                };
                let quantity = usize::from(sides.len() > 2 || weight(1) > weight(0));
                let before = limit(0, relations[0].is_strict).filter(|_| quantity > 0);
                let after = limit(relations.len(), relations.last()?.is_strict)
                    .filter(|_| quantity < relations.len());
                let [lower, upper] = if relations[0].is_below {
                    [before, after]
                } else {
                    [after, before]
                };
                Some(Self {
                    quantity: texts[quantity].into(),
                    lower,
                    upper,
                    last_place: None,
                })
            }
        }
    }

    /// Whether it drops a limit that the other has, or has a looser one.
    pub(super) fn says_less_than(&self, other: &Self) -> bool {
        if let (Some(last_place), Some(other_last_place)) = (self.last_place, other.last_place) {
            return last_place > other_last_place;
        }
        is_looser(&self.lower, &other.lower, Ordering::Less)
            || is_looser(&self.upper, &other.upper, Ordering::Greater)
    }

    /// Whether its quantity is the other's with other numbers in it, such as the ends of a range or
    /// the n of `optimum(n)`.
    pub(super) fn has_other_numbers_than(&self, other: &Self) -> bool {
        let digits =
            |text: &str| text.replace(|c: char| !c.is_ascii_digit() && !"-.,".contains(c), "");
        let names = words(&self.quantity);
        !names.is_empty()
            && names == words(&other.quantity)
            && digits(&self.quantity) != digits(&other.quantity)
    }
}

fn is_looser(limit: &Option<Limit>, other: &Option<Limit>, outward: Ordering) -> bool {
    let (Some(limit), Some(other)) = (limit, other) else {
        return other.is_some();
    };
    match compare(&limit.text, &other.text) {
        Some(Ordering::Equal) => other.is_strict && !limit.is_strict,
        order => order == Some(outward),
    }
}

/// The order of two formulas, if they are the same or can be enclosed without the names of their
/// file.
fn compare(first: &str, second: &str) -> Option<Ordering> {
    if first.split_whitespace().collect::<String>() == second.split_whitespace().collect::<String>()
    {
        return Some(Ordering::Equal);
    }
    let options = Options::default()
        .with_digits(DIGITS)
        .with_time_limit(TIME_LIMIT);
    let difference = engine::eval(&format!("({first}) - ({second})"), &options).ok()?;
    let result = difference.result();
    result
        .exact
        .as_ref()
        .map(Rational::cmp0)
        .or_else(|| result.value.as_ref().and_then(Interval::sign))
}

fn literal_exponent(side: &Expression) -> Option<i32> {
    match &side.syntax {
        Syntax::Number(literal) => Some(literal.decimal.exponent),
        Syntax::Negative(size) => literal_exponent(size),
        _ => None,
    }
}
