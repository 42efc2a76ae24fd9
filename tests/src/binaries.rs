//! Finds the two commands. Cargo tells a test only of its own package's binaries, so this asks
//! cargo to build them, which costs nothing where `cargo test --workspace` just has.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// A path in the project, such as `examples/audit`.
pub fn repository(path: &str) -> PathBuf {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    tests.parent().expect("tests/ has a parent").join(path)
}

/// The path of `gqprove` or `gqcheck`: from the folder `GQ_BIN` if that is set, else freshly built.
pub fn binary(name: &str) -> PathBuf {
    folder().join(format!("{name}{}", env::consts::EXE_SUFFIX))
}

pub(crate) fn folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| match env::var("GQ_BIN") {
        Ok(folder) => repository(&folder),
        Err(_) => build(),
    });
    &FOLDER
}

fn build() -> PathBuf {
    let test = env::current_exe().expect("the test knows its path");
    // The test is TARGET/PROFILE/deps/suite-HASH.
    let profile = test.ancestors().nth(2).expect("it is in a target folder");
    let mut cargo = Command::new(env!("CARGO"));
    // Naming a test makes cargo choose the same features as `cargo test --workspace`.
    cargo.args(["build", "--workspace", "--bins", "--test", "suite"]);
    cargo.arg("--target-dir").args(profile.parent());
    if !profile.ends_with("debug") {
        cargo.arg("--profile").args(profile.file_name());
    }
    // A build script that watches one of these would run again.
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            cargo.env_remove(&name);
        }
    }
    let built = cargo.current_dir(repository("")).output();
    let built = built.expect("cargo starts");
    let log = String::from_utf8_lossy(&built.stderr);
    assert!(built.status.success(), "the commands do not build:\n{log}");
    profile.to_owned()
}
