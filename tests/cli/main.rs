//! The binary, run as a user runs it.

mod audio_in;
mod audio_out;
mod build;
mod card;
mod corpus_audio;
mod corpus_import;
mod corpus_new;
mod descriptions;
mod edits;
mod extract;
mod import;
mod import_kontakt;
mod import_korg;
mod import_sfz;
mod installed;
mod mutations;
mod new;
#[cfg(unix)]
mod page;
mod preview;
mod released;
#[cfg(unix)]
mod rough;
mod slice;
mod support;
mod sync;
#[cfg(target_os = "linux")]
mod sync_faults;
#[cfg(target_os = "linux")]
mod sync_mounts;
