//! `--format junit`, read back by an XML parser.

use crate::support::Folder;
use roxmltree::{Document, Node};

/// Each test case's name, and the tag of its outcome. The counts on the way are checked.
#[track_caller]
fn cases(xml: &str) -> Vec<(String, String)> {
    let document = Document::parse(xml).unwrap_or_else(|error| panic!("{error}: {xml}"));
    for group in document
        .descendants()
        .filter(|node| node.tag_name().name().starts_with("testsuite"))
    {
        for (attribute, tag) in [
            ("tests", "testcase"),
            ("failures", "failure"),
            ("errors", "error"),
        ] {
            let count = group
                .descendants()
                .filter(|node| node.has_tag_name(tag))
                .count();
            assert_eq!(
                group.attribute(attribute),
                Some(&count.to_string()[..]),
                "{xml}"
            );
        }
    }
    let case = |node: Node| {
        (
            node.attribute("name").unwrap().into(),
            node.first_element_child().unwrap().tag_name().name().into(),
        )
    };
    document
        .descendants()
        .filter(|node| node.has_tag_name("testcase"))
        .map(case)
        .collect()
}

#[track_caller]
fn assert_cases(folder: &Folder, arguments: &str, code: i32, expected: &[(&str, &str)]) {
    let found = cases(
        &folder
            .run_line(&format!("{arguments} --format junit"))
            .exits(code)
            .stdout,
    );
    assert_eq!(
        found
            .iter()
            .map(|(name, tag)| (&name[..], &tag[..]))
            .collect::<Vec<_>>(),
        expected
    );
}

const PASSED: &str = "system-out";

#[test]
fn each_claim_is_a_case_and_each_missed_expectation_a_failure() {
    let claims = "[claims]
        yes = '1 < 2'
        no = '2 < 1'
        known = { that = '2 < 1', expect = 'refuted' }
        fixed = { that = '1 < 2', expect = 'refuted' }
        tie = 'sqrt(2)*sqrt(3) <= sqrt(6)'
        prose = { that = 'So.', argued = 'Thus.' }";
    let expected = [
        ("s/a/yes", PASSED),
        ("s/a/no", "failure"),
        ("s/a/known", PASSED),
        ("s/a/fixed", "failure"),
        ("s/a/tie", "failure"),
        ("s/a/prose", "skipped"),
    ];
    let folder = Folder::with(&[("s/a.toml", claims)]);
    assert_cases(&folder, "check .", 1, &expected);
    folder
        .run_line("check . --format junit")
        .says("proved, but expected to be refuted")
        .says("false by 1");
    assert_cases(
        &folder,
        "all theorem-3-3/bound",
        0,
        &[("theorem-3-3/bound", PASSED)],
    );
}

#[test]
fn whatever_fails_the_run_shows_in_the_document() {
    let folder = Folder::with(&[
        ("a.toml", "[claims]\nc = '1 < 3'\nd = '1 < 3'"),
        ("empty/notes.txt", ""),
    ]);
    folder.write(
        "old.json",
        folder.run_line("check a.toml --json").exits(0).stdout,
    );
    folder.write("a.toml", "[claims]\nc = '2 < 3'");
    assert_cases(
        &folder,
        "check a.toml --locked",
        1,
        &[("a/c", PASSED), ("a.cert.json", "failure")],
    );
    assert_cases(
        &folder,
        "check a.toml --baseline old.json",
        1,
        &[("a/c", "failure"), ("a/d", "failure")],
    );
    assert_cases(
        &folder,
        "check a.toml absent.toml",
        2,
        &[("a/c", PASSED), ("absent.toml", "error")],
    );
    assert_cases(&folder, "check empty", 2, &[("empty", "error")]);
    assert_cases(
        &folder,
        "check a.toml --baseline absent.json",
        2,
        &[("absent.json", "error")],
    );
}

#[test]
fn a_warning_is_an_error_only_with_strict() {
    let folder = Folder::with(&[(
        "a.toml",
        "[let]\nt = 5\n'f(x)' = 'x*t'\n[claims]\nc = 'sup(f(1), t, 0, 1) < 9'",
    )]);
    assert_cases(&folder, "check a.toml", 0, &[("a/c", PASSED)]);
    let strict = cases(
        &folder
            .run_line("check a.toml --strict --format junit")
            .exits(2)
            .stdout,
    );
    assert_eq!(strict[1], ("a.toml".into(), "error".into()));
}

#[test]
fn text_from_a_claim_file_stays_text() {
    let text = r#"\"/><failure/>]]><!-- &amp; ' \u0000\u001b\uFFFE\uFFFF\n é"#;
    let claims = format!("[claims]\n\"{text}\" = {{ that = '1 < 2', note = \"{text}\" }}");
    let folder = Folder::with(&[
        ("a&b.toml", &claims),
        ("bad.toml", "[claims]\nc = \"1 < \u{ffff} ]]> <x>\""),
    ]);
    let name = "a&b/\"/><failure/>]]><!-- &amp; '   \u{fffd}\u{fffd}  é";
    assert_cases(
        &folder,
        "check .",
        2,
        &[(name, PASSED), ("./bad.toml", "error")],
    );
}

#[test]
fn every_warning_is_shown_and_no_two_cases_share_a_name() {
    let files = [
        ("s/a.toml", "[claims]\nc = 'sin(30) + cos(60) < 9'"),
        ("s/b.toml", "c = '1 < 2'"),
        ("s/c.cert.json", ""),
    ];
    let folder = Folder::with(&files);
    let expected = [
        ("a/c", PASSED),
        ("s/c.cert.json", "error"),
        ("s/b.toml", "error"),
        ("s/a.toml", "error"),
        ("s/a.toml (2)", "error"),
    ];
    assert_cases(&folder, "check s --strict", 2, &expected);
    assert_cases(&folder, "check s", 0, &expected[..1]);
    assert_eq!(
        folder
            .run_line("check s --format junit")
            .stdout
            .matches("warning: ")
            .count(),
        4
    );
}
