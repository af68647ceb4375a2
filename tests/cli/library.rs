//! The library gives as values what the commands print.

use crate::support::{check, decide, number, read};
use certify::{Counterexample, Enclosure};
use rug::Float;

#[track_caller]
fn assert_near(enclosure: &Enclosure, value: &Float, width: f64) {
    let [lo, hi] = [enclosure.lo(), enclosure.hi()].map(|end| number(end.unwrap()));
    assert!(
        lo <= *value && *value <= hi && hi - lo <= width,
        "{enclosure:?} against {value}"
    );
}

#[test]
fn a_margin_is_positive_just_if_the_inequality_holds() {
    let excess: Float = number("-1").acos() - 3;
    for (claim, sign) in [
        ("pi >= 3", 1),
        ("3 < pi", 1),
        ("pi <= 3", -1),
        ("3 > pi", -1),
    ] {
        assert_near(
            &decide("", claim).margin().unwrap(),
            &(excess.clone() * sign),
            1e-12,
        );
    }
    assert_eq!(decide("", "pi ~ 3.14").margin(), None);
    assert_eq!(decide("", "1/0 < 1").margin(), None);
}

#[test]
fn a_counterexample_is_a_point_that_breaks_the_claim() {
    let outcome = decide("", "inf(y + (x - 1)^2, y, 1, 2, x, -1, 2) >= 1.001");
    let Some(Counterexample::Point(point)) = outcome.counterexample() else {
        panic!("{outcome:?}")
    };
    assert_eq!([&point[0].0, &point[1].0], ["y", "x"]);
    let [y, x] = [0, 1].map(|axis| number(point[axis].1.hi().unwrap()));
    assert!(y >= 1 && y + (x - 1u32).square() < number("1.001"));
    for claim in ["sup(t, t, 0, 1) <= 2", "sup(t, t, 0, 1) >= 2", "2 < 1"] {
        assert_eq!(decide("", claim).counterexample(), None, "{claim}");
    }
}

#[test]
fn a_counterexample_to_a_cost_is_an_exit() {
    let checked = check(&read("tests/cases/strategies/search2-printed.toml"));
    let found = checked.claim("bound").unwrap().counterexample();
    let Some(Counterexample::Exit {
        finder,
        leaver,
        time,
        angle,
        ..
    }) = found
    else {
        panic!("{found:?}")
    };
    assert!(["s1", "s2"].contains(&&finder[..]) && leaver == "queen");
    assert!((number(time.lo().unwrap()) - 3.32113612293826f64).abs() < 1e-5);
    assert!(number(angle.lo().unwrap()) > 0 && number(angle.hi().unwrap()) < std::f64::consts::TAU);
}
