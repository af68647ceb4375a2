//! Exponents that may not be what they seem.

use crate::kernel::language::{Literal, Text, lowered, plain_spelling};

pub(super) const SPLIT: &str = "a space splits this raised exponent, so it is read as a power of \
                                a power: `10⁻¹ ²` is 10^((-1)^2); remove the space, or add \
                                brackets";

/// The offset of each raised character that only spaces part from the one before.
pub(super) fn splits(text: &Text) -> Vec<usize> {
    let is_space =
        |character: char| character.is_whitespace() || plain_spelling(character) == Some(" ");
    let raised = text
        .value
        .char_indices()
        .filter(|&(_, character)| lowered(character).is_some());
    let is_split = |&(offset, _): &(usize, char)| {
        let before = &text.value[..offset];
        before.ends_with(is_space)
            && before
                .trim_end_matches(is_space)
                .ends_with(|last| lowered(last).is_some())
    };
    raised
        .filter(is_split)
        .map(|(offset, _)| text.at + offset)
        .collect()
}

/// The cause, if the literal could also be a product with a name that `is_defined`: `e` in `2e-1`,
/// or `e1` in `2e1`.
pub(super) fn as_product(literal: &Literal, is_defined: impl Fn(&str) -> bool) -> Option<String> {
    let written = &literal.written;
    let (mantissa, exponent) = written.split_at(written.find(['e', 'E'])?);
    let (name, rest) = exponent.split_at(exponent.find(['+', '-']).unwrap_or(exponent.len()));
    is_defined(name).then(|| {
        let power = &exponent[1..];
        format!(
            "`{written:.60}` is read as one number, though `{name}` is defined; write \
             {mantissa:.60}*10^{power:.60} for that, or {mantissa:.60}*{name}{rest:.60} for the \
             product"
        )
    })
}
