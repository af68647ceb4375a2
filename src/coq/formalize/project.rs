//! The files of the project: the modules of all claim files, their index, and what `make` needs.

use super::library;
use super::module::{CoqModule, INDEX};
use super::omission::Omission;
use super::theorems::{DEFINING_IMPORTS, Theorem, TheoremModule};

#[derive(Default)]
pub(crate) struct Project {
    pub(crate) theorems: Vec<Theorem>,
    /// For claims that are left out as refuted.
    pub(crate) counterexamples: Vec<Theorem>,
    /// With the id of each claim.
    pub(crate) left_out: Vec<(String, Omission)>,
    modules: Vec<CoqModule>,
    /// The modules that state theorems, each with the short names of these.
    index: Vec<(String, Vec<String>)>,
}

impl Project {
    pub(super) fn add(&mut self, theorems: TheoremModule) {
        let short_names = theorems.short_names();
        if !short_names.is_empty() {
            self.index
                .push((theorems.module().into(), short_names.to_vec()));
            self.modules.extend(theorems.into_modules());
        }
    }

    fn index(&self) -> CoqModule {
        let mut text = format!(
            "(* Every theorem of this project. *)\n{DEFINING_IMPORTS}Set Printing Width 120.\n"
        );
        for (module, theorems) in &self.index {
            text += &format!("\nFrom Certify Require {module}.\n");
            text.extend(
                theorems
                    .iter()
                    .map(|theorem| format!("Check Certify.{module}.{theorem}.\n")),
            );
        }
        CoqModule {
            name: INDEX.into(),
            text,
        }
    }

    /// The name and the text of each file.
    pub(crate) fn files(&self) -> Vec<(String, String)> {
        let generated = [&self.modules[..], &[self.index()]].concat();
        let modules = library::needed_by(&generated).into_iter().chain(generated);
        let mut files: Vec<(String, String)> = modules
            .map(|module| (module.name + ".v", module.text))
            .collect();
        let listing: String = files.iter().map(|(name, _)| format!("{name}\n")).collect();
        files.push(("_CoqProject".into(), format!("-Q . Certify\n{listing}")));
        files.push(("Makefile".into(), library::MAKEFILE.into()));
        files
    }
}
