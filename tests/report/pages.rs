//! `report`, `plot` and `--format`, as a user runs them. `.ci/browser` tests the page in Chromium.

use crate::support::{Folder, read};

/// Its cost is `1 + 2 pi/3 + sqrt(3)`, at time `1 + 2 pi/3`.
const PAIR: &str = "[robots]\nqueen = ['go C(0)', 'ccw pi']\ns1 = ['go C(0)', 'cw pi']\n";

const MARKUP: &str =
    r#"</style></script></svg><img src=x> & "q" [a](http://b) `c` | \input{d} $e$ 100% #_^~"#;

/// What the command writes to `--out`, having ended with `code`.
fn output(folder: &Folder, arguments: &[&str], code: i32) -> String {
    folder
        .run(&[arguments, &["--out", "out"]].concat())
        .exits(code);
    let text = folder.read("out");
    assert!(!text.contains("NaN") && !text.contains("inf,") && !text.contains("inf\""));
    text
}

fn output_of(command: &str, claims: &str, code: i32) -> String {
    output(
        &Folder::with(&[("mine.toml", claims)]),
        &[command, "mine.toml"],
        code,
    )
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is missing from {text:.3000}");
    }
}

/// The text from `start` to the next `end`.
fn part<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start)
        .and_then(|(_, rest)| rest.split_once(end))
        .unwrap_or_else(|| panic!("no {start}"))
        .0
}

#[test]
fn the_figure_of_theorem_3_7_shows_its_error_and_is_the_one_in_the_docs() {
    let figure = output(&Folder::with(&[]), &["plot", "theorem-3-7"], 0);
    assert_has(
        &figure,
        &[
            "t ≈ 2.78582",
            "t ≈ 2.89288",
            "s2 reaches 3.37607",
            "claimed bound 3.37387",
            "illustrations",
        ],
    );
    let committed = read("docs/theorem-3-7.svg");
    assert!(
        figure == committed,
        "run `certify plot proofs/theorem-3-7.toml --out docs/theorem-3-7.svg`"
    );
}

#[test]
fn the_drawn_peak_agrees_with_the_known_cost_to_nine_places() {
    let figure = output_of(
        "plot",
        &format!("{PAIR}[claims]\nbound = '4.826446 >= cost'"),
        0,
    );
    assert_has(
        &figure,
        &[
            "s1 reaches 4.826445910<",
            "9.0 × 10⁻⁸ under the bound",
            "is proved",
        ],
    );
}

#[test]
fn the_drawn_cost_counts_every_leaver_and_only_first_visits() {
    // The servants search twice, and `idle` is 1 from every exit: the last is found at 1 + pi.
    let robots =
        "queen = ['go C(pi)']\nidle = []\na = ['go C(0)', 'ccw 2*pi']\nb = ['go C(0)', 'cw 2*pi']";
    let claims = format!(
        "evacuate = ['queen', 'idle']\n[robots]\n{robots}\n[claims]\nbound = '5.1416 >= cost'"
    );
    assert_has(
        &output_of("plot", &claims, 0),
        &["reaches 5.1415927<", "the farthest leaver"],
    );
}

#[test]
fn a_bound_that_a_tree_refutes_is_rounded_down_and_is_not_drawn_as_a_strategy_s() {
    let refuted = "bound = { that = 'optimum(1) <= 13/3', by = 'insertion' }";
    let page = output_of(
        "report",
        &format!("{PAIR}[claims]\n{refuted}\nmine = 'cost <= 4.3333'"),
        1,
    );
    assert_has(
        &page,
        &["each costs more than 4.333333", "claimed bound 4.3333<"],
    );
    let page = output_of("report", &format!("[claims]\n{refuted}"), 1);
    assert_has(&page, &["at most 4.333333, which is false"]);
}

#[test]
fn a_missed_bound_is_kept_apart_from_a_false_one() {
    let claims = |bound: &str| format!("{PAIR}[claims]\nbound = 'cost <= {bound}'");
    let lower = "[claims]\nbound = { that = 'optimum(1) >= 4.38', by = 'polygon(6)' }";
    let folder = Folder::with(&[
        ("a.toml", &claims("4.82")),
        ("b.toml", &claims("4.81")),
        ("c.toml", &claims("4.3")),
    ]);
    folder.write("lower.toml", lower);
    let page = output(
        &folder,
        &[
            "report",
            "a.toml",
            "b.toml",
            "c.toml",
            "lower.toml",
            "theorem-3-1",
        ],
        1,
    );
    let remark = |file: &str| part(&page, &format!("href=\"#claim.{file}/bound\""), "</tr>");
    assert_has(
        remark("a"),
        &[
            "refuted",
            "costs 4.82644590996…",
            "The bound itself holds",
            "theorem-3-1/",
        ],
    );
    assert_has(
        remark("b"),
        &["refuted", "unproved, not shown impossible", "4.81854"],
    );
    assert_has(remark("c"), &["refuted", "No strategy meets it", "4.38"]);
}

#[test]
fn only_proved_claims_are_charted_as_certified() {
    let claims = format!(
        "{PAIR}[claims]\nbound = 'cost <= 4.7'\nweaker = 'cost <= 1 + 2*pi/3 + sqrt(3) + 0.001'"
    );
    let chart = output(
        &Folder::with(&[("mine.toml", &claims)]),
        &["plot", "--bounds", "mine.toml"],
        0,
    );
    assert_has(
        &chart,
        &[
            "Claimed: at most 4.7, not certified here.",
            "Certified here: at most 4.827446.",
        ],
    );
    assert_has(
        &chart,
        &["Best in print: at least 4.64666, not certified here."],
    );
}

#[test]
fn findings_come_gravest_first_and_each_claim_has_its_evidence() {
    let claims = r#"[claims]
        slight = { that = "pi ~ 3.1417", rank = 2 }
        grave = { that = "sup(x*(2 - x), x, 0, 3) <= 0.75", rank = 1, rests_on = ["words"] }
        words = { that = "It is so.", argued = "Look." }
        cut = "pi ~ 3.1415""#;
    let page = output(
        &Folder::with(&[("my file.toml", claims)]),
        &["report", "my file.toml"],
        1,
    );
    let findings = part(&page, "id=\"findings\"", "</section>");
    assert!(findings.find("/grave").unwrap() < findings.find("/slight").unwrap());
    let entry = part(&page, "id=\"claim.my_20file/grave\"", "</article>");
    assert_has(
        entry,
        &[
            "refuted",
            "Enclosure",
            "Margin",
            "-0.25",
            "words</a> (argued)",
        ],
    );
    let x: f64 = part(entry, "Counterexample</dt><dd>x ", "<")
        .split_once(' ')
        .unwrap()
        .1
        .parse()
        .unwrap();
    assert!(x * (2.0 - x) > 0.75, "{x} is no counterexample");
    assert_has(entry, &["certify check 'my file.toml'"]);
    assert_has(
        part(&page, "id=\"numbers\"", "</section>"),
        &["<b>3.141</b>59265358", "wrong", "truncated"],
    );
    assert!(!page.contains("<svg"));
}

#[test]
fn an_undecided_claim_is_shown_so_with_its_reason() {
    let page = output_of(
        "report",
        &format!("{PAIR}[claims]\nbound = 'sqrt(2)*sqrt(3) <= sqrt(6) + sin(exp(log(pi)))'"),
        3,
    );
    assert_has(
        part(&page, "id=\"findings\"", "</section>"),
        &["undecided", "too close to tell apart"],
    );
}

#[test]
fn an_infeasible_strategy_is_drawn_without_costs() {
    let gap = output_of("plot", &PAIR.replace("'cw pi'", "'cw 2'"), 1);
    assert_has(&gap, &["not searched", "nobody searches"]);
    let off = output_of(
        "plot",
        &PAIR.replace("'go C(0)', 'cw pi'", "'go (0.5, 0)', 'cw pi'"),
        1,
    );
    assert_has(&off, &["starts off the circle", "A path ends before"]);
    assert!(
        !gap.contains("worst exit") && !off.contains("worst exit") && !off.contains("not searched")
    );
}

#[test]
fn many_moves_make_a_small_figure_that_keeps_the_peak() {
    let zigzag: String = (0..10_000)
        .map(|i| format!("'go ({}, 0.{:04})', ", ["0.1", "-0.1"][i % 2], i % 7000))
        .collect();
    let robots = format!("{PAIR}busy = [{zigzag}]\n[claims]\nbound = 'cost <= 4.83'");
    let page = output_of("report", &robots, 0);
    assert_has(&page, &["s1 reaches 4.82645", "bytes are left out"]);
    assert!(page.len() < 120_000, "{} bytes", page.len());
}

#[test]
fn text_from_a_claim_file_stays_text() {
    let text = format!("'''{MARKUP}'''");
    let claim = format!("{{ that = {text}, argued = {text}, source = {text}, note = {text} }}");
    let claims = format!("title = {text}\n{PAIR}[claims]\n'{MARKUP}' = {claim}");
    let folder = Folder::with(&[("mine.toml", &claims)]);
    for command in ["report", "plot"] {
        let written = output(&folder, &[command, "mine.toml"], 0);
        assert!(
            !written.contains("<img") && written.contains("&lt;img src=x&gt; &amp; &quot;q&quot;")
        );
    }
    let markdown = folder
        .run(&["check", "mine.toml", "--format", "markdown"])
        .stdout;
    assert_has(
        &markdown,
        &[
            r"&lt;img src=x&gt; &amp;",
            r"\[a\](http\://b) \`c\` \| \\input{d} \$e\$",
        ],
    );
    assert_eq!(
        markdown
            .lines()
            .nth(2)
            .unwrap()
            .replace(r"\|", "")
            .matches('|')
            .count(),
        6
    );
    let latex = folder
        .run(&["check", "mine.toml", "--format", "latex"])
        .stdout;
    assert_has(
        &latex,
        &[r"\textbackslash{}input\{d\}", r"\$e\$ 100\% \#", r" \& "],
    );
    assert!(!latex.contains(r"\input"));
}

#[test]
fn a_table_in_markup_keeps_the_verdicts_and_the_exit_code() {
    let folder = Folder::with(&[("mine.toml", "[claims]\nyes = '1/4 <= 1'\nno = '2 <= 1'")]);
    let run = folder.run(&["check", "mine.toml", "--format", "markdown"]);
    assert_eq!(run.code, 1);
    assert_has(
        &run.stdout,
        &[
            "| `mine/yes` | `1/4 <= 1` | proved | `0.25` |  |\n",
            "| refuted | `2` | false by 1 |\n",
        ],
    );
    assert_has(
        &folder
            .run(&["all", "theorem-3-1/bound", "--format", "latex"])
            .stdout,
        &["4.81854", "proved"],
    );
    assert_eq!(
        folder
            .run(&["check", "mine.toml", "--format", "latex", "--json"])
            .code,
        2
    );
}

#[test]
fn a_certificate_is_replayed_before_it_is_reported() {
    let folder = Folder::with(&[(
        "mine.toml",
        &format!("{PAIR}[claims]\nbound = 'cost <= 4.83'"),
    )]);
    folder.run(&["check", "mine.toml"]);
    assert_has(
        &output(&folder, &["report", "mine.cert.json"], 0),
        &["certify verify mine.cert.json", "<svg"],
    );
    let certificate = folder.read("mine.cert.json");
    folder.write("mine.cert.json", certificate.replace("<= 4.83", "<= 4.82"));
    assert_eq!(
        folder
            .run(&["report", "mine.cert.json", "--out", "forged.html"])
            .code,
        1
    );
    assert!(!folder.path("forged.html").exists());
}

#[test]
fn bad_input_writes_nothing_and_loses_nothing() {
    let good = "[claims]\nyes = '1 <= 2'";
    let folder = Folder::with(&[
        ("a.toml", good),
        ("b/a.toml", good),
        ("bad.toml", "[claims]\nno = '1 <= pie'"),
    ]);
    for (arguments, cause) in [
        (
            &["report", "a.toml", "bad.toml", "--out", "out"][..],
            "bad.toml:2:12",
        ),
        (
            &["report", "a.toml", "b/a.toml", "--out", "out"],
            "the same ids",
        ),
        (&["report", "absent.toml", "--out", "out"], "cannot read"),
        (&["report", "a.toml", "--out", "./a.toml"], "would replace"),
        (&["plot", "a.toml", "--out", "out"], "no [robots]"),
        (
            &["plot", "--bounds", "a.toml", "--out", "out"],
            "no claim bounds",
        ),
    ] {
        let run = folder.run(arguments);
        assert_eq!(run.code, 2, "{arguments:?}");
        assert_has(&run.stderr, &[cause]);
    }
    assert!(!folder.path("out").exists());
    assert_eq!(folder.read("a.toml"), good);
}

#[test]
fn a_report_has_the_title_of_its_paper() {
    let heading = |first: &str, second: &str, options: &[&str]| {
        let [a, b] = [first, second].map(|top| format!("{top}\n[claims]\nc = '1 < 2'"));
        let folder = Folder::with(&[("a.toml", &a), ("b.toml", &b)]);
        let page = output(
            &folder,
            &[&["report", "a.toml", "b.toml"], options].concat(),
            0,
        );
        assert!(
            !page.contains("are a model"),
            "nothing is known of who wrote a user's arguments"
        );
        page.split_once("<h1>")
            .unwrap()
            .1
            .split_once("<p>")
            .unwrap()
            .0
            .to_owned()
    };
    let paper = "[paper]\ntitle = 'Kings & <b>'\ncitation = 'arXiv 1'";
    assert_eq!(
        heading("title = 'A'", paper, &[]),
        "Kings &amp; &lt;b&gt;</h1><p class=\"citation\">arXiv 1</p>"
    );
    assert_eq!(
        heading("title = 'A'", "", &["--title", "<Mine>"]),
        "&lt;Mine&gt;</h1>"
    );
    assert_eq!(heading("title = 'A'", "title = 'A'", &[]), "A</h1>");
    assert_eq!(
        heading("title = 'A'", "title = 'B'", &[]),
        "2 claim files</h1>"
    );
    let folder = Folder::with(&[(
        "a.toml",
        "[claims]\nc = '1 < 2'\n[paper]\ntitle = 'T'\nd = '2 < 1'",
    )]);
    folder
        .run_line("check a.toml")
        .exits(2)
        .says("unknown field `d`");
}

#[test]
fn the_bundled_report_has_the_slips_of_the_errata_and_says_who_argues() {
    let page = output(&Folder::with(&[]), &["report"], 0);
    assert_has(
        &page,
        &["written arguments about this paper", "are a model's"],
    );
    let errata = read("docs/errata.md");
    let rows = part(&errata, "The rest are slips of notation", "\n## ")
        .lines()
        .filter(|line| line.starts_with("| "));
    let item = |row: &str| {
        let text = row
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace('"', "&quot;");
        let (source, says) = text.trim_matches(['|', ' ']).split_once(" | ").unwrap();
        format!("<li><b>{source}.</b> {says}.</li>")
    };
    let items: Vec<String> = rows.skip(1).map(item).collect();
    assert!(items.len() >= 15);
    assert_has(&page, &[&format!("<ul>{}</ul>", items.concat())]);
}

#[test]
fn a_report_grows_in_proportion_to_a_chain_of_lemmas() {
    let size = |count: usize| {
        let link = |n: usize| {
            let premise = if n == 0 {
                String::new()
            } else {
                format!("'c{}'", n - 1)
            };
            format!(
                "[claims.c{n}]\nthat = '1 < 2'\nrests_on = [{premise}]\n[statements.L{n}]\nsays = 'So'\nproof = ['c{n}']\n"
            )
        };
        let page = output_of("report", &(0..count).map(link).collect::<String>(), 0);
        assert_has(&page, &[&format!("{count} true"), "and what these rest on"]);
        page.len()
    };
    assert!(size(1000) < 11 * size(100));
}
