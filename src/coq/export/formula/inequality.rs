//! Inequalities between formulas.

use super::store::{Formula, Formulas};
use crate::kernel::language::Relation;

pub(crate) const LESS: Relation = Relation {
    is_below: true,
    is_strict: true,
};
pub(crate) const AT_MOST: Relation = Relation {
    is_below: true,
    is_strict: false,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Inequality(pub(crate) Formula, pub(crate) Relation, pub(crate) Formula);

/// `lo <= variable <= hi`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VariableRange {
    pub(crate) variable: Formula,
    pub(crate) lo: Formula,
    pub(crate) hi: Formula,
}

impl VariableRange {
    pub(crate) fn print(&self, formulas: &Formulas) -> String {
        [self.lo, self.variable, self.hi]
            .map(|x| formulas.print(x))
            .join(" <= ")
    }
}
