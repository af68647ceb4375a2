//! Which entries of a file depend on which.

use std::collections::{HashMap, HashSet};

/// All questions together follow at most this many uses. Only a file made to be slow comes near.
const MOST_STEPS: usize = 2_000_000;

/// A constant, a function, the robots together, or a claim.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FileEntry(usize);

#[derive(Default)]
pub(super) struct Dependence {
    /// For each entry, those that name it.
    users: Vec<Vec<FileEntry>>,
    /// For the entries that were asked about, all that depend on them.
    dependents: HashMap<FileEntry, HashSet<FileEntry>>,
    steps: usize,
}

impl Dependence {
    pub(super) fn new_entry(&mut self) -> FileEntry {
        self.users.push(Vec::new());
        FileEntry(self.users.len() - 1)
    }

    pub(super) fn note_use(&mut self, user: FileEntry, used: FileEntry) {
        let users = &mut self.users[used.0];
        if users.last() != Some(&user) {
            users.push(user);
        }
    }

    /// Whether `user` depends on `used`, directly or through others. All uses must have been noted.
    pub(super) fn depends(&mut self, user: FileEntry, used: FileEntry) -> bool {
        let dependents = self.dependents.entry(used).or_insert_with(|| {
            let (mut found, mut pending) = (HashSet::new(), vec![used]);
            while let Some(entry) = pending.pop().filter(|_| self.steps < MOST_STEPS) {
                self.steps += self.users[entry.0].len();
                pending.extend(
                    self.users[entry.0]
                        .iter()
                        .filter(|&&user| found.insert(user)),
                );
            }
            found
        });
        dependents.contains(&user)
    }
}
