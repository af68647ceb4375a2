//! What a decided claim asks of Coq: the claim itself if it is proved, and its negation if it is
//! refuted.

use super::perimeter::PerimeterFormulas;
use super::theorems::ClaimDraft;
use crate::coq::export::formula::{AT_MOST, Formula, Inequality, LESS, Shape};
use crate::coq::export::gap::{GapReason, OrGap};
use crate::coq::export::proof::InequalityGoal;
use crate::coq::export::translate::{Translator, UnknownMeaning, written};
use crate::coq::shared::Infix;
use crate::kernel::certificate::{Evidence, Pass, Verdict};
use crate::kernel::check::{Evaluator, Hints, Outcome};
use crate::kernel::enclosure::decimal::Decimal;
use crate::kernel::language::{Argument, Assertion, Claim, Comparison, Relation, Sentence, Text};
use crate::kernel::rules::perimeter::Times;
use rug::Rational;

pub(crate) enum ExportTask {
    Inequalities(Vec<Inequality>),
    /// The cost of the file's robots is at most this.
    Strategy(Formula),
    Perimeter(PerimeterFormulas, Formula),
}

/// Why a claim has nothing for Coq, whatever its expressions are.
pub(crate) fn why_nothing_to_export(outcome: &Outcome) -> Option<String> {
    let (result, reason) = (outcome.result(), outcome.reason().unwrap_or_default());
    match outcome.verdict() {
        Verdict::Argued => Some("it has a written argument only".into()),
        Verdict::Undecided => Some(format!("the kernel did not decide it: {reason}")),
        _ if outcome.claim().assertion.is_by_polygon() => {
            Some("it rests on a polygon search, which is not a numerical inequality".into())
        }
        _ if outcome.claim().assertion.is_by_insertion() => {
            Some("it rests on a tree of cases, which `certify formalize` gives to Coq".into())
        }
        Verdict::Refuted if result.margin.is_none() && result.rounding.is_none() => Some(format!(
            "it fails for a reason that is not an inequality: {reason}"
        )),
        _ => None,
    }
}

impl ExportTask {
    /// `pass` is the one that decided the claim, and `evaluator` has replayed it.
    pub(crate) fn of(
        outcome: &Outcome,
        pass: &Pass,
        translator: &mut Translator,
        evaluator: &mut Evaluator<Hints>,
    ) -> OrGap<Self> {
        let claim = outcome.claim();
        let sentence = Sentence::parse(&Text::alone(outcome.statement()))?;
        let sides = sentence.sides();
        sides.iter().copied().try_for_each(written::check_length)?;
        let is_proved = outcome.verdict() == Verdict::Proved;
        let mut inequality = |link: usize, relation: Relation| {
            let relation = if is_proved {
                relation
            } else {
                negation(relation)
            };
            Ok(Inequality(
                translator.number(sides[link])?,
                relation,
                translator.number(sides[link + 1])?,
            ))
        };
        let inequalities = match claim.assertion {
            Assertion::Compare { relation, .. } => vec![inequality(0, relation)?],
            Assertion::Chain(ref links) if is_proved => links
                .iter()
                .enumerate()
                .map(|(index, link)| inequality(index, link.relation))
                .collect::<OrGap<_>>()?,
            Assertion::Chain(ref links) => {
                let index = links
                    .iter()
                    .position(|&link| is_refuted(claim, link, evaluator))
                    .ok_or(GapReason::OutOfTime)?;
                vec![inequality(index, links[index].relation)?]
            }
            Assertion::Printed { ref printed, .. } => {
                let (value, written) = (translator.number(sides[0])?, translator.number(sides[1])?);
                digits(outcome, value, (printed, written), translator)?
            }
            Assertion::Optimum {
                servants, argument, ..
            } => {
                let is_left = sides[0].arguments_of("optimum").is_some();
                let bound = translator.number(if is_left { sides[1] } else { sides[0] })?;
                if argument == Argument::Perimeter {
                    let evidence = pass.evidence.get(&Claim::label(&claim.key));
                    let Some(Evidence::Perimeter {
                        cost,
                        leave,
                        finish,
                    }) = evidence
                    else {
                        return Err(GapReason::Untranslatable);
                    };
                    let times = Times {
                        cost: cost.0.clone(),
                        leave: leave.0.clone(),
                        finish: finish.0.clone(),
                    };
                    return Ok(Self::Perimeter(
                        PerimeterFormulas::new(&claim.key, servants, times, translator)?,
                        bound,
                    ));
                }
                return Ok(Self::Strategy(bound));
            }
            _ => return Err(GapReason::Untranslatable),
        };
        Ok(Self::Inequalities(inequalities))
    }

    pub(crate) fn write(&self, preferred_name: &str, draft: &mut ClaimDraft) {
        let inequalities = match self {
            Self::Inequalities(inequalities) => inequalities,
            Self::Strategy(bound) => {
                return draft.compare_cost(preferred_name, None, AT_MOST, *bound);
            }
            Self::Perimeter(argument, bound) => {
                return draft.perimeter(preferred_name, argument, *bound);
            }
        };
        let mut plain = Vec::new();
        for &Inequality(left, relation, right) in inequalities {
            let (variable, relation, bound) =
                match [left, right].map(|side| extremum(side, draft.translator)) {
                    [Some(variable), _] => (variable, relation, right),
                    [_, Some(variable)] => (variable, relation.mirrored(), left),
                    _ => {
                        plain.push(Inequality(left, relation, right));
                        continue;
                    }
                };
            let suffix = if inequalities.len() == 1 {
                ""
            } else {
                ["_lo", "_hi"][usize::from(relation.is_below)]
            };
            draft.compare_extremum(
                &format!("{preferred_name}{suffix}"),
                variable,
                relation,
                bound,
            );
        }
        if !plain.is_empty() {
            draft.add(
                preferred_name,
                "the inequality",
                Ok(InequalityGoal::of(plain)),
            );
        }
    }
}

fn negation(relation: Relation) -> Relation {
    Relation {
        is_below: !relation.is_below,
        is_strict: !relation.is_strict,
    }
}

/// Whether this link of a chain fails by itself.
fn is_refuted(
    chain: &Claim,
    Comparison {
        left,
        relation,
        right,
    }: Comparison,
    evaluator: &mut Evaluator<Hints>,
) -> bool {
    let (key, text, remarks) = Default::default();
    let link = Claim {
        key,
        text,
        assertion: Assertion::Compare {
            left,
            relation,
            right,
        },
        guard: chain.guard,
        remarks,
    };
    evaluator
        .judge(&link, evaluator.deadline)
        .is_ok_and(|result| result.verdict == Verdict::Refuted)
}

/// The variable of the supremum, infimum or cost that is the whole of this side.
fn extremum(mut side: Formula, translator: &Translator) -> Option<Formula> {
    while let Shape::Named { value, .. } = translator.formulas.shape(side) {
        side = *value;
    }
    matches!(
        translator.unknowns.meanings.get(&side)?.1,
        UnknownMeaning::Extremum { .. } | UnknownMeaning::Cost(_)
    )
    .then_some(side)
}

/// That `value` rounds or truncates to the printed decimal, or that it lies beyond both.
fn digits(
    outcome: &Outcome,
    value: Formula,
    (printed, written): (&Decimal, Formula),
    translator: &mut Translator,
) -> OrGap<Vec<Inequality>> {
    let result = outcome.result();
    let mut offset = |operator, half_units: u32| -> OrGap<Formula> {
        let step = translator
            .formulas
            .rational(&(printed.last_place() * half_units / 2u32))?;
        Ok(if half_units == 0 {
            written
        } else {
            translator.formulas.binary(written, operator, step)
        })
    };
    // Truncation is towards zero, and allows less than one unit of the last place.
    let (may_be_lower, may_be_higher) = (printed.digits <= 0, printed.digits >= 0);
    if outcome.verdict() == Verdict::Refuted {
        let found: Option<Rational> = result
            .value
            .as_ref()
            .and_then(|value| value.lo().to_rational());
        return Ok(vec![
            match found.ok_or(GapReason::Untranslatable)? < printed.value() {
                true if may_be_lower => Inequality(value, AT_MOST, offset(Infix::Minus, 2)?),
                true => Inequality(value, LESS, offset(Infix::Minus, 1)?),
                false if may_be_higher => Inequality(offset(Infix::Plus, 2)?, AT_MOST, value),
                false => Inequality(offset(Infix::Plus, 1)?, LESS, value),
            },
        ]);
    }
    let is_rounded = result
        .rounding
        .is_some_and(|rounding| rounding.is_rounded == Some(true));
    let [(below, first), (above, second)] =
        [may_be_lower, may_be_higher].map(|is_open| match is_open {
            _ if is_rounded => (1, AT_MOST),
            true => (2, LESS),
            false => (0, AT_MOST),
        });
    Ok(vec![
        Inequality(offset(Infix::Minus, below)?, first, value),
        Inequality(value, second, offset(Infix::Plus, above)?),
    ])
}
