//! A plan as a progress file holds it: a list of numbers, in the digits of a tree.
//!
//! An insertion is `INSERT` plus its number of cases, then its point, and then each case's robot,
//! index and plan.

use super::plan::{PlannedCase, Spot, TreePlan};
use super::search::on_deep_stacks;
use super::text::{code_of, write_number};
use crate::kernel::certificate::Tree;
use crate::kernel::enclosure::{Deadline, Stop};
use crate::kernel::limits;
use crate::kernel::rules::insertion::node::InsertionNode;
use crate::kernel::rules::insertion::plane::CirclePoint;
use crate::kernel::rules::insertion::script::{Script, TreeStep};
use crate::kernel::rules::insertion::{Flaw, InsertionGoal, walk};

const OPEN: usize = 0;
const ELSEWHERE: usize = 1;
const CHAINS: usize = 2;
const INSERT: usize = 3;

impl TreePlan {
    pub(crate) fn to_text(&self) -> String {
        let mut text = String::new();
        on_deep_stacks(|| self.write(&mut text));
        text
    }

    fn write(&self, text: &mut String) {
        match self {
            Self::Open => write_number(OPEN, text),
            Self::Elsewhere => write_number(ELSEWHERE, text),
            Self::Chains => write_number(CHAINS, text),
            Self::Insert(insertion) => {
                write_number(INSERT + insertion.cases.len(), text);
                write_number(code_of(insertion.point), text);
                for PlannedCase { spot, plan } in &insertion.cases {
                    write_number(spot.robot, text);
                    write_number(spot.index, text);
                    plan.write(text);
                }
            }
        }
    }

    pub(crate) fn from_text(goal: InsertionGoal, text: &str) -> Result<Self, Stop> {
        let Some(root) = InsertionNode::root(goal.servants, goal.limit) else {
            return Ok(Self::Chains);
        };
        let mut script = Script::new(text);
        let plan = on_deep_stacks(|| read(&root, &mut script))?;
        if script.is_finished() {
            Ok(plan)
        } else {
            Err(Flaw::TextLeftOver.into())
        }
    }

    /// The plan of a tree whose branches may still defer nodes. Unwanted branches are left to other
    /// shards.
    pub(crate) fn from_tree(
        goal: InsertionGoal,
        tree: &Tree,
        is_wanted: impl Fn(usize) -> bool + Sync,
    ) -> Result<Self, Stop> {
        let roots = goal.deferred_by(&tree.trunk, Deadline::default())?;
        if roots.len() != tree.branches.len() {
            return Err(Flaw::WrongBranchCount.into());
        }
        let Some(root) = InsertionNode::root(goal.servants, goal.limit) else {
            return Ok(Self::Chains);
        };
        on_deep_stacks(|| {
            let mut branches = Vec::new();
            for (index, (root, text)) in roots.into_iter().zip(&tree.branches).enumerate() {
                // The kernel's limits keep the recursion below within bounds.
                walk(
                    root.clone(),
                    text,
                    limits::INSERTION_BRANCHES,
                    Deadline::default(),
                )?;
                branches.push(match is_wanted(index) {
                    true => read_tree(root, &mut Script::new(text), &mut || Self::Open)?,
                    false => Self::Elsewhere,
                });
            }
            let mut branches = branches.into_iter();
            Ok(read_tree(root, &mut Script::new(&tree.trunk), &mut || {
                branches.next().unwrap_or_default()
            })?)
        })
    }
}

fn read(node: &InsertionNode, script: &mut Script) -> Result<TreePlan, Flaw> {
    let count = match script.number()? {
        OPEN => return Ok(TreePlan::Open),
        ELSEWHERE => return Ok(TreePlan::Elsewhere),
        CHAINS => return Ok(TreePlan::Chains),
        number => number - INSERT,
    };
    let point = script.fraction()?;
    let places = node.places_for(CirclePoint::at(point))?;
    let mut cases = Vec::new();
    for _ in 0..count {
        let wanted = (script.number()?, script.number()?);
        let place = places
            .iter()
            .find(|place| (place.robot, place.index) == wanted)
            .ok_or(Flaw::NoSuchVisit)?;
        let plan = read(&node.with(place).ok_or(Flaw::NoSuchVisit)?, script)?;
        cases.push(PlannedCase {
            spot: Spot::of_place(node, place),
            plan,
        });
    }
    Ok(TreePlan::insert(point, cases))
}

/// Keeps the insertions of a tree's text, and of each split the early case: the late one is closed
/// by chains.
fn read_tree(
    mut node: InsertionNode,
    script: &mut Script,
    deferred: &mut dyn FnMut() -> TreePlan,
) -> Result<TreePlan, Flaw> {
    loop {
        let rest = match script.step()? {
            TreeStep::Defer => return Ok(deferred()),
            TreeStep::Insert(point) => {
                let mut cases = Vec::new();
                for place in node.places_for(CirclePoint::at(point))? {
                    let Some(child) = node.with(&place) else {
                        continue;
                    };
                    cases.push(PlannedCase {
                        spot: Spot::of_place(&node, &place),
                        plan: read_tree(child, script, deferred)?,
                    });
                }
                return Ok(TreePlan::insert(point, cases));
            }
            TreeStep::Split { visit, at } => {
                let (late, early) = node.split(visit, at)?;
                late.map(|late| read_tree(late, script, deferred))
                    .transpose()?;
                early
            }
            TreeStep::Mirror { top, bottom } => node.mirror(top, bottom)?,
            TreeStep::Confine(chain) => chain.apply(node)?,
        };
        let Some(rest) = rest else {
            return Ok(TreePlan::Chains);
        };
        node = rest;
    }
}
