//! The text of an insertion tree as `library/InsertionScript.v` reads it: the same digits, packed
//! into 63-bit words.

use crate::kernel::rules::insertion::script::ALPHABET;

const BITS_IN_A_DIGIT: u32 = 6;
const DIGITS_IN_A_WORD: usize = 10;
const DIGITS_IN_A_LINE: usize = 8 * DIGITS_IN_A_WORD;

/// Coq's parser needs stack for each item of a list.
const LINES_IN_A_PAGE: usize = 250;

/// A digit that does not end a number.
const FILLER: u64 = 32;

/// Defines `name`, of type `text`, after a definition for each of its pages.
pub(super) fn definition(name: &str, text: &str) -> String {
    let (mut definitions, mut pages) = (String::new(), Vec::new());
    for page in text.as_bytes().chunks(LINES_IN_A_PAGE * DIGITS_IN_A_LINE) {
        let page_name = format!("{name}_page_{}", pages.len() + 1);
        let lines: Vec<String> = page.chunks(DIGITS_IN_A_LINE).map(line).collect();
        definitions += &format!(
            "\nDefinition {page_name} : list line := [\n  {}\n].\n",
            lines.join(";\n  ")
        );
        pages.push(page_name);
    }
    definitions + &format!("\nDefinition {name} : text := [{}].\n", pages.join("; "))
}

fn line(characters: &[u8]) -> String {
    let mut digits = [FILLER; DIGITS_IN_A_LINE];
    for (digit, character) in digits.iter_mut().zip(characters) {
        *digit = ALPHABET
            .iter()
            .position(|known| known == character)
            .map_or(FILLER, |position| position as u64);
    }
    let word = |digits: &[u64]| {
        digits
            .iter()
            .rev()
            .fold(0, |word, digit| word << BITS_IN_A_DIGIT | digit)
    };
    digits
        .chunks(DIGITS_IN_A_WORD)
        .fold("Line".into(), |line, digits| {
            format!("{line} {:#x}", word(digits))
        })
}
