//! SVG primitives, and labels that find a free place. Styles are attributes, which every SVG reader
//! knows.

use super::polyline::{Rectangle, clip, part_inside, simplify};
use super::track::Timed;
use crate::report::inert;
use crate::sampling::{Xy, distance, on_circle};
use maud::{Markup, html};

pub(super) const WIDTH: f64 = 400.0;
pub(super) const FONT: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";
pub(super) const FONT_SIZE: f64 = 12.5;
pub(super) const INK: &str = "#1a1a1a";
pub(super) const GREY: &str = "#666";
pub(super) const PALE: &str = "#e6e6e6";
pub(super) const ALARM: &str = "#b3261e";
pub(super) const PALE_ALARM: &str = "#f8e4e2";

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub(super) colour: &'static str,
    pub(super) width: f64,
    pub(super) dashes: Option<&'static str>,
}

impl Pen {
    pub(super) const fn solid(colour: &'static str, width: f64) -> Self {
        Self {
            colour,
            width,
            dashes: None,
        }
    }

    pub(super) const fn dashed(colour: &'static str, width: f64, dashes: &'static str) -> Self {
        Self {
            colour,
            width,
            dashes: Some(dashes),
        }
    }

    /// Robots differ in both dashes and colour. The colours are Okabe and Ito's, some darkened to
    /// serve for text.
    pub(super) fn of_robot(robot: usize) -> Self {
        const COLOURS: [&str; 5] = ["#0072b2", "#c85200", "#007f5c", "#a8508a", "#8f6a00"];
        const DASHES: [&str; 6] = ["6 3", "12 2 2 2", "2 2", "12 4", "6 2 2 2 2 2", "4 5"];
        match robot.checked_sub(1) {
            None => Self::solid(INK, 2.0),
            Some(index) => Self::dashed(
                COLOURS[index % COLOURS.len()],
                2.0,
                DASHES[index % DASHES.len()],
            ),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Glyph {
    Dot,
    Star,
    Diamond,
    /// An arrowhead that points at this angle.
    Head(f64),
}

/// A drawing of one width, which the page lays out in a grid and a sheet sets side by side.
pub(super) struct Panel {
    pub(super) height: f64,
    /// What it shows, for those who cannot see it.
    pub(super) description: String,
    pub(super) body: Markup,
}

pub(super) fn number(value: f64) -> String {
    // Adding zero turns a negative zero positive.
    ((value * 10.0).round() / 10.0 + 0.0).to_string()
}

/// Text that XML can hold, cut to so many characters.
pub(super) fn shorten(text: &str, most: usize) -> String {
    let text = inert(text).replace(['\u{fffe}', '\u{ffff}'], " ");
    if text.chars().count() <= most {
        text
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}

/// An estimate, since the reader's font is not known.
pub(super) fn text_width(text: &str) -> f64 {
    let width = |c: char| match c {
        ' ' | '.' | ',' | ':' | ';' | 'i' | 'j' | 'l' | 't' | 'f' | 'r' | '(' | ')' | '\''
        | '’' => 0.31,
        'm' | 'w' | 'A'..='Z' | '\u{2e80}'.. => 0.85,
        _ => 0.56,
    };
    text.chars().map(width).sum::<f64>() * FONT_SIZE
}

fn path_data(points: &[Xy]) -> String {
    let pairs: Vec<String> = points
        .iter()
        .map(|[x, y]| format!("{},{}", number(*x), number(*y)))
        .collect();
    format!("M{}", pairs.join(" "))
}

pub(super) struct Canvas {
    height: f64,
    /// Labels stay inside this.
    pub(super) frame: Rectangle,
    parts: Vec<Markup>,
    segments: Vec<[Xy; 2]>,
    taken: Vec<Rectangle>,
}

impl Canvas {
    pub(super) fn new(height: f64, heading: &str) -> Self {
        let frame = [[2.0, 22.0], [WIDTH - 2.0, height - 2.0]];
        let heading = html! { text x="4" y="15" font-weight="bold" fill=(INK) { (heading) } };
        Self {
            height,
            frame,
            parts: vec![heading],
            segments: Vec::new(),
            taken: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, part: Markup) {
        self.parts.push(part);
    }

    /// A line that labels may cover.
    pub(super) fn rule(&mut self, points: &[Xy], pen: Pen) {
        self.add(html! {
            path d=(path_data(points)) fill="none" stroke=(pen.colour) stroke-width=(pen.width)
                stroke-dasharray=[pen.dashes] stroke-linejoin="round" {}
        });
    }

    /// A line that labels avoid.
    pub(super) fn line(&mut self, points: &[Xy], pen: Pen) {
        self.rule(points, pen);
        self.segments
            .extend(points.windows(2).map(|pair| [pair[0], pair[1]]));
    }

    /// Draws what lies in the frame, with about `budget` points at most, and returns it.
    pub(super) fn curve(&mut self, points: &[Timed], pen: Pen, budget: usize) -> Vec<Vec<Xy>> {
        let runs = clip(points, self.frame);
        let each = (budget / runs.len().max(1)).max(3);
        let shown = runs
            .iter()
            .step_by((3 * runs.len()).div_ceil(budget).max(1));
        let runs: Vec<Vec<Xy>> = shown
            .map(|run| simplify(run, each).iter().map(|point| point.1).collect())
            .collect();
        runs.iter().for_each(|run| self.line(run, pen));
        runs
    }

    pub(super) fn fill(&mut self, points: &[Xy], colour: &str) {
        self.add(html! { path d={ (path_data(points)) "Z" } fill=(colour)  {} });
    }

    pub(super) fn glyph(&mut self, glyph: Glyph, [x, y]: Xy, fill: &str, outline: &str) {
        let (corners, radii, turn): (u8, _, _) = match glyph {
            Glyph::Dot => (12, [2.2; 2], 0.0),
            Glyph::Star => (10, [7.5, 3.2], -std::f64::consts::FRAC_PI_2),
            Glyph::Diamond => (4, [4.2; 2], 0.0),
            Glyph::Head(angle) => (3, [5.0; 2], angle),
        };
        let corner = |index: u8| {
            let [dx, dy] =
                on_circle(turn + std::f64::consts::TAU * f64::from(index) / f64::from(corners));
            let radius = radii[usize::from(index % 2)];
            [x + radius * dx, y + radius * dy]
        };
        let data = path_data(&(0..corners).map(corner).collect::<Vec<_>>());
        self.add(
            html! { path d={ (data) "Z" } fill=(fill) stroke=(outline) stroke-width="1.1" {} },
        );
        self.taken.push([[x - 5.0, y - 5.0], [x + 5.0, y + 5.0]]);
    }

    /// An arrowhead at `at`, pointing the way from `from` to `to`.
    pub(super) fn head(&mut self, at: Xy, [from, to]: [Xy; 2], colour: &str) {
        if distance(from, to) > 0.0 {
            self.glyph(
                Glyph::Head(libm::atan2(to[1] - from[1], to[0] - from[0])),
                at,
                colour,
                "none",
            );
        }
    }

    /// `y` is the middle of the line, and `anchor` is `start`, `middle` or `end`.
    pub(super) fn text(&mut self, text: &str, [x, y]: Xy, anchor: &str, colour: &str) {
        self.add(html! {
            text x=(number(x)) y=(number(y + 4.3)) text-anchor=(anchor) fill=(colour) { (text) }
        });
    }

    /// How much a label in this box would hide.
    fn clutter(&self, area: Rectangle) -> f64 {
        let overlaps = |other: &&Rectangle| {
            (0..2).all(|i| area[0][i] < other[1][i] && other[0][i] < area[1][i])
        };
        let is_outside =
            (0..2).any(|i| area[0][i] < self.frame[0][i] || area[1][i] > self.frame[1][i]);
        let lines = self
            .segments
            .iter()
            .filter(|[from, to]| part_inside(*from, *to, area).is_some())
            .take(3)
            .count();
        let labels = self.taken.iter().filter(overlaps).count();
        if is_outside {
            1e3
        } else {
            20.0 * labels as f64 + lines.min(1) as f64 * 4.0 + lines as f64
        }
    }

    /// Sets lines of text beside one of the spots, earlier ones preferred, where they hide least.
    pub(super) fn label(&mut self, lines: &[&str], spots: &[Xy], colour: &str) {
        const SIDES: [Xy; 8] = [
            [0., -1.],
            [0., 1.],
            [1., 0.],
            [-1., 0.],
            [1., -1.],
            [-1., -1.],
            [1., 1.],
            [-1., 1.],
        ];
        let widest = lines
            .iter()
            .map(|line| text_width(line))
            .fold(0.0, f64::max);
        let half = [widest / 2.0 + 1.5, 7.0 * lines.len() as f64];
        let mut best: Option<(f64, Rectangle)> = None;
        for (rank, spot) in spots.iter().enumerate() {
            for (side, gap) in [3.0, 7.0, 13.0]
                .into_iter()
                .flat_map(|gap| SIDES.map(|side| (side, gap)))
            {
                let area = [-1.0, 1.0]
                    .map(|way| [0, 1].map(|i| spot[i] + side[i] * (half[i] + gap) + way * half[i]));
                let score = self.clutter(area) + 0.05 * gap + 0.1 * rank as f64;
                if best.is_none_or(|best| score < best.0) {
                    best = Some((score, area));
                }
            }
        }
        let Some((_, area @ [[left, top], [right, _]])) = best else {
            return;
        };
        self.taken.push(area);
        for (index, line) in lines.iter().enumerate() {
            self.add(html! {
                text x=(number(f64::midpoint(left, right)))
                    y=(number(top + 11.3 + 14.0 * index as f64)) text-anchor="middle" fill=(colour)
                    stroke="#fff" stroke-width="2.5" stroke-opacity="0.8"
                    stroke-linejoin="round" paint-order="stroke" { (line) }
            });
        }
    }

    pub(super) fn finish(self, description: String) -> Panel {
        Panel {
            height: self.height,
            description,
            body: html! { @for part in &self.parts { (part) } },
        }
    }
}
