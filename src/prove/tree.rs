//! A cover of the unit cube while it is being searched for.

use crate::kernel::certificate::{CoverStep, Exact};
use crate::kernel::enclosure::Piece;
use crate::kernel::rules::cover;
use rug::Rational;

pub(super) struct Cell {
    pub(super) piece: Piece,
    pub(super) step: CoverStep,
    pub(super) depth: usize,
    children: Option<[usize; 2]>,
}

/// Cell 0 is the whole cube. A new cell is open.
pub(super) struct Tree {
    pub(super) cells: Vec<Cell>,
    /// The number of cells at each depth.
    breadth: Vec<usize>,
}

impl Tree {
    pub(super) fn new(dimension: usize) -> Self {
        let whole = Cell { piece: cover::unit_cube(dimension), step: CoverStep::Open, depth: 0, children: None };
        Self { cells: vec![whole], breadth: vec![1] }
    }

    /// Many cells of one size mean a flat function, which higher Taylor orders suit.
    pub(super) fn crowding(&self, cell: usize) -> usize {
        self.breadth[self.cells[cell].depth]
    }

    pub(super) fn cut(&mut self, cell: usize, axis: usize, at: Rational) -> [usize; 2] {
        let (depth, children) = (self.cells[cell].depth + 1, [self.cells.len(), self.cells.len() + 1]);
        let halves = cover::halves(std::mem::take(&mut self.cells[cell].piece), axis, &at);
        self.cells.extend(halves.map(|piece| Cell { piece, step: CoverStep::Open, depth, children: None }));
        self.breadth.resize(self.breadth.len().max(depth + 1), 0);
        self.breadth[depth] += 2;
        self.cells[cell].step = CoverStep::Cut { axis, at: Exact(at) };
        self.cells[cell].children = Some(children);
        children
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
        self.order().into_iter().map(|cell| std::mem::replace(&mut self.cells[cell].step, CoverStep::Open)).collect()
    }
}
