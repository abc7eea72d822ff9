//! `card` and its subcommands.

use std::path::Path;

use serde_json::{Value, json};

use super::args::{self, CardCommand};
use super::sync::{lock, saved_line};
use super::terminal::{Terminal, Unit, path_json};
use crate::card::contents::{KitFile, Standing, kit_files};
use crate::card::doctor::{self, Kind};
use crate::card::record::Record;
use crate::card::volume::{self, Volume};
use crate::card::{Card, Device};
use crate::diagnostic::{Diagnostic, Result};
use crate::files::{Output, Source};
use crate::kit;
use crate::names::{LONG_NAME, UniqueNames, stem};
use crate::text::{count, size};

pub fn run(args: &args::Card, terminal: &Terminal) -> Result<Value> {
    let root = args.card.root.as_deref();
    match &args.command {
        CardCommand::List => list(root, terminal),
        CardCommand::Show => show(&Card::find(root)?, terminal),
        CardCommand::Pull { output, extract } => {
            pull(&Card::find(root)?, output, *extract, terminal)
        }
        CardCommand::Doctor { fix } => examine(&Card::find(root)?, *fix, terminal),
        CardCommand::Init { elz1 } => {
            init(root, if *elz1 { Device::Elz1Play } else { Device::SmplTrek }, terminal)
        }
    }
}

fn list(root: Option<&Path>, terminal: &Terminal) -> Result<Value> {
    let volumes = Volume::all();
    let cards = if root.is_some() { vec![Card::find(root)?] } else { volume::cards(&volumes) };
    if cards.is_empty() {
        terminal.say(format!("no card among the mounted volumes: {}", volume::describe(&volumes)));
    }
    let (mut rows, mut reports) = (Vec::new(), Vec::new());
    for card in cards {
        let (file_system, free) = Volume::holding(&card.root)
            .map_or((None, None), |found| (Some(found.file_system), found.free));
        rows.push(vec![
            card.root.display().to_string(),
            card.device.name().to_owned(),
            file_system.clone().unwrap_or_else(|| "file system unknown".to_owned()),
            free.map_or_else(
                || "free space unknown".to_owned(),
                |free| format!("{} free", size(free)),
            ),
        ]);
        reports.push(json!({"card": path_json(&card.root), "device": card.device.name(), "file_system": file_system, "free_bytes": free}));
    }
    terminal.table(&rows);
    Ok(json!({"cards": reports}))
}

fn show(card: &Card, terminal: &Terminal) -> Result<Value> {
    let mut findings = Vec::new();
    let record = Record::load(card, &mut findings)?.unwrap_or_default();
    let files = kit_files(card, &mut findings);
    terminal.report(findings);
    terminal.say(format!(
        "{} card at {}: {}",
        card.device.name(),
        card.root.display(),
        count(files.len(), "kit")
    ));

    let (mut rows, mut reports) = (Vec::new(), Vec::new());
    for file in files {
        let (state, words) = match file.standing(card, &record) {
            Standing::Synced => ("synced", "synced"),
            Standing::Changed => ("changed", "changed on the device"),
            Standing::Foreign => ("foreign", "not from trekkit"),
        };
        let pads = file.read().ok().map(|kit| kit.pads.len());
        let bytes = file.path.metadata().map_or(0, |found| found.len());
        let content = pads.map_or_else(|| "damaged".to_owned(), |pads| count(pads, "pad"));
        rows.push(vec![file.name.display().to_string(), content, size(bytes), words.to_owned()]);
        reports.push(
            json!({"name": path_json(&file.name), "state": state, "pads": pads, "bytes": bytes}),
        );
    }
    terminal.table(&rows);
    Ok(json!({"card": path_json(&card.root), "device": card.device.name(), "kits": reports}))
}

fn pull(card: &Card, folder: &Path, extract: bool, terminal: &Terminal) -> Result<Value> {
    let mut findings = Vec::new();
    let files = kit_files(card, &mut findings);
    terminal.report(findings);
    let mut names = UniqueNames::new(LONG_NAME);
    let mut pull_one = |file: &KitFile| -> Result<Value> {
        let target = if extract {
            folder.join(names.claim(&stem(&file.name)))
        } else {
            folder.join(&file.name)
        };
        let mut output = Output::default();
        if extract {
            output = kit::extract(&file.read()?, &file.path, &target);
        } else {
            output.add(
                target.clone(),
                Source::open(&file.path).map_err(|error| error.in_file(&file.path))?,
            );
        }
        output.write(terminal.existing)?;
        terminal.say(format!("pulled {}", target.display()));
        Ok(json!({"name": path_json(&file.name), "output": path_json(&target)}))
    };
    let bar = terminal.progress("copying", files.len() as u64, Unit::Items);
    let pulled: Vec<Value> =
        bar.wrap_iter(files.iter()).filter_map(|file| terminal.attempt(pull_one(file))).collect();
    terminal.say(format!("{} of {} pulled", pulled.len(), count(files.len(), "kit")));
    Ok(json!({"card": path_json(&card.root), "kits": pulled}))
}

fn examine(card: &Card, fix: bool, terminal: &Terminal) -> Result<Value> {
    let lock = lock(card, terminal)?;
    let mut findings = Vec::new();
    let faults = doctor::diagnose(card, &mut findings)?;
    terminal.report(findings);

    let mut reports = Vec::new();
    for fault in &faults {
        let word = match fault.kind {
            Kind::Damaged => "damaged",
            Kind::TooLong => "too long",
            Kind::Litter => "litter",
            Kind::FileSystem => "file system",
        };
        let removal = (fix && fault.kind == Kind::Litter)
            .then(|| doctor::remove_litter(card, &lock, &fault.path));
        let removed = removal.and_then(|outcome| terminal.attempt(outcome.map_err(Into::into)));
        if let Some(copy) = &removed {
            copy.iter().for_each(|copy| terminal.say(saved_line(&fault.path, copy)));
            terminal.say(format!("removed: {}", fault.path.display()));
        } else {
            terminal.say(format!("{word}: {}: {}", fault.path.display(), fault.detail));
            terminal.mark(fault.kind.severity());
        }
        reports.push(json!({"kind": word.replace(' ', "_"), "path": path_json(&fault.path), "detail": fault.detail, "fixed": removed.is_some()}));
    }
    if faults.is_empty() {
        terminal.say(format!("no faults on the card at {}", card.root.display()));
    } else if faults.iter().any(|fault| fault.kind == Kind::Litter) {
        terminal.say(if fix {
            "Eject the card before you take it out."
        } else {
            "--fix removes the litter, and nothing else."
        });
    }
    Ok(json!({"card": path_json(&card.root), "faults": reports}))
}

fn init(root: Option<&Path>, device: Device, terminal: &Terminal) -> Result<Value> {
    let Some(root) = root else {
        let problem = Diagnostic::error(
            "a blank card looks like any other volume, so name it with --card ROOT",
        );
        return Err(problem
            .with_help(format!("mounted now: {}", volume::describe(&Volume::all())))
            .into());
    };
    let created = Card::init(root, device)?;
    created.iter().for_each(|folder| terminal.say(format!("created {folder}")));
    terminal.say(format!("{} is laid out for the {}", root.display(), device.name()));
    Ok(json!({"card": path_json(root), "device": device.name(), "created": created}))
}
