//! The grammar of what is made of expressions: the keys of `[let]`, moves and claims.

use super::mistake::{Mistake, misspelt, mistake};
use super::parser::{Parser, UNTIL};
use super::token::Token;
use super::{Expression, Name, OwnNames, Relation, Syntax, Text};
use crate::kernel::model::Turn;

/// A key of `[let]`.
pub(crate) enum Head {
    Function {
        name: Name,
        parameters: Vec<Name>,
    },
    /// One constant, or the unknowns of a system.
    Constants(Vec<Name>),
}

impl Head {
    pub(crate) fn parse(key: &Text) -> Result<Self, Mistake> {
        let items = Parser::read_whole(key, |parser| {
            let mut items = vec![parser.expression()?];
            while parser.take(",") {
                items.push(parser.expression()?);
            }
            Ok(items)
        })?;
        let names = |items: &[Expression]| {
            items
                .iter()
                .map(Expression::to_name)
                .collect::<Result<_, _>>()
        };
        Ok(match &items[..] {
            [
                Expression {
                    at,
                    syntax: Syntax::Call(name, parameters),
                },
            ] => Self::Function {
                name: Name {
                    at: *at,
                    text: name.clone(),
                },
                parameters: names(parameters)?,
            },
            _ => Self::Constants(names(&items)?),
        })
    }
}

const MOVES: [&str; 5] = ["go", "ccw", "cw", "wait", "preserve"];
const MOVES_IN_WORDS: &str = "go, ccw, cw, wait or preserve";

pub(crate) enum WrittenMove {
    /// `go [to] POINT [until TIME]`.
    Go {
        to: Expression,
        until: Option<Expression>,
    },
    /// `ccw LENGTH` or `cw LENGTH`.
    Search {
        turn: Turn,
        length: Expression,
    },
    /// `ccw to POINT` or `cw to POINT`.
    SearchTo {
        turn: Turn,
        target: Expression,
    },
    Wait(Expression),
    WaitUntil(Expression),
    /// `preserve ROBOT ccw|cw until END`, where the end is a time or `equidistant(...)`.
    Preserve {
        followed: Name,
        branch: Turn,
        end: Expression,
    },
}

impl WrittenMove {
    pub(crate) fn parse(text: &Text, own_names: &OwnNames) -> Result<Self, Mistake> {
        Parser::read_whole(text, |parser| parser.written_move(own_names))
    }

    /// In the order written.
    pub(crate) fn expressions(&self) -> Vec<&Expression> {
        match self {
            Self::Go { to, until } => [to].into_iter().chain(until).collect(),
            Self::Search { length: only, .. }
            | Self::SearchTo { target: only, .. }
            | Self::Wait(only)
            | Self::WaitUntil(only)
            | Self::Preserve { end: only, .. } => vec![only],
        }
    }
}

/// What a claim says.
pub(crate) enum Sentence {
    /// `relations[i]` holds between `sides[i]` and `sides[i + 1]`. There is at least one, and all
    /// point one way.
    Inequalities {
        sides: Vec<Expression>,
        relations: Vec<Relation>,
    },
    /// `value ~ printed`.
    Printed {
        value: Expression,
        printed: Expression,
    },
}

impl Sentence {
    pub(crate) fn parse(text: &Text) -> Result<Self, Mistake> {
        Parser::read_whole(text, Parser::sentence)
    }

    /// In the order written.
    pub(crate) fn sides(&self) -> Vec<&Expression> {
        match self {
            Self::Inequalities { sides, .. } => sides.iter().collect(),
            Self::Printed { value, printed } => vec![value, printed],
        }
    }
}

impl Parser {
    fn written_move(&mut self, own_names: &OwnNames) -> Result<WrittenMove, Mistake> {
        if self.take("go") {
            self.take_preposition(own_names);
            let to = self.expression()?;
            let until = if self.take(UNTIL) {
                Some(self.expression()?)
            } else {
                None
            };
            Ok(WrittenMove::Go { to, until })
        } else if let Some(turn) = self.take_turn() {
            Ok(match self.take_preposition(own_names) {
                true => WrittenMove::SearchTo {
                    turn,
                    target: self.expression()?,
                },
                false => WrittenMove::Search {
                    turn,
                    length: self.expression()?,
                },
            })
        } else if self.take("wait") {
            let wait = if self.take(UNTIL) {
                WrittenMove::WaitUntil
            } else {
                WrittenMove::Wait
            };
            self.expression().map(wait)
        } else if self.take("preserve") {
            self.curve()
        } else {
            let Name { at, text } = self.name(&format!("a move: {MOVES_IN_WORDS}"))?;
            misspelt(
                at,
                format!("unknown move `{text:.60}`: a move begins with {MOVES_IN_WORDS}"),
                &text,
                MOVES,
            )
        }
    }

    /// Takes the `to` of `go to` or `ccw to`, unless it can be read as the file's own name.
    fn take_preposition(&mut self, own_names: &OwnNames) -> bool {
        let Token::Name(word) = self.peek() else {
            return false;
        };
        let is_own_name = match self.peek_further() {
            Token::Symbol("(") => own_names.functions.contains_key(word),
            Token::Symbol("-" | "+") => own_names.constants.contains_key(word),
            token => !token.starts_operand(),
        };
        !is_own_name && self.take("to")
    }

    fn take_turn(&mut self) -> Option<Turn> {
        let turns = [("ccw", Turn::CounterClockwise), ("cw", Turn::Clockwise)];
        turns
            .into_iter()
            .find(|(word, _)| self.take(word))
            .map(|(_, turn)| turn)
    }

    /// What follows `preserve`.
    fn curve(&mut self) -> Result<WrittenMove, Mistake> {
        let followed = self.name("a robot")?;
        let Some(branch) = self.take_turn() else {
            return self.expected("`ccw` or `cw`");
        };
        if !self.take(UNTIL) {
            return self.expected("`until`");
        }
        Ok(WrittenMove::Preserve {
            followed,
            branch,
            end: self.expression()?,
        })
    }

    fn sentence(&mut self) -> Result<Sentence, Mistake> {
        let first = self.expression()?;
        let sentence = match self.take("~") {
            true => Sentence::Printed {
                value: first,
                printed: self.expression()?,
            },
            false => self.inequalities(first)?,
        };
        let at = self.at();
        if self.take("~") || self.take_relation().is_some() {
            return mistake(at, "`~` cannot stand in a chain; write two claims");
        }
        Ok(sentence)
    }

    fn inequalities(&mut self, first: Expression) -> Result<Sentence, Mistake> {
        let (mut sides, mut relations) = (vec![first], Vec::<Relation>::new());
        while let (at, Some(relation)) = (self.at(), self.take_relation()) {
            if relations
                .last()
                .is_some_and(|last| last.is_below != relation.is_below)
            {
                return mistake(
                    at,
                    "the inequalities of a chain must all point in one direction; write two claims",
                );
            }
            relations.push(relation);
            sides.push(self.expression()?);
        }
        if relations.is_empty() || *self.peek() == Token::Symbol("=") {
            return self.expected("one of <=, <, >=, > and ~ (intervals cannot show `=`)");
        }
        Ok(Sentence::Inequalities { sides, relations })
    }

    fn take_relation(&mut self) -> Option<Relation> {
        let symbol = ["<=", ">=", "<", ">"]
            .into_iter()
            .find(|symbol| self.take(symbol))?;
        Some(Relation {
            is_below: symbol.starts_with('<'),
            is_strict: !symbol.ends_with('='),
        })
    }
}
