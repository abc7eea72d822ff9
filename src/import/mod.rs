//! Other samplers' instruments into kit descriptions.
//!
//! An importer knows its format and [`instrument`], and nothing of pads. [`map`] chooses the
//! sounds and their pads, [`search`] finds the samples, and [`pad`] makes each pad sound right.

mod convert;
mod describe;
mod formats;
pub mod instrument;
pub mod kontakt;
pub mod korg;
pub mod map;
mod mix;
mod pad;
mod search;
pub mod sfz;
mod unusable;

pub use convert::{ImportedKit, Importer, Options};
pub use formats::{Input, inputs, is_instrument};

/// The value of a MIDI controller that no one has touched.
fn controller_at_rest(number: u8) -> u8 {
    match number {
        7 => 100,
        10 => 64,
        11 => 127,
        _ => 0,
    }
}
