//! Claims by insertion, and what the kernel makes of a changed tree.

use crate::support::{check, read};
use certify::{Options, Verdict};
use serde_json::{Value, json};
use std::time::Duration;

pub(super) fn claim(that: &str) -> String {
    format!("[claims]\nbound = {{ that = \"{that}\", by = \"insertion\" }}\n")
}

fn certificate(that: &str) -> Value {
    let checked = check(&claim(that));
    assert_eq!(checked.claims()[0].verdict(), Verdict::Proved, "{that}");
    serde_json::from_str(checked.certificate()).unwrap()
}

pub(super) fn tree(certificate: &mut Value) -> &mut Value {
    &mut certificate["passes"][0]["evidence"]["claim bound"]["insertion"]
}

fn is_rejected(certificate: &Value) -> bool {
    certify::verify(&certificate.to_string(), &Options::default())
        .is_err_and(|error| error.is_rejection())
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
        assert!(
            checked.claims()[0].reason().unwrap().contains(words),
            "{that}: {:?}",
            checked.claims()[0].reason()
        );
    }
    let hurried = Options::default().with_time_limit(Duration::from_millis(300));
    let checked = certify::check("hard", &claim("optimum(3) >= 3.3745"), &hurried).unwrap();
    assert!(checked.claims()[0].reason().unwrap().contains("time limit"));
}

#[test]
fn a_tree_is_rejected_above_the_known_upper_bound_and_for_more_servants() {
    for (servants, upper) in [
        (1, "4.81829"),
        (2, "3.83248"),
        (3, "3.37454"),
        (4, "3.10416"),
    ] {
        let genuine: Value =
            serde_json::from_str(&read(&format!("proofs/lower-{servants}.cert.json"))).unwrap();
        let stated = certify::verify(&genuine.to_string(), &Options::default())
            .unwrap()
            .claims()[0]
            .clone();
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
    assert!(branches.len() >= 64);
    let with = |edit: &dyn Fn(&mut Vec<Value>)| {
        let mut forged = genuine.clone();
        edit(tree(&mut forged)["branches"].as_array_mut().unwrap());
        forged
    };
    assert!(!is_rejected(&with(&|_| {})));
    let longest = (0..branches.len())
        .max_by_key(|&index| branches[index].as_str().unwrap().len())
        .unwrap();
    let text = branches[longest].as_str().unwrap();
    for cut in [
        "",
        "A",
        &text[..text.len() / 2],
        &text[..text.len() - 1],
        &format!("{text}A"),
    ] {
        assert!(is_rejected(&with(
            &|branches| branches[longest] = cut.into()
        )));
    }
    assert!(is_rejected(&with(&|branches| drop(branches.pop()))));
    assert!(is_rejected(&with(&|branches| drop(branches.remove(0)))));
    assert!(is_rejected(&with(&|branches| branches.push("".into()))));
    assert!(is_rejected(&with(&|branches| branches.clear())));
    assert!(is_rejected(&with(&|branches| branches.rotate_left(1))));
}

/// A changed hint may happen to be another good one, so it need not fail; but it never rescues a
/// false bound.
#[test]
fn changed_hints_are_rejected() {
    let mut genuine = certificate("optimum(1) >= 4.5");
    let trunk = tree(&mut genuine)["trunk"].as_str().unwrap().to_owned();
    let mut rejected = 0;
    for (index, old) in trunk.char_indices() {
        let mut forged = genuine.clone();
        tree(&mut forged)["trunk"] = format!(
            "{}{}{}",
            &trunk[..index],
            if old == 'B' { 'e' } else { 'B' },
            &trunk[index + 1..]
        )
        .into();
        rejected += usize::from(is_rejected(&forged));
        forged["statement"] = json!(claim("optimum(1) >= 4.82").lines().collect::<Vec<_>>());
        assert!(is_rejected(&forged));
    }
    assert!(
        rejected * 10 >= trunk.len() * 8,
        "{rejected} of {}",
        trunk.len()
    );
}

#[test]
fn a_tree_past_the_limits_is_rejected_by_name() {
    let mut forged = certificate("optimum(1) >= 4");
    let wide = (0..13).fold("A".to_owned(), |half, _| format!("CAB{half}{half}"));
    for (trunk, words) in [
        ("CAB".repeat(2000), "1024 levels"),
        (wide, "4096"),
        ("igFA".into(), "2048 points"),
    ] {
        tree(&mut forged)["trunk"] = trunk.into();
        let error = certify::verify(&forged.to_string(), &Options::default()).unwrap_err();
        assert!(
            error.is_rejection() && error.to_string().contains(words),
            "{error}"
        );
    }
}

#[test]
fn an_upper_bound_that_no_strategy_meets_is_refuted() {
    for that in [
        "optimum(1) <= 4.5",
        "optimum(2) < 3.7",
        "3.2 >= optimum(3)",
        "optimum(5) <= 7/3",
        "optimum(1) < -4",
    ] {
        let checked = check(&claim(that));
        let verified = certify::verify(checked.certificate(), &Options::default()).unwrap();
        for outcome in [&checked.claims()[0], &verified.claims()[0]] {
            assert_eq!(
                (outcome.verdict(), outcome.hi()),
                (Verdict::Refuted, None),
                "{that}"
            );
            assert!(
                outcome.lo().is_some() && outcome.reason().unwrap().contains("every strategy"),
                "{that}"
            );
        }
    }
}

#[test]
fn an_upper_bound_that_is_true_is_undecided_and_says_why() {
    for (that, words) in [
        ("optimum(1) <= 4.9", "outlives"),
        ("optimum(3) < 3.6", "outlives"),
        ("optimum(1) <= 8", "above 8"),
        ("optimum(1) <= 9", "above 8"),
    ] {
        let checked = check(&claim(that));
        let outcome = &checked.claims()[0];
        assert_eq!(
            (outcome.verdict(), outcome.lo(), outcome.hi()),
            (Verdict::Undecided, None, None),
            "{that}"
        );
        assert!(
            outcome.reason().unwrap().contains(words),
            "{that}: {:?}",
            outcome.reason()
        );
    }
}

/// Below the limit 1 nothing fits the root, so the empty tree serves. That pins the limit down to
/// one unit.
#[test]
fn a_tree_at_the_limit_b_does_not_refute_at_most_b() {
    let below_one = "1 - 2^-28";
    let mut forged = certificate(&format!("optimum(1) >= {below_one}"));
    assert_eq!(*tree(&mut forged), json!({ "trunk": "", "branches": [] }));
    forged["verdicts"]["bound"] = "refuted".into();
    let mut is_refuted = |that: &str| {
        forged["statement"] = json!(claim(that).lines().collect::<Vec<_>>());
        !is_rejected(&forged)
    };
    assert!(is_refuted("optimum(1) <= 1 - 2^-27"));
    assert!(!is_refuted(&format!("optimum(1) <= {below_one}")));
}

#[test]
fn the_tree_against_theorem_3_7_refutes_no_true_bound_and_proves_no_upper_bound() {
    let genuine: Value =
        serde_json::from_str(&read("proofs/theorem-3-7-refuted.cert.json")).unwrap();
    let is_accepted = |that: &str, verdict: &str| {
        let mut forged = genuine.clone();
        forged["statement"] = json!(claim(that).lines().collect::<Vec<_>>());
        forged["verdicts"]["bound"] = verdict.into();
        !is_rejected(&forged)
    };
    assert!(is_accepted("optimum(3) <= 3.37387", "refuted"));
    assert!(!is_accepted("optimum(3) <= 3.37387", "proved"));
    assert!(!is_accepted("optimum(3) <= 3.37453", "refuted"));
    assert!(!is_accepted("optimum(4) <= 3.37387", "refuted"));
}
