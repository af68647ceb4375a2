//! A chart's frame, with round ticks at any magnification.

use super::canvas::{Canvas, GREY, INK, PALE, Pen, WIDTH, number, text_width};
use super::polyline::Rectangle;
use crate::sampling::Xy;
use maud::html;

/// Round values in the range, at most `most + 1` of them, each with its label.
pub(super) fn ticks([from, to]: [f64; 2], most: usize) -> Vec<(f64, String)> {
    let least_step = (to - from) / most as f64;
    let exponent = libm::floor(libm::log10(least_step));
    let unit = libm::pow(10.0, exponent);
    let factor = [1.0, 2.0, 5.0]
        .into_iter()
        .find(|factor| factor * unit >= least_step)
        .unwrap_or(10.0);
    let (step, places) = (
        factor * unit,
        (-exponent - f64::from(factor == 10.0)).max(0.0) as usize,
    );
    let values = (0..=most).map(|index| ((from / step).ceil() + index as f64) * step + 0.0);
    let label = |value: f64| {
        if value.abs() < 1e13 {
            format!("{value:.places$}")
        } else {
            format!("{value:.1e}")
        }
    };
    values
        .filter(|&value| value <= to)
        .map(|value| (value, label(value).replace('-', "−")))
        .collect()
}

/// As many ticks as fit side by side in `width`.
pub(super) fn ticks_across(range: [f64; 2], width: f64) -> Vec<(f64, String)> {
    let fits = |ticks: &Vec<(f64, String)>| {
        ticks
            .iter()
            .map(|tick| text_width(&tick.1) + 16.0)
            .sum::<f64>()
            < width
    };
    (3..=7)
        .rev()
        .map(|most| ticks(range, most))
        .find(fits)
        .unwrap_or_else(|| ticks(range, 2))
}

/// The range, with this share of its length more at each end. It is never too short to divide by.
pub(super) fn padded([from, to]: [f64; 2], share: f64) -> [f64; 2] {
    let room = ((to - from) * share).max(1e-10 * from.abs().max(1.0));
    [from - room, to + room]
}

/// The least and the greatest value.
pub(super) fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    values
        .into_iter()
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[lo, hi], value| {
            [lo.min(value), hi.max(value)]
        })
}

/// Values against time.
pub(super) struct Axes {
    pub(super) times: [f64; 2],
    values: [f64; 2],
    pub(super) frame: Rectangle,
}

impl Axes {
    /// Draws the axes, and confines the canvas to their inside.
    pub(super) fn draw(
        canvas: &mut Canvas,
        times: [f64; 2],
        values: [f64; 2],
        title: &str,
    ) -> Self {
        let up = ticks(values, 7);
        let left = 28.0
            + up.iter()
                .map(|tick| text_width(&tick.1))
                .fold(0.0, f64::max)
                .ceil();
        let frame @ [[_, top], [right, bottom]] =
            [[left, 28.0], [WIDTH - 12.0, canvas.frame[1][1] - 38.0]];
        let axes = Self {
            times,
            values,
            frame,
        };
        for (value, label) in up {
            let y = axes.at(times[0], value)[1];
            canvas.rule(&[[left, y], [right, y]], Pen::solid(PALE, 0.6));
            canvas.rule(&[[left - 4.0, y], [left, y]], Pen::solid(GREY, 0.8));
            canvas.text(&label, [left - 7.0, y], "end", INK);
        }
        for (time, label) in ticks_across(times, right - left) {
            let x = axes.at(time, values[0])[0];
            canvas.rule(&[[x, bottom], [x, bottom + 4.0]], Pen::solid(GREY, 0.8));
            if x + text_width(&label) / 2.0 < WIDTH {
                canvas.text(&label, [x, bottom + 13.0], "middle", INK);
            }
        }
        canvas.rule(
            &[
                [left, top],
                [left, bottom],
                [right, bottom],
                [right, top],
                [left, top],
            ],
            Pen::solid(GREY, 0.8),
        );
        canvas.text(
            "time",
            [f64::midpoint(left, right), bottom + 30.0],
            "middle",
            INK,
        );
        let place = format!(
            "translate(14 {}) rotate(-90)",
            number(f64::midpoint(top, bottom))
        );
        canvas.add(html! { text transform=(place) text-anchor="middle" fill=(INK) { (title) } });
        canvas.frame = frame;
        axes
    }

    pub(super) fn at(&self, time: f64, value: f64) -> Xy {
        let [[left, top], [right, bottom]] = self.frame;
        let share = |x: f64, [from, to]: [f64; 2]| (x - from) / (to - from);
        [
            left + (right - left) * share(time, self.times),
            bottom + (top - bottom) * share(value, self.values),
        ]
    }

    pub(super) fn shows(&self, time: f64, value: f64) -> bool {
        (self.times[0]..=self.times[1]).contains(&time)
            && (self.values[0]..=self.values[1]).contains(&value)
    }

    /// The line that the page's slider moves. It is hidden until then.
    pub(super) fn cursor(&self, canvas: &mut Canvas) {
        let ([[left, top], [right, bottom]], [from, to]) = (self.frame, self.times);
        canvas.add(html! {
            path.cursor d={ "M0," (top) "V" (bottom) } stroke=(GREY) stroke-width="3"
                stroke-opacity="0.3" visibility="hidden"
                data-scale=(format!("{from:.10} {left} {to:.10} {right}")) {}
        });
    }
}

#[cfg(test)]
mod tests {
    use super::ticks;

    #[test]
    fn ticks_keep_the_digits_that_tell_them_apart() {
        let labels = |range, most| {
            ticks(range, most)
                .into_iter()
                .map(|tick| tick.1)
                .collect::<Vec<_>>()
        };
        assert_eq!(
            labels([7.249_997_1, 7.250_004_1], 4),
            ["7.249998", "7.250000", "7.250002", "7.250004"]
        );
        assert_eq!(labels([-0.13, 0.19], 4), ["−0.1", "0.0", "0.1"]);
    }
}
