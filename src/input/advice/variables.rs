//! Advice on a name that is not defined. It is often a variable that lacks its range.

use super::{LONGEST_QUOTED, suggestion};
use crate::kernel::statement::{Head, Layout, Text, words};

/// The name is at the offset `at` of `source`, which is a claim file or an expression.
pub(super) fn on(name: &str, known: &[String], source: &str, at: usize) -> String {
    // `phi` and `psi` are names of their own.
    let candidates = known.iter().map(String::as_str).filter(|other| *other != "pi" || !["phi", "psi"].contains(&name));
    let question = suggestion(name, candidates);
    if !question.is_empty() {
        return question;
    }
    let Ok(layout) = Layout::read(source).or_else(|_| Layout::read_without_claims(source)) else {
        return format!("; a variable needs a range, as in `sup(..., {name}, LO, HI)` or `inf(..., {name}, LO, HI)`");
    };
    let holds = |text: &Text| (text.at..=text.at + text.value.len()).contains(&at);
    let constant = format!("define it in [let], as in `{name} = \"1.5\"`");
    if let Some(claim) = layout.claims.iter().find(|claim| holds(&claim.that)) {
        let form = for_all(name, &claim.that.value).unwrap_or(format!("sup(LEFT - RIGHT, {name}, LO, HI) <= 0"));
        return format!("; to claim this for every {name} in a range from LO to HI, write `{form}`. Or {constant}");
    }
    match layout.definitions.iter().find(|(_, body)| holds(body)).map(|(key, _)| Head::parse(key)) {
        Some(Ok(Head::Constants(names))) if names.len() == 1 => {
            format!("; for a function of {name}, write the key as `\"{}({name})\"`. Or {constant}", names[0].text)
        }
        _ => format!("; {constant}"),
    }
}

/// The claim that one inequality holds for all values of `name` in a closed range.
fn for_all(name: &str, claim: &str) -> Option<String> {
    let is_relation = |c: char| "<>=≤≥".contains(c);
    let (left, rest) = claim.split_at(claim.find(is_relation)?);
    let right = rest.trim_start_matches(is_relation);
    let relation = &rest[..rest.len() - right.len()];
    if right.contains(is_relation) || relation == "=" || claim.len() > LONGEST_QUOTED {
        return None;
    }
    let [of_left, of_right] = if relation.starts_with(['<', '≤']) { ["sup", "inf"] } else { ["inf", "sup"] };
    let (left, right, range) = (left.trim(), right.trim(), format!("{name}, LO, HI"));
    let has_name = |side: &str| words(side).iter().any(|word| word == name);
    Some(match (has_name(left), has_name(right)) {
        (true, false) => format!("{of_left}({left}, {range}) {relation} {right}"),
        (false, true) => format!("{left} {relation} {of_right}({right}, {range})"),
        _ if right.chars().all(char::is_alphanumeric) => format!("{of_left}({left} - {right}, {range}) {relation} 0"),
        _ => format!("{of_left}({left} - ({right}), {range}) {relation} 0"),
    })
}
