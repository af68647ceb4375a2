//! The public problems in `problems.tsv`, each with its source and its expected verdict.

pub struct Problem {
    pub name: &'static str,
    pub family: &'static str,
    /// `proved` or `refuted`. It was confirmed numerically, not proved.
    pub expected: &'static str,
    /// The entries of `[let]`: each name, and what it stands for.
    pub definitions: Vec<(&'static str, &'static str)>,
    pub claim: &'static str,
}

impl Problem {
    pub fn all() -> Vec<Self> {
        include_str!("problems.tsv")
            .lines()
            .skip(1)
            .map(Self::read)
            .collect()
    }

    fn read(line: &'static str) -> Self {
        let [name, family, _source, expected, definitions, claim] =
            line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("a problem has six fields: {line}")
        };
        let definitions = definitions
            .split(" ;; ")
            .filter_map(|entry| entry.split_once(" = "))
            .collect();
        Self {
            name,
            family,
            expected,
            definitions,
            claim,
        }
    }

    pub fn claim_file(&self) -> String {
        let entries: Vec<String> = self
            .definitions
            .iter()
            .map(|(name, value)| format!("{name:?} = {value:?}\n"))
            .collect();
        format!(
            "[let]\n{}[claims]\nclaim = {:?}\n",
            entries.concat(),
            self.claim
        )
    }
}
