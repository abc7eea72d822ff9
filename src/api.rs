//! The three jobs as functions, each with the command line's defaults.

use std::path::{Path, PathBuf};

use crate::card::{self, Card, Event, Lock, Sources, plan};
use crate::diagnostic::{Diagnostic, Error, Strictness};
use crate::import::{self, Importer};
use crate::kit;
use crate::stk::Kit;

/// The result of a job that succeeded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Done<T> {
    /// What the job made.
    pub value: T,
    /// The warnings and notes that came up on the way.
    pub findings: Vec<Diagnostic>,
}

impl<T> Done<T> {
    fn unless_failed(value: T, findings: Vec<Diagnostic>) -> Result<Self, Error> {
        Ok(Self { value, findings: Strictness::Lenient.judge(findings)? })
    }
}

/// Builds the kit that a description gives, in memory. A folder means its `kit.toml`.
///
/// # Errors
///
/// With all of the description's mistakes, each with its line.
pub fn build(description: impl AsRef<Path>) -> Result<Done<Kit>, Error> {
    let built = kit::open(description.as_ref(), Strictness::Lenient)?;
    Ok(Done { value: built.kit, findings: built.findings })
}

/// Imports a Kontakt, Korg or SFZ instrument, or a folder of them, into `folder`, and gives the
/// paths of the descriptions that it wrote.
///
/// # Errors
///
/// If an instrument cannot be read, a sample is missing, or a file would be replaced. Nothing of
/// that instrument is written then, but the other instruments of a folder are.
pub fn import(
    instrument: impl AsRef<Path>,
    folder: impl AsRef<Path>,
) -> Result<Done<Vec<PathBuf>>, Error> {
    let (options, mut findings) = (import::Options::default(), Vec::new());
    let inputs = import::inputs(&[instrument.as_ref().to_owned()], &mut findings);
    let mut importer = Importer::new(&options, folder.as_ref(), inputs.len());
    let mut descriptions = Vec::new();
    for input in &inputs {
        match importer.import(input) {
            Ok(imported) => {
                findings.extend(imported.findings);
                descriptions.extend(imported.kits.into_iter().map(|kit| kit.description));
            }
            Err(error) => findings.extend(error.0),
        }
    }
    Done::unless_failed(descriptions, findings)
}

/// Puts `kits` (.stk files, descriptions, or folders of either) on the card whose top folder is
/// `card`, and gives the paths of the files that it wrote. It waits for any other sync to end.
///
/// # Errors
///
/// If a kit is invalid or the card's copy of it has been changed; the other kits are still synced.
/// Also if the card is not one, or cannot be written. Every kit on it is whole in any case.
pub fn sync(
    kits: impl IntoIterator<Item = impl AsRef<Path>>,
    card: impl AsRef<Path>,
) -> Result<Done<Vec<PathBuf>>, Error> {
    let card = Card::find(Some(card.as_ref()))?;
    let paths: Vec<PathBuf> = kits.into_iter().map(|path| path.as_ref().to_owned()).collect();
    let strictness = Strictness::Lenient;
    let options = plan::Options { with_samples: false, prune: false, force: false, strictness };
    let (mut findings, mut written) = (Vec::new(), Vec::new());
    let sources = Sources::gather(&paths, card.device, &options, &mut findings, |_| {});

    let lock = Lock::acquire(&card, || {})?;
    let plan = plan::Plan::new(&card, &sources, options, &mut findings)?;
    findings.extend(plan.conflicts());
    let outcome = card::apply(&card, &lock, &plan, &sources, |event| match event {
        Event::Done(step) => written.push(plan.steps[step].target.clone()),
        Event::Skipped(error) => findings.extend(error.0),
        Event::Wrote(_) | Event::Saved { .. } => {}
    });
    findings.extend(outcome.err());
    Done::unless_failed(written, findings)
}
