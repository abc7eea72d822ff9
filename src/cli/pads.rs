//! The pads, drawn as they lie on the device.

use std::path::Path;

use console::{Alignment, pad_str};
use serde_json::{Value, json};

use super::terminal::{Terminal, path_json};
use crate::kit::{Draft, DraftPad};
use crate::names::{stored_name, stored_stem};
use crate::stk::PadNumber;
use crate::text::printable;

/// Eight pads of this width, with their borders, fill 80 columns.
const WIDTH: usize = 8;

/// Draws a description that has just been made, and says why each sound is where it is.
pub fn show_draft(terminal: &Terminal, draft: &Draft) {
    draw(terminal, |number| {
        draft.pads.get(&number).map(|pad| stored_stem(&pad.sample).to_owned()).into_iter().collect()
    });
    let row = |(number, pad): (&PadNumber, &DraftPad)| {
        vec![format!("{number:>2}"), stored_name(&pad.sample).to_owned(), pad.comment.clone()]
    };
    terminal.table(&draft.pads.iter().map(row).collect::<Vec<_>>());
}

pub fn draft_json(draft: &Draft, description: &Path) -> Value {
    let pad = |(number, pad): (&PadNumber, &DraftPad)| json!({"pad": number.get(), "sample": pad.sample, "why": pad.comment});
    json!({"name": draft.name, "description": path_json(description), "pads": draft.pads.iter().map(pad).collect::<Value>()})
}

/// Draws the two rows. `lines` gives the text on each pad, under its number.
pub fn draw(terminal: &Terminal, lines: impl Fn(PadNumber) -> Vec<String>) {
    for upper in [true, false] {
        let row = PadNumber::all().filter(|pad| pad.is_upper_row() == upper);
        let pads: Vec<(PadNumber, Vec<String>)> = row.map(|pad| (pad, lines(pad))).collect();
        let indent = " ".repeat(if upper { WIDTH / 2 + 1 } else { 0 });
        let say = |cell: &dyn Fn(PadNumber, &[String]) -> String| {
            terminal.say(
                pads.iter().fold(indent.clone(), |line, (pad, lines)| line + &cell(*pad, lines)),
            );
        };
        say(&|pad, _| format!("┌{:─<WIDTH$}┐", format!(" {pad} ")));
        for index in 0..pads.iter().map(|(_, lines)| lines.len()).max().unwrap_or(0).max(1) {
            say(&|_, lines| {
                let text = printable(lines.get(index).map_or("", String::as_str));
                let text = console::truncate_str(&text, WIDTH, "…");
                format!("│{}│", pad_str(&text, WIDTH, Alignment::Left, None))
            });
        }
        say(&|_, _| format!("└{}┘", "─".repeat(WIDTH)));
    }
}
