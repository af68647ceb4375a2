//! Cost against time, and its zoom at the bound.

use super::axes::{Axes, extent, padded};
use super::canvas::{ALARM, Canvas, GREY, Glyph, INK, PALE_ALARM, Panel, Pen, shorten};
use super::crossings::ordinal;
use super::polyline::simplify;
use super::track::Timed;
use super::{Figure, MOST_NAMED_ROBOTS, PANEL_HEIGHT};
use crate::kernel::model::Evacuation;
use crate::sampling::{Xy, between, distance};

/// Points for all curves of a chart together, and samples across it.
pub(super) const POINTS: usize = 3000;
pub(super) const SAMPLES: usize = 600;
/// The cost nearly meets the bound if the gap is at most this share of it.
const NEAR: f64 = 0.02;
/// Floating point cannot draw a smaller gap than this share.
const FINEST: f64 = 3e-9;

/// The ranges of time and cost in a zoom.
#[derive(Clone, Copy)]
pub(super) struct ZoomWindow {
    pub(super) times: [f64; 2],
    costs: [f64; 2],
}

/// Places along the longest run, for a label.
fn spots_along(runs: &[Vec<Xy>]) -> Vec<Xy> {
    let length = |run: &[Xy]| {
        run.windows(2)
            .map(|pair| distance(pair[0], pair[1]))
            .sum::<f64>()
    };
    let Some(run) = runs.iter().max_by(|a, b| length(a).total_cmp(&length(b))) else {
        return Vec::new();
    };
    let spot = |share: f64| {
        let mut left = share * length(run);
        run.windows(2).find_map(|pair| {
            let step = distance(pair[0], pair[1]);
            left -= step;
            (left < 0.0).then(|| between(pair[1], pair[0], -left / step))
        })
    };
    [0.3, 0.2, 0.4, 0.1, 0.5, 0.6, 0.7, 0.8]
        .into_iter()
        .filter_map(spot)
        .collect()
}

/// Tints what lies between a curve and the height `level`, where the curve is above it.
pub(super) fn tint_above(
    canvas: &mut Canvas,
    points: &[Timed],
    level: f64,
    colour: &str,
    budget: usize,
) {
    let top = canvas.frame[0][1];
    let above: Vec<Timed> = points
        .iter()
        .map(|&(time, [x, y])| (time, [x, y.min(level).max(top)]))
        .collect();
    if let [(_, first), .., (_, last)] = above[..]
        && above.iter().any(|point| point.1[1] < level - 0.5)
    {
        let outline = simplify(&above, budget).into_iter().map(|point| point.1);
        canvas.fill(
            &outline
                .chain([[last[0], level], [first[0], level]])
                .collect::<Vec<_>>(),
            colour,
        );
    }
}

impl Figure<'_> {
    /// Where the cost and the bound nearly meet, if they do.
    pub(super) fn window(&self) -> Option<ZoomWindow> {
        let (worst, bound) = (self.worst.first()?, self.bound.as_ref()?.level.to_f64());
        let [lo, hi] = extent([worst.cost, bound]);
        let gap =
            Some((hi - lo).max(FINEST * worst.cost)).filter(|&gap| gap <= NEAR * worst.cost)?;
        let costs = [lo - 1.1 * gap, hi + 0.7 * gap];
        let times = self.scene.times_above(worst, costs[0]);
        let near = padded(times, 1.0);
        let crossings = self
            .crossings
            .iter()
            .copied()
            .filter(|time| (near[0]..near[1]).contains(time));
        Some(ZoomWindow {
            times: padded(extent(crossings.chain(times)), 0.15),
            costs,
        })
    }

    /// The exits of each span that the times hold. Breaks too short to see are closed.
    fn curves(&self, times: [f64; 2]) -> Vec<Vec<Evacuation<f64>>> {
        let curves = self
            .scene
            .spans
            .iter()
            .map(|&span| self.scene.evacuations(span, times, SAMPLES));
        let mut curves: Vec<_> = curves.filter(|curve| !curve.is_empty()).collect();
        curves.dedup_by(|next, kept| {
            let last = kept[kept.len() - 1];
            let goes_on = last.finder == next[0].finder
                && next[0].time - last.time < (times[1] - times[0]) / SAMPLES as f64;
            if goes_on {
                kept.append(next);
            }
            goes_on
        });
        let stride = (3 * curves.len()).div_ceil(POINTS).max(1);
        curves.into_iter().step_by(stride).collect()
    }

    /// Draws the bound, each finder's curve and the worst exits. Gives each finder's runs.
    fn draw_costs(
        &self,
        canvas: &mut Canvas,
        axes: &Axes,
        curves: &[Vec<Evacuation<f64>>],
    ) -> Vec<Vec<Vec<Xy>>> {
        let bound = self
            .bound
            .as_ref()
            .map(|bound| bound.level.to_f64())
            .filter(|&at| axes.shows(axes.times[0], at));
        let level = bound.map(|bound| axes.times.map(|time| axes.at(time, bound)));
        let budget = POINTS / curves.len().max(1);
        let points = |curve: &[Evacuation<f64>]| -> Vec<Timed> {
            curve
                .iter()
                .map(|point| (point.time, axes.at(point.time, point.cost)))
                .collect()
        };
        if let Some(level) = level {
            curves.iter().for_each(|curve| {
                tint_above(canvas, &points(curve), level[0][1], PALE_ALARM, budget)
            });
            canvas.line(&level, Pen::solid(ALARM, 1.0));
        }
        let mut runs = vec![Vec::new(); self.scene.paths.len()];
        for curve in curves {
            runs[curve[0].finder].extend(canvas.curve(
                &points(curve),
                Pen::of_robot(curve[0].finder),
                budget,
            ));
        }
        for point in self
            .worst
            .iter()
            .filter(|point| axes.shows(point.time, point.cost))
        {
            canvas.glyph(Glyph::Star, axes.at(point.time, point.cost), ALARM, "#fff");
        }
        runs
    }

    fn label_costs(&self, canvas: &mut Canvas, axes: &Axes, runs: &[Vec<Vec<Xy>>]) {
        if let Some(bound) = self
            .bound
            .as_ref()
            .filter(|bound| axes.shows(axes.times[0], bound.level.to_f64()))
        {
            let [left, right] = axes.times.map(|time| axes.at(time, bound.level.to_f64()));
            let spots = [0.2, 0.5, 0.8, 0.35, 0.65, 0.02].map(|share| between(left, right, share));
            let label = format!("claimed bound {}", bound.level.short().unwrap_or_default());
            canvas.label(&[label.trim_end()], &spots, ALARM);
        }
        // Finders whose curves coincide share a label.
        let mut groups: Vec<(Vec<usize>, Vec<Xy>)> = Vec::new();
        for (finder, spots) in runs
            .iter()
            .map(|runs| spots_along(runs))
            .enumerate()
            .filter(|(_, spots)| !spots.is_empty())
        {
            match groups.iter_mut().find(|group| {
                group
                    .1
                    .iter()
                    .zip(&spots)
                    .all(|(a, b)| distance(*a, *b) < 0.5)
            }) {
                Some((finders, _)) => finders.push(finder),
                None => groups.push((vec![finder], spots)),
            }
        }
        for (finders, spots) in groups.iter().take(MOST_NAMED_ROBOTS) {
            let name = |finder: usize| shorten(&self.scene.paths[finder].name, 14);
            let (label, colour) = match finders[..] {
                [only] => (name(only), Pen::of_robot(only).colour),
                [first, second] => (format!("{} and {}", name(first), name(second)), INK),
                _ => (
                    format!("{} and {} others", name(finders[0]), finders.len() - 1),
                    INK,
                ),
            };
            canvas.label(&[&label], spots, colour);
        }
    }

    /// `zoom` is boxed, and labelled with the letter of its panel.
    pub(super) fn costs(
        &self,
        heading: &str,
        zoom: Option<(ZoomWindow, String)>,
        with_cursor: bool,
    ) -> Panel {
        let mut canvas = Canvas::new(PANEL_HEIGHT, heading);
        let times = padded(
            extent(self.scene.spans.iter().flat_map(|span| span.times)),
            0.03,
        );
        let curves = self.curves(times);
        let [lo, hi] = extent(
            curves
                .iter()
                .flatten()
                .chain(&self.worst)
                .map(|point| point.cost),
        );
        // A bound that is far off would flatten the curves.
        let near = padded([lo, hi], 2.0);
        let bound = self
            .bound
            .iter()
            .map(|bound| bound.level.to_f64())
            .filter(|at| (near[0]..near[1]).contains(at));
        let costs = extent(bound.chain([lo, hi]));
        let axes = Axes::draw(
            &mut canvas,
            times,
            [padded(costs, 0.04)[0], padded(costs, 0.14)[1]],
            "cost",
        );
        let runs = self.draw_costs(&mut canvas, &axes, &curves);
        if let Some((zoom, letter)) = zoom {
            let [[left, bottom], [right, top]] =
                [0, 1].map(|end| axes.at(zoom.times[end], zoom.costs[end]));
            let (x, y) = (f64::midpoint(left, right), f64::midpoint(top, bottom));
            let [left, right] = [
                left.min(x - 10.0).max(axes.frame[0][0]),
                right.max(x + 10.0).min(axes.frame[1][0]),
            ];
            let [top, bottom] = [
                top.min(y - 10.0).max(axes.frame[0][1]),
                bottom.max(y + 10.0).min(axes.frame[1][1]),
            ];
            canvas.line(
                &[
                    [left, top],
                    [right, top],
                    [right, bottom],
                    [left, bottom],
                    [left, top],
                ],
                Pen::solid(GREY, 0.8),
            );
            canvas.label(
                &[&letter],
                &[[f64::midpoint(left, right), top], [right, top], [x, bottom]],
                GREY,
            );
        }
        self.label_costs(&mut canvas, &axes, &runs);
        if with_cursor {
            axes.cursor(&mut canvas);
        }
        canvas.finish("The cost of the exit that each robot finds, against time".into())
    }

    pub(super) fn zoom(&self, heading: &str, window: ZoomWindow, with_cursor: bool) -> Panel {
        let mut canvas = Canvas::new(PANEL_HEIGHT, heading);
        let axes = Axes::draw(&mut canvas, window.times, window.costs, "cost");
        let crossings = self.draw_crossing_times(&mut canvas, &axes);
        let runs = self.draw_costs(&mut canvas, &axes, &self.curves(window.times));
        let (worst, bound) = (
            &self.worst[0],
            self.bound
                .as_ref()
                .map_or(0.0, |bound| bound.level.to_f64()),
        );
        let places = (2.0 - libm::log10(window.costs[1] - window.costs[0]).floor()).clamp(2.0, 12.0)
            as usize;
        let finder = shorten(&self.scene.paths[worst.finder].name, 14);
        let height = format!("{finder} reaches {:.places$}", worst.cost);
        let gap = match worst.cost - bound {
            gap if gap.abs() < FINEST * worst.cost / 10.0 => "too near the bound to draw".into(),
            gap => format!(
                "{} {} the bound",
                small(gap.abs()),
                if gap > 0.0 { "over" } else { "under" }
            ),
        };
        canvas.label(&[&height, &gap], &[axes.at(worst.time, worst.cost)], INK);
        for (number, x) in crossings {
            let spots = [
                axes.frame[0][1] + 18.0,
                axes.frame[0][1] + 70.0,
                axes.frame[1][1] - 18.0,
            ]
            .map(|y| [x, y]);
            canvas.label(&[&ordinal(number), "crossing"], &spots, GREY);
        }
        self.label_costs(&mut canvas, &axes, &runs);
        if with_cursor {
            axes.cursor(&mut canvas);
        }
        canvas.finish(format!("A zoom on the worst exit: {height}, {gap}"))
    }
}

/// A positive number to two digits, with a power of ten if it is tiny.
fn small(value: f64) -> String {
    let text = format!("{value:.1e}");
    let Some((digits, exponent)) = text.split_once("e-").filter(|_| value < 1e-3) else {
        return format!("{value:.4}");
    };
    let raised = exponent
        .chars()
        .filter_map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize));
    format!("{digits} × 10⁻{}", raised.collect::<String>())
}
