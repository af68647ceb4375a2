//! The certificate format. It is trusted only to carry the claim file: all else in it is a hint.
//!
//! A [`Certificate`] has the lines of a claim file, the verdict that it records for each claim, and
//! some passes. A [`Pass`] names a precision and the claims to try at it, and has an item of
//! [`Evidence`] for each supremum, root, curve or argument that those claims need. The kernel finds
//! an item by a label that it works out from the claim file. For a supremum or a root, the evidence
//! is a cover of the unit cube, written as a list of [`CoverStep`]s.
//!
//! [`Certificate::read`] checks only the form. Numbers are [`Exact`] rationals in strings, and
//! `strict_json` refuses JSON that a person might read otherwise than we do. Whether the evidence
//! shows anything is for the rules to find.

mod strict_json;

pub(crate) use strict_json::require_unique_keys;

use crate::kernel::enclosure::decimal::{self, BadDecimal};
use crate::kernel::limits;
use rug::Rational;
use serde::de::Error as _;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;

pub(crate) const FORMAT: u64 = 1;

/// What is known of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The kernel has shown the claim to be true.
    Proved,
    /// The kernel has shown the claim to be false, or a part of it to be undefined.
    Refuted,
    /// Neither was shown.
    Undecided,
    /// The claim has a written argument only, which the kernel does not vouch for.
    Argued,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    pub(crate) format: u64,
    /// The stem of the claim file.
    pub(crate) name: String,
    /// The lines of the claim file.
    #[serde(rename = "statement")]
    pub(crate) claim_file: Vec<String>,
    /// What the evidence is said to show, for each claim.
    pub(crate) verdicts: BTreeMap<String, Verdict>,
    pub(crate) passes: Vec<Pass>,
}

/// One attempt at some of the claims, at one precision.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pass {
    pub(crate) bits: u32,
    pub(crate) claims: Vec<String>,
    /// By the label of the obligation that it serves.
    pub(crate) evidence: BTreeMap<String, Evidence>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
pub(crate) enum Evidence {
    /// A point where the function is large, and a cover that bounds it from above.
    Maximum {
        witness: Vec<Exact>,
        cover: Vec<CoverStep>,
    },
    /// A cover whose boxes each hold no root or one.
    Roots(Vec<CoverStep>),
    /// A point outside the domain, or two points with a pole between them.
    Undefined(Vec<Vec<Exact>>),
    Curve(Vec<CurveStep>),
    /// The cost to exclude, the time by which the queen leaves the circle, and the time of the
    /// contradiction.
    Perimeter {
        cost: Exact,
        leave: Exact,
        finish: Exact,
    },
    Insertion(Tree),
}

/// The cases of the insertion argument, as text: a trunk, and a branch for each case that it
/// defers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tree {
    pub(crate) trunk: String,
    pub(crate) branches: Vec<String>,
}

/// A cover is a tree of cuts of the unit cube: each cut, then its lower half, then its upper half.
/// A step that narrows its box is followed by the cover of what is left.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
pub(crate) enum CoverStep {
    Cut {
        axis: usize,
        at: Exact,
    },
    /// Bound the box by a Taylor form.
    Taylor(TaylorHint),
    /// Show that the box holds exactly one root. `inverse` is close to the inverse Jacobian.
    Newton {
        centre: Vec<Exact>,
        inverse: Vec<Vec<Exact>>,
    },
    /// Bound the box by plain interval arithmetic.
    Plain,
    /// Bound the box by a Taylor model.
    Model(TaylorModelHint),
    /// Go on with the face at the `upper` or the lower end of an axis, as the function is highest
    /// there.
    Face {
        axis: usize,
        upper: bool,
    },
    /// Show an equality case: that one point is a maximiser on the box, or its only root.
    Tie(TieHint),
    /// Show that this point is a root. Nothing is shown of the rest of the box.
    Zero(Vec<Exact>),
    /// Show by propagation that all roots lie in the part `to` of the box, and go on with that
    /// part. Without `to`, show that there are none.
    Propagate {
        rounds: usize,
        #[serde(default, skip_serializing_if = "is_default")]
        to: Option<Vec<[Exact; 2]>>,
    },
    /// The same, by combining the equations.
    Combine(CombineHint),
    /// Nothing is shown on the box.
    Open,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TaylorModelHint {
    pub(crate) degree: usize,
    /// Whether the Taylor model has the bits of the pass, and not those of a machine word.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) precise: bool,
    /// Linear forms whose squares are added: a constant, and a weight for each variable of the
    /// Taylor model.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) squares: Vec<Vec<Exact>>,
    /// How often the highest part of the Taylor model is halved.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) splits: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TieHint {
    pub(crate) at: Vec<Exact>,
    /// Of the Taylor form, where one variable is free.
    pub(crate) order: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CombineHint {
    pub(crate) degree: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) precise: bool,
    /// For each of the first variables, a weight for each equation.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) rows: Vec<Vec<Exact>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) to: Option<Vec<[Exact; 2]>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TaylorHint {
    pub(crate) centre: Vec<Exact>,
    pub(crate) order: usize,
    /// Whether to substitute the centre exactly, which edges of domains need.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) exact: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CurveStep {
    /// The time since the start of the curve at which this step ends.
    pub(crate) to: Exact,
    pub(crate) order: usize,
}

/// A rational, written as a string: a decimal without an exponent, or a fraction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Exact(pub(crate) Rational);

impl From<Exact> for String {
    fn from(Exact(value): Exact) -> Self {
        decimal::written(&value)
    }
}

/// Why a string in a certificate is not an [`Exact`].
#[derive(Debug)]
pub(crate) enum BadExact {
    Decimal(BadDecimal),
    HasExponent,
    ZeroDenominator,
}

impl fmt::Display for BadExact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Decimal(cause) => cause.fmt(f),
            Self::HasExponent => f.write_str("numbers in evidence have no exponent"),
            Self::ZeroDenominator => f.write_str("a fraction has the denominator zero"),
        }
    }
}

impl TryFrom<String> for Exact {
    type Error = BadExact;

    fn try_from(text: String) -> Result<Self, BadExact> {
        let (sign, size) = text
            .strip_prefix('-')
            .map_or((1, &text[..]), |size| (-1, size));
        let read = |part: &str| match part.contains(['e', 'E']) {
            true => Err(BadExact::HasExponent),
            false => decimal::parse(part, limits::EVIDENCE_NUMBER_LENGTH)
                .map(|read| read.value())
                .map_err(BadExact::Decimal),
        };
        let Some((numerator, denominator)) = size.split_once('/') else {
            return Ok(Self(read(size)? * sign));
        };
        match read(denominator)? {
            zero if zero == 0 => Err(BadExact::ZeroDenominator),
            denominator => Ok(Self(read(numerator)? / denominator * sign)),
        }
    }
}

impl Certificate {
    pub(crate) fn read(json: &str) -> serde_json::Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            format: serde_json::Number,
        }
        let refuse = |cause| Err(serde_json::Error::custom(cause));
        if json.len() > limits::CERTIFICATE_BYTES {
            return refuse(format!(
                "the certificate is over the limit of {} MiB",
                limits::CERTIFICATE_BYTES >> 20
            ));
        }
        let Versioned { format } = serde_json::from_str(json)?;
        if format.as_u64() != Some(FORMAT) {
            return refuse(format!(
                "unknown certificate format {format}; this version reads format {FORMAT}"
            ));
        }
        let certificate = serde_json::from_str(json)?;
        strict_json::require_written_shape(json, &certificate)?;
        Ok(certificate)
    }

    /// The claim file.
    pub(crate) fn source(&self) -> String {
        self.claim_file.join("\n")
    }
}
