//! Runs the kernel's arithmetic on the IEEE 1788 test vectors of ITF1788 (Nehmeier, Heimlich and
//! others). `ITF1788_DIR` names their folder: `cargo test itf1788 -- --ignored --nocapture`.

use super::{Arithmetic, Function, Interval, OutOfDomain};
use rug::Float;
use rug::float::Round;
use std::collections::BTreeMap;

/// `None` is the empty set.
type Ends = Option<(f64, f64)>;

/// A decimal means the nearest double.
fn number(text: &str) -> f64 {
    let text = text.trim().to_lowercase();
    let Some((mantissa, exponent)) = text.contains("0x").then(|| text.split_once('p').unwrap())
    else {
        return text.parse().unwrap();
    };
    let mantissa = Float::with_val(
        128,
        Float::parse_radix(mantissa.replace("0x", ""), 16).unwrap(),
    );
    (mantissa << exponent.parse::<i32>().unwrap()).to_f64()
}

/// The intervals in `text`, without their decorations.
fn intervals(text: &str) -> Vec<Ends> {
    let insides = text
        .split('[')
        .skip(1)
        .map(|rest| rest.split(']').next().unwrap());
    let ends = |inside: &str| match (inside.trim(), inside.split_once(',')) {
        ("empty" | "nai", _) => None,
        ("entire", _) => Some((f64::NEG_INFINITY, f64::INFINITY)),
        (_, Some((lo, hi))) => Some((number(lo), number(hi))),
        (point, None) => Some((number(point), number(point))),
    };
    insides.map(ends).collect()
}

/// The operation as terms spell it, and whether its operands lie wholly in its domain.
fn evaluate(
    operation: &str,
    operands: &[(f64, f64)],
    power: i32,
) -> Option<(Result<Interval, OutOfDomain>, bool)> {
    let ((a, b), (c, d)) = (operands[0], operands[operands.len() - 1]);
    let [x, y] = [(a, b), (c, d)]
        .map(|(lo, hi)| Interval::new(Float::with_val(53, lo), Float::with_val(53, hi)));
    let apply = |function: Function, x: &Interval| function.apply(x, &y, |_| None);
    Some(match operation {
        "pos" => (apply(Function::Group, &x), true),
        "neg" => (Ok(x.neg()), true),
        "add" => (Ok(x.add(&y)), true),
        "sub" => (Ok(x.sub(&y)), true),
        "mul" => (apply(Function::Mul, &x), true),
        "div" => (
            apply(Function::Recip, &y).map(|inverse| x.mul(&inverse)),
            c > 0.0 || d < 0.0,
        ),
        "recip" => (apply(Function::Recip, &x), a > 0.0 || b < 0.0),
        "sign" => (apply(Function::Sign, &x), a > 0.0 || b < 0.0),
        "sqr" => (apply(Function::Square, &x), true),
        "sqrt" => (apply(Function::Sqrt, &x), a >= 0.0),
        "abs" => (apply(Function::Abs, &x), true),
        "max" => (apply(Function::Max, &x), true),
        "min" => (Ok(x.neg().max(&y.neg()).neg()), true),
        "sin" => (apply(Function::Sin, &x), true),
        "cos" => (apply(Function::Cos, &x), true),
        "tan" => {
            let (sin, cos) = x.sin_cos();
            (
                apply(Function::Recip, &cos).map(|inverse| sin.mul(&inverse)),
                b - a < 3.0 && a.cos() * b.cos() > 0.0,
            )
        }
        "asin" => (apply(Function::Asin, &x), a >= -1.0 && b <= 1.0),
        "acos" => (apply(Function::Acos, &x), a >= -1.0 && b <= 1.0),
        "atan" => (apply(Function::Atan, &x), true),
        "atan2" => (
            apply(Function::Atan2, &x),
            a > 0.0 || b < 0.0 || c > 0.0 || d < 0.0,
        ),
        "exp" => (apply(Function::Exp, &x), true),
        "log" => (apply(Function::Log, &x), a > 0.0),
        "pow" => (apply(Function::Pow, &x), a > 0.0 || (a == 0.0 && c > 0.0)),
        "pown" => {
            let base = if power < 0 {
                apply(Function::Recip, &x)
            } else {
                Ok(x)
            };
            let bits = (0..8).rev().map(|bit| power.abs() >> bit & 1 == 1);
            let raise = |base: Interval| {
                bits.fold(Interval::integer(1, 53), |all, bit| {
                    if bit {
                        all.square().mul(&base)
                    } else {
                        all.square()
                    }
                })
            };
            (base.map(raise), power >= 0 || a > 0.0 || b < 0.0)
        }
        _ => return None,
    })
}

/// Checks one vector, and says how it ended.
fn run(line: &str) -> &'static str {
    let (operation, rest) = line.split_once(' ').unwrap();
    if evaluate(operation, &[(1.0, 1.0)], 1).is_none() {
        return "left out: the kernel has no such operation";
    }
    let (input, output) = rest.split_once('=').unwrap();
    let Some(operands) = intervals(input).into_iter().collect::<Option<Vec<_>>>() else {
        return "left out: an operand is empty or NaI, which the kernel's intervals never are";
    };
    let power = input
        .split_whitespace()
        .last()
        .and_then(|word| word.parse().ok())
        .unwrap_or(0);
    let ((result, is_in_domain), expected) = (
        evaluate(operation, &operands, power).unwrap(),
        intervals(output)[0],
    );
    assert_eq!(result.is_ok(), is_in_domain, "{line}");
    match result {
        Err(outside) => {
            // Unlike the standard's `sign`, ours is the derivative of `abs`, and undefined at zero.
            assert!(
                !outside.is_certain || expected.is_none() || operation == "sign",
                "{line}"
            );
            "ran: refused, as the operand leaves the domain"
        }
        Ok(result) => {
            let (lo, hi) = (
                result.lo().to_f64_round(Round::Down),
                result.hi().to_f64_round(Round::Up),
            );
            let (least, most) = expected.unwrap();
            assert!(lo <= least && most <= hi, "{line} gave [{lo:e}, {hi:e}]");
            let is_tightest = (lo, hi) == (least, most);
            // These are compound, or give up early on a wide angle or on zero times infinity.
            assert!(
                is_tightest
                    || ["div", "tan", "atan2", "pown", "sin", "cos", "mul"].contains(&operation),
                "{line}"
            );
            if is_tightest {
                "ran: the tightest enclosure"
            } else {
                "ran: a wider enclosure"
            }
        }
    }
}

#[test]
#[ignore = "needs the vectors, in the folder ITF1788_DIR"]
fn itf1788() {
    let folder = std::env::var("ITF1788_DIR").expect("ITF1788_DIR names the folder of .itl files");
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for path in std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path.extension().is_some_and(|extension| extension == "itl") {
            let text = std::fs::read_to_string(path).unwrap();
            let is_vector =
                |line: &&str| line.contains(" = ") && line.contains(';') && !line.starts_with("//");
            text.lines()
                .map(str::trim)
                .filter(is_vector)
                .for_each(|line| *counts.entry(run(line)).or_default() += 1);
        }
    }
    counts
        .iter()
        .for_each(|(ending, count)| println!("{count:5} {ending}"));
    assert!(counts["ran: the tightest enclosure"] > 0);
}
