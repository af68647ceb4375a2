//! The forms that bind variables: `sup`, `inf`, `root` and `deriv`.

use super::mistake::{Mistake, check_limit, mistake};
use super::reader::{Reader, Value};
use super::syntax::{Expression, Form};
use super::{Goal, Statement};
use crate::enclosure::{Function, Problem, Term, Unknown};
use crate::limits;

impl Reader {
    fn new_variable(&mut self, at: usize) -> Result<Term, Mistake> {
        self.bound_variables += 1;
        check_limit(at, "variables inside one another", self.bound_variables, limits::LOCAL_NAMES)?;
        Ok(self.statement.terms.variable(self.bound_variables - 1))
    }

    /// Replaces the variables from `first` on by `values`, in each of `targets`.
    fn replace(&mut self, at: usize, targets: &mut [Term], first: usize, values: &[Term]) -> Result<(), Mistake> {
        let images = self.terms().substitute(targets, first, values).or_else(|stop| mistake(at, stop.reason()))?;
        targets.iter_mut().for_each(|term| *term = *images.get(term).unwrap_or(term));
        images.keys().try_for_each(|_| self.spend(at))
    }

    /// Registers a search over `ranges`, which are triples `x, LO, HI`, and returns its number.
    /// Each `x` stands for `LO + u (HI - LO)`, so a range may depend on the ones before it.
    fn search(
        &mut self,
        at: usize,
        goal: Goal,
        ranges: &[&[Expression]],
        outputs: impl FnOnce(&mut Self) -> Result<Vec<Term>, Mistake>,
    ) -> Result<usize, Mistake> {
        check_limit(at, "variables", ranges.len(), limits::VARIABLES)?;
        let (first, locals, guards) = (self.bound_variables, self.locals.len(), self.guards.len());
        // `all` will be the coordinates, then the outputs, then the guard.
        let (mut names, mut all) = (Vec::new(), Vec::new());
        for range in ranges {
            let [name, lo, hi] = range else { return mistake(at, "each variable needs its range: x, LO, HI") };
            let (lo, hi) = (self.number(lo)?, self.number(hi)?);
            let length = self.terms().sub(hi, lo);
            self.partial(Function::Ordered, length);
            let unit = self.new_variable(at)?;
            let offset = self.terms().mul(unit, length);
            let value = self.terms().add(lo, offset);
            self.locals.push((name.name()?.into(), Value::Number(value)));
            names.push(name.name()?.to_owned());
            all.push(value);
        }
        all.extend(outputs(self)?);
        let inner = self.guards.split_off(guards);
        let (constant, moving): (Vec<_>, Vec<_>) = inner.into_iter().partition(|&g| self.terms().is_constant(g));
        self.guards.extend(constant);
        all.push(self.terms().all_defined(&moving));
        self.bound_variables = first;
        self.locals.truncate(locals);
        if all.iter().any(|&term| self.statement.terms.variables(term) & ((1 << first) - 1) != 0) {
            return mistake(at, "this depends on an outer variable; only sup(sup(...)) and inf(inf(...)) may nest so");
        }
        if first > 0 {
            let from_zero: Vec<Term> = (0..ranges.len()).map(|i| self.terms().variable(i)).collect();
            self.replace(at, &mut all, first, &from_zero)?;
        }
        let problem = Problem {
            coordinates: names.into_iter().zip(all.iter().copied()).collect(),
            outputs: all[ranges.len()..all.len() - 1].to_vec(),
            guard: all[all.len() - 1],
        };
        let label = self.next_label();
        let entry = self.statement.searches.entry((goal, problem));
        let index = entry.index();
        entry.or_insert(label);
        Ok(index)
    }

    pub(super) fn extremum(&mut self, at: usize, name: &str, mut arguments: &[Expression]) -> Result<Term, Mistake> {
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
        let sign = if name == "sup" { 1 } else { -1 };
        let search = self.search(at, Goal::Maximum, &ranges, |reader| {
            let body = reader.number(body)?;
            Ok(vec![reader.terms().scale(body, sign)])
        })?;
        let maximum = self.unknown(Unknown::Maximum { search });
        Ok(self.terms().scale(maximum, sign))
    }

    /// The coordinates of the only solution of an equation, or of a list of them.
    pub(super) fn roots(&mut self, at: usize, arguments: &[Expression]) -> Result<Vec<Term>, Mistake> {
        let ranges: Vec<_> = arguments[1..].chunks(3).collect();
        let equations = if let Form::List(items) = &arguments[0].form { items } else { &arguments[..1] };
        if equations.len() != ranges.len() {
            return mistake(at, "expected root(EXPR, x, LO, HI), or a list of equations with a range for each unknown");
        }
        let search = self.search(at, Goal::Root, &ranges, |reader| {
            equations.iter().map(|equation| reader.residual(equation)).collect()
        })?;
        Ok((0..ranges.len()).map(|variable| self.unknown(Unknown::Root { search, variable })).collect())
    }

    fn residual(&mut self, equation: &Expression) -> Result<Term, Mistake> {
        if let Form::Chain(links) = &equation.form
            && let [(_, left), ("=", right)] = &links[..]
        {
            let (left, right) = (self.number(left)?, self.number(right)?);
            return Ok(self.terms().sub(left, right));
        }
        self.number(equation)
    }

    /// `deriv(EXPR, x, AT)`. Where `x` is a variable or a parameter, `AT` may be left out.
    pub(super) fn derivative(&mut self, at: usize, arguments: &[Expression]) -> Result<Term, Mistake> {
        let is_local = |x: &Expression| x.name().is_ok_and(|x| self.locals.iter().any(|local| local.0 == x));
        let (body, name, place) = match arguments {
            [body, name] if is_local(name) => (body, name, name),
            [body, name, place] => (body, name, place),
            _ => return mistake(at, "expected deriv(EXPR, x, AT), or deriv(EXPR, x) where x is a variable"),
        };
        let (place, index) = (self.number(place)?, self.bound_variables);
        let variable = self.new_variable(at)?;
        self.locals.push((name.name()?.into(), Value::Number(variable)));
        let (rate, guard) = self.guarded(|reader| {
            let (body, guard) = reader.guarded(|reader| reader.number(body))?;
            let Reader { statement: Statement { terms, has_rough_derivative, .. }, guards, .. } = reader;
            let moving = terms.parts_of(&[body, guard], |term| terms.variables(term) >> index & 1 == 1);
            *has_rough_derivative |= moving.into_iter().any(|term| terms.is_rough(term));
            guards.push(guard);
            // Parts that cancelled must have slopes too, or the function may be defined at this point alone.
            let rate = terms.derivative(guard, index, guards).and_then(|_| terms.derivative(body, index, guards));
            rate.or_else(|stop| mistake(at, stop.reason()))
        })?;
        self.locals.pop();
        self.bound_variables = index;
        let mut both = [rate, guard];
        self.replace(at, &mut both, index, &[place])?;
        self.required(both[1]);
        Ok(both[0])
    }
}
