//! Prints Coq expressions, with the parentheses that Coq's precedences need.

use crate::kernel::enclosure::decimal;
use rug::Rational;
use std::fmt;

/// How tightly an expression binds, from the loosest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Sum,
    Product,
    Negation,
    Power,
    Application,
    Atom,
}

/// A binary operator. Each associates to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Infix {
    Plus,
    Minus,
    Times,
    Over,
}

impl Infix {
    fn symbol(self) -> char {
        match self {
            Self::Plus => '+',
            Self::Minus => '-',
            Self::Times => '*',
            Self::Over => '/',
        }
    }
}

/// The text of an expression, and how tightly it binds. It is displayed without outer parentheses,
/// unless it is [`enclosed`](Self::enclosed).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CoqExpression {
    text: String,
    precedence: Precedence,
}

impl CoqExpression {
    fn new(text: String, precedence: Precedence) -> Self {
        Self { text, precedence }
    }

    /// An identifier or an unsigned numeral.
    pub(crate) fn atom(text: impl Into<String>) -> Self {
        Self::new(text.into(), Precedence::Atom)
    }

    /// A decimal if there is one, and otherwise a fraction. Coq reads it as an `R` or as a `Q`.
    pub(crate) fn rational(value: &Rational) -> Self {
        let text = decimal::written(value);
        let precedence = if *value < 0 {
            Precedence::Sum
        } else if text.contains('/') {
            Precedence::Product
        } else {
            Precedence::Atom
        };
        Self::new(text, precedence)
    }

    /// `function x y`. With no arguments, it is the name alone.
    pub(crate) fn apply(function: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        arguments
            .into_iter()
            .fold(Self::atom(function), |applied, argument| {
                let text = format!("{applied} {}", argument.enclosed());
                Self::new(text, Precedence::Application)
            })
    }

    /// `(x, y)`.
    pub(crate) fn pair(x: Self, y: Self) -> Self {
        Self::atom(format!("({x}, {y})"))
    }

    /// `(fun parameter => body)`.
    pub(crate) fn lambda(parameter: &str, body: Self) -> Self {
        Self::atom(format!("(fun {parameter} => {body})"))
    }

    /// An operation on numbers.
    pub(crate) fn infix(self, operator: Infix, right: Self) -> Self {
        self.joined(operator, "", right)
    }

    /// An operation whose result is a point: `+'`, `-'` or `*'` of `Moves.v`.
    pub(crate) fn infix_on_points(self, operator: Infix, right: Self) -> Self {
        self.joined(operator, "'", right)
    }

    fn joined(self, operator: Infix, suffix: &str, right: Self) -> Self {
        let (precedence, next_tighter) = match operator {
            Infix::Plus | Infix::Minus => (Precedence::Sum, Precedence::Product),
            Infix::Times | Infix::Over => (Precedence::Product, Precedence::Negation),
        };
        let (left, right) = (self.at_least(precedence), right.at_least(next_tighter));
        let text = format!("{left} {}{suffix} {right}", operator.symbol());
        Self::new(text, precedence)
    }

    /// `- x`, as Coq itself prints it.
    pub(crate) fn negative(self) -> Self {
        let operand = self.at_least(Precedence::Power);
        Self::new(format!("- {operand}"), Precedence::Negation)
    }

    /// `-x`, as a claim file has it. It gets more parentheses than Coq needs, as in `(-x) * y` and
    /// `-(x ^ 2)`, so that a reader need not know how tightly the sign binds.
    pub(crate) fn with_minus_sign(self) -> Self {
        let operand = self.at_least(Precedence::Application);
        Self::new(format!("-{operand}"), Precedence::Sum)
    }

    pub(crate) fn power(self, exponent: u32) -> Self {
        let base = self.at_least(Precedence::Application);
        Self::new(format!("{base} ^ {exponent}"), Precedence::Power)
    }

    /// In parentheses unless it is an atom, so that it can stand anywhere.
    pub(crate) fn enclosed(self) -> Self {
        self.at_least(Precedence::Atom)
    }

    fn at_least(self, precedence: Precedence) -> Self {
        if self.precedence < precedence {
            Self::atom(format!("({self})"))
        } else {
            self
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for CoqExpression {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// A rational that can stand as an argument.
pub(crate) fn literal(value: &Rational) -> CoqExpression {
    CoqExpression::rational(value).enclosed()
}

#[cfg(test)]
mod tests {
    use super::Infix::{Minus, Over, Plus, Times};
    use super::*;

    #[test]
    fn an_operand_is_parenthesised_where_coq_would_read_it_otherwise() {
        let x = || CoqExpression::atom("x");
        let both = |operator| x().infix(operator, x());
        let sine = |argument| CoqExpression::apply("sin", [argument]);
        let fraction = |above, below| CoqExpression::rational(&Rational::from((above, below)));
        for (expression, text) in [
            (both(Minus).infix(Minus, both(Minus)), "x - x - (x - x)"),
            (both(Over).infix(Over, both(Times)), "x / x / (x * x)"),
            (both(Plus).infix(Times, sine(x())), "(x + x) * sin x"),
            (both(Times).infix(Plus, both(Times)), "x * x + x * x"),
            (x().infix_on_points(Times, both(Plus)), "x *' (x + x)"),
            (x().power(2).power(3), "(x ^ 2) ^ 3"),
            (x().negative().power(2), "(- x) ^ 2"),
            (x().power(2).negative(), "- x ^ 2"),
            (both(Plus).negative(), "- (x + x)"),
            (x().power(2).with_minus_sign(), "-(x ^ 2)"),
            (x().infix(Minus, x().with_minus_sign()), "x - (-x)"),
            (sine(sine(x().negative())), "sin (sin (- x))"),
            (x().infix(Over, fraction(1, 3)), "x / (1/3)"),
            (sine(fraction(-1, 2)), "sin (-0.5)"),
            (sine(fraction(1, 2)), "sin 0.5"),
            (both(Plus).enclosed().enclosed(), "(x + x)"),
        ] {
            assert_eq!(expression.text(), text);
        }
    }
}
