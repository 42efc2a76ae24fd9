//! Starts a run. It ends by leaving the process from whichever thread gets there first, so that
//! nothing is joined or freed.

mod args;
mod csv;
mod failure;
mod files;
mod job;
mod report;
mod session;
mod szs;
mod text;
mod watchdog;

use std::io::{self, IsTerminal};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

use clap::{CommandFactory, Parser};

use args::Args;
use failure::Failure;
use session::{Exit, Session};

/// Address space only: pages are touched as formulas nest.
const STACK_BYTES: usize = 256 << 20;

pub fn run() -> ! {
    let mut args = Args::parse();
    args.reading.facts_follow = args.saturates();
    // Never freed, like all that a run holds.
    let session: &'static Session = Box::leak(Box::new(Session::new(args)));
    if let Some(text) = manual(&session.args) {
        session.print(&text, Exit::Answered);
    }
    if session.args.names_no_input() && io::stdin().is_terminal() {
        let help = Args::command().render_help().to_string();
        session.print(help.as_bytes(), Exit::Refused);
    }
    let worker = thread::Builder::new().stack_size(STACK_BYTES);
    match worker.spawn(move || work(session)) {
        Ok(_) => watchdog::watch(session),
        Err(error) => session.refuse(&Failure::system("cannot start a thread", &error)),
    }
}

fn work(session: &'static Session) -> ! {
    match catch_unwind(AssertUnwindSafe(|| job::run(session))) {
        Ok(Err(failure)) => session.refuse(&failure),
        Err(_) => session.crash(),
    }
}

/// The completion script or the man page, if one was asked for.
fn manual(args: &Args) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    if let Some(shell) = args.completions {
        clap_complete::generate(shell, &mut Args::command(), "gqprove", &mut text);
    } else if args.man {
        let page = clap_mangen::Man::new(Args::command());
        page.render(&mut text).expect("a vector takes any bytes");
    } else {
        return None;
    }
    Some(text)
}
