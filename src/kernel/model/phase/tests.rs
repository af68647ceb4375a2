use super::{Greater, Less, Numbers, Stop, Term, Terms, pick};
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval, Spline};

/// Enclosures so rough that no two times can be told apart.
struct Blurred(Terms);

impl Numbers for Blurred {
    fn terms(&mut self) -> &mut Terms {
        &mut self.0
    }

    fn enclose(&mut self, _: Term) -> Result<Interval, Stop> {
        Ok(Interval::whole_line(self.bits()))
    }

    fn bits(&self) -> u32 {
        64
    }

    fn deadline(&self) -> Deadline {
        Deadline::default()
    }

    fn spline(&self, _: u32) -> Option<&Spline<Interval>> {
        None
    }
}

#[test]
fn the_right_time_is_picked_even_if_enclosures_cannot_order_them() {
    let mut numbers = Blurred(Terms::default());
    for (x, y) in [(Term::ZERO, Term::ONE), (Term::ONE, Term::ZERO)] {
        assert_eq!(pick(Greater, x, y, &mut numbers), Ok(Term::ONE));
        assert_eq!(pick(Less, x, y, &mut numbers), Ok(Term::ZERO));
    }
}
