//! Each problem as a job for each program that can take it.

use crate::formula::{Extremum, Range, System, renamed};
use crate::table::Problem;

/// A program, run on one file.
pub struct Job {
    pub program: String,
    pub options: Vec<String>,
    pub file: &'static str,
    pub text: String,
    /// It has succeeded if it exits in time and has printed one of these.
    pub success: Vec<String>,
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

/// The certificate is written and replayed.
pub fn certify(problem: &Problem) -> Option<Job> {
    Some(Job {
        program: env!("CARGO_BIN_EXE_certify").into(),
        options: words("check --json --time-limit 6"),
        file: "problem.toml",
        text: problem.claim_file(),
        success: vec![format!("\"verdict\": \"{}\"", problem.expected)],
    })
}

/// Bits that are enough for a bound on an error, or `None` if doubles are.
fn bits_for(bound: &str) -> Option<u32> {
    let size: f64 = bound.parse().ok()?;
    (size != 0.0 && size.abs() < 1e-12).then(|| (30.0 - size.abs().log2()) as u32)
}

/// `supnorm` needs a polynomial, and gets the accuracy that the bounds' three digits ask for.
pub fn sollya(problem: &Problem) -> Option<Job> {
    let Extremum { ranges, bound, .. } = Extremum::of(problem).filter(|_| problem.family == "approximation")?;
    let ([(_, p), (_, f)], [[_, lo, hi]]) = (&problem.definitions[..], &ranges[..]) else { return None };
    let mode = if problem.claim.contains("/f(x)") { "relative" } else { "absolute" };
    // A quotient `1 + n/d` against `f` has the relative error of the polynomial `d + n` against `d f`.
    let text = format!(
        "prec = 200!; p = {p}; f = {f};\nif degree(p) < 0 then {{ f = f * denominator(p - 1); p = denominator(p - 1) + numerator(p - 1); }};\n\
         norm = supnorm(p, f, [{lo}; {hi}], {mode}, 2^-14);\n\
         if sup(norm) <= {bound} then print(\"proved\"); if inf(norm) > {bound} then print(\"refuted\"); quit;\n"
    );
    Some(Job {
        program: "sollya".into(),
        options: Vec::new(),
        file: "problem.sollya",
        text,
        success: words(problem.expected),
    })
}

/// True inequalities only. It bisects every variable, with Taylor models in one and derivatives in several.
pub fn coq(problem: &Problem) -> Option<Job> {
    let Extremum { body, ranges, relation, bound, .. } =
        Extremum::of(problem).filter(|_| problem.expected == "proved")?;
    let each = |write: fn(&Range) -> String| ranges.iter().map(write).collect::<String>();
    let (variables, premises) =
        (each(|[x, ..]| format!(" {x}")), each(|[x, lo, hi]| format!("{lo} <= {x} <= {hi} -> ")));
    let goal = format!("forall{variables}, {premises}{body} {relation} {bound}");
    let goal = goal.replace("acos(1/3)", "atan(sqrt(8))").replace("2^(x)", "exp(x*log(2))");
    let goal = renamed(&goal, &[("pi", "PI"), ("abs", "Rabs"), ("log", "ln")]);
    let method = match (ranges.len(), bits_for(&bound)) {
        (1, Some(bits)) => format!("i_taylor {}, i_prec {bits}, i_degree {}", ranges[0][0], bits / 7),
        (1, None) => format!("i_taylor {}", ranges[0][0]),
        _ => format!("i_autodiff {}", ranges[0][0]),
    };
    let text = format!(
        "Require Import Reals. From Interval Require Import Tactic. Open Scope R_scope.\n\
         Lemma claim : {goal}.\nProof. intros. interval with ({}{method}, i_depth 80). Qed.\nCheck claim.\n",
        each(|[x, ..]| format!("i_bisect {x}, "))
    );
    Some(Job { program: "coqc".into(), options: Vec::new(), file: "problem.v", text, success: words("forall") })
}

/// `ibexsolve` finds all solutions of a system. `ibexopt` encloses a minimum to 1e-7, and is told the bound.
pub fn ibex(problem: &Problem) -> Option<Job> {
    let declared =
        |ranges: &[Range]| ranges.iter().map(|[x, lo, hi]| format!("{x} in [{lo}, {hi}];\n")).collect::<String>();
    let (program, options, text, success) = if problem.family == "systems" {
        let System { equations, ranges } = System::of(problem)?;
        let text = format!("variables\n{}constraints\n{};\nend\n", declared(&ranges), equations.join(";\n"));
        ("ibexsolve", "--eps-min 1e-8".into(), text, "solving successful")
    } else {
        let is_optimisation = ["flyspeck", "polynomial", "global"].contains(&problem.family);
        let Extremum { is_supremum, body, ranges, bound, .. } = Extremum::of(problem).filter(|_| is_optimisation)?;
        let sign = if is_supremum { -1.0 } else { 1.0 };
        let text = format!("variables\n{}minimize {sign}*({body});\n", declared(&ranges));
        let bound = sign * bound.parse::<f64>().ok()?;
        (
            "ibexopt",
            format!("--abs-eps-f 1e-7 --rel-eps-f 1e-12 --initial-loup={bound:e}"),
            text,
            "f* in|infeasible problem",
        )
    };
    let text = renamed(&text, &[("log", "ln")]);
    let success = success.split('|').map(String::from).collect();
    Some(Job { program: program.into(), options: words(&options), file: "problem.bch", text, success })
}
