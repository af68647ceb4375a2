//! Lower bounds by insertion, as users meet them.

use crate::support::{Folder, check, read};
use certify::{Options, Verdict};
use serde_json::{Value, json};
use std::time::Duration;

fn claim(that: &str) -> String {
    format!("[claims]\nbound = {{ that = \"{that}\", by = \"insertion\" }}\n")
}

fn certificate(that: &str) -> Value {
    let checked = check(&claim(that));
    assert_eq!(checked.claims()[0].verdict(), Verdict::Proved, "{that}");
    serde_json::from_str(checked.certificate()).unwrap()
}

fn tree(certificate: &mut Value) -> &mut Value {
    &mut certificate["passes"][0]["evidence"]["claim bound"]["insertion"]
}

fn is_rejected(certificate: &Value) -> bool {
    certify::verify(&certificate.to_string(), &Options::default()).is_err_and(|error| error.is_rejection())
}

#[test]
fn true_bounds_are_proved_for_any_number_of_servants() {
    let bounds = [
        (0, "7.2"),
        (1, "3 + pi/6 + sqrt(3)/2"),
        (2, "3.7"),
        (3, "3.2"),
        (5, "2.6"),
        (8, "7/3"),
        (255, "1.9"),
        (1, "1"),
        (1, "-4"),
    ];
    for (servants, bound) in bounds {
        let certificate = certificate(&format!("optimum({servants}) >= {bound}"));
        let verified = certify::verify(&certificate.to_string(), &Options::default()).unwrap();
        assert_eq!(verified.claims()[0].verdict(), Verdict::Proved);
    }
}

#[test]
fn false_bounds_are_undecided_and_say_why() {
    let cases = [
        ("optimum(0) >= 7.29", "outlives"),
        ("optimum(1) >= 4.9", "outlives"),
        ("optimum(3) >= 3.6", "outlives"),
        ("optimum(1) >= 9", "above 8"),
    ];
    for (that, words) in cases {
        let checked = check(&claim(that));
        assert_eq!(checked.claims()[0].verdict(), Verdict::Undecided, "{that}");
        assert!(checked.claims()[0].reason().unwrap().contains(words), "{that}: {:?}", checked.claims()[0].reason());
    }
    let hurried = Options::default().with_time_limit(Duration::from_millis(300));
    let checked = certify::check("hard", &claim("optimum(3) >= 3.3745"), &hurried).unwrap();
    assert!(checked.claims()[0].reason().unwrap().contains("time limit"));
}

#[test]
fn a_tree_is_rejected_above_the_known_upper_bound_and_for_more_servants() {
    for (servants, upper) in [(1, "4.81829"), (2, "3.83248"), (3, "3.37454"), (4, "3.114")] {
        let genuine: Value = serde_json::from_str(&read(&format!("proofs/lower-{servants}.cert.json"))).unwrap();
        let stated = certify::verify(&genuine.to_string(), &Options::default()).unwrap().claims()[0].clone();
        assert_eq!(stated.verdict(), Verdict::Proved);
        let higher = format!("optimum({servants}) >= {upper}");
        let more = format!("optimum({}) >= {}", servants + 1, stated.lo().unwrap());
        for that in [higher, more, format!("optimum({servants}) >= 5")] {
            let mut forged = genuine.clone();
            forged["statement"] = json!(claim(&that).lines().collect::<Vec<_>>());
            assert!(is_rejected(&forged), "{that}");
        }
    }
}

#[test]
fn a_tree_with_a_branch_cut_is_rejected() {
    let mut genuine = certificate("optimum(4) >= 3");
    let branches = tree(&mut genuine)["branches"].as_array().unwrap().clone();
    assert!(branches.len() > 100);
    let with = |edit: &dyn Fn(&mut Vec<Value>)| {
        let mut forged = genuine.clone();
        edit(tree(&mut forged)["branches"].as_array_mut().unwrap());
        forged
    };
    assert!(!is_rejected(&with(&|_| {})));
    let longest = (0..branches.len()).max_by_key(|&index| branches[index].as_str().unwrap().len()).unwrap();
    let text = branches[longest].as_str().unwrap();
    for cut in ["", "A", &text[..text.len() / 2], &text[..text.len() - 1], &format!("{text}A")] {
        assert!(is_rejected(&with(&|branches| branches[longest] = cut.into())));
    }
    assert!(is_rejected(&with(&|branches| drop(branches.pop()))));
    assert!(is_rejected(&with(&|branches| drop(branches.remove(0)))));
    assert!(is_rejected(&with(&|branches| branches.push("".into()))));
    assert!(is_rejected(&with(&|branches| branches.clear())));
    assert!(is_rejected(&with(&|branches| branches.rotate_left(1))));
}

/// A changed hint may happen to be another good one, so it need not fail; but it never rescues a false bound.
#[test]
fn changed_hints_are_rejected() {
    let mut genuine = certificate("optimum(1) >= 4.5");
    let trunk = tree(&mut genuine)["trunk"].as_str().unwrap().to_owned();
    let mut rejected = 0;
    for (index, old) in trunk.char_indices() {
        let mut forged = genuine.clone();
        tree(&mut forged)["trunk"] =
            format!("{}{}{}", &trunk[..index], if old == 'B' { 'e' } else { 'B' }, &trunk[index + 1..]).into();
        rejected += usize::from(is_rejected(&forged));
        forged["statement"] = json!(claim("optimum(1) >= 4.82").lines().collect::<Vec<_>>());
        assert!(is_rejected(&forged));
    }
    assert!(rejected * 10 >= trunk.len() * 8, "{rejected} of {}", trunk.len());
}

#[test]
fn a_tree_past_the_limits_is_rejected_by_name() {
    let mut forged = certificate("optimum(1) >= 4");
    let wide = (0..13).fold("A".to_owned(), |half, _| format!("CAB{half}{half}"));
    for (trunk, words) in [("CAB".repeat(2000), "1024 levels"), (wide, "4096"), ("igFA".into(), "2048 points")] {
        tree(&mut forged)["trunk"] = trunk.into();
        let error = certify::verify(&forged.to_string(), &Options::default()).unwrap_err();
        assert!(error.is_rejection() && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn the_command_reaches_a_bound_with_the_same_bytes_on_any_number_of_threads() {
    let certificates = ["1", "3"].map(|threads| {
        let folder = Folder::with(&[]);
        let arguments = ["lower-bound", "--servants", "2", "--at-least", "3.78", "--json"];
        let result =
            crate::support::run_in(&folder.path(""), &arguments, &[("RAYON_NUM_THREADS", threads)]).exits(0).json();
        assert_eq!([&result["lo"], &result["verdict"]], ["3.78", "proved"]);
        assert_eq!(folder.names(""), ["insertion-2-3.78.cert.json", "insertion-2-3.78.toml"]);
        folder.run(&["verify", result["certificate"].as_str().unwrap()]).exits(0).says("optimum(2) >= 3.78");
        folder.read("insertion-2-3.78.cert.json")
    });
    assert_eq!(certificates[0], certificates[1]);
}

#[test]
fn a_climb_keeps_its_best_certificate_and_goes_on_from_it() {
    let folder = Folder::with(&[]);
    let climb = || {
        let result = folder.run_line("lower-bound --servants 1 --time-limit 2 --out run --json").exits(0).json();
        folder
            .run(&["verify", result["certificate"].as_str().unwrap()])
            .exits(0)
            .says(result["statement"].as_str().unwrap());
        result["lo"].as_str().unwrap().parse::<f64>().unwrap()
    };
    let first = climb();
    assert!((3.0..4.81828).contains(&first));
    assert_eq!(folder.names("run").iter().filter(|name| name.ends_with(".cert.json")).count(), 1);
    assert!((first..4.81828).contains(&climb()));
    folder.run_line("lower-bound --servants 1 --time-limit 0 --out none").exits(3).says("time limit");
}

#[test]
fn a_case_that_outlives_the_bound_becomes_a_certified_strategy() {
    let folder = Folder::with(&[]);
    let result = folder.run_line("lower-bound --servants 2 --at-least 3.86 --json").exits(3).says("outlives").json();
    assert!(result.get("lo").is_none() && result["outline"]["structure"].as_str().unwrap().contains('|'));
    let cost: f64 = result["strategy"]["hi"].as_str().unwrap().parse().unwrap();
    assert!((3.83..3.87).contains(&cost), "{result}");
    folder.run(&["check", result["strategy"]["file"].as_str().unwrap()]).exits(0);
}

const SEARCH: &str = "lower-bound --servants 4 --at-least 3 --out run";
const STEM: &str = "run/insertion-4-3";

#[test]
fn shards_of_a_search_are_joined_and_only_the_kernel_is_believed() {
    let folder = Folder::with(&[]);
    for shard in ["1/2", "2/2"] {
        folder.run_line(&format!("{SEARCH} --shard {shard}")).exits(0).says("proves nothing");
    }
    assert_eq!(folder.names("run").len(), 2);
    let path = format!("{STEM}.part-1-of-2.json");
    let genuine: Value = serde_json::from_str(&folder.read(&path)).unwrap();
    let join_with = |edit: &dyn Fn(&mut Value)| {
        let mut part = genuine.clone();
        edit(&mut part);
        folder.write(&path, part.to_string());
        folder.run_line(SEARCH)
    };
    join_with(&|part| part["open"]["tree"]["branches"][0] = "".into()).exits(1).says("rejected");
    join_with(&|part| part["open"]["tree"]["trunk"] = "A".into()).exits(1).says("trunk");
    join_with(&|part| part["open"]["bound"] = "2.9".into()).exits(2).says("not from the search");
    join_with(&|part| part["format"] = 2.into()).exits(2).says("format 2");
    assert!(!folder.path(&format!("{STEM}.cert.json")).exists());
    join_with(&|_| {}).exits(0).says("proved: optimum(4) >= 3");

    // A part that is missing is searched for, and gives the same tree.
    let joined = folder.read(&format!("{STEM}.cert.json"));
    std::fs::remove_file(folder.path(&path)).unwrap();
    folder.run_line(SEARCH).exits(0);
    assert_eq!(folder.read(&format!("{STEM}.cert.json")), joined);
}

#[test]
fn a_stopped_search_goes_on_from_its_file() {
    let folder = Folder::with(&[]);
    folder.run_line(&format!("{SEARCH} --shard 1/3")).exits(0);
    let progress = format!("{STEM}.progress.json");
    std::fs::rename(folder.path(&format!("{STEM}.part-1-of-3.json")), folder.path(&progress)).unwrap();
    let stored =
        |folder: &Folder| serde_json::from_str::<Value>(&folder.read(&progress)).unwrap()["open"]["tree"].clone();
    let before = stored(&folder);
    folder.run_line(&format!("{SEARCH} --time-limit 0")).exits(3).says("goes on from");
    assert_eq!(stored(&folder), before);
    folder.run_line(SEARCH).exits(0);
    assert!(!folder.path(&progress).exists());
}

#[test]
fn a_replay_splits_into_shards_that_must_cover_one_tree() {
    let folder = Folder::with(&[]);
    folder.run_line(SEARCH).exits(0);
    let path = format!("{STEM}.cert.json");
    folder.run_line(&format!("verify {path} --shard 1/2")).exits(0);
    folder.run_line(&format!("merge {path}")).exits(3).says("shard 2/2 is missing");
    folder.run_line(&format!("verify {path} --shard 2/2")).exits(0);
    folder.run_line(&format!("merge {path}")).exits(0).says("exhausted  optimum(4) >= 3");

    let mut forged: Value = serde_json::from_str(&folder.read(&path)).unwrap();
    tree(&mut forged)["branches"][1] = "A".into();
    folder.write(&path, forged.to_string());
    folder.run_line(&format!("merge {path}")).exits(1).says("another tree");
    folder.run_line(&format!("verify {path} --shard 2/2 --out fresh")).exits(1).says("defers a case");
    tree(&mut forged)["branches"].as_array_mut().unwrap().pop();
    folder.write(&path, forged.to_string());
    folder.run_line(&format!("verify {path} --shard 1/2 --out fresh")).exits(1).says("one branch for each");
}

#[test]
fn an_edited_claim_file_is_not_replaced() {
    let folder = Folder::with(&[("insertion-1-4.toml", "# mine")]);
    folder.run_line("lower-bound --servants 1 --at-least 4").exits(2).says("would be replaced");
    assert_eq!(folder.read("insertion-1-4.toml"), "# mine");
}

#[test]
fn bad_usage_is_named() {
    let folder = Folder::with(&[("taken", "")]);
    folder.run_line("lower-bound --servants 1 --at-least pi").exits(2).says("expected a decimal");
    folder.run_line("lower-bound --servants 1 --shard 1/2").exits(2).says("--at-least");
    folder.run_line("lower-bound --servants 1 --at-least 4 --polygon 6").exits(2).says("cannot be used with");
    folder
        .run_line("lower-bound --servants 1 --at-least 4 --out taken")
        .exits(2)
        .says("proved: optimum(1) >= 4")
        .says("cannot write");
}
