//! Has Coq enclose each large constant once. Unfolding it in every goal would take many times as
//! long.

use crate::coq::export::formula::{Formula, Formulas, Shape, VariableRange};
use crate::coq::export::gap::{GapReason, OrGap};
use indexmap::IndexMap;
use std::collections::{BTreeSet, HashMap, HashSet};

/// Coq reads a formula as a tree, with its definitions unfolded, and slowly past this size.
pub(super) const LARGEST_TREE: usize = 4000;

/// A constant whose tree is larger gets an enclosure. A rational is worth keeping exact for longer.
const LARGEST_CONSTANT: usize = 12;
const LARGEST_RATIONAL: usize = 400;

struct ConstantEnclosure {
    /// The proof term, with its arguments.
    applied: String,
    text: String,
    needs: Vec<usize>,
}

/// By constant, precision, and the enclosures of the unknowns in it. Each comes after those that it
/// needs.
#[derive(Default)]
pub(crate) struct ConstantEnclosures(
    IndexMap<(Formula, Option<u32>, Vec<VariableRange>), ConstantEnclosure>,
);

impl ConstantEnclosures {
    /// The enclosures that a proof about `roots` should start from.
    pub(crate) fn enclose(
        &mut self,
        formulas: &mut Formulas,
        roots: &[Formula],
        (given, units): (&[VariableRange], &[Formula]),
        precision: Option<u32>,
    ) -> OrGap<Vec<usize>> {
        let mut enclosed: HashMap<Formula, usize> = HashMap::new();
        for constant in large_constants(formulas, roots, units)? {
            let variables = formulas.variables(&[constant]);
            let given: Vec<VariableRange> = given
                .iter()
                .copied()
                .filter(|range| variables.contains(&range.variable))
                .collect();
            let key = (constant, precision, given);
            let index = self.0.get_index_of(&key).unwrap_or_else(|| {
                let needs = nearest(formulas, &[constant], &enclosed);
                let enclosure = self.write(formulas, &key, needs);
                self.0.insert_full(key, enclosure).0
            });
            enclosed.insert(constant, index);
        }
        Ok(nearest(formulas, roots, &enclosed))
    }

    fn write(
        &self,
        formulas: &mut Formulas,
        (constant, precision, given): &(Formula, Option<u32>, Vec<VariableRange>),
        needs: Vec<usize>,
    ) -> ConstantEnclosure {
        let printed = formulas.print(*constant);
        let bits = precision.map(|bits| bits.to_string()).unwrap_or_default();
        let name = formulas.names.fresh(&format!(
            "{}_in{bits}",
            printed.split(' ').next().unwrap_or_default()
        ));
        let (mut applied, mut binders) = (name.clone(), String::new());
        for range in given {
            let variable = formulas.print(range.variable);
            applied += &format!(" {variable} H_{variable}");
            binders += &format!(
                " ({variable} : R) (H_{variable} : {})",
                range.print(formulas)
            );
        }
        let options = precision
            .map(|bits| format!(" with (i_prec {bits})"))
            .unwrap_or_default();
        let facts: String = needs
            .iter()
            .map(|&index| self.recall(index) + "; ")
            .collect();
        let gap = if given.is_empty() { " " } else { "\n  " };
        let text = format!(
            "Definition {name}{binders} :={gap}ltac:({facts}interval ({printed}){options}).\n"
        );
        ConstantEnclosure {
            applied: if given.is_empty() {
                applied
            } else {
                format!("({applied})")
            },
            text,
            needs,
        }
    }

    /// The tactic that brings an enclosure into a proof.
    pub(crate) fn recall(&self, index: usize) -> String {
        format!("pose proof {}", self.0[index].applied)
    }

    /// The text of these enclosures and of all that they need.
    pub(crate) fn print(&self, wanted: &[usize]) -> String {
        let (mut found, mut pending) = (BTreeSet::new(), wanted.to_vec());
        while let Some(index) = pending.pop() {
            if found.insert(index) {
                pending.extend(&self.0[index].needs);
            }
        }
        found
            .into_iter()
            .map(|index| &self.0[index].text[..])
            .collect()
    }
}

/// The enclosures that Coq meets first as it unfolds `roots`.
fn nearest(
    formulas: &Formulas,
    roots: &[Formula],
    enclosed: &HashMap<Formula, usize>,
) -> Vec<usize> {
    let (mut seen, mut pending, mut found) = (HashSet::new(), roots.to_vec(), BTreeSet::new());
    while let Some(part) = pending.pop() {
        match enclosed.get(&part) {
            Some(&index) => drop(found.insert(index)),
            None if seen.insert(part) => pending.extend(formulas.shape(part).evaluated_operands()),
            None => {}
        }
    }
    found.into_iter().collect()
}

/// Each comes after those inside it.
fn large_constants(
    formulas: &Formulas,
    roots: &[Formula],
    units: &[Formula],
) -> OrGap<Vec<Formula>> {
    let (mut sizes, mut constants) = (HashMap::new(), Vec::new());
    for part in formulas.parts(roots, Shape::evaluated_operands) {
        let shape = formulas.shape(part);
        let size = shape
            .evaluated_operands()
            .iter()
            .map(|x| sizes[x])
            .sum::<usize>()
            + 1;
        if size > LARGEST_TREE {
            return Err(GapReason::LargeFormula);
        }
        // Other calls are left alone: Coq can take exponential time to tell two nested calls apart.
        let is_unknown =
            |x: &Formula| matches!(formulas.shape(*x), Shape::Variable(_)) && !units.contains(x);
        let is_large = matches!(shape, Shape::Named { .. })
            && shape.printed_operands().iter().all(is_unknown)
            && size
                > if formulas.exact(part).is_none() {
                    LARGEST_CONSTANT
                } else {
                    LARGEST_RATIONAL
                };
        constants.extend(is_large.then_some(part));
        sizes.insert(part, if is_large { 1 } else { size });
    }
    Ok(constants)
}
