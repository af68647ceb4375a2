//! A cover of the unit cube while it is being searched for.

use crate::kernel::certificate::{
    CombineHint, CoverStep, Exact, TaylorHint, TaylorModelHint, TieHint,
};
use crate::kernel::enclosure::Subbox;
use crate::kernel::rules::cover;
use rug::Rational;

#[derive(Clone)]
pub(super) struct Cell {
    /// Empty once the cell has children.
    pub(super) subbox: Subbox,
    pub(super) step: CoverStep,
    /// The cuts above it.
    pub(super) depth: usize,
    children: [Option<usize>; 2],
}

/// Cell 0 is the whole cube. A new cell is open.
#[derive(Clone)]
pub(super) struct CoverTree {
    pub(super) cells: Vec<Cell>,
    pub(super) dimension: usize,
    /// Roughly the length of its steps in a certificate.
    pub(super) bytes: usize,
    /// The number of cells at each depth.
    breadth: Vec<usize>,
}

impl CoverTree {
    pub(super) fn new(dimension: usize) -> Self {
        let mut tree = Self {
            cells: Vec::new(),
            dimension,
            bytes: 0,
            breadth: vec![1],
        };
        tree.add(cover::unit_cube(dimension), 0);
        tree
    }

    fn add(&mut self, subbox: Subbox, depth: usize) -> usize {
        self.cells.push(Cell {
            subbox,
            step: CoverStep::Open,
            depth,
            children: [None; 2],
        });
        self.bytes += written_length(&CoverStep::Open);
        self.cells.len() - 1
    }

    /// Many cells of one size mean a flat function, which higher Taylor orders suit.
    pub(super) fn crowding(&self, cell: usize) -> usize {
        self.breadth[self.cells[cell].depth]
    }

    pub(super) fn set(&mut self, cell: usize, step: CoverStep) {
        self.bytes += written_length(&step);
        self.bytes -= written_length(&std::mem::replace(&mut self.cells[cell].step, step));
    }

    pub(super) fn cut(&mut self, cell: usize, axis: usize, at: Rational) -> [usize; 2] {
        let depth = self.cells[cell].depth + 1;
        let halves = cover::halves(std::mem::take(&mut self.cells[cell].subbox), axis, &at);
        let children = halves.map(|subbox| self.add(subbox, depth));
        self.breadth.resize(self.breadth.len().max(depth + 1), 0);
        self.breadth[depth] += 2;
        self.set(
            cell,
            CoverStep::Cut {
                axis,
                at: Exact(at),
            },
        );
        self.cells[cell].children = children.map(Some);
        children
    }

    /// Gives a cell a step that leaves only this part of it, and returns the cell of that part.
    pub(super) fn narrow(&mut self, cell: usize, step: CoverStep, part: Subbox) -> usize {
        let child = self.add(part, self.cells[cell].depth);
        self.set(cell, step);
        self.cells[cell].subbox = Subbox::new();
        self.cells[cell].children[0] = Some(child);
        child
    }

    /// The cells in the order of a certificate.
    pub(super) fn order(&self) -> Vec<usize> {
        let (mut pending, mut order) = (vec![0], Vec::new());
        while let Some(cell) = pending.pop() {
            order.push(cell);
            pending.extend(self.cells[cell].children.into_iter().flatten().rev());
        }
        order
    }

    pub(super) fn into_steps(mut self) -> Vec<CoverStep> {
        self.order()
            .into_iter()
            .map(|cell| std::mem::replace(&mut self.cells[cell].step, CoverStep::Open))
            .collect()
    }
}

/// About as long as the step's line in a certificate, or longer.
fn written_length(step: &CoverStep) -> usize {
    fn of_numbers<'a>(numbers: impl IntoIterator<Item = &'a Exact>) -> usize {
        // A decimal has a place for each factor two of its denominator.
        let length = |Exact(x): &Exact| {
            let digits = (x.numer().significant_bits() + x.denom().significant_bits()) / 3;
            6 + digits.max(x.denom().find_one(0).unwrap_or(0)) as usize
        };
        numbers.into_iter().map(length).sum()
    }
    48 + match step {
        CoverStep::Cut { at, .. } => of_numbers([at]),
        CoverStep::Taylor(TaylorHint { centre: point, .. })
        | CoverStep::Tie(TieHint { at: point, .. })
        | CoverStep::Zero(point) => of_numbers(point),
        CoverStep::Newton { centre, inverse } => of_numbers(inverse.iter().flatten().chain(centre)),
        CoverStep::Model(TaylorModelHint { squares, .. }) => {
            16 + of_numbers(squares.iter().flatten())
        }
        CoverStep::Propagate { to, .. } => of_numbers(to.iter().flatten().flatten()),
        CoverStep::Combine(CombineHint { rows, to, .. }) => {
            16 + of_numbers(rows.iter().flatten()) + of_numbers(to.iter().flatten().flatten())
        }
        CoverStep::Plain | CoverStep::Face { .. } | CoverStep::Open => 0,
    }
}
