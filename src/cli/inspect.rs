//! `inspect`, for kits.

use serde_json::{Value, json};

use super::args::Inspect;
use super::pads;
use super::terminal::{Terminal, path_json};
use crate::diagnostic::{Result, Strictness};
use crate::import;
use crate::kit::{self, Built};
use crate::stk::{self, Cents, Choke, Color, FxSend, Level, Pad, PadNumber, Pan};
use crate::text::{count, size};

pub fn run(args: &Inspect, terminal: &Terminal) -> Result<Value> {
    if import::is_instrument(&args.file) {
        return super::zones::run(&args.file, terminal);
    }
    let built = kit::open(&args.file, Strictness::Lenient)?;
    terminal.report(built.findings.clone());
    let kit = &built.kit;
    terminal.say(format!("{}: {}, {}", built.name, count(kit.pads.len(), "pad"), size(kit.size())));
    pads::draw(terminal, |number| match kit.pads.get(&number) {
        Some(pad) => vec![pad.name().to_owned(), format!("{:.2} s", pad.seconds())],
        None => Vec::new(),
    });

    let heading =
        ["pad", "sample", "length", "channels", "level", "pan", "pitch", "send", "choke", "color"];
    let rows = kit.pads.iter().map(|(&number, pad)| row(&built, number, pad));
    terminal.table_with(&heading, rows);
    let pads: Value = kit.pads.iter().map(|(&number, pad)| pad_json(&built, number, pad)).collect();
    Ok(json!({"name": built.name, "bytes": kit.size(), "pads": pads}))
}

fn role(built: &Built, number: PadNumber) -> Option<&str> {
    built.layout.as_ref()?.role(number)
}

fn row(built: &Built, number: PadNumber, pad: &Pad) -> Vec<String> {
    let settings = &pad.settings;
    let or_dash = |value: i32| if value == 0 { "-".to_owned() } else { value.to_string() };
    vec![
        format!("{number:>2} {}", role(built, number).unwrap_or_default()),
        pad.name().to_owned(),
        format!("{:.2} s", pad.seconds()),
        stk::channel_name(pad.channels()).to_owned(),
        settings.stored::<Level>().to_string(),
        settings.pan_label(),
        settings.stored::<Cents>().to_string(),
        settings.stored::<FxSend>().to_string(),
        or_dash(settings.stored::<Choke>()),
        settings.stored::<Color>().to_string(),
    ]
}

fn pad_json(built: &Built, number: PadNumber, pad: &Pad) -> Value {
    let settings = &pad.settings;
    json!({
        "pad": number.get(),
        "role": role(built, number),
        "name": pad.name(),
        "path": pad.path,
        "sample": built.samples.get(&number).map(|path| path_json(path)),
        "frames": pad.frames(),
        "seconds": pad.seconds(),
        "channels": pad.channels(),
        "level": settings.stored::<Level>(),
        "pan": settings.stored::<Pan>(),
        "pitch": settings.stored::<Cents>(),
        "fx_send": settings.stored::<FxSend>(),
        "choke": settings.stored::<Choke>(),
        "color": settings.stored::<Color>(),
    })
}
