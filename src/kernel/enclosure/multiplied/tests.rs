use crate::kernel::enclosure::Deadline;
use crate::kernel::language::{Assertion, ClaimSet};
use rug::Rational;

#[test]
fn a_constant_is_rational_only_if_its_products_and_quotients_cancel() {
    for (expression, value) in [
        ("(1 + sqrt(2))*(1 - sqrt(2))", Some((-1, 1))),
        ("sqrt(2)/((1 + sqrt(2))^2 - 3)", Some((1, 2))),
        ("exp(1)/((1 + exp(1))^2 - 1 - exp(1)^2)", Some((1, 2))),
        ("1/pi", None),
        ("1/(pi + 1)", None),
        ("(1 + sqrt(2))^2", None),
    ] {
        let claim_set = ClaimSet::read_expression(expression, Deadline::default()).unwrap();
        let Assertion::Value(term) = claim_set.claims[0].assertion else {
            unreachable!()
        };
        assert_eq!(
            claim_set.terms.multiplied_out(term),
            value.map(Rational::from),
            "{expression}"
        );
    }
}
