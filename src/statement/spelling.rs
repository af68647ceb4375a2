//! Text as it is pasted from a PDF, in plain spelling.

use super::Text;
use super::mistake::{Mistake, mistake};

const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// The ASCII spelling of a character that text pasted from a PDF has in its place.
pub(crate) fn plain_spelling(character: char) -> Option<&'static str> {
    let offset = |first: char| character as usize - first as usize;
    Some(match character {
        '−' | '–' | '‐' | '‑' => "-",
        '×' | '·' | '⋅' | '∗' => "*",
        '÷' | '∕' | '⁄' => "/",
        '≤' | '⩽' | '≦' => "<=",
        '≥' | '⩾' | '≧' => ">=",
        '≈' | '∼' => "~",
        'α'..='ω' => GREEK[offset('α')],
        '𝛼'..='𝜔' => GREEK[offset('𝛼')],
        'ϕ' => "phi",
        'ϵ' => "epsilon",
        'ϑ' => "theta",
        'ϱ' => "rho",
        'µ' => "mu",
        '₀'..='₉' => &"0123456789"[offset('₀')..][..1],
        '\u{200b}' | '\u{feff}' => " ",
        _ if character.is_whitespace() && !character.is_ascii() => " ",
        _ => return None,
    })
}

/// The text in plain spelling, and for each of its bytes the offset that it came from.
pub(super) fn respell(&Text { value: ref text, at: start }: &Text) -> Result<(String, Vec<usize>), Mistake> {
    if text.is_ascii() {
        return Ok((text.into(), (start..=start + text.len()).collect()));
    }
    let (mut plain, mut origins) = (String::new(), Vec::new());
    let (mut was_raised, mut was_greek) = (false, false);
    for (at, character) in text.char_indices() {
        let raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|pair| pair.0 == character);
        let spelling = plain_spelling(character);
        let is_greek = spelling.is_some() && character.is_alphabetic();
        let follows_digit = plain.ends_with(|c: char| c.is_ascii_digit());
        let precedes_digit = text[at + character.len_utf8()..].starts_with(|c: char| c.is_ascii_digit());
        if character == '·' && follows_digit && precedes_digit {
            return mistake(start + at, "ambiguous: write `.` for a decimal point, or `*` for a product");
        }
        if was_raised && raised.is_none() {
            if text[at..].trim_start().starts_with('^') {
                return mistake(start + at, "ambiguous: put brackets round a raised power before `^`");
            }
            plain.push(')');
        }
        // A Greek letter is a name by itself.
        if was_greek && character.is_alphabetic() {
            plain.push(' ');
        }
        match (raised, spelling) {
            (Some((_, digit)), _) => plain += &format!("{}{digit}", if was_raised { "" } else { "^(" }),
            // A lowered digit belongs to a name, never to a number.
            (_, Some(_)) if character.is_numeric() && !ends_in_name(&plain) => plain.push(character),
            (_, Some(spelling)) => plain += spelling,
            _ => plain.push(character),
        }
        (was_raised, was_greek) = (raised.is_some(), is_greek);
        origins.resize(plain.len(), start + at);
    }
    plain.extend(was_raised.then_some(')'));
    origins.resize(plain.len() + 1, start + text.len());
    Ok((plain, origins))
}

fn ends_in_name(text: &str) -> bool {
    text.chars().rev().take(8).find(|c| !c.is_ascii_digit()).is_some_and(|c| c.is_alphabetic() || c == '_')
}
