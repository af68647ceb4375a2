//! No certificate panics or hangs the kernel.

#![no_main]

libfuzzer_sys::fuzz_target!(|json: &str| {
    let options = certify::Options::default().with_time_limit(std::time::Duration::from_millis(10));
    let _ = certify::verify(json, &options);
});
