//! Standings and findings of a user's own paper follow from its verdicts.

use crate::support::{Folder, read};
use serde_json::{Value, json};

const TRUE: &str = "'1 < 2'";
const FALSE: &str = "'2 < 1'";
const TIE: &str = "'sqrt(2)*sqrt(3) <= sqrt(6)'";
const ARGUED: &str = "{ that = 'So.', argued = 'Thus.' }";

fn checked(claims: &str, tables: &str) -> Value {
    Folder::with(&[("a.toml", &format!("[claims]\n{claims}\n{tables}"))])
        .run_line("check a.toml --json")
        .json()
}

fn statement(claims: &str, lists: &str) -> Value {
    checked(
        claims,
        &format!("[statements.T]\nsays = 'It is so'\n{lists}"),
    )["statements"][0]
        .clone()
}

#[test]
fn each_combination_of_verdicts_has_its_standing() {
    for (own, other, implied, standing, basis) in [
        (TRUE, FALSE, TRUE, "holds", "checked"),
        (TRUE, TIE, TRUE, "holds", "checked"),
        (ARGUED, FALSE, TRUE, "holds", "argued"),
        (ARGUED, TRUE, TRUE, "holds", "checked"),
        (FALSE, TRUE, TRUE, "repaired", "checked"),
        (FALSE, ARGUED, TRUE, "repaired", "argued"),
        (FALSE, FALSE, TRUE, "unproved", "checked"),
        (FALSE, FALSE, FALSE, "false", "checked"),
        (ARGUED, TRUE, FALSE, "false", "checked"),
        (TIE, TRUE, TRUE, "undecided", "checked"),
        (FALSE, TIE, TRUE, "undecided", "checked"),
        (TRUE, TRUE, TIE, "undecided", "checked"),
    ] {
        let claims = format!("p = {own}\no = {other}\ni = {implied}");
        let found = statement(
            &claims,
            "proof = ['p']\nother_proof = ['o']\nimplies = ['i']",
        );
        assert_eq!(
            [&found["standing"], &found["basis"]],
            [standing, basis],
            "{claims}"
        );
    }
}

#[test]
fn a_list_that_is_left_out_proves_nothing() {
    let claims = format!("yes = {TRUE}\nno = {FALSE}");
    assert_eq!(
        statement(&claims, "implies = ['yes']")["standing"],
        "unproved"
    );
    assert_eq!(
        statement(&claims, "other_proof = ['yes']")["standing"],
        "repaired"
    );
    assert_eq!(
        statement(&claims, "proof = ['yes', 'no']")["standing"],
        "unproved"
    );
}

#[test]
fn a_claim_is_no_better_than_what_it_rests_on() {
    let resting = |top: &str, bottom: &str, list: &str| {
        let claims = format!(
            "top = {{ that = {top}, rests_on = ['middle'] }}\nmiddle = {{ that = {TRUE}, rests_on = ['bottom'] }}\n\
             bottom = {bottom}"
        );
        statement(&claims, &format!("{list} = ['top']"))
    };
    let argued = resting(TRUE, ARGUED, "proof");
    assert_eq!([&argued["standing"], &argued["basis"]], ["holds", "argued"]);
    assert_eq!(argued["claims"], json!(["a/top", "a/middle", "a/bottom"]));
    assert_eq!(resting(TRUE, FALSE, "proof")["why"], "a/bottom is refuted");
    assert_eq!(resting(TRUE, TIE, "proof")["why"], "a/bottom is undecided");
    assert_eq!(resting(FALSE, ARGUED, "implies")["standing"], "false");
    assert_eq!(resting(FALSE, FALSE, "implies")["standing"], "unproved");
    assert_eq!(resting(FALSE, TIE, "implies")["standing"], "undecided");
    let circular = resting(
        TRUE,
        "{ that = 'So.', argued = 'By the top.', rests_on = ['top'] }",
        "proof",
    );
    assert_eq!(
        [&circular["standing"], &circular["why"]],
        ["undecided", "a/top rests on a circular argument"]
    );
}

#[test]
fn written_reasons_are_shown_only_while_they_are_true() {
    let why = |own: &str, cited: &str| {
        statement(
            &format!("p = {own}\nc = {cited}"),
            "proof = ['p']\nwhy.unproved = 'Nearly'\ncites = ['c']",
        )["why"]
            .clone()
    };
    assert_eq!(why(FALSE, TRUE), "Nearly");
    assert_eq!(why(FALSE, FALSE), "a/p is refuted");
    assert_eq!(why(TRUE, TRUE), "its claims are proved");
}

#[test]
fn a_finding_counts_once_and_only_while_the_verdicts_bear_it_out() {
    let findings = |first: &str, second: &str, cited: &str| {
        let table = "[findings.f]\nfault = 'gap'\nsource = 'T'\nsays = 'Oh'\nrefuted = ['x', 'y']\ncites = ['c']";
        checked(&format!("x = {first}\ny = {second}\nc = {cited}"), table)["findings"].clone()
    };
    let whole = json!([{ "fault": "gap", "source": "T", "says": "Oh", "file": "a", "claims": ["a/x", "a/y", "a/c"] }]);
    assert_eq!(findings(FALSE, FALSE, TRUE), whole);
    assert_eq!(
        findings(TRUE, FALSE, TRUE)[0]["claims"],
        json!(["a/y", "a/c"])
    );
    assert_eq!(findings(TRUE, TIE, TRUE), json!([]));
    assert_eq!(findings(FALSE, FALSE, FALSE), json!([]));
}

#[test]
fn the_example_in_the_docs_gives_what_they_show() {
    let page = read("docs/how-to/your-paper.md");
    let blocks: Vec<&str> = page
        .split("```")
        .skip(1)
        .step_by(2)
        .map(|block| block.split_once('\n').unwrap().1)
        .collect();
    let folder = Folder::with(&[("theorem-1.toml", blocks[0]), ("repairs.toml", blocks[1])]);
    folder
        .run_line("check theorem-1.toml repairs.toml")
        .exits(1)
        .says(blocks[2])
        .says("1 failing example");
    folder
        .run_line("check theorem-1.toml")
        .exits(1)
        .says("undecided")
        .says("repairs/better is not in this run");
    folder
        .run_line("report theorem-1.cert.json repairs.cert.json --out page.html")
        .exits(0)
        .says("1 of them repaired");
    assert!(folder.read("page.html").contains("22/7 is too far"));

    folder.write("repairs.toml", blocks[1].replace("better", "beter"));
    let run = folder
        .run_line("check theorem-1.toml repairs.toml")
        .exits(2)
        .says("repairs/beter  proved");
    run.says("theorem-1.toml:8:16: unknown claim `repairs/better`; did you mean `repairs/beter`?");
}

#[test]
fn papers_in_different_folders_are_kept_apart() {
    let theorem = format!(
        "[claims]\nown = {FALSE}\n[statements.T]\nsays = 'So'\nproof = ['own']\nother_proof = ['r/c']"
    );
    let [works, fails] = [TRUE, FALSE].map(|claim| format!("[claims]\nc = {claim}"));
    let folder = Folder::with(&[
        ("a/t.toml", &theorem),
        ("a/r.toml", &works),
        ("b/t.toml", &theorem),
        ("b/r.toml", &fails),
        ("c/t.toml", &theorem),
        ("r.toml", &works),
    ]);
    let run = folder.run_line("check . --no-write").exits(1);
    run.says("a: T       So    repaired")
        .says("b: T       So    unproved")
        .says("c/r/c is not in this run");
}

#[test]
fn a_mistake_in_the_tables_is_an_error_with_its_place() {
    for (tables, message) in [
        (
            "[statements.T]\nsays = 'So'\nproof = ['yez']",
            "a.toml:5:10: unknown claim `yez`; did you mean `yes`?",
        ),
        (
            "[statements.T]\nsays = 'So'\nproof = []",
            "a.toml:3:13: a statement needs a claim",
        ),
        ("[statements.T]\nproof = ['yes']", "missing field `says`"),
        ("[statements.T]\nsays = 'So'\nproof = 'yes'", "a.toml:5:9"),
        (
            "[statements.T]\nsays = 'So'\nproof = ['yes']\nwhy = 'Because'",
            "why.holds",
        ),
        (
            "[statements.T]\nsays = 'So'\nproof = ['yes']\nstray = '2 < 1'",
            "a.toml:6:1: unknown field `stray`",
        ),
        ("[statements]\nstray = '2 < 1'", "a table with `says`"),
        (
            "[findings.f]\nfault = 'typo'\nsource = 'T'\nsays = 'Oh'\ncites = ['yes']",
            "`misprint`",
        ),
        (
            "[findings.f]\nfault = 'gap'\nsource = 'T'\nsays = 'Oh'",
            "a finding needs a claim",
        ),
    ] {
        let folder = Folder::with(&[("a.toml", &format!("[claims]\nyes = {TRUE}\n{tables}"))]);
        folder.run_line("check a.toml").exits(2).says(message);
    }
}

#[test]
fn the_words_of_a_statement_stay_text() {
    let text = r#""<img src=x> | \\input{a} \u001b[2J\nforged""#;
    let tables = format!(
        "[statements.{text}]\nsays = {text}\nimplies = ['no']\nwhy.false = {text}\n\
         [findings.f]\nfault = 'statement'\nsource = {text}\nsays = {text}\nrefuted = ['no']"
    );
    let folder = Folder::with(&[("a.toml", &format!("[claims]\nno = {FALSE}\n{tables}"))]);
    folder.run_line("report a.toml --out page.html").exits(1);
    let printed = |format: &str| {
        folder
            .run(&["check", "a.toml", "--format", format])
            .exits(1)
            .stdout
    };
    let [page, markdown, latex] = [
        folder.read("page.html"),
        printed("markdown"),
        printed("latex"),
    ];
    assert!(!page.contains("<img") && !markdown.contains("<img") && !latex.contains(r"\input"));
    for output in [page, markdown, latex, printed("text")] {
        assert!(
            output.contains(" forged")
                && !output.contains('\u{1b}')
                && !output.contains("\nforged"),
            "{output}"
        );
    }
}
