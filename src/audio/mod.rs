//! Audio: decoding, edits, resampling and dither.

mod clip;
pub mod decode;
mod dither;
mod edits;
mod onsets;
mod profile;
mod render;
mod resample;
mod spectrum;
mod surprise;
mod write;

pub use clip::{Clip, from_db, to_db};
pub use decode::Sound;
pub use edits::{Channels, Edits, Time, TooLong};
pub use onsets::onsets;
pub use profile::Profile;
pub use render::{RenderError, apply_edits, overshoot, render};
pub use resample::resample;
pub use write::to_wav;
