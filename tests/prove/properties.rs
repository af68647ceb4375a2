//! Seeded random tests against plain, independent computations.

use crate::support::{admits, ends, fraction, holds, is_enclosed, number};
use certify::{Options, Outcome, Verdict};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use rug::Float;
use rug::ops::Pow;
use std::cell::Cell;
use std::f64::consts::TAU;
use std::time::Duration;

pub(super) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = prop::test_runner::RngSeed::Fixed(1788);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Runs a property that an undecided outcome satisfies. It says whether its case was decided, and
/// `percent` of the cases must be.
#[track_caller]
fn holds_and_decides<S: Strategy>(
    percent: u32,
    cases: S,
    property: impl Fn(S::Value) -> Result<bool, TestCaseError>,
) {
    const CASES: u32 = 300;
    let decided = Cell::new(0);
    let counted =
        |case| property(case).map(|is_decided| decided.set(decided.get() + u32::from(is_decided)));
    TestRunner::new(seeded(CASES))
        .run(&cases, counted)
        .unwrap_or_else(|failure| panic!("{failure}"));
    assert!(
        100 * decided.get() >= percent * CASES,
        "only {} of {CASES} cases were decided",
        decided.get()
    );
}

#[derive(Clone, Debug)]
enum Formula {
    T,
    Pi,
    Tenths(i64),
    Call(&'static str, Box<Self>),
    Join(&'static str, Box<Self>, Box<Self>),
}

impl Formula {
    fn text(&self, t: &str) -> String {
        match self {
            Self::T => format!("({t})"),
            Self::Pi => "pi".into(),
            Self::Tenths(k) => format!("({k}/10)"),
            Self::Call(power @ ("^2" | "^3" | "^0.7"), x) => format!("({}{power})", x.text(t)),
            Self::Call(name, x) => format!("{name}({})", x.text(t)),
            Self::Join(name @ ("min" | "max"), x, y) => {
                format!("{name}({}, {})", x.text(t), y.text(t))
            }
            Self::Join(symbol, x, y) => format!("({} {symbol} {})", x.text(t), y.text(t)),
        }
    }

    /// `None` outside the domain.
    fn at(&self, t: &Float) -> Option<Float> {
        let value = match self {
            Self::T => t.clone(),
            Self::Pi => number("-1").acos(),
            Self::Tenths(k) => fraction(*k, 10),
            Self::Call(name, x) => match (*name, x.at(t)?) {
                ("sin", x) => x.sin(),
                ("cos", x) => x.cos(),
                ("atan", x) => x.atan(),
                ("asin", x) => x.asin(),
                ("acos", x) => x.acos(),
                ("exp", x) => x.exp(),
                ("log", x) => x.ln(),
                ("sqrt", x) => x.sqrt(),
                ("abs", x) => x.abs(),
                (power, x) => x.pow(number(&power[1..])),
            },
            Self::Join(symbol, x, y) => match (*symbol, x.at(t)?, y.at(t)?) {
                ("+", x, y) => x + y,
                ("-", x, y) => x - y,
                ("*", x, y) => x * y,
                ("/", x, y) => x / y,
                ("min", x, y) => x.min(&y),
                (_, x, y) => x.max(&y),
            },
        };
        value.is_finite().then_some(value)
    }
}

fn formula() -> impl Strategy<Value = Formula> {
    let leaf = prop_oneof![6 => Just(Formula::T), 1 => Just(Formula::Pi), 3 => (-20..30i64).prop_map(Formula::Tenths)];
    let calls = &[
        "sin", "cos", "sin", "cos", "atan", "asin", "acos", "exp", "log", "sqrt", "abs", "^2",
        "^3", "^0.7",
    ][..];
    let joins = &["+", "-", "*", "+", "-", "*", "/", "min", "max"][..];
    leaf.prop_recursive(4, 14, 2, move |inner| {
        prop_oneof![
            (prop::sample::select(calls), inner.clone())
                .prop_map(|(name, x)| Formula::Call(name, x.into())),
            (prop::sample::select(joins), inner.clone(), inner)
                .prop_map(|(name, x, y)| Formula::Join(name, x.into(), y.into())),
        ]
    })
}

/// A limit that ends the rare hard case. What is asserted holds however early it strikes.
fn briefly() -> Options {
    Options::default().with_time_limit(Duration::from_millis(300))
}

/// The moves are `(angle, radius, wait, arc)` in hundredths: go there, wait, go to the circle,
/// search.
type Path = Vec<(i32, i32, i32, i32)>;

fn paths() -> impl Strategy<Value = Vec<Path>> {
    let path = prop::collection::vec((-400..400, 0..=100, 0..80, -300..300), 1..3);
    (prop::collection::vec(path, 2..4), 0..3usize).prop_map(|(mut paths, robot)| {
        let count = paths.len();
        paths[robot % count].push((37, 100, 0, 700));
        paths
    })
}

fn strategy_text(paths: &[Path], rotation: &str, mirror: i32, pieces: i32) -> String {
    let mut text = "evacuate = [\"r0\", \"r1\"]\n[robots]\n".to_owned();
    for (robot, path) in paths.iter().enumerate() {
        let mut moves = Vec::new();
        for &(angle, radius, wait, arc) in path {
            let point = format!("C({}/100 + {rotation})", mirror * angle);
            moves.extend([
                format!("go {radius}/100*{point}"),
                format!("wait {wait}/100"),
            ]);
            moves.extend(
                (1..=pieces).map(|i| {
                    format!("go ({radius}/100 + {i}*(1 - {radius}/100)/{pieces})*{point}")
                }),
            );
            let way = if mirror * arc > 0 { "ccw" } else { "cw" };
            moves.extend((0..pieces).map(|_| format!("{way} {}/100/{pieces}", arc.abs())));
        }
        text += &format!("r{robot} = {moves:?}\n");
    }
    text
}

/// Walks the robots in small steps, and notes the cost at which each of many exits is first passed.
fn simulate(paths: &[Path]) -> f64 {
    const EXITS: usize = 3000;
    let mut first = vec![(f64::INFINITY, (0.0, 0.0)); EXITS];
    let mut tracks = Vec::new();
    for path in paths {
        let mut track: Vec<(f64, (f64, f64))> = vec![(0.0, (0.0, 0.0))];
        let mut go = |to: (f64, f64), wait: f64| {
            let (time, from) = track[track.len() - 1];
            track.push((time + wait + (to.0 - from.0).hypot(to.1 - from.1), to));
            track[track.len() - 1]
        };
        for &step in path {
            let [angle, radius, wait, arc] = <[i32; 4]>::from(step).map(|x| f64::from(x) / 100.0);
            go((radius * angle.cos(), radius * angle.sin()), 0.0);
            go((radius * angle.cos(), radius * angle.sin()), wait);
            let steps = (arc.abs() * 2000.0) as i32;
            for i in 0..=steps {
                let here = angle + arc * f64::from(i) / f64::from(steps.max(1));
                let visit = go((here.cos(), here.sin()), 0.0);
                let exit = &mut first[(here.rem_euclid(TAU) / TAU * EXITS as f64) as usize % EXITS];
                if visit.0 < exit.0 {
                    *exit = visit;
                }
            }
        }
        tracks.push(track);
    }
    let cost = |track: &Vec<(f64, (f64, f64))>, (time, exit): (f64, (f64, f64))| {
        let next = track.partition_point(|point| point.0 <= time);
        let ((start, from), (end, to)) = (
            track[next - 1],
            *track.get(next).unwrap_or(&(f64::INFINITY, (0.0, 0.0))),
        );
        let part = (time - start) / (end - start);
        time + (from.0 + part * (to.0 - from.0) - exit.0)
            .hypot(from.1 + part * (to.1 - from.1) - exit.1)
    };
    first
        .iter()
        .flat_map(|&visit| tracks[..2].iter().map(move |track| cost(track, visit)))
        .fold(0.0, f64::max)
}

#[test]
fn enclosures_hold_high_precision_values() {
    holds_and_decides(75, (formula(), -150..150i64), |(formula, t)| {
        let outcome = certify::eval(&formula.text(&format!("{t}/97")), &briefly()).unwrap();
        let Some(value) = formula.at(&fraction(t, 97)) else {
            prop_assert_ne!(outcome.verdict(), Verdict::Proved);
            return Ok(false);
        };
        prop_assert!(admits(&outcome, &value, 1e-100));
        prop_assert!(outcome.verdict() != Verdict::Refuted || value.abs() > 1e100);
        Ok(outcome.verdict() == Verdict::Proved && is_enclosed(&outcome))
    });
}

#[test]
fn derivatives_match_difference_quotients() {
    holds_and_decides(75, (formula(), 1..150i64), |(formula, t)| {
        let outcome = certify::eval(
            &format!("deriv({}, t, {t}/97)", formula.text("t")),
            &briefly(),
        )
        .unwrap();
        let (t, step) = (fraction(t, 97), number("1e-100"));
        let (Some(here), Some(there)) = (formula.at(&t), formula.at(&(t + &step))) else {
            return Ok(false);
        };
        let is_decided = outcome.verdict() == Verdict::Proved;
        prop_assert!(!is_decided || holds(&outcome, &((there - here) / step), 1e-40));
        Ok(is_decided)
    });
}

/// A plain check first, and then with too little time, too little precision, or another order of
/// Taylor form.
fn outcomes_under_strain(text: &str, order: i32, time_limit: Duration) -> Vec<Outcome> {
    let checked = certify::check("file", text, &briefly()).unwrap();
    let hurried = certify::check(
        "file",
        text,
        &Options::default().with_time_limit(time_limit),
    )
    .unwrap();
    let starved = checked
        .certificate()
        .replace("\"bits\": 63", "\"bits\": 32");
    let starved = starved.replace("\"c\": \"proved\"", "\"c\": \"undecided\"");
    let reorder = |text: String, old| {
        text.replace(
            &format!("\"order\":{old}}}"),
            &format!("\"order\": {order}}}"),
        )
    };
    let reordered = (1..5).fold(starved.clone(), reorder);
    let replayed = [starved, reordered].map(|text| certify::verify(&text, &briefly()).ok());
    [checked, hurried]
        .iter()
        .chain(replayed.iter().flatten())
        .map(|checked| checked.claims()[0].clone())
        .collect()
}

#[test]
fn a_supremum_is_above_every_sample() {
    let cases = (formula(), -20..20i64, 1..30i64, 1..9, 0..2000u64);
    holds_and_decides(60, cases, |(formula, lo, length, order, microseconds)| {
        let text = format!(
            "[claims]\nc = \"sup({}, t, {lo}/13, {}/13) < 1e99\"",
            formula.text("t"),
            lo + length
        );
        let outcomes = outcomes_under_strain(&text, order, Duration::from_micros(microseconds));
        let samples: Option<Vec<Float>> = (0..=40)
            .map(|i| formula.at(&fraction(40 * lo + i * length, 40 * 13)))
            .collect();
        for outcome in &outcomes {
            match &samples {
                Some(samples) => prop_assert!(
                    samples
                        .iter()
                        .all(|sample| *sample <= ends(outcome).1 + 1e-100)
                ),
                None => prop_assert_ne!(outcome.verdict(), Verdict::Proved),
            }
            prop_assert!(ends(outcome).0 <= ends(&outcomes[0]).1);
        }
        // Only the hurried run may show nothing.
        Ok(outcomes
            .iter()
            .filter(|outcome| outcome.verdict() == Verdict::Proved && is_enclosed(outcome))
            .count()
            >= 3)
    });
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_root_is_lost(roots in prop::collection::btree_set(-12..12i64, 1..5), lo in -14..12i64, length in 1..14i64) {
        let product = roots.iter().fold("exp(x)".to_owned(), |all, root| format!("{all}*(x - {root}/7)"));
        let outcome = certify::eval(&format!("root({product}, x, {lo}/7, {}/7)", lo + length), &Options::default()).unwrap();
        match roots.range(lo..=lo + length).collect::<Vec<_>>()[..] {
            [&only] => prop_assert!(outcome.verdict() == Verdict::Proved && holds(&outcome, &fraction(only, 7), 1e-100)),
            [] => prop_assert!(outcome.reason().unwrap().contains("no root")),
            _ => prop_assert!(outcome.reason().unwrap().contains("not unique")),
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_cost_agrees_with_simulation_and_with_its_symmetries(paths in paths()) {
        let cost = |text: String| certify::cost("file", &text, &Options::default()).unwrap();
        let plain = cost(strategy_text(&paths, "0", 1, 1));
        prop_assert_eq!(plain.verdict(), Verdict::Proved, "{:?}", plain.reason());
        prop_assert!(holds(&plain, &number(&simulate(&paths).to_string()), 0.01), "{:?} {}", plain.lo(), simulate(&paths));
        for (rotation, mirror, pieces) in [("sqrt(2) + pi/5", 1, 1), ("0", -1, 1), ("0", 1, 3)] {
            let changed = cost(strategy_text(&paths, rotation, mirror, pieces));
            prop_assert!(changed.verdict() == Verdict::Proved && holds(&changed, &ends(&plain).0, 1e-10), "{:?}", changed.reason());
        }
    }
}
