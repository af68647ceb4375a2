use super::Verdict::{Proved, Refuted, Undecided};
use super::{ClaimSet, Deadline, Evaluator, Hints, Term, goal_for};

/// `z` is zero, and its enclosure reaches from zero to a little above.
#[test]
fn an_enclosure_that_ends_at_zero_decides_only_what_all_its_points_do() {
    for (claim, verdict) in [
        ("z >= 0", Proved),
        ("z < 0", Refuted),
        ("z > 0", Undecided),
        ("z <= 0", Undecided),
        ("0 <= 0 < z", Undecided),
        ("0 <= 0 < 0", Refuted),
        ("z <= 0 < 0", Refuted),
    ] {
        let text =
            format!("[let]\nz = \"abs(sqrt(2)*sqrt(3) - sqrt(6))\"\n[claims]\nc = \"{claim}\"");
        let claim_set = ClaimSet::read(&text, Deadline::default()).unwrap();
        let result = Evaluator::new(&claim_set, 64, Hints::default())
            .judge(&claim_set.claims[0], Deadline::default());
        assert_eq!(result.unwrap().verdict, verdict, "{claim}");
    }
}

fn read(text: &str) -> ClaimSet {
    ClaimSet::read(text, Deadline::default()).unwrap()
}

#[test]
fn a_printed_decimal_is_called_exact_only_if_it_is() {
    for (claim, is_exact) in [
        ("1/4 ~ 0.25", true),
        ("1/3 ~ 0.33", false),
        ("5/4 ~ 0.25", false),
    ] {
        let claim_set = read(&format!("[claims]\nc = \"{claim}\""));
        let result = Evaluator::new(&claim_set, 64, Hints::default())
            .judge(&claim_set.claims[0], Deadline::default());
        assert_eq!(
            result.unwrap().rounding.unwrap().is_exact,
            is_exact,
            "{claim}"
        );
    }
}

#[test]
fn a_bound_with_an_undefined_part_gives_no_goal_for_a_tree() {
    for (bound, has_goal) in [("4 + 0*log(2)", true), ("4 + 0*log(-2)", false)] {
        let claim_set = read(&format!(
            "[claims]\nc = {{ that = \"optimum(1) >= {bound}\", by = \"insertion\" }}"
        ));
        assert_eq!(
            goal_for(&claim_set, &claim_set.claims[0], Deadline::default()).is_ok(),
            has_goal,
            "{bound}"
        );
    }
}

/// Without its guard, which takes the suprema from the innermost on, each waits for the next.
#[test]
fn suprema_that_wait_for_one_another_too_deeply_refute_nothing() {
    let nested: Vec<_> = (1..=40)
        .map(|k| format!("a{k} = \"sup(t*a{}, t, 0, 1)\"", k - 1))
        .collect();
    let mut claim_set = read(&format!(
        "[let]\na0 = 1\n{}\n[claims]\nc = \"a40 < 2\"",
        nested.join("\n")
    ));
    claim_set.claims[0].guard = Term::ZERO;
    let result = Evaluator::new(&claim_set, 64, Hints::default())
        .judge(&claim_set.claims[0], Deadline::default());
    let result = result.unwrap();
    assert!(result.verdict == Undecided && result.reason.unwrap().contains("too deeply"));
}
