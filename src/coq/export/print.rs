//! Prints formulas and definitions in Coq's notation.

use super::formula::{Formula, Formulas, Shape, Unary};
use std::collections::BTreeSet;

/// How tightly a printed formula holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sum,
    Product,
    Power,
    Application,
    Atom,
}

impl Formulas {
    pub(super) fn print(&self, formula: Formula) -> String {
        self.at_least(Level::Sum, formula)
    }

    /// Fit to be an argument.
    pub(super) fn print_closed(&self, formula: Formula) -> String {
        self.at_least(Level::Atom, formula)
    }

    fn at_least(&self, wanted: Level, formula: Formula) -> String {
        use Level::{Application, Atom, Power, Product, Sum};
        let applied = |name: &str, arguments: &[Formula]| {
            let text = arguments.iter().fold(name.to_owned(), |text, &x| {
                text + " " + &self.print_closed(x)
            });
            (
                if arguments.is_empty() {
                    Atom
                } else {
                    Application
                },
                text,
            )
        };
        let (level, text) = match *self.shape(formula) {
            Shape::Number(ref text) | Shape::Variable(ref text) => (Atom, text.clone()),
            Shape::Pi => (Atom, "PI".into()),
            Shape::Named {
                definition,
                ref arguments,
                ..
            } => applied(&self.definitions[definition].name, arguments),
            Shape::Binary(symbol, x, y) => {
                let (level, next) = if matches!(symbol, '+' | '-') {
                    (Sum, Product)
                } else {
                    (Product, Power)
                };
                (
                    level,
                    format!(
                        "{} {symbol} {}",
                        self.at_least(level, x),
                        self.at_least(next, y)
                    ),
                )
            }
            Shape::Unary(function, x) => match function {
                Unary::Neg => (Sum, format!("-{}", self.at_least(Application, x))),
                Unary::Power(exponent) => (Power, format!("{} ^ {exponent}", self.print_closed(x))),
                Unary::Abs => applied("Rabs", &[x]),
                Unary::Sqrt => applied("sqrt", &[x]),
                Unary::Sin => applied("sin", &[x]),
                Unary::Cos => applied("cos", &[x]),
                Unary::Atan => applied("atan", &[x]),
                Unary::Exp => applied("exp", &[x]),
                Unary::Ln => applied("ln", &[x]),
            },
        };
        if level < wanted {
            format!("({text})")
        } else {
            text
        }
    }

    /// The definitions that these formulas need, each after those that it needs.
    pub(super) fn definitions_of(&self, roots: &[Formula]) -> BTreeSet<usize> {
        let operands = |shape: &Shape| match shape {
            Shape::Named {
                definition,
                arguments,
                ..
            } => [arguments, &[self.definitions[*definition].body][..]].concat(),
            _ => shape.shown(),
        };
        let named =
            self.parts(roots, operands)
                .into_iter()
                .filter_map(|part| match self.shape(part) {
                    Shape::Named { definition, .. } => Some(*definition),
                    _ => None,
                });
        named.collect()
    }

    pub(super) fn print_definition(&self, index: usize) -> String {
        let definition = &self.definitions[index];
        let parameters: Vec<String> = definition
            .parameters
            .iter()
            .map(|&x| self.print(x))
            .collect();
        let binders = if parameters.is_empty() {
            String::new()
        } else {
            format!(" ({} : R)", parameters.join(" "))
        };
        let (head, body) = (
            format!("Definition {}{binders} :=", definition.name),
            self.print(definition.body),
        );
        let gap = if head.len() + body.len() > 110 {
            "\n  "
        } else {
            " "
        };
        format!("{head}{gap}{body}.\n{}", definition.lemma)
    }
}
