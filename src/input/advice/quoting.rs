//! Advice on keys and values that TOML needs in quotes. The text may not parse, so it goes by the
//! line.

use super::{LONGEST_QUOTED, line_around};
use crate::kernel::language::{Head, Layout, Text};
use rug::Integer;
use toml::Spanned;
use toml::de::DeValue;

/// For text that is not TOML at the offset `at`, or a value there of the wrong kind.
pub(super) fn on(source: &str, at: usize) -> Option<String> {
    of_dotted_key(source, at).or_else(|| of_entry(source, at))
}

/// The line with its key and its value in quotes, if either lacks them.
fn of_entry(source: &str, at: usize) -> Option<String> {
    let line = line_at(source, at)?;
    let (key, value) = line
        .split_once('=')
        .filter(|(key, _)| !key.ends_with(['<', '>']) && !line.contains("=="))?;
    let (key, value) = (key.trim(), value.trim());
    let is_plain = |text: &str| !text.is_empty() && !text.contains(['"', '\'', '\\', '{', '[']);
    let may_be_key = table_at(source, at) != "let" || Head::parse(&Text::alone(key)).is_ok();
    let key_needs_quotes = is_plain(key) && !key.split('.').all(is_bare) && may_be_key;
    let formula = value.split('#').next().unwrap_or_default().trim();
    let is_list = key == "evacuate" || table_at(source, at) == "robots";
    let value_needs_quotes = is_plain(formula) && !is_list && !is_toml_value(formula);
    let key = if key_needs_quotes {
        format!("\"{key}\"")
    } else {
        key.into()
    };
    // TOML's numbers may have underscores, and ours may not.
    let value = if value_needs_quotes {
        format!("\"{}\"", without_digit_groups(formula))
    } else {
        value.into()
    };
    (key_needs_quotes || value_needs_quotes).then(|| format!("; write `{key} = {value}`"))
}

/// For a mistake in a key such as `thm3.1`, which TOML reads as a table `thm3` with a key `1`.
pub(super) fn of_dotted_key(source: &str, at: usize) -> Option<String> {
    let line = line_at(source, at)?;
    let before = line_around(source, at).0.trim_start();
    if let Some(header) = line
        .strip_prefix('[')
        .and_then(|rest| rest.split_once(']'))
        .map(|(header, _)| header)
    {
        let (table, key) = header
            .split_once('.')
            .filter(|(table, _)| Layout::KEYS.contains(table))?;
        return Some(format!(
            "; a key with a dot needs quotes: write `[{table}.{}]`",
            quoted_with_dots(table, key)?
        ));
    }
    let (key, value) = line
        .split_once('=')
        .filter(|(key, _)| before.len() <= key.len())?;
    // Beside `c.that`, a `c.comment` is meant as a key of the claim.
    if key.rsplit_once('.').is_some_and(|(name, field)| {
        field.trim() != "that" && source.contains(&format!("{name}.that"))
    }) {
        return None;
    }
    let table = table_at(source, at);
    let quoted = quoted_with_dots(table, key.trim())?;
    match table {
        "let" | "robots" if key.trim().split('.').all(is_bare) => Some(format!(
            "; a name cannot have a dot: write `{}={value}`",
            key.replace('.', "_")
        )),
        "claims" | "statements" | "findings" => Some(format!(
            "; a key with a dot needs quotes: write `{quoted} ={value}`"
        )),
        _ => None,
    }
}

/// `"a.1".that` for `a.1.that`. `None` if no dot is part of the name.
fn quoted_with_dots(table: &str, key: &str) -> Option<String> {
    let (name, field) = match key.rsplit_once('.') {
        Some((name, field)) if Layout::CLAIM_KEYS.contains(&field) => (name, &key[name.len()..]),
        _ => (key, ""),
    };
    // In these two tables, a word after a dot may well be a key.
    let has_keys_below = ["statements", "findings"].contains(&table);
    let is_in_name = |part: &str| !has_keys_below || part.starts_with(|c: char| c.is_ascii_digit());
    (name.split('.').skip(1).any(is_in_name) && !name.contains(['"', '\'']))
        .then(|| format!("\"{name}\"{field}"))
}

/// The library also takes an integer with an underscore that is followed by anything at all.
fn is_toml_value(text: &str) -> bool {
    match DeValue::parse(text).map(Spanned::into_inner) {
        Ok(DeValue::Integer(integer)) if integer.radix() == 10 => {
            integer.as_str().parse::<Integer>().is_ok()
        }
        value => value.is_ok(),
    }
}

fn is_bare(key: &str) -> bool {
    !key.is_empty()
        && key
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
}

/// `1000*a_1` for `1_000*a_1`.
fn without_digit_groups(formula: &str) -> String {
    let (mut is_in_number, mut is_in_name) = (false, false);
    let is_kept = |&c: &char| {
        is_in_number = !is_in_name && (c.is_ascii_digit() || (is_in_number && c == '_'));
        is_in_name = !is_in_number && (c.is_alphanumeric() || c == '_');
        !(is_in_number && c == '_')
    };
    formula.chars().filter(is_kept).collect()
}

/// `None` if it is too long to repeat.
fn line_at(source: &str, at: usize) -> Option<String> {
    let (before, after) = line_around(source, at);
    (before.len() + after.len() <= LONGEST_QUOTED)
        .then(|| format!("{before}{after}").trim().to_owned())
}

/// The name in the last header above an offset.
fn table_at(source: &str, at: usize) -> &str {
    let mut above = source[..source.floor_char_boundary(at)].lines().rev();
    above
        .find_map(|line| Some(line.trim().strip_prefix('[')?.split_once(']')?.0.trim()))
        .unwrap_or_default()
}
