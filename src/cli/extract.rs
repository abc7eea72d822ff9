//! `extract`.

use serde_json::{Value, json};

use super::args::Extract;
use super::terminal::{Terminal, path_json};
use crate::diagnostic::Result;
use crate::kit::{self, KIT_FILE};
use crate::stk::Kit;
use crate::text::count;

pub fn run(args: &Extract, terminal: &Terminal) -> Result<Value> {
    let kit = Kit::read(&args.kit)?;
    kit::extract(&kit, &args.kit, &args.output).write(terminal.existing)?;
    let description = args.output.join(KIT_FILE);
    terminal.say(format!(
        "extracted {} to {}",
        count(kit.pads.len(), "pad"),
        description.display()
    ));
    Ok(json!({"description": path_json(&description), "pads": kit.pads.len()}))
}
