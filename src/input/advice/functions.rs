//! Advice on a function that the language lacks. `cot` is no misspelling of `cos`.

use super::suggestion;
use crate::kernel::language::Builtin;

/// Functions that have a formula: their names, their parameters and the formula.
const FORMULAS: [(&str, &str, &str); 22] = [
    ("log2 lb ld", "x", "log(x)/log(2)"),
    ("log10", "x", "log(x)/log(10)"),
    ("log1p", "x", "log(1 + x)"),
    ("exp2", "x", "2^x"),
    ("exp10", "x", "10^x"),
    ("expm1", "x", "exp(x) - 1"),
    ("pow power", "x, y", "x^y"),
    ("hypot", "x, y", "sqrt(x^2 + y^2)"),
    ("tg", "x", "tan(x)"),
    ("cot cotan ctg", "x", "cos(x)/sin(x)"),
    ("sec", "x", "1/cos(x)"),
    ("csc cosec", "x", "1/sin(x)"),
    ("coth", "x", "cosh(x)/sinh(x)"),
    ("sech", "x", "1/cosh(x)"),
    ("csch", "x", "1/sinh(x)"),
    ("asec arcsec", "x", "acos(1/x)"),
    ("acsc arccsc", "x", "asin(1/x)"),
    ("asinh arsinh arcsinh", "x", "log(x + sqrt(x^2 + 1))"),
    ("acosh arcosh arccosh", "x", "log(x + sqrt(x^2 - 1))"),
    ("atanh artanh arctanh", "x", "log((1 + x)/(1 - x))/2"),
    ("sind", "x", "sin(x*pi/180)"),
    ("cosd", "x", "cos(x*pi/180)"),
];

/// Functions whose formula depends on the case, each with what to do instead.
const WORKAROUNDS: [(&str, &str); 11] = [
    (
        "sqr",
        "write `sqrt(x)` for a square root, or `x^2` for a square",
    ),
    ("sum", "write the terms out, as in `f(1) + f(2) + f(3)`"),
    (
        "prod product",
        "write the factors out, as in `f(1)*f(2)*f(3)`",
    ),
    (
        "int integral integrate",
        "write an integral by an antiderivative F, as `F(b) - F(a)`",
    ),
    (
        "erf erfc",
        "state the claim for a bound on it, such as `2*x/sqrt(pi)`, which is at least erf(x) for \
         x >= 0",
    ),
    ("cbrt", "for x >= 0 write `x^(1/3)`"),
    (
        "sinc",
        "away from 0 write `sin(x)/x`, or `sin(pi*x)/(pi*x)` if yours is normalised",
    ),
    ("sign sgn", "away from 0 write `x/abs(x)`"),
    (
        "lg",
        "write `log(x)/log(2)` or `log(x)/log(10)`, for the base that you mean",
    ),
    ("acot arccot", "for x > 0 write `atan(1/x)`"),
    (
        "floor ceil round trunc frac mod",
        "split the range where it jumps, and write its formula on each part",
    ),
];

/// `own` are the functions that the file has defined.
pub(super) fn on(name: &str, own: &[String]) -> String {
    let lower = name.to_lowercase();
    let is_among = |names: &str| names.split(' ').any(|other| other == lower);
    if let Some(same) = own.iter().find(|other| other.to_lowercase() == lower) {
        return suggestion(name, [&same[..]]);
    }
    if let Some((_, parameters, formula)) = FORMULAS.iter().find(|(names, ..)| is_among(names)) {
        return format!(
            "; write `{formula}`, or define it in [let]: `\"{name}({parameters})\" = \"{formula}\"`"
        );
    }
    if let Some((_, workaround)) = WORKAROUNDS.iter().find(|(names, _)| is_among(names)) {
        return format!(": the language does not have it; {workaround}");
    }
    let misspelt =
        Builtin::names().filter(|builtin| may_be_slip_for(&lower, &builtin.to_lowercase()));
    match suggestion(name, own.iter().map(String::as_str).chain(misspelt)) {
        question if question.is_empty() => {
            format!("; if it has a formula, define it in [let]: `\"{name:.60}(x)\" = \"...\"`")
        }
        question => question,
    }
}

/// The names of different functions often differ by a letter at the end, as `sin`, `sinc` and
/// `sind` do, or by any letter if they are short. So only slips of other kinds count.
fn may_be_slip_for(name: &str, builtin: &str) -> bool {
    let sorted = |word: &str| {
        let mut letters: Vec<char> = word.chars().collect();
        letters.sort_unstable();
        letters
    };
    let mut undoubled: Vec<char> = name.chars().collect();
    undoubled.dedup();
    let is_slip_inside = builtin.len() > 3
        && strsim::osa_distance(name, builtin) == 1
        && name.chars().next() == builtin.chars().next()
        && name.chars().next_back() == builtin.chars().next_back();
    sorted(name) == sorted(builtin)
        || undoubled.into_iter().eq(builtin.chars())
        || name.strip_suffix('e') == Some(builtin)
        || is_slip_inside
}
