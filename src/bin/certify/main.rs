//! The `certify` command.

fn main() -> std::process::ExitCode {
    certify::run_command_line()
}
