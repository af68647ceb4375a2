//! The proof of a lower bound, or against an upper bound: an insertion tree, which
//! `library/LowerBound.v` checks.
//!
//! A claim by insertion brings its tree. For any other argument a tree is found, for the same bound
//! or a decimal just above it.
//!
//! Coq gets the tree's [`text`], packed into integers. A long tree is spread over modules: one for
//! its trunk, one for each *part* of its branches, and one that joins the parts into the theorem.

mod text;

use super::goal::{BoundGoal, BoundKind};
use super::module::{BoundProof, CoqModule};
use super::names::ModuleNames;
use super::omission::Omission;
use crate::coq::shared::literal;
use crate::engine::Options;
use crate::input::stored_trees::trees_of;
use crate::kernel::certificate::{Certificate, Tree};
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval};
use crate::kernel::language::Claim;
use crate::kernel::rules::insertion::InsertionGoal;
use crate::kernel::rules::insertion::plane::ONE;
use crate::prove::insertion::stored_or_found;
use rug::Rational;
use std::ops::Range;
use text::definition;

/// Enough to hold any limit exactly.
const BITS: u32 = 64;

/// The branches are spread over this many files, for `make` to compile side by side.
const PARTS: usize = 16;

/// In characters. A shorter part would take less time than starting Coq, and a longer one much
/// memory.
const SHORTEST_PART: usize = 100_000;
const LONGEST_PART: usize = 2_000_000;

/// Each part replays the trunk, so it is made at least this many times as long.
const TRUNKS_IN_A_PART: usize = 4;

const HEADER: &str = "(* Hints for the checker of LowerBound.v. They need no trust. *)
From Coq Require Import Reals Lra List Uint63.
From Certify Require Import Problem InsertionScript LowerBound.
Import ListNotations.
";

pub(super) fn tree_of<'a>(certificate: &'a Certificate, claim: &Claim) -> Option<&'a Tree> {
    let label = Claim::label(&claim.key);
    trees_of(certificate)
        .filter(|(owner, _)| *owner == label)
        .last()
        .map(|(_, tree)| tree)
}

pub(super) fn evidence(
    name: String,
    goal: &BoundGoal,
    stored: Option<&Tree>,
    names: &mut ModuleNames,
    options: &Options,
) -> Result<BoundProof, Omission> {
    // Coq's root has the window from 1 to the limit, which must not be empty.
    let decimal = goal.bound.above.clone().max(Rational::from(1));
    let bound = Interval::rational(&decimal, BITS);
    let (target, opening) = if goal.kind == BoundKind::Unachievable {
        let target = InsertionGoal::above(goal.servants, &bound)?;
        (target, unachievable(target, &decimal))
    } else {
        (
            InsertionGoal::new(goal.servants, &bound)?,
            lower_bound(goal.servants, &decimal),
        )
    };
    // The decimal may round to another limit than the claim's own bound did.
    let tree = stored_or_found(stored, target, Deadline::after(options.time_limit))?;
    Ok(BoundProof {
        modules: modules(name, target, &opening, &tree, names),
        decimal,
    })
}

/// A theorem, and its proof up to where a lower bound is left to show.
fn lower_bound(servants: usize, decimal: &Rational) -> String {
    format!(
        "\nTheorem proved : lower_bound {servants} {}.\nProof.\n",
        literal(decimal)
    )
}

/// The same for a bound below the tree's limit.
fn unachievable(InsertionGoal { servants, limit }: InsertionGoal, decimal: &Rational) -> String {
    format!(
        "
From Certify Require Sanity.
Theorem proved : ~ achievable {servants} {}.
Proof.
  apply (Sanity.unachievable_below {servants} ({limit} / {ONE})%R); [| lra].
",
        literal(decimal)
    )
}

/// One module if the branches make one part. Else one for the trunk, one for each part, and one for
/// the theorem.
fn modules(
    name: String,
    target: InsertionGoal,
    opening: &str,
    tree: &Tree,
    names: &mut ModuleNames,
) -> Vec<CoqModule> {
    let InsertionGoal { servants, limit } = target;
    let trunk = definition("trunk_text", &tree.trunk)
        + &format!("\nDefinition cases : tree := Tree {servants} {limit} trunk_text.\n");
    let ranges = parts(&tree.branches, part_length(tree));
    let parts = ranges
        .iter()
        .enumerate()
        .map(|(number, range)| part(number + 1, &tree.branches, range.clone()));
    let theorem = theorem(opening, limit, ranges.len());
    if ranges.len() == 1 {
        return vec![CoqModule {
            name,
            text: format!("{HEADER}{trunk}{}{theorem}", parts.collect::<String>()),
        }];
    }

    let import = |module: &CoqModule| format!("From Certify Require Import {}.\n", module.name);
    let mut modules = vec![CoqModule {
        name: names.fresh(&format!("{name}_trunk")),
        text: format!("{HEADER}{trunk}"),
    }];
    for part in parts {
        let name = names.fresh(&format!("{name}_part_{}", modules.len()));
        modules.push(CoqModule {
            name,
            text: format!("{HEADER}{}{part}", import(&modules[0])),
        });
    }
    let imports: String = modules.iter().map(import).collect();
    modules.push(CoqModule {
        name,
        text: format!("{HEADER}{imports}{theorem}"),
    });
    modules
}

fn part_length(tree: &Tree) -> usize {
    let total: usize = tree.branches.iter().map(String::len).sum();
    (total / PARTS)
        .clamp(SHORTEST_PART, LONGEST_PART)
        .max(TRUNKS_IN_A_PART * tree.trunk.len())
}

/// At least one run of branches. Each but the last is just long enough to have `length` characters.
fn parts(branches: &[String], length: usize) -> Vec<Range<usize>> {
    let (mut parts, mut start, mut characters) = (Vec::new(), 0, 0);
    for (index, branch) in branches.iter().enumerate() {
        if characters >= length {
            parts.push(start..index);
            (start, characters) = (index, 0);
        }
        characters += branch.len();
    }
    parts.push(start..branches.len());
    parts
}

fn part(number: usize, branches: &[String], range: Range<usize>) -> String {
    let count = if range.end == branches.len() {
        "None".into()
    } else {
        format!("(Some {}%nat)", range.len())
    };
    let from = range.start;
    definition(&format!("branches_{number}"), &branches[range].concat())
        + &format!(
            "
Lemma part_{number} : check_part cases {from} {count} branches_{number} = true.
Proof. vm_cast_no_check (eq_refl true). Qed.
"
        )
}

fn theorem(opening: &str, limit: i64, parts: usize) -> String {
    let earlier: String = (1..parts)
        .map(|number| format!("  apply (next_part _ _ _ _ part_{number}).\n"))
        .collect();
    format!(
        "{opening}  apply (by_insertion cases {limit}); [| reflexivity | lra].
{earlier}  exact (last_part _ _ _ part_{parts}).
Qed.
"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(branches: &[&str]) -> Vec<String> {
        branches.iter().map(|&branch| branch.into()).collect()
    }

    #[test]
    fn parts_hold_every_branch_once() {
        assert_eq!(
            parts(&texts(&["AA", "A", "AAAA", "A", "A", "A"]), 3),
            [0..2, 2..3, 3..6]
        );
        assert_eq!(parts(&texts(&["AAAA", "A"]), 3), [0..1, 1..2]);
        assert_eq!(parts(&[], 3), [Range { start: 0, end: 0 }]);
    }

    #[test]
    fn a_long_tree_is_spread_over_files_that_need_only_the_trunk() {
        let branches = [SHORTEST_PART - 1, 1, SHORTEST_PART, 1].map(|length| "B".repeat(length));
        let tree = Tree {
            trunk: "A".into(),
            branches: branches.into(),
        };
        let (target, opening) = (
            InsertionGoal {
                servants: 2,
                limit: 3 << 28,
            },
            lower_bound(2, &Rational::from(3)),
        );
        let modules = modules(
            "Far".into(),
            target,
            &opening,
            &tree,
            &mut ModuleNames::new(),
        );
        let names: Vec<&str> = modules.iter().map(|module| &module.name[..]).collect();
        assert_eq!(
            names,
            ["Far_trunk", "Far_part_1", "Far_part_2", "Far_part_3", "Far"]
        );
        for (module, range) in
            modules[1..]
                .iter()
                .zip(["0 (Some 2%nat)", "2 (Some 1%nat)", "3 None"])
        {
            assert!(
                module.text.contains(&format!("check_part cases {range} ")),
                "{range}"
            );
            assert!(
                module.text.contains("Import Far_trunk.")
                    && !module.text.contains("Import Far_part")
            );
        }
        assert!(
            modules[4]
                .text
                .contains("part_2).\n  exact (last_part _ _ _ part_3).")
        );
    }
}
