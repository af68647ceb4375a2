//! The state of a translation: what has been translated so far, and the names in scope.

use crate::coq::export::formula::{Formula, Formulas, VariableRange};
use crate::coq::export::gap::{GapReason, OrGap};
use crate::kernel::enclosure::{Deadline, Term};
use crate::kernel::language::{ClaimSet, Expression, Layout, LookedUp, OwnNames, TermLookup};
use std::collections::HashMap;
use std::rc::Rc;

pub(crate) struct Translator<'a> {
    pub(crate) claim_set: &'a ClaimSet,
    /// The claim file's entries as written.
    pub(super) layout: Layout,
    pub(super) own_names: OwnNames,
    pub(super) lookup: TermLookup,
    pub(crate) deadline: Deadline,
    pub(crate) formulas: Formulas,
    pub(crate) unknowns: Unknowns,
    pub(super) definitions: LetDefinitions,
    /// The functions that Coq Interval lacks, by their names in the claim language.
    pub(super) derived_functions: HashMap<&'static str, Formula>,
    /// For each robot, once they are needed.
    pub(super) paths: Option<Rc<[PathFormulas]>>,
    /// Parameters and bound variables in scope, the innermost last.
    pub(super) locals: Vec<LocalName>,
    /// The names of all variables that are bound around here, in scope or not.
    pub(super) bound: Vec<String>,
    /// How many expressions are open.
    pub(super) depth: usize,
}

impl<'a> Translator<'a> {
    pub(super) fn without_definitions(text: &str, claim_set: &'a ClaimSet) -> Self {
        let layout = Layout::read(text).unwrap_or_default();
        Self {
            claim_set,
            own_names: OwnNames::of(&layout),
            layout,
            lookup: TermLookup::new(claim_set),
            deadline: Deadline::default(),
            formulas: Formulas::new(),
            unknowns: Unknowns::default(),
            definitions: LetDefinitions::default(),
            derived_functions: HashMap::new(),
            paths: None,
            locals: Vec::new(),
            bound: Vec::new(),
            depth: 0,
        }
    }

    pub(crate) fn check_time(&self) -> OrGap<()> {
        Ok(self.deadline.check()?)
    }

    /// Runs `read`, and then forgets the variables that it bound.
    pub(crate) fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, bound) = (self.locals.len(), self.bound.len());
        let result = read(self);
        self.locals.truncate(locals);
        self.bound.truncate(bound);
        result
    }

    pub(crate) fn bind(&mut self, name: &str) -> Formula {
        let variable = self.formulas.local(
            name,
            self.bound.iter().filter(|outer| *outer == name).count(),
        );
        self.bound.push(name.into());
        self.locals.push(LocalName {
            name: name.into(),
            value: FormulaValue::Number(variable),
            in_kernel: Err(GapReason::Untranslatable),
        });
        variable
    }
}

/// The translation of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FormulaValue {
    Number(Formula),
    /// With its angle, if it was written `C(angle)`.
    Point([Formula; 2], Option<Formula>),
}

impl FormulaValue {
    pub(crate) fn coordinates(self) -> Vec<Formula> {
        match self {
            Self::Number(x) => vec![x],
            Self::Point(point, _) => point.to_vec(),
        }
    }

    pub(crate) fn map(self, mut change: impl FnMut(Formula) -> OrGap<Formula>) -> OrGap<Self> {
        Ok(match self {
            Self::Number(x) => Self::Number(change(x)?),
            Self::Point([x, y], _) => Self::Point([change(x)?, change(y)?], None),
        })
    }
}

/// A parameter or a bound variable.
pub(super) struct LocalName {
    pub(super) name: String,
    pub(super) value: FormulaValue,
    /// The kernel's value for it, if it is a constant.
    pub(super) in_kernel: OrGap<LookedUp>,
}

pub(super) struct LetFunction {
    pub(super) parameters: Vec<String>,
    pub(super) body: Expression,
    /// Its definition on numbers. Without one, or on points, each call is written out.
    pub(super) defined: Option<FormulaValue>,
}

#[derive(Default)]
pub(super) struct LetDefinitions {
    pub(super) constants: HashMap<String, OrGap<FormulaValue>>,
    pub(super) functions: HashMap<String, Rc<LetFunction>>,
    pub(super) calls: HashMap<(String, Vec<FormulaValue>), FormulaValue>,
    /// Whether the body of a function is being read, with variables for its parameters.
    pub(super) is_defining: bool,
}

/// What a variable of the Coq file stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum UnknownMeaning {
    /// `maximum` is the kernel's term for the supremum of the body, or of its negative.
    Extremum {
        is_infimum: bool,
        maximum: Term,
        ranges: Vec<VariableRange>,
        body: Formula,
    },
    /// The range of the root, and the formula that is zero there.
    Root(VariableRange, Formula),
    /// One unknown of a system, with all its equations.
    System(Vec<Formula>),
    /// Of all exits, or of those that one robot finds between two times.
    Cost(Option<(usize, [(Term, Formula); 2])>),
    CurveEnd,
}

#[derive(Default)]
pub(crate) struct Unknowns {
    /// Each variable, with its term in the kernel.
    pub(crate) meanings: HashMap<Formula, (Term, UnknownMeaning)>,
    /// Expressions that the kernel finds equal keep apart here, so that each is exported as
    /// written.
    pub(super) declared: HashMap<(String, Term, UnknownMeaning), Formula>,
    /// The first variable for each term.
    pub(super) variables: HashMap<Term, Formula>,
}

#[derive(Clone, Copy)]
pub(super) struct LegFormulas {
    /// The time at which the leg ends.
    pub(super) end: Formula,
    pub(super) to: [Formula; 2],
    /// The angle of `to`, if it is on the circle by its form.
    pub(super) angle: Option<Formula>,
    /// The place at time `t`.
    pub(super) place: OrGap<[Formula; 2]>,
}

/// One entry for each move, and a last one for the rest after them.
pub(super) type PathFormulas = Vec<OrGap<LegFormulas>>;
