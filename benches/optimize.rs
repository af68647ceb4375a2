//! `certify optimize` from start to certified file, and the checks of the bundled upper bounds.

use certify::{Options, Verdict};
use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use std::fs;
use std::process::Command;

/// Each start, and the bound that it must reach.
const STARTS: [(&str, &str, &str); 2] = [
    (
        "search2",
        include_str!("../examples/search2.toml"),
        "cost <= 3.83247",
    ),
    (
        "search3",
        include_str!("../proofs/theorem-3-5.toml"),
        "cost <= 3.37453",
    ),
];

const BOUNDS: [(&str, &str); 3] = [
    ("upper-1", include_str!("../proofs/upper-1.toml")),
    ("upper-2", include_str!("../proofs/upper-2.toml")),
    ("upper-3", include_str!("../proofs/upper-3.toml")),
];

fn optimize(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().expect("a folder can be made");
    let mut group = criterion.benchmark_group("optimize");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, text, bound) in STARTS {
        fs::write(folder.path().join(name), text).expect("the folder is writable");
        let mut command = Command::new(env!("CARGO_BIN_EXE_certify"));
        command
            .current_dir(&folder)
            .args(["optimize", name, "--out", "new.toml"]);
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                let output = command.output().expect("certify can be run");
                assert!(
                    String::from_utf8_lossy(&output.stdout).contains(&format!("proved: {bound},"))
                );
            });
        });
    }
    for (name, text) in BOUNDS {
        group.bench_function(format!("check {name}"), |bencher| {
            bencher.iter(|| {
                let checked =
                    certify::check(name, text, &Options::default()).expect("the file is valid");
                assert_eq!(checked.claims()[0].verdict(), Verdict::Proved);
            });
        });
    }
    group.finish();
}

criterion_group!(benches, optimize);
criterion_main!(benches);
