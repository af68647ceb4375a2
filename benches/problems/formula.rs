//! Takes a problem apart as text, for the peers, whose languages have no `sup` or `root`.

use crate::table::Problem;

/// A variable with the ends of its range.
pub type Range = [String; 3];

/// `sup(body, ranges) relation bound`, with the problem's definitions written out.
pub struct Extremum {
    pub is_supremum: bool,
    pub body: String,
    pub ranges: Vec<Range>,
    pub relation: String,
    pub bound: String,
}

pub struct System {
    pub equations: Vec<String>,
    pub ranges: Vec<Range>,
}

impl Extremum {
    pub fn of(problem: &Problem) -> Option<Self> {
        let claim = problem
            .definitions
            .iter()
            .rev()
            .fold(problem.claim.to_owned(), |text, definition| {
                expand(&text, *definition)
            });
        let call = claim.strip_prefix("sup").or(claim.strip_prefix("inf"))?;
        let (items, rest) = arguments(call);
        let (relation, bound) = rest.trim().split_once(' ')?;
        let (is_supremum, body) = (claim.starts_with("sup"), items[0].clone());
        Some(Self {
            is_supremum,
            body,
            ranges: ranges(&items),
            relation: relation.into(),
            bound: bound.into(),
        })
    }
}

impl System {
    pub fn of(problem: &Problem) -> Option<Self> {
        let (items, _) = arguments(problem.definitions.first()?.1.strip_prefix("root")?);
        let equations = if items[0].starts_with('[') {
            arguments(&items[0]).0
        } else {
            vec![items[0].clone()]
        };
        let with_zero = |side: String| {
            if side.contains('=') {
                side
            } else {
                side + " = 0"
            }
        };
        Some(Self {
            equations: equations.into_iter().map(with_zero).collect(),
            ranges: ranges(&items),
        })
    }
}

fn ranges(items: &[String]) -> Vec<Range> {
    items[1..].as_chunks().0.to_vec()
}

/// The items in the brackets that a text begins with, and what follows those.
fn arguments(text: &str) -> (Vec<String>, &str) {
    let (mut items, mut start, mut depth) = (Vec::new(), 1, 0);
    for (at, letter) in text.char_indices() {
        depth += i32::from("([".contains(letter)) - i32::from(")]".contains(letter));
        if depth == 0 || (depth == 1 && letter == ',') {
            items.push(text[start..at].trim().to_owned());
            start = at + 1;
        }
        if depth == 0 {
            break;
        }
    }
    (items, &text[start..])
}

/// Calls `replace` with each word and the text after it. It gives the new word, and what is left of
/// that text.
fn rewrite<'a>(
    mut text: &'a str,
    replace: impl Fn(&'a str, &'a str) -> Option<(String, &'a str)>,
) -> String {
    let mut done = String::new();
    while let Some(first) = text.chars().next() {
        let length = text
            .find(|letter: char| !letter.is_alphanumeric())
            .unwrap_or(text.len())
            .max(first.len_utf8());
        let (word, rest) = text.split_at(length);
        let (new, rest) = replace(word, rest).unwrap_or((word.into(), rest));
        done += &new;
        text = rest;
    }
    done
}

pub fn renamed(text: &str, names: &[(&str, &str)]) -> String {
    rewrite(text, |word, rest| {
        Some((names.iter().find(|(old, _)| *old == word)?.1.into(), rest))
    })
}

/// Writes out each use of a constant or a function.
fn expand(text: &str, (head, body): (&str, &str)) -> String {
    let Some(bracket) = head.find('(') else {
        return renamed(text, &[(head, &format!("({body})"))]);
    };
    let (parameters, _) = arguments(&head[bracket..]);
    rewrite(text, |word, rest| {
        let (values, rest) =
            (word == &head[..bracket] && rest.starts_with('(')).then(|| arguments(rest))?;
        let values: Vec<String> = values.iter().map(|value| format!("({value})")).collect();
        let names: Vec<_> = parameters
            .iter()
            .map(String::as_str)
            .zip(values.iter().map(String::as_str))
            .collect();
        Some((format!("({})", renamed(body, &names)), rest))
    })
}
