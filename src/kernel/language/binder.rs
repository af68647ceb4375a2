//! The forms that bind variables: `sup`, `inf`, `root` and `deriv`.
//!
//! Variables are numbered from the outermost, so those of a form come after all that are bound
//! around it.

use super::mistake::{Mistake, check_limit, miscount, mistake};
use super::reader::{Guarded, Reader, Value};
use super::{ClaimSet, Expression, Operator, Sought, Syntax};
use crate::kernel::enclosure::{CubeFunctions, Function, Term, Unknown};
use crate::kernel::limits;

/// Searches.
impl Reader {
    /// `sup` if `sign` is 1. `inf` has -1: it is minus the supremum of minus its body.
    /// One directly inside another of the same `name` makes a single search with it.
    pub(super) fn extremum(
        &mut self,
        at: usize,
        name: &str,
        sign: i32,
        mut arguments: &[Expression],
    ) -> Result<Term, Mistake> {
        let mut ranges = Vec::new();
        let body = loop {
            if arguments.len() < 4 {
                return mistake(at, format!("expected {name}(EXPR, t, LO, HI)"));
            }
            ranges.extend(arguments[1..].chunks(3));
            match arguments[0].arguments_of(name) {
                Some(inner) => arguments = inner,
                None => break &arguments[0],
            }
        };
        let search = self.search(at, Sought::Maximum, &ranges, |reader| {
            let body = reader.number(body)?;
            Ok(vec![reader.terms().scale(body, sign)])
        })?;
        let maximum = self.unknown(Unknown::Maximum { search });
        Ok(self.terms().scale(maximum, sign))
    }

    /// The only solution of one equation.
    pub(super) fn root(&mut self, at: usize, arguments: &[Expression]) -> Result<Term, Mistake> {
        match self.roots(at, arguments)?[..] {
            [root] => Ok(root),
            _ => mistake(
                at,
                "name the unknowns of a system in [let]: \"x, y\" = \"root([...], ...)\"",
            ),
        }
    }

    /// The coordinates of the only solution of an equation, or of a list of them.
    pub(super) fn roots(
        &mut self,
        at: usize,
        arguments: &[Expression],
    ) -> Result<Vec<Term>, Mistake> {
        let ranges: Vec<_> = arguments[1..].chunks(3).collect();
        let equations = if let Syntax::List(items) = &arguments[0].syntax {
            items
        } else {
            &arguments[..1]
        };
        if equations.len() != ranges.len() {
            return miscount(
                at,
                "expected root(EXPR, x, LO, HI), or a list of equations with a range for each \
                 unknown",
            );
        }
        let search = self.search(at, Sought::Root, &ranges, |reader| {
            equations
                .iter()
                .map(|equation| reader.residual(equation))
                .collect()
        })?;
        Ok((0..ranges.len())
            .map(|variable| self.unknown(Unknown::Root { search, variable }))
            .collect())
    }

    /// What is zero exactly where the equation holds.
    fn residual(&mut self, equation: &Expression) -> Result<Term, Mistake> {
        let Some([left, right]) = equation.operands_of(Operator::Equals) else {
            return self.number(equation);
        };
        let (left, right) = (self.number(left)?, self.number(right)?);
        Ok(self.terms().sub(left, right))
    }

    /// Registers a search over `ranges`, which are triples `x, LO, HI`, and returns its number.
    fn search(
        &mut self,
        at: usize,
        sought: Sought,
        ranges: &[&[Expression]],
        read_outputs: impl FnOnce(&mut Self) -> Result<Vec<Term>, Mistake>,
    ) -> Result<usize, Mistake> {
        check_limit(at, "variables", ranges.len(), limits::VARIABLES)?;
        let (outer_variables, outer_locals, outer_guards) =
            (self.bound_variables, self.locals.len(), self.guards.len());
        let coordinates = ranges
            .iter()
            .map(|range| self.bind_range(at, range))
            .collect::<Result<_, _>>()?;
        let outputs = read_outputs(self)?;
        let guard = self.take_moving_guards(outer_guards);
        self.bound_variables = outer_variables;
        self.locals.truncate(outer_locals);
        let problem = self.detached(
            at,
            CubeFunctions {
                coordinates,
                outputs,
                guard,
            },
        )?;
        Ok(self.register(sought, problem))
    }

    /// Binds the `x` of `x, LO, HI` to `LO + u (HI - LO)`, for a new variable `u` in `[0, 1]`.
    /// So a range may depend on the ones before it.
    fn bind_range(&mut self, at: usize, range: &[Expression]) -> Result<(String, Term), Mistake> {
        let [name, lo, hi] = range else {
            return miscount(at, "each variable needs its range: x, LO, HI");
        };
        let (lo, hi) = (self.number(lo)?, self.number(hi)?);
        let length = self.terms().sub(hi, lo);
        self.partial(Function::Ordered, length);
        let unit = self.new_variable(at)?;
        let offset = self.terms().mul(unit, length);
        let value = self.terms().add(lo, offset);
        let name = name.to_name()?.text;
        self.locals.push((name.clone(), Value::Number(value)));
        Ok((name, value))
    }

    /// Takes the guards from position `first` on that have a variable, as one. The constant ones
    /// stay.
    fn take_moving_guards(&mut self, first: usize) -> Term {
        let inner = self.guards.split_off(first);
        let (constant, moving): (Vec<_>, Vec<_>) = inner
            .into_iter()
            .partition(|&guard| self.terms().is_constant(guard));
        self.guards.extend(constant);
        self.terms().all_defined(&moving)
    }

    /// The same problem with its variables numbered from zero. It must use none that is bound
    /// around it.
    fn detached(
        &mut self,
        at: usize,
        mut problem: CubeFunctions,
    ) -> Result<CubeFunctions, Mistake> {
        let (outer_variables, dimension) = (self.bound_variables, problem.coordinates.len());
        if outer_variables == 0 {
            return Ok(problem);
        }
        let coordinates = problem.coordinates.iter_mut().map(|(_, value)| value);
        let parts: Vec<&mut Term> = coordinates
            .chain(&mut problem.outputs)
            .chain([&mut problem.guard])
            .collect();
        let outer_bits = (1 << outer_variables) - 1;
        if parts
            .iter()
            .any(|part| self.claim_set.terms.variables(**part) & outer_bits != 0)
        {
            return mistake(
                at,
                "this depends on an outer variable; only sup(sup(...)) and inf(inf(...)) may nest \
                 so",
            );
        }
        let from_zero: Vec<Term> = (0..dimension)
            .map(|index| self.terms().variable(index))
            .collect();
        self.replace(at, parts, outer_variables, &from_zero)?;
        Ok(problem)
    }

    /// The number of the search. Equal searches share one, and the label of the first.
    fn register(&mut self, sought: Sought, problem: CubeFunctions) -> usize {
        let label = self.next_label();
        let entry = self.claim_set.searches.entry((sought, problem));
        let number = entry.index();
        entry.or_insert(label);
        number
    }
}

/// Derivatives.
impl Reader {
    /// `deriv(EXPR, x, AT)`. Where `x` is a variable or a parameter, `AT` may be left out.
    pub(super) fn derivative(
        &mut self,
        at: usize,
        arguments: &[Expression],
    ) -> Result<Term, Mistake> {
        let (body, name, place) = match arguments {
            [body, name]
                if name
                    .as_name()
                    .is_some_and(|name| self.local(name).is_some()) =>
            {
                (body, name, name)
            }
            [body, name, place] => (body, name, place),
            _ => {
                return miscount(
                    at,
                    "expected deriv(EXPR, x, AT), or deriv(EXPR, x) where x is a variable",
                );
            }
        };
        let place = self.number(place)?;
        let index = self.bound_variables;
        let variable = self.new_variable(at)?;
        self.locals
            .push((name.to_name()?.text, Value::Number(variable)));
        let body = self.guarded(|reader| reader.number(body))?;
        let (mut rate, mut guard) = self.guarded(|reader| reader.chain_rule(at, body, index))?;
        self.locals.pop();
        self.bound_variables = index;
        self.replace(at, vec![&mut rate, &mut guard], index, &[place])?;
        self.required(guard);
        Ok(rate)
    }

    /// The derivative of `body` by variable `index`, wherever the guards that this adds are
    /// defined.
    fn chain_rule(
        &mut self,
        at: usize,
        (body, guard): Guarded<Term>,
        index: usize,
    ) -> Result<Term, Mistake> {
        let Self {
            claim_set:
                ClaimSet {
                    terms,
                    has_rough_derivative,
                    ..
                },
            guards,
            ..
        } = self;
        let moving = terms.parts_of(&[body, guard], |term| {
            terms.variables(term) >> index & 1 == 1
        });
        *has_rough_derivative |= moving.into_iter().any(|term| terms.is_rough(term));
        guards.push(guard);
        // Parts that cancelled must have slopes too, or the function may be defined at this point
        // alone.
        let rate = terms
            .derivative(guard, index, guards)
            .and_then(|_| terms.derivative(body, index, guards));
        rate.or_else(|stop| mistake(at, stop.reason()))
    }
}

/// Variables.
impl Reader {
    fn new_variable(&mut self, at: usize) -> Result<Term, Mistake> {
        let index = self.bound_variables;
        self.bound_variables += 1;
        check_limit(
            at,
            "variables inside one another",
            self.bound_variables,
            limits::LOCAL_NAMES,
        )?;
        Ok(self.terms().variable(index))
    }

    /// Replaces the variables from `first` on by `values`, in each of `targets`.
    fn replace(
        &mut self,
        at: usize,
        targets: Vec<&mut Term>,
        first: usize,
        values: &[Term],
    ) -> Result<(), Mistake> {
        let roots: Vec<Term> = targets.iter().map(|target| **target).collect();
        let images = self
            .terms()
            .substitute(&roots, first, values)
            .or_else(|stop| mistake(at, stop.reason()))?;
        for target in targets {
            *target = *images.get(target).unwrap_or(target);
        }
        images.keys().try_for_each(|_| self.spend(at))
    }
}
