//! Where a curve crosses the line of points that are equally far from two robots.

use super::axes::{Axes, extent, padded};
use super::canvas::{Canvas, GREY, Glyph, INK, PALE, Panel, Pen, shorten};
use super::charts::{POINTS, SAMPLES, ZoomWindow, tint_above};
use super::scene::Approach;
use super::track::{Timed, spaced};
use super::{Figure, PANEL_HEIGHT};

pub(super) fn ordinal(number: usize) -> String {
    let endings = ["th", "st", "nd", "rd"];
    format!(
        "{number}{}",
        endings
            .get(number % 10)
            .filter(|_| number / 10 % 10 != 1)
            .unwrap_or(&"th")
    )
}

impl Figure<'_> {
    /// Draws a line at each crossing in view, and gives its number and place.
    pub(super) fn draw_crossing_times(
        &self,
        canvas: &mut Canvas,
        axes: &Axes,
    ) -> Vec<(usize, f64)> {
        let [[_, top], [_, bottom]] = axes.frame;
        let numbered = (1..).zip(self.shown_crossings());
        let in_view = numbered.filter(|(_, time)| (axes.times[0]..axes.times[1]).contains(*time));
        let places: Vec<_> = in_view
            .map(|(number, &time)| (number, axes.at(time, 0.0)[0]))
            .collect();
        places.iter().for_each(|&(_, x)| {
            canvas.line(&[[x, top], [x, bottom]], Pen::dashed(GREY, 0.8, "1 3"))
        });
        places
    }

    /// The robot's distance from the equidistant line, over the times of the zoom if they hold
    /// every crossing.
    pub(super) fn offsets(
        &self,
        heading: &str,
        approach: &Approach,
        zoom: Option<ZoomWindow>,
        with_cursor: bool,
    ) -> Panel {
        let mut canvas = Canvas::new(PANEL_HEIGHT, heading);
        let [first, last] = extent(self.crossings.iter().copied());
        let room = if last > first {
            0.4 * (last - first)
        } else {
            0.15 * (approach.times[1] - approach.times[0])
        };
        let fits = |[from, to]: &[f64; 2]| *from < first && last < *to && to - from < 8.0 * room;
        let times = zoom
            .map(|zoom| zoom.times)
            .filter(fits)
            .unwrap_or(padded([first - room, last + room], 0.0));
        let samples: Vec<_> = spaced(times, SAMPLES)
            .map(|time| (time, self.scene.offset(approach, time)))
            .collect();
        let [lo, hi] = extent(samples.iter().map(|sample| sample.1).chain([0.0]));
        let offsets = padded([lo.min(-0.25 * hi), hi.max(-0.25 * lo)], 0.16);
        let [name, near, far] = [approach.robot, approach.pair[0], approach.pair[1]]
            .map(|robot| shorten(&self.scene.paths[robot].name, 14));
        let axes = Axes::draw(
            &mut canvas,
            times,
            offsets,
            &format!("{name}’s distance from the line"),
        );
        let crossings = self.draw_crossing_times(&mut canvas, &axes);
        let level = times.map(|time| axes.at(time, 0.0));
        let points: Vec<Timed> = samples
            .iter()
            .map(|&(time, offset)| (time, axes.at(time, offset)))
            .collect();
        if crossings.len() > 1 {
            let inner: Vec<Timed> = points
                .iter()
                .copied()
                .filter(|point| (first..=last).contains(&point.0))
                .collect();
            tint_above(&mut canvas, &inner, level[0][1], PALE, POINTS);
        }
        canvas.line(&level, Pen::solid(GREY, 1.0));
        canvas.curve(&points, Pen::of_robot(approach.robot), POINTS);
        crossings
            .iter()
            .for_each(|&(_, x)| canvas.glyph(Glyph::Diamond, [x, level[0][1]], "#fff", INK));
        for (number, x) in crossings {
            let lines = [
                format!("{} crossing", ordinal(number)),
                format!("t ≈ {:.5}", self.crossings[number - 1]),
            ];
            canvas.label(&[&lines[0], &lines[1]], &[[x, level[0][1]]], INK);
        }
        let [[left, top], [right, bottom]] = axes.frame;
        for (text, y) in [
            (format!("↑ nearer {near}"), top),
            (format!("↓ nearer {far}"), bottom),
        ] {
            canvas.label(
                &[&text],
                &[[f64::midpoint(left, right), y], [left, y], [right, y]],
                GREY,
            );
        }
        if with_cursor {
            axes.cursor(&mut canvas);
        }
        let times: Vec<String> = self
            .shown_crossings()
            .iter()
            .map(|time| format!("{time:.5}"))
            .collect();
        canvas.finish(format!(
            "{name} is equidistant from {near} and {far} at about t = {}",
            times.join(" and ")
        ))
    }
}
