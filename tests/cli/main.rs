//! The binary, run as a user runs it.

mod audio_in;
mod audio_out;
mod build;
mod corpus_audio;
mod descriptions;
mod edits;
mod extract;
mod support;
