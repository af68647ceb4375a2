//! Which claims rest on which.

use std::collections::{HashMap, HashSet, VecDeque};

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
            others.iter().for_each(|other| reversed.0.entry(other.clone()).or_default().push(id.clone()));
        }
        reversed
    }

    /// The ids and all that they lead to, each once and the nearest first. It does no more work than is asked of it.
    pub(super) fn closure<'a>(&'a self, ids: impl IntoIterator<Item = &'a String>) -> impl Iterator<Item = &'a str> {
        let mut waiting = VecDeque::from([ids.into_iter().collect::<Vec<_>>().into_iter()]);
        let mut seen = HashSet::new();
        std::iter::from_fn(move || {
            loop {
                let Some(id) = waiting.front_mut()?.find(|&id| seen.insert(id)) else {
                    waiting.pop_front();
                    continue;
                };
                waiting.push_back(self.of(id).iter().collect::<Vec<_>>().into_iter());
                return Some(&id[..]);
            }
        })
    }
}
