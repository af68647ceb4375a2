//! The chart of lower and upper bounds, one panel for each number of servants.

use super::Drawing;
use super::axes::{extent, padded, ticks_across};
use super::canvas::{Canvas, GREY, Glyph, INK, PALE, Panel, Pen, WIDTH, shorten, text_width};
use crate::report::comparison::{BoundComparison, BoundRange, BoundSource, BoundStatus};
use crate::sorting::SharedSort;
use std::f64::consts::PI;

const FIRST_ROW: f64 = 50.0;
const ROW_HEIGHT: f64 = 36.0;
const LEFT: f64 = 100.0;
const RIGHT: f64 = WIDTH - 20.0;
/// A lower bound points right and an upper bound left, at the gap where the optimum lies.
const HEADS: [Glyph; 2] = [Glyph::Head(0.0), Glyph::Head(PI)];
const OURS: &str = "#0072b2";
const FALSE: &str = "#d55e00";

/// Centres each label on its place, or as near to its left as there is room.
fn set_apart(canvas: &mut Canvas, mut labels: Vec<(f64, String)>, y: f64, colour: &str) {
    labels.shared_sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut free_until = WIDTH;
    for (x, text) in labels {
        let half = text_width(&text) / 2.0 + 4.0;
        let x = x.min(free_until - half);
        canvas.text(&text, [x, y], "middle", colour);
        free_until = x - half;
    }
}

fn panel(BoundComparison { servants, ranges }: &BoundComparison) -> Panel {
    let heading = format!(
        "{servants} servant{}",
        if *servants == 1 { "" } else { "s" }
    );
    let ranges: Vec<&BoundRange> = ranges
        .iter()
        .filter(|range| range.ends.iter().any(Option::is_some))
        .collect();
    let row = |index: usize| FIRST_ROW + ROW_HEIGHT * index as f64;
    let axis = row(ranges.len()) - ROW_HEIGHT / 2.0;
    let mut canvas = Canvas::new(axis + 32.0, &heading);
    let [lo, hi] = extent(
        ranges
            .iter()
            .flat_map(|range| range.ends.iter().flatten())
            .map(|end| end.value),
    );
    let values = if hi - lo > 1e-3 {
        padded([lo, hi], 0.14)
    } else {
        padded([lo - 0.05, hi + 0.05], 0.0)
    };
    let x = |value: f64| LEFT + (RIGHT - LEFT) * (value - values[0]) / (values[1] - values[0]);
    for (value, label) in ticks_across(values, RIGHT - LEFT) {
        canvas.rule(
            &[[x(value), axis], [x(value), axis + 4.0]],
            Pen::solid(GREY, 0.8),
        );
        canvas.text(&label, [x(value), axis + 13.0], "middle", GREY);
    }
    canvas.rule(&[[LEFT, axis], [RIGHT, axis]], Pen::solid(GREY, 0.8));
    let mut description = format!("Bounds for {heading}.");
    for (range, y) in ranges.iter().zip((0..).map(row)) {
        let colour = match range.source {
            BoundSource::Paper | BoundSource::Claimed | BoundSource::Print => INK,
            BoundSource::Certified | BoundSource::Ours => OURS,
        };
        canvas.text(range.source.name(), [4.0, y], "start", colour);
        canvas.rule(&[[LEFT, y], [RIGHT, y]], Pen::solid(PALE, 0.8));
        if let [Some(lower), Some(upper)] = &range.ends {
            canvas.line(
                &[[x(lower.value), y], [x(upper.value), y]],
                Pen::solid(colour, 2.0),
            );
        }
        let mut labels = Vec::new();
        for ((end, head), side) in range.ends.iter().zip(HEADS).zip(["at least", "at most"]) {
            let Some(end) = end else { continue };
            let (fill, mark, doubt) = match end.status {
                BoundStatus::Certified => (colour, "", ""),
                BoundStatus::False => (FALSE, " (false)", ", which is false"),
                BoundStatus::Unproved | BoundStatus::Quoted => {
                    ("#fff", " ?", ", not certified here")
                }
            };
            canvas.glyph(head, [x(end.value), y], fill, colour);
            labels.push((x(end.value), shorten(&end.text, 14) + mark));
            description += &format!(" {}: {side} {}{doubt}.", range.source.name(), end.text);
        }
        set_apart(&mut canvas, labels, y - 13.0, colour);
    }
    canvas.finish(description)
}

fn key(has_false_bound: bool) -> Panel {
    let mut entries = vec![
        (HEADS[0], [INK; 2], "lower bound: no strategy costs less"),
        (
            HEADS[1],
            [INK; 2],
            "upper bound: some strategy costs no more",
        ),
        (
            HEADS[1],
            ["#fff", INK],
            "hollow, with “?”: no proved claim here implies it",
        ),
    ];
    entries.extend(has_false_bound.then_some((
        HEADS[1],
        [FALSE, INK],
        "“false”: every strategy costs more",
    )));
    let row = |index: usize| FIRST_ROW + 24.0 * index as f64;
    let mut canvas = Canvas::new(row(entries.len()) - 10.0, "");
    for (index, (glyph, [fill, outline], text)) in entries.into_iter().enumerate() {
        canvas.glyph(glyph, [50.0, row(index)], fill, outline);
        canvas.text(text, [64.0, row(index)], "start", INK);
    }
    canvas.finish(
        "Key: hollow arrowheads are bounds that this run neither certifies nor refutes".into(),
    )
}

/// The gap in which the least possible cost lies, as claimed, as published and as certified.
pub(crate) fn chart(comparisons: &[BoundComparison]) -> Drawing {
    let mut ends = comparisons
        .iter()
        .flat_map(|comparison| &comparison.ranges)
        .flat_map(|range| range.ends.iter().flatten());
    let has_false_bound = ends.any(|end| end.status == BoundStatus::False);
    let caption =
        "Each bar is the gap in which the optimum lies, and each panel has its own scale. \
        The best bounds in print are quoted; the others are read from the checked claims."
            .to_owned();
    Drawing {
        title: "Lower and upper bounds on the least evacuation time".into(),
        panels: comparisons
            .iter()
            .map(panel)
            .chain([key(has_false_bound)])
            .collect(),
        caption,
    }
}
