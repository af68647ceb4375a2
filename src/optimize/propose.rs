//! From a claim file to a strategy that looks better in doubles.

use super::document::EditableFile;
use super::error::{NoGain, Untunable};
use super::float::descent::{Candidate, Descent};
use super::float::design::Design;
use super::float::held::HoldReason;
use super::template::{Template, value_of};
use super::{ConstantState, OptimizeRequest, TunedConstant, paths};
use crate::input::advice::suggestion;
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::{ClaimSet, words};
use crate::prove;
use std::collections::HashMap;
use std::time::{Duration, Instant};

/// Every step reads the file twice for each constant, and compares all arcs in pairs.
pub(super) const MOST_CONSTANTS: usize = 100;
pub(super) const MOST_FIXED_MOVES: usize = 1000;

/// How often the search starts again from its own result.
const MOST_ROUNDS: usize = 8;

/// The share of the time limit for finding the minimum. The rest is for making it short.
const SEARCH_SHARE: f64 = 0.6;

/// What may change in a strategy, and where it starts.
pub(super) struct Tuning {
    template: Template,
    start: Design,
    names: Vec<String>,
    /// The constants to be tuned that no remaining move uses.
    unused: Vec<String>,
}

pub(super) struct ProposedStrategy {
    /// The new strategy, or why there is none.
    pub document: Result<EditableFile, NoGain>,
    pub constants: Vec<TunedConstant>,
    pub corners: usize,
    pub ran_out_of_time: bool,
}

/// The names to tune, in plain spelling, each once.
pub(super) fn chosen(
    document: &EditableFile,
    request: &OptimizeRequest,
) -> Result<Vec<String>, Untunable> {
    let entries = document.definitions.iter();
    let Some(names) = &request.tune else {
        return Ok(entries
            .filter(|entry| entry.plain_number().is_some())
            .filter_map(|entry| entry.constant())
            .collect());
    };
    let known: Vec<String> = entries.filter_map(|entry| entry.constant()).collect();
    let names: Vec<String> = names
        .iter()
        .map(|name| {
            <[String; 1]>::try_from(words(name)).map_or_else(|_| name.clone(), |[plain]| plain)
        })
        .collect();
    match names.iter().find(|name| !known.contains(name)) {
        Some(name) => Err(Untunable::UnknownConstant {
            name: name.clone(),
            suggestion: suggestion(name, known.iter().map(String::as_str)),
        }),
        None => Ok(known
            .into_iter()
            .filter(|name| names.contains(name))
            .collect()),
    }
}

impl Tuning {
    pub fn new(
        mut document: EditableFile,
        claim_set: &ClaimSet,
        chosen: Vec<String>,
        frees_paths: bool,
        deadline: Deadline,
    ) -> Result<Self, Untunable> {
        let strategy = &claim_set.strategy;
        let stretches = match frees_paths {
            true => paths::take_out(
                &mut document,
                strategy,
                &mut prove::estimator(claim_set, deadline),
            ),
            false => Some(Vec::new()),
        };
        let stretches = stretches.ok_or(Untunable::BeyondDoubles)?;
        let is_fixed = |robot: usize| stretches.iter().all(|stretch| stretch.robot != robot);
        if let Some((_, robot)) = strategy
            .robots
            .iter()
            .enumerate()
            .find(|(i, robot)| robot.has_curves() && is_fixed(*i))
        {
            let robot = robot.name.clone();
            return Err(Untunable::FixedCurve { robot });
        }
        let fixed_moves: usize = document.robots.iter().map(|(_, moves)| moves.len()).sum();
        if fixed_moves > MOST_FIXED_MOVES {
            return Err(Untunable::TooManyFixedMoves);
        }
        document.drop_unused();
        let places: HashMap<String, usize> = document
            .definitions
            .iter()
            .enumerate()
            .filter_map(|(place, entry)| Some((entry.constant()?, place)))
            .collect();
        let (names, unused): (Vec<String>, _) = chosen
            .into_iter()
            .partition(|name| places.contains_key(name));
        if names.len() > MOST_CONSTANTS {
            return Err(Untunable::TooManyConstants);
        }
        let slot = |name: &String| {
            let value = document.definitions[places[name]]
                .plain_number()
                .or_else(|| value_of(&document, name, deadline));
            value
                .map(|value| (places[name], value))
                .ok_or_else(|| Untunable::NotANumber { name: name.clone() })
        };
        let slots: Vec<(usize, f64)> = names.iter().map(slot).collect::<Result<_, _>>()?;
        let start = Design {
            constants: slots.iter().map(|slot| slot.1).collect(),
            stretches,
        };
        Ok(Self {
            template: Template::new(document, slots, strategy.leavers.clone(), deadline),
            start,
            names,
            unused,
        })
    }

    /// Looks for a strategy that costs at least `tolerance` less than `old_cost`.
    pub fn solve(self, old_cost: f64, tolerance: f64, time_limit: Duration) -> ProposedStrategy {
        let began = Instant::now();
        let deadline = began.checked_add(time_limit);
        let early = deadline.map(|_| began + time_limit.mul_f64(SEARCH_SHARE));
        let mut search = Descent {
            family: &self.template,
            tuned: (0..self.names.len()).collect(),
            deadline: early,
        };
        let Some(mut start) = search.assess(self.start.clone()) else {
            let is_late = search.out_of_time();
            let reason = if is_late {
                NoGain::OutOfTime
            } else {
                NoGain::GapInDoubles
            };
            return self.no_gain(reason, &[], is_late);
        };
        let held = search.hold_immovable(&mut start);
        if search.tuned.is_empty() && start.design.stretches.is_empty() {
            return self.no_gain(NoGain::NothingIsFree, &held, false);
        }
        let mut ran_out_of_time = false;
        let mut result: Option<Candidate> = None;
        // Rounding can close an arc that the descent had to keep open, and so make room for more.
        for _ in 0..MOST_ROUNDS {
            let mut round = search.clone();
            if let Some(last) = &result {
                start = last.clone();
                round.hold_immovable(&mut start);
            }
            let best = round.refine(start.clone(), tolerance);
            ran_out_of_time = round.out_of_time();
            let to_beat = result.as_ref().map_or(old_cost, |last| last.cost);
            let gain = to_beat - best.cost;
            if gain <= tolerance {
                break;
            }
            round.deadline = deadline;
            let limit = round_target(best.cost, tolerance.min(gain / 2.0));
            let simple = round.simplify(best, limit);
            if result.is_some() && simple.cost >= to_beat {
                break;
            }
            result = Some(simple);
            if ran_out_of_time {
                break;
            }
        }
        let Some(Candidate { design, .. }) = result else {
            return self.no_gain(NoGain::BelowTolerance(tolerance), &held, ran_out_of_time);
        };
        let mut document = self.template.filled(&design.constants);
        paths::put_back(&mut document, &design.stretches);
        ProposedStrategy {
            document: Ok(document),
            constants: self.states(&design.constants, &held),
            corners: design.corners(),
            ran_out_of_time,
        }
    }

    fn no_gain(
        &self,
        reason: NoGain,
        held: &[(usize, HoldReason)],
        ran_out_of_time: bool,
    ) -> ProposedStrategy {
        let mut constants = self.states(&self.start.constants, held);
        constants.retain(|constant| matches!(constant.state, ConstantState::Held(_)));
        ProposedStrategy {
            document: Err(reason),
            constants,
            corners: 0,
            ran_out_of_time,
        }
    }

    fn states(&self, values: &[f64], held: &[(usize, HoldReason)]) -> Vec<TunedConstant> {
        let state = |index: usize| match held.iter().find(|(other, _)| *other == index) {
            Some(&(_, reason)) if values[index] == self.start.constants[index] => {
                ConstantState::Held(reason)
            }
            _ => ConstantState::Tuned {
                from: self.start.constants[index],
                to: values[index],
            },
        };
        let states = (0..values.len())
            .map(state)
            .chain(self.unused.iter().map(|_| ConstantState::Dropped));
        self.names
            .iter()
            .chain(&self.unused)
            .cloned()
            .zip(states)
            .map(|(name, state)| TunedConstant { name, state })
            .collect()
    }
}

/// Just under the shortest decimal that lies between a quarter of `room` and all of it above
/// `cost`.
fn round_target(cost: f64, room: f64) -> f64 {
    let decimal = |places| ((cost + room) * 10f64.powi(places)).floor() / 10f64.powi(places);
    let target = (0..15)
        .map(decimal)
        .find(|target| target - cost >= room / 4.0);
    target.unwrap_or(cost + room) - room / 100.0
}
