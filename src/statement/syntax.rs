//! Parses tokens into expression trees.

use super::Text;
use super::mistake::{Mistake, check_limit, mistake};
use super::token::{Token, tokens};
use crate::enclosure::decimal::Decimal;
use crate::limits;

#[derive(Clone, Debug)]
pub(super) struct Expression {
    pub(super) at: usize,
    pub(super) form: Form,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Number(Decimal),
    Name(String),
    Call(String, Vec<Expression>),
    Negative(Box<Expression>),
    /// Operands joined from the left by `+ - * / ^` or `=`. The first one's symbol is empty.
    Chain(Vec<(&'static str, Expression)>),
    Pair(Vec<Expression>),
    List(Vec<Expression>),
}

impl Expression {
    pub(super) fn parse(text: &Text) -> Result<Self, Mistake> {
        let mut parser = Parser::new(text)?;
        let expression = parser.expression()?;
        parser.finish().map(|()| expression)
    }

    pub(super) fn name(&self) -> Result<&str, Mistake> {
        match &self.form {
            Form::Name(name) => Ok(name),
            _ => mistake(self.at, "expected a name"),
        }
    }

    pub(super) fn parts(&self) -> Vec<&Self> {
        match &self.form {
            Form::Number(_) | Form::Name(_) => vec![],
            Form::Negative(operand) => vec![operand],
            Form::Chain(links) => links.iter().map(|link| &link.1).collect(),
            Form::Call(_, items) | Form::Pair(items) | Form::List(items) => items.iter().collect(),
        }
    }

    /// The arguments, of which there is at least one, if this is a call of `function`.
    pub(super) fn arguments_of(&self, function: &str) -> Option<&[Self]> {
        match &self.form {
            Form::Call(name, arguments) if name == function => Some(arguments),
            _ => None,
        }
    }
}

type Rule = fn(&mut Parser) -> Result<Expression, Mistake>;

pub(super) struct Parser {
    /// In reverse order, with `End` at the bottom.
    tokens: Vec<(usize, Token)>,
    depth: usize,
}

impl Parser {
    pub(super) fn new(text: &Text) -> Result<Self, Mistake> {
        Ok(Self { tokens: tokens(text)?.into_iter().rev().collect(), depth: 0 })
    }

    fn peek(&self) -> &(usize, Token) {
        &self.tokens[self.tokens.len() - 1]
    }

    fn at(&self) -> usize {
        self.peek().0
    }

    fn next(&mut self) -> Token {
        if self.tokens.len() == 1 { Token::End } else { self.tokens.pop().map_or(Token::End, |token| token.1) }
    }

    /// Takes the next token if it is one of these symbols or words. Words may have any case.
    pub(super) fn take(&mut self, wanted: &[&'static str]) -> Option<&'static str> {
        let found = wanted.iter().find(|&&wanted| match &self.peek().1 {
            Token::Symbol(symbol) => *symbol == wanted,
            Token::Name(name) => name.eq_ignore_ascii_case(wanted),
            _ => false,
        })?;
        self.next();
        Some(found)
    }

    pub(super) fn expected<T>(&self, what: &str) -> Result<T, Mistake> {
        let found = match &self.peek().1 {
            Token::Number(_) => "a number".into(),
            Token::Name(name) => format!("`{name:.60}`"),
            Token::Symbol(symbol) => format!("`{symbol}`"),
            Token::End => "the end".into(),
        };
        mistake(self.at(), format!("expected {what}, found {found}"))
    }

    pub(super) fn finish(&self) -> Result<(), Mistake> {
        if self.peek().1 == Token::End { Ok(()) } else { self.expected("an operator or the end") }
    }

    pub(super) fn word(&mut self, what: &str) -> Result<Expression, Mistake> {
        let (at, Token::Name(name)) = self.peek().clone() else { return self.expected(what) };
        self.next();
        Ok(Expression { at, form: Form::Name(name) })
    }

    fn chain(&mut self, symbols: &[&'static str], operand: Rule) -> Result<Expression, Mistake> {
        let mut links = vec![("", operand(self)?)];
        while let Some(symbol) = self.take(symbols) {
            links.push((symbol, operand(self)?));
        }
        Ok(joined(links))
    }

    pub(super) fn expression(&mut self) -> Result<Expression, Mistake> {
        self.chain(&["+", "-"], Self::product)
    }

    /// A number may stand straight before a factor, as in `2pi`, except where that has two readings.
    fn product(&mut self) -> Result<Expression, Mistake> {
        let mut links = vec![("", self.signed()?)];
        loop {
            let is_factor_next = match &self.peek().1 {
                Token::Name(name) => !name.eq_ignore_ascii_case("until"),
                token => matches!(token, Token::Symbol("(" | "√")),
            };
            let (last_symbol, mut last) = links.last().map(|link| (link.0, &link.1)).expect("never empty");
            while let Form::Negative(inner) = &last.form {
                last = inner;
            }
            let symbol = match self.take(&["*", "/"]) {
                Some(symbol) => symbol,
                None if !is_factor_next => return Ok(joined(links)),
                None if matches!(&last.form, Form::Chain(links) if links[1].0 == "^") => {
                    return mistake(self.at(), "ambiguous: write 2^(3*pi) or 2^3*pi, never 2^3pi");
                }
                None if last_symbol == "/" => {
                    return mistake(self.at(), "ambiguous: write 1/(2*pi) or (1/2)*pi, never 1/2pi");
                }
                None if matches!(last.form, Form::Number(_)) => "*",
                None => return self.expected("an operator such as `*`, or brackets round an argument"),
            };
            links.push((symbol, self.signed()?));
        }
    }

    /// A sign binds less tightly than a power, and powers group to the right.
    fn signed(&mut self) -> Result<Expression, Mistake> {
        let at = self.at();
        self.depth += 1;
        check_limit(at, "levels of nesting", self.depth, limits::NESTING)?;
        let result = match self.take(&["-", "+", "√"]) {
            Some("-") => Expression { at, form: Form::Negative(Box::new(self.signed()?)) },
            Some("+") => self.signed()?,
            Some(_) => Expression { at, form: Form::Call("sqrt".into(), vec![self.signed()?]) },
            None => match (self.primary()?, self.take(&["^"])) {
                (base, Some(symbol)) => joined(vec![("", base), (symbol, self.signed()?)]),
                (base, None) => base,
            },
        };
        self.depth -= 1;
        Ok(result)
    }

    fn primary(&mut self) -> Result<Expression, Mistake> {
        let at = self.at();
        if !matches!(self.peek().1, Token::Number(_) | Token::Name(_) | Token::Symbol("(" | "[")) {
            return self.expected("a number, a name or `(`");
        }
        let form = match self.next() {
            Token::Number(number) => Form::Number(number),
            Token::Name(name) if self.take(&["("]).is_some() => {
                let arguments = self.items(")", name == "min" || name == "max")?;
                Form::Call(name, arguments)
            }
            Token::Name(name) => Form::Name(name),
            Token::Symbol("[") => Form::List(self.items("]", false)?),
            _ => match self.items(")", false)? {
                mut items if items.len() == 1 => return Ok(items.remove(0)),
                items => Form::Pair(items),
            },
        };
        Ok(Expression { at, form })
    }

    /// Expressions or equations between commas, up to the closing bracket. Where any number of them
    /// will do, a decimal comma would pass unseen, so commas must be spaced alike.
    fn items(&mut self, closing: &'static str, is_any_number: bool) -> Result<Vec<Expression>, Mistake> {
        let (mut items, mut has_tight_comma, mut has_spaced_comma) = (Vec::new(), false, false);
        loop {
            items.push(self.chain(&["="], Self::expression)?);
            let comma = self.at();
            match self.take(&[",", closing]) {
                Some(",") if self.at() > comma + 1 => has_spaced_comma = true,
                Some(",") => has_tight_comma |= matches!(self.peek().1, Token::Number(_)),
                Some(_) if is_any_number && has_tight_comma && has_spaced_comma => {
                    return mistake(items[0].at, "ambiguous: put a space after every comma here, or after none");
                }
                Some(_) => return Ok(items),
                None => return self.expected(&format!("`,` or `{closing}`")),
            }
        }
    }
}

fn joined(mut links: Vec<(&'static str, Expression)>) -> Expression {
    if links.len() == 1 { links.remove(0).1 } else { Expression { at: links[0].1.at, form: Form::Chain(links) } }
}
