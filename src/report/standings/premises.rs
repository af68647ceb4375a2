//! Which claims rest on which.

use indexmap::IndexSet;
use std::collections::HashMap;

/// For the id of each claim, the ids of others.
#[derive(Default)]
pub(super) struct Links(pub(super) HashMap<String, Vec<String>>);

impl Links {
    pub(super) fn of(&self, id: &str) -> &[String] {
        self.0.get(id).map_or(&[], Vec::as_slice)
    }

    /// Each link the other way round.
    pub(super) fn reversed(&self) -> Self {
        let mut reversed = Self::default();
        for (id, others) in &self.0 {
            others.iter().for_each(|other| {
                reversed
                    .0
                    .entry(other.clone())
                    .or_default()
                    .push(id.clone())
            });
        }
        reversed
    }

    /// The ids and all that they lead to, each once and the nearest first. Links are followed only
    /// as it is read.
    pub(super) fn closure<'a>(
        &'a self,
        ids: impl IntoIterator<Item = &'a String>,
    ) -> impl Iterator<Item = &'a str> {
        let mut reached: IndexSet<&String> = ids.into_iter().collect();
        (0..).map_while(move |position| {
            let id = *reached.get_index(position)?;
            reached.extend(self.of(id));
            Some(&id[..])
        })
    }
}
