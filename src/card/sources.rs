//! What is to go on the card: kits and descriptions, checked and hashed.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::record::Hash;
use super::{Device, plan::Options};
use crate::diagnostic::{Diagnostic, Result, Severity, Strictness};
use crate::files::{absolute, files_below, folder_of};
use crate::kit::{Description, descriptions_among};
use crate::names::{LONG_NAME, fat_safe, fold, has_extension, stem};
use crate::parallel::map_each;
use crate::stk::{self, SAMPLE_FOLDER};

/// Where a kit comes from.
#[derive(Debug)]
enum Origin {
    Stk(PathBuf),
    Description(Box<Description>),
}

/// A file for the card.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// From the card's root.
    pub path: String,
    pub hash: Hash,
    pub len: u64,
}

/// A valid kit. Its bytes are not held, since a run may have thousands: [`load`](Self::load)
/// makes them again for the kits that have to be written.
#[derive(Debug)]
pub struct KitSource {
    origin: Origin,
    pub name: String,
    /// The kit's file, then its samples if they were asked for.
    pub items: Vec<Item>,
}

/// The kits of one run.
#[derive(Debug)]
pub struct Sources {
    pub kits: Vec<KitSource>,
    /// False if something that the user named is not among the kits.
    pub complete: bool,
}

/// A kit's files, by their paths from the card's root.
type Files = Vec<(String, Vec<u8>)>;

impl Origin {
    fn path(&self) -> &Path {
        match self {
            Self::Stk(path) => path,
            Self::Description(description) => &description.path,
        }
    }

    fn name(&self) -> String {
        match self {
            Self::Stk(path) => fat_safe(&stem(path), LONG_NAME),
            Self::Description(description) => description.name.clone(),
        }
    }

    fn load(
        &self,
        device: Device,
        options: &Options,
        strictness: Strictness,
    ) -> Result<(Files, Vec<Diagnostic>)> {
        let (kit, bytes, findings) = match self {
            Self::Stk(path) => {
                let (kit, bytes) = stk::read_file(path)?;
                let findings = strictness.judge(kit.overruns(path))?;
                (kit, bytes, findings)
            }
            Self::Description(description) => {
                let built = description.build(strictness)?;
                let bytes = built.kit.to_bytes();
                (built.kit, bytes, built.findings)
            }
        };
        let name = self.name();
        let mut files = vec![(format!("{}/{name}.stk", device.kit_folder()), bytes)];
        if options.with_samples {
            // The names are made afresh, so nothing in a kit's own paths can steer a write.
            let pads: BTreeMap<String, _> =
                kit.sample_names().into_iter().map(|(pad, name)| (name, pad)).collect();
            files.extend(pads.iter().map(|(sample, pad)| {
                (format!("{SAMPLE_FOLDER}/{name}/{sample}.wav"), kit.pads[pad].to_wav())
            }));
        }
        Ok((files, findings))
    }
}

impl KitSource {
    pub fn file(&self) -> &Path {
        self.origin.path()
    }

    /// The bytes of each of [`items`](Self::items).
    pub(super) fn load(&self, device: Device, options: &Options) -> Result<Vec<Vec<u8>>> {
        let (files, _) = self.origin.load(device, options, Strictness::Lenient)?;
        if items(&files) != self.items {
            let problem = Diagnostic::error("this kit changed while it was being synced")
                .in_file(self.file());
            return Err(problem.with_help("run the sync again").into());
        }
        Ok(files.into_iter().map(|(_, bytes)| bytes).collect())
    }
}

fn items(files: &Files) -> Vec<Item> {
    files
        .iter()
        .map(|(path, bytes)| Item {
            path: path.clone(),
            hash: Hash::of(bytes),
            len: bytes.len() as u64,
        })
        .collect()
}

impl Sources {
    /// Finds and validates the kits at `paths`. `progress` is told how many there are as each is done.
    pub fn gather(
        paths: &[PathBuf],
        device: Device,
        options: &Options,
        findings: &mut Vec<Diagnostic>,
        progress: impl Fn(usize) + Sync,
    ) -> Self {
        let mut trouble = Vec::new();
        let origins = without_built_copies(find(paths, &mut trouble), findings);
        let mut complete =
            !origins.is_empty() && trouble.iter().all(|finding| finding.severity == Severity::Note);
        findings.append(&mut trouble);

        let checked = map_each(&origins, |origin| {
            let loaded = origin.load(device, options, options.strictness);
            progress(origins.len());
            loaded.map(|(files, findings)| (items(&files), findings))
        });
        let mut by_name: BTreeMap<String, Vec<KitSource>> = BTreeMap::new();
        for (origin, outcome) in origins.into_iter().zip(checked) {
            match outcome {
                Ok((items, warnings)) => {
                    findings.extend(warnings);
                    let name = origin.name();
                    by_name.entry(fold(&name)).or_default().push(KitSource { origin, name, items });
                }
                Err(error) => {
                    findings.extend(error.0);
                    complete = false;
                }
            }
        }

        let mut kits = Vec::new();
        for mut rivals in by_name.into_values() {
            if let Some(other) =
                rivals.iter().find(|other| other.items[0].hash != rivals[0].items[0].hash)
            {
                let message = format!(
                    "this kit and {} would both be \"{}.stk\" on the card",
                    other.file().display(),
                    other.name
                );
                let help =
                    "neither was synced; rename one, minding that the card ignores letter case";
                findings.push(Diagnostic::error(message).in_file(rivals[0].file()).with_help(help));
                complete = false;
            } else {
                kits.push(rivals.swap_remove(0));
            }
        }
        Self { kits, complete }
    }
}

fn find(paths: &[PathBuf], trouble: &mut Vec<Diagnostic>) -> Vec<Origin> {
    let described = |found: Result<Description, Diagnostic>| {
        found.map(|found| Origin::Description(Box::new(found)))
    };
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            let (files, earlier) = (files_below(path, trouble), found.len());
            found.extend(descriptions_among(&files).into_iter().map(described));
            found.extend(
                files
                    .into_iter()
                    .filter(|file| has_extension(file, &["stk"]))
                    .map(Origin::Stk)
                    .map(Ok),
            );
            if found.len() == earlier {
                found.push(Err(Diagnostic::error(
                    "this folder holds no .stk file and no kit description",
                )
                .in_file(path)));
            }
        } else if crate::names::file_name(path).starts_with("._") {
            trouble.push(
                Diagnostic::note("skipped: this is not a kit but its macOS metadata").in_file(path),
            );
        } else if has_extension(path, &["stk"]) || stk::is_stk(path) {
            found.push(Ok(Origin::Stk(path.clone())));
        } else {
            found.push(described(Description::read(path)));
        }
    }
    let mut seen = HashSet::new();
    let origins =
        found.into_iter().filter_map(|origin| origin.map_err(|problem| trouble.push(problem)).ok());
    origins.filter(|origin| seen.insert(absolute(origin.path()))).collect()
}

/// `build` leaves a .stk beside its description. The description is the newer word on that kit.
fn without_built_copies(mut origins: Vec<Origin>, findings: &mut Vec<Diagnostic>) -> Vec<Origin> {
    let place = |origin: &Origin| (absolute(folder_of(origin.path())), fold(origin.name()));
    let described: HashSet<_> = origins
        .iter()
        .filter(|origin| matches!(origin, Origin::Description(_)))
        .map(place)
        .collect();
    let before = origins.len();
    origins.retain(|origin| {
        matches!(origin, Origin::Description(_)) || !described.contains(&place(origin))
    });
    if origins.len() < before {
        let files = crate::text::count(before - origins.len(), ".stk file");
        findings.push(Diagnostic::note(format!(
            "passed over {files}: the description beside each is built afresh instead"
        )));
    }
    origins
}
