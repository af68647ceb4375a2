//! The disk, each robot's path, the worst exits and the leavers' ways to them.

use super::canvas::{ALARM, Canvas, GREY, Glyph, INK, Panel, Pen, WIDTH, number, shorten};
use super::polyline::{clip, simplify};
use super::track::{Timed, outline, spaced};
use super::{Figure, MOST_NAMED_ROBOTS, PANEL_HEIGHT};
use crate::sampling::{FloatLeg, FloatPath, FloatShape, Xy, between, distance, on_circle};
use crate::sorting::SharedSort;
use maud::{Markup, html};
use std::f64::consts::TAU;

const CENTRE: Xy = [WIDTH / 2.0, PANEL_HEIGHT / 2.0 + 10.0];
const RADIUS: f64 = PANEL_HEIGHT / 2.0 - 32.0;
/// The view widens to robots that leave the disk, up to this distance.
const WIDEST_VIEW: f64 = 4.0;
/// Points for all paths together.
const POINTS: usize = 4000;
/// Moves with an arrowhead, for each robot, and their least length in drawing units.
const ARROWS: usize = 5;
const ARROW_ROOM: f64 = 30.0;
const MOST_GAPS: usize = 50;

/// Drawing units for a unit of length.
#[derive(Clone, Copy)]
struct Scale(f64);

impl Scale {
    fn at(self, [x, y]: Xy) -> Xy {
        [CENTRE[0] + self.0 * x, CENTRE[1] - self.0 * y]
    }

    fn arc(self, angles: [f64; 2], radius: f64) -> Vec<Xy> {
        let steps = ((angles[1] - angles[0]) / 0.07) as usize + 1;
        spaced(angles, steps)
            .map(|angle| self.at(on_circle(angle).map(|x| x * radius)))
            .collect()
    }
}

/// The moves that are not waits, longest first.
fn longest_moves(path: &FloatPath) -> Vec<&FloatLeg> {
    let is_move = |leg: &&FloatLeg| match leg.shape {
        FloatShape::Rest | FloatShape::Line => leg.from != leg.to,
        FloatShape::Arc { .. } | FloatShape::Curve { .. } => true,
    };
    let mut moves: Vec<&FloatLeg> = path.legs.iter().filter(is_move).collect();
    moves.shared_sort_by(|a, b| b.duration.total_cmp(&a.duration));
    moves
}

/// A disc that the page's slider moves along the path. It is hidden until then.
fn slider_marker(name: &str, pen: Pen, outline: &[Timed], budget: usize) -> Markup {
    let points = simplify(outline, budget).into_iter();
    let points: Vec<String> = points
        .map(|(t, [x, y])| format!("{t:.4} {} {}", number(x), number(y)))
        .collect();
    let digits = &name[name.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    let initial = || name.chars().take(1).collect::<String>().to_uppercase();
    html! {
        g.robot visibility="hidden" data-track=(points.join(" ")) {
            circle r="7.5" fill=(pen.colour) stroke="#fff" {}
            text y="3.7" text-anchor="middle" font-size="10" font-weight="bold" fill="#fff" {
                @if (1..=2).contains(&digits.len()) { (digits) } @else { (initial()) }
            }
        }
    }
}

impl Figure<'_> {
    pub(super) fn disk(&self, heading: &str, with_markers: bool) -> Panel {
        let (paths, mut canvas) = (&self.scene.paths, Canvas::new(PANEL_HEIGHT, heading));
        let mut outlines: Vec<Vec<Timed>> = paths.iter().map(outline).collect();
        let reach = outlines
            .iter()
            .flatten()
            .map(|point| distance(point.1, [0.0; 2]))
            .fold(1.0, f64::max);
        let (scale, budget) = (
            Scale(RADIUS / reach.min(WIDEST_VIEW)),
            (POINTS / paths.len()).max(40),
        );
        outlines
            .iter_mut()
            .flatten()
            .for_each(|point| point.1 = scale.at(point.1));
        canvas.fill(&scale.arc([0.0, TAU], 1.0), "#f7f7f7");
        canvas.line(&scale.arc([0.0, TAU], 1.0), Pen::solid("#bbb", 0.8));
        let symmetry = self.symmetry_line(&mut canvas, scale);
        for (robot, outline) in outlines.iter().enumerate().rev() {
            canvas.curve(outline, Pen::of_robot(robot), budget);
        }
        for (robot, path) in paths.iter().enumerate().take(MOST_NAMED_ROBOTS) {
            let has_room = |leg: &&FloatLeg| leg.duration * scale.0 > ARROW_ROOM;
            for leg in longest_moves(path)
                .into_iter()
                .take(ARROWS)
                .filter(has_room)
            {
                // Robots that share a move each get a place on it.
                let elapsed = leg.duration * (0.42 + 0.11 * (robot % 4) as f64);
                let [before, at] =
                    [elapsed - 1e-3, elapsed].map(|elapsed| scale.at(leg.place_after(elapsed)));
                canvas.head(at, [before, at], Pen::of_robot(robot).colour);
            }
        }
        canvas.glyph(Glyph::Dot, CENTRE, INK, INK);
        self.mark_exits(&mut canvas, scale);
        self.mark_gaps(&mut canvas, scale);
        self.name_robots(&mut canvas, scale);
        if !symmetry.is_empty() {
            canvas.label(&["equidistant", "line"], &symmetry, GREY);
        }
        for (robot, outline) in outlines.iter().enumerate().rev().filter(|_| with_markers) {
            canvas.add(slider_marker(
                &paths[robot].name,
                Pen::of_robot(robot),
                outline,
                budget,
            ));
        }
        canvas.finish("The paths of the robots in the unit disk".into())
    }

    /// Draws the line at which a curve ends, as it lies then, and gives places for its label.
    fn symmetry_line(&self, canvas: &mut Canvas, scale: Scale) -> Vec<Xy> {
        let Some(approach) = self.scene.approach else {
            return Vec::new();
        };
        let [a, b] = approach
            .pair
            .map(|robot| self.scene.paths[robot].place_at(approach.times[1]));
        let (middle, apart) = (between(a, b, 0.5), distance(a, b).max(1e-12));
        let along = [(a[1] - b[1]) / apart, (b[0] - a[0]) / apart];
        let nearest = -(middle[0] * along[0] + middle[1] * along[1]);
        let at = |step: f64| scale.at([0, 1].map(|i| middle[i] + (nearest + step) * along[i]));
        for run in clip(&[(0.0, at(-1.13)), (1.0, at(1.13))], canvas.frame) {
            canvas.line(&[run[0].1, run[1].1], Pen::dashed(GREY, 0.8, "1 3"));
        }
        vec![at(1.13), at(-1.13)]
    }

    fn mark_exits(&self, canvas: &mut Canvas, scale: Scale) {
        for worst in &self.worst {
            let ends @ [from, exit] = [worst.from, worst.exit].map(|place| scale.at(place));
            canvas.curve(&[(0.0, from), (1.0, exit)], Pen::solid(ALARM, 1.0), 2);
            if distance(from, exit) > ARROW_ROOM {
                canvas.head(
                    between(exit, from, 13.0 / distance(from, exit)),
                    ends,
                    ALARM,
                );
            }
            canvas.glyph(Glyph::Dot, from, ALARM, ALARM);
            canvas.glyph(Glyph::Star, exit, ALARM, "#fff");
        }
        if let Some(approach) = self.scene.approach {
            for &time in self.shown_crossings() {
                canvas.glyph(
                    Glyph::Diamond,
                    scale.at(self.scene.paths[approach.robot].place_at(time)),
                    "#fff",
                    INK,
                );
            }
        }
        if let Some(worst) = self.worst.first() {
            canvas.label(
                &["worst exit"],
                &[scale.at(worst.exit.map(|x| x * 1.04))],
                ALARM,
            );
        }
    }

    fn mark_gaps(&self, canvas: &mut Canvas, scale: Scale) {
        let mut gaps = if self.scene.is_complete && self.scene.spans.is_empty() {
            self.scene.gaps()
        } else {
            Vec::new()
        };
        gaps.shared_sort_by(|a, b| (b[1] - b[0]).total_cmp(&(a[1] - a[0])));
        for &[from, to] in gaps.iter().take(MOST_GAPS) {
            canvas.line(
                &scale.arc([from - 0.004, to + 0.004], 1.0),
                Pen::dashed(ALARM, 9.0, "1.5 2.5"),
            );
        }
        if let Some(&[from, to]) = gaps.first() {
            canvas.label(
                &["not searched"],
                &[scale.at(on_circle(f64::midpoint(from, to)).map(|x| x * 1.05))],
                ALARM,
            );
        }
    }

    /// A leaver is named inside the disk, and a searcher outside its longest arc.
    fn name_robots(&self, canvas: &mut Canvas, scale: Scale) {
        for (robot, path) in self.scene.paths.iter().enumerate().take(MOST_NAMED_ROBOTS) {
            let mut moves = longest_moves(path);
            let is_arc = |leg: &FloatLeg| matches!(leg.shape, FloatShape::Arc { .. });
            if self.scene.leavers != [robot] {
                moves.shared_sort_by_key(|leg| !is_arc(leg));
            }
            let spots = moves.iter().take(2).flat_map(|leg| {
                let outward = if is_arc(leg) { 1.03 } else { 1.0 };
                [0.5, 0.35, 0.65, 0.2].map(|share| {
                    scale.at(leg.place_after(leg.duration * share).map(|x| x * outward))
                })
            });
            let spots: Vec<Xy> = if moves.is_empty() {
                vec![CENTRE]
            } else {
                spots.collect()
            };
            canvas.label(
                &[&shorten(&path.name, 14)],
                &spots,
                Pen::of_robot(robot).colour,
            );
        }
    }
}
