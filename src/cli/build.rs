//! `build` and `check`.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::args::{Build, Check};
use super::new;
use super::terminal::{Terminal, Unit, path_json};
use crate::diagnostic::{Diagnostic, Result};
use crate::kit::batch::{self, Job};
use crate::pack::has_audio;
use crate::parallel::map_each;
use crate::text::{count, size};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Build,
    Check,
}

pub fn build(args: &Build, terminal: &Terminal) -> Result<Value> {
    Ok(json!({"kits": run(&args.paths, args.output.as_deref(), Mode::Build, terminal)?}))
}

pub fn check(args: &Check, terminal: &Terminal) -> Result<Value> {
    Ok(json!({"kits": run(&args.paths, None, Mode::Check, terminal)?}))
}

/// What `--build` adds to a command that writes descriptions.
pub fn if_asked(asked: bool, descriptions: &[PathBuf], terminal: &Terminal) -> Result<Vec<Value>> {
    if asked { run(descriptions, None, Mode::Build, terminal) } else { Ok(Vec::new()) }
}

/// Builds every kit under `paths`, and gives a report on each.
fn run(
    paths: &[PathBuf],
    output: Option<&Path>,
    mode: Mode,
    terminal: &Terminal,
) -> Result<Vec<Value>> {
    let mut findings = Vec::new();
    let descriptions = batch::gather(paths, &mut findings, |folder, files| {
        let keep = mode == Mode::Build && output.is_none();
        has_audio(files).then(|| new::implied(folder, files, keep, terminal))
    });
    terminal.report(findings);
    let jobs = batch::plan(descriptions, output)?;

    let bar = terminal.progress("building", jobs.len() as u64, Unit::Items);
    let outcomes = map_each(&jobs, |job| {
        let outcome = one(job, mode, terminal);
        bar.inc(1);
        outcome
    });
    bar.finish_and_clear();

    // Printed afterwards, so that the order does not depend on the threads.
    let mut reports = Vec::new();
    let mut failures = 0;
    for (job, outcome) in jobs.iter().zip(outcomes) {
        let mut report = json!({"name": job.description.name, "description": path_json(&job.description.path), "ok": outcome.is_ok()});
        if let Some(Done { pads, bytes, findings }) = terminal.attempt(outcome) {
            terminal.report(findings);
            let (verb, path) = if mode == Mode::Build {
                ("built", &job.target)
            } else {
                ("checked", &job.description.path)
            };
            terminal.say(format!(
                "{verb} {} ({}, {})",
                path.display(),
                count(pads, "pad"),
                size(bytes)
            ));
            (report["output"], report["pads"], report["bytes"]) =
                (path_json(&job.target), pads.into(), bytes.into());
        } else {
            failures += 1;
        }
        reports.push(report);
    }
    if jobs.len() > 1 {
        terminal.say(format!("{}, {failures} failed", count(jobs.len(), "kit")));
    }
    Ok(reports)
}

struct Done {
    pads: usize,
    bytes: u64,
    findings: Vec<Diagnostic>,
}

fn one(job: &Job, mode: Mode, terminal: &Terminal) -> Result<Done> {
    let built = job.description.build(terminal.strictness)?;
    if mode == Mode::Build {
        built.kit.write(&job.target)?;
    }
    Ok(Done { pads: built.kit.pads.len(), bytes: built.kit.size(), findings: built.findings })
}
