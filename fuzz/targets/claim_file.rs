//! No claim file panics or hangs, and what `check` writes is never rejected.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let options = certify::Options::default().with_time_limit(std::time::Duration::from_millis(10));
    if let Ok(checked) = certify::check("fuzz", text, &options) {
        certify::verify(checked.certificate(), &options).expect("a fresh certificate verifies");
    }
});
