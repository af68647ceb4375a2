//! The faults of a paper that the verdicts bear out. Each counts once, however many claims it
//! refutes.

use super::support::ClaimsById;
use crate::input::outline::{DeclaredFinding, Fault, Reference};
use crate::kernel::certificate::Verdict;

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) fault: Fault,
    pub(crate) source: String,
    /// The claim file that declares it.
    pub(crate) file: String,
    /// The source in a list, after its folder if the run has papers in several.
    pub(crate) place: String,
    pub(crate) says: String,
    pub(super) rank: Option<u32>,
    /// The ids of the claims that it refutes.
    pub(crate) refuted: Vec<String>,
    /// The ids of the claims that its words rely on, all of which stand.
    pub(crate) cites: Vec<String>,
}

impl Finding {
    /// `None` unless all that it cites stands and, if it names claims as refuted, one of them is.
    pub(super) fn of(declared: &DeclaredFinding, file: &str, claims: &ClaimsById) -> Option<Self> {
        let ids = |names: &[Reference]| {
            names
                .iter()
                .map(|name| claims.id(file, name.get_ref()))
                .collect::<Vec<_>>()
        };
        let (mut refuted, cites) = (ids(&declared.refuted), ids(&declared.cites));
        refuted.retain(|id| {
            claims.has_verdict(id, Verdict::Refuted) && claims.premise_support(id).stands()
        });
        let is_borne_out = refuted.is_empty() == declared.refuted.is_empty()
            && claims.support_of_all(&cites).stands();
        is_borne_out.then(|| Self {
            fault: declared.fault,
            source: declared.source.clone(),
            file: file.into(),
            place: declared.source.clone(),
            says: declared.says.clone(),
            rank: declared.rank,
            refuted,
            cites,
        })
    }

    pub(crate) fn claims(&self) -> impl Iterator<Item = &String> {
        self.refuted.iter().chain(&self.cites)
    }

    /// Whether a statement or its proof is at fault, and not just its printing.
    pub(crate) fn is_substantial(&self) -> bool {
        self.fault < Fault::Misprint
    }

    pub(crate) fn kind(&self) -> &'static str {
        names(self.fault)[0]
    }
}

/// The singular and the plural.
fn names(fault: Fault) -> [&'static str; 2] {
    match fault {
        Fault::Statement => ["false statement", "false statements"],
        Fault::Example => ["failing example", "failing examples"],
        Fault::Gap => ["gap in a proof", "gaps in proofs"],
        Fault::Misprint => ["misprint", "misprints"],
        Fault::None => ["no fault", "no faults"],
    }
}

/// Such as `1 false statement, 2 misprints`. `None` if nothing is the paper's fault.
pub(super) fn tally(findings: &[Finding]) -> Option<String> {
    let counted = [
        Fault::Statement,
        Fault::Example,
        Fault::Gap,
        Fault::Misprint,
    ]
    .into_iter()
    .filter_map(|fault| {
        let count = findings
            .iter()
            .filter(|finding| finding.fault == fault)
            .count();
        (count > 0).then(|| format!("{count} {}", names(fault)[usize::from(count > 1)]))
    });
    Some(counted.collect::<Vec<_>>().join(", ")).filter(|tally| !tally.is_empty())
}
