//! Points and disks in fixed point. Every rounding here weakens the result.

/// A length or a time, in units of 2^-28. No product below passes 2^62.
pub(crate) type Units = i64;

/// The radius of the circle, and the time at which a robot can first reach it.
pub(crate) const ONE: Units = 1 << 28;

/// Rounding both coordinates down moves a point by less than this.
const ROUNDING: Units = 2;

/// A number strictly between 0 and 1, as a multiple of `1 / DENOMINATOR`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fraction(i64);

impl Fraction {
    pub(crate) const BITS: u32 = 24;
    pub(crate) const DENOMINATOR: i64 = 1 << Self::BITS;

    pub(crate) fn new(numerator: i64) -> Option<Self> {
        (0 < numerator && numerator < Self::DENOMINATOR).then_some(Self(numerator))
    }

    pub(crate) fn numerator(self) -> i64 {
        self.0
    }

    fn complement(self) -> Self {
        Self(Self::DENOMINATOR - self.0)
    }

    /// This share of `whole`, rounded down. `whole` must be under 2^38 in size.
    pub(crate) fn of(self, whole: i64) -> i64 {
        (whole * self.0) >> Self::BITS
    }

    /// At least this share of `square`.
    fn of_square_up(self, square: i64) -> i64 {
        ((square >> Self::BITS) + 1) * self.0
    }
}

/// A point of the square with corners (-1, -1) and (1, 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct IntegerPoint {
    pub(crate) x: Units,
    pub(crate) y: Units,
}

impl IntegerPoint {
    fn squared_distance(self, other: Self) -> i64 {
        (self.x - other.x).pow(2) + (self.y - other.y).pow(2)
    }

    /// The distance, rounded down.
    fn distance(self, other: Self) -> Units {
        self.squared_distance(other).isqrt()
    }
}

/// A point of the unit circle, known to within [`ROUNDING`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CirclePoint(IntegerPoint);

impl CirclePoint {
    /// Where the queen first meets the circle. No fraction names this point.
    pub(crate) const ANCHOR: Self = Self(IntegerPoint { x: ONE, y: 0 });

    /// The points of the fractions 1/4 and 3/4, which are mirror images. No other fraction rounds
    /// to either.
    pub(crate) const TOP: Self = Self(IntegerPoint { x: 0, y: ONE });
    pub(crate) const BOTTOM: Self = Self(IntegerPoint { x: 0, y: -ONE });

    /// The point `(a + bi)^2 / (a^2 + b^2)`, for `a = 1/2 - fraction` and `b = 1/2 - |a|`.
    /// It goes once round the circle as the fraction goes from 0 to 1.
    pub(crate) fn at(fraction: Fraction) -> Self {
        let half = i128::from(Fraction::DENOMINATOR / 2);
        let a = half - i128::from(fraction.numerator());
        let b = half - a.abs();
        let coordinate =
            |numerator: i128| (numerator * i128::from(ONE)).div_euclid(a * a + b * b) as Units;
        Self(IntegerPoint {
            x: coordinate(a * a - b * b),
            y: coordinate(2 * a * b),
        })
    }

    pub(crate) fn rounded(self) -> IntegerPoint {
        self.0
    }

    /// At most the distance between the true points.
    pub(crate) fn chord(self, other: Self) -> Units {
        (self.0.distance(other.0) - 2 * ROUNDING).max(0)
    }

    /// True only if [`Self::chord`] is above `length`.
    pub(crate) fn has_chord_above(self, other: Self, length: Units) -> bool {
        self.0.squared_distance(other.0) >= (length.min(3 * ONE) + 2 * ROUNDING + 1).pow(2)
    }

    /// A disk that holds all that lies within `radius` of the true point.
    pub(crate) fn surroundings(self, radius: Units) -> Disk {
        Disk {
            centre: self.0,
            radius: radius + ROUNDING,
        }
    }
}

/// A closed disk, with exactly this centre and radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Disk {
    pub(crate) centre: IntegerPoint,
    pub(crate) radius: Units,
}

impl Disk {
    /// Keeps squares in range. So large a disk confines nobody.
    const LARGEST_TO_BLEND: Units = 4 * ONE;

    pub(crate) fn grown(self, by: Units) -> Self {
        Self {
            radius: self.radius + by,
            ..self
        }
    }

    pub(crate) fn surely_holds(self, point: CirclePoint) -> bool {
        self.centre.distance(point.rounded()) + 1 + ROUNDING <= self.radius
    }

    /// At most the distance from any point of this disk to any point of the other.
    pub(crate) fn gap_to(self, other: Self) -> Units {
        self.centre.distance(other.centre) - self.radius - other.radius
    }

    /// A disk that holds all that both disks hold, or `None` if one is too large.
    ///
    /// For centres c and v, and `M = (1 - w) c + w v`, every point X has
    /// `|X - M|^2 = (1 - w) |X - c|^2 + w |X - v|^2 - w (1 - w) |c - v|^2`.
    pub(crate) fn blend(self, other: Self, weight: Fraction) -> Option<Self> {
        if self.radius.max(other.radius) > Self::LARGEST_TO_BLEND {
            return None;
        }
        let (from, to, rest) = (self.centre, other.centre, weight.complement());
        let centre = IntegerPoint {
            x: from.x + weight.of(to.x - from.x),
            y: from.y + weight.of(to.y - from.y),
        };
        let mean_square =
            rest.of_square_up(self.radius.pow(2)) + weight.of_square_up(other.radius.pow(2));
        let spread = weight.of(from.squared_distance(to) >> Fraction::BITS) * rest.numerator();
        let radius = (mean_square - spread).max(0).isqrt() + 1;
        Some(Self {
            centre,
            radius: radius + ROUNDING,
        })
    }
}
