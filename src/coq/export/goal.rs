//! One theorem: its statement, and a proof script that the rehearsal expects Coq to accept.

use super::constants::Constants;
use super::formula::{Formula, Formulas};
use super::rehearse::{self, Plan};
use super::{Attempt, Omission};
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::Relation;
use rug::Rational;
use std::collections::HashMap;

pub(super) const LESS: Relation = Relation {
    is_below: true,
    is_strict: true,
};
pub(super) const AT_MOST: Relation = Relation {
    is_below: true,
    is_strict: false,
};

/// Coq reads a formula as a tree, with its definitions unfolded, and slowly past this size.
pub(super) const LARGEST_TREE: usize = 4000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Inequality(pub(super) Formula, pub(super) Relation, pub(super) Formula);

/// `lo <= variable <= hi`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Range {
    pub(super) variable: Formula,
    pub(super) lo: Formula,
    pub(super) hi: Formula,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Goal {
    /// The unknowns, each between two numbers.
    pub(super) given: Vec<Range>,
    pub(super) for_all: Vec<Range>,
    /// Variables that are said to exist, with their values.
    pub(super) exists: Vec<(Formula, Formula)>,
    pub(super) all_of: Vec<Inequality>,
}

#[derive(Clone)]
pub(super) struct Proof {
    /// The text between `Proof.` and `Qed.`
    pub(super) script: String,
    /// The enclosures of [`Constants`] that it uses.
    pub(super) needs: Vec<usize>,
}

impl Range {
    pub(super) fn print(&self, formulas: &Formulas) -> String {
        [self.lo, self.variable, self.hi]
            .map(|x| formulas.print(x))
            .join(" <= ")
    }
}

fn symbol(relation: Relation) -> &'static str {
    [[">=", ">"], ["<=", "<"]][usize::from(relation.is_below)][usize::from(relation.is_strict)]
}

impl Goal {
    pub(super) fn of(all_of: Vec<Inequality>) -> Self {
        Self {
            all_of,
            ..Self::default()
        }
    }

    pub(super) fn formulas(&self) -> Vec<Formula> {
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

    pub(super) fn statement(&self, formulas: &Formulas) -> Attempt<String> {
        let all = self.formulas();
        let bodies = formulas
            .definitions_of(&all)
            .into_iter()
            .map(|index| formulas.definitions[index].body);
        if bodies
            .chain(all)
            .any(|formula| formulas.printed_size(formula) > LARGEST_TREE)
        {
            return Err(Omission::LargeFormula);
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

    pub(super) fn proof(
        &self,
        formulas: &mut Formulas,
        constants: &mut Constants,
        deadline: Deadline,
    ) -> Attempt<Proof> {
        let mut lines: Vec<String> = Vec::new();
        let mut enclosures: HashMap<Formula, [Rational; 2]> = HashMap::new();
        for &Range { variable, lo, hi } in &self.given {
            lines.push(format!("intros {0} H_{0}.", formulas.print(variable)));
            let [lo, hi] =
                [lo, hi].map(|end| formulas.exact(end).cloned().ok_or(Omission::LargeFormula));
            enclosures.insert(variable, [lo?, hi?]);
        }
        let (mut values, mut units) = (self.exists.clone(), Vec::new());
        lines.extend(
            self.exists
                .iter()
                .map(|pair| format!("exists {}.", formulas.print_closed(pair.1))),
        );
        for range in &self.for_all {
            let unit = formulas.parameter(&format!("u{}", units.len() + 1));
            let (lo, hi) = (
                formulas.substitute(range.lo, &values)?,
                formulas.substitute(range.hi, &values)?,
            );
            let length = formulas.binary(hi, '-', lo);
            let offset = formulas.binary(unit, '*', length);
            values.push((range.variable, formulas.binary(lo, '+', offset)));
            units.push(unit);
            lines.push(format!("sweep {}.", formulas.print(unit)));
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
            let margin = formulas.binary(high, '-', low);
            if low == high || formulas.exact(margin).is_some_and(|margin| *margin == 0) {
                tactics.push(if relation.is_strict {
                    Err(Omission::Tie)
                } else {
                    Ok(by_arithmetic(formulas, margin))
                }?);
                continue;
            }
            let plan = rehearse::plan(
                formulas,
                (margin, relation.is_strict),
                &units,
                &enclosures,
                deadline,
            )?;
            precision = precision.max(plan.precision);
            tactics.push(format!("margin; interval{}.", options(formulas, &plan)));
            margins.push(margin);
        }
        let mut lines = if lines.is_empty() {
            lines
        } else {
            vec![lines.join(" ")]
        };
        let needs = constants.enclose(formulas, &margins, (&self.given, &units), precision)?;
        lines.extend(needs.chunks(3).map(|few| {
            few.iter()
                .map(|&x| constants.recall(x) + ".")
                .collect::<Vec<_>>()
                .join(" ")
        }));
        match &tactics[..] {
            [only] => lines.push(only.clone()),
            [first, rest @ ..]
                if rest.iter().all(|other| other == first) && first.starts_with("margin") =>
            {
                lines.push(format!("repeat split; {first}"));
            }
            _ => lines.extend(
                ["repeat split.".into()]
                    .into_iter()
                    .chain(tactics.iter().map(|step| format!("- {step}"))),
            ),
        }
        Ok(Proof {
            script: lines.iter().map(|line| format!("  {line}\n")).collect(),
            needs,
        })
    }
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

fn options(formulas: &Formulas, plan: &Plan) -> String {
    let mut options: Vec<String> = plan
        .bisect
        .iter()
        .map(|&unit| format!("i_bisect {}", formulas.print(unit)))
        .collect();
    if let Some(&first) = plan.bisect.first() {
        options.extend([
            format!("i_autodiff {}", formulas.print(first)),
            format!("i_depth {}", plan.depth),
        ]);
    }
    options.extend(plan.precision.map(|bits| format!("i_prec {bits}")));
    if options.is_empty() {
        String::new()
    } else {
        format!(" with ({})", options.join(", "))
    }
}
