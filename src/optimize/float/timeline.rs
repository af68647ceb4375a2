//! Where each robot of a design is, and when.

use std::ops::Range;

use super::EPSILON;
use super::design::{Design, FreeStretch, Target};
use super::dual::{Dual, DualPoint};
use super::strategy::{Family, FloatMove, FloatPoint, differentiate};

/// One move, or one hop, in time.
pub(super) struct DualLeg {
    pub start: Dual,
    pub end: Dual,
    pub shape: DualShape,
}

pub(super) enum DualShape {
    Line {
        from: DualPoint,
        to: DualPoint,
    },
    /// `turn` is 1 counter-clockwise and -1 clockwise.
    Arc {
        angle: Dual,
        turn: f64,
    },
    Rest(DualPoint),
}

impl DualLeg {
    pub fn duration(&self) -> f64 {
        self.end.value - self.start.value
    }

    /// Position and velocity at `time`.
    pub fn motion(&self, time: f64) -> (FloatPoint, FloatPoint) {
        let elapsed = time - self.start.value;
        match &self.shape {
            DualShape::Line { from, to } => {
                let (from, to) = (from.value(), to.value());
                let velocity = [0, 1].map(|i| (to[i] - from[i]) / self.duration().max(EPSILON));
                ([0, 1].map(|i| from[i] + elapsed * velocity[i]), velocity)
            }
            DualShape::Arc { angle, turn } => {
                let (sin, cos) = (angle.value + turn * elapsed).sin_cos();
                ([cos, sin], [-turn * sin, turn * cos])
            }
            DualShape::Rest(point) => (point.value(), [0.0; 2]),
        }
    }

    /// The position, with its gradient. A line must take some time.
    pub fn position(&self, time: &Dual) -> DualPoint {
        let elapsed = time - &self.start;
        match &self.shape {
            DualShape::Line { from, to } => {
                let share = elapsed.over(&(&self.end - &self.start));
                let whole = to - from;
                DualPoint([0, 1].map(|i| &from.0[i] + &(&share * &whole.0[i])))
            }
            DualShape::Arc { angle, turn } => DualPoint::on_circle(&(angle + &(&elapsed * *turn))),
            DualShape::Rest(point) => point.clone(),
        }
    }
}

/// What a variable of a step stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum StepVariable {
    TunedConstant,
    Arrival,
    Coordinate,
    Chord,
}

pub(super) struct Timeline {
    /// Each robot's legs. The last is a rest without end.
    pub legs: Vec<Vec<DualLeg>>,
    /// For each stretch of the design, its hops' places among its robot's legs.
    pub hops: Vec<Range<usize>>,
    /// The lengths of arcs and waits, which must not become negative.
    pub lengths: Vec<Dual>,
    /// The lines of robots that need not leave, each with a variable for its length. Such a robot
    /// gains nothing by going slowly, so a cone can bound the length, which has no gradient at
    /// zero.
    pub chords: Vec<(DualPoint, Dual)>,
    pub variables: Vec<StepVariable>,
    differentiated: bool,
}

impl Timeline {
    /// `None` if a number is undefined, a length negative, or an arc starts off the circle.
    pub fn plain(family: &dyn Family, design: &Design) -> Option<Self> {
        Self::build(family, design, &[], false)
    }

    /// With gradients. The variables are the `tuned` constants, then chords, corners and arrivals.
    pub fn linearised(family: &dyn Family, design: &Design, tuned: &[usize]) -> Option<Self> {
        Self::build(family, design, tuned, true)
    }

    fn build(
        family: &dyn Family,
        design: &Design,
        tuned: &[usize],
        differentiated: bool,
    ) -> Option<Self> {
        let mut timeline = Self {
            legs: Vec::new(),
            hops: Vec::new(),
            lengths: Vec::new(),
            chords: Vec::new(),
            variables: vec![StepVariable::TunedConstant; tuned.len()],
            differentiated,
        };
        let routes = differentiate(family, &design.constants, tuned)?;
        let mut stretches = design.stretches.iter().peekable();
        for (robot, moves) in routes.iter().enumerate() {
            let mut walker = Walker {
                must_leave: family.leavers().contains(&robot),
                ..Walker::default()
            };
            let mut next = 0;
            while let Some(stretch) = stretches.next_if(|stretch| stretch.robot == robot) {
                timeline.follow(
                    &mut walker,
                    &moves[next..stretch.closing_go.unwrap_or(moves.len())],
                )?;
                timeline.hop_along(&mut walker, stretch, moves);
                next = stretch.closing_go.map_or(moves.len(), |go| go + 1);
            }
            timeline.follow(&mut walker, &moves[next..])?;
            walker.rest_until(Dual::constant(f64::INFINITY));
            timeline.legs.push(walker.legs);
        }
        Some(timeline)
    }

    fn follow(&mut self, walker: &mut Walker, moves: &[FloatMove<Dual>]) -> Option<()> {
        for step in moves {
            match step {
                FloatMove::Go(point) => {
                    let to = DualPoint(point.clone());
                    let chord = &to - &walker.here;
                    let mut length = chord.norm();
                    if !walker.must_leave && chord.0.iter().any(|x| !x.slopes.is_empty()) {
                        length = self.variable(StepVariable::Chord, length.value);
                        self.chords.push((chord, length.clone()));
                    }
                    walker.line(to, &walker.now + &length);
                }
                FloatMove::Ccw(length) => walker.arc(1.0, self.length(length)?)?,
                FloatMove::Cw(length) => walker.arc(-1.0, self.length(length)?)?,
                FloatMove::Wait(length) => walker.rest_until(&walker.now + self.length(length)?),
            }
        }
        walker.now.value.is_finite().then_some(())
    }

    fn length<'a>(&mut self, length: &'a Dual) -> Option<&'a Dual> {
        self.lengths.push(length.clone());
        (length.value >= -EPSILON).then_some(length)
    }

    fn hop_along(&mut self, walker: &mut Walker, stretch: &FreeStretch, moves: &[FloatMove<Dual>]) {
        let first = walker.legs.len();
        for hop in &stretch.hops {
            let to = match (hop.to, stretch.closing_go.map(|index| &moves[index])) {
                (Target::Corner(point), _) => {
                    DualPoint(point.map(|x| self.variable(StepVariable::Coordinate, x)))
                }
                (Target::NextArc, Some(FloatMove::Go(point))) => DualPoint(point.clone()),
                _ => walker.here.clone(),
            };
            let duration = hop.duration.max(distance(walker.here.value(), to.value()));
            let arrival = self.variable(StepVariable::Arrival, walker.now.value + duration);
            walker.line(to, arrival);
        }
        self.hops.push(first..walker.legs.len());
    }

    fn variable(&mut self, kind: StepVariable, value: f64) -> Dual {
        if !self.differentiated {
            return Dual::constant(value);
        }
        self.variables.push(kind);
        Dual::variable(self.variables.len() - 1, value)
    }

    pub fn place(&self, robot: usize, time: f64) -> FloatPoint {
        let legs = &self.legs[robot];
        legs[legs.partition_point(|leg| leg.end.value < time)]
            .motion(time)
            .0
    }

    /// The legs of the design's stretch number `index`, one for each hop.
    pub fn stretch(&self, design: &Design, index: usize) -> &[DualLeg] {
        &self.legs[design.stretches[index].robot][self.hops[index].clone()]
    }
}

pub(super) fn distance(a: FloatPoint, b: FloatPoint) -> f64 {
    let (x, y) = (a[0] - b[0], a[1] - b[1]);
    (x * x + y * y).sqrt()
}

/// A robot part of the way along its route.
#[derive(Default)]
struct Walker {
    must_leave: bool,
    here: DualPoint,
    now: Dual,
    legs: Vec<DualLeg>,
}

impl Walker {
    fn push(&mut self, shape: DualShape, end: Dual) {
        let start = std::mem::replace(&mut self.now, end.clone());
        self.legs.push(DualLeg { start, end, shape });
    }

    fn line(&mut self, to: DualPoint, arrival: Dual) {
        let from = std::mem::replace(&mut self.here, to.clone());
        self.push(DualShape::Line { from, to }, arrival);
    }

    fn rest_until(&mut self, end: Dual) {
        self.push(DualShape::Rest(self.here.clone()), end);
    }

    fn arc(&mut self, turn: f64, length: &Dual) -> Option<()> {
        let on_circle = (self.here.norm().value - 1.0).abs() <= EPSILON;
        let angle = on_circle.then(|| self.here.angle())?;
        self.here = DualPoint::on_circle(&(&angle + &(length * turn)));
        self.push(DualShape::Arc { angle, turn }, &self.now + length);
        Some(())
    }
}
