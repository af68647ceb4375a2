//! Branching nodes a second, for the prover of insertion trees and for the kernel, on all cores.

use certify::{Checked, Options, Verdict};
use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use serde_json::Value;
use std::time::Duration;

const CLAIMS: [&str; 3] = [
    "optimum(1) >= 4.815",
    "optimum(2) >= 3.828",
    "optimum(3) >= 3.36",
];

fn proved(checked: Result<Checked, certify::Error>) -> Checked {
    let checked = checked.expect("the input is well formed");
    assert_eq!(checked.claims()[0].verdict(), Verdict::Proved);
    checked
}

/// The Insert steps of one text, in the format of `docs/insertion.md`.
fn insertions(text: &str) -> u64 {
    const ALPHABET: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let digit = |character| ALPHABET.find(character).expect("the text is a tree");
    let value = |number: &str| {
        number
            .chars()
            .fold(0, |value, character| 32 * value + digit(character) % 32)
    };
    let mut numbers = text
        .split_inclusive(|character| digit(character) < 32)
        .map(value);
    let mut count = 0;
    while let Some(step) = numbers.next() {
        count += u64::from(step == 1);
        let hints = [0, 1, 2, 2]
            .get(step)
            .copied()
            .unwrap_or_else(|| 2 * (step - 4) + 2);
        numbers.by_ref().take(hints).for_each(drop);
    }
    count
}

fn nodes(checked: &Checked) -> u64 {
    let certificate: Value =
        serde_json::from_str(checked.certificate()).expect("a certificate is JSON");
    let tree = &certificate["passes"][0]["evidence"]["claim bound"]["insertion"];
    let branches = tree["branches"].as_array().expect("the evidence is a tree");
    branches
        .iter()
        .chain([&tree["trunk"]])
        .filter_map(Value::as_str)
        .map(insertions)
        .sum()
}

fn trees(criterion: &mut Criterion) {
    let options = Options::default();
    for claim in CLAIMS {
        let text = format!("[claims]\nbound = {{ that = \"{claim}\", by = \"insertion\" }}\n");
        let check = || proved(certify::check("bench", &text, &options));
        let checked = check();
        let mut group = criterion.benchmark_group(claim);
        group
            .sample_size(10)
            .sampling_mode(SamplingMode::Flat)
            .throughput(Throughput::Elements(nodes(&checked)));
        group
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1));
        group.bench_function("prover, with one replay", |bencher| bencher.iter(check));
        group.bench_function("kernel", |bencher| {
            bencher.iter(|| proved(certify::verify(checked.certificate(), &options)))
        });
        group.finish();
    }
}

criterion_group!(benches, trees);
criterion_main!(benches);
