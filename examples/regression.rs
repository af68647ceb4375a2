//! Keeps a bound as a regression test. Copy the body into a `#[test]` of your own crate, or run
//! `cargo run --example regression`.

use certify::{Enclosure, Options, Verdict};

fn main() -> Result<(), certify::Error> {
    let checked = certify::check(
        "two-robots",
        include_str!("two-robots.toml"),
        &Options::default(),
    )?;
    for claim in checked.claims() {
        // Undecided is not proved either, so compare with `Proved`, never with `Refuted`.
        assert_eq!(
            claim.verdict(),
            Verdict::Proved,
            "{}: {:?}",
            claim.id(),
            (claim.reason(), claim.counterexample())
        );
        println!("{} is proved: {}", claim.id(), claim.statement());
        if let Some(least) = claim.margin().as_ref().and_then(Enclosure::lo) {
            println!("    with at least {least} to spare");
        }
    }
    // The certificate stands alone: anyone can replay it without the claim file.
    certify::verify(checked.certificate(), &Options::default()).map(drop)
}
