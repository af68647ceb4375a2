//! `init`, `--help`, and what a newcomer sees in a terminal.

use crate::support::{Folder, run_in};

#[test]
fn init_writes_the_file_of_the_help_which_passes_strictly() {
    let folder = Folder::with(&[]);
    folder
        .run(&["init", "new/it's mine.toml"])
        .exits(0)
        .says(r"certify check 'new/it'\''s mine.toml'");
    folder
        .run_line("check new --strict")
        .exits(0)
        .says("3 claims: 3 proved");
    let (text, help) = (
        folder.read("new/it's mine.toml"),
        folder.run_line("--help").exits(0).stdout,
    );
    assert!(
        text.contains('#') && text.lines().all(|line| help.contains(line)),
        "{help}"
    );
}

#[test]
fn init_replaces_nothing() {
    let folder = Folder::with(&[("mine.toml", ""), ("folder/file", "")]);
    for name in ["mine.toml", "folder"] {
        folder.run(&["init", name]).exits(2).says("exists already");
    }
    assert_eq!(folder.read("mine.toml"), "");
}

#[test]
fn suggested_commands_quote_their_paths() {
    let folder = Folder::with(&[]);
    folder
        .run(&["export-coq", "theorem-3-1", "--out", "my goals/g.v"])
        .exits(0)
        .says("`coqc 'my goals/g.v'`");
    folder
        .run(&["formalize", "theorem-3-1", "--out", "my proofs"])
        .exits(0)
        .says("`make -C 'my proofs'`");
    folder
        .run(&["formalize", "theorem-3-1", "--out=-x"])
        .exits(0)
        .says("`make -C ./-x`");
}

#[test]
fn tables_fit_the_terminal_and_lose_no_word() {
    let folder = Folder::with(&[]);
    let sorted_words = |text: &str| {
        let mut words: Vec<String> = text.split_whitespace().map(String::from).collect();
        words.sort();
        words
    };
    for command in [
        "all",
        "all --full",
        "cost theorem-3-7",
        "check proofs-of-nothing.toml",
    ] {
        folder.write(
            "proofs-of-nothing.toml",
            format!("[claims]\nc = '{}1 < 99*pi'", "pi + ".repeat(40)),
        );
        let arguments: Vec<&str> = command.split(' ').collect();
        let at_width = |columns| {
            run_in(&folder.path(""), &arguments, &[("COLUMNS", columns)])
                .exits(0)
                .stdout
        };
        let wide = at_width("1000");
        assert!(
            wide.lines().any(|line| line.chars().count() > 80),
            "{command}"
        );
        for columns in ["80", "72"] {
            let narrow = at_width(columns);
            let too_long = narrow
                .lines()
                .find(|line| line.chars().count() > columns.parse::<usize>().unwrap());
            assert_eq!(too_long, None, "{command}");
            assert_eq!(sorted_words(&narrow), sorted_words(&wide), "{command}");
        }
    }
}
