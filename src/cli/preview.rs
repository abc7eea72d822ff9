//! `preview`.

use serde_json::{Value, json};

use super::args::Preview;
use super::terminal::{Terminal, path_json};
use crate::diagnostic::{Diagnostic, Result};
use crate::{kit, preview};

pub fn run(args: &Preview, terminal: &Terminal) -> Result<Value> {
    let built = kit::open(&args.kit, terminal.strictness)?;
    terminal.report(built.findings.clone());
    let name = format!("{}.html", built.name);
    let page = match &args.output {
        Some(folder) if folder.is_dir() => folder.join(name),
        Some(file) => file.clone(),
        None if args.kit.is_dir() => args.kit.join(name),
        None => args.kit.with_file_name(name),
    };
    preview::write(&built, &page, terminal.existing)?;
    terminal.say(format!("wrote {}", page.display()));
    if args.open
        && let Err(error) = preview::open(&page)
    {
        let problem = Diagnostic::warning(format!("cannot start a browser: {error}"));
        terminal.report([problem.in_file(&page).with_help("open the page yourself")]);
    }
    Ok(json!({"name": built.name, "page": path_json(&page)}))
}
