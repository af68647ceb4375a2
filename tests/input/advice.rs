//! Messages that show what to write instead.

use crate::support::{Folder, check};
use certify::{Options, Verdict};

fn message(text: &str) -> String {
    let error = certify::check("file", text, &Options::default())
        .unwrap_err()
        .to_string();
    error.lines().next().unwrap().to_owned()
}

/// What stands between the backquotes after "write".
#[track_caller]
fn corrected(text: &str) -> String {
    let message = message(text);
    let (_, advice) = message
        .split_once("write `")
        .unwrap_or_else(|| panic!("{message}"));
    advice.split('`').next().unwrap().to_owned()
}

#[test]
fn a_line_that_lacks_quotes_is_shown_with_them_and_then_works() {
    for (above, typed, right, below) in [
        (
            "[let]",
            r#"f(x) = "x + 1""#,
            r#""f(x)" = "x + 1""#,
            "[claims]\nc = 'f(1) < 3'",
        ),
        (
            "[let]",
            "f(x, y) = x + y",
            r#""f(x, y)" = "x + y""#,
            "[claims]\nc = 'f(1, 1) < 3'",
        ),
        (
            "[let]",
            "a = 2*pi # a turn",
            r#"a = "2*pi""#,
            "[claims]\nc = 'a < 7'",
        ),
        (
            "[let]\na_1 = 5",
            "a = 1_000*a_1",
            r#"a = "1000*a_1""#,
            "[claims]\nc = 'a >= 5000'",
        ),
        ("[let]", "a.1 = 2", "a_1 = 2", "[claims]\nc = 'a_1 < 3'"),
        (
            "[claims]",
            r#"thm3.1 = "1 < 3""#,
            r#""thm3.1" = "1 < 3""#,
            "",
        ),
        (
            "[claims]",
            r#"Theorem 3.1 = "1 < 3""#,
            r#""Theorem 3.1" = "1 < 3""#,
            "",
        ),
        (
            "[claims]",
            r#"lemma.upper = "1 < 3""#,
            r#""lemma.upper" = "1 < 3""#,
            "",
        ),
        (
            "[claims]",
            r#"thm3.1.that = "1 < 3""#,
            r#""thm3.1".that = "1 < 3""#,
            "",
        ),
        ("[claims]", "c = 1 <= 3", r#"c = "1 <= 3""#, ""),
        (
            "",
            "title = My paper",
            r#"title = "My paper""#,
            "[claims]\nc = '1 < 3'",
        ),
        (
            "",
            "[claims.thm3.1]",
            r#"[claims."thm3.1"]"#,
            "that = '1 < 3'",
        ),
        (
            "claims.c = '1 < 3'",
            "[statements.Lemma 3.1]",
            r#"[statements."Lemma 3.1"]"#,
            "says = 'So'\nproof = ['c']",
        ),
    ] {
        assert_eq!(corrected(&format!("{above}\n{typed}\n{below}")), right);
        assert_eq!(
            check(&format!("{above}\n{right}\n{below}")).claims()[0].verdict(),
            Verdict::Proved,
            "{right}"
        );
    }
    assert!(!message("[claims]\nc.that = '1 < 2'\nc.comment = 'So'").contains("write"));
    // In quotes, these would mean something else.
    for value in ["0x10", "inf", "true", "= 1"] {
        assert!(
            !message(&format!("[let]\na ={value}")).contains("write"),
            "{value}"
        );
    }
}

#[test]
fn a_free_variable_is_shown_with_a_range_in_a_claim_of_the_same_truth() {
    for (claim, right, verdict) in [
        (
            "sin(x) <= x",
            "sup(sin(x) - x, x, LO, HI) <= 0",
            Verdict::Proved,
        ),
        (
            "sin(x) >= x",
            "inf(sin(x) - x, x, LO, HI) >= 0",
            Verdict::Refuted,
        ),
        (
            "exp(x) > 1 + x",
            "inf(exp(x) - (1 + x), x, LO, HI) > 0",
            Verdict::Proved,
        ),
        ("2 <= t^2", "2 <= inf(t^2, t, LO, HI)", Verdict::Refuted),
        (
            "cos(phi) < 0.6",
            "sup(cos(phi), phi, LO, HI) < 0.6",
            Verdict::Proved,
        ),
    ] {
        assert_eq!(corrected(&format!("[claims]\nc = '{claim}'")), right);
        assert_eq!(
            check(&format!(
                "[claims]\nc = '{}'",
                right.replace("LO, HI", "1, 2")
            ))
            .claims()[0]
                .verdict(),
            verdict
        );
    }
    for claim in [
        "sup(1/x, x, 1, oo) <= 7",
        "sup(t, x, 0, 1) <= 2",
        "pi <= B",
        "x ~ 1.0",
        "0 < x < 1",
    ] {
        assert!(
            !message(&format!("[claims]\nc = '{claim}'")).contains("write `"),
            "{claim}"
        );
    }
    assert!(message("[let]\ng = 'x + 1'").contains(r#"write the key as `"g(x)"`"#));
    assert!(
        certify::eval("x + 1", &Options::default())
            .unwrap_err()
            .to_string()
            .contains("sup(..., x, LO, HI)")
    );
}

#[test]
fn another_function_is_never_taken_for_a_misspelling() {
    for name in "sum int log2 cot erf sgn Si asinh arccot det exp2 gamma lg sinc cas ln2 zeta sqr asind rsqrt sin2 norm1 logn expi tanc nroot".split(' ') {
        let message = message(&format!("[claims]\nc = '{name}(1) < 9'"));
        assert!(message.contains("; ") && !message.contains("did you mean"), "{message}");
    }
    for (name, meant) in [
        ("sqt", "sqrt"),
        ("coss", "cos"),
        ("Sin", "sin"),
        ("cso", "cos"),
        ("arctna", "arctan"),
        ("foo", "fo"),
    ] {
        let message = message(&format!(
            "[let]\n'fo(x)' = 'x'\n[claims]\nc = '{name}(1) < 9'"
        ));
        assert!(
            message.contains(&format!("did you mean `{meant}`?")),
            "{message}"
        );
    }
}

/// The values are those of tables.
#[test]
fn the_formula_that_is_offered_has_the_functions_value() {
    for (call, value) in [
        ("log2(8)", "3"),
        ("log10(1000)", "3"),
        ("log1p(1)", "0.693147"),
        ("exp2(3)", "8"),
        ("exp10(2)", "100"),
        ("expm1(1)", "1.718282"),
        ("pow(2, 5)", "32"),
        ("hypot(3, 4)", "5"),
        ("tg(1)", "1.557408"),
        ("cot(1)", "0.642093"),
        ("sec(1)", "1.850816"),
        ("csc(1)", "1.188395"),
        ("coth(1)", "1.313035"),
        ("sech(1)", "0.648054"),
        ("csch(1)", "0.850918"),
        ("asec(2)", "1.047198"),
        ("acsc(2)", "0.523599"),
        ("asinh(1)", "0.881374"),
        ("acosh(2)", "1.316958"),
        ("atanh(0.5)", "0.549306"),
        ("sind(30)", "0.5"),
        ("cosd(60)", "0.5"),
    ] {
        let claims = format!("[claims]\nc = 'abs({call} - {value}) < 1e-6'");
        let message = message(&claims);
        let definition = message.rsplit('`').nth(1).unwrap();
        assert_eq!(
            check(&format!("[let]\n{definition}\n{claims}")).claims()[0].verdict(),
            Verdict::Proved,
            "{message}"
        );
    }
}

#[test]
fn a_file_of_the_other_kind_gets_the_other_command() {
    let folder = Folder::with(&[("my claims.toml", "[claims]\nc = '1 < 2'")]);
    folder
        .run(&["check", "my claims.toml", "--out", "out"])
        .exits(0);
    folder.write("renamed", folder.read("out/my claims.cert.json"));
    for command in ["verify", "merge"] {
        folder
            .run(&[command, "my claims.toml"])
            .exits(2)
            .says("run `certify check 'my claims.toml'`");
    }
    for command in ["check", "cost"] {
        let path = "out/my claims.cert.json";
        folder
            .run(&[command, path])
            .exits(2)
            .says(&format!("run `certify verify '{path}'`"));
        folder
            .run(&[command, "renamed"])
            .exits(2)
            .says("run `certify verify renamed`");
    }
    folder
        .run_line("check out")
        .exits(2)
        .says("run `certify verify out`");
    folder
        .run_line("verify .")
        .exits(2)
        .says("run `certify check .`");
}

#[test]
fn damaged_work_says_that_it_can_be_deleted() {
    let search = "lower-bound --servants 1 --at-least 4";
    for name in [
        "insertion-1-4.progress.json",
        "insertion-1-4.part-1-of-2.json",
    ] {
        for contents in [&b"{\"format\":2,\"open\":{\"bou"[..], b"", b"\0\0\0\0"] {
            let folder = Folder::with(&[]);
            folder.write(name, contents);
            folder
                .run_line(search)
                .exits(2)
                .says(&format!("can be deleted with `rm ./{name}`"));
            std::fs::remove_file(folder.path(name)).unwrap();
            folder.run_line(search).exits(0);
        }
    }
    let folder = Folder::with(&[
        ("a.toml", "[claims]\nc = 'polygon(1, 6) >= 2'"),
        ("a.shard-1-of-1.json", "{\"for"),
    ]);
    folder.run_line("check a.toml").exits(0);
    folder
        .run_line("merge a.cert.json")
        .exits(2)
        .says("can be deleted with `rm ./a.shard-1-of-1.json`");
}
