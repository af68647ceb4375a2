//! The polygon argument, and `certify lower-bound`.

use super::unpruned;
use crate::support::{Folder, repository, run_in};
use certify::{Options, Outcome, Verdict};
use serde_json::Value;
use std::time::Duration;

fn lower_bound(arguments: &str, code: i32) -> Value {
    Folder::with(&[])
        .run_line(&format!("lower-bound --json {arguments}"))
        .exits(code)
        .json()
}

fn number(value: &Value) -> f64 {
    value.as_str().unwrap().parse().unwrap()
}

fn enclosure(servants: usize, vertices: usize, share: Option<f64>) -> (f64, f64) {
    let share = share
        .map(|share| format!(" --share {share}"))
        .unwrap_or_default();
    let answer = lower_bound(
        &format!("--servants {servants} --polygon {vertices}{share}"),
        0,
    );
    let (lo, hi) = (number(&answer["lo"]), number(&answer["hi"]));
    assert!(lo < hi && hi - lo <= 1e-12 * lo, "{answer}");
    (lo, hi)
}

fn claim_file(that: &str, by: &str) -> String {
    let by = if by.is_empty() {
        String::new()
    } else {
        format!(", by = \"{by}\"")
    };
    format!("[claims]\nbound = {{ that = \"{that}\"{by} }}")
}

fn decide(that: &str, by: &str) -> Outcome {
    certify::check("test", &claim_file(that, by), &Options::default())
        .unwrap()
        .claims()[0]
        .clone()
}

#[test]
fn published_bounds_are_reproduced_to_their_printed_digits() {
    // Servants, vertices, the printed figure, and whether it is rounded up.
    let published = [
        (1, 6, 4.38962, false),
        (1, 9, 4.56798, true),
        (1, 12, 4.64666, false),
        (2, 11, 3.65332, true),
    ];
    for (servants, vertices, printed, is_rounded_up) in published {
        let (lo, hi) = enclosure(servants, vertices, None);
        assert!(
            printed - 5e-6 < lo && hi < printed + 5e-6,
            "{printed}: {lo}"
        );
        let verdict = decide(
            &format!("optimum({servants}) >= {printed}"),
            &format!("polygon({vertices})"),
        )
        .verdict();
        assert_eq!(
            verdict,
            if is_rounded_up {
                Verdict::Undecided
            } else {
                Verdict::Proved
            },
            "{printed}"
        );
    }
}

/// The upper end comes with an order that the prover found, so the kernel must find one too.
fn assert_kernel_finds_a_survivor(servants: usize, vertices: usize, share: Option<f64>, hi: f64) {
    let by = share.map_or(format!("polygon({vertices})"), |share| {
        format!("sharp_polygon({vertices}, {share})")
    });
    let outcome = decide(&format!("optimum({servants}) >= {hi} + 1e-12"), &by);
    assert!(
        outcome
            .reason()
            .is_some_and(|reason| reason.contains("survives")),
        "{servants}, {by}"
    );
}

fn assert_agrees_with_unpruned(servants: usize, vertices: usize, share: Option<f64>) {
    let ((lo, hi), game) = (
        enclosure(servants, vertices, share),
        unpruned::Game::new(servants, vertices, share),
    );
    assert!(
        !game.survives(lo - 1e-9),
        "pruning lost an order: {servants}, {vertices}, {share:?}"
    );
    assert!(
        game.survives(hi + 1e-9),
        "no order meets the upper end: {servants}, {vertices}, {share:?}"
    );
    assert_kernel_finds_a_survivor(servants, vertices, share, hi);
}

#[test]
fn on_larger_polygons_the_kernel_prunes_no_best_order() {
    for (servants, vertices) in
        (1..=4).flat_map(|servants| (11..=18 - servants).map(move |m| (servants, m)))
    {
        for share in [None, Some(0.1), Some(0.85)] {
            assert_kernel_finds_a_survivor(
                servants,
                vertices,
                share,
                enclosure(servants, vertices, share).1,
            );
        }
    }
}

#[test]
fn plain_search_agrees_with_an_unpruned_one() {
    for (servants, most_vertices) in [(0, 8), (1, 10), (2, 8), (3, 7), (4, 5), (6, 4)] {
        (3..=most_vertices)
            .for_each(|vertices| assert_agrees_with_unpruned(servants, vertices, None));
    }
}

#[test]
fn sharp_search_agrees_with_an_unpruned_one() {
    for (servants, most_vertices) in [(0, 4), (1, 9), (2, 8), (3, 6)] {
        for vertices in 3..=most_vertices {
            for share in [0.0, 0.2, 0.5, 0.9, 1.0] {
                assert_agrees_with_unpruned(servants, vertices, Some(share));
            }
        }
    }
}

#[test]
fn the_lens_rule_raises_the_bound() {
    for (servants, vertices, share) in [(1, 8, 0.5), (2, 8, 0.5), (3, 7, 0.0)] {
        let mut game = unpruned::Game::new(servants, vertices, Some(share));
        let limit = enclosure(servants, vertices, Some(share)).0 - 0.02;
        assert!(!game.survives(limit));
        game.has_lens_rule = false;
        assert!(game.survives(limit));
    }
}

#[test]
fn no_bound_passes_the_cost_of_a_certified_strategy() {
    let strategies = [
        "[robots]\nqueen = [\"go C(0)\", \"ccw 2*pi\"]",
        include_str!("../../proofs/theorem-3-1.toml"),
        include_str!("../../proofs/theorem-3-3-repaired.toml"),
        include_str!("../../proofs/theorem-3-5-repaired.toml"),
    ];
    for (servants, strategy) in strategies.into_iter().enumerate() {
        let cost = certify::cost("strategy", strategy, &Options::default())
            .unwrap()
            .hi()
            .unwrap();
        for vertices in 3..=15 {
            let sharp = ["0", "1/3", "0.6", "0.9", "1"]
                .map(|share| format!("sharp_polygon({vertices}, {share})"));
            for by in sharp.into_iter().chain([format!("polygon({vertices})")]) {
                let outcome = decide(&format!("optimum({servants}) >= {cost} + 1e-9"), &by);
                assert!(
                    outcome
                        .reason()
                        .is_some_and(|reason| reason.contains("survives")),
                    "{servants}, {by}"
                );
            }
        }
    }
}

#[test]
fn the_hexagon_bound_is_proved_exactly_and_no_further() {
    let cases = [
        ("polygon(1, 6) >= 2 + sqrt(3)/2", "", Verdict::Proved),
        (
            "polygon(1, 6) >= 2 + sqrt(3)/2 + 10^-40",
            "",
            Verdict::Undecided,
        ),
        (
            "polygon(1, 6) >= 2 + sqrt(3)/2 - 10^-12",
            "",
            Verdict::Proved,
        ),
        (
            "optimum(1) >= 3 + pi/6 + sqrt(3)/2",
            "polygon(6)",
            Verdict::Proved,
        ),
        (
            "optimum(1) >= 3 + pi/6 + sqrt(3)/2 + 10^-40",
            "polygon(6)",
            Verdict::Undecided,
        ),
        // The exact chords are the hexagon's alone.
        ("polygon(1, 5) >= 2 + sqrt(3)/2", "", Verdict::Undecided),
    ];
    for (that, by, verdict) in cases {
        assert_eq!(decide(that, by).verdict(), verdict, "{that}");
    }
}

#[test]
fn exact_hexagon_limits_agree_with_the_unpruned_search() {
    for servants in 0..=3 {
        let game = unpruned::Game::new(servants, 6, None);
        let start = 1.0 + std::f64::consts::TAU / (6 * (servants + 1)) as f64;
        for (x, y) in (-16..=16).flat_map(|x| (-8..=8).map(move |y| (x, y))) {
            let limit = (f64::from(x) + f64::from(y) * 3f64.sqrt()) / 2.0;
            if (1.0..5.5).contains(&limit) {
                let verdict = decide(
                    &format!("polygon({servants}, 6) >= ({x} + ({y})*sqrt(3))/2"),
                    "",
                )
                .verdict();
                assert_eq!(
                    verdict == Verdict::Proved,
                    !game.survives(start + limit - 1e-9),
                    "{servants}: {x}, {y}"
                );
            }
        }
    }
}

#[test]
fn extreme_bounds_are_neither_refuted_nor_overflow() {
    let cases = [
        ("-10^300", Verdict::Proved),
        ("15.9", Verdict::Undecided),
        ("1024", Verdict::Undecided),
        ("10^300", Verdict::Undecided),
    ];
    for (bound, verdict) in cases {
        for by in [
            "polygon(6)",
            "sharp_polygon(5, 0.5)",
            "sharp_polygon(60, 1)",
        ] {
            assert_eq!(
                decide(&format!("optimum(1) >= {bound}"), by).verdict(),
                verdict,
                "{bound} by {by}"
            );
        }
    }
}

#[test]
fn a_share_outside_the_arc_is_bad_input() {
    for by in [
        "sharp_polygon(9, 1.01)",
        "sharp_polygon(9, -0.01)",
        "sharp_polygon(9, pi/4)",
    ] {
        let error = certify::check(
            "test",
            &claim_file("optimum(1) >= 4", by),
            &Options::default(),
        )
        .unwrap_err();
        assert!(error.to_string().contains("from 0 to 1"), "{error}");
    }
    for arguments in [
        "1 --polygon 9 --share 1.5",
        "1 --polygon 2",
        "1 --polygon 61",
        "256 --polygon 9",
    ] {
        Folder::with(&[])
            .run_line(&format!("lower-bound --servants {arguments}"))
            .exits(2);
    }
}

#[test]
fn forged_certificates_are_rejected() {
    let file = claim_file("optimum(1) >= 4.753", "sharp_polygon(18, 0.394)");
    let checked = certify::check("test", &file, &Options::default()).unwrap();
    let genuine = certify::verify(checked.certificate(), &Options::default()).unwrap();
    assert_eq!(genuine.claims()[0].verdict(), Verdict::Proved);
    let forgeries = [
        ("4.753", "4.754"),
        ("optimum(1)", "optimum(2)"),
        ("(18,", "(17,"),
        ("0.394", "0.6"),
        ("proved", "refuted"),
    ];
    for (old, new) in forgeries {
        let error = certify::verify(
            &checked.certificate().replace(old, new),
            &Options::default(),
        )
        .unwrap_err();
        assert!(error.is_rejection(), "{new}: {error}");
    }
}

#[test]
fn the_time_limit_ends_a_search_undecided() {
    let options = Options::default().with_time_limit(Duration::from_millis(200));
    let checked = certify::check(
        "test",
        &claim_file("optimum(3) >= 3.3", "polygon(60)"),
        &options,
    )
    .unwrap();
    assert!(
        checked.claims()[0]
            .reason()
            .unwrap()
            .contains("--time-limit")
    );

    let answer = lower_bound("--servants 3 --polygon 60 --time-limit 0.3", 3);
    assert!(answer["reason"].as_str().unwrap().contains("--time-limit"));
    assert!(
        answer.get("lo").is_none_or(|lo| number(lo) < 3.3745),
        "{answer}"
    );
}

#[test]
fn too_many_digits_are_undecided_with_the_best_enclosure() {
    let answer = lower_bound("--servants 1 --polygon 6 --digits 20", 3);
    let exact = 3.0 + std::f64::consts::FRAC_PI_6 + 3f64.sqrt() / 2.0;
    assert!(
        (exact - 1e-12..exact).contains(&number(&answer["lo"])) && exact < number(&answer["hi"])
    );
}

#[test]
fn a_tuned_share_beats_fixed_ones_and_its_certificate_verifies() {
    let folder = Folder::with(&[]);
    let answer = folder
        .run_line("lower-bound --json --servants 2 --polygon 10 --share best --out .")
        .exits(0)
        .json();
    for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
        assert!(enclosure(2, 10, Some(share)).0 <= number(&answer["hi"]));
    }
    let written = folder.read(answer["certificate"].as_str().unwrap());
    let claims = folder.read("sharp-polygon-2-10.toml");
    let checked = certify::check("sharp-polygon-2-10", &claims, &Options::default()).unwrap();
    assert_eq!(
        (checked.certificate(), checked.claims()[0].verdict()),
        (&written[..], Verdict::Proved)
    );
}

#[test]
fn the_thread_count_changes_no_answer() {
    let arguments = ["lower-bound", "--servants", "2", "--polygon", "17"];
    let answer = |threads: &str| {
        run_in(
            &repository(""),
            &arguments,
            &[("RAYON_NUM_THREADS", threads)],
        )
        .exits(0)
        .stdout
    };
    assert_eq!(answer("1"), answer("5"));
}
