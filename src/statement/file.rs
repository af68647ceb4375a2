//! The layout of a claim file: its TOML tables and their keys.

use super::claim::Remarks;
use super::error::{Error, Mistake, mistake, unknown_name};
use super::expression::Reader;
use super::moves::robot_named;
use super::syntax::{Expression, Form, Parser};
use super::{Assertion, Claim, Statement};
use crate::enclosure::Term;
use crate::limits;
use crate::model::{CurveEnd, Move, Robot, Strategy};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

type Item<'a> = Spanned<DeValue<'a>>;
type Entry<'a> = (&'a Spanned<DeString<'a>>, &'a Item<'a>);

/// The entries of a table in the order written. `keys`, if not empty, are the only ones allowed.
fn entries<'a>(item: Option<&'a Item<'a>>, keys: &[&str]) -> Result<Vec<Entry<'a>>, Mistake> {
    let Some(item) = item else { return Ok(Vec::new()) };
    let Some(table) = item.get_ref().as_table() else { return mistake(item.span().start, "expected a table") };
    let mut entries: Vec<Entry> = table.iter().collect();
    entries.sort_by_key(|entry| entry.0.span().start);
    match entries.iter().find(|(key, _)| !keys.is_empty() && !keys.contains(&key.get_ref().as_ref())) {
        Some((key, _)) => mistake(key.span().start, unknown_name("key", key.get_ref(), keys.iter().copied())),
        None => Ok(entries),
    }
}

fn list<'a>(item: &'a Item<'a>) -> Result<&'a [Item<'a>], Mistake> {
    item.get_ref()
        .as_array()
        .map_or_else(|| mistake(item.span().start, "expected a list in [ ]"), |items| Ok(&items[..]))
}

/// A string, or the very digits of an unquoted number.
fn text<'a>(item: &'a Item<'a>) -> Result<&'a str, Mistake> {
    match item.get_ref() {
        DeValue::String(text) => Ok(text),
        DeValue::Float(number) => Ok(number.as_str()),
        DeValue::Integer(number) if number.radix() == 10 => Ok(number.as_str()),
        _ => mistake(item.span().start, "expected text in quotes, or a decimal"),
    }
}

fn speaks_of_robots(expression: &Expression) -> bool {
    match &expression.form {
        Form::Name(name) => name == "cost",
        Form::Call(name, _) if ["cost", "time", "place"].contains(&&name[..]) => true,
        _ => expression.parts().into_iter().any(speaks_of_robots),
    }
}

struct FileReader<'a> {
    source: &'a str,
    reader: Reader,
    /// Memory left for literals.
    room: usize,
}

impl Statement {
    /// Reads the claim file `source`. `file` names it in errors.
    pub(crate) fn read(file: &str, source: &str) -> Result<Self, Error> {
        Self::read_with(file, source, |reader| reader.file(true))
    }

    /// Reads only the strategy of a claim file, and asks for its costs.
    pub(crate) fn read_strategy(file: &str, source: &str) -> Result<Self, Error> {
        Self::read_with(file, source, |file| {
            file.file(false)?;
            file.reader.need_robots(0).or_else(|_| mistake(0, "the file has no [robots]"))?;
            file.ask("cost", Assertion::Costs, Term::ZERO);
            Ok(())
        })
    }

    /// Reads an expression, and asks for its value.
    pub(crate) fn read_expression(source: &str) -> Result<Self, Error> {
        Self::read_with("expression", source, |file| {
            let expression = file.whole(source, 0..source.len())?;
            file.reader.entry.0 = "expression".into();
            let (value, guard) = file.reader.guarded(|reader| reader.number(&expression))?;
            file.ask(source, Assertion::Value(value), guard);
            Ok(())
        })
    }

    fn read_with(
        file: &str,
        source: &str,
        read: impl FnOnce(&mut FileReader) -> Result<(), Mistake>,
    ) -> Result<Self, Error> {
        if source.len() > limits::CLAIM_FILE_BYTES {
            let cause = format!("the file is over the limit of {} MiB", limits::CLAIM_FILE_BYTES >> 20);
            return Err(Error::new(file, Some((1, 1)), cause));
        }
        let mut reader = FileReader { source, reader: Reader::new(), room: limits::WORKING_BYTES };
        read(&mut reader).map_err(|mistake| Error::locate(file, source, mistake))?;
        Ok(reader.reader.statement)
    }
}

impl FileReader<'_> {
    fn ask(&mut self, text: &str, assertion: Assertion, guard: Term) {
        let claim = Claim { key: "value".into(), text: text.into(), assertion, guard, remarks: Remarks::default() };
        self.reader.statement.claims.push(claim);
    }

    /// A parser of `text`, which was written within `span`.
    fn parser(&mut self, text: &str, span: std::ops::Range<usize>) -> Result<Parser, Mistake> {
        let inside = self.source.get(span.clone()).and_then(|written| written.find(text));
        Parser::new(text, span.start + inside.unwrap_or(0), &mut self.room)
    }

    fn whole(&mut self, text: &str, span: std::ops::Range<usize>) -> Result<Expression, Mistake> {
        let mut parser = self.parser(text, span)?;
        let expression = parser.expression()?;
        parser.finish().map(|()| expression)
    }

    fn expression(&mut self, item: &Item) -> Result<Expression, Mistake> {
        self.whole(text(item)?, item.span())
    }

    fn file(&mut self, with_claims: bool) -> Result<(), Mistake> {
        let document = DeTable::parse(self.source)
            .or_else(|error| mistake(error.span().map_or(0, |span| span.start), error.message()))?;
        let document = Spanned::new(0..0, DeValue::Table(document.into_inner()));
        entries(Some(&document), &["title", "evacuate", "let", "robots", "claims"])?;
        let part = |key: &str| document.get_ref().get(key);
        self.reader.statement.title = part("title").map(text).transpose()?.map(String::from);
        let mut robots = Some(entries(part("robots"), &[])?);
        for (key, item) in entries(part("let"), &[])? {
            let body = self.expression(item)?;
            // The moves see the constants above the first one that speaks of the robots.
            if speaks_of_robots(&body)
                && let Some(robots) = robots.take()
            {
                self.robots(&robots, part("evacuate"))?;
            }
            self.define(key, body)?;
        }
        if let Some(robots) = robots {
            self.robots(&robots, part("evacuate"))?;
        }
        let claims = if with_claims { entries(part("claims"), &[])? } else { Vec::new() };
        if let Some((key, _)) = claims.get(limits::CLAIMS) {
            return mistake(key.span().start, format!("more claims than the limit of {}", limits::CLAIMS));
        }
        claims.iter().try_for_each(|&claim| self.claim(claim, part("claims")))
    }

    fn define(&mut self, key: &Spanned<DeString>, body: Expression) -> Result<(), Mistake> {
        let mut parser = self.parser(key.get_ref(), key.span())?;
        let mut heads = vec![parser.expression()?];
        while parser.take(&[","]).is_some() {
            heads.push(parser.expression()?);
        }
        parser.finish()?;
        self.reader.define(&heads, body)
    }

    fn robots(&mut self, robots: &[Entry], evacuate: Option<&Item>) -> Result<(), Mistake> {
        let mut names: Vec<String> = Vec::new();
        for (key, _) in robots {
            let name = self.whole(key.get_ref(), key.span()).and_then(|name| name.name().map(String::from));
            let at = key.span().start;
            match name {
                Err(_) => return mistake(at, "a robot's name is a letter, then letters, digits or `_`"),
                Ok(name) if names.contains(&name) => return mistake(at, format!("`{name}` is already a robot")),
                Ok(_) if names.len() == limits::ROBOTS => {
                    return mistake(at, format!("more robots than the limit of {}", limits::ROBOTS));
                }
                Ok(name) => names.push(name),
            }
        }
        let mut strategy = Strategy { robots: Vec::new(), leavers: self.leavers(robots, &names, evacuate)? };
        let (mut moves, mut named_by_curves) = (0, Vec::new());
        for (index, (_, item)) in robots.iter().enumerate() {
            let mut robot = Robot { name: names[index].clone(), legs: Vec::new() };
            for item in list(item)? {
                let at = item.span().start;
                moves += 1;
                if moves > limits::MOVES {
                    return mistake(at, format!("more moves than the limit of {}", limits::MOVES));
                }
                let mut parser = self.parser(text(item)?, item.span())?;
                self.reader.entry = (format!("{} move {}", robot.name, robot.legs.len() + 1), 0);
                let (step, guard) = self.reader.guarded(|reader| reader.read_move(&mut parser, &names))?;
                if let Move::Preserve(curve) = step {
                    named_by_curves.push((at, curve.followed));
                    if let CurveEnd::Equidistant { robots, .. } = curve.end {
                        named_by_curves.extend(robots.map(|robot| (at, robot)));
                    }
                }
                robot.push(index, step, guard, self.reader.terms());
            }
            strategy.robots.push(robot);
        }
        let has_curves: Vec<bool> = strategy.robots.iter().map(Robot::has_curves).collect();
        if let Some(&(at, robot)) = named_by_curves.iter().find(|named| has_curves[named.1]) {
            return mistake(
                at,
                format!("`{}` has a `preserve` move itself, so this move cannot name it", names[robot]),
            );
        }
        self.reader.statement.strategy = strategy;
        Ok(())
    }

    fn leavers(&mut self, robots: &[Entry], names: &[String], evacuate: Option<&Item>) -> Result<Vec<usize>, Mistake> {
        let Some(evacuate) = evacuate else {
            return match (robots.first(), names.iter().position(|name| name == "queen")) {
                (Some((key, _)), None) => {
                    let unknown = unknown_name("robot", "queen", names.iter().map(String::as_str));
                    mistake(
                        key.span().start,
                        format!("name one robot `queen`, or say who must leave with `evacuate` ({unknown})"),
                    )
                }
                (_, queen) => Ok(queen.into_iter().collect()),
            };
        };
        let named = list(evacuate)?.iter().map(|item| robot_named(&self.expression(item)?, names));
        let leavers: std::collections::BTreeSet<usize> = named.collect::<Result<_, _>>()?;
        if leavers.is_empty() {
            return mistake(evacuate.span().start, "`evacuate` must name at least one robot");
        }
        Ok(leavers.into_iter().collect())
    }

    fn claim(&mut self, (key, item): Entry, claims: Option<&Item>) -> Result<(), Mistake> {
        if key.get_ref().len() > limits::NAME_BYTES {
            return mistake(
                key.span().start,
                format!("a key is longer than the limit of {} bytes", limits::NAME_BYTES),
            );
        }
        let is_table = item.get_ref().is_table();
        if is_table {
            entries(Some(item), &["that", "source", "by", "argued", "rests_on", "note", "rank"])?;
        }
        let field = |name: &str| item.get_ref().get(name);
        let prose = |name: &str| field(name).map(|item| text(item).map(String::from)).transpose();
        let Some(that) = (if is_table { field("that") } else { Some(item) }) else {
            return mistake(key.span().start, "a claim needs `that`");
        };
        let mut remarks = Remarks { source: prose("source")?, note: prose("note")?, ..Remarks::default() };
        if let Some(rank) = field("rank") {
            remarks.rank =
                Some(text(rank)?.parse().or_else(|_| mistake(rank.span().start, "a rank is a whole number"))?);
        }
        for other in field("rests_on").map(list).transpose()?.unwrap_or_default() {
            let name = text(other)?;
            if !name.contains('/') && claims.and_then(|claims| claims.get_ref().get(name)).is_none() {
                let keys = entries(claims, &[])?.into_iter().map(|claim| claim.0.get_ref().as_ref());
                return mistake(other.span().start, unknown_name("claim", name, keys));
            }
            remarks.rests_on.push(name.into());
        }
        let by = field("by").map(|by| self.expression(by)).transpose()?;
        let (assertion, guard) = match (prose("argued")?, by) {
            (Some(_), Some(by)) => return mistake(by.at, "an argued claim has no `by`"),
            (Some(argument), None) => (Assertion::Argued(argument), Term::ZERO),
            (None, by) => {
                let mut parser = self.parser(text(that)?, that.span())?;
                self.reader.entry = (format!("claim {}", key.get_ref()), 0);
                self.reader.guarded(|reader| reader.assertion(&mut parser, by))?
            }
        };
        let claim = Claim { key: key.get_ref().to_string(), text: text(that)?.into(), assertion, guard, remarks };
        self.reader.statement.claims.push(claim);
        Ok(())
    }
}
