//! `[paper]`, `[statements]` and `[findings]`: what the claims of a file mean for the paper that
//! they are about.

use crate::kernel::language::{Circumstance, Mistake};
use serde::Deserialize;
use std::collections::BTreeMap;
use toml::Spanned;
use toml::de::{DeTable, Deserializer};

/// The key of a claim of the same file, or `file/key`.
pub(crate) type Reference = Spanned<String>;

/// A few words for each standing that the author foresees.
#[derive(Debug, Default, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a table, such as `why.holds = \"...\"`"
)]
pub(crate) struct StandingReasons {
    pub(crate) holds: Option<String>,
    pub(crate) repaired: Option<String>,
    pub(crate) unproved: Option<String>,
    pub(crate) r#false: Option<String>,
}

/// A theorem or lemma, and the claims that decide its standing.
#[derive(Debug, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a table with `says`, and `proof`, `other_proof` or `implies`"
)]
pub(crate) struct DeclaredStatement {
    pub(crate) says: String,
    #[serde(default, rename = "lemma")]
    pub(crate) is_lemma: bool,
    /// Together, the paper's own example or argument. Empty if that has a gap which no claim shows.
    #[serde(default)]
    pub(crate) proof: Vec<Reference>,
    /// Together, a proof that does not depend on the paper's.
    #[serde(default)]
    pub(crate) other_proof: Vec<Reference>,
    /// Each follows from the statement, so that its refutation is a counterexample.
    #[serde(default)]
    pub(crate) implies: Vec<Reference>,
    #[serde(default)]
    pub(crate) why: StandingReasons,
    /// What the words of `why` rely on, beyond the claims above.
    #[serde(default)]
    pub(crate) cites: Vec<Reference>,
}

/// From the gravest down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Fault {
    /// A statement is false.
    Statement,
    /// The example that should prove a statement does not.
    #[serde(rename = "witness")]
    Example,
    /// A step of a proof is false or missing.
    Gap,
    Misprint,
    /// The refuted claim is not one that the paper makes.
    None,
}

/// One fault of the paper, however many claims it refutes.
#[derive(Debug, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a table with `fault`, `source`, `says`, and `refuted` or `cites`"
)]
pub(crate) struct DeclaredFinding {
    pub(crate) fault: Fault,
    pub(crate) source: String,
    pub(crate) says: String,
    pub(crate) rank: Option<u32>,
    /// The claims that the fault makes false.
    #[serde(default)]
    pub(crate) refuted: Vec<Reference>,
    /// The claims that the words of `says` rely on.
    #[serde(default)]
    pub(crate) cites: Vec<Reference>,
}

/// What a report is about.
#[derive(Debug, Deserialize, PartialEq, Eq)]
#[serde(
    deny_unknown_fields,
    expecting = "a table with `title`, and perhaps `citation`"
)]
pub(crate) struct DeclaredPaper {
    pub(crate) title: String,
    pub(crate) citation: Option<String>,
}

#[derive(Debug, Default, Deserialize)]
pub(crate) struct Outline {
    pub(crate) paper: Option<DeclaredPaper>,
    #[serde(default)]
    pub(crate) statements: BTreeMap<Spanned<String>, DeclaredStatement>,
    #[serde(default)]
    pub(crate) findings: BTreeMap<Spanned<String>, DeclaredFinding>,
}

/// The mistake of naming a claim that is not among those `known`.
pub(crate) fn unknown_claim(reference: &Reference, known: Vec<String>) -> Mistake {
    let name = reference.get_ref();
    let cause = format!("unknown claim `{name:.60}`");
    Mistake {
        circumstance: Some(Circumstance::Misspelling {
            name: name.clone(),
            known,
        }),
        ..mistake(reference.span().start, &cause)
    }
}

fn mistake(at: usize, cause: &str) -> Mistake {
    Mistake {
        at,
        cause: cause.into(),
        circumstance: None,
    }
}

impl Outline {
    /// Reads the three tables of a claim file. A reference to another file is not looked up here.
    pub(crate) fn read(source: &str) -> Result<Self, Mistake> {
        let of_toml = |error: toml::de::Error| {
            mistake(error.span().map_or(0, |span| span.start), error.message())
        };
        let mut document = DeTable::parse(source).map_err(of_toml)?;
        let claims = document.get_mut().remove("claims");
        // The other tables may hold numbers with more digits than `serde` takes.
        let tables = ["paper", "statements", "findings"]
            .into_iter()
            .filter_map(|key| document.get_mut().remove_entry(key));
        let tables = Spanned::new(0..0, tables.collect::<DeTable>());
        let outline = Self::deserialize(Deserializer::from(tables)).map_err(of_toml)?;

        let no_claims = DeTable::default();
        let claims = claims
            .as_ref()
            .and_then(|claims| claims.get_ref().as_table())
            .unwrap_or(&no_claims);
        let is_unknown = |name: &&Reference| {
            !name.get_ref().contains('/') && !claims.contains_key(&name.get_ref()[..])
        };
        if let Some(reference) = outline.references().find(is_unknown) {
            return Err(unknown_claim(
                reference,
                claims.keys().map(|key| key.get_ref().to_string()).collect(),
            ));
        }
        for (
            name,
            DeclaredStatement {
                proof,
                other_proof,
                implies,
                ..
            },
        ) in &outline.statements
        {
            if proof.is_empty() && other_proof.is_empty() && implies.is_empty() {
                return Err(mistake(
                    name.span().start,
                    "a statement needs a claim in `proof`, `other_proof` or `implies`",
                ));
            }
        }
        for (key, finding) in &outline.findings {
            if finding.refuted.is_empty() && finding.cites.is_empty() {
                return Err(mistake(
                    key.span().start,
                    "a finding needs a claim in `refuted` or `cites`",
                ));
            }
        }
        Ok(outline)
    }

    /// Every claim that either table names.
    pub(crate) fn references(&self) -> impl Iterator<Item = &Reference> {
        let of_statements = self
            .statements
            .values()
            .flat_map(|s| [&s.proof, &s.other_proof, &s.implies, &s.cites]);
        let of_findings = self
            .findings
            .values()
            .flat_map(|finding| [&finding.refuted, &finding.cites]);
        of_statements.chain(of_findings).flatten()
    }
}
