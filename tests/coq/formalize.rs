//! `certify formalize`, without Coq. `.ci/formalize` has Coq compile the projects.

use crate::support::{Folder, read};
use serde_json::Value;
use std::f64::consts::TAU;

const TWO_ROBOTS: &str =
    "[robots]\nqueen = ['go C(0)', 'ccw pi']\ns1 = ['go C(0)', 'cw pi']\n[claims]\n";

/// Formalizes `file.toml` into `out`.
fn formalize(claims: &str, options: &[&str], code: i32) -> (Folder, Value) {
    let folder = Folder::with(&[("file.toml", claims)]);
    let report = folder
        .run(
            &[
                &["formalize", "file.toml", "--out", "out", "--json"],
                options,
            ]
            .concat(),
        )
        .exits(code)
        .json();
    (folder, report)
}

fn column<'a>(report: &'a Value, list: &str, field: &str) -> Vec<&'a str> {
    report[list]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row[field].as_str().unwrap())
        .collect()
}

/// What Coq reads. Its comments nest, and a quote in one would open a string.
fn without_comments(text: &str) -> String {
    let (mut code, mut depth, mut rest) = (String::new(), 0, text);
    while let Some(first) = rest.chars().next() {
        let mut length = 2;
        match rest.get(..2) {
            Some("(*") => depth += 1,
            Some("*)") => depth -= 1,
            _ => {
                assert!(depth == 0 || first != '"', "{text}");
                length = first.len_utf8();
                code.extend((depth == 0).then_some(first));
            }
        }
        rest = &rest[length..];
    }
    assert_eq!(depth, 0, "{text}");
    code
}

/// A leg of a route, as `Route.v` means it.
struct Leg {
    times: [f64; 2],
    ends: [[f64; 2]; 2],
    /// In full turns, if it is an arc.
    angles: Option<[f64; 2]>,
    is_search: bool,
}

fn rim(turns: f64) -> [f64; 2] {
    [(TAU * turns).cos(), (TAU * turns).sin()]
}

fn distance(p: [f64; 2], q: [f64; 2]) -> f64 {
    (p[0] - q[0]).hypot(p[1] - q[1])
}

fn mix([from, to]: [f64; 2], share: f64) -> f64 {
    from + share * (to - from)
}

impl Leg {
    fn at(&self, time: f64) -> [f64; 2] {
        let share = (time - self.times[0]) / (self.times[1] - self.times[0]);
        let straight = [0, 1].map(|axis| mix(self.ends.map(|end| end[axis]), share));
        self.angles
            .map_or(straight, |angles| rim(mix(angles, share)))
    }
}

fn routes(module: &str) -> Vec<Vec<Leg>> {
    let (mut routes, mut route, mut angle) = (Vec::new(), Vec::<Leg>::new(), f64::NAN);
    for line in without_comments(module).lines() {
        let words: Vec<&str> = line
            .split([' ', '(', ')', ';'])
            .filter(|word| !word.is_empty())
            .collect();
        let numbers: Vec<f64> = words.iter().filter_map(|word| word.parse().ok()).collect();
        let (start, from) = route
            .last()
            .map_or((0.0, [0.0; 2]), |leg| (leg.times[1], leg.ends[1]));
        let (to, angles) = match words[..] {
            ["Go", _, "XY", ..] => ([numbers[1], numbers[2]], None),
            ["Go", ..] => (rim(numbers[1]), None),
            ["Search" | "Pass", ..] => (rim(numbers[1]), Some([angle, numbers[1]])),
            // A blank line follows the last part of a route.
            [] if !route.is_empty() => {
                routes.push(std::mem::take(&mut route));
                continue;
            }
            _ => continue,
        };
        angle = if words[2] == "XY" {
            f64::NAN
        } else {
            numbers[1]
        };
        route.push(Leg {
            times: [start, numbers[0]],
            ends: [from, to],
            angles,
            is_search: words[0] == "Search",
        });
    }
    routes
}

/// Makes Coq's three checks in floating point, and gives the highest cost that it saw.
fn simulate(routes: &[Vec<Leg>], leavers: usize) -> f64 {
    let (mut ranges, mut highest) = (Vec::new(), 0.0_f64);
    for leg in routes.iter().flatten() {
        let length = leg
            .angles
            .map_or(distance(leg.ends[0], leg.ends[1]), |[from, to]| {
                TAU * (to - from).abs()
            });
        assert!(
            length < leg.times[1] - leg.times[0],
            "too fast at {:?}",
            leg.times
        );
        let Some([from, to]) = leg.angles.filter(|_| leg.is_search) else {
            continue;
        };
        let lo = from.min(to).rem_euclid(1.0);
        ranges.extend([lo, lo - 1.0].map(|lo| [lo, lo + (to - from).abs()]));
        for time in
            (0..=5000).map(|step| mix(leg.times, f64::from(step) / 5000.0).min(leg.times[1]))
        {
            for leaver in &routes[..leavers] {
                let own = &leaver[leaver.partition_point(|own| own.times[1] < time)];
                highest = highest.max(time + distance(own.at(time), leg.at(time)));
            }
        }
    }
    // Two arcs of one route share an end exactly, which doubles may round apart.
    ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let reached = ranges.iter().fold(0.0_f64, |reached, &[lo, hi]| {
        if lo <= reached + 1e-15 {
            reached.max(hi)
        } else {
            reached
        }
    });
    assert!(reached >= 1.0, "a gap at {reached} turns");
    highest
}

#[test]
fn routes_are_feasible_cover_the_circle_and_need_a_margin_of_only_a_millionth() {
    for (path, leavers) in [
        ("proofs/theorem-3-1.toml", 1),
        ("proofs/theorem-3-7-repaired.toml", 1),
        ("proofs/upper-1.toml", 1),
        ("examples/four-servants.toml", 1),
        ("examples/three-robots.toml", 3),
        ("tests/cases/strategies/overlap.toml", 1),
        ("tests/cases/formalize/awkward.toml", 2),
        ("tests/cases/formalize/curves.toml", 1),
    ] {
        let text = read(path);
        let strategy = text.split("\n[claims").next().unwrap();
        let cost: f64 = certify::cost("file", strategy, &Default::default())
            .unwrap()
            .hi()
            .unwrap()
            .parse()
            .unwrap();
        let bound = cost + 1e-6;
        let (folder, _) = formalize(
            &format!("{strategy}\n[claims]\nbound = 'cost <= {bound}'"),
            &[],
            0,
        );
        let highest = simulate(&routes(&folder.read("out/File_bound.v")), leavers);
        assert!(
            cost - 1e-5 < highest && highest < bound - 1e-7,
            "{path}: {highest} against {cost}"
        );
    }
}

#[test]
fn each_form_of_an_upper_bound_gets_its_statement() {
    let claims = "plain = 'cost <= 4.83'\nsame = '4.83 > cost'\nchain = '4 < cost < 5'\n\
                  formula = 'cost <= 2*pi - 1'\n\
                  root = 'cost <= root(x^2 - 25.5, x, 0, 9)'\n\
                  more = { that = 'optimum(3) <= 29/6', by = 'strategy' }";
    let (folder, report) = formalize(&format!("{TWO_ROBOTS}{claims}"), &[], 0);
    let statements = column(&report, "theorems", "statement");
    assert_eq!(
        statements[..4],
        ["4.83", "4.83", "5", "(-1 + 2 * PI)"].map(|bound| format!("achievable 1 {bound}"))
    );
    let stronger: f64 = statements[4]
        .strip_prefix("achievable 1 ")
        .unwrap()
        .parse()
        .unwrap();
    assert!(
        (1e-16..1e-11).contains(&(25.5_f64.sqrt() - stronger)),
        "{stronger}"
    );
    assert_eq!(statements[5], "achievable 3 (29/6)");
    assert_eq!(
        column(&report, "theorems", "id")[..2],
        ["file/plain", "file/same"]
    );
    assert_eq!(
        column(&report, "theorems", "name")[..3],
        ["plain", "plain", "chain"].map(|key| format!("Certify.File.{key}"))
    );
    assert!(
        folder
            .read("out/File.v")
            .contains("Theorem plain : achievable 1 4.83.")
    );

    let (_, report) = formalize(&read("examples/three-robots.toml"), &[], 0);
    assert_eq!(
        column(&report, "theorems", "statement"),
        ["achievable_for 3 2 4.22"]
    );
}

#[test]
fn a_bound_keeps_its_formula() {
    for (bound, formula) in [
        ("7 - pi*sqrt(2)/3", "(7 - PI * (sqrt 2) / 3)"),
        ("5 + 3*sin(1)^2/7", "(5 + 3 * (sin 1) ^ 2 / 7)"),
        ("20/(1 + sqrt(5))", "(20 * 1 / (1 + sqrt 5))"),
        ("5 + exp(-2*pi/3)", "(5 + exp (- 2 * PI / 3))"),
    ] {
        let (_, report) = formalize(&format!("{TWO_ROBOTS}a = 'cost <= {bound}'"), &[], 0);
        assert_eq!(
            column(&report, "theorems", "statement"),
            [format!("achievable 1 {formula}")]
        );
    }
}

#[test]
fn a_claim_without_a_theorem_is_named_with_its_reason() {
    let claims = "true = 'cost <= 5'\nfalse = 'cost <= 4'\nother = 'cost >= 4'\n\
                  close = 'cost <= 1 + 2*pi/3 + sqrt(3) + 1e-14'";
    let (_, report) = formalize(&format!("{TWO_ROBOTS}{claims}"), &[], 0);
    assert_eq!(column(&report, "theorems", "id"), ["file/true"]);
    assert_eq!(
        column(&report, "left_out", "id"),
        ["file/false", "file/other", "file/close"]
    );
    for (reason, words) in column(&report, "left_out", "reason").iter().zip([
        "refuted",
        "not of the form",
        "too little",
    ]) {
        assert!(reason.contains(words), "{reason}");
    }
}

#[test]
fn it_exits_with_3_if_a_claim_is_undecided_or_nothing_is_proved_and_with_2_on_bad_input() {
    let (_, report) = formalize(
        &format!("{TWO_ROBOTS}a = 'cost <= 5'\ntie = 'sqrt(6) <= sqrt(2)*sqrt(3)'"),
        &[],
        3,
    );
    assert_eq!(column(&report, "theorems", "id"), ["file/a"]);
    formalize(&format!("{TWO_ROBOTS}a = 'cost <= 4'"), &[], 3);
    formalize(
        &format!("{TWO_ROBOTS}a = 'cost <= 5'"),
        &["--time-limit", "0"],
        3,
    );
    let (folder, _) = formalize(&format!("{TWO_ROBOTS}a = 'cots <= 5'"), &[], 2);
    assert_eq!(folder.names(""), ["file.toml"]);
}

#[test]
fn both_readings_of_theorem_3_7_get_a_counterexample_in_the_words_of_their_files() {
    let folder = Folder::with(&[]);
    let report = folder
        .run_line("formalize theorem-3-7 theorem-3-7-first-crossing --out out --json")
        .exits(0)
        .json();
    let ids = column(&report, "counterexamples", "id");
    for (stem, exit, count) in [
        ("theorem-3-7", "4.98003", 2),
        ("theorem-3-7-first-crossing", "6.0103", 1),
    ] {
        let id = format!("{stem}/bound");
        let statement = column(&report, "counterexamples", "statement")
            [ids.iter().position(|it| *it == id).unwrap()];
        assert!(
            statement.ends_with(&format!(
                "(Moves.C {exit}) 3.37387 /\\ ~ evacuates 3 s 3.37387"
            )),
            "{statement}"
        );
        assert!(!column(&report, "theorems", "id").contains(&&id[..]));
        let module = folder.read(&format!("out/T{}_bound.v", stem[1..].replace('-', "_")));
        assert!(
            module.contains("let K := (1 - rho) *' C (PI - half) +' rho *' C (- half) in"),
            "{module}"
        );
        assert!(module.contains(&format!(
            "preserve (s 1%nat) ccw (equidistant (s 1%nat) (s 2%nat) {count})"
        )));
    }
}

#[test]
fn a_users_counterexample_must_be_asked_for_and_may_be_out_of_reach() {
    let file = |length: &str| {
        format!(
            "{}a = 'cost <= 4'",
            TWO_ROBOTS.replace("'cw pi", &format!("'cw {length}"))
        )
    };
    let (_, report) = formalize(&file("pi"), &["--counterexamples"], 0);
    assert_eq!(
        column(&report, "counterexamples", "name"),
        ["Certify.File.refute_a"]
    );
    for (length, options, words) in [
        ("pi", &[][..], "--counterexamples"),
        ("max(4, 1)", &["--counterexamples"], "`max`"),
        ("3", &["--counterexamples"], "nobody searches"),
    ] {
        let (_, report) = formalize(&file(length), options, 3);
        assert!(
            column(&report, "left_out", "reason")[0].contains(words),
            "{report}"
        );
    }
}

#[test]
fn text_from_a_claim_file_never_becomes_code() {
    let (awkward, plain) = (
        read("tests/cases/formalize/awkward.toml"),
        format!("{TWO_ROBOTS}a = 'cost <= 5'"),
    );
    let files = [
        ("in/1 $(x) Axiom.toml", &awkward[..]),
        ("in/problem.toml", &plain),
        ("in/theorems.toml", &plain),
    ];
    let folder = Folder::with(&files);
    let report = folder
        .run_line("formalize in --out out --json")
        .exits(0)
        .json();
    let names = column(&report, "theorems", "name");
    assert_eq!(
        names[..2],
        ["Theorem'", "achievable_for'"].map(|name| format!("Certify.File_1___x__Axiom.{name}"))
    );
    assert_eq!(names[4..], ["Certify.Problem_2.a", "Certify.Theorems_2.a"]);
    assert_eq!(
        folder.read("out/Problem.v"),
        read("src/coq/formalize/library/Problem.v")
    );
    for name in folder.read("out/_CoqProject").lines().skip(1) {
        assert!(
            name.chars()
                .all(|c| c.is_ascii_alphanumeric() || "_.".contains(c)),
            "{name}"
        );
        let code = without_comments(&folder.read(&format!("out/{name}")));
        let mut words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
        assert!(
            !words.any(|word| ["Axiom", "Admitted", "admit", "Parameter"].contains(&word)),
            "{name}"
        );
    }
}

#[test]
fn every_module_comes_after_those_that_it_requires() {
    let (folder, _) = formalize(
        &format!("{TWO_ROBOTS}a = 'cost <= 5'\nb = 'cost <= 4'"),
        &["--counterexamples"],
        0,
    );
    let listing = folder.read("out/_CoqProject");
    let modules: Vec<&str> = listing
        .strip_prefix("-Q . Certify\n")
        .unwrap()
        .split_terminator(".v\n")
        .collect();
    for (index, module) in modules.iter().enumerate() {
        for list in folder
            .read(&format!("out/{module}.v"))
            .split("From Certify Require")
            .skip(1)
        {
            let mut required = list
                .split('.')
                .next()
                .unwrap()
                .split_whitespace()
                .filter(|word| *word != "Import");
            assert!(
                required.all(|name| modules[..index].contains(&name)),
                "{module}"
            );
        }
    }
    assert!(modules.contains(&"UpperBound") && modules.contains(&"Counterexample"));
}

#[test]
fn it_replaces_only_what_it_wrote_and_nobody_edited() {
    let (folder, _) = formalize(&format!("{TWO_ROBOTS}a = 'cost <= 5'"), &[], 0);
    let run = || folder.run_line("formalize file.toml --out out");
    folder.write("out/Mine.v", "mine");
    folder.write("file.toml", format!("{TWO_ROBOTS}a = 'cost <= 6'"));
    run().exits(0).says("make -C out");
    assert!(folder.read("out/File.v").contains("achievable 1 6."));
    assert_eq!(folder.read("out/Mine.v"), "mine");

    folder.write("out/Makefile", "edited");
    folder.write("file.toml", format!("{TWO_ROBOTS}a = 'cost <= 7'"));
    run().exits(2).says("Makefile");
    assert_eq!(folder.read("out/Makefile"), "edited");
    assert!(folder.read("out/File.v").contains("achievable 1 6."));

    folder.write("other/Problem.v", "my own");
    folder
        .run_line("formalize file.toml --out other")
        .exits(2)
        .says("Problem.v");
    assert_eq!(folder.names("other"), ["Problem.v"]);
    folder
        .run_line("formalize file.toml --out file.toml")
        .exits(2)
        .says("must be a folder");
}
