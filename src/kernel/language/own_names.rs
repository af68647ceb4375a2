//! The names that a file defines anywhere. Words of the language give way to them.

use super::{Builtin, Head, Layout, Name};
use std::collections::HashMap;

/// Each name of `[let]`, with the offset of its first definition.
#[derive(Clone, Debug, Default)]
pub(crate) struct OwnNames {
    pub(super) constants: HashMap<String, usize>,
    pub(super) functions: HashMap<String, usize>,
}

impl OwnNames {
    /// A key that is malformed defines nothing here. The reader refuses it in its turn.
    pub(crate) fn of(layout: &Layout) -> Self {
        let mut own_names = Self::default();
        for head in layout
            .definitions
            .iter()
            .flat_map(|(key, _)| Head::parse(key))
        {
            let (table, names) = match head {
                Head::Function { name, .. } => (&mut own_names.functions, vec![name]),
                Head::Constants(names) => (&mut own_names.constants, names),
            };
            for Name { at, text } in names {
                table.entry(text).or_insert(at);
            }
        }
        own_names
    }

    /// The function of the language that a call of this name means in the file.
    pub(crate) fn builtin(&self, name: &str) -> Option<Builtin> {
        Builtin::named(name)
            .filter(|_| Builtin::is_reserved(name) || !self.functions.contains_key(name))
    }
}
