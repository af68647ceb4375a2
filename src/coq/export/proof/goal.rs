//! One theorem: its statement, and a proof script that the simulation expects Coq to accept.

use super::constants::{ConstantEnclosures, LARGEST_TREE};
use super::simulation::{self, IntervalOptions};
use crate::coq::export::formula::{Formula, Formulas, Inequality, VariableRange};
use crate::coq::export::gap::{GapReason, OrGap};
use crate::coq::shared::Infix;
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::Relation;
use rug::Rational;
use std::collections::HashMap;

#[derive(Clone, Debug, Default)]
pub(crate) struct InequalityGoal {
    /// The unknowns, each between two numbers.
    pub(crate) given: Vec<VariableRange>,
    pub(crate) for_all: Vec<VariableRange>,
    /// Variables that are said to exist, with their values.
    pub(crate) exists: Vec<(Formula, Formula)>,
    pub(crate) all_of: Vec<Inequality>,
}

#[derive(Clone)]
pub(crate) struct ProofScript {
    /// The text between `Proof.` and `Qed.`
    pub(crate) script: String,
    /// The enclosures of [`ConstantEnclosures`] that it uses.
    pub(crate) needs: Vec<usize>,
}

fn symbol(relation: Relation) -> &'static str {
    [[">=", ">"], ["<=", "<"]][usize::from(relation.is_below)][usize::from(relation.is_strict)]
}

impl InequalityGoal {
    pub(crate) fn of(all_of: Vec<Inequality>) -> Self {
        Self {
            all_of,
            ..Self::default()
        }
    }

    pub(crate) fn formulas(&self) -> Vec<Formula> {
        let ranges = self.for_all.iter().flat_map(|range| [range.lo, range.hi]);
        let sides = self
            .all_of
            .iter()
            .flat_map(|inequality| [inequality.0, inequality.2]);
        ranges
            .chain(sides)
            .chain(self.exists.iter().map(|pair| pair.1))
            .collect()
    }

    pub(crate) fn statement(&self, formulas: &Formulas) -> OrGap<String> {
        let all = self.formulas();
        let bodies = formulas
            .definitions_of(&all)
            .into_iter()
            .map(|index| formulas.definitions[index].body);
        if bodies
            .chain(all)
            .any(|formula| formulas.printed_size(formula) > LARGEST_TREE)
        {
            return Err(GapReason::LargeFormula);
        }
        let mut text = String::new();
        for range in self.given.iter().chain(&self.for_all) {
            text += &format!(
                "  forall {} : R, {} ->\n",
                formulas.print(range.variable),
                range.print(formulas)
            );
        }
        for &(variable, _) in &self.exists {
            text += &format!("  exists {} : R,\n", formulas.print(variable));
        }
        let (mut conjuncts, mut rest) = (Vec::new(), &self.all_of[..]);
        while let [Inequality(left, relation, right), after @ ..] = rest {
            let mut conjunct = format!(
                "{} {} {}",
                formulas.print(*left),
                symbol(*relation),
                formulas.print(*right)
            );
            rest = after;
            if let [Inequality(middle, next, last), after @ ..] = rest
                && (middle == right && relation.is_below && next.is_below)
            {
                conjunct += &format!(" {} {}", symbol(*next), formulas.print(*last));
                rest = after;
            }
            conjuncts.push(conjunct);
        }
        Ok(format!("{text}  {}", conjuncts.join(" /\\\n  ")))
    }

    /// Each range is mapped to `[0, 1]`, because Coq Interval needs numbers at its ends.
    pub(crate) fn proof(
        &self,
        formulas: &mut Formulas,
        constants: &mut ConstantEnclosures,
        deadline: Deadline,
    ) -> OrGap<ProofScript> {
        let mut opening: Vec<String> = Vec::new();
        let mut enclosures: HashMap<Formula, [Rational; 2]> = HashMap::new();
        for &VariableRange { variable, lo, hi } in &self.given {
            opening.push(format!("intros {0} H_{0}.", formulas.print(variable)));
            let [lo, hi] =
                [lo, hi].map(|end| formulas.exact(end).cloned().ok_or(GapReason::LargeFormula));
            enclosures.insert(variable, [lo?, hi?]);
        }
        let (mut values, mut units) = (self.exists.clone(), Vec::new());
        opening.extend(
            self.exists
                .iter()
                .map(|pair| format!("exists {}.", formulas.in_coq(pair.1).enclosed())),
        );
        for range in &self.for_all {
            let unit = formulas.parameter(&format!("u{}", units.len() + 1));
            let (lo, hi) = (
                formulas.substitute(range.lo, &values)?,
                formulas.substitute(range.hi, &values)?,
            );
            let length = formulas.binary(hi, Infix::Minus, lo);
            let offset = formulas.binary(unit, Infix::Times, length);
            values.push((range.variable, formulas.binary(lo, Infix::Plus, offset)));
            units.push(unit);
            opening.push(format!("sweep {}.", formulas.print(unit)));
        }
        let (mut tactics, mut margins, mut precision) = (Vec::new(), Vec::new(), None);
        for &Inequality(left, relation, right) in &self.all_of {
            let (low, high) = if relation.is_below {
                (left, right)
            } else {
                (right, left)
            };
            let (low, high) = (
                formulas.substitute(low, &values)?,
                formulas.substitute(high, &values)?,
            );
            let margin = formulas.binary(high, Infix::Minus, low);
            if low == high || formulas.exact(margin).is_some_and(|margin| *margin == 0) {
                tactics.push(if relation.is_strict {
                    Err(GapReason::TooClose)
                } else {
                    Ok(by_arithmetic(formulas, margin))
                }?);
                continue;
            }
            let chosen = simulation::find_options(
                formulas,
                (margin, relation.is_strict),
                &units,
                &enclosures,
                deadline,
            )?;
            precision = precision.max(chosen.precision);
            tactics.push(format!(
                "margin; interval{}.",
                with_clause(formulas, &chosen)
            ));
            margins.push(margin);
        }
        let needs = constants.enclose(formulas, &margins, (&self.given, &units), precision)?;
        let recalled: Vec<String> = needs.iter().map(|&x| constants.recall(x) + ".").collect();
        Ok(ProofScript {
            script: script(&opening, &recalled, &tactics),
            needs,
        })
    }
}

/// Lays out a proof: the `opening` tactics, those that recall enclosures of constants, and one for
/// each inequality.
fn script(opening: &[String], recalled: &[String], tactics: &[String]) -> String {
    let mut lines = Vec::new();
    if !opening.is_empty() {
        lines.push(opening.join(" "));
    }
    lines.extend(recalled.chunks(3).map(|few| few.join(" ")));
    match tactics {
        [only] => lines.push(only.clone()),
        [first, rest @ ..]
            if rest.iter().all(|other| other == first) && first.starts_with("margin") =>
        {
            lines.push(format!("repeat split; {first}"));
        }
        _ => {
            lines.push("repeat split.".into());
            lines.extend(tactics.iter().map(|tactic| format!("- {tactic}")));
        }
    }
    lines.iter().map(|line| format!("  {line}\n")).collect()
}

/// For two sides that are the same formula, or equal rationals.
fn by_arithmetic(formulas: &Formulas, margin: Formula) -> String {
    let definitions = formulas.definitions_of(&[margin]).into_iter();
    let names: Vec<&str> = definitions
        .map(|index| &formulas.definitions[index].name[..])
        .collect();
    match formulas.exact(margin) {
        Some(_) if !names.is_empty() => format!("cbv beta delta [{}]; lra.", names.join(" ")),
        _ => "lra.".into(),
    }
}

fn with_clause(formulas: &Formulas, chosen: &IntervalOptions) -> String {
    let mut options: Vec<String> = chosen
        .bisect
        .iter()
        .map(|&unit| format!("i_bisect {}", formulas.print(unit)))
        .collect();
    if let Some(&first) = chosen.bisect.first() {
        options.extend([
            format!("i_autodiff {}", formulas.print(first)),
            format!("i_depth {}", chosen.depth),
        ]);
    }
    options.extend(chosen.precision.map(|bits| format!("i_prec {bits}")));
    if options.is_empty() {
        String::new()
    } else {
        format!(" with ({})", options.join(", "))
    }
}
