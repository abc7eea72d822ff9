//! Printing. Results go to stdout; findings and progress go to stderr.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use console::{Style, measure_text_width};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};

use super::Status;
use super::args::Common;
use crate::diagnostic::{Diagnostic, Result, Severity, Strictness};
use crate::files::Existing;
use crate::text::{is_unprintable, printable};

pub struct Terminal {
    pub strictness: Strictness,
    pub existing: Existing,
    json: bool,
    colour: bool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    findings: Vec<Diagnostic>,
    failed: bool,
    bar: Option<ProgressBar>,
}

/// What a progress bar counts.
#[derive(Clone, Copy)]
pub enum Unit {
    Items,
    Bytes,
}

impl Terminal {
    pub fn new(common: &Common) -> Self {
        let colour = io::stderr().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && console::colors_enabled_stderr();
        console::set_colors_enabled_stderr(colour);
        let strictness = if common.strict { Strictness::Strict } else { Strictness::Lenient };
        Self {
            strictness,
            existing: common.existing(),
            json: common.json,
            colour,
            state: Mutex::default(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Prints one line of results, unless the report is to be JSON.
    pub fn say(&self, line: impl AsRef<str>) {
        if !self.json {
            self.print(&(printable(line.as_ref()) + "\n"));
        }
    }

    pub fn is_json(&self) -> bool {
        self.json
    }

    /// Prints rows under a heading, or nothing if there are none.
    pub fn table_with(&self, heading: &[&str], rows: impl Iterator<Item = Vec<String>>) {
        let rows: Vec<Vec<String>> =
            std::iter::once(heading.iter().map(|&cell| cell.to_owned()).collect())
                .chain(rows)
                .collect();
        if rows.len() > 1 {
            self.table(&rows);
        }
    }

    /// Prints rows in aligned columns.
    pub fn table(&self, rows: &[Vec<String>]) {
        let rows: Vec<Vec<String>> =
            rows.iter().map(|row| row.iter().map(|cell| printable(cell)).collect()).collect();
        let width = |column: usize| {
            rows.iter().filter_map(|row| row.get(column)).map(|cell| measure_text_width(cell)).max()
        };
        let widths: Vec<usize> = (0..).map_while(width).collect();
        for row in &rows {
            let cells = row.iter().zip(&widths).map(|(cell, &width)| {
                console::pad_str(cell, width, console::Alignment::Left, None)
            });
            self.say(format!("  {}", cells.collect::<Vec<_>>().join("  ").trim_end()));
        }
    }

    /// Writes text that is already safe to stdout.
    ///
    /// A reader that has gone away is no reason to leave work half done, so a closed pipe is
    /// ignored. Any other failure means that results were lost.
    pub fn print(&self, text: &str) {
        let mut state = self.state();
        let written = state.around_bar(|| io::stdout().write_all(text.as_bytes()));
        if let Some(error) =
            written.err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe && !state.failed)
        {
            state.failed = true;
            let _ = writeln!(io::stderr(), "error: cannot write the results: {error}");
        }
    }

    /// Prints findings. An error among them, or a warning under `--strict`, fails the run.
    pub fn report(&self, findings: impl IntoIterator<Item = Diagnostic>) {
        let mut state = self.state();
        for finding in findings {
            let style = match finding.severity {
                Severity::Error => Style::new().red(),
                Severity::Warning => Style::new().yellow(),
                Severity::Note => Style::new().cyan(),
            };
            let (text, label) = (finding.to_string(), finding.severity.to_string());
            let painted = style.bold().force_styling(self.colour).apply_to(&label);
            let _ =
                state.around_bar(|| writeln!(io::stderr(), "{painted}{}", &text[label.len()..]));
            state.failed |= self.fails(finding.severity);
            if self.json {
                state.findings.push(finding);
            }
        }
    }

    fn fails(&self, severity: Severity) -> bool {
        severity == Severity::Error
            || (severity == Severity::Warning && self.strictness == Strictness::Strict)
    }

    /// The value in `result`; a failure is reported, and the run goes on.
    pub fn attempt<T>(&self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.report(error.0)).ok()
    }

    /// Fails the run for something that the results themselves explain.
    pub fn mark(&self, severity: Severity) {
        self.state().failed |= self.fails(severity);
    }

    /// A progress bar in place of any earlier one. It shows only on a terminal.
    pub fn progress(&self, doing: &'static str, total: u64, unit: Unit) -> ProgressBar {
        let template = match unit {
            Unit::Items => "{msg} {wide_bar:.cyan} {pos}/{len}",
            Unit::Bytes => "{msg} {wide_bar:.cyan} {bytes}/{total_bytes} {bytes_per_sec}",
        };
        let bar = if total == 1 { ProgressBar::hidden() } else { ProgressBar::new(total) };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = bar.with_style(style).with_message(doing).with_finish(ProgressFinish::AndClear);
        self.state().bar = Some(bar.clone());
        bar
    }

    /// Ends the run with the command's report, or with its failure.
    pub fn finish(&self, outcome: Result<Value>) -> Status {
        self.state().bar = None;
        let mut report = self.attempt(outcome).unwrap_or_else(|| json!({}));
        if self.json && report.is_object() {
            let state = self.state();
            report["ok"] = (!state.failed).into();
            report["diagnostics"] = state.findings.iter().map(finding_json).collect();
            drop(state);
            self.print(&safe_json(&report));
        }
        if self.state().failed { Status::Failure } else { Status::Success }
    }
}

impl State {
    fn around_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.bar.as_ref().filter(|bar| !bar.is_finished()) {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

/// A path as JSON text, which a path need not be.
pub fn path_json(path: &Path) -> Value {
    path.to_string_lossy().into()
}

fn finding_json(finding: &Diagnostic) -> Value {
    json!({
        "severity": finding.severity.to_string(),
        "message": finding.message,
        "file": finding.file.as_deref().map(path_json),
        "line": finding.line(),
        "column": finding.position.map(|position| position.column),
        "help": finding.help,
    })
}

/// JSON with the control characters escaped that JSON itself would let through.
pub fn safe_json(value: &Value) -> String {
    let mut safe = String::new();
    for c in format!("{value:#}\n").chars() {
        match c {
            _ if c != '\n' && is_unprintable(c) => safe += &format!("\\u{:04x}", u32::from(c)),
            _ => safe.push(c),
        }
    }
    safe
}
