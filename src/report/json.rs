//! The documents of `--json`. Numbers are decimal strings, and absent values are left out.

use super::Row;
use super::digits::{ends, in_full};
use super::exit::{Exit, phase_rows};
use super::standings::{Finding, Standings, StatementResult};
use crate::input::error::Error;
use crate::kernel::check::Witness;
use crate::kernel::enclosure::Arithmetic;
use serde_json::{Value, json};

pub(crate) fn without_nulls(mut object: Value) -> Value {
    if let Some(fields) = object.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    object
}

fn exit(exit: &Exit) -> Value {
    let (y, x) = exit.angle.sin_cos();
    json!({
        "finder": exit.finder,
        "time": in_full(&exit.time),
        "angle": in_full(&exit.angle),
        "x": in_full(&x),
        "y": in_full(&y),
        "leaver": exit.leaver,
    })
}

fn witness(row: &Row) -> Option<Value> {
    match row.outcome.result().witness.as_ref()? {
        Witness::Point(point) => {
            let coordinates = point
                .iter()
                .map(|(name, value)| (name.clone(), Value::from(in_full(value))));
            let around = point
                .iter()
                .map(|(name, value)| (name.clone(), json!(ends(value, value.bits() * 3 / 10))));
            Some(json!({
                "point": Value::Object(coordinates.collect()),
                "box": Value::Object(around.collect()),
            }))
        }
        Witness::Exit { .. } => row.exit().as_ref().map(exit),
    }
}

pub(crate) fn claim(row: &Row) -> Value {
    let (outcome, result) = (row.outcome, row.outcome.result());
    let margin = result.margin.as_ref().map(|margin| ends(margin, 6));
    let mut claim = without_nulls(json!({
        "id": outcome.id(),
        "statement": outcome.statement(),
        "verdict": outcome.verdict(),
        "lo": outcome.lo(),
        "hi": outcome.hi(),
        "rests_on": row.rests_on(),
        "certificate": Some(row.certificate).filter(|path| !path.is_empty()),
        "margin": margin.map(|[lo, hi]| without_nulls(json!({ "lo": lo, "hi": hi }))),
        "expect": row.expected(),
        "rounding": row.rounding(),
        "counterexample": witness(row).filter(|_| result.is_counterexample),
        "reason": outcome.reason(),
        "miss": row.miss(),
        "argument": row.argument(),
        "note": outcome.claim().remarks.note,
    }));
    claim["source"] = row.source().unwrap_or_default().into();
    claim
}

/// The answer of `eval` or `cost`.
pub(crate) fn value(row: &Row) -> Value {
    let outcome = row.outcome;
    let phases = phase_rows(outcome, row.strategy).into_iter().map(|row| {
        let [lo, hi] = ends(&row.cost, outcome.digits() + 3);
        without_nulls(json!({
            "finder": row.exit.finder,
            "leaver": row.exit.leaver,
            "phase": row.leg,
            "resting": row.is_resting,
            "lo": lo,
            "hi": hi,
            "time": row.exit.time.is_bounded().then(|| in_full(&row.exit.time)),
        }))
    });
    let phases: Vec<Value> = phases.collect();
    without_nulls(json!({
        "lo": outcome.lo(),
        "hi": outcome.hi(),
        "verdict": outcome.verdict(),
        "reason": outcome.reason(),
        "worst": witness(row),
        "phases": (!phases.is_empty()).then_some(phases),
    }))
}

/// Adds `statements` and `findings` to a document.
pub(crate) fn add_standings(document: &mut Value, standings: &Standings) {
    let statement = |statement: &StatementResult| {
        json!({
            "name": statement.name,
            "says": statement.says,
            "lemma": statement.is_lemma,
            "standing": statement.standing.word(),
            "basis": statement.basis.word(),
            "why": statement.why,
            "file": statement.file,
            "claims": standings.claims_behind(statement).collect::<Vec<_>>(),
        })
    };
    let finding = |finding: &Finding| {
        let claims: Vec<_> = finding.claims().collect();
        json!({
            "fault": finding.fault,
            "source": finding.source,
            "says": finding.says,
            "claims": claims,
            "file": finding.file,
        })
    };
    document["statements"] = standings.statements.iter().map(statement).collect();
    document["findings"] = standings.findings.iter().map(finding).collect();
}

pub(crate) fn error(error: &Error) -> Value {
    let (line, column) = error.place.unzip();
    without_nulls(
        json!({ "file": error.file, "line": line, "column": column, "cause": error.cause }),
    )
}
