//! Numbers the figures, and draws each strategy once.

use super::parts::anchor;
use super::{Chapter, Page};
use crate::engine::Options;
use crate::kernel::parallel::{self, Grain};
use crate::report::figure::{Drawing, Figure};
use crate::report::{Row, inert};
use crate::sorting::SharedSort;
use maud::{Markup, html};
use std::collections::HashMap;

pub(super) struct Figures<'a> {
    /// In the order of their numbers.
    drawn: Vec<(&'a Chapter<'a>, Figure<'a>)>,
    /// For each file with robots, the figure that shows them.
    shown_in: HashMap<&'a str, usize>,
    /// Whether the first is that of the gravest finding, and stands beside it.
    has_lead: bool,
}

impl<'a> Figures<'a> {
    pub(super) fn of(
        chapters: &'a [Chapter<'a>],
        gravest: Option<&Row>,
        options: &Options,
    ) -> Self {
        let figure = |chapter: &'a Chapter| {
            Some((
                chapter,
                Figure::of(&chapter.checked.claim_set, &chapter.rows, options)?,
            ))
        };
        let figures = parallel::map(chapters, Grain::One, figure);
        let mut figures: Vec<_> = figures.into_iter().flatten().collect();
        let is_lead = |(chapter, figure): &(&Chapter, Figure)| {
            figure.has_bound() && gravest.is_some_and(|gravest| gravest.file() == chapter.name())
        };
        let has_lead = figures.iter().any(is_lead);
        figures.shared_sort_by_key(|entry| (!is_lead(entry), !entry.1.has_bound()));
        let (mut drawn, mut shown_in): (Vec<(&Chapter, Figure)>, _) = (Vec::new(), HashMap::new());
        for (chapter, figure) in figures {
            let earlier = drawn.iter().position(|other| figure.repeats(&other.1));
            shown_in.insert(chapter.name(), earlier.unwrap_or(drawn.len()));
            drawn.extend(earlier.is_none().then_some((chapter, figure)));
        }
        Self {
            drawn,
            shown_in,
            has_lead,
        }
    }

    /// A link to the figure of a file's strategy.
    pub(super) fn link(&self, file: &str) -> Option<Markup> {
        let &index = self.shown_in.get(file)?;
        let target = anchor("figure", self.drawn[index].0.name());
        Some(html! { a href={ "#" (target) } { "Figure " (index + 1) } })
    }

    pub(super) fn lead(&self) -> Option<Markup> {
        self.has_lead.then(|| self.figure(0))
    }

    fn figure(&self, index: usize) -> Markup {
        let (chapter, figure) = &self.drawn[index];
        let (drawing, [start, last]) = (figure.draw(chapter.title(), true), figure.slider_times());
        let heading = html! {
            "Figure " (index + 1) ". "
            a href={ "#" (anchor("file", chapter.name())) } { (inert(&drawing.title)) }
        };
        html! {
            figure.strategy id=(anchor("figure", chapter.name())) {
                (drawing.inline())
                label.slider hidden {
                    "Time"
                    input type="range" min="0" max=(format!("{last:.6}"))
                        step="any" value=(format!("{start:.6}"));
                    output {}
                }
                (caption(heading, &drawing))
            }
        }
    }
}

pub(super) fn caption(heading: Markup, drawing: &Drawing) -> Markup {
    html! { figcaption { b { (heading) "." } " " (inert(&drawing.caption)) } }
}

impl Page<'_> {
    pub(super) fn strategies(&self) -> Option<Markup> {
        let rest = usize::from(self.figures.has_lead)..self.figures.drawn.len();
        (!rest.is_empty())
            .then(|| html! { @for index in rest { (self.figures.figure(index)) "\n" } })
    }
}
