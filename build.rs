//! Turns on the tests that need real files when `TREKKIT_CORPUS` names a folder of them.

fn main() {
    println!("cargo::rerun-if-env-changed=TREKKIT_CORPUS");
    println!("cargo::rustc-check-cfg=cfg(corpus, fuzzing)");
    if std::env::var_os("TREKKIT_CORPUS").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=corpus");
    }
}
