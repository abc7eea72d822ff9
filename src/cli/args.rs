//! Every command and flag. Users script against these names.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::values::{self, MapChoice, ScaleChoice};
use crate::files::Existing;

/// Build, import and sync kits for the Sonicware SmplTrek
#[derive(Debug, Parser)]
#[command(name = "trekkit", version, max_term_width = 100)]
#[command(after_help = "\
Examples:
  trekkit new ~/Samples/808 -o kits/808    Make a description from a folder of one-shots
  trekkit import Drums.nki -o kits/drums   ... or from a Kontakt, Korg or SFZ instrument
  trekkit preview kits/808 --open          See and hear it
  trekkit sync kits                        Put every kit on the SD card

Exit status: 0 success, 1 failure, 2 wrong call.")]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Common {
    /// Print the report as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Treat warnings as failures
    #[arg(long, global = true)]
    pub strict: bool,
    /// Work on N threads [default: one for each processor]
    #[arg(long, short, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=512))]
    pub jobs: Option<u16>,
    /// Replace files that you may have edited; on a card, save them first
    #[arg(long, global = true)]
    pub force: bool,
}

impl Common {
    pub fn existing(&self) -> Existing {
        if self.force { Existing::Replace } else { Existing::Refuse }
    }
}

#[derive(Debug, Subcommand)]
pub enum Command {
    Build(Build),
    Check(Check),
    Inspect(Inspect),
    Extract(Extract),
    Import(Import),
    New(New),
    Slice(Slice),
    Preview(Preview),
    Sync(Sync),
    Card(Card),
    /// Print a shell's completion script
    #[command(after_help = "\
Examples:
  trekkit completions bash > ~/.local/share/bash-completion/completions/trekkit
  trekkit completions fish > ~/.config/fish/completions/trekkit.fish")]
    Completions {
        /// The shell that is to read it
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Examples:\n  trekkit man > ~/.local/share/man/man1/trekkit.1")]
    Man,
    /// Print the JSON Schema of a kit description, for editors
    #[command(after_help = "Examples:\n  trekkit schema > kit.schema.json")]
    Schema,
}

/// Build kit descriptions into .stk files
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  trekkit build kits/dusty/kit.toml        Write the .stk beside the description
  trekkit build kits -o out                Build every description in a folder
  trekkit build ~/Samples/808 -o 808.stk   Build straight from a folder of one-shots")]
pub struct Build {
    /// Descriptions, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// A file if it ends in .stk, else a folder [default: beside each description]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

/// Report all that `build` would, and write nothing
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  trekkit check kits/dusty/kit.toml
  trekkit check kits --strict           Fail on warnings too")]
pub struct Check {
    /// Descriptions, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
}

/// Show the pads of a kit, or the zones of an instrument
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  trekkit inspect Dusty.stk
  trekkit inspect Drums.nki --json")]
pub struct Inspect {
    /// A .stk, a description, or a Kontakt, Korg or SFZ instrument
    pub file: PathBuf,
}

/// Turn a .stk back into a description and its WAVs
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  trekkit extract Dusty.stk -o kits/dusty")]
pub struct Extract {
    /// The kit to take apart
    #[arg(value_name = "KIT.stk")]
    pub kit: PathBuf,
    /// The folder for kit.toml and the WAVs
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
}

/// Turn Kontakt, Korg and SFZ instruments into kit descriptions
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  trekkit import Drums.nki -o kits/drums --build
  trekkit import Cello.nki -o kits/cello --root C2 --scale minor
  trekkit import GUITAR.KSC -o kits --instrument 1
  trekkit import Library -o kits --samples /Volumes/Big/Samples")]
pub struct Import {
    /// Instruments, or folders of them; the parts of a split KSF go in order
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The folder for kit.toml and samples/; several kits each get a folder in it
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// How sounds go onto pads
    #[arg(long, value_enum, default_value = "auto")]
    pub map: MapChoice,
    /// The first note of a scale: a MIDI number, or a name where C4 is 60
    #[arg(long, value_name = "NOTE", value_parser = values::note)]
    pub root: Option<u8>,
    /// The notes of a scale [default: chromatic]
    #[arg(long, value_enum)]
    pub scale: Option<ScaleChoice>,
    /// How long a looped note of a scale lasts
    #[arg(long, value_name = "TIME", default_value = "2s", value_parser = values::length)]
    pub length: f64,
    /// The velocity whose layer is taken
    #[arg(long, default_value_t = 100, value_name = "1-127", value_parser = clap::value_parser!(u8).range(1..=127))]
    pub velocity: u8,
    /// Only these keys, such as 36-51 or C2,D2,F#2
    #[arg(long, value_delimiter = ',', value_parser = values::keys)]
    pub keys: Vec<RangeInclusive<u8>>,
    /// Only this group, by name or by its number in `inspect`; may be repeated
    #[arg(long)]
    pub group: Vec<String>,
    /// Only this instrument of a multi, by name or number; may be repeated
    #[arg(long)]
    pub instrument: Vec<String>,
    /// Also search here for samples that have moved; may be repeated
    #[arg(long, value_name = "DIR")]
    pub samples: Vec<PathBuf>,
    /// Import what can be found, and leave the other pads empty
    #[arg(long)]
    pub allow_missing: bool,
    /// Build each kit at once
    #[arg(long)]
    pub build: bool,
}

/// Make a description from a folder of one-shots, or one to start from
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  trekkit new ~/Samples/808 -o kits/808
  trekkit new ~/Samples -o kits --kits 8 --seed 3    Deal eight different kits
  trekkit new Piano -o kits/piano --template keys    Fifteen semitones from named notes
  trekkit new -o kits/mine                           A description to fill in")]
pub struct New {
    /// A sample pack, searched with all its folders
    pub source: Option<PathBuf>,
    #[command(flatten)]
    pub destination: Destination,
    /// The layout: drums, keys, or a layout file of your own
    #[arg(long, visible_alias = "layout", default_value = "drums", value_name = "NAME")]
    pub template: String,
    /// Deal N different kits, each into a folder of its own
    #[arg(long, value_name = "N", default_value_t = 1, requires = "source", value_parser = clap::value_parser!(u16).range(1..=1000))]
    pub kits: u16,
    /// Shuffle the pack first; the same seed deals the same kits
    #[arg(long, value_name = "S", requires = "source")]
    pub seed: Option<u64>,
}

/// Cut a loop over the pads
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  trekkit slice amen.wav -o kits/amen              Cut at the hits
  trekkit slice bar.wav -o kits/bar --equal 8      Cut into eighths")]
pub struct Slice {
    /// The audio to cut
    #[arg(id = "source", value_name = "LOOP")]
    pub file: PathBuf,
    #[command(flatten)]
    pub destination: Destination,
    /// Cut into N equal parts, and not at the hits
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=15))]
    pub equal: Option<u8>,
}

#[derive(Debug, clap::Args)]
pub struct Destination {
    /// The folder for kit.toml
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Copy the samples to DIR/samples, so that the folder stands alone
    #[arg(long, requires = "source")]
    pub copy: bool,
    /// Build at once
    #[arg(long, requires = "source")]
    pub build: bool,
}

/// Write a page on which to see and play a kit
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  trekkit preview kits/808 --open
  trekkit preview Dusty.stk -o dusty.html")]
pub struct Preview {
    /// A description, a folder with a kit.toml, or a .stk
    pub kit: PathBuf,
    /// The page to write [default: beside the kit]
    #[arg(short, long, value_name = "PAGE.html")]
    pub output: Option<PathBuf>,
    /// Open the page in your browser
    #[arg(long)]
    pub open: bool,
}

#[derive(Debug, clap::Args)]
pub struct CardChoice {
    /// The card's top folder [default: the one card among the mounted volumes]
    #[arg(long = "card", global = true, value_name = "ROOT")]
    pub root: Option<PathBuf>,
}

/// Put kits on the SD card, leaving everything of yours as it is
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  trekkit sync kits --dry-run             Show the plan
  trekkit sync kits --prune               Also remove earlier kits that are no longer in kits/
  trekkit sync Dusty.stk --card /Volumes/SD")]
pub struct Sync {
    /// Kits: .stk files, descriptions, or folders of either
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub card: CardChoice,
    /// Print the plan and write nothing
    #[arg(long, short = 'n')]
    pub dry_run: bool,
    /// Also write each kit's WAVs, under SmplTrek/Pool/Audio/Drum
    #[arg(long)]
    pub with_samples: bool,
    /// Remove files that trekkit wrote, that are unchanged, and that are not in this run
    #[arg(long)]
    pub prune: bool,
}

/// Find, list, copy from, examine or lay out a card
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  trekkit card show
  trekkit card pull -o backup")]
pub struct Card {
    #[command(subcommand)]
    pub command: CardCommand,
    #[command(flatten)]
    pub card: CardChoice,
}

#[derive(Debug, Subcommand)]
pub enum CardCommand {
    /// List the mounted cards, with their file systems and free space
    #[command(after_help = "Examples:\n  trekkit card list")]
    List,
    /// List the card's kits, and which have changed on the device
    #[command(after_help = "Examples:\n  trekkit card show --card /Volumes/SD")]
    Show,
    /// Copy the card's kits off
    #[command(
        after_help = "Examples:\n  trekkit card pull -o backup\n  trekkit card pull -o kits --extract"
    )]
    Pull {
        /// The folder to copy to
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
        /// Write each kit as a description with its WAVs, in a folder of its own
        #[arg(long, visible_alias = "descriptions")]
        extract: bool,
    },
    /// Find damaged kits, over-long pads, litter, and a file system other than FAT
    #[command(after_help = "Examples:\n  trekkit card doctor\n  trekkit card doctor --fix")]
    Doctor {
        /// Remove the litter, and nothing else
        #[arg(long)]
        fix: bool,
    },
    /// Add the device's folders to a blank card
    #[command(after_help = "Examples:\n  trekkit card init --card /Volumes/SD")]
    Init {
        /// Lay it out for an ELZ_1 play
        #[arg(long)]
        elz1: bool,
    },
}
