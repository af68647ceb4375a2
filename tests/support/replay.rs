//! The kernel without the prover: one pass, on evidence that the test writes.

use certify::{Error, Options, Outcome};
use serde_json::{Value, json};

/// Zero, in a form that does not cancel. Its enclosure reaches a little to each side.
pub const BLUR: &str = "(sqrt(6) - sqrt(2)*sqrt(3))";

/// What the evidence shows of one claim, whose key is `c`, under the given tables and at 63 bits.
pub fn replay(tables: &str, claim: &str, evidence: Value) -> Result<Outcome, Error> {
    replay_with_bits(63, tables, claim, evidence)
}

pub fn replay_with_bits(
    bits: u32,
    tables: &str,
    claim: &str,
    evidence: Value,
) -> Result<Outcome, Error> {
    let quoted = if claim.starts_with('{') {
        claim.to_owned()
    } else {
        format!("\"{claim}\"")
    };
    let text = format!("{tables}\n[claims]\nc = {quoted}");
    let certificate = json!({
        "format": 1, "name": "file", "statement": text.lines().collect::<Vec<_>>(), "verdicts": { "c": "undecided" },
        "passes": [{ "bits": bits, "claims": ["c"], "evidence": evidence }],
    });
    certify::verify(&certificate.to_string(), &Options::default())
        .map(|checked| checked.claims()[0].clone())
}
