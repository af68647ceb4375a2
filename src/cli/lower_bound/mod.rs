//! `lower-bound`: its arguments, and the choice between the two methods.
//!
//! With `--polygon`, `polygon` encloses the best bound that one polygon gives. Otherwise
//! `insertion` searches for a tree: towards the bound of `--at-least`, or as high as the time
//! allows. The searches are in `lower`. These files turn their results into output and an exit
//! code.

mod insertion;
mod polygon;

use super::{Common, ExpectedValue, Status, shard};
use crate::input::error::Error;
use crate::kernel::enclosure::decimal;
use crate::kernel::limits;
use crate::lower::polygon::Variant;
use crate::lower::polygon::bound::Polygon;
use crate::lower::shard::Shard;
use clap::Args;
use clap::builder::RangedU64ValueParser;
use rug::Rational;
use std::path::{Path, PathBuf};

/// The digits that a number on the command line may have.
const DIGITS: usize = 20;

#[derive(Args)]
pub(super) struct LowerBound {
    /// The number of servants
    #[arg(
        long,
        value_name = "N",
        value_parser = RangedU64ValueParser::<usize>::new().range(..limits::ROBOTS as u64)
    )]
    servants: usize,
    /// Aim at this bound [default: the best that the time limit allows]
    #[arg(long, value_name = "B", value_parser = bound, conflicts_with = "polygon")]
    at_least: Option<Rational>,
    /// Search only this part of the tree. The same command without --shard joins the parts
    #[arg(
        long,
        value_name = "I/N",
        value_parser = shard::parse,
        requires = "at_least",
        conflicts_with = "polygon"
    )]
    shard: Option<Shard>,
    /// The folder for the claim file, its certificate and unfinished work [default: this folder;
    /// none with --polygon]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Use the polygon argument, with this number of vertices, and not insertion
    #[arg(
        long,
        value_name = "M",
        value_parser = RangedU64ValueParser::<usize>::new().range(3..=limits::VERTICES as u64)
    )]
    polygon: Option<usize>,
    /// Use the polygon's sharp game, with this share for the queen: a decimal from 0 to 1, or
    /// `best`
    #[arg(long, value_parser = share, requires = "polygon", conflicts_with = "at_least")]
    share: Option<Variant>,
    /// Only propose a polygon's bound, and leave its proof to `verify --shard`
    #[arg(long, requires_all = ["out", "polygon"], conflicts_with = "at_least")]
    defer: bool,
}

fn short_decimal(text: &str) -> Option<Rational> {
    decimal::parse(text, DIGITS)
        .ok()
        .filter(|_| !text.contains(['e', 'E']))
        .map(|read| read.value())
}

fn bound(text: &str) -> Result<Rational, ExpectedValue> {
    short_decimal(text).ok_or(ExpectedValue::Bound)
}

fn share(text: &str) -> Result<Variant, ExpectedValue> {
    match short_decimal(text) {
        _ if text == "best" => Ok(Variant::Tuned),
        Some(share) if share <= 1 => Ok(Variant::Sharp(share)),
        _ => Err(ExpectedValue::Share),
    }
}

impl LowerBound {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let (servants, out) = (self.servants, self.out.as_deref());
        match self.polygon {
            Some(vertices) => {
                let form = self.share.clone().unwrap_or(Variant::Plain);
                polygon::run(
                    &Polygon {
                        servants,
                        vertices,
                        form,
                    },
                    out,
                    self.defer,
                    common,
                )
            }
            None => insertion::run(
                servants,
                self.at_least.clone(),
                self.shard,
                out.unwrap_or(Path::new(".")),
                common,
            ),
        }
    }
}
