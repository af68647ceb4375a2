//! The layout of a claim file: its TOML tables, as text that has no meaning yet.

use super::Remarks;
use super::mistake::{Mistake, check_limit, mistake, unknown};
use crate::limits;
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// A key, a string or the very digits of an unquoted number, with its byte offset in the source.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub(crate) value: String,
    pub(crate) at: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenClaim {
    pub(crate) key: String,
    pub(crate) that: Text,
    pub(crate) by: Option<Text>,
    pub(crate) argued: Option<String>,
    pub(crate) remarks: Remarks,
}

/// Everything is in the order written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub(crate) title: Option<String>,
    /// Empty if the file does not say who must leave.
    pub(crate) evacuate: Vec<Text>,
    /// The keys and values of `[let]`.
    pub(crate) definitions: Vec<(Text, Text)>,
    /// Each robot's name and moves.
    pub(crate) robots: Vec<(Text, Vec<Text>)>,
    pub(crate) claims: Vec<WrittenClaim>,
}

type Item<'a> = Spanned<DeValue<'a>>;

pub(super) fn check_size(source: &str) -> Result<(), Mistake> {
    check_limit(0, "MiB", source.len().div_ceil(1 << 20), limits::CLAIM_FILE_BYTES >> 20)
}

impl Layout {
    pub(crate) fn read(source: &str) -> Result<Self, Mistake> {
        Source(source).layout(true)
    }

    /// Ignores `[claims]`, mistakes and all.
    pub(crate) fn read_without_claims(source: &str) -> Result<Self, Mistake> {
        Source(source).layout(false)
    }
}

struct Source<'a>(&'a str);

impl<'a> Source<'a> {
    fn layout(&self, with_claims: bool) -> Result<Layout, Mistake> {
        check_size(self.0)?;
        let table =
            DeTable::parse(self.0).or_else(|error| mistake(error.span().unwrap_or(0..0).start, error.message()));
        let document = Spanned::new(0..0, DeValue::Table(table?.into_inner()));
        self.check_keys(&document, &["title", "evacuate", "let", "robots", "claims"])?;
        let part = |key: &str| document.get_ref().get(key);
        let mut layout = Layout { title: self.prose(part("title"))?, ..Layout::default() };
        layout.evacuate = self.texts(part("evacuate"))?;
        if let Some(nobody) = part("evacuate").filter(|_| layout.evacuate.is_empty()) {
            return mistake(nobody.span().start, "`evacuate` must name at least one robot");
        }
        for (key, item) in self.entries(part("let"))? {
            layout.definitions.push((key, self.text(item)?));
        }
        for (name, item) in self.entries(part("robots"))? {
            check_limit(name.at, "robots", layout.robots.len() + 1, limits::ROBOTS)?;
            layout.robots.push((name, self.texts(Some(item))?));
        }
        for (count, step) in (1..).zip(layout.robots.iter().flat_map(|robot| &robot.1)) {
            check_limit(step.at, "moves", count, limits::MOVES)?;
        }
        let claims = part("claims").filter(|_| with_claims);
        for (key, item) in self.entries(claims)? {
            check_limit(key.at, "claims", layout.claims.len() + 1, limits::CLAIMS)?;
            check_limit(key.at, "bytes in a key", key.value.len(), limits::NAME_BYTES)?;
            layout.claims.push(self.claim(key, item, claims)?);
        }
        Ok(layout)
    }

    /// `all` is the table of claims.
    fn claim(&self, key: Text, item: &Item<'a>, all: Option<&Item<'a>>) -> Result<WrittenClaim, Mistake> {
        if !item.get_ref().is_table() {
            return Ok(WrittenClaim { key: key.value, that: self.text(item)?, ..WrittenClaim::default() });
        }
        self.check_keys(item, &["that", "source", "by", "argued", "rests_on", "note", "rank"])?;
        let field = |name: &str| item.get_ref().get(name);
        let text = |name: &str| field(name).map(|item| self.text(item)).transpose();
        let Some(that) = text("that")? else { return mistake(key.at, "a claim needs `that`") };
        let rank = text("rank")?.map(|rank| rank.value.parse().or(mistake(rank.at, "a rank is a whole number")));
        let (source, note, rank) = (self.prose(field("source"))?, self.prose(field("note"))?, rank.transpose()?);
        let mut rests_on = Vec::new();
        for Text { value, at } in self.texts(field("rests_on"))? {
            if !value.contains('/') && all.and_then(|all| all.get_ref().get(&value[..])).is_none() {
                return unknown(at, "claim", &value, self.entries(all)?.iter().map(|entry| &entry.0.value));
            }
            rests_on.push(value);
        }
        let (by, argued, remarks) =
            (text("by")?, self.prose(field("argued"))?, Remarks { source, note, rank, rests_on });
        Ok(WrittenClaim { key: key.value, that, by, argued, remarks })
    }

    fn check_keys(&self, table: &Item<'a>, known: &[&str]) -> Result<(), Mistake> {
        match self.entries(Some(table))?.into_iter().find(|(key, _)| !known.contains(&&key.value[..])) {
            Some((key, _)) => unknown(key.at, "key", &key.value, known),
            None => Ok(()),
        }
    }

    fn entries<'b>(&self, table: Option<&'b Item<'a>>) -> Result<Vec<(Text, &'b Item<'a>)>, Mistake> {
        let Some(item) = table else { return Ok(Vec::new()) };
        let Some(table) = item.get_ref().as_table() else { return mistake(item.span().start, "expected a table") };
        let mut entries: Vec<_> =
            table.iter().map(|(key, item)| (self.locate(key.get_ref(), key.span()), item)).collect();
        entries.sort_by_key(|entry| entry.0.at);
        Ok(entries)
    }

    fn texts(&self, list: Option<&Item>) -> Result<Vec<Text>, Mistake> {
        let Some(item) = list else { return Ok(Vec::new()) };
        let Some(items) = item.get_ref().as_array() else {
            return mistake(item.span().start, "expected a list in [ ]");
        };
        items.iter().map(|item| self.text(item)).collect()
    }

    fn prose(&self, item: Option<&Item>) -> Result<Option<String>, Mistake> {
        item.map(|item| Ok(self.text(item)?.value)).transpose()
    }

    fn text(&self, item: &Item) -> Result<Text, Mistake> {
        let value = match item.get_ref() {
            DeValue::String(text) => text,
            DeValue::Float(number) => number.as_str(),
            DeValue::Integer(number) if number.radix() == 10 => number.as_str(),
            _ => return mistake(item.span().start, "expected text in quotes, or a decimal"),
        };
        Ok(self.locate(value, item.span()))
    }

    fn locate(&self, value: &str, span: Range<usize>) -> Text {
        let inside = self.0.get(span.clone()).and_then(|written| written.find(value));
        Text { value: value.into(), at: span.start + inside.unwrap_or(0) }
    }
}
