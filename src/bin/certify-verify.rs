//! The `certify-verify` command. With `--no-default-features`, it is built from `src/kernel/`
//! alone.

fn main() -> std::process::ExitCode {
    certify::run_verifier()
}
