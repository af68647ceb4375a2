//! The files and folders given to `check`, as claim files with distinct names and certificates.

use crate::input::error::Error;
use crate::input::files::{self, CERTIFICATE_SUFFIX};
use crate::input::warning::{Warning, unchecked};
use crate::input::{folder, shell};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub(crate) struct Suite {
    pub(crate) members: Vec<Member>,
    /// TOML files in the folders that make no claims.
    pub(crate) skipped: Vec<PathBuf>,
    /// Folders that cannot be read, or hold no claim file.
    pub(crate) errors: Vec<Error>,
    /// Of what in the folders is left unchecked.
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) struct Member {
    pub(crate) path: PathBuf,
    /// How the ids of its claims begin: its stem, after the folders that lead to it.
    pub(crate) name: String,
    pub(crate) certificate: PathBuf,
}

/// The claim files that one path on the command line stands for.
struct Group {
    is_folder: bool,
    /// Each with its name.
    files: Vec<(PathBuf, String)>,
    /// The folder that the names start from.
    base: PathBuf,
    /// The certificates in the folder that have no claim file beside them.
    lone_certificates: Vec<PathBuf>,
}

impl Suite {
    /// Certificates go beside their files, or else into `out`, where a folder's subfolders are
    /// repeated. It is an error if two would have one path.
    pub(crate) fn gather(paths: &[PathBuf], out: Option<&Path>) -> Result<Self, Error> {
        let mut suite = Self::default();
        let mut groups: Vec<Group> = paths.iter().map(|path| suite.group_at(path)).collect();
        let mut seen = HashSet::new();
        groups
            .iter_mut()
            .for_each(|group| group.files.retain(|(path, _)| seen.insert(place_of(path))));
        make_names_distinct(&mut groups);
        let mut lone: Vec<PathBuf> = groups
            .iter()
            .flat_map(|group| group.lone_certificates.clone())
            .collect();
        if let Some(out) =
            out.filter(|out| out.is_dir() && groups.iter().any(|group| group.is_folder))
        {
            lone.extend(folder::contents(out).lone_certificates());
        }
        for Group {
            is_folder, files, ..
        } in groups
        {
            for (path, name) in files {
                let certificate = match out {
                    Some(out) if is_folder => out.join(name.clone() + CERTIFICATE_SUFFIX),
                    Some(out) => out.join(files::stem(&path) + CERTIFICATE_SUFFIX),
                    None => files::certificate_beside(&path),
                };
                suite.members.push(Member {
                    path,
                    name,
                    certificate,
                });
            }
        }
        suite.require_distinct_certificates()?;
        let mut known: HashSet<PathBuf> = suite
            .members
            .iter()
            .map(|member| place_of(&member.certificate))
            .collect();
        let orphans = lone
            .iter()
            .filter(|certificate| known.insert(place_of(certificate)));
        suite
            .warnings
            .extend(orphans.map(|certificate| unchecked::orphan(certificate)));
        suite.warnings.extend(
            suite
                .skipped
                .iter()
                .filter_map(|path| unchecked::claims_without_header(path)),
        );
        Ok(suite)
    }

    fn group_at(&mut self, path: &Path) -> Group {
        if !path.is_dir() {
            let base = files::resolved(files::folder_of(path));
            let files = vec![(path.into(), files::stem(path))];
            return Group {
                is_folder: false,
                files,
                base,
                lone_certificates: Vec::new(),
            };
        }
        let contents = folder::contents(path);
        let mut lone_certificates = contents.lone_certificates();
        let folder::Contents {
            claim_files,
            others,
            errors,
            ..
        } = contents;
        if claim_files.is_empty() && errors.is_empty() {
            let mut cause =
                "the folder has no claim file: no *.toml with [claims] lies below it".to_owned();
            if !std::mem::take(&mut lone_certificates).is_empty() {
                cause += &format!(
                    "; to replay its certificates, run `certify verify {}`",
                    shell::word(path)
                );
            }
            self.errors.push(Error::new(path, cause));
        }
        self.skipped.extend(others);
        self.errors.extend(errors);
        let named = |file: PathBuf| {
            let below = file.strip_prefix(path).unwrap_or(&file).with_extension("");
            (
                file,
                below
                    .iter()
                    .map(|part| part.to_string_lossy())
                    .collect::<Vec<_>>()
                    .join("/"),
            )
        };
        let files = claim_files.into_iter().map(named).collect();
        Group {
            is_folder: true,
            files,
            base: files::resolved(path),
            lone_certificates,
        }
    }

    /// Writing follows links, so a certificate must not lead to another, or to a claim file.
    fn require_distinct_certificates(&self) -> Result<(), Error> {
        let claim_files = self
            .members
            .iter()
            .map(|member| (files::resolved(&member.path), &member.path));
        let claim_files: HashMap<PathBuf, &PathBuf> = claim_files.collect();
        let mut owners = HashMap::new();
        for Member {
            path, certificate, ..
        } in &self.members
        {
            let place = files::resolved(certificate);
            let victim = match claim_files.get(&place) {
                Some(claim_file) => Some(format!("the claim file {}", claim_file.display())),
                None => owners
                    .insert(place, path)
                    .map(|other| format!("that of {}", other.display())),
            };
            if let Some(victim) = victim {
                return Err(Error::new(
                    path,
                    format!(
                        "its certificate {} would replace {victim}",
                        certificate.display()
                    ),
                ));
            }
        }
        Ok(())
    }
}

/// The same for all paths to one entry of a folder. A link to a file is an entry of its own.
fn place_of(file: &Path) -> PathBuf {
    files::resolved(files::folder_of(file)).join(file.file_name().unwrap_or_default())
}

/// Groups that share a name start their names one folder higher, until none do or no folder is
/// left.
fn make_names_distinct(groups: &mut [Group]) {
    loop {
        let mut uses: HashMap<String, usize> = HashMap::new();
        for (_, name) in groups.iter().flat_map(|group| &group.files) {
            *uses.entry(name.clone()).or_default() += 1;
        }
        let mut has_changed = false;
        for group in groups
            .iter_mut()
            .filter(|group| group.files.iter().any(|(_, name)| uses[name] > 1))
        {
            let Some(folder) = group.base.file_name() else {
                continue;
            };
            group
                .files
                .iter_mut()
                .for_each(|(_, name)| *name = format!("{}/{name}", folder.to_string_lossy()));
            has_changed |= group.base.pop();
        }
        if !has_changed {
            return;
        }
    }
}
