//! The engine's speed and memory. Each run proves, writes the JSON and replays it.

use certify::{Options, Verdict};
use criterion::{Criterion, criterion_group, criterion_main};
use std::fmt::Write;
use std::path::Path;

fn check_all(files: &[(String, String)]) {
    for (name, text) in files {
        let checked = certify::check(name, text, &Options::default()).expect("a valid claim file");
        assert!(
            checked
                .claims()
                .iter()
                .all(|claim| claim.verdict() != Verdict::Undecided),
            "{name}"
        );
    }
}

/// The paper's claim files: all of `proofs/` but our own strategies and the insertion trees.
fn paper() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("proofs")
        .read_dir()
        .expect("the folder proofs");
    let files = folder.filter_map(|entry| {
        let path = entry.ok()?.path();
        let name = path
            .file_name()?
            .to_str()?
            .strip_suffix(".toml")?
            .to_owned();
        Some((name, std::fs::read_to_string(path).ok()?))
    });
    files
        .filter(|(name, text)| !name.starts_with("upper-") && !text.contains("by = \"insertion\""))
        .collect()
}

/// Two servants search while the queen follows a parabola in so many straight moves.
fn long_strategy(moves: u32) -> Vec<(String, String)> {
    let mut queen = String::new();
    for i in 1..=moves {
        write!(
            queen,
            "\"go (-1 + 1.95*{i}/{moves}, -0.31*({i}/{moves})^2)\","
        )
        .expect("a string takes any text");
    }
    let text = format!(
        "[robots]\nqueen = [\"go C(pi - 0.6)\", \"ccw 0.6\", {queen}]\ns1 = [\"go C(pi - 0.6)\", \"cw pi - 0.3\"]\n\
         s2 = [\"go C(pi)\", \"ccw pi - 0.3\"]\n[claims]\nbound = \"cost <= 4\""
    );
    vec![("long".into(), text)]
}

/// Linux only. The peak never falls, so the workloads run in rising order of size.
fn print_peak_memory() {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!(
            "peak memory so far, with criterion's own: {}\n",
            peak.trim()
        );
    }
}

fn workloads(criterion: &mut Criterion) {
    let main_theorems = [
        "3-1",
        "3-3",
        "3-3-repaired",
        "3-5",
        "3-5-repaired",
        "4-6",
        "4-10",
    ]
    .map(|n| format!("theorem-{n}"));
    let workloads = [
        (
            "five curves",
            vec![(
                "five-curves".into(),
                include_str!("five-curves.toml").into(),
            )],
        ),
        (
            "theorems 3.1, 3.3, 3.5, 4.6 and 4.10",
            paper()
                .into_iter()
                .filter(|file| main_theorems.contains(&file.0))
                .collect(),
        ),
        ("the whole audit", paper()),
        ("1,000 moves", long_strategy(1000)),
        ("10,000 moves", long_strategy(10_000)),
    ];
    for (name, files) in workloads {
        criterion.bench_function(name, |bencher| bencher.iter(|| check_all(&files)));
        print_peak_memory();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(std::time::Duration::from_millis(500));
    targets = workloads
}
criterion_main!(benches);
