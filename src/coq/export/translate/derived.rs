//! Functions that Coq Interval lacks, defined from those that it has.

use super::translator::Translator;
use super::written;
use crate::coq::export::formula::{Formula, Shape};
use crate::coq::export::gap::{GapReason, OrGap};

struct DerivedFunction {
    /// In the claim language.
    name: &'static str,
    coq_name: &'static str,
    parameters: &'static [&'static str],
    body: &'static str,
    /// Shows that the definition equals the function of Coq's standard library.
    lemma: &'static str,
}

const DERIVED_FUNCTIONS: [DerivedFunction; 10] = [
    DerivedFunction {
        name: "distance",
        coq_name: "distance",
        parameters: &["x1", "y1", "x2", "y2"],
        body: "sqrt((x1 - x2)^2 + (y1 - y2)^2)",
        lemma: "",
    },
    DerivedFunction {
        name: "tan",
        coq_name: "tangent",
        parameters: &["x"],
        body: "sin(x)/cos(x)",
        lemma: "",
    },
    DerivedFunction {
        name: "asin",
        coq_name: "arcsin",
        parameters: &["x"],
        body: "2*atan(x/(1 + sqrt(1 - x^2)))",
        lemma: "Lemma arcsin_is_asin s : -1 <= s <= 1 -> arcsin s = asin s.
Proof.
  intros H. unfold arcsin. pose proof (asin_bound s). pose proof PI_RGT_0.
  replace (s ^ 2) with (Rsqr s) by (unfold Rsqr; ring). rewrite <- (cos_asin s H).
  rewrite <- (sin_asin s H) at 1. set (h := asin s / 2).
  replace (asin s) with (2 * h) by (unfold h; lra).
  assert (0 < cos h) by (apply cos_gt_0; unfold h; lra).
  rewrite sin_2a, cos_2a_cos. f_equal. rewrite <- (atan_tan h) at 5 by (unfold h; lra).
  f_equal. unfold tan. field. split; nra.
Qed.
",
    },
    DerivedFunction {
        name: "acos",
        coq_name: "arccos",
        parameters: &["x"],
        body: "pi/2 - asin(x)",
        lemma: "Lemma arccos_is_acos s : -1 <= s <= 1 -> arccos s = acos s.
Proof. intros H. unfold arccos. rewrite (arcsin_is_asin s H), (acos_asin s H). lra. Qed.
",
    },
    DerivedFunction {
        name: "max",
        coq_name: "larger",
        parameters: &["x", "y"],
        body: "(x + y + abs(x - y))/2",
        lemma: "Lemma larger_is_Rmax a b : larger a b = Rmax a b.
Proof. unfold larger, Rmax, Rabs. destruct (Rle_dec a b), (Rcase_abs (a - b)); lra. Qed.
",
    },
    DerivedFunction {
        name: "min",
        coq_name: "smaller",
        parameters: &["x", "y"],
        body: "(x + y - abs(x - y))/2",
        lemma: "Lemma smaller_is_Rmin a b : smaller a b = Rmin a b.
Proof. unfold smaller, Rmin, Rabs. destruct (Rle_dec a b), (Rcase_abs (a - b)); lra. Qed.
",
    },
    DerivedFunction {
        name: "sinh",
        coq_name: "hyperbolic_sine",
        parameters: &["x"],
        body: "(exp(x) - exp(-x))/2",
        lemma: "Lemma hyperbolic_sine_is_sinh s : hyperbolic_sine s = sinh s.
Proof. reflexivity. Qed.
",
    },
    DerivedFunction {
        name: "cosh",
        coq_name: "hyperbolic_cosine",
        parameters: &["x"],
        body: "(exp(x) + exp(-x))/2",
        lemma: "Lemma hyperbolic_cosine_is_cosh s : hyperbolic_cosine s = cosh s.
Proof. reflexivity. Qed.
",
    },
    DerivedFunction {
        name: "tanh",
        coq_name: "hyperbolic_tangent",
        parameters: &["x"],
        body: "1 - 2/(exp(2*x) + 1)",
        lemma: "Lemma hyperbolic_tangent_is_tanh s : hyperbolic_tangent s = tanh s.
Proof.
  unfold hyperbolic_tangent, tanh, sinh, cosh. pose proof (exp_pos s).
  replace (2 * s) with (s + s) by lra. rewrite exp_plus, exp_Ropp. field. split; nra.
Qed.
",
    },
    // The divisor is zero only on the negative x-axis and at the origin, which the lemmas on
    // domains exclude.
    DerivedFunction {
        name: "atan2",
        coq_name: "polar_angle",
        parameters: &["y", "x"],
        body: "2*atan(y/(sqrt(x^2 + y^2) + x))",
        lemma: "",
    },
];

impl Translator<'_> {
    /// Runs before the file's own entries, so that no name of theirs can hide one that a lemma
    /// uses.
    pub(super) fn define_derived_functions(&mut self) -> OrGap<()> {
        for DerivedFunction {
            name,
            coq_name,
            parameters,
            body,
            lemma,
        } in DERIVED_FUNCTIONS
        {
            // These parameters take no name from the user: no body mentions a name of the file.
            let variables: Vec<Formula> = parameters
                .iter()
                .map(|name| self.formulas.parameter(name))
                .collect();
            let named: Vec<_> = parameters
                .iter()
                .copied()
                .zip(variables.iter().copied())
                .collect();
            let body = self.number_with(&named, &written::parse(body)?)?;
            self.derived_functions.insert(
                name,
                self.formulas
                    .define_exactly(coq_name.into(), &variables, body, lemma),
            );
        }
        Ok(())
    }

    /// On the axis itself the general formula may divide by zero, and the angle is 0 or pi.
    pub(super) fn atan2(&mut self, y: Formula, x: Formula) -> OrGap<Formula> {
        if self.formulas.exact(y).is_some_and(|height| *height == 0) {
            let half_turn = self.formulas.make(Shape::Pi);
            return self.number_with(
                &[("x", x), ("pi", half_turn)],
                &written::parse("pi*(1 - x/abs(x))/2")?,
            );
        }
        self.call_derived("atan2", &[y, x])
    }

    /// `min` or `max` of one or more, by halves: each level doubles the unfolded size.
    pub(super) fn min_or_max(&mut self, name: &str, values: &[Formula]) -> OrGap<Formula> {
        if let [only] = values {
            return Ok(*only);
        }
        let (first, second) = values.split_at(values.len().div_ceil(2));
        let halves = [
            self.min_or_max(name, first)?,
            self.min_or_max(name, second)?,
        ];
        self.call_derived(name, &halves)
    }

    pub(super) fn call_derived(&mut self, name: &str, arguments: &[Formula]) -> OrGap<Formula> {
        let &function = self
            .derived_functions
            .get(name)
            .ok_or(GapReason::Untranslatable)?;
        self.formulas.call(function, arguments)
    }
}
