//! An earlier `--json` output, to compare a run with.

use crate::input::error::Error;
use crate::input::files;
use crate::kernel::certificate::{Verdict, require_unique_keys};
use crate::kernel::enclosure::decimal;
use serde::Deserialize;
use std::cmp::Ordering;
use std::fmt;
use std::path::{Path, PathBuf};

const MOST_BYTES: usize = 256 << 20;
/// More than `--digits` can ask for.
const MOST_DIGITS: usize = 20_000;

/// Fields that are not named here are passed over, so that the output of any version will do.
#[derive(Deserialize)]
pub(crate) struct Baseline {
    pub(crate) claims: Vec<EarlierClaim>,
}

#[derive(Deserialize)]
pub(crate) struct EarlierClaim {
    pub(crate) id: String,
    pub(crate) statement: Option<String>,
    pub(crate) verdict: Verdict,
    pub(crate) lo: Option<PrintedEnd>,
    pub(crate) hi: Option<PrintedEnd>,
    #[serde(default)]
    pub(crate) margin: EarlierMargin,
    pub(crate) certificate: Option<PathBuf>,
}

#[derive(Default, Deserialize)]
pub(crate) struct EarlierMargin {
    pub(crate) lo: Option<PrintedEnd>,
    pub(crate) hi: Option<PrintedEnd>,
}

impl Baseline {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let json = files::read(path, MOST_BYTES)?.text;
        let malformed = |error| Error::of_json(path, "the --json output of `check`", &error);
        let baseline: Self = serde_json::from_str(&json).map_err(malformed)?;
        require_unique_keys(&json).map_err(malformed)?;
        if baseline.claims.is_empty() {
            return Err(Error::at_start(
                path,
                "the baseline has no claims, so nothing could differ from it",
            ));
        }
        Ok(baseline)
    }
}

/// An end of an enclosure, as printed. Its exponent may run to hundreds of millions, so it is
/// compared digit by digit, and never multiplied out.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct PrintedEnd {
    text: String,
    /// How it compares with zero.
    sign: Ordering,
    /// Its size is `0.digits * 10^point`, where neither the first digit nor the last is zero.
    point: i64,
    digits: String,
}

/// The text that stands in a baseline where an end should.
#[derive(Debug)]
pub(crate) struct NotADecimal(String);

impl fmt::Display for NotADecimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "`{:.60}` is not a decimal", self.0)
    }
}

impl TryFrom<String> for PrintedEnd {
    type Error = NotADecimal;

    fn try_from(text: String) -> Result<Self, NotADecimal> {
        let no_decimal = || NotADecimal(text.clone());
        let size = text.strip_prefix('-').unwrap_or(&text);
        let (mantissa, exponent) = size.split_once(['e', 'E']).unwrap_or((size, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| no_decimal())?;
        let mantissa = decimal::parse(mantissa, MOST_DIGITS).map_err(|_| no_decimal())?;
        let digits = mantissa.digits.to_string();
        let point = digits.len() as i64 + i64::from(mantissa.exponent) + i64::from(exponent);
        let sign = if text.starts_with('-') {
            mantissa.digits.cmp0().reverse()
        } else {
            mantissa.digits.cmp0()
        };
        Ok(Self {
            sign,
            point,
            digits: digits.trim_end_matches('0').into(),
            text,
        })
    }
}

/// Whether both ends are finite, and the first is the lower.
pub(crate) fn is_below(low: &Option<PrintedEnd>, high: &Option<PrintedEnd>) -> bool {
    matches!((low, high), (Some(low), Some(high)) if low.is_below(high))
}

/// As they were printed.
pub(crate) fn texts(ends: [&Option<PrintedEnd>; 2]) -> [Option<String>; 2] {
    ends.map(|end| end.as_ref().map(|end| end.text.clone()))
}

impl PrintedEnd {
    fn is_below(&self, other: &Self) -> bool {
        let sizes = (self.point, &self.digits).cmp(&(other.point, &other.digits));
        match (self.sign, other.sign) {
            (Ordering::Greater, Ordering::Greater) => sizes.is_lt(),
            (Ordering::Less, Ordering::Less) => sizes.is_gt(),
            (sign, other_sign) => sign < other_sign,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::PrintedEnd;

    #[test]
    fn ends_compare_exactly_however_they_are_written() {
        let rising: [&[&str]; 10] = [
            &["-1e300000000"],
            &["-10", "-1e1", "-10.00"],
            &["-9.99999999999999999999999"],
            &["-1e-400"],
            &["0", "-0", "0.000", "0e99"],
            &["1e-300000000"],
            &["0.1", ".10", "1E-1", "100e-3"],
            &["0.1000000000000000000000001"],
            &["2", "02", "0.2e+1"],
            &["1.5e400"],
        ];
        let ranked = || {
            let texts = rising
                .iter()
                .enumerate()
                .flat_map(|(rank, equal)| equal.iter().map(move |text| (rank, text)));
            texts.map(|(rank, text)| (rank, PrintedEnd::try_from(text.to_string()).unwrap()))
        };
        for (rank, end) in ranked() {
            for (other_rank, other) in ranked() {
                assert_eq!(
                    end.is_below(&other),
                    rank < other_rank,
                    "{} < {}",
                    end.text,
                    other.text
                );
            }
        }
        for text in [
            "",
            "-",
            "--1",
            "NaN",
            "inf",
            "1e",
            "1e1e1",
            "1,5",
            "1e99999999999",
        ] {
            assert!(PrintedEnd::try_from(text.to_owned()).is_err(), "{text}");
        }
    }
}
