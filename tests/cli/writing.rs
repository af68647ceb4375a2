//! What becomes of files and of results when a command writes, or cannot.

use crate::support::{Folder, read};

const CLAIMS: &str = "[claims]\nbound = 'sup(sin(t), t, 0, 1) < 0.9'";

/// Nothing can be written below a file, even by root.
#[test]
fn every_command_prints_its_result_and_then_the_failure_to_write() {
    let folder = Folder::with(&[
        ("a.toml", CLAIMS),
        ("s.toml", &read("examples/search2.toml")),
        ("file", ""),
    ]);
    let explore = "explore --servants 1 --starts 1 --mutations 0 --tolerance 0.1";
    for (command, words, field) in [
        ("check a.toml", "a/bound  proved", "claims"),
        (
            "all theorem-3-1/bound",
            "theorem-3-1/bound  proved",
            "claims",
        ),
        (
            "lower-bound --servants 1 --polygon 6",
            "proved: optimum(1) >= 4.389",
            "lo",
        ),
        ("optimize s.toml --keep-paths", "[robots]", "text"),
        (explore, "[robots]", "best"),
        ("export-coq a.toml", "proved", "claims"),
        ("report a.toml", "a/bound  proved", "claims"),
        ("formalize theorem-3-1", "achievable", "theorems"),
    ] {
        let run = folder
            .run_line(&format!("{command} --out file/out"))
            .exits(2);
        assert!(
            run.stdout.contains(words) && !run.stdout.contains("Wrote"),
            "{command}: {}",
            run.stdout
        );
        assert!(
            run.stderr.contains("cannot write"),
            "{command}: {}",
            run.stderr
        );
        let document = folder
            .run_line(&format!("{command} --out file/out --json"))
            .exits(2)
            .json();
        assert!(
            !document[field].is_null() && document["errors"][0]["cause"].is_string(),
            "{command}: {document}"
        );
    }
    assert_eq!(folder.names(""), ["a.toml", "file", "s.toml"]);
}

#[cfg(unix)]
mod unix {
    use super::CLAIMS;
    use crate::support::Folder;
    use nix::sys::signal::{Signal, kill};
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::os::unix::process::ExitStatusExt;

    fn mode(folder: &Folder, name: &str) -> u32 {
        fs::metadata(folder.path(name))
            .unwrap()
            .permissions()
            .mode()
            & 0o7777
    }

    #[test]
    fn a_new_file_has_the_usual_mode_and_an_old_one_keeps_its_own() {
        let folder = Folder::with(&[("a.toml", CLAIMS)]);
        folder.run_line("check a.toml").exits(0);
        assert_eq!(mode(&folder, "a.cert.json"), mode(&folder, "a.toml"));
        for kept in [0o600, 0o666, 0o755, 0o444] {
            folder.write("a.cert.json", "old");
            fs::set_permissions(folder.path("a.cert.json"), Permissions::from_mode(kept)).unwrap();
            folder.run_line("check a.toml").exits(0);
            assert!(
                mode(&folder, "a.cert.json") == kept
                    && folder.read("a.cert.json").contains("proved")
            );
        }
    }

    #[test]
    fn a_chain_of_links_is_followed_whether_or_not_it_ends_in_a_file() {
        let folder = Folder::with(&[("s/a.toml", CLAIMS), ("store/notes", "")]);
        symlink("../store/latest", folder.path("s/a.cert.json")).unwrap();
        symlink("new/real", folder.path("store/latest")).unwrap();
        for _ in ["dangling", "stale"] {
            folder.run_line("check s").exits(0);
            assert!(
                folder.path("s/a.cert.json").is_symlink()
                    && folder.path("store/latest").is_symlink()
            );
            assert!(folder.read("store/new/real").contains("proved"));
            folder.write("store/new/real", "old");
        }
        assert_eq!(folder.names("store/new"), ["real"]);
    }

    #[test]
    fn a_link_that_loops_or_would_destroy_another_file_is_refused() {
        for (target, cause) in [
            ("a.cert.json", "form a loop"),
            ("a.toml", "would replace the claim file"),
            ("b.cert.json", "would replace that of"),
            (".", "something other than a file"),
        ] {
            let folder = Folder::with(&[("a.toml", CLAIMS), ("b.toml", CLAIMS)]);
            symlink(target, folder.path("a.cert.json")).unwrap();
            folder.run_line("check a.toml b.toml").exits(2).says(cause);
            assert!(folder.read("a.toml") == CLAIMS && folder.path("a.cert.json").is_symlink());
        }
    }

    /// The run does little but write, so the signal is likely to find it doing so.
    #[test]
    fn an_interrupt_ends_the_run_and_leaves_only_whole_certificates() {
        for signal in [Signal::SIGTERM, Signal::SIGINT, Signal::SIGHUP].repeat(3) {
            let folder = Folder::with(&[(
                "z.toml",
                "[claims.c]\nthat = 'optimum(3) >= 3.3'\nby = 'polygon(60)'",
            )]);
            (0..300)
                .for_each(|index| folder.write(&format!("{index}.toml"), "[claims]\nc = '1 < 2'"));
            let mut child = folder.start(&["check", ".", "--out", "out", "--time-limit", "5"]);
            while !folder.path("out/10.cert.json").exists() && child.try_wait().unwrap().is_none() {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
            kill(
                nix::unistd::Pid::from_raw(child.id().try_into().unwrap()),
                signal,
            )
            .unwrap();
            // Under `nohup`, or in a shell's background, the other two are ignored, and must stay
            // so.
            let ended_by = child.wait().unwrap().signal();
            assert!(
                ended_by == Some(signal as i32)
                    || (ended_by.is_none() && signal != Signal::SIGTERM)
            );
            for name in folder.names("out") {
                assert!(
                    name.ends_with(".cert.json")
                        && folder.read(&format!("out/{name}")).ends_with("}\n"),
                    "{name}"
                );
            }
        }
    }
}
