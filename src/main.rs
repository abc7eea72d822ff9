//! The `trekkit` command.

fn main() -> std::process::ExitCode {
    trekkit::cli::main()
}
