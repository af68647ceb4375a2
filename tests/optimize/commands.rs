//! `optimize` and `explore` as a user runs them, and the upper bounds that they found.

use crate::support::{Folder, Run};
use certify::{Options, Verdict};
use serde_json::Value;
use std::f64::consts::PI;
use std::fs;

const SEARCH2: &str = include_str!("../../examples/search2.toml");
const TWO_ROBOTS: &str = "[robots]\nqueen = ['go C(0)', 'ccw pi']\ns1 = ['go C(0)', 'cw pi']\n";

struct Search {
    code: i32,
    json: Value,
    stderr: String,
    /// The file that was written.
    file: Option<String>,
}

fn search(folder: &Folder, arguments: &[&str]) -> Search {
    let Run {
        code,
        stdout,
        stderr,
    } = folder.run(&[arguments, &["--json"]].concat());
    let json = serde_json::from_str(&stdout).unwrap_or_default();
    Search {
        code,
        json,
        stderr,
        file: fs::read_to_string(folder.path("new.toml")).ok(),
    }
}

fn folder_with(text: &str) -> Folder {
    Folder::with(&[("old.toml", text)])
}

/// Whatever the input, a written file must be proved, and a reported gain must be one.
fn optimize(text: &str, options: &[&str]) -> Search {
    let result = search(
        &folder_with(text),
        &[&["optimize", "old.toml", "--out", "new.toml"], options].concat(),
    );
    if let Some(file) = &result.file {
        let checked = certify::check("new", file, &Options::default()).unwrap();
        let [bound] = checked.claims() else {
            panic!("expected one claim in\n{file}")
        };
        assert_eq!(
            (bound.verdict(), bound.statement()),
            (Verdict::Proved, result.json["statement"].as_str().unwrap())
        );
        assert_eq!(
            result.json["improved"],
            result.bound() < cost(text),
            "{file}"
        );
    }
    result
}

fn cost(text: &str) -> f64 {
    certify::cost("file", text, &Options::default())
        .unwrap()
        .lo()
        .unwrap()
        .parse()
        .unwrap()
}

impl Search {
    fn bound(&self) -> f64 {
        let statement = self.json["statement"]
            .as_str()
            .unwrap_or_else(|| panic!("{}", self.stderr));
        statement.strip_prefix("cost <= ").unwrap().parse().unwrap()
    }

    fn constant(&self, name: &str) -> &Value {
        let found = self.json["constants"]
            .as_array()
            .unwrap()
            .iter()
            .find(|constant| constant["name"] == name);
        found.unwrap_or(&Value::Null)
    }

    #[track_caller]
    fn has(&self, text: &str) {
        let file = self
            .file
            .as_deref()
            .unwrap_or_else(|| panic!("{}", self.stderr));
        assert!(file.contains(text), "`{text}` is not in\n{file}");
    }

    #[track_caller]
    fn fails(&self, code: i32, message: &str) {
        assert_eq!((self.code, &self.file), (code, &None), "{}", self.stderr);
        assert!(self.stderr.contains(message), "{}", self.stderr);
    }
}

#[test]
fn search2_from_a_poor_start_reaches_the_record_with_few_short_corners() {
    let result = optimize(SEARCH2, &[]);
    assert_eq!((result.code, result.bound()), (0, 3.83247));
    assert_eq!(result.constant("alpha")["state"], "tuned");
    assert_eq!(result.constant("rho")["state"], "dropped");
    result.has(r#"s1 = ["go C(pi - alpha)", "cw pi - alpha/2"]"#);
    assert!(result.json["corners"].as_u64().unwrap() <= 12);
    let file = result.file.unwrap();
    assert!(
        file.split(|c: char| !c.is_ascii_digit())
            .all(|digits| digits.len() <= 7),
        "{file}"
    );

    let again = optimize(&file, &[]);
    assert_eq!(
        (again.code, &again.json["improved"], again.file),
        (0, &Value::Bool(false), Some(file))
    );
}

#[test]
fn a_looser_tolerance_gives_fewer_corners() {
    let result = optimize(SEARCH2, &["--tolerance", "1e-3", "--digits", "30"]);
    assert!(
        result.bound() < 3.8345 && result.json["corners"].as_u64().unwrap() <= 2,
        "{}",
        result.json
    );
    assert!(result.json["hi"].as_str().unwrap().len() > 30);
}

#[test]
fn only_what_is_named_changes() {
    let constants = optimize(SEARCH2, &["--keep-paths"]);
    constants.has(r#""go K", "go C(-alpha/2)""#);
    assert!((3.8327..3.83273).contains(&constants.bound()));

    let one = optimize(SEARCH2, &["--keep-paths", "--tune", "α"]);
    one.has(r#"rho = "0.6""#);
    assert_eq!(one.constant("alpha")["state"], "tuned");

    let path = optimize(
        &SEARCH2.replace("0.5", "0.636"),
        &["--keep-constants", "--tolerance", "1e-4"],
    );
    path.has(r#"alpha = "0.636""#);
    assert!(path.bound() < 3.8329);
}

#[test]
fn a_formula_is_tuned_only_if_it_is_named() {
    let text = SEARCH2.replace(r#""0.5""#, r#""root(cos(x) - 0.87, x, 0, 1)""#);
    optimize(&text, &["--tolerance", "1e-3"]).has("root(cos(x) - 0.87, x, 0, 1)");
    assert!(optimize(&text, &["--tolerance", "1e-3", "--tune", "alpha"]).bound() < 3.8345);
}

#[test]
fn a_cost_preserving_curve_is_replaced_but_not_tuned() {
    let text = include_str!("../../proofs/theorem-3-7.toml");
    assert!(optimize(text, &["--tolerance", "1e-3"]).bound() <= 3.376);
    optimize(text, &["--keep-paths"]).fails(2, "`preserve` move of `queen`");
}

#[test]
fn the_path_between_two_arcs_is_freed() {
    let text = "[let]\na = 1.998\ngap = 0.195\nb = 0.723\n[robots]\ns1 = ['go C(0)', 'cw 2*pi - a - gap - b']
        queen = ['go C(0)', 'ccw a', 'go C(a + gap)', 'ccw b', 'go C(a + gap)', 'cw gap']";
    assert!(optimize(text, &[]).bound() <= 4.81829);
}

#[test]
fn a_queen_without_arcs_learns_to_wait() {
    let text = "[let]\nphi = 1\n[robots]\nqueen = []\ns1 = ['go C(0)', 'ccw phi']\ns2 = ['go C(0)', 'cw phi']
        s3 = ['go C(phi)', 'ccw pi - phi']\ns4 = ['go C(-phi)', 'cw pi - phi']";
    assert!(optimize(text, &[]).bound() <= 3.1135);
}

#[test]
fn every_robot_that_must_leave_counts() {
    let text =
        "evacuate = ['r1', 'r2', 'r3']\n[let]\ny = 1\n[robots]\nr1 = ['go C(0)', 'ccw pi - y/2']
        r2 = ['go C(-y)', 'cw pi - y/2']\nr3 = ['go C(-y)', 'ccw y']";
    let result = optimize(text, &[]);
    result.has(r#"evacuate = ["r1", "r2", "r3"]"#);
    assert!(result.bound() <= 4.21765);
}

#[test]
fn needless_detours_and_long_waits_go() {
    let text = TWO_ROBOTS.replace(
        "queen = [",
        "queen = ['wait 1000', 'go (3, 3)', 'wait until 2000', ",
    );
    assert!(optimize(&text, &[]).bound() <= 4.8265);
}

#[test]
fn a_strategy_that_cannot_be_improved_is_written_as_it_is() {
    for (options, reason) in [
        (&[][..], "nothing nearby"),
        (&["--keep-paths"], "no constant and no path"),
    ] {
        let result = optimize(TWO_ROBOTS, options);
        assert_eq!((result.code, result.bound()), (0, 4.82645));
        assert!(result.json["reason"].as_str().unwrap().contains(reason));
        result.has(r#"queen = ["go C(0)", "ccw pi"]"#);
    }
}

#[test]
fn constants_that_only_coverage_links_move_together_and_leave_no_gap() {
    let text = SEARCH2
        .replace("rho = 0.6", "rho = 0.6\nother = 0.5")
        .replace("ccw pi - alpha/2", "ccw pi - other/2");
    let result = optimize(&text, &["--tolerance", "1e-4"]);
    assert!(result.bound() <= 3.8327);
    assert_eq!(result.constant("other")["state"], "tuned");
}

#[test]
fn constants_that_cannot_move_are_held_and_named() {
    let text = "[let]\nshift = 0.5\nx = 0.6\nidle = 1\npause = 0.3\n[robots]
        queen = ['go C(shift)', 'ccw pi + 0*idle']\ns1 = ['wait pause', 'go C(0.5)', 'cw pi']
        s2 = ['wait 9', 'go (x, 0.8)', 'ccw 1']";
    let result = optimize(text, &[]);
    for (name, reason) in [
        ("shift", "unsearched"),
        ("x", "impossible"),
        ("idle", "alters no move"),
    ] {
        assert!(
            result.constant(name)["reason"]
                .as_str()
                .is_some_and(|text| text.contains(reason)),
            "{}",
            result.json
        );
    }
    assert!(result.bound() < 1.0 + 2.0 * PI / 3.0 + 3f64.sqrt() + 1e-4);
}

#[test]
fn an_arc_of_length_zero_can_grow() {
    assert!(optimize(&SEARCH2.replace("0.5", "0"), &["--tolerance", "1e-3"]).bound() < 3.8345);
}

#[test]
fn text_from_a_pdf_and_awkward_titles_survive() {
    let text = SEARCH2
        .replace("alpha", "α")
        .replace(" - ", " − ")
        .replace(r#""Search2""#, r#"'a "b" \ c'"#);
    let result = optimize(
        &format!("\u{feff}{}", text.replace('\n', "\r\n")),
        &["--tolerance", "1e-3"],
    );
    result.has(r#"title = "a \"b\" \\ c, optimized""#);
    assert!(result.bound() < 3.8345);
}

#[test]
fn bad_input_writes_nothing() {
    optimize(&TWO_ROBOTS.replace("'cw pi'", "'cw pi - 1e-30'"), &[]).fails(1, "nobody searches");
    optimize("[let]\na = 1\n", &[]).fails(2, "no [robots]");
    optimize(&SEARCH2.replace("go K", "go L"), &[]).fails(2, "old.toml:10:");
    optimize(SEARCH2, &["--tune", "alpah"]).fails(2, "did you mean `alpha`?");
    optimize(SEARCH2, &["--tune", "K", "--keep-paths"]).fails(2, "`K` is not a number");
    optimize(SEARCH2, &["--tolerance", "0"]).fails(2, "from 1e-7 to 1");
    optimize(SEARCH2, &["--time-limit", "0"]).fails(3, "time limit");
    let long = TWO_ROBOTS.replace("'cw pi'", &format!("'cw pi'{}", ", 'wait 1'".repeat(1000)));
    optimize(&long, &[]).fails(2, "the limit of 1000");
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = folder_with(SEARCH2);
    search(&folder, &["optimize", "old.toml", "--out", "./old.toml"])
        .fails(2, "would replace this input file");
    assert_eq!(folder.read("old.toml"), SEARCH2);
}

#[test]
fn explore_finds_search2_among_the_structures_of_three_arcs() {
    let options = [
        "--starts",
        "2",
        "--mutations",
        "20",
        "--tolerance",
        "1e-3",
        "--out",
        "new.toml",
    ];
    let result = search(
        &folder_with(""),
        &[&["explore", "--servants", "2"], &options[..]].concat(),
    );
    assert_eq!(
        (result.code, &result.json["structures"]),
        (0, &Value::from(12))
    );
    assert_eq!(result.json["leaders"][0]["structure"], "0+ | 1+ | 2-");
    assert!(cost(&result.file.unwrap()) < 3.8335);
    search(
        &folder_with(""),
        &["explore", "--servants", "3", "--arcs", "2"],
    )
    .fails(2, "at least 3 arcs");
    search(
        &folder_with(""),
        &["explore", "--servants", "3", "--time-limit", "0"],
    )
    .fails(3, "time limit");
}

#[test]
fn explore_takes_up_to_eight_servants() {
    let folder = Folder::with(&[]);
    let run = folder
        .run_line("explore --servants 8 --arcs 8 --starts 1 --mutations 0 --time-limit 600 --json")
        .exits(0)
        .json();
    let best: f64 = run["leaders"][0]["estimate"]
        .as_str()
        .unwrap()
        .parse()
        .unwrap();
    assert!((2.54..2.7).contains(&best), "{run}");
    folder
        .run_line("explore --servants 9")
        .exits(2)
        .says("1..=8");
    folder
        .run_line("explore --servants 3 --arcs 7")
        .exits(2)
        .says("the most is 6");
}

#[test]
fn the_time_limit_ends_explore_inside_a_batch_of_descents() {
    let run = Folder::with(&[])
        .run_line("explore --servants 5 --arcs 6 --time-limit 0.05 --json")
        .exits(3)
        .json();
    assert!(
        run["complete"] == false && run["descents"].as_u64().unwrap() < 64,
        "{run}"
    );
}

#[test]
fn the_bundled_upper_bounds_are_proved() {
    for (text, statement) in [
        (include_str!("../../proofs/upper-1.toml"), "cost <= 4.81828"),
        (include_str!("../../proofs/upper-2.toml"), "cost <= 3.83247"),
        (include_str!("../../proofs/upper-3.toml"), "cost <= 3.37453"),
    ] {
        let checked = certify::check("upper", text, &Options::default()).unwrap();
        assert_eq!(checked.claim("bound").unwrap().statement(), statement);
        assert!(
            checked
                .claims()
                .iter()
                .all(|claim| claim.verdict() == Verdict::Proved)
        );
    }
}
