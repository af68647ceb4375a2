//! Evidence that stops short, or passes a limit, neither proves a claim nor refutes it.

use crate::support::replay;
use certify::Verdict::Undecided;
use serde_json::json;

#[test]
fn a_box_that_is_left_open_refutes_nothing() {
    for function in ["t", "sqrt(t - t^2)", "1/(t^2 - t + 1)"] {
        let evidence =
            json!({ "claim c #1": { "maximum": { "witness": ["0"], "cover": ["open"] } } });
        let outcome = replay("", &format!("sup({function}, t, 0, 1) < 9"), evidence).unwrap();
        assert_eq!(outcome.verdict(), Undecided, "{function}");
    }
}

#[test]
fn running_out_of_memory_refutes_nothing() {
    let nested: Vec<_> = (1..=10)
        .map(|k| format!("{}{k}*t{}", "sin(".repeat(150), ")".repeat(150)))
        .collect();
    let claim = format!("sup({}, t, 0, 1) < 99", nested.join(" + "));
    let cover = json!([{ "taylor": { "centre": ["0"], "order": 400 } }]);
    let outcome = replay(
        "",
        &claim,
        json!({ "claim c #1": { "maximum": { "witness": ["0"], "cover": cover } } }),
    )
    .unwrap();
    assert!(outcome.verdict() == Undecided && outcome.reason().unwrap().contains("memory limit"));
}

/// `A` defers a case.
#[test]
fn a_deferred_case_of_a_tree_needs_a_branch_that_closes_it() {
    for (branches, cause) in [
        (json!([]), "one branch for each"),
        (json!(["A"]), "defers a case in a branch"),
    ] {
        let evidence =
            json!({ "claim c": { "insertion": { "trunk": "A", "branches": branches } } });
        let error = replay(
            "",
            r#"{ that = "optimum(1) >= 7", by = "insertion" }"#,
            evidence,
        )
        .unwrap_err();
        assert!(
            error.is_rejection() && error.to_string().contains(cause),
            "{error}"
        );
    }
}
