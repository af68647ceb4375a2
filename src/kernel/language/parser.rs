//! The grammar of expressions. What has two readings is refused.
//!
//! ```text
//! expression = product {("+" | "-") product}
//! product    = signed {["*" | "/"] signed}                no sign only after a number, as in 2pi
//! signed     = ("-" | "+" | "√") signed | power
//! power      = primary ["^" signed] | FUNCTION "^" INTEGER argument
//! primary    = NUMBER | NAME | NAME "(" items ")" | "(" items ")" | "[" items "]"
//! items      = expression {"=" expression} ["," items]
//! ```

use super::Text;
use super::builtin::{Builtin, Elementary};
use super::mistake::{Mistake, check_limit, miscount, mistake};
use super::syntax::{Expression, Name, Operator, Syntax};
use super::token::{Token, tokens};
use crate::kernel::limits;

/// The one keyword that may follow an expression.
pub(super) const UNTIL: &str = "until";

type Parsed = Result<Expression, Mistake>;

pub(super) struct Parser {
    /// Each with its offset, in reverse order, with `End` at the bottom.
    tokens: Vec<(usize, Token)>,
    depth: usize,
}

impl Expression {
    pub(crate) fn parse(text: &Text) -> Parsed {
        Parser::read_whole(text, Parser::expression)
    }
}

impl Token {
    /// Whether it can begin an operand, and cannot be an operator.
    pub(super) fn starts_operand(&self) -> bool {
        match self {
            Self::Name(name) => !name.eq_ignore_ascii_case(UNTIL),
            token => matches!(token, Self::Number(_) | Self::Symbol("(" | "√")),
        }
    }
}

/// Moving through the tokens.
impl Parser {
    /// Applies `rule` to a text, of which nothing may be left over.
    pub(super) fn read_whole<T>(
        text: &Text,
        rule: impl FnOnce(&mut Self) -> Result<T, Mistake>,
    ) -> Result<T, Mistake> {
        let mut parser = Self {
            tokens: tokens(text)?.into_iter().rev().collect(),
            depth: 0,
        };
        let read = rule(&mut parser)?;
        if *parser.peek() == Token::End {
            Ok(read)
        } else {
            parser.expected("an operator or the end")
        }
    }

    pub(super) fn peek(&self) -> &Token {
        &self.tokens[self.tokens.len() - 1].1
    }

    /// The token after the next.
    pub(super) fn peek_further(&self) -> &Token {
        &self.tokens[self.tokens.len().saturating_sub(2)].1
    }

    /// The offset of the next token.
    pub(super) fn at(&self) -> usize {
        self.tokens[self.tokens.len() - 1].0
    }

    fn next(&mut self) -> Token {
        self.tokens
            .pop_if(|(_, token)| *token != Token::End)
            .map_or(Token::End, |(_, token)| token)
    }

    /// Takes the next token if it is this symbol or keyword. Keywords may have any case.
    pub(super) fn take(&mut self, wanted: &str) -> bool {
        let is_wanted = match self.peek() {
            Token::Symbol(symbol) => *symbol == wanted,
            Token::Name(name) => name.eq_ignore_ascii_case(wanted),
            Token::Number(_) | Token::End => false,
        };
        if is_wanted {
            self.next();
        }
        is_wanted
    }

    fn take_operator(&mut self, wanted: &[Operator]) -> Option<Operator> {
        wanted
            .iter()
            .copied()
            .find(|operator| self.take(operator.symbol()))
    }

    /// Takes a name. `what` says what it should be the name of.
    pub(super) fn name(&mut self, what: &str) -> Result<Name, Mistake> {
        let (at, Token::Name(text)) = (self.at(), self.peek().clone()) else {
            return self.expected(what);
        };
        self.next();
        Ok(Name { at, text })
    }

    pub(super) fn expected<T>(&self, what: &str) -> Result<T, Mistake> {
        let found = match self.peek() {
            Token::Number(_) => "a number".into(),
            Token::Name(name) => format!("`{name:.60}`"),
            Token::Symbol(symbol) => format!("`{symbol}`"),
            Token::End => "the end".into(),
        };
        mistake(self.at(), format!("expected {what}, found {found}"))
    }
}

/// The rules of the grammar.
impl Parser {
    pub(super) fn expression(&mut self) -> Parsed {
        self.operations(&[Operator::Plus, Operator::Minus], Self::product)
    }

    fn operations(&mut self, operators: &[Operator], operand: fn(&mut Self) -> Parsed) -> Parsed {
        let (first, mut rest) = (operand(self)?, Vec::new());
        while let Some(operator) = self.take_operator(operators) {
            rest.push((operator, operand(self)?));
        }
        Ok(Expression::joined(first, rest))
    }

    fn product(&mut self) -> Parsed {
        let (first, mut rest) = (self.signed()?, Vec::new());
        loop {
            if let Some(operator) = self.take_operator(&[Operator::Times, Operator::Over]) {
                rest.push((operator, self.signed()?));
            } else if self.peek().starts_operand() && !matches!(self.peek(), Token::Number(_)) {
                let (operator, last) = rest
                    .last()
                    .map_or((Operator::Times, &first), |(operator, last)| {
                        (*operator, last)
                    });
                self.check_unwritten_product(operator, last)?;
                rest.push((Operator::Times, self.signed()?));
            } else {
                return Ok(Expression::joined(first, rest));
            }
        }
    }

    /// A factor may stand straight after `last` if that is a number, and `operator` did not make it
    /// a divisor.
    fn check_unwritten_product(
        &self,
        operator: Operator,
        mut last: &Expression,
    ) -> Result<(), Mistake> {
        while let Syntax::Negative(operand) = &last.syntax {
            last = operand;
        }
        match last
            .operands_of(Operator::Power)
            .map(|[base, _]| &base.syntax)
        {
            Some(Syntax::Name(name)) if *self.peek() == Token::Symbol("(") => mistake(
                self.at(),
                format!(
                    "ambiguous: write {name}(x)^2 for a square, {name}({name}(x)) to apply it \
                     twice, or `*` for a product"
                ),
            ),
            Some(Syntax::Number(_)) => mistake(
                self.at(),
                "ambiguous: write 2^(3*pi) or 2^3*pi, never 2^3pi",
            ),
            Some(_) => mistake(
                self.at(),
                "ambiguous: write `*` after a power, or brackets round the whole exponent",
            ),
            None if operator == Operator::Over => mistake(
                self.at(),
                "ambiguous: write 1/(2*pi) or (1/2)*pi, never 1/2pi",
            ),
            None if matches!(last.syntax, Syntax::Number(_)) => Ok(()),
            None => self.expected("an operator such as `*`, or brackets round an argument"),
        }
    }

    /// A sign binds less tightly than a power. All nesting passes through here, and is counted.
    fn signed(&mut self) -> Parsed {
        let at = self.at();
        self.depth += 1;
        check_limit(at, "levels of nesting", self.depth, limits::NESTING)?;
        let result = if self.take("-") {
            Expression {
                at,
                syntax: Syntax::Negative(self.signed()?.into()),
            }
        } else if self.take("√") {
            Expression {
                at,
                syntax: Syntax::Call("sqrt".into(), vec![self.signed()?]),
            }
        } else if self.take("+") {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(result)
    }

    /// Powers group to the right. `sin^2(x)` is `sin(x)^2`.
    fn power(&mut self) -> Parsed {
        let mut base = self.primary()?;
        let caret = self.at();
        if !self.take("^") {
            return Ok(base);
        }
        // The bracket that respelling puts before a raised digit has the caret's place.
        let is_bracketed = *self.peek() == Token::Symbol("(") && self.at() != caret;
        let exponent = self.signed()?;
        if let Some(name) = base.as_name().filter(|_| self.peek().starts_operand())
            && let Some(Builtin::Elementary(function)) = Builtin::named(name)
        {
            check_power_of_function(name, function, &exponent)?;
            if is_bracketed {
                let cause = format!(
                    "ambiguous: write {name}(x)^2 for a power, or deriv(...) for a derivative"
                );
                return mistake(exponent.at, cause);
            }
            base.syntax = Syntax::Call(name.into(), self.arguments_after_power(name)?);
        }
        Ok(Expression::joined(base, vec![(Operator::Power, exponent)]))
    }

    /// The `(x)` of `sin^2(x)`. A lone name or number needs no brackets, if what follows cannot
    /// belong to it.
    fn arguments_after_power(&mut self, function: &str) -> Result<Vec<Expression>, Mistake> {
        if self.take("(") {
            return self.items(")");
        }
        let argument = self.primary()?;
        let is_function =
            |token: &Token| matches!(token, Token::Name(name) if Builtin::named(name).is_some());
        let may_go_on = match self.peek() {
            Token::Symbol("*" | "/") => !is_function(self.peek_further()),
            token => token.starts_operand() || *token == Token::Symbol("^"),
        };
        if may_go_on || !matches!(argument.syntax, Syntax::Name(_) | Syntax::Number(_)) {
            return mistake(
                argument.at,
                format!("ambiguous: put brackets round the argument of `{function}`"),
            );
        }
        Ok(vec![argument])
    }

    fn primary(&mut self) -> Parsed {
        let at = self.at();
        if !matches!(
            self.peek(),
            Token::Number(_) | Token::Name(_) | Token::Symbol("(" | "[")
        ) {
            return self.expected("a number, a name or `(`");
        }
        let syntax = match self.next() {
            Token::Number(literal) => Syntax::Number(literal),
            Token::Name(name) if self.take("(") => self.call(name)?,
            Token::Name(name) => Syntax::Name(name),
            Token::Symbol("[") => Syntax::List(self.items("]")?),
            _ => match self.items(")")? {
                mut items if items.len() == 1 => return Ok(items.remove(0)),
                items => Syntax::Pair(items),
            },
        };
        Ok(Expression { at, syntax })
    }

    /// Where any number of arguments will do, a decimal comma would pass unseen, so commas must be
    /// spaced alike.
    fn call(&mut self, name: String) -> Result<Syntax, Mistake> {
        let (arguments, commas) = self.items_and_commas(")")?;
        let takes_any_number = matches!(Builtin::named(&name), Some(Builtin::Min | Builtin::Max));
        if takes_any_number && commas.is_any_spaced && commas.is_any_before_a_digit {
            return miscount(
                arguments[0].at,
                "ambiguous: put a space after every comma here, or after none",
            );
        }
        Ok(Syntax::Call(name, arguments))
    }

    fn items(&mut self, closing: &str) -> Result<Vec<Expression>, Mistake> {
        self.items_and_commas(closing).map(|(items, _)| items)
    }

    /// One or more expressions or equations between commas, and the closing bracket.
    fn items_and_commas(&mut self, closing: &str) -> Result<(Vec<Expression>, Commas), Mistake> {
        let (mut items, mut commas) = (Vec::new(), Commas::default());
        loop {
            items.push(self.operations(&[Operator::Equals], Self::expression)?);
            let comma = self.at();
            if self.take(closing) {
                return Ok((items, commas));
            }
            if !self.take(",") {
                return self.expected(&format!("`,` or `{closing}`"));
            }
            let is_spaced = self.at() > comma + 1;
            commas.is_any_spaced |= is_spaced;
            commas.is_any_before_a_digit |= !is_spaced && matches!(self.peek(), Token::Number(_));
        }
    }
}

#[derive(Default)]
struct Commas {
    is_any_spaced: bool,
    is_any_before_a_digit: bool,
}

/// Only a positive integer may stand on a function's name: papers print the inverse function as a
/// power too.
fn check_power_of_function(
    name: &str,
    function: Elementary,
    exponent: &Expression,
) -> Result<(), Mistake> {
    match &exponent.syntax {
        Syntax::Number(count) if count.decimal.exponent == 0 && count.decimal.digits > 0 => Ok(()),
        Syntax::Negative(_) => {
            let inverse = match function.inverse() {
                Some(inverse) => format!("write {inverse}(x) for the inverse"),
                None => "write the inverse by its formula, or with root(...)".into(),
            };
            mistake(
                exponent.at,
                format!("ambiguous: {inverse}, or {name}(x)^-1 for the reciprocal"),
            )
        }
        _ => mistake(
            exponent.at,
            format!("write this power after the argument, as in {name}(x)^0.5"),
        ),
    }
}
