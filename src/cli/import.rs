//! `import`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::terminal::{Terminal, Unit, path_json};
use super::{args, build, pads};
use crate::diagnostic::{Diagnostic, Result};
use crate::import::{self, ImportedKit, Importer, Input, Options, map};
use crate::text::count;

pub fn run(args: args::Import, terminal: &Terminal) -> Result<Value> {
    if let Some(folder) = args.samples.iter().find(|folder| !folder.is_dir()) {
        return Err(Diagnostic::error("--samples names no folder").in_file(folder).into());
    }
    let options = Options {
        map: map::Options {
            mapping: args.map.mapping(),
            root: args.root,
            scale: args.scale.map(Into::into),
            velocity: args.velocity,
            keys: args.keys,
            groups: args.group,
        },
        instruments: args.instrument,
        length: args.length,
        sample_folders: args.samples,
        allow_missing: args.allow_missing,
        existing: terminal.existing,
        strictness: terminal.strictness,
    };
    let mut findings = Vec::new();
    let inputs = import::inputs(&args.files, &mut findings);
    terminal.report(findings);

    let mut importer = Importer::new(&options, &args.output, inputs.len());
    let (mut reports, mut descriptions, mut failures) = (Vec::new(), Vec::<PathBuf>::new(), 0);
    let bar = terminal.progress("importing", inputs.len() as u64, Unit::Items);
    for input in bar.wrap_iter(inputs.iter()) {
        let Some(imported) = terminal.attempt(importer.import(input)) else {
            failures += 1;
            continue;
        };
        terminal.report(imported.findings);
        for kit in imported.kits {
            reports.push(show(input, &imported.format, &kit, inputs.len() == 1, terminal));
            descriptions.push(kit.description);
        }
    }
    bar.finish_and_clear();
    if inputs.len() > 1 {
        terminal.say(format!(
            "{} from {}, {failures} failed",
            count(descriptions.len(), "kit"),
            count(inputs.len(), "file")
        ));
    }
    if !descriptions.is_empty() {
        terminal
            .report([Diagnostic::note("envelopes, filters, effects and scripts are not rendered")]);
    }
    let built = build::if_asked(args.build, &descriptions, terminal)?;
    Ok(json!({"kits": reports, "built": built}))
}

fn show(
    input: &Input,
    format: &str,
    kit: &ImportedKit,
    in_full: bool,
    terminal: &Terminal,
) -> Value {
    let pads = count(kit.draft.pads.len(), "pad");
    terminal.say(format!(
        "wrote {} ({pads} from {format}), mapped as {} because {}",
        kit.description.display(),
        kit.mapping,
        kit.reason
    ));
    if in_full {
        pads::show_draft(terminal, &kit.draft);
    }
    let mut report = pads::draft_json(&kit.draft, &kit.description);
    (report["source"], report["format"]) = (path_json(input.path()), format.into());
    (report["map"], report["reason"]) = (kit.mapping.to_string().into(), kit.reason.clone().into());
    report
}
