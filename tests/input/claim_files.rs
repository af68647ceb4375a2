//! Claim files as people write them, and as they should not.

use crate::support::{check, read};
use certify::Options;

fn error(text: &str) -> String {
    certify::check("file.toml", text, &Options::default())
        .unwrap_err()
        .to_string()
}

#[test]
fn untidy_text_gives_the_clean_result() {
    let clean = read("tests/cases/strategies/search2-printed.toml");
    let result = |text: &str| {
        check(text)
            .claims()
            .iter()
            .map(|claim| (claim.verdict(), claim.lo(), claim.hi()))
            .collect::<Vec<_>>()
    };
    let expected = result(&clean);
    for (old, new) in [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("# cost", "\u{feff}# cost"),
        ("\"go", "\"Go"),
        ("ccw", "CCW"),
        ("# cost", "```toml\n# cost"),
        ("\"0.6361\"", "0.6361"),
        ("\"0.6361\"", "+63.61e-2"),
        ("\"0.6361\"", "0.63_61"),
        ("\"0.6361\"", "“0.6361”"),
        ("pi", "π"),
        ("-", "−"),
        ("<=", "≤"),
        ("*", "×"),
        ("*", "·"),
        ("alpha", "α"),
        ("alpha/2", "α/2"),
        ("rho", "ρ₁"),
        (" ", "\u{a0}"),
        (" = ", "\u{2009}=\t"),
        ("\"", "'"),
    ] {
        assert_eq!(result(&clean.replace(old, new)), expected, "{new}");
    }
}

#[test]
fn an_unquoted_decimal_is_exact() {
    let checked = check(
        "[let]\na = 0.100000000000000006\nb = 1e-400\n[claims]\nc = \"a + b > 0.100000000000000006\"\nd = \"a <= 0.100000000000000006\"",
    );
    assert!(
        checked
            .claims()
            .iter()
            .all(|claim| claim.verdict() == certify::Verdict::Proved)
    );
}

#[test]
fn mistakes_are_located_and_named() {
    let robots = "[robots]\nqueen = [\"go C(0)\", \"ccw 7\"]\n";
    let claim = |claim: &str| format!("{robots}[claims]\nc = {claim}");
    for (text, place, cause) in [
        (
            "[let]\nalpha = 1\n[claims]\nc = \"1 + aplha < 2\"".into(),
            "4:10",
            "did you mean `alpha`?",
        ),
        ("[let]\nalpha = \"0,6361\"".into(), "2:11", "decimal comma"),
        ("[let]\nalpha = 0,6361".into(), "2:10", "decimal comma"),
        ("[let]\nalpha = \"1/2pi\"".into(), "2:13", "ambiguous"),
        ("[let]\nalpha = \"2^3π\"".into(), "2:13", "ambiguous"),
        (
            "[let]\nalpha = \"1 000\"".into(),
            "2:12",
            "expected an operator",
        ),
        (
            "[let]\nalpha = \"sin pi\"".into(),
            "2:14",
            "brackets round an argument",
        ),
        ("[let]\nalpha = \"1.2.3\"".into(), "2:10", "not a number"),
        (
            "[let]\nalpha = \"2₁\"".into(),
            "2:11",
            "unexpected character",
        ),
        ("[let]\nalpha = \"3·14\"".into(), "2:11", "ambiguous"),
        ("[let]\nalpha = \"2²^3\"".into(), "2:12", "ambiguous"),
        (
            "[let]\nalpha = \"max(0,6361, 0.5)\"".into(),
            "2:14",
            "decimal comma",
        ),
        ("[let]\nalpha = \"2*e^2\"".into(), "2:12", "write exp(x)"),
        (
            "[let]\nalpha = \"sup(x(1 - x), x, 0, 1)\"".into(),
            "2:14",
            "write `x*(...)`",
        ),
        (
            "[let]\nalpha = \"sin 1\"".into(),
            "2:14",
            "expected an operator",
        ),
        (
            "[let]\nalpha = \"C(0,6361)\"".into(),
            "2:10",
            "decimal comma",
        ),
        ("[let]\nalpha = 0x10".into(), "2:9", "a decimal"),
        (
            "[let]\nalpha = nan".into(),
            "2:9",
            "expected text in quotes, or a decimal",
        ),
        ("[let]\na = \"b\"\nb = 1".into(), "2:6", "unknown name `b`"),
        ("[let]\npi = 3".into(), "2:1", "already defined"),
        (
            "[let]\nalpha = 3\n\"α\" = 4".into(),
            "3:2",
            "already defined",
        ),
        ("[let]\n\"sin(x)\" = \"x\"".into(), "2:2", "already defined"),
        (
            "[let]\n\"f(x)\" = \"f(x)\"".into(),
            "2:11",
            "unknown function `f`",
        ),
        (
            "[let]\n\"f(x)\" = \"x + yy\"".into(),
            "2:15",
            "unknown name `yy`",
        ),
        (
            "[let]\n\"f(x, x)\" = \"x\"".into(),
            "2:2",
            "different names",
        ),
        (
            "[let]\n\"x, y\" = \"root(x, x, 0, 1)\"".into(),
            "2:2",
            "2 names are given for 1 values",
        ),
        (
            "[claim]\nc = \"1 < 2\"".into(),
            "1:2",
            "did you mean `claims`?",
        ),
        ("title = \"nothing\"".into(), "1:1", "no [claims]"),
        (
            "[robots]\nQueen = []".into(),
            "2:1",
            "did you mean `Queen`?",
        ),
        (
            "[robots]\nqueen = [\"cww 1\"]".into(),
            "2:11",
            "unknown move `cww`",
        ),
        (
            "[robots]\nqueen = [\"go 1\"]".into(),
            "2:14",
            "expected a point",
        ),
        (
            "[robots]\nqueen = [\"wait cost\"]".into(),
            "2:16",
            "cannot stand in a move",
        ),
        (
            "[robots]\nqueen = [\"preserve queen cw until 1\"]".into(),
            "2:11",
            "cannot name it",
        ),
        (
            format!("evacuate = []\n{robots}"),
            "1:12",
            "at least one robot",
        ),
        (
            format!("evacuate = [\"quen\"]\n{robots}"),
            "1:14",
            "did you mean `queen`?",
        ),
        (
            format!("{robots}evacuate = [\"queen\"]"),
            "3:14",
            "unknown move `queen`",
        ),
        (
            claim("{ that = \"1 < 2\", sorce = \"x\" }"),
            "4:23",
            "did you mean `source`?",
        ),
        (claim("{ source = \"x\" }"), "4:1", "needs `that`"),
        (
            claim("{ that = \"1 < 2\", rests_on = [\"d\"] }"),
            "4:36",
            "unknown claim `d`",
        ),
        (
            claim("\"deriv(pi, pi) < 2\""),
            "4:6",
            "where x is a variable",
        ),
        (claim("\"cost = 7\""), "4:11", "cannot show `=`"),
        (claim("\"cost ~ pi\""), "4:13", "decimal as printed"),
        (claim("\"sine(1) < 2\""), "4:6", "did you mean `sin`?"),
        (claim("\"sin(1, 2) < 2\""), "4:6", "2 arguments"),
        (claim("\"time(queen, 3) < 2\""), "4:18", "from 1 to 2"),
        (
            claim("\"sup(inf(x*y, y, 0, 1), x, 0, 1) < 2\""),
            "4:10",
            "outer variable",
        ),
        (
            claim("\"sup(cost(queen, 0, x), x, 0, 1) < 2\""),
            "4:10",
            "cannot depend on a variable",
        ),
        (claim("\"optimum(1) >= 2\""), "4:6", "needs by"),
        (
            claim("{ that = \"optimum(1) > 2\", by = \"perimeter\" }"),
            "4:15",
            ">= or <=",
        ),
        (
            claim("{ that = \"optimum(1) <= 2\", by = \"perimeter\" }"),
            "4:39",
            "upper bound by",
        ),
        (
            claim("{ that = \"optimum(1) >= 9\", by = \"strategy\" }"),
            "4:39",
            "lower bound needs",
        ),
        (
            claim("{ that = \"optimum(1) >= 1\", by = \"sharp_polygon(6, 0/0)\" }"),
            "4:39",
            "plain rationals",
        ),
        (
            claim("{ that = \"optimum(1) >= 1\", by = \"polygon(6 + 0*log(0))\" }"),
            "4:39",
            "plain rationals",
        ),
        (claim("\"polygon(1, 6) <= 2\""), "4:6", ">= BOUND"),
        (
            format!(
                "{robots}s1 = []\ns2 = []\n[claims]\nc = {{ that = \"optimum(1) <= 9\", by = \"strategy\" }}"
            ),
            "6:39",
            "at most 1 servants",
        ),
    ] {
        let message = error(&text);
        assert!(
            message.starts_with(&format!("file.toml:{place}: ")) && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn advice_is_given_only_where_it_fits() {
    let message = error("[claims]\nc = \"sup(y,t,0,1) < 2\"");
    assert!(
        message.contains("2:10: unknown name `y`")
            && !message.contains("mean")
            && !message.contains("comma"),
        "{message}"
    );
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let constant = |value: String| format!("[let]\na = \"{value}\"");
    let numbered =
        |count: usize, line: &dyn Fn(usize) -> String| (1..count).map(line).collect::<String>();
    for text in [
        "#".repeat(5 << 20),
        constant("(".repeat(100_000)),
        constant("-".repeat(100_000)),
        constant("2^".repeat(100_000)),
        constant("1".repeat(10_001)),
        constant("1e100001".into()),
        constant("x".repeat(256)),
        format!("[claims]\n{} = \"0 < 1\"", "c".repeat(256)),
        format!(
            "[let]\nb = \"(7/3)^7000\"\nc = \"(5/11)^5000\"\na = \"{}0\"",
            "b*c*0 + ".repeat(100_000)
        ),
        constant("1e99999999999999999999".into()),
        constant("1e99999+".repeat(2000) + "1"),
        constant(format!("sup(1{})", ", x, 0, 1".repeat(25))),
        format!(
            "[robots]\nqueen = []\n{}",
            numbered(300, &|i| format!("s{i} = []\n"))
        ),
        format!("[robots]\nqueen = [{}]", "\"wait 0\",".repeat(50_001)),
        format!(
            "[claims]\n{}",
            numbered(10_002, &|i| format!("c{i} = \"0 < 1\"\n"))
        ),
        format!(
            "[let]\n\"f0(x)\" = \"sin(x)\"\n{}a = \"f39(1)\"",
            numbered(40, &|i| format!("\"f{i}(x)\" = \"f{0}(f{0}(x))\"\n", i - 1))
        ),
        format!(
            "[let]\n\"f0(x)\" = \"x\"\n{}a = \"f999(1)\"",
            numbered(1000, &|i| format!("\"f{i}(x)\" = \"f{}(x)\"\n", i - 1))
        ),
    ] {
        let message = error(&text);
        assert!(
            message.contains("limit") && message.len() < 500,
            "{message}"
        );
    }
}

#[test]
fn deep_nesting_does_not_use_the_callers_stack() {
    let nested = format!("{}1{}", "1 + 0*sin(".repeat(190), ")".repeat(190));
    let enclose = move || certify::eval(&nested, &Options::default()).unwrap().hi();
    let thread = std::thread::Builder::new()
        .stack_size(64 << 10)
        .spawn(enclose)
        .unwrap();
    assert_eq!(thread.join().unwrap().as_deref(), Some("1"));
}

#[test]
fn below_the_limits_long_input_works() {
    let chain = (1..5000)
        .map(|i| format!("a{i} = \"sqrt(a{})\"\n", i - 1))
        .collect::<String>();
    let squares = (1..25)
        .map(|i| format!("b{i} = \"b{0}*b{0}\"\n", i - 1))
        .collect::<String>();
    let (nested, sum) = (
        format!("{}1{}", "sin(".repeat(190), ")".repeat(190)),
        "1/3 + ".repeat(20_000),
    );
    let claims = format!(
        "a = \"a4999 < 1.1\"\nb = \"b24 > 1\"\nc = \"{nested} < 1\"\nd = \"{sum}0 < 6667\""
    );
    let checked = check(&format!(
        "[let]\na0 = 2\nb0 = 1.1\n{chain}{squares}[claims]\n{claims}"
    ));
    assert!(
        checked
            .claims()
            .iter()
            .all(|claim| claim.verdict() == certify::Verdict::Proved)
    );
}
