//! Holds a run to its limits in every phase, and shows its progress. It polls the resident memory,
//! since the SAT solver allocates behind the back of Rust's allocator.

use std::time::Duration;
use std::{process, thread};

use gqprove::{QueryResult, Verdict};

use super::report::Report;
use super::session::{Exit, Session, State};
use super::szs::{MEMORY_OUT, TIMEOUT};

const POLL: Duration = Duration::from_millis(5);
/// The library stops by itself at the deadline and keeps what it has decided. This is its time to do so.
const GRACE: Duration = Duration::from_millis(250);
const FIRST_PROGRESS: Duration = Duration::from_secs(1);
const NEXT_PROGRESS: Duration = Duration::from_millis(200);

pub fn watch(session: &Session) -> ! {
    let args = &session.args;
    let shows_progress = session.shows_progress();
    let limited = args.time_limit.is_some() || args.memory_limit.is_some();
    let mut next_progress = FIRST_PROGRESS;
    loop {
        if !(limited || shows_progress || args.stats) {
            thread::park();
            continue;
        }
        thread::sleep(POLL);
        let mut state = session.state();
        enforce(session, &mut state);
        let elapsed = session.start.elapsed();
        if shows_progress && elapsed >= next_progress && !state.committed {
            next_progress = elapsed + NEXT_PROGRESS;
            session.show_progress(&progress(elapsed, &state));
        }
    }
}

/// Ends the run if it is past a limit.
pub fn enforce(session: &Session, state: &mut State) {
    let args = &session.args;
    if args.memory_limit.is_some() || args.stats {
        let resident = memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem);
        let peak = &mut state.known.peak_megabytes;
        *peak = (resident as u64).div_ceil(1 << 20).max(*peak);
    }
    if let Some(limit) = args.memory_limit
        && state.known.peak_megabytes > limit
    {
        let limit = format!("the memory limit of {limit} MB");
        give_up(session, state, &limit, MEMORY_OUT);
    }
    // Output that was ready just in time may still be printed.
    let grace = if state.committed { 2 * GRACE } else { GRACE };
    if let Some(limit) = args.time_limit
        && session.start.elapsed() > limit + grace
    {
        let limit = format!("the time limit of {} s", limit.as_secs_f64());
        give_up(session, state, &limit, TIMEOUT);
    }
}

/// The caller holds the lock until the process ends, which keeps the worker from any output.
fn give_up(session: &Session, state: &mut State, limit: &str, status: &'static str) -> ! {
    // The last words may block on a pipe that no one reads.
    let _ = thread::Builder::new().spawn(|| {
        thread::sleep(GRACE);
        process::exit(Exit::Unknown as i32)
    });
    if state.committed {
        let cut = "was reached while printing, so the output is cut short";
        session.say(format_args!("error: {limit} {cut}"));
        process::exit(Exit::Unknown as i32);
    }
    state.abandon();
    let verdict = Verdict::Unknown(format!("{limit} was reached while {}", state.phase));
    let mut names: Vec<&str> = state.known.queries.iter().map(String::as_str).collect();
    if names.is_empty() {
        names.push("problem");
    }
    let result = |name| QueryResult::new(name, verdict.clone());
    let results: Vec<_> = names.into_iter().map(result).collect();
    let report = Report::new(session, state.known.clone(), &results, status);
    let output = report.render();
    report.conclude(&output, false)
}

fn progress(elapsed: Duration, state: &State) -> String {
    let stats = state.known.stats.as_ref();
    let seconds = elapsed.as_secs();
    let mut line = match stats.filter(|_| matches!(state.phase, "answering" | "saturating")) {
        None => format!("{seconds} s, {}", state.phase),
        Some(stats) => format!(
            "{seconds} s, {}: {} clauses derived, {} kept, {} facts",
            stats.phase, stats.derived_clauses, stats.kept_clauses, stats.ground_atoms
        ),
    };
    // A line that wraps could not be written over.
    let width = terminal_size::terminal_size_of(std::io::stderr());
    line.truncate(width.map_or(79, |(width, _)| usize::from(width.0).saturating_sub(1)));
    line
}
