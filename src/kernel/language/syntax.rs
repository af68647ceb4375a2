//! Expressions as they are written. The reader, the warnings and the Coq export all start from this
//! tree.

use super::mistake::{Mistake, miscount, mistake};
use crate::kernel::enclosure::decimal::Decimal;

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    /// A byte offset in the source.
    pub(crate) at: usize,
    pub(crate) syntax: Syntax,
}

#[derive(Clone, Debug)]
pub(crate) enum Syntax {
    Number(Literal),
    Name(String),
    /// There is at least one argument.
    Call(String, Vec<Expression>),
    Negative(Box<Expression>),
    /// An operand, and at least one more that is joined to it from the left. Long sums stay shallow
    /// this way.
    Operations(Box<Expression>, Vec<(Operator, Expression)>),
    /// Two or more items in round brackets.
    Pair(Vec<Expression>),
    /// Items in square brackets.
    List(Vec<Expression>),
}

/// An unsigned number.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Literal {
    pub(crate) decimal: Decimal,
    pub(crate) written: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Equals,
}

/// A name in plain spelling, where it is introduced or must stand alone.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) at: usize,
    pub(crate) text: String,
}

impl Operator {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Times => "*",
            Self::Over => "/",
            Self::Power => "^",
            Self::Equals => "=",
        }
    }
}

impl Expression {
    /// `first` itself, if nothing is joined to it.
    pub(super) fn joined(first: Self, rest: Vec<(Operator, Self)>) -> Self {
        if rest.is_empty() {
            first
        } else {
            Self {
                at: first.at,
                syntax: Syntax::Operations(first.into(), rest),
            }
        }
    }

    pub(crate) fn as_name(&self) -> Option<&str> {
        if let Syntax::Name(name) = &self.syntax {
            Some(name)
        } else {
            None
        }
    }

    pub(crate) fn to_name(&self) -> Result<Name, Mistake> {
        match self.as_name() {
            Some(name) => Ok(Name {
                at: self.at,
                text: name.into(),
            }),
            None => mistake(self.at, "expected a name"),
        }
    }

    /// The arguments, if this is a call of `function`.
    pub(crate) fn arguments_of(&self, function: &str) -> Option<&[Self]> {
        match &self.syntax {
            Syntax::Call(name, arguments) if name == function => Some(arguments),
            _ => None,
        }
    }

    /// The two operands, if this is just `left operator right`.
    pub(super) fn operands_of(&self, operator: Operator) -> Option<[&Self; 2]> {
        let Syntax::Operations(left, rest) = &self.syntax else {
            return None;
        };
        match &rest[..] {
            [(found, right)] if *found == operator => Some([left, right]),
            _ => None,
        }
    }

    /// The expressions directly inside this one, in the order written.
    pub(crate) fn parts(&self) -> Vec<&Self> {
        match &self.syntax {
            Syntax::Number(_) | Syntax::Name(_) => vec![],
            Syntax::Negative(operand) => vec![operand],
            Syntax::Operations(first, rest) => [&**first]
                .into_iter()
                .chain(rest.iter().map(|(_, next)| next))
                .collect(),
            Syntax::Call(_, items) | Syntax::Pair(items) | Syntax::List(items) => {
                items.iter().collect()
            }
        }
    }
}

/// The arguments of the call at `at`, if there are `N`. `usage` says what is wanted.
pub(super) fn exactly<'a, const N: usize>(
    at: usize,
    given: &'a [Expression],
    usage: &str,
) -> Result<&'a [Expression; N], Mistake> {
    given.try_into().or_else(|_| {
        miscount(
            at,
            format!("expected {usage}, but there are {} arguments", given.len()),
        )
    })
}
