//! Text as it is pasted from a PDF, in plain spelling.

use super::Text;
use super::mistake::{Mistake, mistake};

const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi",
    "chi", "psi", "omega",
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

/// The digit or minus sign that a raised character stands for.
pub(crate) fn lowered(raised: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
        .chars()
        .zip("0123456789-".chars())
        .find(|pair| pair.0 == raised)
        .map(|pair| pair.1)
}

fn is_greek(character: char) -> bool {
    character.is_alphabetic() && plain_spelling(character).is_some()
}

/// A text in plain spelling.
#[derive(Default)]
pub(super) struct Respelt {
    pub(super) plain: String,
    /// For each byte of `plain`, and for its end, the offset in the source that it came from.
    pub(super) origins: Vec<usize>,
}

impl Respelt {
    /// A run of raised characters becomes a power, so `x⁻¹` is `x^(-1)`.
    pub(super) fn of(text: &Text) -> Result<Self, Mistake> {
        let (written, end) = (&text.value, text.at + text.value.len());
        if written.is_ascii() {
            return Ok(Self {
                plain: written.clone(),
                origins: (text.at..=end).collect(),
            });
        }
        let mut respelt = Self::default();
        let mut previous = ' ';
        for (offset, character) in written.char_indices() {
            let at = text.at + offset;
            respelt.refuse_ambiguity(at, previous, &written[offset..])?;
            respelt.push(previous, character);
            respelt.origins.resize(respelt.plain.len(), at);
            previous = character;
        }
        if lowered(previous).is_some() {
            respelt.plain.push(')');
        }
        respelt.origins.resize(respelt.plain.len() + 1, end);
        Ok(respelt)
    }

    /// `rest` is what is still to be respelt.
    fn refuse_ambiguity(&self, at: usize, previous: char, rest: &str) -> Result<(), Mistake> {
        let is_digit = |character: char| character.is_ascii_digit();
        if self.plain.ends_with(is_digit)
            && rest
                .strip_prefix('·')
                .is_some_and(|after| after.starts_with(is_digit))
        {
            return mistake(
                at,
                "ambiguous: write `.` for a decimal point, or `*` for a product",
            );
        }
        if lowered(previous).is_some()
            && ["^", "**"]
                .iter()
                .any(|power| rest.trim_start().starts_with(power))
        {
            return mistake(
                at,
                "ambiguous: put brackets round a raised power before `^`",
            );
        }
        Ok(())
    }

    fn push(&mut self, previous: char, character: char) {
        match (lowered(previous), lowered(character)) {
            (None, Some(_)) => self.plain += "^(",
            (Some(_), None) => self.plain.push(')'),
            _ => {}
        }
        // A Greek letter is a name by itself.
        if is_greek(previous) && character.is_alphabetic() {
            self.plain.push(' ');
        }
        // A subscript belongs to a name, never to a number.
        let is_stray_subscript = character.is_numeric() && !self.ends_in_name();
        match plain_spelling(character) {
            Some(spelling) if !is_stray_subscript => self.plain += spelling,
            _ => self.plain.push(lowered(character).unwrap_or(character)),
        }
    }

    fn ends_in_name(&self) -> bool {
        let before_digits = self
            .plain
            .chars()
            .rev()
            .take(8)
            .find(|character| !character.is_ascii_digit());
        before_digits.is_some_and(|character| character.is_alphabetic() || character == '_')
    }
}
