//! Certified values against figures from other programs: mpmath in floating point, at 40 or 60
//! digits.

use super::{claim, field, read, run_for_json};
use certify::{Options, Verdict};
use rug::Float;
use serde_json::Value;

const BITS: u32 = 4000;

fn number(text: &str) -> Float {
    Float::with_val(
        BITS,
        Float::parse(text).unwrap_or_else(|_| panic!("`{text}` is not a number")),
    )
}

/// The enclosure is as narrow as `digits` asks, and holds `figure` to within a unit of its last
/// place.
#[track_caller]
fn assert_encloses([lo, hi]: [&str; 2], figure: &str, digits: u32) {
    let unit = number(&format!(
        "1e-{}",
        figure.split_once('.').unwrap().1.len().max(14)
    ));
    let (low, high, value) = (number(lo), number(hi), number(figure));
    assert!(
        low.clone() - &unit <= value && value <= high.clone() + &unit,
        "{figure} is outside [{lo}, {hi}]"
    );
    assert!(
        high - low <= number(&format!("1e-{digits}")) * value.max(&number("1")),
        "[{lo}, {hi}] is too wide"
    );
}

fn ends(object: &Value) -> [&str; 2] {
    [field(object, "lo"), field(object, "hi")]
}

/// The time of a flat maximum is known to about half the digits of its value.
#[track_caller]
fn assert_time(exit: &Value, figure: &str) {
    assert!(
        (number(field(exit, "time")) - number(figure)).abs() < 1e-5,
        "{exit} is not at {figure}"
    );
}

#[test]
fn each_finder_and_phase_has_its_cost() {
    let table = read("tests/paper/phases.tsv");
    let rows: Vec<Vec<&str>> = table
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect())
        .collect();
    assert_eq!(rows.len(), 38);
    for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
        let document = run_for_json(&["cost".into(), format!("proofs/{}.toml", rows[0][0])]);
        let phases = document["phases"].as_array().unwrap();
        assert_eq!(phases.len(), rows.len(), "{document}");
        for (found, row) in phases.iter().zip(rows) {
            let phase = if found["resting"] == true {
                "rest".into()
            } else {
                found["phase"].to_string()
            };
            assert_eq!([field(found, "finder"), &phase], row[1..3]);
            assert_encloses(ends(found), row[3], 12);
            if row[4] != "any" {
                assert_time(found, row[4]);
            }
        }
    }
}

#[test]
fn the_curve_crosses_the_line_of_symmetry_twice() {
    assert_encloses(
        ends(claim("theorem-3-7-first-crossing/tau1")),
        "2.78581558705123",
        12,
    );
    assert_encloses(ends(claim("theorem-3-7/tau1")), "2.89287743422837", 12);
}

#[test]
fn failing_witnesses_are_refuted_by_an_exit() {
    // Where the queen is on the line of symmetry, servants 1 and 2 tie.
    for (file, cost, finders, time) in [
        (
            "theorem-3-3",
            "3.83270246394086",
            &["s1", "s2"][..],
            "3.32113612293826",
        ),
        (
            "theorem-3-5",
            "3.37882429880360",
            &["s1", "s2"],
            "2.84757698561465",
        ),
        (
            "theorem-3-7",
            "3.37606734661055",
            &["s2"],
            "2.83843986987654",
        ),
        (
            "theorem-3-7-first-crossing",
            "3.37496051062856",
            &["s1", "s2"],
            "2.83844464747111",
        ),
    ] {
        let bound = claim(&format!("{file}/bound"));
        assert_eq!(bound["verdict"], "refuted");
        assert_encloses(ends(bound), cost, 12);
        assert!(
            finders.contains(&field(&bound["counterexample"], "finder")),
            "{bound}"
        );
        assert_time(&bound["counterexample"], time);
    }
}

#[test]
fn repaired_witnesses_are_proved() {
    for number in [3, 5, 7] {
        assert_eq!(
            claim(&format!("theorem-3-{number}-repaired/bound"))["verdict"],
            "proved"
        );
    }
}

#[test]
fn costs_reach_fifty_digits() {
    for (file, figure) in [
        (
            "theorem-3-1",
            "4.81853806159838966821408523552207919122863089635520791",
        ),
        (
            "theorem-3-3",
            "3.83270246394085667920606468224424253108818626357237659",
        ),
        (
            "theorem-3-5",
            "3.37882429880359645365710996948199997438417517020879667",
        ),
        (
            "theorem-3-7",
            "3.37606734661054638058101795138947258198010607252772288",
        ),
        (
            "theorem-3-7-first-crossing",
            "3.37496051062855703151034352406276472233189785131643355",
        ),
    ] {
        let document = run_for_json(&[
            "cost".into(),
            format!("proofs/{file}.toml"),
            "--digits=50".into(),
        ]);
        assert_encloses(ends(&document), figure, 50);
    }
}

/// A file's constant at 1000 digits agrees with `figure`, and `residual` changes sign between its
/// ends.
fn assert_thousand_digits(file: &str, name: &str, figure: &str, residual: fn(Float) -> Float) {
    let text = read(&format!("proofs/{file}.toml"));
    let text = format!(
        "{}[claims]\nvalue = \"{name} > 0\"",
        text.split_once("[claims").unwrap().0
    );
    let checked = certify::check(file, &text, &Options::default().with_digits(1000)).unwrap();
    let value = checked.claim("value").unwrap();
    assert_eq!(value.verdict(), Verdict::Proved);
    let [lo, hi] = [value.lo(), value.hi()].map(Option::unwrap);
    assert_encloses([&lo, &hi], figure, 1000);
    assert!(residual(number(&lo)) * residual(number(&hi)) < 0);
}

#[test]
fn alpha0_reaches_a_thousand_digits() {
    assert_thousand_digits("theorem-3-1", "alpha", "1.14193067395176", |alpha| {
        let f = |x: Float| x.clone().sin() + x;
        f(f(alpha.clone() - alpha.clone().sin())) - alpha.sin()
    });
}

// In both systems the last two equations give tau from T, and the first is the residual.

#[test]
fn t2_reaches_a_thousand_digits() {
    assert_thousand_digits(
        "theorem-4-6",
        "T2",
        "3.6307378009081669841769677150786",
        |cost| {
            let tau = ((cost.clone() - 1u32) / 4u32).acos() * 4u32 - &cost + 2u32;
            ((tau.clone() - 1u32) / 2u32).cos() * 2u32 + tau - cost
        },
    );
}

#[test]
fn t3_reaches_a_thousand_digits() {
    assert_thousand_digits(
        "theorem-4-10",
        "T3",
        "3.2017348059985917513344734826968",
        |cost| {
            let critical_time = cost.clone() - number("5").sqrt() / 3u32;
            let tau = (number("-2") / 3u32).acos() * 2u32 + 4u32 - critical_time * 3u32;
            ((tau.clone() - 1u32) * 3u32 / 4u32).cos() * 2u32 + tau - cost
        },
    );
}
