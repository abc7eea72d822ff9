//! `new` and `slice`, which both propose a description for samples that are already there.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::args::{Destination, New, Slice};
use super::terminal::{Terminal, path_json};
use super::{build, pads};
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::files::{Output, absolute, files_below, folder_of};
use crate::kit::{self, Description, KIT_FILE, Layout, Proposal, Samples};
use crate::names::{folder_name, stem};
use crate::pack;
use crate::slice::{Cuts, slice as cut};
use crate::text::count;

pub fn new(args: &New, terminal: &Terminal) -> Result<Value> {
    let layout = Layout::find(&args.template, Path::new(""))?;
    let Some(source) = &args.source else {
        return starter(&layout, &args.destination.output, terminal);
    };
    let metadata = source.metadata().map_err(|error| Diagnostic::io("read", source, &error))?;
    let mut findings = Vec::new();
    let (root, mut files, name) = if metadata.is_dir() {
        (source.as_path(), files_below(source, &mut findings), folder_name(source))
    } else {
        (folder_of(source), vec![source.clone()], stem(source))
    };
    // What an earlier run copied into the pack is not part of it.
    let output = absolute(&args.destination.output);
    if let Ok(inside) = output.strip_prefix(absolute(root))
        && inside != Path::new("")
        && args.destination.copy
    {
        files.retain(|file| !file.starts_with(root.join(inside)));
    }
    let options = pack::Options { name, layout, kits: args.kits.into(), seed: args.seed };
    let dealt = pack::deal(root, &files, &options, &mut findings);
    write(judged(dealt, findings, terminal)?, &args.destination, terminal)
}

pub fn slice(args: &Slice, terminal: &Terminal) -> Result<Value> {
    let cuts = args.equal.map_or(Cuts::AtHits, |parts| Cuts::Equal(parts.into()));
    let mut findings = Vec::new();
    let sliced = cut(&args.file, cuts, &mut findings).map_err(|it| it.in_file(&args.file).into());
    let findings = findings.into_iter().map(|finding| finding.in_file(&args.file)).collect();
    write(vec![judged(sliced, findings, terminal)?], &args.destination, terminal)
}

/// The description that `new` would give a folder of samples, written there if `keep` is set.
pub fn implied(
    folder: &Path,
    files: &[PathBuf],
    keep: bool,
    terminal: &Terminal,
) -> Result<Description> {
    let options =
        pack::Options { name: folder_name(folder), layout: Layout::default(), kits: 1, seed: None };
    let mut findings = Vec::new();
    let dealt = pack::deal(folder, files, &options, &mut findings);
    let mut proposal = judged(dealt, findings, terminal)?.swap_remove(0);
    let description = proposal.in_memory(folder);
    if keep {
        let mut output = Output::default();
        proposal.stage(folder, Samples::InPlace, &mut output);
        output.write(terminal.existing)?;
        announce(&proposal, &description.path, terminal);
    }
    pads::show_draft(terminal, &proposal.draft);
    Ok(description)
}

/// Reports `findings`, unless they or `outcome` stop the work.
fn judged<T>(outcome: Result<T>, findings: Vec<Diagnostic>, terminal: &Terminal) -> Result<T> {
    match outcome {
        Ok(value) => {
            terminal.strictness.judge(findings).map(|it| terminal.report(it)).map(|()| value)
        }
        Err(error) => Err(Error([findings, error.0].concat())),
    }
}

fn announce(proposal: &Proposal, description: &Path, terminal: &Terminal) {
    let pads = count(proposal.draft.pads.len(), "pad");
    terminal.say(format!("wrote {} ({pads})", description.display()));
}

fn write(mut kits: Vec<Proposal>, to: &Destination, terminal: &Terminal) -> Result<Value> {
    let samples = if to.copy { Samples::Copied } else { Samples::InPlace };
    let (mut output, is_alone) = (Output::default(), kits.len() == 1);
    let stage = |kit: &mut Proposal| {
        let folder = if is_alone { to.output.clone() } else { to.output.join(&kit.draft.name) };
        kit.stage(&folder, samples, &mut output)
    };
    let descriptions: Vec<PathBuf> = kits.iter_mut().map(stage).collect();
    output.write(terminal.existing)?;

    let mut reports = Vec::new();
    for (kit, description) in kits.iter().zip(&descriptions) {
        announce(kit, description, terminal);
        pads::show_draft(terminal, &kit.draft);
        reports.push(pads::draft_json(&kit.draft, description));
    }
    let built = build::if_asked(to.build, &descriptions, terminal)?;
    Ok(json!({"kits": reports, "built": built}))
}

fn starter(layout: &Layout, folder: &Path, terminal: &Terminal) -> Result<Value> {
    let (description, samples) = (folder.join(KIT_FILE), folder.join("samples"));
    let mut output = Output::default();
    output.add_text(description.clone(), kit::starter(layout, folder));
    output.write(terminal.existing)?;
    std::fs::create_dir_all(&samples)
        .map_err(|error| Diagnostic::io("create", &samples, &error))?;
    terminal.say(format!("wrote {}; put samples in {}", description.display(), samples.display()));
    let kit =
        json!({"name": folder_name(folder), "description": path_json(&description), "pads": []});
    Ok(json!({"kits": [kit], "built": []}))
}
