//! Build, import and sync kits for the Sonicware SmplTrek.

mod audio;
mod binary;
mod card;
#[doc(hidden)]
pub mod cli;
mod diagnostic;
mod files;
mod import;
mod kit;
mod limits;
mod names;
mod note;
mod pack;
mod parallel;
mod role;
mod slice;
mod stk;
mod text;

pub use diagnostic::{Diagnostic, Error, Severity};
pub use stk::{Kit, Pad};

/// Property tests run the same cases every time, so that a failure can be repeated.
#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(15);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}

/// A real file, for the tests that run when `TREKKIT_CORPUS` is set.
#[cfg(test)]
fn corpus(name: &str) -> std::path::PathBuf {
    std::path::Path::new(&std::env::var_os("TREKKIT_CORPUS").unwrap()).join(name)
}
