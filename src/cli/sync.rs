//! `sync`.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value, json};

use super::args;
use super::terminal::{Terminal, Unit, path_json};
use crate::card::plan::{Action, Options, Plan, Step};
use crate::card::{self, Card, Event, Lock, Sources};
use crate::diagnostic::{Diagnostic, Result};
use crate::files::Existing;
use crate::text::size;

pub fn run(args: &args::Sync, terminal: &Terminal) -> Result<Value> {
    let card = Card::find(args.card.root.as_deref())?;
    let force = terminal.existing == Existing::Replace;
    let options = Options {
        with_samples: args.with_samples,
        prune: args.prune,
        force,
        strictness: terminal.strictness,
    };

    let mut findings = Vec::new();
    let bar = terminal.progress("checking", 0, Unit::Items);
    let sources = Sources::gather(&args.paths, card.device, &options, &mut findings, |total| {
        bar.set_length(total as u64);
        bar.inc(1);
    });
    bar.finish_and_clear();
    terminal.report(findings.drain(..));

    let lock = lock(&card, terminal)?;
    let plan = Plan::new(&card, &sources, options, &mut findings)?;
    terminal.report(findings);
    terminal.say(format!("{} card at {}", card.device.name(), card.root.display()));
    terminal.table(&plan.steps.iter().map(row).collect::<Vec<_>>());
    terminal.report(plan.conflicts());

    let mut steps: Vec<Value> = plan.steps.iter().map(step_json).collect();
    let outcome = if args.dry_run {
        plan.rehearse(&card)
    } else {
        execute(&card, &lock, &plan, &sources, &mut steps, terminal)
    };
    let done = steps.iter().filter(|step| step["done"] == true).count();
    match outcome {
        Ok(()) if args.dry_run => terminal
            .say(format!("{}; nothing was written, since this is a dry run", summary(&plan))),
        Ok(()) if done == 0 => terminal.say(format!("{}; nothing was written", summary(&plan))),
        Ok(()) => terminal.say(summary(&plan)),
        Err(problem) => {
            terminal.report([problem]);
            terminal.say(format!(
                "stopped after {}; every kit on the card is whole",
                crate::text::count(done, "file")
            ));
        }
    }
    if !args.dry_run {
        terminal.say("Eject the card before you take it out.");
    }
    Ok(
        json!({"card": path_json(&card.root), "device": card.device.name(), "dry_run": args.dry_run, "files": steps}),
    )
}

pub fn lock(card: &Card, terminal: &Terminal) -> Result<Lock, Diagnostic> {
    Lock::acquire(card, || {
        terminal.report([Diagnostic::note("waiting for another trekkit that is using this card")])
    })
}

fn execute(
    card: &Card,
    lock: &Lock,
    plan: &Plan,
    sources: &Sources,
    steps: &mut [Value],
    terminal: &Terminal,
) -> Result<(), Diagnostic> {
    let bar = terminal.progress("writing", plan.bytes_to_write(), Unit::Bytes);
    let mut saved = Value::Null;
    let outcome = card::apply(card, lock, plan, sources, |event| match event {
        Event::Wrote(bytes) => bar.inc(bytes),
        Event::Saved { file, copy } => {
            terminal.say(saved_line(file, copy));
            saved = path_json(copy);
        }
        Event::Done(index) => {
            (steps[index]["done"], steps[index]["saved"]) = (true.into(), saved.take())
        }
        Event::Skipped(error) => terminal.report(error.0),
    });
    bar.finish_and_clear();
    outcome
}

pub fn saved_line(file: &Path, copy: &Path) -> String {
    format!("saved the card's {} as {}", crate::names::file_name(file), copy.display())
}

fn row(step: &Step) -> Vec<String> {
    let note = if let Action::Conflict(reason) = step.action {
        reason.to_owned()
    } else {
        size(step.item.len)
    };
    vec![step.action.word().to_owned(), step.item.path.clone(), note]
}

fn step_json(step: &Step) -> Value {
    json!({"path": step.item.path, "action": step.action.word(), "bytes": step.item.len, "done": false, "saved": null})
}

fn summary(plan: &Plan) -> String {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    plan.steps.iter().for_each(|step| *counts.entry(step.action.word()).or_default() += 1);
    let parts: Vec<String> = counts.iter().map(|(word, count)| format!("{count} {word}")).collect();
    if parts.is_empty() { "no kits".to_owned() } else { parts.join(", ") }
}
