//! The store of formulas and definitions.

use crate::coq::export::gap::{GapReason, OrGap};
use crate::coq::shared::{Identifiers, Infix};
use crate::kernel::enclosure::decimal;
use indexmap::IndexMap;
use rug::Rational;
use rug::ops::Pow;
use std::collections::{BTreeSet, HashMap};

const LONGEST_LITERAL: usize = 1000;
/// The power of ten of a literal's last place has under half of `MOST_EXACT_BITS`.
const FARTHEST_PLACE: u32 = 1232;
const MOST_EXACT_BITS: u32 = 1 << 13;
const MOST_NODES: usize = 1 << 19;
/// A formula of our making that would print longer than this gets a name.
const LONGEST_UNNAMED: usize = 48;

/// An index into [`Formulas`]. Operands come before what is made of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Formula(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Neg,
    Abs,
    Sqrt,
    Sin,
    Cos,
    Atan,
    Exp,
    Ln,
    Power(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// Unsigned, and in Coq's spelling.
    Number(String),
    Pi,
    Variable(String),
    Unary(Unary, Formula),
    Binary(Infix, Formula, Formula),
    /// A definition applied to arguments, and what that unfolds to.
    Named {
        definition: usize,
        arguments: Vec<Formula>,
        value: Formula,
    },
}

pub(crate) struct FormulaDefinition {
    pub(crate) name: String,
    pub(crate) parameters: Vec<Formula>,
    pub(crate) body: Formula,
    /// Coq text to follow the definition.
    pub(crate) lemma: &'static str,
}

struct FormulaFacts {
    exact: Option<Rational>,
    printed_size: usize,
}

pub(crate) struct Formulas {
    nodes: IndexMap<Shape, FormulaFacts>,
    pub(crate) definitions: Vec<FormulaDefinition>,
    pub(crate) names: Identifiers,
    abbreviations: HashMap<Formula, Formula>,
    locals: HashMap<(String, usize), Formula>,
}

impl Shape {
    /// The operands that are printed.
    pub(crate) fn printed_operands(&self) -> Vec<Formula> {
        if let Self::Named { arguments, .. } = self {
            arguments.clone()
        } else {
            self.evaluated_operands()
        }
    }

    /// The operands that are evaluated.
    pub(crate) fn evaluated_operands(&self) -> Vec<Formula> {
        match *self {
            Self::Number(_) | Self::Pi | Self::Variable(_) => vec![],
            Self::Unary(_, x) | Self::Named { value: x, .. } => vec![x],
            Self::Binary(_, x, y) => vec![x, y],
        }
    }
}

impl Formulas {
    pub(crate) fn new() -> Self {
        let (nodes, definitions, abbreviations, locals) = Default::default();
        Self {
            nodes,
            definitions,
            names: Identifiers::new(),
            abbreviations,
            locals,
        }
    }

    pub(crate) fn shape(&self, formula: Formula) -> &Shape {
        self.nodes
            .get_index(formula.0)
            .expect("formulas come from this store")
            .0
    }

    /// The value, if arithmetic on literals gives it.
    pub(crate) fn exact(&self, formula: Formula) -> Option<&Rational> {
        self.nodes[formula.0].exact.as_ref()
    }

    pub(crate) fn printed_size(&self, formula: Formula) -> usize {
        self.nodes[formula.0].printed_size
    }

    pub(crate) fn check_room(&self) -> OrGap<()> {
        if self.nodes.len() > MOST_NODES {
            Err(GapReason::LargeFormula)
        } else {
            Ok(())
        }
    }

    pub(crate) fn make(&mut self, shape: Shape) -> Formula {
        if let Some(index) = self.nodes.get_index_of(&shape) {
            return Formula(index);
        }
        let printed_size = shape
            .printed_operands()
            .iter()
            .fold(1, |size, &x| self.printed_size(x).saturating_add(size));
        let facts = FormulaFacts {
            exact: self.exact_value(&shape),
            printed_size,
        };
        Formula(self.nodes.insert_full(shape, facts).0)
    }

    fn exact_value(&self, shape: &Shape) -> Option<Rational> {
        let bits =
            |value: &Rational| value.numer().significant_bits() + value.denom().significant_bits();
        let of = |x| self.exact(x).cloned();
        let value = match *shape {
            Shape::Number(ref text) => {
                return decimal::parse(text, usize::MAX)
                    .ok()
                    .map(|read| read.value());
            }
            Shape::Named { value, .. } => of(value)?,
            Shape::Unary(Unary::Neg, x) => -of(x)?,
            Shape::Unary(Unary::Power(n), x) => {
                of(x).filter(|x| bits(x) * n <= MOST_EXACT_BITS)?.pow(n)
            }
            Shape::Binary(Infix::Plus, x, y) => of(x)? + of(y)?,
            Shape::Binary(Infix::Minus, x, y) => of(x)? - of(y)?,
            Shape::Binary(Infix::Times, x, y) => of(x)? * of(y)?,
            Shape::Binary(Infix::Over, x, y) => of(x)? / of(y).filter(|y| *y != 0)?,
            _ => return None,
        };
        (bits(&value) <= MOST_EXACT_BITS).then_some(value)
    }

    pub(crate) fn unary(&mut self, function: Unary, x: Formula) -> Formula {
        self.make(Shape::Unary(function, x))
    }

    pub(crate) fn binary(&mut self, x: Formula, operator: Infix, y: Formula) -> Formula {
        self.make(Shape::Binary(operator, x, y))
    }

    pub(crate) fn integer(&mut self, value: u32) -> Formula {
        self.make(Shape::Number(value.to_string()))
    }

    /// An unsigned literal of the claim language, changed only where Coq could not read it.
    pub(crate) fn literal(&mut self, text: &str) -> OrGap<Formula> {
        let read = decimal::parse(text, LONGEST_LITERAL);
        if !read.is_ok_and(|read| read.exponent.unsigned_abs() <= FARTHEST_PLACE) {
            return Err(GapReason::LongNumber);
        }
        let text = text.replace('E', "e").replace(".e", "e");
        let zero = if text.starts_with('.') { "0" } else { "" };
        Ok(self.make(Shape::Number(format!(
            "{zero}{}",
            text.trim_end_matches('.')
        ))))
    }

    /// A decimal if there is one, and otherwise a fraction.
    pub(crate) fn rational(&mut self, value: &Rational) -> OrGap<Formula> {
        let size = match decimal::exact(&value.as_abs()) {
            Some(text) => self.literal(&text)?,
            None => {
                let above = self.literal(&value.numer().as_abs().to_string())?;
                let below = self.literal(&value.denom().to_string())?;
                self.binary(above, Infix::Over, below)
            }
        };
        Ok(if *value < 0 {
            self.unary(Unary::Neg, size)
        } else {
            size
        })
    }

    /// A variable that nothing else shares.
    pub(crate) fn variable(&mut self, preferred_name: &str) -> Formula {
        let name = self.names.fresh(preferred_name);
        self.make(Shape::Variable(name))
    }

    /// A variable with just this name, for a closed definition.
    pub(crate) fn parameter(&mut self, name: &str) -> Formula {
        self.make(Shape::Variable(name.into()))
    }

    /// A bound variable, inside `depth` others of the same name.
    pub(crate) fn local(&mut self, name: &str, depth: usize) -> Formula {
        let key = (name.to_owned(), depth);
        let variable = self
            .locals
            .get(&key)
            .copied()
            .unwrap_or_else(|| self.variable(name));
        *self.locals.entry(key).or_insert(variable)
    }

    /// The roots and all that `operands` leads to, operands first.
    pub(crate) fn parts(
        &self,
        roots: &[Formula],
        operands: impl Fn(&Shape) -> Vec<Formula>,
    ) -> BTreeSet<Formula> {
        let (mut found, mut pending) = (BTreeSet::new(), roots.to_vec());
        while let Some(formula) = pending.pop() {
            if found.insert(formula) {
                pending.extend(operands(self.shape(formula)));
            }
        }
        found
    }

    pub(crate) fn variables(&self, roots: &[Formula]) -> Vec<Formula> {
        let parts = self.parts(roots, Shape::printed_operands).into_iter();
        parts
            .filter(|&part| matches!(self.shape(part), Shape::Variable(_)))
            .collect()
    }

    /// The definitions that these formulas need, each after those that it needs.
    pub(crate) fn definitions_of(&self, roots: &[Formula]) -> BTreeSet<usize> {
        let operands = |shape: &Shape| match shape {
            Shape::Named {
                definition,
                arguments,
                ..
            } => [arguments, &[self.definitions[*definition].body][..]].concat(),
            _ => shape.printed_operands(),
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

    /// Defines `name` as `body`, and applies it to its own parameters: the other variables of the
    /// body, then these.
    pub(crate) fn define_exactly(
        &mut self,
        name: String,
        own: &[Formula],
        body: Formula,
        lemma: &'static str,
    ) -> Formula {
        let mut parameters = self.variables(&[body]);
        parameters.retain(|variable| !own.contains(variable));
        parameters.extend(own);
        self.definitions.push(FormulaDefinition {
            name,
            parameters: parameters.clone(),
            body,
            lemma,
        });
        self.make(Shape::Named {
            definition: self.definitions.len() - 1,
            arguments: parameters,
            value: body,
        })
    }

    /// As [`Self::define_exactly`], under the free name that is nearest to `preferred_name`.
    pub(crate) fn define(
        &mut self,
        preferred_name: &str,
        own: &[Formula],
        body: Formula,
    ) -> Formula {
        let name = self.names.fresh(preferred_name);
        self.define_exactly(name, own, body, "")
    }

    /// The formula, under a name if it is long.
    pub(crate) fn named_if_long(&mut self, preferred_name: &str, formula: Formula) -> Formula {
        if self.printed_size(formula) <= LONGEST_UNNAMED
            || matches!(self.shape(formula), Shape::Named { .. })
        {
            return formula;
        }
        let named = self
            .abbreviations
            .get(&formula)
            .copied()
            .unwrap_or_else(|| self.define(preferred_name, &[], formula));
        *self.abbreviations.entry(formula).or_insert(named)
    }

    /// Replaces each variable by its partner, all at once.
    pub(crate) fn substitute(
        &mut self,
        root: Formula,
        pairs: &[(Formula, Formula)],
    ) -> OrGap<Formula> {
        self.check_room()?;
        let mut images: HashMap<Formula, Formula> = pairs.iter().copied().collect();
        for part in self.parts(&[root], |shape| {
            [shape.printed_operands(), shape.evaluated_operands()].concat()
        }) {
            let image = |x: &Formula| *images.get(x).unwrap_or(x);
            let shape = match self.shape(part) {
                Shape::Unary(function, x) => Shape::Unary(*function, image(x)),
                Shape::Binary(operator, x, y) => Shape::Binary(*operator, image(x), image(y)),
                Shape::Named {
                    definition,
                    arguments,
                    value,
                } => {
                    let arguments = arguments.iter().map(image).collect();
                    Shape::Named {
                        definition: *definition,
                        arguments,
                        value: image(value),
                    }
                }
                _ => continue,
            };
            images.insert(part, self.make(shape));
        }
        Ok(*images.get(&root).unwrap_or(&root))
    }

    /// Applies what [`Self::define`] gave to other arguments, in place of its last parameters.
    pub(crate) fn call(&mut self, function: Formula, arguments: &[Formula]) -> OrGap<Formula> {
        let parameters = self.shape(function).printed_operands();
        let pairs: Vec<_> = parameters
            .into_iter()
            .rev()
            .zip(arguments.iter().rev().copied())
            .collect();
        self.substitute(function, &pairs)
    }
}
