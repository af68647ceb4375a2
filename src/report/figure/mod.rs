//! Figures. Their curves are floating-point illustrations; verdicts and enclosures in captions are the checker's.

mod axes;
mod canvas;
mod charts;
mod crossings;
mod disk;
mod drawing;
mod landmarks;
mod polyline;
mod ranges;
mod scene;
mod track;

pub(crate) use drawing::Drawing;
pub(crate) use ranges::chart as bounds_chart;

use super::Row;
use super::bounds::{Bound, Side, is_cost};
use super::text::full_stop;
use crate::certificate::Verdict;
use crate::check::Witness;
use crate::engine::Options;
use crate::statement::{Assertion, Statement};
use landmarks::Dash;
use scene::Scene;

const PANEL_HEIGHT: f64 = 320.0;
/// More labels than these would hide the picture.
const MOST_NAMED_ROBOTS: usize = 12;
const MOST_CROSSINGS: usize = 6;

/// A strategy, with what its file claims of its cost.
pub(crate) struct Figure<'a> {
    scene: Scene,
    /// The headline if that bounds the cost, and else the first claim that does.
    bound: Option<Bound<'a>>,
    /// A claim whose left side is the cost.
    cost: Option<Row<'a>>,
    worst: Vec<Dash>,
    crossings: Vec<f64>,
}

impl<'a> Figure<'a> {
    /// `rows` are the statement's checked claims. `None` if it has no robots.
    pub(crate) fn of(statement: &Statement, rows: &[Row<'a>], options: &Options) -> Option<Self> {
        statement.strategy.robots.first()?;
        let scene = Scene::of(statement, options);
        let bounds = rows.iter().filter_map(|&row| Bound::of(row, &statement.terms));
        let bound = bounds.filter(|bound| bound.side == Side::Upper).min_by_key(|bound| !bound.row.is_headline());
        let cost = rows.iter().copied().filter(|row| row.outcome.hi().is_some()).find(|row| {
            matches!(row.outcome.claim().assertion,
                Assertion::Compare { left, .. } | Assertion::Printed { left, .. } if is_cost(left, &statement.terms))
        });
        let witness = cost.and_then(|row| match row.outcome.finding().witness.as_ref()? {
            Witness::Exit { finder, time, .. } => Some(scene.dash(*finder, time.lo().to_f64())),
            Witness::Point(_) => None,
        });
        let (worst, crossings) = (scene.worst_exits(witness), scene.crossings());
        Some(Self { scene, bound, cost, worst, crossings })
    }

    /// Whether the strategy was shown feasible, shown infeasible, or neither.
    pub(crate) fn feasibility(&self) -> (Verdict, Option<&str>) {
        (self.scene.feasibility.0, self.scene.feasibility.1.as_deref())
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
            Some(_) => self.scene.spans.iter().map(|span| span.times[1]).fold(0.0, f64::max),
            None => self.scene.tracks.iter().map(track::Track::end).fold(0.0, f64::max),
        };
        [self.worst.first().map_or(last, |dash| dash.time), last]
    }

    fn shown_crossings(&self) -> &[f64] {
        &self.crossings[..self.crossings.len().min(MOST_CROSSINGS)]
    }

    /// `is_live` adds the hidden parts that the page's slider moves.
    pub(crate) fn draw(&self, title: &str, is_live: bool) -> Drawing {
        let mut panels = vec![self.disk(if self.worst.is_empty() { "Paths" } else { "(a) Paths" }, is_live)];
        if !self.worst.is_empty() {
            let window = self.window();
            panels.push(self.costs("(b) Cost of the exit that each robot finds", window, is_live));
            panels.extend(window.map(|window| self.zoom("(c) Zoom at the bound", window, is_live)));
            if let Some(approach) = &self.scene.approach {
                let heading = format!("({}) Crossing the equidistant line", if window.is_some() { 'd' } else { 'c' });
                panels.push(self.offsets(&heading, approach, window, is_live));
            }
        }
        Drawing { title: title.into(), panels, caption: self.caption() }
    }

    fn caption(&self) -> String {
        let name = |robot: usize| match &self.scene.tracks[robot].name[..] {
            "queen" => "the queen".into(),
            name => canvas::shorten(name, 40),
        };
        let mut sentences = Vec::new();
        if let Some(Bound { row, .. }) = &self.bound {
            let claim = canvas::shorten(row.outcome.statement(), 80);
            sentences.push(format!("The claim “{claim}” is {}.", row.outcome.verdict()));
        }
        sentences.extend(
            self.cost.map(|row| {
                format!("The checker finds that this strategy costs {}", full_stop(&row.certified_digits()))
            }),
        );
        if let (_, Some(reason)) = self.feasibility() {
            sentences.push(format!("No cost is drawn: {reason}."));
        }
        if !self.scene.is_whole {
            sentences.push("A path ends before its first move that cannot be drawn.".into());
        }
        if !self.worst.is_empty() {
            let leaver = if let [only] = self.scene.leavers[..] { name(only) } else { "the farthest leaver".into() };
            sentences.push(match self.worst.len() {
                1 => format!("A star marks the worst exit, and a thin arrow {leaver}’s dash to it."),
                _ => format!(
                    "Stars mark exits within {} of the worst cost, and thin arrows {leaver}’s dashes to them.",
                    landmarks::TIE
                ),
            });
        }
        if let Some(approach) = self.scene.approach {
            let ([a, b], robot) = (approach.pair.map(name), name(approach.robot));
            sentences
                .push(format!("A diamond marks where {robot}’s curve meets the line equidistant from {a} and {b}."));
        }
        sentences.push("The curves and their labels are floating-point illustrations, and prove nothing.".into());
        sentences.join(" ")
    }
}
