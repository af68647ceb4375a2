//! Numbers without quotes, read from the source itself.
//!
//! The TOML library only finds them. It takes `1_0*a_1` for an integer, and gives its digits as
//! `10*a1`.

/// The decimal that `written` is, without its underscores. `None` for anything else, TOML's `inf`
/// and `0x10` included.
pub(super) fn decimal(written: &str) -> Option<String> {
    let size = without_sign(written);
    let (mantissa, exponent) = size.split_once(['e', 'E']).unwrap_or((size, "0"));
    let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    [integer, fraction, without_sign(exponent)]
        .into_iter()
        .all(is_digits)
        .then(|| written.replace('_', ""))
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// One digit or more, with single underscores between them.
fn is_digits(text: &str) -> bool {
    text.split('_')
        .all(|group| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit()))
}
