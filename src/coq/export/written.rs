//! Expressions as the kernel's parser gives them: whether one is fit for Coq, and its text again.

use super::{Attempt, Omission};
use crate::kernel::language::{Builtin, Expression, Operator, Syntax, Text};

/// This bounds the depth of a formula as well as its length.
const MOST_TOKENS: usize = 2000;
const LONGEST_TEXT: usize = 50 * MOST_TOKENS;

pub(super) fn parse(text: &str) -> Attempt<Expression> {
    let expression = Expression::parse(&Text::alone(text))?;
    check_length(&expression)?;
    Ok(expression)
}

pub(super) fn check_length(expression: &Expression) -> Attempt<()> {
    if token_count(expression) > MOST_TOKENS {
        Err(Omission::LongExpression)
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

pub(super) fn mentions(expression: &Expression, name: &str) -> bool {
    expression.as_name() == Some(name)
        || expression
            .parts()
            .into_iter()
            .any(|part| mentions(part, name))
}

/// An equation stands for the difference of its sides.
pub(super) fn symbol(operator: Operator) -> char {
    match operator {
        Operator::Plus => '+',
        Operator::Minus | Operator::Equals => '-',
        Operator::Times => '*',
        Operator::Over => '/',
        Operator::Power => '^',
    }
}

/// Gives the text for a free name, where the other names are bound around it.
type Speller<'a> = &'a dyn Fn(&str, &[&str]) -> Attempt<String>;

/// Back in the claim language, with each name that is not `bound` as `spell` has it.
pub(super) fn text(expression: &Expression, spell: Speller, bound: &[&str]) -> Attempt<String> {
    let bound = [bound, &names_bound_by(expression)].concat();
    let parts = expression
        .parts()
        .into_iter()
        .map(|part| text(part, spell, &bound))
        .collect::<Attempt<Vec<_>>>()?;
    let text = match &expression.syntax {
        Syntax::Name(name) if bound.contains(&&name[..]) => name.clone(),
        Syntax::Name(name) => spell(name, &bound)?,
        Syntax::Number(literal) => literal.written.clone(),
        Syntax::Call(name, _) => format!("{name}({})", parts.join(", ")),
        Syntax::Pair(_) => format!("({})", parts.join(", ")),
        Syntax::List(_) => format!("[{}]", parts.join(", ")),
        Syntax::Negative(_) => format!("(-{})", parts[0]),
        Syntax::Operations(_, rest) => {
            let joined = rest
                .iter()
                .zip(&parts[1..])
                .map(|((operator, _), part)| format!(" {} {part}", symbol(*operator)));
            format!("({}{})", parts[0], joined.collect::<String>())
        }
    };
    if text.len() > LONGEST_TEXT {
        Err(Omission::LongExpression)
    } else {
        Ok(text)
    }
}

/// The variables of a search or a derivative, or the robot that a call names.
fn names_bound_by(expression: &Expression) -> Vec<&str> {
    let Syntax::Call(name, arguments) = &expression.syntax else {
        return Vec::new();
    };
    match Builtin::named(name) {
        Some(builtin) if builtin.binds_variables() => arguments[1..]
            .iter()
            .step_by(3)
            .filter_map(Expression::as_name)
            .collect(),
        Some(builtin) if builtin.names_a_robot() => arguments[0].as_name().into_iter().collect(),
        _ => Vec::new(),
    }
}
