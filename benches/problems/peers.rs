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

/// `supnorm` takes only polynomials, and gets the accuracy that the bounds' three digits ask for.
pub fn sollya(problem: &Problem) -> Option<Job> {
    let Extremum { ranges, bound, .. } =
        Extremum::of(problem).filter(|_| problem.family == "approximation")?;
    let ([(_, p), (_, f)], [[_, lo, hi]]) = (&problem.definitions[..], &ranges[..]) else {
        return None;
    };
    let mode = if problem.claim.contains("/f(x)") {
        "relative"
    } else {
        "absolute"
    };
    let text = format!(
        "prec = 200!; norm = supnorm({p}, {f}, [{lo}; {hi}], {mode}, 2^-14);\n\
         if sup(norm) <= {bound} then print(\"proved\"); if inf(norm) > {bound} then print(\"refuted\"); quit;\n"
    );
    let (is_polynomial, success) = (!p.contains(")/("), words(problem.expected));
    is_polynomial.then(|| Job {
        program: "sollya".into(),
        options: Vec::new(),
        file: "problem.sollya",
        text,
        success,
    })
}

/// True inequalities only. After plain intervals it bisects every variable, with Taylor models in
/// one and derivatives in several.
pub fn coq(problem: &Problem) -> Option<Job> {
    let Extremum {
        body,
        ranges,
        relation,
        bound,
        ..
    } = Extremum::of(problem).filter(|_| problem.expected == "proved")?;
    let each = |write: fn(&Range) -> String| ranges.iter().map(write).collect::<String>();
    let (variables, premises) = (
        each(|[x, ..]| format!(" {x}")),
        each(|[x, lo, hi]| format!("{lo} <= {x} <= {hi} -> ")),
    );
    let goal = format!("forall{variables}, {premises}{body} {relation} {bound}");
    let goal = goal
        .replace("acos(1/3)", "atan(sqrt(8))")
        .replace("2^(x)", "exp(x*log(2))");
    let goal = renamed(&goal, &[("pi", "PI"), ("abs", "Rabs"), ("log", "ln")]);
    let method = match (ranges.len(), bits_for(&bound)) {
        (1, Some(bits)) => format!(
            "i_taylor {}, i_prec {bits}, i_degree {}",
            ranges[0][0],
            bits / 7
        ),
        (1, None) => format!("i_taylor {}", ranges[0][0]),
        _ => format!("i_autodiff {}", ranges[0][0]),
    };
    let text = format!(
        "Require Import Reals. From Interval Require Import Tactic. Open Scope R_scope.\n\
         Lemma claim : {goal}.\nProof. intros. first [interval | interval with ({}{method}, i_depth 80)]. Qed.\nCheck claim.\n",
        each(|[x, ..]| format!("i_bisect {x}, "))
    );
    Some(Job {
        program: "coqc".into(),
        options: Vec::new(),
        file: "problem.v",
        text,
        success: words("forall"),
    })
}

/// `ibexsolve` finds all solutions of a system, or shows that the opposite of an inequality has
/// none.
pub fn ibex(problem: &Problem) -> Option<Job> {
    let (ranges, constraints, success) = if problem.family == "systems" {
        let System { equations, ranges } = System::of(problem)?;
        (ranges, equations.join(";\n"), "solving successful")
    } else {
        let is_suited = ["flyspeck", "polynomial", "global"].contains(&problem.family)
            && problem.expected == "proved";
        let Extremum {
            is_supremum,
            body,
            ranges,
            bound,
            ..
        } = Extremum::of(problem).filter(|_| is_suited)?;
        (
            ranges,
            format!("{body} {} {bound}", if is_supremum { ">=" } else { "<=" }),
            "infeasible problem",
        )
    };
    let variables: String = ranges
        .iter()
        .map(|[x, lo, hi]| format!("{x} in [{lo}, {hi}];\n"))
        .collect();
    let text = renamed(
        &format!("variables\n{variables}constraints\n{constraints};\nend\n"),
        &[("log", "ln")],
    );
    let options = words("--eps-min 1e-8");
    Some(Job {
        program: "ibexsolve".into(),
        options,
        file: "problem.bch",
        text,
        success: vec![success.into()],
    })
}
