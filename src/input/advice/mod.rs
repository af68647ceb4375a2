//! What to write instead: the words that follow the cause of a mistake.
//!
//! The kernel refuses a text with a `Mistake`, which may carry a `Circumstance`, such as the names
//! that were known where an unknown one stood. [`on`] picks the advice by that circumstance. A
//! misspelling gets the nearest known name, `functions` has formulas for functions that the
//! language lacks, `variables` shows how to give a variable its range, and `quoting` puts in the
//! quotes that TOML needs.
//!
//! Advice never proposes text that would check another claim than the one that was meant.

mod functions;
mod quoting;
mod variables;

use crate::kernel::language::{Circumstance, Mistake};

/// Longer text is not repeated in a corrected form.
const LONGEST_QUOTED: usize = 120;

/// Empty if there is none. `source` is the text in which the mistake is.
pub(super) fn on(mistake: &Mistake, source: &str) -> String {
    let (before, after) = line_around(source, mistake.at);
    let decimal_comma = |is_miscount| {
        may_be_decimal_comma(is_miscount, before, after).then(|| {
            " (if the comma between digits is a decimal comma, write a decimal point)".into()
        })
    };
    let advice = match &mistake.circumstance {
        Some(Circumstance::Misspelling { name, known }) => {
            Some(suggestion(name, known.iter().map(String::as_str)))
                .filter(|question| !question.is_empty())
                .or_else(|| quoting::of_dotted_key(source, mistake.at))
        }
        Some(Circumstance::UnknownConstant { name, known }) => {
            Some(variables::on(name, known, source, mistake.at))
        }
        Some(Circumstance::UnknownFunction { name, known }) => Some(functions::on(name, known)),
        Some(Circumstance::DefinedAt(at)) => Some(format!(
            ", and it is defined on line {}",
            line_number(source, *at)
        )),
        Some(Circumstance::OutOfTime) => None,
        Some(Circumstance::Miscount) => decimal_comma(true),
        Some(Circumstance::Quoting) => {
            decimal_comma(false).or_else(|| quoting::on(source, mistake.at))
        }
        None => decimal_comma(false).or_else(|| quoting::of_dotted_key(source, mistake.at)),
    };
    advice.unwrap_or_default()
}

/// A question that names the nearest known name, or nothing if none is near.
pub(crate) fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let name: String = name.chars().take(60).collect();
    let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    let near = known
        .into_iter()
        .filter(|other| other.len() <= 2 * name.len() + 4);
    // A name that shares no letter is no misspelling.
    let most = (1 + name.len() / 3).min(name.len().saturating_sub(1));
    let nearest = near
        .map(|other| (distance(other), other))
        .min()
        .filter(|nearest| nearest.0 <= most);
    nearest
        .map(|(_, other)| format!("; did you mean `{other}`?"))
        .unwrap_or_default()
}

/// The parts of a line before and after an offset.
pub(super) fn line_around(source: &str, at: usize) -> (&str, &str) {
    let (above, below) = source.split_at(source.floor_char_boundary(at));
    (
        above.rsplit('\n').next().unwrap_or_default(),
        below.split('\n').next().unwrap_or_default(),
    )
}

/// From one.
pub(super) fn line_number(source: &str, at: usize) -> usize {
    source[..source.floor_char_boundary(at)]
        .matches('\n')
        .count()
        + 1
}

/// Whether a decimal comma would explain a mistake between these two parts of a line.
fn may_be_decimal_comma(is_miscount: bool, before: &str, after: &str) -> bool {
    let has_one = |text: &str| {
        text.as_bytes()
            .array_windows()
            .any(|[a, comma, b]| a.is_ascii_digit() && *comma == b',' && b.is_ascii_digit())
    };
    let is_at_comma = before.ends_with(|c: char| c.is_ascii_digit()) && after.starts_with(',');
    (is_miscount || is_at_comma) && has_one(&format!("{before}{after}"))
}
