//! Puts a certificate together, and writes it as JSON with one step to a line.

use crate::input::claim_file::ClaimFile;
use crate::kernel::certificate::{Certificate, FORMAT, Pass, Verdict};
use crate::kernel::language::ClaimSet;
use serde::Serialize;
use serde_json::ser::Formatter;
use std::io::{Result, Write};

/// Breaks lines in the outer levels, and between the steps of an item of evidence.
#[derive(Default)]
struct LineBreaks {
    /// For each open bracket, whether its items have lines of their own.
    open: Vec<bool>,
    is_empty: bool,
    is_list_item: bool,
}

/// The depth of a pass's table of evidence.
const EVIDENCE_DEPTH: usize = 4;

impl LineBreaks {
    fn new_line<W: ?Sized + Write>(&self, writer: &mut W) -> Result<()> {
        write!(
            writer,
            "\n{:1$}",
            "",
            self.open.iter().filter(|&&breaks| breaks).count()
        )
    }

    fn begin<W: ?Sized + Write>(&mut self, writer: &mut W, bracket: &[u8]) -> Result<()> {
        self.open.push(self.open.len() < EVIDENCE_DEPTH);
        self.is_empty = true;
        writer.write_all(bracket)
    }

    fn item<W: ?Sized + Write>(&mut self, writer: &mut W, is_first: bool) -> Result<()> {
        writer.write_all(if is_first { b"" } else { b"," })?;
        self.is_empty = false;
        if self.open.last() == Some(&true) {
            self.new_line(writer)
        } else {
            Ok(())
        }
    }

    fn end<W: ?Sized + Write>(&mut self, writer: &mut W, bracket: &[u8]) -> Result<()> {
        if self.open.pop() == Some(true) && !self.is_empty {
            self.new_line(writer)?;
        }
        self.is_empty = false;
        writer.write_all(bracket)
    }
}

impl Formatter for LineBreaks {
    fn begin_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        self.begin(writer, b"[")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> Result<()> {
        self.is_list_item = true;
        self.item(writer, first)
    }

    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        self.end(writer, b"]")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        // An object in a list inside evidence is a step.
        if self.open.len() > EVIDENCE_DEPTH && self.is_list_item && self.open.last() == Some(&false)
        {
            write!(writer, "\n{:1$}", "", EVIDENCE_DEPTH + 1)?;
        }
        self.begin(writer, b"{")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> Result<()> {
        self.item(writer, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        self.is_list_item = false;
        writer.write_all(if self.open.last() == Some(&true) {
            b": "
        } else {
            b":"
        })
    }

    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        self.end(writer, b"}")
    }
}

/// `claim_set` is that of the file, and `verdicts` has one for each of its claims.
pub(crate) fn certificate(
    file: &ClaimFile,
    claim_set: &ClaimSet,
    verdicts: Vec<Verdict>,
    passes: Vec<Pass>,
) -> Certificate {
    let verdicts = claim_set
        .claims
        .iter()
        .map(|claim| claim.key.clone())
        .zip(verdicts)
        .collect();
    let lines = file.text.lines().map(String::from).collect();
    Certificate {
        format: FORMAT,
        name: file.stem.clone(),
        claim_file: lines,
        verdicts,
        passes,
    }
}

pub(crate) fn to_json(certificate: &Certificate) -> String {
    let mut bytes = Vec::new();
    let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, LineBreaks::default());
    certificate
        .serialize(&mut serializer)
        .expect("a certificate has only strings for keys");
    bytes.push(b'\n');
    String::from_utf8(bytes).expect("JSON is UTF-8")
}
