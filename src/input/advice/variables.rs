//! Advice on a name that is not defined. It is often a variable that lacks its range.

use super::{LONGEST_QUOTED, suggestion};
use crate::kernel::language::{Head, Layout, Text, words};

/// The name is at the offset `at` of `source`, which is a claim file or an expression.
pub(super) fn on(name: &str, known: &[String], source: &str, at: usize) -> String {
    // `phi` and `psi` are names of their own.
    let candidates = known
        .iter()
        .map(String::as_str)
        .filter(|other| *other != "pi" || !["phi", "psi"].contains(&name));
    let question = suggestion(name, candidates);
    if !question.is_empty() {
        return question;
    }
    if ["oo", "infinity", "infty"].contains(&&name.to_lowercase()[..]) {
        return "; a range must be finite, so change the variable, as by t = 1/x, or bound the \
                tail by an argument"
            .into();
    }
    let Ok(layout) = Layout::read(source).or_else(|_| Layout::read_without_claims(source)) else {
        return format!(
            "; a variable needs a range, as in `sup(..., {name}, LO, HI)` or `inf(..., {name}, \
             LO, HI)`"
        );
    };
    let holds = |text: &Text| (text.at..=text.at + text.value.len()).contains(&at);
    let constant = format!("define it in [let], as in `{name} = \"1.5\"`");
    if let Some(claim) = layout.claims.iter().find(|claim| holds(&claim.that)) {
        return match for_all(name, &claim.that.value) {
            Some(form) => {
                format!(
                    "; to claim this for every {name} in a range from LO to HI, write `{form}`. \
                     Or {constant}"
                )
            }
            None => {
                format!(
                    "; {constant}. If it is a variable, give it a range in `sup(..., {name}, LO, \
                     HI)` or `inf`"
                )
            }
        };
    }
    match layout
        .definitions
        .iter()
        .find(|(_, body)| holds(body))
        .map(|(key, _)| Head::parse(key))
    {
        Some(Ok(Head::Constants(names))) if names.len() == 1 => {
            format!(
                "; for a function of {name}, write the key as `\"{}({name})\"`. Or {constant}",
                names[0].text
            )
        }
        _ => format!("; {constant}"),
    }
}

/// The claim that one inequality holds for all values of `name` in a closed range. `None` unless
/// that is likely meant.
fn for_all(name: &str, claim: &str) -> Option<String> {
    let is_relation = |c: char| "<>=≤≥".contains(c);
    let (left, rest) = claim.split_at(claim.find(is_relation)?);
    let right = rest.trim_start_matches(is_relation);
    let relation = &rest[..rest.len() - right.len()];
    let has_own_ranges = words(claim)
        .iter()
        .any(|word| ["sup", "inf", "root", "optimum", "polygon"].contains(&&word[..]));
    if right.contains(is_relation)
        || has_own_ranges
        || relation == "="
        || claim.len() > LONGEST_QUOTED
    {
        return None;
    }
    let [of_left, of_right] = if relation.starts_with(['<', '≤']) {
        ["sup", "inf"]
    } else {
        ["inf", "sup"]
    };
    let (left, right, range) = (left.trim(), right.trim(), format!("{name}, LO, HI"));
    let has_name = |side: &str| words(side).iter().any(|word| word == name);
    Some(match (has_name(left), has_name(right)) {
        // A lone name is more likely a constant.
        (true, false) if left == name => return None,
        (false, true) if right == name => return None,
        (true, false) => format!("{of_left}({left}, {range}) {relation} {right}"),
        (false, true) => format!("{left} {relation} {of_right}({right}, {range})"),
        _ if right.chars().all(char::is_alphanumeric) => {
            format!("{of_left}({left} - {right}, {range}) {relation} 0")
        }
        _ => format!("{of_left}({left} - ({right}), {range}) {relation} 0"),
    })
}
