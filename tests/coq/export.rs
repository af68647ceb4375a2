//! `certify export-coq`, without Coq. `.ci/coq` has Coq compile the exports.

use crate::support::{Folder, read};
use serde_json::Value;

struct Export {
    text: String,
    report: Value,
    code: i32,
}

fn export_with(claims: &str, options: &[&str]) -> Export {
    let folder = Folder::with(&[("file.toml", claims)]);
    let run = folder.run(
        &[
            &["export-coq", "file.toml", "--out", "goals.v", "--json"],
            options,
        ]
        .concat(),
    );
    assert_eq!(
        folder.names(""),
        ["file.toml", "goals.v"],
        "it writes only the file that was asked for"
    );
    Export {
        text: folder.read("goals.v"),
        report: run.json(),
        code: run.code,
    }
}

fn export(claims: &str) -> Export {
    export_with(claims, &[])
}

fn export_file(path: &str) -> Export {
    export(&read(path))
}

impl Export {
    /// What Coq reads, on one line. As in Coq, comments nest and may hold strings.
    fn code(&self) -> String {
        let (mut code, mut depth, mut rest) = (String::new(), 0, &self.text[..]);
        while let Some(first) = rest.chars().next() {
            assert_ne!(
                first, '"',
                "a quote would start a string, even in a comment"
            );
            let mark = ["(*", "*)"].into_iter().find(|mark| rest.starts_with(mark));
            match mark {
                Some("(*") => depth += 1,
                Some(_) => depth -= 1,
                None if depth == 0 => code.push(first),
                None => {}
            }
            assert!((0..=1).contains(&depth));
            rest = &rest[mark.map_or(first.len_utf8(), str::len)..];
        }
        assert_eq!(depth, 0);
        code.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn claim(&self, key: &str) -> &Value {
        self.report["claims"]
            .as_array()
            .unwrap()
            .iter()
            .find(|claim| claim["key"] == key)
            .unwrap()
    }

    /// The statements of the theorems that stand for a claim.
    fn theorems(&self, key: &str) -> Vec<String> {
        let code = self.code();
        let statement = |name: &Value| {
            let after = code
                .split_once(&format!(" {} : ", name.as_str().unwrap()))
                .unwrap()
                .1;
            after.split_once(". Proof.").unwrap().0.to_owned()
        };
        self.claim(key)["theorems"]
            .as_array()
            .unwrap()
            .iter()
            .map(statement)
            .collect()
    }

    #[track_caller]
    fn assert_has(&self, wanted: &str) {
        assert!(
            self.code().contains(wanted),
            "no `{wanted}` in\n{}",
            self.text
        );
    }

    /// The gap must be in the header as well as in the report.
    #[track_caller]
    fn assert_leaves_out(&self, key: &str, extent: &str, gap: &str) {
        let claim = self.claim(key);
        assert_eq!(claim["extent"], extent);
        assert!(claim["left_out"].to_string().contains(gap), "{claim}");
        let header = self
            .text
            .split_once("*)")
            .unwrap()
            .0
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        assert!(
            header
                .split_once(&format!("{extent}] {key}:"))
                .unwrap()
                .1
                .contains(gap),
            "{header}"
        );
    }
}

#[test]
fn each_kind_of_claim_becomes_its_statement_or_its_negation() {
    let cases = [
        ("2pi - 1/3 <= 6.000", "2 * PI - 1 / 3 <= 6.000"),
        ("1 - (2 - 3) > -.5E1^2", "1 - (2 - 3) > -(0.5e1 ^ 2)"),
        ("log(2) >= 1", "ln 2 < 1"),
        ("pi ~ 3.14", "3.14 - 0.005 <= PI <= 3.14 + 0.005"),
        ("pi ~ 3.141", "3.141 <= PI < 3.141 + 0.001"),
        ("-pi ~ -3.141", "-3.141 - 0.001 < -PI <= -3.141"),
        ("pi ~ 3.13", "3.13 + 0.01 <= PI"),
        ("pi ~ 3.15", "PI < 3.15 - 0.005"),
        (
            "sup(sin(t), t, 0, 1) < 0.85",
            "forall t : R, 0 <= t <= 1 -> sin t < 0.85",
        ),
        (
            "0.5 <= inf(cos(t), t, 0, 1)",
            "forall t : R, 0 <= t <= 1 -> cos t >= 0.5",
        ),
        (
            "sup(x*y, x, 0, 1, y, 0, x) <= 2",
            "forall x : R, 0 <= x <= 1 -> forall y : R, 0 <= y <= x -> x * y <= 2",
        ),
        (
            "sup(sin(t), t, 0, 2) <= 0.99",
            "exists t : R, 0 <= t <= 2 /\\ sin t > 0.99",
        ),
        (
            "inf(sin(t), t, 1, 2) < 0.5",
            "forall t : R, 1 <= t <= 2 -> sin t >= 0.5",
        ),
        ("deriv(x^3, x, 2) > 11", "3 * 2 ^ 2 > 11"),
    ];
    let claims: String = cases
        .iter()
        .enumerate()
        .map(|(i, case)| format!("c{i} = '{}'\n", case.0))
        .collect();
    let export = export(&format!("[claims]\n{claims}"));
    assert_eq!(
        export.code, 0,
        "a refutation is exported like any other result"
    );
    for (i, (claim, statement)) in cases.into_iter().enumerate() {
        assert_eq!(export.theorems(&format!("c{i}")), [statement], "{claim}");
    }
}

#[test]
fn a_cost_has_a_goal_for_each_finder_and_phase() {
    let export = export_file("tests/cases/strategies/search2-extra-vertex.toml");
    export.assert_has("Definition alpha := 0.63664.");
    export.assert_has("Definition s1_2_angle (t : R) := PI - alpha - (t - s1_1_end).");
    export.assert_has("queen_3_end <= queen_4_end.");
    let names = export.claim("bound")["theorems"].to_string();
    // Servant 2 is not dropped by symmetry.
    for (finder, phase) in ["s1", "s2"]
        .into_iter()
        .flat_map(|s| ["2", "3", "4", "5", "rest"].map(|phase| (s, phase)))
    {
        assert!(
            names.contains(&format!("claim_bound_{finder}_2_queen_{phase}\"")),
            "{names}"
        );
    }
    let theorems = export.theorems("bound");
    assert_eq!(theorems.len(), 11);
    assert!(
        theorems
            .iter()
            .all(|theorem| theorem.starts_with("forall t") && theorem.ends_with(" <= 3.8327"))
    );
    export.assert_leaves_out("bound", "exported", "coverage");
}

#[test]
fn a_refuted_cost_has_its_exit_strictly_inside_a_phase() {
    let export = export_file("tests/cases/strategies/search2-printed.toml");
    let [theorem] = &export.theorems("bound")[..] else {
        panic!("{}", export.text)
    };
    assert!(
        theorem.starts_with("exists t : R, queen_3_end < t < queen_4_end /\\ t + distance"),
        "{theorem}"
    );
    assert!(theorem.ends_with(" > 3.8327"));
    export.assert_has("exists 3.321.");
}

#[test]
fn a_root_is_a_variable_with_a_change_of_sign() {
    let export = export("[let]\nr = 'root(2 - x^2, x, 1, 2)'\n[claims]\nbound = 'r < 1.5'");
    assert_eq!(
        export.theorems("bound"),
        ["forall r : R, 1.414213562372 <= r <= 1.414213562375 -> r < 1.5"]
    );
    export.assert_has("2 - 1.414213562375 ^ 2 < 0 < 2 - 1.414213562372 ^ 2.");
    export.assert_leaves_out("bound", "exported", "the only root");
}

#[test]
fn the_perimeter_argument_has_all_its_inequalities() {
    let export = export_file("proofs/theorem-4-10.toml");
    let theorems = export.theorems("bound");
    assert_eq!((theorems.len(), &theorems[0][..]), (8, "3.2017 <= bound_T"));
    export.assert_has(
        "Definition bound_needed (t : R) := 4 * arccos ((bound_T - t) / 2) - 3 * (t - 1).",
    );
    export.assert_leaves_out("bound", "exported", "written proof");
    export.assert_leaves_out("T3", "partly exported", "the solution of a system");
}

#[test]
fn total_functions_and_ranges_get_their_side_conditions() {
    let export = export("[claims]\nbound = 'sup(sqrt(2 - t) + log(t)/cos(t), t, 0.5, pi/3) <= 9'");
    for condition in [
        "0.5 <= PI / 3.",
        "-> 0 <= 2 - t.",
        "-> 0 < t.",
        "-> 0 < Rabs (cos t).",
    ] {
        export.assert_has(condition);
    }
}

#[test]
fn suprema_that_the_kernel_finds_equal_keep_their_own_formulas() {
    let export =
        export("[claims]\na = 'sup(t - t, t, 0, 1) <= 1'\nb = '1/pi + sup(0*t, t, 0, 1) <= 1'");
    assert!(export.theorems("a")[0].ends_with("t - t <= 1"));
    export.assert_has("-> 0 * t <= 0.001.");
}

#[test]
fn a_supremum_in_a_function_is_enclosed_anew_for_each_argument() {
    let export = export(
        "[let]
        t = '0.5'
        'top(a)' = 'sup(a*t, t, 0, 1)'
        'twice(t)' = 'top(2*t)'
        'far(t)' = 'sup(t, t, 0, t)'
        [claims]
        two_calls = 'top(3) + twice(4) < 12'
        same_name = 'top(t) + 1 < 2'
        in_a_range = 'far(7) + 1 < 9'
        cancelled = 'sup(top(t - t + 1), t, 0, 1) < 2'",
    );
    for (key, enclosure) in [
        ("two_calls", "2.999 <= sup <= 3.001"),
        ("two_calls", "7.999 <= sup' <= 8.001"),
        ("same_name", "0.499 <= sup'2 <= 0.501"),
        ("in_a_range", "6.999 <= sup'3 <= 7.001"),
    ] {
        let theorems = export.theorems(key);
        assert!(theorems[0].contains(enclosure), "{theorems:?}");
    }
    // As written, the inner supremum depends on the outer variable.
    export.assert_leaves_out("cancelled", "not exported", "cannot translate");
}

#[test]
fn what_coq_cannot_check_is_listed_and_has_no_goal() {
    let export = export(
        "[claims]
        tie = 'sin(1)^2 + cos(1)^2 <= 1'
        clipped = 'sup(sqrt(t), t, -1, 4) <= 2'
        empty = 'sup(t, t, 2, 1) <= 0'
        polygon = 'polygon(1, 6) >= 2'
        prose = { that = 'It is so.', argued = 'Plainly.' }",
    );
    assert_eq!((export.code, &export.report["goals"]), (3, &0.into()));
    assert!(!export.code().contains("Theorem"));
    let gaps = [
        ("tie", "equality case"),
        ("clipped", "undefined"),
        ("empty", "undefined"),
        ("polygon", "polygon"),
        ("prose", "written"),
    ];
    for (key, gap) in gaps {
        export.assert_leaves_out(key, "not exported", gap);
    }
}

#[test]
fn a_phase_on_a_curve_makes_the_export_partial() {
    let export = export_file("proofs/theorem-3-7-repaired.toml");
    export.assert_leaves_out(
        "bound",
        "partly exported",
        "with queen move 4 (the robot is on a cost-preserving curve",
    );
    assert!(
        export.claim("bound")["theorems"]
            .to_string()
            .contains("s1_2_queen_5")
    );
}

#[test]
fn an_undecided_claim_is_not_exported() {
    let export = export_with(
        "[claims]\nbound = 'sup(sin(t), t, 0, 2) <= 2'",
        &["--time-limit", "0"],
    );
    assert_eq!(export.code, 3);
    export.assert_leaves_out("bound", "not exported", "time limit");
}

#[test]
fn text_from_the_file_stays_text() {
    let export = export_file("tests/cases/coq-language.toml");
    let code = export.code();
    assert!(export.text.contains("Axiom cheat") && export.text.contains("Admitted"));
    assert!(code.is_ascii() && !code.contains("Axiom") && !code.contains("Admitted"));
    assert_eq!(code.matches("Proof.").count(), code.matches("Qed.").count());
    // No name of the user's hides one of Coq's, or another of the user's.
    assert_eq!(export.theorems("*) Qed. (*"), ["fun' + PI' + R' + u1' < 6"]);
    let mut names: Vec<_> = code
        .split("Definition ")
        .skip(1)
        .map(|rest| rest.split(' ').next())
        .collect();
    let count = names.len();
    names.sort();
    names.dedup();
    assert_eq!(names.len(), count);
    let claims = export.report["claims"].as_array().unwrap();
    assert!(
        claims.iter().all(|claim| claim["extent"] != "not exported"),
        "{}",
        export.report
    );
}

#[test]
fn the_same_file_gives_the_same_bytes() {
    let claims = "claims = { a = 'sup(sin(t), t, 0, 2) + root(x^2 - 2, x, 1, 2) ~ 2.414' }";
    let first = export(claims);
    assert_eq!(first.claim("a")["extent"], "exported");
    assert_eq!(first.text, export(claims).text);
}

#[test]
fn bad_input_replaces_nothing() {
    let files = [
        ("bad.toml", "[claims]\na = 'sine(1) < 1'"),
        ("good.toml", "[claims]\na = '1 < 2'"),
        ("goals.v", "old"),
    ];
    let folder = Folder::with(&files);
    for (file, out, message) in [
        ("bad.toml", "goals.v", "bad.toml:2:6"),
        ("good.toml", "./good.toml", "would replace"),
    ] {
        assert!(
            folder
                .run(&["export-coq", file, "--out", out])
                .exits(2)
                .stderr
                .contains(message)
        );
    }
    for (name, text) in files {
        assert_eq!(folder.read(name), text);
    }
}
