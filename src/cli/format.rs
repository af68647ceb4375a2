//! `--format`: the markup of a table of claims.

use super::batch::Batch;
use super::{Common, Status};
use crate::report::markup::{self, Table};
use crate::report::standings::Standings;
use crate::report::{Row, junit, selection};
use clap::{Args, ValueEnum};

#[derive(Clone, Copy, ValueEnum)]
enum Markup {
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Junit,
}

#[derive(Args)]
pub(super) struct Format {
    /// Print the table for a terminal, to paste into a review, or as JUnit XML for a CI server
    #[arg(
        long,
        value_enum,
        default_value = "text",
        ignore_case = true,
        conflicts_with = "json"
    )]
    format: Markup,
}

impl Format {
    /// The standings, and then all rows if `is_full`, or else the headlines and findings. `text` is
    /// for a terminal.
    pub(super) fn table(
        &self,
        batch: &Batch,
        rows: &[Row],
        standings: &Standings,
        is_full: bool,
        common: &Common,
        text: impl FnOnce() -> String,
    ) -> String {
        let write = match self.format {
            Markup::Junit => {
                let is_missed = |row: &Row| (batch.status_of)(row) != Status::Success;
                let [failing, warnings] = common.warnings.failing_and_other();
                let (errors, changes) = (
                    [batch.errors.clone(), failing].concat(),
                    batch.changes.as_deref(),
                );
                return junit::document(
                    rows,
                    is_missed,
                    changes.unwrap_or_default(),
                    &errors,
                    &warnings,
                );
            }
            _ if rows.is_empty() => return String::new(),
            Markup::Text => return text(),
            Markup::Markdown => markup::markdown,
            Markup::Latex => markup::latex,
        };
        let tally = selection::tally(rows);
        let claims = match is_full {
            true => Table::of_claims(rows, tally),
            false => Table::of_claims(
                &selection::highlights(rows),
                format!("The headlines and main refutations among {tally}"),
            ),
        };
        Table::of_standings(standings)
            .iter()
            .chain([&claims])
            .map(write)
            .collect::<Vec<_>>()
            .join("\n")
    }
}
