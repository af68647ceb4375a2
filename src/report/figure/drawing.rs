//! Panels with their caption, as part of a page or as an SVG file.

use super::canvas::{FONT, FONT_SIZE, INK, Panel, WIDTH, shorten, text_width};
use crate::report::text;
use maud::{Markup, html};

const MARGIN: f64 = 16.0;
const LINE: f64 = 17.0;
const COLUMNS: [f64; 2] = [MARGIN, WIDTH + 2.0 * MARGIN];
const SHEET_WIDTH: f64 = 2.0 * WIDTH + 3.0 * MARGIN;

pub(crate) struct Drawing {
    pub(crate) title: String,
    pub(super) panels: Vec<Panel>,
    pub(crate) caption: String,
}

/// Where the panels go on a sheet, two abreast.
struct PanelGrid<'a> {
    /// Each with its left and top.
    placed: Vec<(&'a Panel, f64, f64)>,
    bottom: f64,
}

/// Lines of about this width, in the usual type.
fn wrap(text: &str, width: f64) -> Vec<String> {
    let characters: Vec<char> = shorten(text, 1500).chars().collect();
    let words = characters
        .split(|c| c.is_whitespace())
        .flat_map(|word| word.chunks(30))
        .map(String::from_iter);
    text::wrap(words, |_, line| text_width(line) < width)
}

impl PanelGrid<'_> {
    fn panels(&self) -> Markup {
        html! {
            @for (panel, left, top) in &self.placed {
                svg x=(left) y=(top) width=(WIDTH) height=(panel.height) {
                    title { (panel.description) }
                    (panel.body)
                }
            }
        }
    }
}

impl Drawing {
    /// One `svg` for each panel, so that a narrow page can stack them.
    pub(crate) fn inline(&self) -> Markup {
        html! {
            @for panel in &self.panels {
                svg viewBox={ "0 0 " (WIDTH) " " (panel.height) } role="img"
                    aria-label=(panel.description) font-family=(FONT) font-size=(FONT_SIZE) {
                    (panel.body)
                }
            }
        }
    }

    fn grid(&self, mut top: f64) -> PanelGrid<'_> {
        let mut placed = Vec::new();
        for row in self.panels.chunks(2) {
            placed.extend(
                row.iter()
                    .zip(COLUMNS)
                    .map(|(panel, left)| (panel, left, top)),
            );
            top += row.iter().map(|panel| panel.height).fold(0.0, f64::max) + 8.0;
        }
        PanelGrid {
            placed,
            bottom: top,
        }
    }

    /// A file of its own: the title, the panels and the caption.
    pub(crate) fn to_svg(&self) -> String {
        let title = wrap(&shorten(&self.title, 200), 1.5 * WIDTH);
        let grid = self.grid(MARGIN + (LINE + 2.0) * title.len() as f64 + 8.0);
        // The caption takes the place of a missing panel.
        let (left, start, caption) = match grid.placed.last().filter(|_| grid.placed.len() % 2 == 1)
        {
            Some(&(_, _, top)) => (COLUMNS[1], top + LINE, wrap(&self.caption, WIDTH - MARGIN)),
            None => (COLUMNS[0], grid.bottom, wrap(&self.caption, 2.0 * WIDTH)),
        };
        let height = grid.bottom.max(start + LINE * caption.len() as f64) + MARGIN;
        let body = html! {
            @for (index, line) in (1..).zip(&title) {
                text x=(MARGIN + 4.0) y=(MARGIN - 4.0 + (LINE + 2.0) * f64::from(index))
                    font-size="15" font-weight="bold" { (line) }
            }
            (grid.panels())
            @for (index, line) in (1..).zip(&caption) {
                text x=(left + 4.0) y=(start + LINE * f64::from(index)) { (line) }
            }
        };
        self.sheet([SHEET_WIDTH, height], body)
    }

    /// The panels alone, for a paper that gives them a caption of its own.
    pub(crate) fn to_bare_svg(&self) -> String {
        let grid = self.grid(MARGIN / 2.0);
        let width = if self.panels.len() > 1 {
            SHEET_WIDTH
        } else {
            WIDTH + 2.0 * MARGIN
        };
        self.sheet([width, grid.bottom], grid.panels())
    }

    fn sheet(&self, [width, height]: [f64; 2], body: Markup) -> String {
        let sheet = html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) role="img"
                viewBox={ "0 0 " (width) " " (height) } font-family=(FONT)
                font-size=(FONT_SIZE) fill=(INK) {
                title { (shorten(&self.title, 200)) }
                desc { (shorten(&self.caption, 1500)) }
                rect width=(width) height=(height) fill="#fff" {}
                (body)
            }
        };
        // Text holds no `<`, so this breaks lines only between elements.
        sheet
            .into_string()
            .replace("</path>", "</path>\n")
            .replace("</text>", "</text>\n")
            + "\n"
    }
}
