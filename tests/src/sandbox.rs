//! A temporary folder in which a test writes files and runs the commands, as a user would.
//! Every helper panics where it fails, with all that the command printed.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt, fs};

use serde_json::Value;
use tempfile::TempDir;

use crate::binaries::{self, binary, repository};

/// A working folder that is removed when dropped.
pub struct Sandbox(TempDir);

impl Sandbox {
    /// An empty folder.
    pub fn empty() -> Self {
        Sandbox(TempDir::new().expect("a temporary folder"))
    }

    /// A folder with a copy of what a folder of the project holds.
    pub fn copy_of(folder: &str) -> Self {
        let sandbox = Self::empty();
        sandbox.copy(folder, "");
        sandbox
    }

    /// Copies a file or folder of the project to this name.
    pub fn copy(&self, source: &str, name: &str) -> &Self {
        self.copy_tree(&repository(source), Path::new(name));
        self
    }

    fn copy_tree(&self, source: &Path, name: &Path) {
        if source.is_dir() {
            for entry in fs::read_dir(source).expect("a readable folder").flatten() {
                self.copy_tree(&entry.path(), &name.join(entry.file_name()));
            }
        } else {
            let content = fs::read(source).unwrap_or_else(|e| panic!("{source:?}: {e}"));
            self.write(name, content);
        }
    }

    /// The full path of a file in the folder.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and any folders above it.
    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a parent")).expect("a new folder");
        fs::write(path, content).expect("a new file");
        self
    }

    /// A file's bytes.
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// A file's text.
    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).expect("UTF-8")
    }

    /// Runs `gqprove` here.
    pub fn gqprove(&self, arguments: &[&str]) -> Output {
        self.run(Command::new(binary("gqprove")).args(arguments))
    }

    /// Runs `gqcheck` here.
    pub fn gqcheck(&self, arguments: &[&str]) -> Output {
        self.run(Command::new(binary("gqcheck")).args(arguments))
    }

    /// Runs a script here with `sh -e`, with both commands on its path.
    pub fn shell(&self, script: &str) -> Output {
        let inherited = env::var_os("PATH").unwrap_or_default();
        let mut folders = vec![binaries::folder().to_owned()];
        folders.extend(env::split_paths(&inherited));
        let path = env::join_paths(folders).expect("a search path");
        self.run(Command::new("sh").args(["-ec", script]).env("PATH", path))
    }

    /// Proves into `out.cert`, has `gqcheck` establish the same results, and returns them as JSON.
    #[track_caller]
    pub fn certified(&self, arguments: &[&str]) -> Value {
        let options = ["--format", "json", "--emit-cert", "out.cert"];
        let proved = self.gqprove(&[&options, arguments].concat()).exits(0);
        let checked = self.gqcheck(&["--format", "json", "out.cert"]).exits(0);
        assert_eq!(proved.results(), checked.results(), "{proved}\n{checked}");
        proved.results()
    }

    fn run(&self, command: &mut Command) -> Output {
        let done = command.current_dir(self.0.path()).output();
        let done = done.unwrap_or_else(|error| panic!("{command:?}: {error}"));
        Output {
            command: format!("{command:?}"),
            status: done.status.code(),
            stdout: String::from_utf8_lossy(&done.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&done.stderr).into_owned(),
        }
    }
}

/// What a command did. It displays as all of this, for the message of an assertion.
pub struct Output {
    command: String,
    /// The exit status; none if a signal ended it.
    pub status: Option<i32>,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

impl Output {
    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert!(self.status == Some(status), "not status {status}: {self}");
        self
    }

    /// Asserts that standard output holds this text.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} in {self}");
        self
    }

    /// Asserts that standard error holds this text.
    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in {self}");
        self
    }

    /// The `results` of `--format json`.
    #[track_caller]
    pub fn results(&self) -> Value {
        match serde_json::from_str::<Value>(&self.stdout) {
            Ok(mut json) if json["results"].is_array() => json["results"].take(),
            _ => panic!("no results in JSON: {self}"),
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}\nstatus: {:?}", self.command, self.status)?;
        write!(out, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr)
    }
}
