//! `--format`: the markup of a table of claims.

use crate::report::{Row, markup, selection};
use clap::{Args, ValueEnum};

#[derive(Clone, Copy, ValueEnum)]
enum Markup {
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
}

#[derive(Args)]
pub(super) struct Format {
    /// Print the table for a terminal, or to paste into a review
    #[arg(long, value_enum, default_value = "text", ignore_case = true, conflicts_with = "json")]
    format: Markup,
}

impl Format {
    /// All rows if `is_full`, and else the headlines and findings. `text` is the terminal's table.
    pub(super) fn table(&self, rows: &[Row], is_full: bool, text: impl FnOnce() -> String) -> String {
        let write = match self.format {
            Markup::Text => return text(),
            Markup::Markdown => markup::markdown,
            Markup::Latex => markup::latex,
        };
        let tally = selection::tally(rows);
        match is_full {
            true => write(rows, &tally),
            false => write(&selection::highlights(rows), &format!("The headlines and findings among {tally}")),
        }
    }
}
