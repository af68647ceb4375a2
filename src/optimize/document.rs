//! The strategy of a claim file as text, to be edited and written out.

use super::float::mutate::Division;
use super::float::structure::TourArc;
use crate::input::checksum::checksum;
use crate::kernel::language::{Expression, Head, Layout, Name, Syntax, Text, words};
use std::collections::HashSet;

/// A longer list of moves is written one to a line.
const LINE_WIDTH: usize = 120;

/// An entry of `[let]`.
#[derive(Clone, Debug)]
pub(super) struct LetEntry {
    pub key: String,
    pub body: String,
}

#[derive(Clone, Debug, Default)]
pub(super) struct EditableFile {
    pub title: Option<String>,
    pub evacuate: Vec<String>,
    pub definitions: Vec<LetEntry>,
    /// Each robot's name and moves.
    pub robots: Vec<(String, Vec<String>)>,
}

impl LetEntry {
    /// The name, unless this is a function or a system.
    pub fn constant(&self) -> Option<String> {
        let Ok(Head::Constants(names)) = Head::parse(&Text::alone(&self.key)) else {
            return None;
        };
        <[Name; 1]>::try_from(names).ok().map(|[name]| name.text)
    }

    /// The value, if the body is one decimal.
    pub fn plain_number(&self) -> Option<f64> {
        let body = Expression::parse(&Text::alone(&self.body)).ok()?;
        let (sign, size) = if let Syntax::Negative(size) = &body.syntax {
            (-1.0, &**size)
        } else {
            (1.0, &body)
        };
        let Syntax::Number(literal) = &size.syntax else {
            return None;
        };
        literal
            .written
            .parse()
            .ok()
            .map(|size: f64| sign * size)
            .filter(|value| value.is_finite())
    }
}

fn quoted(text: &str) -> String {
    // JSON's strings are TOML's, except that they may hold a bare DEL.
    serde_json::Value::from(text)
        .to_string()
        .replace('\u{7f}', "\\u007F")
}

fn first_line(body: &str) -> String {
    format!(
        "# Written by `certify optimize`, with the checksum {}.",
        checksum(body.bytes())
    )
}

/// Whether a text is a result of ours that nobody has edited.
pub(crate) fn is_as_written(text: &str) -> bool {
    text.split_once('\n')
        .is_some_and(|(line, body)| line == first_line(body))
}

fn key(text: &str) -> String {
    if text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        text.into()
    } else {
        quoted(text)
    }
}

fn list(name: &str, items: &[String]) -> String {
    let items: Vec<String> = items.iter().map(|item| quoted(item)).collect();
    let line = format!("{} = [{}]\n", key(name), items.join(", "));
    if line.len() <= LINE_WIDTH {
        line
    } else {
        format!("{} = [\n  {},\n]\n", key(name), items.join(",\n  "))
    }
}

impl EditableFile {
    pub fn of_file(layout: Layout) -> Self {
        let values = |texts: Vec<Text>| texts.into_iter().map(|text| text.value).collect();
        let definition = |(key, body): (Text, Text)| LetEntry {
            key: key.value,
            body: body.value,
        };
        Self {
            title: layout.title,
            evacuate: values(layout.evacuate),
            definitions: layout.definitions.into_iter().map(definition).collect(),
            robots: layout
                .robots
                .into_iter()
                .map(|(name, moves)| (name.value, values(moves)))
                .collect(),
        }
    }

    /// The strategy in which every robot goes from arc to arc along chords.
    pub fn of_division(Division { structure, lengths }: &Division) -> Self {
        let cuts = structure.design(lengths).constants;
        let cut = |index: usize| match index {
            0 => "0".into(),
            _ if index > cuts.len() => "2*pi".into(),
            _ => format!("a{index}"),
        };
        let search = |visit: &TourArc| {
            let (low, high) = (cut(visit.arc), cut(visit.arc + 1));
            let length = if visit.arc == 0 {
                high.clone()
            } else {
                format!("{high} - {low}")
            };
            let (start, way) = if visit.clockwise {
                (high, "cw")
            } else {
                (low, "ccw")
            };
            [format!("go C({start})"), format!("{way} {length}")]
        };
        let robot = |(index, tour): (usize, &Vec<TourArc>)| {
            let name = if index == 0 {
                "queen".into()
            } else {
                format!("s{index}")
            };
            (name, tour.iter().flat_map(search).collect())
        };
        let definition = |(index, angle)| LetEntry {
            key: cut(index),
            body: format!("{angle:.6}"),
        };
        Self {
            title: Some(format!("The structure {structure}")),
            evacuate: Vec::new(),
            definitions: (1..).zip(&cuts).map(definition).collect(),
            robots: structure.tours.iter().enumerate().map(robot).collect(),
        }
    }

    /// Drops the entries of `[let]` that no move needs.
    pub fn drop_unused(&mut self) {
        let moves = self.robots.iter().flat_map(|robot| &robot.1);
        let mut needed: HashSet<String> = moves.flat_map(|step| words(step)).collect();
        self.definitions.reverse();
        self.definitions.retain(|LetEntry { key, body }| {
            let (names, parameters) = key.split_once('(').unwrap_or((key, ""));
            let is_needed = words(names).iter().any(|name| needed.contains(name));
            if is_needed {
                let parameters = words(parameters);
                needed.extend(
                    words(body)
                        .into_iter()
                        .filter(|word| !parameters.contains(word)),
                );
            }
            is_needed
        });
        self.definitions.reverse();
    }

    /// The claim file, with this as its `bound`.
    pub fn write_with_claim(&self, claim: &str) -> String {
        let body = format!("{}\n[claims]\nbound = {}\n", self.write(), quoted(claim));
        format!("{}\n{body}", first_line(&body))
    }

    /// The claim file, as far as its `[claims]`.
    pub fn write(&self) -> String {
        let mut head: String = self
            .title
            .iter()
            .map(|title| format!("title = {}\n", quoted(title)))
            .collect();
        head.extend((!self.evacuate.is_empty()).then(|| list("evacuate", &self.evacuate)));
        let table = |name: &str, lines: String| {
            if lines.is_empty() {
                lines
            } else {
                format!("[{name}]\n{lines}")
            }
        };
        let definitions = self
            .definitions
            .iter()
            .map(|entry| format!("{} = {}\n", key(&entry.key), quoted(&entry.body)));
        let robots = self.robots.iter().map(|(name, moves)| list(name, moves));
        let mut parts = vec![
            head,
            table("let", definitions.collect()),
            table("robots", robots.collect()),
        ];
        parts.retain(|part| !part.is_empty());
        parts.join("\n")
    }
}
