//! Figures of strategies, and the chart of bounds. Their curves are floating-point illustrations;
//! the verdicts and enclosures in their captions are the kernel's.
//!
//! A [`Scene`] is a strategy as [`crate::sampling`] gives it: each robot's path, and the times at
//! which it is on new ground. It has no formulas of its own for places or costs. A [`Figure`] adds
//! what the file claims of the cost, and the landmarks that it finds by sampling the scene: the
//! worst exits, and the times at which a curve crosses the equidistant line.
//!
//! Each [`View`] of a figure is drawn on a [`Canvas`](canvas::Canvas), which clips and simplifies
//! curves and finds room for labels, and becomes a [`Panel`]. A [`Drawing`] is some panels with a
//! title and a caption, as part of the report or as an SVG file. [`ImageFormat`] turns the SVG into
//! PDF or PNG. [`bounds_chart`] makes a drawing in the same way, from the bounds on the optimum.

mod axes;
mod canvas;
mod charts;
mod crossings;
mod disk;
mod drawing;
mod export;
mod landmarks;
mod pdf;
mod polyline;
mod ranges;
mod scene;
mod track;

pub(crate) use drawing::Drawing;
pub(crate) use export::ImageFormat;
pub(crate) use ranges::chart as bounds_chart;

use super::Row;
use super::bounds::{ClaimedBound, Side, is_cost};
use super::text::full_stop;
use crate::engine::Options;
use crate::kernel::certificate::Verdict;
use crate::kernel::check::Witness;
use crate::kernel::language::{Assertion, ClaimSet};
use crate::kernel::model::Evacuation;
use crate::sampling::FloatPath;
use canvas::Panel;
use scene::Scene;

const PANEL_HEIGHT: f64 = 320.0;
/// More labels than these would hide the picture.
const MOST_NAMED_ROBOTS: usize = 12;
const MOST_CROSSINGS: usize = 6;

/// The panels of a strategy's figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum View {
    /// The robots' paths in the disk
    #[value(alias = "disk", alias = "path")]
    Paths,
    /// The cost of each robot's exits, against time
    #[value(alias = "costs")]
    Cost,
    /// The worst exit against the claimed bound
    Zoom,
    /// Where a cost-preserving curve crosses the equidistant line
    Crossing,
}

impl View {
    const ALL: [Self; 4] = [Self::Paths, Self::Cost, Self::Zoom, Self::Crossing];

    fn heading(self) -> &'static str {
        match self {
            Self::Paths => "Paths",
            Self::Cost => "Cost of the exit that each robot finds",
            Self::Zoom => "Zoom at the bound",
            Self::Crossing => "Crossing the equidistant line",
        }
    }

    /// What a strategy must have for this panel to be drawn.
    pub(crate) fn need(self) -> &'static str {
        match self {
            Self::Paths => "a robot",
            Self::Cost => "a feasible strategy",
            Self::Zoom => "a claimed bound on the cost that is within 2% of it",
            Self::Crossing => "a `preserve` move that ends at `equidistant(...)`",
        }
    }
}

/// A strategy, with what its file claims of its cost.
pub(crate) struct Figure<'a> {
    scene: Scene,
    /// The headline if that bounds the cost, and else the first claim that does.
    bound: Option<ClaimedBound<'a>>,
    /// A claim whose left side is the cost.
    cost: Option<Row<'a>>,
    worst: Vec<Evacuation<f64>>,
    crossings: Vec<f64>,
}

impl<'a> Figure<'a> {
    /// `rows` are the claim set's checked claims. `None` if it has no robots.
    pub(crate) fn of(claim_set: &ClaimSet, rows: &[Row<'a>], options: &Options) -> Option<Self> {
        claim_set.strategy.robots.first()?;
        let scene = Scene::of(claim_set, options);
        // A claim by insertion speaks of all strategies, and perhaps for another number of
        // servants.
        let of_strategy = rows
            .iter()
            .filter(|row| !row.outcome.claim().assertion.is_by_insertion());
        let bounds = of_strategy.filter_map(|&row| ClaimedBound::of(row, &claim_set.terms));
        let bound = bounds
            .filter(|bound| bound.side == Side::Upper)
            .min_by_key(|bound| !bound.row.is_headline());
        let encloses_cost = |row: &Row| match row.outcome.claim().assertion {
            Assertion::Compare { left, .. } | Assertion::Printed { left, .. } => {
                is_cost(left, &claim_set.terms) && row.outcome.hi().is_some()
            }
            _ => false,
        };
        let cost = rows.iter().copied().find(encloses_cost);
        let witness = cost.and_then(|row| match row.outcome.result().witness.as_ref()? {
            Witness::Exit { finder, time, .. } => {
                Some(scene.evacuation(*finder, time.lo().to_f64()))
            }
            Witness::Point(_) => None,
        });
        let (worst, crossings) = (scene.worst_exits(witness), scene.crossings());
        Some(Self {
            scene,
            bound,
            cost,
            worst,
            crossings,
        })
    }

    /// Whether the strategy was shown feasible, shown infeasible, or neither.
    pub(crate) fn feasibility(&self) -> (Verdict, Option<&str>) {
        (
            self.scene.feasibility.0,
            self.scene.feasibility.1.as_deref(),
        )
    }

    /// Whether a bound on the cost is drawn.
    pub(crate) fn has_bound(&self) -> bool {
        self.bound.is_some()
    }

    /// Whether the other figure shows all that this one would.
    pub(crate) fn repeats(&self, other: &Self) -> bool {
        let level = |figure: &Self| figure.bound.as_ref().map(|bound| bound.level.clone());
        let has_same_bound = self.bound.is_none() || level(self) == level(other);
        has_same_bound && self.scene.is_like(&other.scene)
    }

    /// The time at which a slider starts, and its last.
    pub(crate) fn slider_times(&self) -> [f64; 2] {
        let last = match self.worst.first() {
            Some(_) => self
                .scene
                .spans
                .iter()
                .map(|span| span.times[1])
                .fold(0.0, f64::max),
            None => self
                .scene
                .paths
                .iter()
                .map(FloatPath::end)
                .fold(0.0, f64::max),
        };
        [self.worst.first().map_or(last, |worst| worst.time), last]
    }

    fn shown_crossings(&self) -> &[f64] {
        &self.crossings[..self.crossings.len().min(MOST_CROSSINGS)]
    }

    pub(crate) fn has(&self, view: View) -> bool {
        match view {
            View::Paths => true,
            View::Cost => !self.worst.is_empty(),
            View::Zoom => self.window().is_some(),
            View::Crossing => self.has(View::Cost) && self.scene.approach.is_some(),
        }
    }

    /// Every panel that the strategy has. `is_live` adds the hidden parts that the page's slider
    /// moves.
    pub(crate) fn draw(&self, title: &str, is_live: bool) -> Drawing {
        self.draw_only(&View::ALL, title, is_live)
    }

    /// Those of these panels that the strategy has, lettered if they are several.
    pub(crate) fn draw_only(&self, views: &[View], title: &str, is_live: bool) -> Drawing {
        let views: Vec<View> = views
            .iter()
            .copied()
            .filter(|&view| self.has(view))
            .collect();
        let letter = |view: View| {
            let (letter, _) = ('a'..).zip(&views).find(|(_, other)| **other == view)?;
            (views.len() > 1).then(|| format!("({letter})"))
        };
        let window = self.window();
        let panel = |&view: &View| -> Option<Panel> {
            let heading =
                letter(view).map(|letter| letter + " ").unwrap_or_default() + view.heading();
            Some(match view {
                View::Paths => self.disk(&heading, is_live),
                View::Cost => self.costs(&heading, window.zip(letter(View::Zoom)), is_live),
                View::Zoom => self.zoom(&heading, window?, is_live),
                View::Crossing => {
                    self.offsets(&heading, self.scene.approach.as_ref()?, window, is_live)
                }
            })
        };
        Drawing {
            title: title.into(),
            panels: views.iter().filter_map(panel).collect(),
            caption: self.caption(),
        }
    }

    fn caption(&self) -> String {
        let name = |robot: usize| match &self.scene.paths[robot].name[..] {
            "queen" => "the queen".into(),
            name => canvas::shorten(name, 40),
        };
        let mut sentences = Vec::new();
        if let Some(ClaimedBound { row, .. }) = &self.bound {
            let claim = canvas::shorten(row.outcome.statement(), 80);
            sentences.push(format!("The claim “{claim}” is {}.", row.outcome.verdict()));
        }
        sentences.extend(self.cost.map(|row| {
            format!(
                "The kernel finds that this strategy costs {}",
                full_stop(&row.certified_digits())
            )
        }));
        if let (_, Some(reason)) = self.feasibility() {
            sentences.push(format!("No cost is drawn: {reason}."));
        }
        if !self.scene.is_complete {
            sentences.push("A path ends before its first move that cannot be drawn.".into());
        }
        if !self.worst.is_empty() {
            let leaver = if let [only] = self.scene.leavers[..] {
                name(only)
            } else {
                "the farthest leaver".into()
            };
            sentences.push(match self.worst.len() {
                1 => {
                    format!("A star marks the worst exit, and a thin arrow {leaver}’s dash to it.")
                }
                _ => format!(
                    "Stars mark exits within {} of the worst cost, and thin arrows {leaver}’s \
                     dashes to them.",
                    landmarks::EQUALLY_BAD
                ),
            });
        }
        if let Some(approach) = self.scene.approach {
            let ([a, b], robot) = (approach.pair.map(name), name(approach.robot));
            sentences.push(format!(
                "A diamond marks where {robot}’s curve meets the line equidistant from {a} and {b}."
            ));
        }
        sentences.push(
            "The curves and their labels are floating-point illustrations, and prove nothing."
                .into(),
        );
        sentences.join(" ")
    }
}
