//! The tutorials, followed as a reader would follow them, in an empty folder.
//!
//! A block's language says what to do with it:
//!
//! - `toml`: save it, under the name in its first line, `# NAME`.
//! - `diff`: in the file named by `--- NAME`, replace the `-` line by the `+` line.
//! - `console`: run the command after `$ `, and compare what it prints with the other lines.
//!
//! A line `...` stands for any lines, and `...` within a line for any text on that line. The
//! width of a gap between words does not count, as a column's width depends on its digits.

use crate::support::{Folder, read, run_verifier};

const ELISION: &str = "...";

/// Panics unless the page has a command, and every command prints what the page shows.
fn follow(page: &str) {
    let folder = Folder::with(&[]);
    let mut commands = 0;
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("toml", text) => folder.write(first_line_after("# ", text), text),
            ("diff", text) => edit(&folder, text),
            ("console", text) => {
                run_and_compare(&folder, text);
                commands += 1;
            }
            (language, _) => panic!("a `{language}` block cannot be tested"),
        }
    }
    assert!(commands > 0, "the page has no commands");
}

fn first_line_after<'a>(prefix: &str, block: &'a str) -> &'a str {
    let rest = block.lines().next().unwrap().strip_prefix(prefix);
    rest.unwrap_or_else(|| panic!("this block must start with `{prefix}`:\n{block}"))
}

fn edit(folder: &Folder, diff: &str) {
    let name = first_line_after("--- ", diff);
    let [_, old, new] = diff.lines().collect::<Vec<_>>()[..] else {
        panic!("this block must change one line:\n{diff}");
    };
    let (old, new) = (first_line_after("-", old), first_line_after("+", new));
    let text = folder.read(name);
    let occurrences = text.lines().filter(|&line| line == old).count();
    assert_eq!(occurrences, 1, "`{old}` in {name}");
    folder.write(name, text.replace(old, new));
}

fn run_and_compare(folder: &Folder, block: &str) {
    let command = first_line_after("$ ", block);
    let run = match command.split(' ').collect::<Vec<_>>().as_slice() {
        ["certify", arguments @ ..] => folder.run(arguments),
        ["certify-verify", arguments @ ..] => run_verifier(&folder.path(""), arguments),
        _ => panic!("`{command}` cannot be tested"),
    };
    let printed = run.stdout + &run.stderr;
    assert!(
        lines_match(&spaced_evenly(block)[1..], &spaced_evenly(&printed)),
        "the output differs. The page shows:\n{block}\nThe command prints:\n{printed}"
    );
}

fn spaced_evenly(text: &str) -> Vec<String> {
    text.lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

fn lines_match(shown: &[String], printed: &[String]) -> bool {
    match (shown, printed) {
        ([], _) => printed.is_empty(),
        ([first, rest @ ..], _) if first == ELISION => {
            (0..=printed.len()).any(|skipped| lines_match(rest, &printed[skipped..]))
        }
        (_, []) => false,
        ([first, rest @ ..], [line, later @ ..]) => {
            line_matches(first, line) && lines_match(rest, later)
        }
    }
}

fn line_matches(shown: &str, printed: &str) -> bool {
    let Some((start, rest)) = shown.split_once(ELISION) else {
        return shown == printed;
    };
    printed.strip_prefix(start).is_some_and(|tail| {
        (0..=tail.len())
            .filter_map(|skipped| tail.get(skipped..))
            .any(|end| line_matches(rest, end))
    })
}

#[test]
fn refereeing_the_paper_goes_as_shown() {
    follow(&read("docs/tutorials/referee.md"));
}

#[test]
fn checking_a_strategy_goes_as_shown() {
    follow(&read("docs/tutorials/strategy.md"));
}

#[test]
fn checking_an_inequality_goes_as_shown() {
    follow(&read("docs/tutorials/inequality.md"));
}

#[test]
#[should_panic(expected = "the page has no commands")]
fn a_page_without_commands_fails() {
    follow("```toml\n# mine.toml\n```");
}

#[test]
#[should_panic(expected = "the output differs")]
fn a_page_with_a_wrong_digit_fails() {
    follow("```console\n$ certify eval pi\n[3.14..., 3.15...]\n```");
}

#[test]
fn only_an_elision_leaves_output_out() {
    let printed = spaced_evenly("x ≈ 0.25, proved\nsecond\nthird");
    let matches = |shown| lines_match(&spaced_evenly(shown), &printed);
    assert!(matches("x ... 0.2...,   proved\n...\nthird"));
    assert!(!matches("x ≈ 0.2..., refuted\n..."));
    assert!(!matches("x ≈ 0.2\n..."));
    assert!(!matches("x ...\nthird"));
    assert!(!matches("...\nsecond"));
    assert!(!matches("...\nthird\nfourth"));
}
