//! Refines a batch of boxes on all cores: each goes on with a face if it is monotone, and is else
//! cut.

use super::taylor_models::{Assessment, Assessor};
use super::{BranchAndBound, Interruption, QueuedSubbox, cut_for};
use crate::kernel::certificate::CoverStep;
use crate::kernel::enclosure::{Stop, Subbox, free_axes};
use crate::kernel::rules::{cover, maximum};
use crate::prove::back_end::BackEnd;
use crate::prove::probe::{FAST_DIGITS, in_parallel, noise, widest_axis, width};
use rug::Rational;
use rug::float::OrdFloat;

/// Machine words serve until the enclosure is this many bits narrower than its ends, or the cuts so
/// deep on each axis.
const SHORT_UNTIL_BITS: u32 = 30;
const SHORT_UNTIL_DEPTH: usize = 16;

enum Refinement {
    /// Each axis with its higher end, and the face that is left after all of them.
    Faces(Vec<(usize, bool)>, Box<Assessment>),
    Cut(usize, Rational, Box<[Assessment; 2]>),
}

impl<A: BackEnd> BranchAndBound<'_, A> {
    /// For the parts of a box with this bound and depth.
    fn assessor(&self, highest: Option<&QueuedSubbox>) -> Assessor<'_, A> {
        let is_narrow = |subbox: &QueuedSubbox| {
            let upper = subbox.upper.as_float();
            ((upper.clone() - &self.goal.best) << SHORT_UNTIL_BITS) < upper.clone().abs() + 1u32
                || subbox.depth > SHORT_UNTIL_DEPTH * self.tree.dimension
        };
        let is_precise = self.probe.effort.digits > FAST_DIGITS
            && (self.tree.dimension == 1 || highest.is_some_and(is_narrow));
        Assessor {
            tape: self.probe.tape,
            modeller: &self.modeller,
            goal: &self.goal,
            is_precise,
        }
    }

    pub(super) fn assess_by_taylor_models(
        &mut self,
        cell: usize,
        degree: Option<usize>,
    ) -> Result<(), Interruption> {
        let assessment = self
            .assessor(self.queue.peek())
            .assess(&self.tree.cells[cell].subbox, degree)?;
        self.adopt(cell, assessment)
    }

    pub(super) fn refine_by_taylor_models(
        &mut self,
        batch: Vec<QueuedSubbox>,
    ) -> Result<(), Interruption> {
        let (assessor, cells) = (self.assessor(batch.first()), &self.tree.cells);
        let refinements = in_parallel(&batch, |queued| {
            assessor.refine(&cells[queued.cell].subbox, queued)
        });
        for (queued, refinement) in batch.iter().zip(refinements) {
            match refinement? {
                Refinement::Faces(faces, assessment) => {
                    let last = faces.into_iter().fold(queued.cell, |cell, (axis, upper)| {
                        let face = cover::face(self.tree.cells[cell].subbox.clone(), axis, upper);
                        self.tree
                            .narrow(cell, CoverStep::Face { axis, upper }, face)
                    });
                    self.adopt(last, *assessment)?;
                }
                Refinement::Cut(axis, at, assessments) => {
                    let halves = self.tree.cut(queued.cell, axis, at);
                    halves
                        .into_iter()
                        .zip(*assessments)
                        .try_for_each(|(half, found)| self.adopt(half, found))?;
                }
            }
        }
        Ok(())
    }

    /// Queues a cell with its assessment, or with a Taylor form if that is lower.
    fn adopt(&mut self, cell: usize, assessment: Assessment) -> Result<(), Interruption> {
        let Assessment {
            step,
            upper,
            axis,
            maximiser,
            is_at_noise,
            wants_forms,
            degree,
            work,
        } = assessment;
        self.probe.effort.spend_microseconds(work);
        if let Some((point, value)) = maximiser {
            self.consider(&value, || point);
        }
        let depth = self.tree.cells[cell].depth;
        let mut best = (
            step,
            QueuedSubbox {
                upper: upper.into(),
                depth,
                cell,
                axis,
                is_at_noise,
                degree,
            },
        );
        if wants_forms && *best.1.upper.as_float() > self.goal.value() {
            let by_forms = self.bound_by_forms(cell)?;
            // A Taylor model of a rough function says little of where to cut.
            best.1.axis = by_forms.1.axis;
            if by_forms.1.upper <= best.1.upper {
                best = by_forms;
            }
        }
        self.tree.set(cell, best.0);
        self.queue.push(best.1);
        Ok(())
    }
}

impl<A: BackEnd> Assessor<'_, A> {
    fn refine(&self, subbox: &Subbox, queued: &QueuedSubbox) -> Result<Refinement, Stop> {
        let slopes = if subbox.len() > 1 {
            self.slopes(subbox)?
        } else {
            Vec::new()
        };
        let (mut face, mut faces) = (subbox.clone(), Vec::new());
        for (axis, slope) in slopes
            .iter()
            .filter(|(_, slope)| slope.is_non_negative() || slope.is_non_positive())
        {
            let is_upper = slope.is_non_negative();
            if maximum::rises_to_face(self.modeller.tape, &face, *axis, is_upper)? {
                face = cover::face(face, *axis, is_upper);
                faces.push((*axis, is_upper));
            }
        }
        if !faces.is_empty() {
            return Ok(Refinement::Faces(
                faces,
                Box::new(self.assess(&face, queued.degree)?),
            ));
        }
        // Without a word from the Taylor model, cut where the slope varies most.
        let blur =
            |(axis, slope): &&(usize, A)| OrdFloat::from(noise(slope) * width(&subbox[*axis]));
        let by_slopes = || slopes.iter().max_by_key(blur).map(|&(axis, _)| axis);
        let is_smooth = slopes.iter().all(|(_, slope)| noise(slope).is_finite());
        let axis = queued
            .axis
            .or_else(|| by_slopes().filter(|_| is_smooth))
            .unwrap_or_else(|| widest_axis(subbox));
        let at = cut_for(queued, &subbox[axis]);
        let [lower, upper] =
            cover::halves(subbox.clone(), axis, &at).map(|half| self.assess(&half, queued.degree));
        Ok(Refinement::Cut(axis, at, Box::new([lower?, upper?])))
    }

    /// Each free axis with the slopes along it. None if plain intervals do not show the function to
    /// be defined.
    fn slopes(&self, subbox: &Subbox) -> Result<Vec<(usize, A)>, Stop> {
        let (spans, mut slopes) = (self.tape.spans(subbox), Vec::new());
        for axis in free_axes(subbox) {
            let expansion = self.tape.expand(&spans, axis, 1, &[])?;
            if expansion.out_of_domain.is_some() {
                return Ok(Vec::new());
            }
            slopes.push((axis, self.tape.output(&expansion, 0, 1)));
        }
        Ok(slopes)
    }
}
