//! The polygon search on two threads against one, as whole processes.

use std::process::{Command, Stdio};
use std::time::Instant;

const ROUNDS: usize = 21;
const COMMANDS: [&str; 7] = [
    "verify benches/polygons/lower-1.cert.json",
    "verify benches/polygons/lower-2.cert.json",
    "verify benches/polygons/lower-3.cert.json",
    "lower-bound --servants 1 --polygon 30",
    "lower-bound --servants 2 --polygon 28",
    "lower-bound --servants 3 --polygon 22",
    "lower-bound --servants 1 --polygon 20",
];

/// The time until so many copies of a command, each on so many threads, have succeeded.
fn seconds(arguments: &str, threads: usize, copies: usize) -> f64 {
    let mut command = Command::new(env!("CARGO_BIN_EXE_certify"));
    command
        .args(arguments.split(' '))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stdout(Stdio::null());
    command.env("RAYON_NUM_THREADS", threads.to_string());
    let began = Instant::now();
    let children: Vec<_> = (0..copies)
        .map(|_| command.spawn().expect("certify starts"))
        .collect();
    for mut child in children {
        assert!(child.wait().expect("certify ends").success(), "{arguments}");
    }
    began.elapsed().as_secs_f64()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The runs take turns, which `criterion` cannot do, so that a change in the machine's speed
/// affects them alike. Two separate processes show how much the second core can give at best.
fn main() {
    println!(
        "{:44} {:>10} {:>11} {:>13}",
        "certify", "one thread", "two threads", "two processes"
    );
    for command in COMMANDS {
        let round =
            |_| [(1, 1), (2, 1), (1, 2)].map(|(threads, copies)| seconds(command, threads, copies));
        let rounds: Vec<[f64; 3]> = (0..ROUNDS).map(round).collect();
        let alone = median(rounds.iter().map(|[alone, ..]| *alone));
        let threads = median(rounds.iter().map(|[alone, threads, _]| alone / threads));
        let processes = median(
            rounds
                .iter()
                .map(|[alone, _, processes]| 2.0 * alone / processes),
        );
        println!("{command:44} {alone:8.3} s {threads:10.2}x {processes:12.2}x");
    }
}
