//! Keys of the whole file that stand below a table's header, where TOML gives them to that table.

use crate::kernel::language::{Layout, Mistake};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// One of [`Layout::KEYS`] inside a table. It may also be a constant, a robot or a claim of that
/// name.
struct InnerKey<'a> {
    /// The names of the table: one, or two for such as `[claims.bound]`.
    table: Vec<&'a str>,
    key: &'a str,
    at: usize,
    value: &'a Spanned<DeValue<'a>>,
}

impl InnerKey<'_> {
    fn advice(&self) -> String {
        let (key, table) = (self.key, self.table.join("."));
        format!(
            "`{key}` is below [{table:.60}], so it belongs to that table; a key of the whole file \
             goes above the first table"
        )
    }

    /// Deeper down, such a key may be rightly there, with a mistake in its value.
    fn holds(&self, at: usize) -> bool {
        let end = if self.table.len() == 1 {
            self.value.span().end
        } else {
            self.at + self.key.len()
        };
        (self.at..=end).contains(&at)
    }

    /// Whether this is an `evacuate` that lists robots of the document, as nothing but the file's
    /// own can.
    fn lists_leavers(&self, document: &DeTable) -> bool {
        let is_robot = |item: &Spanned<DeValue>| {
            let robots = document.get("robots").zip(item.get_ref().as_str());
            robots.is_some_and(|(robots, name)| robots.get_ref().get(name).is_some())
        };
        self.key == "evacuate"
            && self
                .value
                .get_ref()
                .as_array()
                .is_some_and(|items| items.iter().any(is_robot))
    }

    fn mistake(&self) -> Mistake {
        Mistake {
            at: self.at,
            cause: self.advice(),
            circumstance: None,
        }
    }
}

/// Those in `table`, whose own names are `path`, and in the tables inside it.
fn inner_keys<'a>(table: &'a DeTable<'a>, path: &[&'a str]) -> Vec<InnerKey<'a>> {
    let mut found = Vec::new();
    for (name, value) in table {
        let key: &str = name.get_ref();
        if !path.is_empty() && Layout::KEYS.contains(&key) {
            found.push(InnerKey {
                table: path.into(),
                key,
                at: name.span().start,
                value,
            });
        }
        if let Some(inner) = value.get_ref().as_table().filter(|_| path.len() < 2) {
            found.extend(inner_keys(inner, &[path, &[key]].concat()));
        }
    }
    found
}

/// An `evacuate` that was surely meant for the whole file.
pub(super) fn leavers(source: &str) -> Option<Mistake> {
    let document = DeTable::parse(source).ok()?.into_inner();
    inner_keys(&document, &[])
        .iter()
        .find(|inner| inner.lists_leavers(&document))
        .map(InnerKey::mistake)
}

/// The mistake with its cause put down to a misplaced key, if one would explain it.
pub(super) fn explain(source: &str, mistake: Mistake) -> Mistake {
    // A file that is too large is refused at its start, and must not be parsed.
    if mistake.is_out_of_time() || mistake.at == 0 {
        return mistake;
    }
    let Ok(document) = DeTable::parse(source).map(Spanned::into_inner) else {
        return mistake;
    };
    let keys = inner_keys(&document, &[]);
    if let Some(inner) = keys.iter().find(|inner| inner.holds(mistake.at)) {
        return Mistake {
            at: mistake.at,
            cause: format!("{} ({})", inner.advice(), mistake.cause),
            circumstance: None,
        };
    }
    keys.iter()
        .find(|inner| inner.lists_leavers(&document))
        .map_or(mistake, InnerKey::mistake)
}
