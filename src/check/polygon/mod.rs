//! The polygon argument.

use crate::enclosure::{Numbers, Stop, Term};

/// The claim that some vertex of a regular polygon costs at least a limit, wherever robots start.
pub(crate) struct Game;

impl Game {
    pub(crate) fn new(
        _servants: usize,
        _vertices: usize,
        _limit: Term,
        _numbers: &mut impl Numbers,
    ) -> Result<Self, Stop> {
        Ok(Self)
    }

    pub(crate) fn exhaust(&self) -> Result<(), Stop> {
        Err(Stop::Undecided("the polygon argument is not available".into()))
    }
}
