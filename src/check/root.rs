//! The rule for roots: each piece of a cover holds none, or exactly one by Krawczyk's test.

use super::solver::describe;
use super::{Evaluator, Halt, Solver, Task, cover};
use crate::certificate::{CoverStep, Exact};
use crate::enclosure::{Arithmetic, Interval, Numbers, Piece, Stop, Tape, Terms, check_memory, rejected, undecided};
use crate::limits;
use rug::Rational;

/// So many roots are compared, to find two that differ.
const MOST_COMPARED: usize = 64;

#[derive(Clone, Debug, Default)]
pub(crate) struct Roots {
    /// Boxes of the unit cube that hold a root each. Two that overlap may hold the same one.
    pub(crate) found: Vec<Vec<Interval>>,
    /// Set unless the function is defined on the whole cube and has no other roots.
    pub(crate) doubt: Option<Halt>,
}

/// `slopes[axis][output]` over a box, if the outputs are defined there.
pub(crate) fn jacobian<A: Arithmetic>(tape: &Tape<A>, variables: &[A]) -> Result<Option<Vec<Vec<A>>>, Stop> {
    let mut columns = Vec::new();
    for axis in 0..variables.len() {
        let expansion = tape.expand(variables, axis, 1, &[])?;
        if expansion.fault.is_some() {
            return Ok(None);
        }
        columns.push((0..variables.len()).map(|output| tape.output(&expansion, output, 1)).collect());
    }
    Ok(Some(columns))
}

fn dot<A: Arithmetic>(tape: &Tape<A>, row: &[Exact], column: &[A]) -> A {
    let products = row.iter().zip(column).map(|(y, x)| A::rational(&y.0, tape.bits).mul(x));
    products.fold(A::integer(0, tape.bits), |sum, product| sum.add(&product))
}

/// The largest row sum of `|I - Y J|`.
pub(crate) fn contraction<A: Arithmetic>(tape: &Tape<A>, slopes: &[Vec<A>], inverse: &[Vec<Exact>]) -> A {
    let integer = |value| A::integer(value, tape.bits);
    inverse.iter().enumerate().fold(integer(0), |most, (i, row)| {
        let entries =
            slopes.iter().enumerate().map(|(j, column)| integer((i == j).into()).sub(&dot(tape, row, column)));
        most.max(&entries.fold(integer(0), |sum, entry| sum.add(&entry.abs())))
    })
}

/// A box around the only root in the piece, if the test succeeds.
///
/// With `Y` the given matrix, `x - Y f(x)` contracts the piece by a factor `q < 1`, so there is at
/// most one root. It maps the ball of radius `|Y f(centre)| / (1 - q)` into itself, so one is there.
pub(crate) fn krawczyk<A: Arithmetic>(
    tape: &Tape<A>,
    terms: &mut Terms,
    piece: &Piece,
    centre: &[Exact],
    inverse: &[Vec<Exact>],
) -> Result<Option<Vec<Interval>>, Stop> {
    let (centre, size) = (cover::inside(centre, piece)?, piece.len());
    if inverse.len() != size || inverse.iter().any(|row| row.len() != size) {
        return rejected("a matrix has the wrong size");
    }
    let Some(slopes) = jacobian(tape, &tape.spans(piece))? else { return Ok(None) };
    let at_centre = tape.evaluate_exactly(&centre, terms)?;
    let values: Vec<A> = (0..size).map(|output| tape.output(&at_centre, output, 0)).collect();
    let steps = inverse.iter().map(|row| dot(tape, row, &values).abs());
    let step = steps.fold(A::integer(0, tape.bits), |most, step| most.max(&step));
    let slack = A::integer(1, tape.bits).sub(&contraction(tape, &slopes, inverse));
    let radius = step.mul(&slack.recip());
    let fits = |room: Rational| A::rational(&room, tape.bits).sub(&radius).is_non_negative();
    let ball_fits = piece.iter().zip(&centre).all(|((lo, hi), x)| fits((x - lo).into()) && fits((hi - x).into()));
    let around = |x| Interval::rational(x, tape.bits).add(&radius.to_interval().symmetric());
    Ok((slack.is_positive() && ball_fits).then(|| centre.iter().map(around).collect()))
}

pub(crate) fn unsettled(piece: &Piece) -> Halt {
    let reason = "cannot count the roots: there may be a multiple root, a pole or the edge of a domain";
    Halt { stop: Stop::Undecided(reason.into()), at: Some(cover::middle(piece)) }
}

/// Finds what each piece of a cover holds.
pub(super) fn check(task: Task, steps: &[CoverStep]) -> Result<Roots, Halt> {
    let Task { tape, terms, dimension, .. } = task;
    let mut roots = Roots::default();
    cover::walk(dimension, steps, |piece, step| {
        let is_settled = match step {
            CoverStep::Taylor(form) => {
                let bounds = cover::bound(tape, terms, piece, form)?;
                bounds.is_ok_and(|bounds| bounds.on_piece.iter().any(Interval::excludes_zero))
            }
            CoverStep::Newton { centre, inverse } => {
                check_memory(roots.found.len() * dimension * Interval::bytes(tape.bits), limits::EXPANSION_BYTES)?;
                krawczyk(tape, terms, piece, centre, inverse)?.map(|root| roots.found.push(root)).is_some()
            }
            CoverStep::Open | CoverStep::Cut { .. } => false,
        };
        if !is_settled {
            roots.doubt.get_or_insert_with(|| unsettled(piece));
        }
        Ok(())
    })?;
    Ok(roots)
}

impl<S: Solver> Evaluator<'_, S> {
    /// Shows that a search of the statement has exactly one root, and encloses its coordinates.
    pub(super) fn root(&mut self, search: usize) -> Result<Vec<Interval>, Stop> {
        if !self.memo.roots.contains_key(&search) {
            let root = self.only_root(search);
            self.memo.roots.insert(search, root);
        }
        self.memo.roots[&search].clone()
    }

    fn only_root(&mut self, search: usize) -> Result<Vec<Interval>, Stop> {
        let (label, problem) = self.statement.search(search);
        let roots = self.solve(label, problem, |solver, task| solver.roots(task, 2))?;
        let mut found: Vec<Vec<Interval>> = Vec::new();
        for root in roots.found.iter().take(MOST_COMPARED) {
            let root = self.locate(problem, root)?;
            let is_apart = |other: &&Vec<Interval>| root.iter().zip(*other).any(|(x, y)| x.sub(y).excludes_zero());
            if let Some(other) = found.iter().find(is_apart) {
                let both = |digits| [other, &root].map(|at| describe(problem, at, digits));
                let [first, second] = Some(both(10)).filter(|[a, b]| a != b).unwrap_or_else(|| both(self.bits() / 4));
                let reason = format!("{label}: the root is not unique: there are roots at {first} and at {second}");
                return Err(Stop::False(reason));
            }
            found.push(root);
        }
        match (roots.doubt, found.len()) {
            (Some(doubt), _) => Err(self.explain(label, problem, doubt)),
            (None, 0) => Err(Stop::False(format!("{label}: there is no root in the range"))),
            (None, 1) => Ok(found.remove(0)),
            (None, _) => undecided(format!("{label}: two roots nearly coincide")),
        }
    }
}
