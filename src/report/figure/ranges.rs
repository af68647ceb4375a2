//! The chart of lower and upper bounds, one panel for each number of servants.

use super::Drawing;
use super::axes::{extent, padded, ticks_across};
use super::canvas::{Canvas, GREY, Glyph, INK, PALE, Panel, Pen, WIDTH, shorten, text_width};
use crate::report::bounds::Comparison;
use std::f64::consts::PI;

const HEIGHT: f64 = 172.0;
const ROWS: [f64; 3] = [50.0, 86.0, 122.0];
const AXIS: f64 = 140.0;
const LEFT: f64 = 100.0;
const RIGHT: f64 = WIDTH - 12.0;
/// A lower bound points right and an upper bound left, at the gap where the optimum lies.
const HEADS: [Glyph; 2] = [Glyph::Head(0.0), Glyph::Head(PI)];
const OURS: &str = "#0072b2";

/// Centres each label on its place, or as near to its left as there is room.
fn set_apart(canvas: &mut Canvas, mut labels: Vec<(f64, String)>, y: f64, colour: &str) {
    labels.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut free_until = WIDTH;
    for (x, text) in labels {
        let half = text_width(&text) / 2.0 + 4.0;
        let x = x.min(free_until - half);
        canvas.text(&text, [x, y], "middle", colour);
        free_until = x - half;
    }
}

fn panel(Comparison { servants, ranges }: &Comparison) -> Panel {
    let heading = format!("{servants} servant{}", if *servants == 1 { "" } else { "s" });
    let mut canvas = Canvas::new(HEIGHT, &heading);
    let [lo, hi] = extent(ranges.iter().flat_map(|range| range.ends.iter().flatten()).map(|end| end.value));
    let values = if hi - lo > 1e-3 { padded([lo, hi], 0.14) } else { padded([lo - 0.05, hi + 0.05], 0.0) };
    let x = |value: f64| LEFT + (RIGHT - LEFT) * (value - values[0]) / (values[1] - values[0]);
    for (value, label) in ticks_across(values, RIGHT - LEFT) {
        canvas.rule(&[[x(value), AXIS], [x(value), AXIS + 4.0]], Pen::solid(GREY, 0.8));
        canvas.text(&label, [x(value), AXIS + 13.0], "middle", GREY);
    }
    canvas.rule(&[[LEFT, AXIS], [RIGHT, AXIS]], Pen::solid(GREY, 0.8));
    let mut description = format!("Bounds for {heading}.");
    for ((range, y), colour) in ranges.iter().zip(ROWS).zip([INK, INK, OURS]) {
        canvas.text(range.source, [4.0, y], "start", colour);
        canvas.rule(&[[LEFT, y], [RIGHT, y]], Pen::solid(PALE, 0.8));
        if let [Some(lower), Some(upper)] = &range.ends {
            canvas.line(&[[x(lower.value), y], [x(upper.value), y]], Pen::solid(colour, 2.0));
        }
        let mut labels = Vec::new();
        for ((end, head), side) in range.ends.iter().zip(HEADS).zip(["at least", "at most"]) {
            let Some(end) = end else { continue };
            let (fill, mark) = if end.is_certified { (colour, "") } else { ("#fff", " ?") };
            canvas.glyph(head, [x(end.value), y], fill, colour);
            labels.push((x(end.value), shorten(&end.text, 14) + mark));
            let doubt = if end.is_certified { "" } else { ", not certified here" };
            description += &format!(" {}: {side} {}{doubt}.", range.source, end.text);
        }
        set_apart(&mut canvas, labels, y - 13.0, colour);
    }
    canvas.finish(description)
}

fn key(height: f64) -> Panel {
    let mut canvas = Canvas::new(height, "");
    let entries = [
        (HEADS[0], INK, "lower bound: no strategy costs less"),
        (HEADS[1], INK, "upper bound: some strategy costs no more"),
        (HEADS[1], "#fff", "hollow, with “?”: no proved claim here implies it"),
    ];
    for ((glyph, fill, text), y) in entries.into_iter().zip([50.0, 74.0, 98.0]) {
        canvas.glyph(glyph, [50.0, y], fill, INK);
        canvas.text(text, [64.0, y], "start", INK);
    }
    canvas.finish("Key: filled arrowheads are certified bounds, and hollow ones are not".into())
}

/// The gap in which the least possible cost lies, as claimed, as published and as certified.
pub(crate) fn chart(comparisons: &[Comparison]) -> Drawing {
    Drawing {
        title: "Lower and upper bounds on the least evacuation time".into(),
        panels: comparisons.iter().map(panel).chain([key(112.0)]).collect(),
        caption: "Each bar is the gap in which the optimum lies, and each panel has its own scale. \
            The best bounds in print are quoted; the others are read from the checked claims."
            .into(),
    }
}
