//! Running the command line, in a folder that the test owns.

use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use tempfile::TempDir;

/// What a finished run left.
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `certify` in `folder`, with some more environment variables.
pub fn run_in(folder: &Path, arguments: &[&str], environment: &[(&str, &str)]) -> Run {
    run_command(
        assert_cmd::cargo::cargo_bin_cmd!("certify"),
        folder,
        arguments,
        environment,
    )
}

/// A build of `certify-verify` to test in place of Cargo's, which has the default feature.
pub fn separate_verifier() -> Option<PathBuf> {
    std::env::var_os("CERTIFY_VERIFY").map(PathBuf::from)
}

/// Runs `certify-verify` in `folder`.
pub fn run_verifier(folder: &Path, arguments: &[&str]) -> Run {
    let name = format!("certify-verify{}", std::env::consts::EXE_SUFFIX);
    let program = separate_verifier()
        .unwrap_or(Path::new(env!("CARGO_BIN_EXE_certify")).with_file_name(name));
    run_command(assert_cmd::Command::new(program), folder, arguments, &[])
}

fn run_command(
    mut command: assert_cmd::Command,
    folder: &Path,
    arguments: &[&str],
    environment: &[(&str, &str)],
) -> Run {
    // The width of the terminal in which the tests run must not matter.
    command.env_remove("COLUMNS");
    Run::of(
        command
            .current_dir(folder)
            .args(arguments)
            .envs(environment.iter().copied())
            .output()
            .unwrap(),
    )
}

impl Run {
    fn of(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self {
            code: output
                .status
                .code()
                .unwrap_or_else(|| panic!("ended by a signal: {stderr}")),
            stdout,
            stderr,
        }
    }

    /// Asserts the exit code.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard output or standard error has these words.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(
            self.stdout.contains(words) || self.stderr.contains(words),
            "{words}: {}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("no JSON: {}{}", self.stdout, self.stderr))
    }
}

/// A temporary folder.
pub struct Folder(TempDir);

impl Folder {
    /// Holds these files, each given by its name and its text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files
            .iter()
            .for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Makes the folders on the way, too.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// The names of what lies directly in `subfolder`, sorted.
    pub fn names(&self, subfolder: &str) -> Vec<String> {
        names_in(&self.path(subfolder))
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        run_in(self.0.path(), arguments, &[])
    }

    /// For a run that is to be interrupted. Its output is dropped.
    pub fn start(&self, arguments: &[&str]) -> Child {
        self.command(arguments)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    }

    /// Sends the signal as soon as `is_ready`, and waits for the run to exit by itself.
    #[cfg(unix)]
    pub fn interrupt(
        &self,
        arguments: &str,
        signal: nix::sys::signal::Signal,
        is_ready: impl Fn() -> bool,
    ) -> Run {
        let mut command = self.command(&arguments.split(' ').collect::<Vec<_>>());
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        while !is_ready() {
            assert_eq!(
                child.try_wait().unwrap(),
                None,
                "the run ended before it could be interrupted"
            );
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        nix::sys::signal::kill(
            nix::unistd::Pid::from_raw(child.id().try_into().unwrap()),
            signal,
        )
        .unwrap();
        Run::of(child.wait_with_output().unwrap())
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_certify"));
        command.current_dir(&self.0).args(arguments);
        command
    }

    /// For arguments that hold no space.
    pub fn run_line(&self, arguments: &str) -> Run {
        self.run(&arguments.split(' ').collect::<Vec<_>>())
    }
}

pub fn names_in(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().unwrap();
    let mut names: Vec<String> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}
