//! Reads the steps of a tree from its text. All that it gives are hints.

use super::Flaw;
use super::confine::Chain;
use super::plane::Fraction;
use crate::kernel::limits;

/// Each character is five bits of a number, the highest first. One of the first 32 ends the number.
pub(crate) const ALPHABET: &[u8; 64] =
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// What to do with the node at hand. Its children follow in the text, each with all its
/// descendants.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TreeStep {
    /// Leave the node to another text.
    Defer,
    /// One child for each place of the point that this fraction names.
    Insert(Fraction),
    /// Two children: the visit is after this fraction of its window, or before it.
    Split { visit: usize, at: Fraction },
    /// One child, in which the second of these visits is no earlier than the first.
    Mirror { top: usize, bottom: usize },
    /// One child, unless the chain shows that nothing fits.
    Confine(Chain),
}

pub(crate) struct Script<'a>(std::slice::Iter<'a, u8>);

impl<'a> Script<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self(text.as_bytes().iter())
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.0.as_slice().is_empty()
    }

    pub(crate) fn step(&mut self) -> Result<TreeStep, Flaw> {
        Ok(match self.number()? {
            0 => TreeStep::Defer,
            1 => TreeStep::Insert(self.fraction()?),
            2 => TreeStep::Split {
                visit: self.number()?,
                at: self.fraction()?,
            },
            3 => TreeStep::Mirror {
                top: self.number()?,
                bottom: self.number()?,
            },
            code => TreeStep::Confine(self.chain(code - 4)?),
        })
    }

    fn chain(&mut self, length: usize) -> Result<Chain, Flaw> {
        if length > limits::INSERTION_POINTS {
            return Err(Flaw::TooManyPoints);
        }
        let start = self.number()?;
        let links = (0..length)
            .map(|_| Ok((self.number()?, self.fraction()?)))
            .collect::<Result<_, _>>()?;
        Ok(Chain {
            start,
            links,
            target: self.number()?,
        })
    }

    /// The numbers 1, 2, 3, 4, ... stand for 1/2, 1/4, 3/4, 1/8, ..., so that coarse fractions are
    /// short.
    pub(crate) fn fraction(&mut self) -> Result<Fraction, Flaw> {
        let code = self.number()? as i64;
        let level = code.checked_ilog2().ok_or(Flaw::Unreadable)?;
        let odd = 2 * (code - (1 << level)) + 1;
        Fraction::new(odd << (Fraction::BITS - 1 - level)).ok_or(Flaw::Unreadable)
    }

    /// A number under 2^24.
    pub(crate) fn number(&mut self) -> Result<usize, Flaw> {
        let mut number = 0;
        loop {
            let character = self.0.next().ok_or(Flaw::EndsEarly)?;
            let digit = ALPHABET
                .iter()
                .position(|known| known == character)
                .ok_or(Flaw::Unreadable)?;
            number = 32 * number + digit % 32;
            if number >> Fraction::BITS != 0 {
                return Err(Flaw::Unreadable);
            }
            if digit < 32 {
                return Ok(number);
            }
        }
    }
}
