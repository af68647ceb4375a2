//! The checker's polygon search for the bundled lower bounds, on one thread and on two.

use certify::{Options, Verdict};
use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};

const FILES: [(&str, &str); 3] = [
    ("lower-1", include_str!("../proofs/lower-1.toml")),
    ("lower-2", include_str!("../proofs/lower-2.toml")),
    ("lower-3", include_str!("../proofs/lower-3.toml")),
];

fn polygon(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("polygon");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, text) in FILES {
        for threads in [1, 2] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads can be started");
            group.bench_function(BenchmarkId::new(name, format!("{threads} threads")), |bencher| {
                bencher.iter(|| {
                    let checked = pool.install(|| certify::check(name, text, &Options::default()));
                    assert_eq!(checked.expect("the file is valid").claims()[0].verdict(), Verdict::Proved);
                });
            });
        }
    }
    group.finish();
}

criterion_group!(benches, polygon);
criterion_main!(benches);
