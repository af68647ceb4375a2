//! Expressions as the kernel's parser gives them: whether one is short enough for Coq, and which
//! names it depends on.

use crate::coq::export::gap::{GapReason, OrGap};
use crate::kernel::language::{Builtin, Expression, Syntax, Text};

/// This bounds the depth of a formula as well as its length.
const MOST_TOKENS: usize = 2000;

pub(crate) fn parse(text: &str) -> OrGap<Expression> {
    let expression = Expression::parse(&Text::alone(text))?;
    check_length(&expression)?;
    Ok(expression)
}

pub(crate) fn check_length(expression: &Expression) -> OrGap<()> {
    if token_count(expression) > MOST_TOKENS {
        Err(GapReason::LongExpression)
    } else {
        Ok(())
    }
}

/// Without the brackets that only group.
fn token_count(expression: &Expression) -> usize {
    let parts = expression.parts();
    let own = match expression.syntax {
        Syntax::Number(_) | Syntax::Name(_) | Syntax::Negative(_) => 1,
        Syntax::Operations(..) => parts.len() - 1,
        Syntax::Pair(_) | Syntax::List(_) => parts.len() + 1,
        Syntax::Call(..) => parts.len() + 2,
    };
    own + parts.into_iter().map(token_count).sum::<usize>()
}

/// Whether `name` occurs in the expression, other than as a variable that the expression binds or
/// as a robot.
pub(super) fn is_free_in(name: &str, expression: &Expression) -> bool {
    let is_free = |part| is_free_in(name, part);
    let Syntax::Call(function, arguments) = &expression.syntax else {
        return expression.as_name() == Some(name) || expression.parts().into_iter().any(is_free);
    };
    match (Builtin::named(function), &arguments[..]) {
        // `deriv(BODY, x)` is the derivative at the outer `x`.
        (Some(Builtin::Deriv), [_, _]) => arguments.iter().any(is_free),
        (Some(builtin), [body, ranges @ ..]) if builtin.binds_variables() => {
            // A variable is bound in the body and in the ranges after its own.
            for range in ranges.chunks(3) {
                if range[1..].iter().any(is_free) {
                    return true;
                }
                if range[0].as_name() == Some(name) {
                    return false;
                }
            }
            is_free(body)
        }
        (Some(builtin), [_, rest @ ..]) if builtin.names_a_robot() => rest.iter().any(is_free),
        _ => arguments.iter().any(is_free),
    }
}
