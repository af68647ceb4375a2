//! Splits an expression into numbers, names and symbols.

use super::Text;
use super::mistake::{Mistake, check_limit, mistake};
use super::spelling::respell;
use crate::enclosure::decimal::{self, Decimal};
use crate::limits;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(Decimal),
    Name(String),
    Symbol(&'static str),
    End,
}

/// Longer symbols come before their prefixes.
const SYMBOLS: [&str; 17] = ["<=", ">=", "<", ">", "~", "=", "+", "-", "*", "/", "^", "(", ")", "[", "]", ",", "√"];

fn number_length(text: &str) -> usize {
    let run = |from: usize, extra: char| {
        text[from..].find(|c: char| !c.is_ascii_digit() && c != extra).map_or(text.len(), |n| from + n)
    };
    let mantissa = run(0, '.');
    match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => run(mantissa + 1, '0'),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => run(mantissa + 2, '0'),
        _ => mantissa,
    }
}

/// The tokens, each with its offset in the source. The last is `End`.
pub(super) fn tokens(text: &Text) -> Result<Vec<(usize, Token)>, Mistake> {
    let (plain, origins) = respell(text)?;
    let mut tokens = Vec::new();
    let mut rest = plain.trim_start();
    while let Some(first) = rest.chars().next() {
        let at = origins[plain.len() - rest.len()];
        let (length, token) = if first.is_ascii_digit() || first == '.' {
            let length = number_length(rest);
            let number = decimal::parse(&rest[..length], limits::LITERAL_DIGITS).or_else(|cause| mistake(at, cause))?;
            (length, Token::Number(number))
        } else if first.is_alphabetic() || first == '_' {
            let is_inside = |c: char| c.is_alphabetic() || c.is_ascii_digit() || c == '_';
            let length = rest.find(|c| !is_inside(c)).unwrap_or(rest.len());
            check_limit(at, "bytes in a name", length, limits::NAME_BYTES)?;
            (length, Token::Name(rest[..length].into()))
        } else if let Some(symbol) = SYMBOLS.iter().find(|&symbol| rest.starts_with(symbol)) {
            (symbol.len(), Token::Symbol(symbol))
        } else {
            return mistake(at, format!("unexpected character {first:?}"));
        };
        tokens.push((at, token));
        rest = rest[length..].trim_start();
    }
    tokens.push((origins[plain.len()], Token::End));
    Ok(tokens)
}
