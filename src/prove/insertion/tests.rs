//! Follows real strategies down the tree. At a strategy's certified cost, no step may lose it.

use super::children::with_scratch;
use super::deadlines::add_deadlines;
use super::search::next_points;
use super::text::write;
use super::vector::{Vector, real};
use crate::kernel::enclosure::Deadline;
use crate::kernel::rules::insertion::confine::Chain;
use crate::kernel::rules::insertion::node::{InsertionNode, QUEEN};
use crate::kernel::rules::insertion::plane::{CirclePoint, Fraction, ONE};
use crate::kernel::rules::insertion::script::TreeStep;
use crate::kernel::rules::insertion::walk;
use crate::{Options, Verdict};
use fastrand::Rng;
use std::f64::consts::TAU;

/// More than the rounding of a point or a time, in the kernel or here.
const SLOP: f64 = 5e-8;

struct TimedArc {
    robot: usize,
    start_angle: f64,
    start_time: f64,
    /// Negative if clockwise.
    length: f64,
}

/// What the kernel says of a claim file's strategy, turned so that the queen first meets the circle
/// at angle 0, and mirrored so that the top is found before the bottom.
struct FollowedStrategy {
    servants: usize,
    cost: f64,
    anchor_time: f64,
    arcs: Vec<TimedArc>,
}

impl FollowedStrategy {
    fn read(text: &str) -> Self {
        let text = text.split("[claims]").next().unwrap();
        let file: toml::Table = text.parse().unwrap();
        let mut robots: Vec<(&String, &toml::Value)> =
            file["robots"].as_table().unwrap().iter().collect();
        robots.sort_by_key(|(name, _)| *name != "queen");
        let mut questions = vec!["cost".to_owned()];
        for (name, moves) in &robots {
            for index in 1..=moves.as_array().unwrap().len() {
                questions.push(format!("time({name}, {index})"));
                questions.extend(
                    ["(1, 0)", "(0, 1)"].map(|axis| format!("dot(place({name}, {index}), {axis})")),
                );
            }
        }
        let claims: String = questions
            .iter()
            .enumerate()
            .map(|(key, left)| format!("c{key} = \"{left} < 99\"\n"))
            .collect();
        let checked = crate::check(
            "strategy",
            &format!("{text}\n[claims]\n{claims}"),
            &Options::default(),
        )
        .unwrap();
        assert!(
            checked
                .claims()
                .iter()
                .all(|claim| claim.verdict() == Verdict::Proved),
            "{text}"
        );
        let mut answers = checked
            .claims()
            .iter()
            .map(|claim| claim.hi().unwrap().parse::<f64>().unwrap());

        let (cost, mut anchor, mut arcs) = (answers.next().unwrap(), None, Vec::new());
        for (robot, (_, moves)) in robots.iter().enumerate() {
            let (mut start_time, mut start_angle) = (0.0, 0.0);
            for step in moves.as_array().unwrap() {
                let [time, x, y] = [(); 3].map(|()| answers.next().unwrap());
                match step.as_str().unwrap().split(' ').next().unwrap() {
                    "ccw" => arcs.push(TimedArc {
                        robot,
                        start_angle,
                        start_time,
                        length: time - start_time,
                    }),
                    "cw" => arcs.push(TimedArc {
                        robot,
                        start_angle,
                        start_time,
                        length: start_time - time,
                    }),
                    _ => {}
                }
                (start_time, start_angle) = (time, y.atan2(x));
                if robot == QUEEN && (x.hypot(y) - 1.0).abs() < 1e-9 {
                    anchor.get_or_insert((time, start_angle));
                }
            }
        }
        let (anchor_time, turn) = anchor.unwrap();
        arcs.iter_mut().for_each(|arc| arc.start_angle -= turn);
        let mut strategy = Self {
            servants: robots.len() - 1,
            cost,
            anchor_time,
            arcs,
        };
        let time_of =
            |y| (0..robots.len()).find_map(|robot| strategy.finds(robot, Vector { x: 0.0, y }));
        if time_of(1.0) > time_of(-1.0) {
            strategy
                .arcs
                .iter_mut()
                .for_each(|arc| (arc.start_angle, arc.length) = (-arc.start_angle, -arc.length));
        }
        strategy
    }

    /// When a robot is at a point, if nobody is there sooner.
    fn finds(&self, robot: usize, point: Vector) -> Option<f64> {
        let passes = self.arcs.iter().filter_map(|arc| {
            let way = ((point.y.atan2(point.x) - arc.start_angle) * arc.length.signum() + SLOP)
                .rem_euclid(TAU)
                - SLOP;
            (way <= arc.length.abs() + SLOP).then_some((arc.robot, arc.start_time + way))
        });
        let first = passes
            .clone()
            .map(|(_, time)| time)
            .fold(f64::INFINITY, f64::min);
        passes
            .filter(|&(finder, time)| finder == robot && time <= first + SLOP)
            .map(|(_, time)| time)
            .next()
    }

    fn fits(&self, node: &InsertionNode) -> bool {
        let follows = |robot: usize, route: usize| {
            let mut before = 0.0;
            node.route(route).all(|index| {
                let visit = node.visits()[index];
                let time = if index == 0 {
                    Some(self.anchor_time)
                } else {
                    self.finds(robot, visit.point.into())
                };
                let earliest = real(visit.earliest).max(before) - SLOP;
                time.inspect(|&time| before = time)
                    .is_some_and(|time| earliest <= time && time <= real(visit.latest) + SLOP)
            })
        };
        follows(QUEEN, QUEEN)
            && node
                .robots()
                .skip(1)
                .all(|route| (1..=self.servants).any(|robot| follows(robot, route)))
    }
}

/// How much was tried on the way down.
#[derive(Default)]
struct Tally {
    nodes: usize,
    chains_accepted: usize,
}

/// Takes the prover's steps, and at each node random ones too, which no prover would take.
fn follow(text: &str, rng: &mut Rng, tally: &mut Tally) {
    let strategy = FollowedStrategy::read(text);
    let mut node = InsertionNode::root(
        strategy.servants,
        (strategy.cost * ONE as f64).ceil() as i64,
    )
    .unwrap();
    while node.visits().len() < 150 {
        try_random_steps(&strategy, node.clone(), rng, tally);
        let points = next_points(&node).expect("the queen can meet a node that a strategy fits");
        let Some(&point) = points.first() else { return };
        let children = walk(
            node.clone(),
            &one_insertion(node, point),
            usize::MAX,
            Deadline::default(),
        )
        .unwrap();
        node = children
            .into_iter()
            .find(|child| strategy.fits(child))
            .expect("the strategy fits a child");
        tally.nodes += 1;
    }
}

/// The text with the deadlines and the insertion, which refutes each child that it can and defers
/// the others.
fn one_insertion(node: InsertionNode, point: Fraction) -> String {
    let mut text = String::new();
    with_scratch(|scratch| {
        let Some(node) = add_deadlines(scratch, node, point, &mut text) else {
            return;
        };
        write(&TreeStep::Insert(point), &mut text);
        for child in node
            .places_for(CirclePoint::at(point))
            .unwrap()
            .iter()
            .filter_map(|place| node.with(place))
        {
            match scratch
                .refuter
                .refute_mirror_image(&child)
                .or_else(|| scratch.refuter.refute(&child))
            {
                Some(refutation) => text += &refutation,
                None => write(&TreeStep::Defer, &mut text),
            }
        }
    });
    text
}

fn try_random_steps(
    strategy: &FollowedStrategy,
    mut node: InsertionNode,
    rng: &mut Rng,
    tally: &mut Tally,
) {
    let (count, first_event) = (node.visits().len(), node.route(QUEEN).end);
    let fraction = |rng: &mut Rng| Fraction::new(rng.i64(1..Fraction::DENOMINATOR)).unwrap();
    for _ in 0..300 {
        if rng.u8(..10) == 0 || first_event == count {
            let (late, early) = node.split(rng.usize(..count), fraction(rng)).unwrap();
            node = [late, early]
                .into_iter()
                .flatten()
                .find(|case| strategy.fits(case))
                .expect("the strategy fits a case");
            continue;
        }
        let links = (0..rng.usize(..4))
            .map(|_| (rng.usize(first_event..count), fraction(rng)))
            .collect();
        let target = if rng.bool() {
            rng.usize(..first_event)
        } else {
            rng.usize(..count)
        };
        let chain = Chain {
            start: rng.usize(..count),
            links,
            target,
        };
        if let Ok(rest) = chain.apply(node.clone()) {
            node = rest
                .filter(|rest| strategy.fits(rest))
                .unwrap_or_else(|| panic!("{chain:?} loses the strategy in {node:?}"));
            tally.chains_accepted += 1;
        }
    }
}

/// Every robot gets an arc, some get two, and the queen strays on her way.
fn random_strategy(rng: &mut Rng) -> String {
    let robots = rng.usize(2..=5);
    let mut owners: Vec<usize> = (0..robots)
        .chain((0..rng.usize(..2)).map(|_| rng.usize(..robots)))
        .collect();
    rng.shuffle(&mut owners);
    let mut cuts: Vec<String> = (0..owners.len())
        .map(|arc| {
            format!(
                "{:.3}",
                (arc as f64 + 0.6 * rng.f64()) * TAU / owners.len() as f64
            )
        })
        .collect();
    cuts.push(format!("({} + 2*pi)", cuts[0]));
    let mut routes = vec![Vec::new(); robots];
    for (owner, [low, high]) in owners.into_iter().zip(cuts.array_windows()) {
        let (start, way) = if rng.bool() {
            (low, "ccw")
        } else {
            (high, "cw")
        };
        if owner == QUEEN && rng.bool() {
            routes[owner].push(format!(
                "go ({:.2}, {:.2})",
                rng.f64() - 0.5,
                rng.f64() - 0.5
            ));
        }
        routes[owner].extend([format!("go C({start})"), format!("{way} {high} - {low}")]);
    }
    routes[QUEEN].push(format!(
        "go ({:.2}, {:.2})",
        rng.f64() - 0.5,
        rng.f64() - 0.5
    ));
    let name = |robot| {
        if robot == QUEEN {
            "queen".into()
        } else {
            format!("s{robot}")
        }
    };
    routes
        .iter()
        .enumerate()
        .fold("[robots]\n".into(), |text, (robot, route)| {
            text + &format!("{} = {route:?}\n", name(robot))
        })
}

#[test]
fn no_step_loses_the_best_known_strategies() {
    for servants in 1..=4 {
        let path = format!(
            "{}/proofs/upper-{servants}.toml",
            env!("CARGO_MANIFEST_DIR")
        );
        let mut tally = Tally::default();
        follow(
            &std::fs::read_to_string(path).unwrap(),
            &mut Rng::with_seed(servants),
            &mut tally,
        );
        assert!(
            tally.nodes >= 15 && tally.chains_accepted >= 5,
            "{} nodes, {} chains",
            tally.nodes,
            tally.chains_accepted
        );
    }
}

#[test]
fn no_step_loses_a_random_strategy() {
    let (mut rng, mut tally) = (Rng::with_seed(7), Tally::default());
    for _ in 0..60 {
        follow(&random_strategy(&mut rng), &mut rng, &mut tally);
    }
    assert!(
        tally.nodes >= 600 && tally.chains_accepted >= 100,
        "{} nodes, {} chains",
        tally.nodes,
        tally.chains_accepted
    );
}
