//! The work of one run: read, then answer, print, rewrite or saturate, then write.
//! Nothing here returns except with a failure.

use std::convert::Infallible;
use std::path::Path;
use std::sync::Arc;
use std::{fs, panic, thread};

use gq_certs::print;
use gqprove::{
    Fragment, Language, Options, Problem, QueryResult, Reading, Saturation, Unfinished, Verdict,
};

use super::args::Target;
use super::failure::Failure;
use super::files::Destination;
use super::report::Report;
use super::session::Session;
use super::szs::{self, GAVE_UP, TIMEOUT};
use super::watchdog;

type Ending = Result<Infallible, Failure>;

/// Beyond this many tuples, it pays to write the certificate on a thread of its own.
const MANY_TUPLES: usize = 10_000;

struct Job {
    session: &'static Session,
    destination: Option<Destination<'static>>,
    options: Options,
}

pub fn run(session: &'static Session) -> Ending {
    let args = &session.args;
    let destination = args.output_file().map(|f| Destination::new(f, session));
    let mut job = Job {
        session,
        destination: destination.transpose()?,
        options: options(session),
    };
    let saturation = args.saturation.as_deref().map(load).transpose()?;
    let problem = job.accept(match &saturation {
        Some(saturation) => gqprove::read_data(saturation, &args.inputs, &args.reading)?,
        None => gqprove::read(&args.inputs, &args.reading)?,
    })?;
    if args.print.is_some() {
        for caveat in print::caveats(&problem) {
            session.say(format_args!("note: {}", print::visible(&caveat)));
        }
        let text = print::problem(&problem);
        job.finish(&job.report(&[], None), text.as_bytes(), false)
    } else if args.saturates() {
        job.saturate(saturation, problem)
    } else {
        job.answer(saturation, problem)
    }
}

fn options(session: &'static Session) -> Options {
    let mut options = Options::default();
    options.deadline = session.deadline();
    options.certify = session.args.output_file().is_some();
    options.full_trace = session.args.full_trace;
    if session.args.stats || session.shows_progress() {
        options.progress = Some(Arc::new(|stats| {
            session.state().known.stats = Some(stats.clone());
        }));
    }
    options
}

fn load(file: &Path) -> Result<Saturation, Failure> {
    let unreadable = |error| Failure::unreadable(file, format_args!("cannot be read: {error}"));
    let bytes = fs::read(file).map_err(unreadable)?;
    Saturation::from_bytes(&bytes).map_err(|error| {
        let hint = "hint: --save-saturation writes such a file";
        let cause = format_args!("cannot be used as a saturation: {error}\n  {hint}");
        Failure::unreadable(file, cause)
    })
}

impl Job {
    /// Tells the user and the watchdog what was read.
    fn accept(&self, reading: Reading) -> Result<Problem, Failure> {
        let (session, problem) = (self.session, reading.problem);
        if let Some(destination) = &self.destination {
            destination.check_not_among(problem.sources.iter().map(|source| &source.name))?;
        }
        for note in &reading.notes {
            session.say(format_args!("note: {note}"));
        }
        for warning in &reading.warnings {
            session.say(format_args!("warning: {warning}"));
        }
        let results = QueryResult::for_all(&problem, &Verdict::No);
        let mut state = session.state();
        state.known.queries = results.into_iter().map(|result| result.query).collect();
        state.known.tptp = reading.tptp;
        state.known.warnings = reading.warnings;
        state.known.reading_time = Some(session.start.elapsed());
        drop(state);
        let fragment = Fragment::of(&problem);
        session.state().known.fragment = Some(fragment);
        Ok(problem)
    }

    fn answer(&mut self, saturation: Option<Saturation>, problem: Problem) -> Ending {
        let session = self.session;
        session.state().phase = "answering";
        let has_lists = problem.queries.iter().any(|q| !q.columns.is_empty());
        let szs_lists = has_lists && session.speaks_szs(session.state().known.tptp);
        self.options.certify |= szs_lists;
        let run = match saturation {
            Some(saturation) => gqprove::answer_saturated(saturation, problem, &self.options),
            None => gqprove::answer(problem, &self.options),
        };
        let lists = run.certificate.as_ref().filter(|_| szs_lists);
        let lists = lists.map(|certificate| szs::lists(certificate, &self.options));
        session.state().known.stats = Some(run.stats.clone());
        session.state().phase = "writing";
        let mut report = self.report(&run.results, run.unfinished.as_ref());
        report.lists = lists.unwrap_or_default();
        let (Some(certificate), Some(destination)) = (&run.certificate, &self.destination) else {
            return self.finish(&report, &report.render(), false);
        };
        let write = || destination.write(session, |file| certificate.write(file));
        let output = if report.tuples() < MANY_TUPLES {
            write()?;
            report.render()
        } else {
            thread::scope(|scope| {
                let output = scope.spawn(|| report.render());
                write().map(|()| output.join().unwrap_or_else(|p| panic::resume_unwind(p)))
            })?
        };
        self.finish(&report, &output, true)
    }

    fn saturate(&mut self, stored: Option<Saturation>, problem: Problem) -> Ending {
        let (session, args) = (self.session, &self.session.args);
        if let Some(saturation) = &stored {
            return match problem.skipped.is_empty() {
                true => self.deliver(saturation, &problem),
                false => self.give_up(&Unfinished::Skipped),
            };
        }
        session.state().phase = "saturating";
        self.options.prune = !problem.queries.is_empty() || args.rewrite != Some(Target::Datalog);
        match gqprove::saturate(problem, &self.options) {
            Ok(saturation) => self.deliver(&saturation, &saturation.problem),
            Err(unfinished) => self.give_up(&unfinished),
        }
    }

    /// Prints the rewriting, stores the saturation, or both.
    fn deliver(&self, saturation: &Saturation, problem: &Problem) -> Ending {
        let (session, args) = (self.session, &self.session.args);
        session.state().phase = "writing";
        let mut report = self.report(&[], None);
        if let Some(destination) = &self.destination {
            destination.write(session, |file| saturation.write(file))?;
            report.saved_clauses = Some(saturation.closure.kept.len());
        }
        let language = match args.rewrite {
            None => return self.finish(&report, &report.render(), true),
            Some(Target::Tptp) => Language::Tptp,
            Some(Target::Datalog) => Language::Datalog,
        };
        let source = args.saturation.as_deref().unwrap_or(Path::new("the input"));
        let text = gqprove::rewrite(saturation, problem, language);
        let text = text.map_err(|error| Failure::unreadable(source, error))?;
        self.finish(&report, text.as_bytes(), true)
    }

    fn give_up(&self, unfinished: &Unfinished) -> Ending {
        let verdict = Verdict::Unknown(unfinished.to_string());
        let names = self.session.state().known.queries.clone();
        let result = |name: &String| QueryResult::new(name, verdict.clone());
        let results: Vec<_> = names.iter().map(result).collect();
        let report = self.report(&results, Some(unfinished));
        self.finish(&report, &report.render(), false)
    }

    fn report<'a>(&self, results: &'a [QueryResult], why: Option<&Unfinished>) -> Report<'a> {
        let status = match why {
            Some(Unfinished::TimeLimit) => TIMEOUT,
            _ => GAVE_UP,
        };
        let mut state = self.session.state();
        watchdog::enforce(self.session, &mut state);
        Report::new(self.session, state.known.clone(), results, status)
    }

    fn finish(&self, report: &Report, output: &[u8], written: bool) -> Ending {
        let mut state = self.session.state();
        watchdog::enforce(self.session, &mut state);
        if let Some(destination) = &self.destination {
            destination.commit(&mut state)?;
        }
        state.committed = true;
        drop(state);
        report.conclude(output, written)
    }
}
