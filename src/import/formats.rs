//! Telling the formats apart by content, and finding the instruments in a folder.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::instrument::Bank;
use super::{kontakt, korg, sfz};
use crate::audio::decode::{is_audio, ksf};
use crate::binary::{FormatError, Parsed};
use crate::diagnostic::Diagnostic;
use crate::files::{Source, absolute, files_below, folder_of};
use crate::names::{folder_name, has_extension, stem};

const EXTENSIONS: &[&str] = &["nki", "nkm", "nkb", "sfz", "ksc", "kmp", "korgmultisample"];

/// Something to import.
#[derive(Clone, Debug)]
pub enum Input {
    /// An instrument; or a split KSF, with its further parts in order.
    File { path: PathBuf, parts: Vec<PathBuf> },
    /// The KSFs of a folder, which no multisample uses.
    LooseSamples { folder: PathBuf, files: Vec<PathBuf> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Kontakt,
    Korg(korg::Kind),
    Sfz,
}

fn format_of(path: &Path, file: &Source) -> Parsed<Option<Format>> {
    let head = file.head(1 << 16)?;
    let is_sfz = || {
        has_extension(path, &["sfz"]) || (!has_extension(path, &["toml"]) && sfz::recognises(&head))
    };
    let binary = kontakt::recognises(&head)
        .then_some(Format::Kontakt)
        .or(korg::Kind::of(&head).map(Format::Korg));
    Ok(binary.or_else(|| is_sfz().then_some(Format::Sfz)))
}

/// Whether `path` is, or is named as, something to import.
pub fn is_instrument(path: &Path) -> bool {
    has_extension(path, EXTENSIONS)
        || matches!(Source::open(path).and_then(|file| format_of(path, &file)), Ok(Some(_)))
}

impl Input {
    pub fn file(path: &Path) -> Self {
        Self::File { path: path.to_owned(), parts: Vec::new() }
    }

    pub fn path(&self) -> &Path {
        match self {
            Self::File { path, .. } | Self::LooseSamples { folder: path, .. } => path,
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::File { path, .. } => stem(path),
            Self::LooseSamples { folder, .. } => folder_name(folder),
        }
    }

    pub fn read(&self) -> Result<Bank, Diagnostic> {
        match self {
            Self::File { path, parts } => read_file(path, parts),
            Self::LooseSamples { files, .. } => korg::loose_samples(&self.name(), files),
        }
        .map_err(|error| error.in_file(self.path()))
    }
}

fn read_file(path: &Path, parts: &[PathBuf]) -> Parsed<Bank> {
    let file = Source::open(path)?;
    match format_of(path, &file)? {
        Some(Format::Kontakt) => kontakt::read(&file),
        Some(Format::Korg(kind)) => korg::read(kind, path, &file, parts),
        Some(Format::Sfz) => sfz::read(path),
        None if is_audio(path) => Err(FormatError::refused(
            "this is a sample, not an instrument",
            "`trekkit new` makes a kit from a folder of samples, and `trekkit slice` from a loop",
        )),
        None => Err(FormatError::refused(
            "this is not an instrument of a known kind, or it is damaged",
            "trekkit imports Kontakt (.nki, .nkm), Korg (.ksc, .kmp, .ksf, .korgmultisample) and SFZ; convert other formats to SFZ",
        )),
    }
}

/// What `paths` hold. A file that is part of another is left to that one.
pub fn inputs(paths: &[PathBuf], findings: &mut Vec<Diagnostic>) -> Vec<Input> {
    let mut inputs = Vec::new();
    for path in paths {
        match inputs.last_mut() {
            Some(Input::File { parts, .. }) if ksf::is_continuation(path) => {
                parts.push(path.clone())
            }
            _ if path.is_dir() => {
                let found = in_folder(path, findings);
                if found.is_empty() {
                    let problem =
                        Diagnostic::error("this folder holds no instrument").in_file(path);
                    findings.push(
                        problem.with_help("for a folder of plain samples, use `trekkit new`"),
                    );
                }
                inputs.extend(found);
            }
            _ => inputs.push(Input::file(path)),
        }
    }
    if inputs.len() > 1 {
        let can_have_parts = |input: &&Input| has_extension(input.path(), &["ksc", "kmp", "sfz"]);
        let banks = inputs.iter().filter(can_have_parts).filter_map(|input| input.read().ok());
        let parts: HashSet<PathBuf> =
            banks.flat_map(|bank| bank.parts).map(|part| absolute(&part)).collect();
        let mut seen = HashSet::new();
        inputs.retain_mut(|input| {
            let is_new = seen.insert(absolute(input.path()));
            match input {
                Input::File { path, .. } => is_new && !parts.contains(&absolute(path)),
                Input::LooseSamples { files, .. } => {
                    files.retain(|file| !parts.contains(&absolute(file)));
                    is_new && !files.is_empty()
                }
            }
        });
    }
    inputs
}

fn in_folder(folder: &Path, findings: &mut Vec<Diagnostic>) -> Vec<Input> {
    let mut inputs = Vec::new();
    let mut loose: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
    for path in files_below(folder, findings) {
        if has_extension(&path, EXTENSIONS) {
            inputs.push(Input::file(&path));
        } else if has_extension(&path, &["ksf"]) && !ksf::is_continuation(&path) {
            loose.entry(folder_of(&path).to_owned()).or_default().push(path);
        }
    }
    inputs.extend(loose.into_iter().map(|(folder, files)| Input::LooseSamples { folder, files }));
    inputs
}
