//! The standing of one theorem or lemma, from the verdicts of the claims that it names.

use super::support::{ClaimsById, Support};
use crate::input::outline::{DeclaredStatement, Reference};
use crate::kernel::certificate::Verdict;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    Holds,
    Repaired,
    Unproved,
    False,
    /// It says nothing about the paper: this run lacks a verdict that is needed.
    Undecided,
}

impl Standing {
    pub(crate) const ALL: [Self; 5] = [
        Self::Holds,
        Self::Repaired,
        Self::Unproved,
        Self::False,
        Self::Undecided,
    ];

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Repaired => "repaired",
            Self::Unproved => "unproved",
            Self::False => "false",
            Self::Undecided => "undecided",
        }
    }

    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Holds => {
                "True, by the paper's own example or argument, misprints and boundary cases aside."
            }
            Self::Repaired => {
                "True as stated. The paper's example or proof fails, and another is given."
            }
            Self::Unproved => {
                "The paper's proof fails, and the statement is neither proved nor refuted."
            }
            Self::False => "The statement itself is shown to be wrong.",
            Self::Undecided => {
                "This run lacks a verdict that is needed, which says nothing against the paper."
            }
        }
    }

    pub(crate) fn is_true(self) -> bool {
        matches!(self, Self::Holds | Self::Repaired)
    }
}

/// What it takes to believe that a statement is true, or false, or that its proof fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    Checked,
    Argued,
}

impl Basis {
    pub(crate) const ALL: [Self; 2] = [Self::Checked, Self::Argued];

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Checked => "checked",
            Self::Argued => "argued",
        }
    }

    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Checked => {
                "Machine-checked: that the statement is true, or is wrong, or that its proof fails."
            }
            Self::Argued => "Also needs a written argument, which no machine has checked.",
        }
    }
}

/// A theorem or lemma with its standing.
#[derive(Clone, Debug)]
pub(crate) struct StatementResult {
    pub(crate) name: String,
    /// The name in a table, after its folder if the run has papers in several.
    pub(crate) label: String,
    pub(crate) says: String,
    pub(crate) is_lemma: bool,
    /// The claim file that declares it.
    pub(crate) file: String,
    pub(crate) standing: Standing,
    pub(crate) basis: Basis,
    pub(crate) why: String,
    /// The ids of the claims that the standing follows from, without those that they rest on.
    pub(crate) deciding: Vec<String>,
}

/// The ids of a statement's claims, by their part in it.
struct ClaimRoles {
    proof: Vec<String>,
    other_proof: Vec<String>,
    implies: Vec<String>,
}

impl ClaimRoles {
    /// The standing, the claims that decide it, and how they do.
    fn decide(self, claims: &ClaimsById) -> (Standing, Vec<String>, String) {
        let Self {
            proof,
            other_proof,
            implies,
        } = self;
        let support = |ids: &[String]| (!ids.is_empty()).then(|| claims.support_of_all(ids));
        let (own, other) = (support(&proof), support(&other_proof));
        let is_refuted = |id: &&String| claims.has_verdict(id, Verdict::Refuted);

        // A counterexample outweighs any proof, since only the claim file vouches that the proof is
        // one.
        if let Some(id) = implies
            .iter()
            .filter(is_refuted)
            .find(|id| claims.premise_support(id).stands())
        {
            return (
                Standing::False,
                vec![id.clone()],
                format!("it implies {id}, which is refuted"),
            );
        }
        // So might a claim that it implies and that is not settled yet.
        let threat = |id: &String| {
            if is_refuted(&id) {
                claims.premise_support(id)
            } else {
                claims.support(id)
            }
        };
        let threat = implies.iter().map(threat).find(Support::is_open);
        let failure = own.as_ref().map_or(
            "no claim bears out the paper's proof".into(),
            Support::to_string,
        );
        match (own, other, threat) {
            (Some(Support::Argued), Some(Support::Checked), None) => {
                // The other proof makes the written arguments needless.
                let mut checked = proof;
                checked.retain(|id| claims.support(id) == Support::Checked);
                (
                    Standing::Holds,
                    [checked, other_proof].concat(),
                    Support::Argued.to_string(),
                )
            }
            (Some(own), _, None) if own.stands() => (Standing::Holds, proof, own.to_string()),
            (.., Some(open))
            | (Some(open @ Support::Open(..)), ..)
            | (_, Some(open @ Support::Open(..)), _) => (
                Standing::Undecided,
                [proof, other_proof, implies].concat(),
                open.to_string(),
            ),
            (_, Some(other), None) if other.stands() => {
                let behind = claims.premises.closure(&proof).map(String::from);
                let failed = behind.filter(|id| is_refuted(&id)).collect();
                (
                    Standing::Repaired,
                    [failed, other_proof].concat(),
                    format!("{failure}; another proof stands"),
                )
            }
            (_, other, None) => {
                let why = other.map_or_else(
                    || failure.clone(),
                    |other| format!("{failure}, and {other}"),
                );
                (
                    Standing::Unproved,
                    [proof, other_proof, implies].concat(),
                    why,
                )
            }
        }
    }
}

impl StatementResult {
    /// The headings of the table of statements, with which every format begins.
    pub(crate) const HEADINGS: [&str; 5] = ["Statement", "Says", "Standing", "Basis", "Why"];

    pub(super) fn of(
        name: &str,
        declared: &DeclaredStatement,
        file: &str,
        claims: &ClaimsById,
    ) -> Self {
        let ids = |names: &[Reference]| {
            names
                .iter()
                .map(|name| claims.id(file, name.get_ref()))
                .collect::<Vec<_>>()
        };
        let roles = ClaimRoles {
            proof: ids(&declared.proof),
            other_proof: ids(&declared.other_proof),
            implies: ids(&declared.implies),
        };
        let (standing, deciding, plain_why) = roles.decide(claims);
        let is_argued = deciding.iter().any(|id| claims.needs_argument(id));
        let written_why = match standing {
            Standing::Holds => declared.why.holds.clone(),
            Standing::Repaired => declared.why.repaired.clone(),
            Standing::Unproved => declared.why.unproved.clone(),
            Standing::False => declared.why.r#false.clone(),
            Standing::Undecided => None,
        };
        Self {
            name: name.into(),
            label: name.into(),
            says: declared.says.clone(),
            is_lemma: declared.is_lemma,
            file: file.into(),
            standing,
            basis: if is_argued {
                Basis::Argued
            } else {
                Basis::Checked
            },
            why: written_why
                .filter(|_| claims.support_of_all(&ids(&declared.cites)).stands())
                .unwrap_or(plain_why),
            deciding,
        }
    }

    /// Its row of that table.
    pub(crate) fn cells(&self) -> [&str; 5] {
        [
            &self.label,
            &self.says,
            self.standing.word(),
            self.shown_basis().map_or("", Basis::word),
            &self.why,
        ]
    }

    /// The basis, unless there is no standing for it to be the basis of.
    pub(crate) fn shown_basis(&self) -> Option<Basis> {
        (self.standing != Standing::Undecided).then_some(self.basis)
    }
}
