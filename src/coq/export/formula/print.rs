//! Prints formulas and definitions in Coq's notation.

use super::store::{Formula, Formulas, Shape, Unary};
use crate::coq::shared::CoqExpression;

impl Formulas {
    pub(crate) fn print(&self, formula: Formula) -> String {
        self.in_coq(formula).to_string()
    }

    pub(crate) fn in_coq(&self, formula: Formula) -> CoqExpression {
        let apply = |function, arguments: &[Formula]| {
            CoqExpression::apply(function, arguments.iter().map(|&x| self.in_coq(x)))
        };
        match *self.shape(formula) {
            Shape::Number(ref text) | Shape::Variable(ref text) => CoqExpression::atom(text),
            Shape::Pi => CoqExpression::atom("PI"),
            Shape::Named {
                definition,
                ref arguments,
                ..
            } => apply(&self.definitions[definition].name[..], arguments),
            Shape::Binary(operator, x, y) => self.in_coq(x).infix(operator, self.in_coq(y)),
            Shape::Unary(function, x) => match function {
                Unary::Neg => self.in_coq(x).with_minus_sign(),
                Unary::Power(exponent) => self.in_coq(x).enclosed().power(exponent),
                Unary::Abs => apply("Rabs", &[x]),
                Unary::Sqrt => apply("sqrt", &[x]),
                Unary::Sin => apply("sin", &[x]),
                Unary::Cos => apply("cos", &[x]),
                Unary::Atan => apply("atan", &[x]),
                Unary::Exp => apply("exp", &[x]),
                Unary::Ln => apply("ln", &[x]),
            },
        }
    }

    pub(crate) fn print_definition(&self, index: usize) -> String {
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
