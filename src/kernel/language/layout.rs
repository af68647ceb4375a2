//! The layout of a claim file: its TOML tables, as text that has no meaning yet.

use super::mistake::{Circumstance, Mistake, check_limit, mistake, mistake_in, unknown};
use super::{Expectation, Remarks, unquoted};
use crate::kernel::limits;
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// A key, a string or the very digits of an unquoted number, with its byte offset in the source.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub(crate) value: String,
    pub(crate) at: usize,
}

impl Text {
    /// A text that is the whole of its source.
    pub(crate) fn alone(value: &str) -> Self {
        Self {
            value: value.into(),
            at: 0,
        }
    }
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
    check_limit(
        0,
        "MiB",
        source.len().div_ceil(1 << 20),
        limits::CLAIM_FILE_BYTES >> 20,
    )
}

impl Layout {
    /// The keys at the top of a file.
    /// The last three tell readers what the verdicts mean for a paper. No verdict depends on them.
    pub(crate) const KEYS: [&str; 8] = [
        "title",
        "evacuate",
        "let",
        "robots",
        "claims",
        "paper",
        "statements",
        "findings",
    ];

    /// The keys of a claim.
    pub(crate) const CLAIM_KEYS: [&str; 8] = [
        "that", "source", "by", "argued", "rests_on", "note", "rank", "expect",
    ];

    pub(crate) fn read(text: &str) -> Result<Self, Mistake> {
        let source = Source(text);
        let document = source.document()?;
        let layout = source.all_but_claims(&document)?;
        Ok(Self {
            claims: source.claims(field(&document, "claims"))?,
            ..layout
        })
    }

    /// Ignores `[claims]`, mistakes and all.
    pub(crate) fn read_without_claims(text: &str) -> Result<Self, Mistake> {
        let source = Source(text);
        source.all_but_claims(&source.document()?)
    }
}

fn field<'a, 'b>(table: &'b Item<'a>, key: &str) -> Option<&'b Item<'a>> {
    table.get_ref().get(key)
}

/// Whether `written` is `text` between quotes. Escapes and line ends are left to the library.
fn is_quotation_of(written: &str, text: &str) -> bool {
    let inside = |quote: &&str| written.strip_prefix(*quote)?.strip_suffix(*quote);
    let inside = ["\"\"\"", "'''", "\"", "'"].iter().find_map(inside);
    inside.is_some_and(|inside| inside == text || inside.contains(['\\', '\n']))
}

fn rank(text: &Text) -> Result<u32, Mistake> {
    text.value
        .parse()
        .or_else(|_| mistake(text.at, "a rank is a non-negative integer"))
}

fn expectation(word: &Text, is_argued: bool) -> Result<Expectation, Mistake> {
    match &word.value[..] {
        _ if is_argued => mistake(
            word.at,
            "an `argued` claim is neither proved nor refuted, so it has no `expect`",
        ),
        "proved" => Ok(Expectation::Proved),
        "refuted" => Ok(Expectation::Refuted),
        _ => mistake(word.at, "`expect` is \"proved\" or \"refuted\""),
    }
}

/// The text of the file, in which its items are located.
struct Source<'a>(&'a str);

/// The parts of a claim file. One that is absent is empty.
impl<'a> Source<'a> {
    fn document(&self) -> Result<Item<'a>, Mistake> {
        check_size(self.0)?;
        let table = DeTable::parse(self.0).or_else(|error| {
            mistake_in(
                Circumstance::Quoting,
                error.span().unwrap_or(0..0).start,
                error.message(),
            )
        })?;
        let document = Spanned::new(0..0, DeValue::Table(table.into_inner()));
        self.check_keys(&document, &Layout::KEYS)?;
        Ok(document)
    }

    fn all_but_claims(&self, document: &Item<'a>) -> Result<Layout, Mistake> {
        Ok(Layout {
            title: self.prose(field(document, "title"))?,
            evacuate: self.leavers(field(document, "evacuate"))?,
            definitions: self.definitions(field(document, "let"))?,
            robots: self.robots(field(document, "robots"))?,
            claims: Vec::new(),
        })
    }

    fn leavers(&self, list: Option<&Item<'a>>) -> Result<Vec<Text>, Mistake> {
        let names = self.texts(list)?;
        match list {
            Some(list) if names.is_empty() => {
                mistake(list.span().start, "`evacuate` must name at least one robot")
            }
            _ => Ok(names),
        }
    }

    fn definitions(&self, table: Option<&Item<'a>>) -> Result<Vec<(Text, Text)>, Mistake> {
        self.entries(table)?
            .into_iter()
            .map(|(key, body)| Ok((key, self.text(body)?)))
            .collect()
    }

    fn robots(&self, table: Option<&Item<'a>>) -> Result<Vec<(Text, Vec<Text>)>, Mistake> {
        let mut robots = Vec::new();
        for (name, moves) in self.entries(table)? {
            check_limit(name.at, "robots", robots.len() + 1, limits::ROBOTS)?;
            robots.push((name, self.texts(Some(moves))?));
        }
        for (count, step) in (1..).zip(robots.iter().flat_map(|(_, moves)| moves)) {
            check_limit(step.at, "moves", count, limits::MOVES)?;
        }
        Ok(robots)
    }

    fn claims(&self, table: Option<&Item<'a>>) -> Result<Vec<WrittenClaim>, Mistake> {
        let Some(table) = table else {
            return Ok(Vec::new());
        };
        let mut claims = Vec::new();
        for (key, item) in self.entries(Some(table))? {
            check_limit(key.at, "claims", claims.len() + 1, limits::CLAIMS)?;
            check_limit(
                key.at,
                "bytes in a key",
                key.value.len(),
                limits::NAME_BYTES,
            )?;
            claims.push(self.claim(key, item, table)?);
        }
        Ok(claims)
    }

    /// A claim is a table, or just its `that`. `claims` is the table of them all.
    fn claim(
        &self,
        key: Text,
        item: &Item<'a>,
        claims: &Item<'a>,
    ) -> Result<WrittenClaim, Mistake> {
        if !item.get_ref().is_table() {
            return Ok(WrittenClaim {
                key: key.value,
                that: self.text(item)?,
                ..WrittenClaim::default()
            });
        }
        self.check_keys(item, &Layout::CLAIM_KEYS)?;
        let Some(that) = field(item, "that") else {
            return mistake(key.at, "a claim needs `that`");
        };
        Ok(WrittenClaim {
            key: key.value,
            that: self.text(that)?,
            by: self.optional_text(field(item, "by"))?,
            argued: self.prose(field(item, "argued"))?,
            remarks: self.remarks(item, claims)?,
        })
    }

    fn remarks(&self, claim: &Item<'a>, claims: &Item<'a>) -> Result<Remarks, Mistake> {
        let is_argued = field(claim, "argued").is_some();
        let expected = self.optional_text(field(claim, "expect"))?;
        Ok(Remarks {
            source: self.prose(field(claim, "source"))?,
            note: self.prose(field(claim, "note"))?,
            rank: self
                .optional_text(field(claim, "rank"))?
                .as_ref()
                .map(rank)
                .transpose()?,
            rests_on: self.references(field(claim, "rests_on"), claims)?,
            expect: expected
                .map(|word| expectation(&word, is_argued))
                .transpose()?,
        })
    }

    /// Each is a key of `claims`, or else `file/key`, which is not checked.
    fn references(
        &self,
        list: Option<&Item<'a>>,
        claims: &Item<'a>,
    ) -> Result<Vec<String>, Mistake> {
        let references = self.texts(list)?;
        let is_dangling =
            |text: &&Text| !text.value.contains('/') && field(claims, &text.value).is_none();
        if let Some(Text { value, at }) = references.iter().find(is_dangling) {
            return unknown(
                *at,
                "claim",
                value,
                self.entries(Some(claims))?
                    .iter()
                    .map(|(key, _)| &key.value),
            );
        }
        Ok(references.into_iter().map(|text| text.value).collect())
    }
}

/// TOML's values.
impl<'a> Source<'a> {
    fn check_keys(&self, table: &Item<'a>, known: &[&str]) -> Result<(), Mistake> {
        match self
            .entries(Some(table))?
            .into_iter()
            .find(|(key, _)| !known.contains(&&key.value[..]))
        {
            Some((key, _)) => unknown(key.at, "key", &key.value, known),
            None => Ok(()),
        }
    }

    /// In the order written.
    fn entries<'b>(
        &self,
        table: Option<&'b Item<'a>>,
    ) -> Result<Vec<(Text, &'b Item<'a>)>, Mistake> {
        let Some(item) = table else {
            return Ok(Vec::new());
        };
        let Some(table) = item.get_ref().as_table() else {
            return mistake(item.span().start, "expected a table");
        };
        let mut entries: Vec<_> = table
            .iter()
            .map(|(key, item)| (self.locate(key.get_ref(), key.span()), item))
            .collect();
        entries.sort_by_key(|entry| entry.0.at);
        Ok(entries)
    }

    fn texts(&self, list: Option<&Item>) -> Result<Vec<Text>, Mistake> {
        let Some(item) = list else {
            return Ok(Vec::new());
        };
        let Some(items) = item.get_ref().as_array() else {
            return mistake(item.span().start, "expected a list in [ ]");
        };
        items.iter().map(|item| self.text(item)).collect()
    }

    fn prose(&self, item: Option<&Item>) -> Result<Option<String>, Mistake> {
        Ok(self.optional_text(item)?.map(|text| text.value))
    }

    fn optional_text(&self, item: Option<&Item>) -> Result<Option<Text>, Mistake> {
        item.map(|item| self.text(item)).transpose()
    }

    /// An unquoted number keeps its digits, so it stays exact.
    fn text(&self, item: &Item) -> Result<Text, Mistake> {
        let written = self.0.get(item.span()).unwrap_or_default();
        let value = match item.get_ref() {
            DeValue::String(text) if is_quotation_of(written, text) => Some(text.to_string()),
            DeValue::Float(_) | DeValue::Integer(_) => unquoted::decimal(written),
            _ => None,
        };
        match value {
            Some(value) => Ok(self.locate(&value, item.span())),
            None => mistake_in(
                Circumstance::Quoting,
                item.span().start,
                "expected text in quotes, or a decimal",
            ),
        }
    }

    /// The offset is that of the value inside its quotes, unless it is written with escapes.
    fn locate(&self, value: &str, span: Range<usize>) -> Text {
        let inside = self
            .0
            .get(span.clone())
            .and_then(|written| written.find(value));
        Text {
            value: value.into(),
            at: span.start + inside.unwrap_or(0),
        }
    }
}
