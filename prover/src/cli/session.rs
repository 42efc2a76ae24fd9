//! What the working thread and the watchdog share, and the ways in which a run ends.
//! Output is prepared whole and then committed under one lock, so a limit never leaves half of it.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, process};

use gqprove::{Fragment, Stats};

use super::args::{Args, Output};
use super::failure::{Failure, shown};
use super::szs;

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Answered = 0,
    Unknown = 1,
    Refused = 2,
    /// What Rust gives for a panic.
    Crashed = 101,
}

pub struct Session {
    pub args: Args,
    pub start: Instant,
    state: Mutex<State>,
    /// Whether the terminal's last line is a progress report.
    progress_shown: AtomicBool,
}

#[derive(Default)]
pub struct State {
    /// What the run is doing, to follow "while".
    pub phase: &'static str,
    pub known: Known,
    /// A file that is being written, and must not outlast the run.
    pub temporary: Option<PathBuf>,
    /// Whether the output has started, so that it is too late for another.
    pub committed: bool,
}

/// What has been learned so far.
#[derive(Clone, Default)]
pub struct Known {
    /// The names of the results; none until the input is read.
    pub queries: Vec<String>,
    pub tptp: bool,
    pub fragment: Option<Fragment>,
    pub warnings: Vec<String>,
    pub stats: Option<Stats>,
    pub reading_time: Option<Duration>,
    pub peak_megabytes: u64,
}

impl Session {
    pub fn new(args: Args) -> Self {
        let mut state = State::default();
        (state.phase, state.known.tptp) = ("reading", args.expects_tptp());
        Session {
            args,
            start: Instant::now(),
            state: Mutex::new(state),
            progress_shown: AtomicBool::new(false),
        }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.args.time_limit.map(|limit| self.start + limit)
    }

    /// Whether standard output is to have SZS lines.
    pub fn speaks_szs(&self, tptp: bool) -> bool {
        let format = self.args.format;
        !self.args.prints_formulas() && (format == Output::Szs || (format == Output::Text && tptp))
    }

    /// Writes a line to standard error. If that is closed, there is no one to tell.
    pub fn say(&self, line: impl Display) {
        self.clear_progress();
        let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
    }

    pub fn shows_progress(&self) -> bool {
        io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
    }

    pub fn show_progress(&self, line: &str) {
        self.progress_shown.store(true, Ordering::Relaxed);
        let _ = io::stderr().write_all(format!("\r{line}\x1b[K").as_bytes());
    }

    fn clear_progress(&self) {
        if self.progress_shown.swap(false, Ordering::Relaxed) {
            let _ = io::stderr().write_all(b"\r\x1b[K");
        }
    }

    /// Says that the file asked for was not written, lest an older one pass for it.
    pub fn say_unwritten(&self) {
        let Some(file) = self.args.output_file() else {
            return;
        };
        let name = shown(file);
        match fs::metadata(file) {
            Ok(old) if old.is_file() && old.len() > 0 => self.say(format_args!(
                "warning: nothing was written to {name}; the file there is an older one"
            )),
            _ => self.say(format_args!("note: nothing was written to {name}")),
        }
    }

    /// Writes the output and leaves. A reader that has gone away has seen all that it wanted.
    pub fn print(&self, output: &[u8], exit: Exit) -> ! {
        self.clear_progress();
        let mut stdout = io::stdout();
        match stdout.write_all(output).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                self.say(format_args!("error: cannot write the output: {error}"));
                process::exit(Exit::Refused as i32)
            }
            _ => process::exit(exit as i32),
        }
    }

    pub fn refuse(&self, failure: &Failure) -> ! {
        let mut state = self.state();
        state.abandon();
        let tptp = failure.tptp || state.known.tptp;
        drop(state);
        self.say(format_args!("error: {}", failure.message));
        let line = szs::status_line(failure.status, &szs::problem_name(&self.args));
        let output = if self.speaks_szs(tptp) { &line } else { "" };
        self.print(output.as_bytes(), Exit::Refused)
    }

    pub fn crash(&self) -> ! {
        self.state().abandon();
        self.say(match self.args.saturation {
            None => "error: there is no result: gqprove has a bug",
            Some(_) => {
                "error: there is no result: gqprove has a bug, or did not write this saturation"
            }
        });
        process::exit(Exit::Crashed as i32)
    }
}

impl State {
    /// Claims the output for a run that ends without its file.
    pub fn abandon(&mut self) {
        self.committed = true;
        if let Some(file) = self.temporary.take() {
            let _ = fs::remove_file(file);
        }
    }
}
