//! Parses expressions afresh, keeping each literal as written. The engine has already accepted them.

use super::Attempt;
use crate::statement::plain_spelling;

/// This bounds the depth of a formula as well as its length.
const MOST_TOKENS: usize = 2000;
const UNREAD: &str = "the export cannot read an expression";
const SYMBOLS: &str = "+-*/^()[],=√";

#[derive(Clone, Debug)]
pub(super) enum Syntax {
    Number(String),
    Name(String),
    /// A point `(x, y)` is a call of the empty name.
    Call(String, Vec<Syntax>),
    List(Vec<Syntax>),
    Negative(Box<Syntax>),
    Binary(char, Box<[Syntax; 2]>),
}

impl Syntax {
    pub(super) fn parse(text: &str) -> Attempt<Self> {
        let mut parser = Parser::new(text)?;
        let expression = parser.sum()?;
        if parser.tokens.is_empty() { Ok(expression) } else { Err(UNREAD) }
    }

    pub(super) fn name(&self) -> Attempt<&str> {
        if let Self::Name(name) = self { Ok(name) } else { Err(UNREAD) }
    }

    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Number(_) | Self::Name(_) => &[],
            Self::Call(_, items) | Self::List(items) => items,
            Self::Negative(operand) => std::slice::from_ref(operand),
            Self::Binary(_, operands) => &operands[..],
        }
    }

    pub(super) fn mentions(&self, name: &str) -> bool {
        self.name() == Ok(name) || self.parts().iter().any(|part| part.mentions(name))
    }

    /// Back in the claim language, with each free name as `spell` has it.
    pub(super) fn text(&self, spell: &dyn Fn(&str, &[&str]) -> Attempt<String>, bound: &[&str]) -> Attempt<String> {
        let mut bound = bound.to_vec();
        if let Self::Call(name, arguments) = self {
            match &name[..] {
                "sup" | "inf" | "root" | "deriv" => {
                    bound.extend(arguments.iter().skip(1).step_by(3).filter_map(|x| x.name().ok()));
                }
                "cost" | "time" | "place" => bound.extend(arguments[0].name()),
                _ => {}
            }
        }
        let parts = self.parts().iter().map(|part| part.text(spell, &bound)).collect::<Attempt<Vec<_>>>()?;
        let text = match self {
            Self::Name(name) if !bound.contains(&&name[..]) => spell(name, &bound)?,
            Self::Number(text) | Self::Name(text) => text.clone(),
            Self::Call(name, _) => format!("{name}({})", parts.join(", ")),
            Self::List(_) => format!("[{}]", parts.join(", ")),
            Self::Negative(_) => format!("(-{})", parts[0]),
            Self::Binary(symbol, _) => format!("({} {symbol} {})", parts[0], parts[1]),
        };
        if text.len() > 50 * MOST_TOKENS { Err(UNREAD) } else { Ok(text) }
    }
}

/// The text in ASCII where the claim language has a plain spelling, with raised digits as powers.
pub(super) fn respell(text: &str) -> String {
    let lowered =
        |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|pair| pair.0 == c).map(|pair| pair.1);
    let (mut plain, mut previous) = (String::new(), ' ');
    for character in text.chars() {
        let was_raised = lowered(previous).is_some();
        let was_greek = previous.is_alphabetic() && plain_spelling(previous).is_some();
        if (was_raised && lowered(character).is_none()) || (was_greek && character.is_alphabetic()) {
            plain.push(' ');
        }
        match (lowered(character), plain_spelling(character)) {
            (Some(digit), _) => plain.extend((!was_raised).then_some('^').into_iter().chain([digit])),
            (_, Some(spelling)) => plain += spelling,
            _ => plain.push(character),
        }
        previous = character;
    }
    plain
}

fn is_number(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_digit() || c == '.')
}

fn token_length(text: &str, first: char) -> usize {
    let run = |from: usize, is_inside: fn(char) -> bool| {
        text[from..].find(|c| !is_inside(c)).map_or(text.len(), |length| from + length)
    };
    if !is_number(text) {
        return run(0, |c| c.is_alphanumeric() || c == '_').max(first.len_utf8());
    }
    let mantissa = run(0, |c| c.is_ascii_digit() || c == '.');
    match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            run(mantissa + 2, |c| c.is_ascii_digit())
        }
        _ => mantissa,
    }
}

pub(super) struct Parser {
    /// In reverse order.
    tokens: Vec<String>,
}

impl Parser {
    pub(super) fn new(text: &str) -> Attempt<Self> {
        let (plain, mut tokens) = (respell(text), Vec::new());
        let mut rest = plain.trim_start();
        while let Some(first) = rest.chars().next() {
            let (token, after) = rest.split_at(token_length(rest, first));
            tokens.push(token.to_owned());
            rest = after.trim_start();
        }
        tokens.reverse();
        if tokens.len() > MOST_TOKENS { Err("an expression is too long for Coq") } else { Ok(Self { tokens }) }
    }

    /// Takes the next token if it is this symbol or word.
    pub(super) fn take(&mut self, wanted: &str) -> bool {
        self.tokens.pop_if(|token| token.eq_ignore_ascii_case(wanted)).is_some()
    }

    fn chain(&mut self, symbols: &[char], operand: fn(&mut Self) -> Attempt<Syntax>) -> Attempt<Syntax> {
        let mut left = operand(self)?;
        loop {
            let is_factor = |next: &String| {
                !next.eq_ignore_ascii_case("until") && (["(", "√"].contains(&&next[..]) || !SYMBOLS.contains(next))
            };
            let symbol = match symbols.iter().find(|symbol| self.take(&symbol.to_string())) {
                Some(&symbol) => symbol,
                // As in `2pi`.
                None if symbols.contains(&'*') && self.tokens.last().is_some_and(is_factor) => '*',
                None => return Ok(left),
            };
            left = Syntax::Binary(symbol, Box::new([left, operand(self)?]));
        }
    }

    pub(super) fn sum(&mut self) -> Attempt<Syntax> {
        self.chain(&['+', '-'], |parser| parser.chain(&['*', '/'], Self::signed))
    }

    fn signed(&mut self) -> Attempt<Syntax> {
        let token = self.tokens.pop().ok_or(UNREAD)?;
        let base = match &token[..] {
            "-" => return Ok(Syntax::Negative(Box::new(self.signed()?))),
            "+" => return self.signed(),
            "√" => return Ok(Syntax::Call("sqrt".into(), vec![self.signed()?])),
            "[" => Syntax::List(self.items("]")?),
            "(" => match self.items(")")? {
                mut items if items.len() == 1 => items.remove(0),
                items => Syntax::Call(String::new(), items),
            },
            _ if is_number(&token) => Syntax::Number(token),
            _ if !token.starts_with(|c: char| c.is_alphabetic() || c == '_') => return Err(UNREAD),
            _ if self.take("(") => Syntax::Call(token, self.items(")")?),
            _ => Syntax::Name(token),
        };
        Ok(if self.take("^") { Syntax::Binary('^', Box::new([base, self.signed()?])) } else { base })
    }

    /// An equation among them becomes the difference of its sides.
    fn items(&mut self, closing: &str) -> Attempt<Vec<Syntax>> {
        let mut items = Vec::new();
        loop {
            let left = self.sum()?;
            items.push(if self.take("=") { Syntax::Binary('-', Box::new([left, self.sum()?])) } else { left });
            if !self.take(",") {
                return if self.take(closing) { Ok(items) } else { Err(UNREAD) };
            }
        }
    }
}
