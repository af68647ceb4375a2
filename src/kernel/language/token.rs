//! Splits an expression into numbers, names and symbols.

use super::Text;
use super::mistake::{Mistake, check_limit, mistake};
use super::spelling::Respelt;
use super::syntax::Literal;
use crate::kernel::enclosure::decimal;
use crate::kernel::limits;

pub(super) const RADIANS: &str = "angles are in radians, so write 30*pi/180 for 30 degrees";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(Literal),
    Name(String),
    Symbol(&'static str),
    End,
}

/// Longer symbols come before their prefixes.
const SYMBOLS: [&str; 17] = [
    "<=", ">=", "<", ">", "~", "=", "+", "-", "*", "/", "^", "(", ")", "[", "]", ",", "√",
];

/// The tokens, each with its offset in the source. The last is `End`.
pub(super) fn tokens(text: &Text) -> Result<Vec<(usize, Token)>, Mistake> {
    let Respelt { plain, origins } = Respelt::of(text)?;
    let mut tokens = Vec::new();
    let mut rest = plain.trim_start();
    while let Some(first) = rest.chars().next() {
        let at = origins[plain.len() - rest.len()];
        let (length, token) = match first {
            '0'..='9' | '.' => number(at, rest)?,
            _ if first.is_alphabetic() || first == '_' => name(at, rest)?,
            _ => symbol(at, first, rest)?,
        };
        tokens.push((at, token));
        rest = rest[length..].trim_start();
    }
    tokens.push((origins[plain.len()], Token::End));
    Ok(tokens)
}

/// The names and keywords of a text, in plain spelling. None if it cannot be split into tokens.
pub(crate) fn words(text: &str) -> Vec<String> {
    let tokens = tokens(&Text::alone(text)).unwrap_or_default().into_iter();
    tokens
        .filter_map(|(_, token)| {
            if let Token::Name(word) = token {
                Some(word)
            } else {
                None
            }
        })
        .collect()
}

/// The length of the run of such characters at the start of `text`.
fn run_length(text: &str, is_inside: impl Fn(char) -> bool) -> usize {
    text.find(|character| !is_inside(character))
        .unwrap_or(text.len())
}

/// The literal at the start of `text`, and its length. An `e` belongs to it only if digits follow.
fn number(at: usize, text: &str) -> Result<(usize, Token), Mistake> {
    let mantissa = run_length(text, |character| {
        character.is_ascii_digit() || character == '.'
    });
    let past_digits =
        |from: usize| from + run_length(&text[from..], |character| character.is_ascii_digit());
    let length = match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => past_digits(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => past_digits(mantissa + 2),
        _ => mantissa,
    };
    let written = &text[..length];
    let decimal = decimal::parse(written, limits::LITERAL_DIGITS)
        .or_else(|cause| mistake(at, cause.to_string()))?;
    Ok((
        length,
        Token::Number(Literal {
            decimal,
            written: written.into(),
        }),
    ))
}

/// The name at the start of `text`, and its length.
fn name(at: usize, text: &str) -> Result<(usize, Token), Mistake> {
    let length = run_length(text, |c| {
        c.is_alphabetic() || c.is_ascii_digit() || c == '_'
    });
    check_limit(at, "bytes in a name", length, limits::NAME_BYTES)?;
    Ok((length, Token::Name(text[..length].into())))
}

/// The symbol at the start of `text`, and its length.
fn symbol(at: usize, first: char, text: &str) -> Result<(usize, Token), Mistake> {
    if text.starts_with("**") {
        return Ok((2, Token::Symbol("^")));
    }
    match SYMBOLS.into_iter().find(|symbol| text.starts_with(symbol)) {
        Some(symbol) => Ok((symbol.len(), Token::Symbol(symbol))),
        None if matches!(first, '°' | '˚' | '◦' | '∘') => {
            mistake(at, format!("unexpected character {first:?}; {RADIANS}"))
        }
        None => mistake(at, format!("unexpected character {first:?}")),
    }
}
