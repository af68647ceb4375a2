//! Seeded properties that plant a narrow violation where a rule does not look closely: beside a
//! tie, on a face, and in a contracted box.
//!
//! The sound claim must be proved. Its evidence must be rejected for the planted one, which must be
//! refuted afresh.

use super::properties::seeded;
use crate::support::check;
use certify::{Options, Verdict};
use proptest::prelude::*;
use serde_json::Value;

/// `step` is the kind of step that the sound claim is meant to need.
fn is_noticed(sound: &str, planted: &str, step: &str) -> Result<(), TestCaseError> {
    let checked = check(sound);
    prop_assert_eq!(checked.claims()[0].verdict(), Verdict::Proved, "{}", sound);
    prop_assert!(
        checked.certificate().contains(&format!("\"{step}\"")),
        "no {} for {}",
        step,
        sound
    );

    let mut forged: Value = serde_json::from_str(checked.certificate()).unwrap();
    forged["statement"] = planted.lines().collect();
    let replayed = certify::verify(&forged.to_string(), &Options::default());
    prop_assert!(
        replayed.is_err_and(|error| error.is_rejection()),
        "{}",
        planted
    );
    prop_assert_eq!(
        check(planted).claims()[0].verdict(),
        Verdict::Refuted,
        "{}",
        planted
    );
    Ok(())
}

fn claim(text: &str) -> String {
    format!("[claims]\nc = \"{text}\"")
}

/// Functions of `t` that are zero at 0 and positive on the rest of `[-1, 1]`, with the order of
/// that zero.
const TOUCHING: [(&str, u32); 6] = [
    ("exp(t) - 1 - t", 2),
    ("t/2 - log(1 + t/2)", 2),
    ("cos(t) - 1 + t^2/2", 4),
    ("t^2 - t*atan(t)", 4),
    ("exp(t) - 1 - t - t^2/2 - t^3/6 - t^4/24 - t^5/120", 6),
    ("cos(t) - 1 + t^2/2 - t^4/24 + t^6/720", 8),
];

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_dip_beside_a_tie(
        (body, order) in prop::sample::select(&TOUCHING[..]),
        (at, left, right) in (-9..9i32, 1..7i32, 1..7i32),
        (power, depth) in (0..7u32, 3..9u32),
    ) {
        let file = |dip: &str| {
            let range = format!("x, {at}/3 - {left}/7, {at}/3 + {right}/7");
            format!("[let]\n\"f(t)\" = \"{body}{dip}\"\n") + &claim(&format!("inf(f(x - {at}/3), {range}) >= 0"))
        };
        is_noticed(&file(""), &file(&format!(" - 1e-{depth}*t^{}", 1 + power % (order - 1))), "tie")?;
    }

    #[test]
    fn a_dip_beside_a_tie_in_two_variables(a in 1..9i32, b in 1..9i32, mixed in -9..9i32, depth in 3..25u32) {
        let bowl = format!("(x - {a}/5)^2 + {mixed}/10*(x - {a}/5)*sin(y - {b}/7) + exp((y - {b}/7)^2) - 1");
        let file = |dip: &str| claim(&format!("inf({bowl}{dip}, x, 0, 2, y, 0, 1.5) >= 0"));
        is_noticed(&file(""), &file(&format!(" + 1e-{depth}*(y - {b}/7)")), "tie")?;
    }

    /// The spike stands on the face that the function rises to, or just inside it.
    #[test]
    fn a_spike_on_a_face(y in 1..99i32, z in 1..99i32, inset in 0..3i32, narrowness in 2..7u32) {
        let body = "sin(x)*(3 + cos(5*y*z)) - (y - 0.3)^2 - sin(3*z - 1)^2";
        let distance = format!("(x - 1 + {inset}e-{narrowness}*9)^2 + (y - {y}/100)^2 + (z - {z}/100)^2");
        let file = |spike: &str| claim(&format!("sup({body}{spike}, x, 0, 1, y, 0, 1, z, 0, 1) <= 3.4"));
        is_noticed(&file(""), &file(&format!(" + 5*exp(-1e{}*({distance}))", 2 * narrowness)), "face")?;
    }

    /// A narrow dent gives the first equation two more roots on the second's line: near the true
    /// root, or far from it.
    #[test]
    fn more_roots_in_a_contracted_box(offset in 1..9i32, nearness in 0..4u32, is_below in any::<bool>(), slope in 1..5i32) {
        let sign = if is_below { "-" } else { "+" };
        let dent = format!(" - ({sign}1)*2000*exp(-1e{}*(x - (1 {sign} {offset}e-{nearness}/2))^2)", 2 * nearness + 6);
        let file = |dent: &str| {
            let equations = format!("[x^3 + x + y{dent} = 3, y - 1 = {slope}*(x - 1)]");
            format!("[let]\n\"x, y\" = \"root({equations}, x, -5, 7, y, -40, 30)\"\n") + &claim("x > -9")
        };
        is_noticed(&file(""), &file(&dent), "to")?;
    }
}
