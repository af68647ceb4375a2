//! Breaks text into lines, for every output that has a width.

use crate::kernel::verifier::inert;

/// For paragraphs in a terminal or a comment.
pub(crate) const PAGE_WIDTH: usize = 110;

/// Fills lines with words. `fits` is given the number of a line, from zero, and its text.
pub(crate) fn wrap(
    words: impl Iterator<Item: AsRef<str>>,
    fits: impl Fn(usize, &str) -> bool,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        let longer = lines.last().map(|line| format!("{line} {}", word.as_ref()));
        match longer.filter(|longer| fits(lines.len() - 1, longer)) {
            Some(longer) => *lines.last_mut().expect("it is the last line, longer") = longer,
            None => lines.push(word.as_ref().into()),
        }
    }
    lines
}

/// The lines of a paragraph, of which those after the first `hang` by so much more than `indent`.
pub(crate) fn paragraph(text: &str, indent: usize, hang: usize) -> Vec<String> {
    paragraph_within(PAGE_WIDTH, text, indent, hang)
}

/// The same, for lines of at most `width` columns. A longer word stays whole.
pub(crate) fn paragraph_within(
    width: usize,
    text: &str,
    indent: usize,
    hang: usize,
) -> Vec<String> {
    let indent = |number: usize| if number == 0 { indent } else { indent + hang };
    let lines = wrap(inert(text).split_whitespace(), |number, line| {
        indent(number) + line.len() <= width
    });
    lines
        .iter()
        .enumerate()
        .map(|(number, line)| " ".repeat(indent(number)) + line)
        .collect()
}
