//! The results of a run with all that goes beside them, and their JSON form.
//! The other forms have modules of their own.

use std::io::{self, IsTerminal};

use gq_certs::print::visible;
use gqprove::{Fragment, QueryResult, Stats, Verdict};
use serde::Serialize;

use super::args::Output;
use super::failure::shown;
use super::session::{Exit, Known, Session};
use super::{csv, szs, text};

pub struct Report<'a> {
    session: &'a Session,
    known: Known,
    results: &'a [QueryResult],
    /// The SZS status of the results that are unknown.
    gave_up: &'static str,
    /// What SZS output needs to know about lists of answers, by query.
    pub lists: Vec<Option<szs::List>>,
    /// The size of the saturation, if one was stored.
    pub saved_clauses: Option<usize>,
}

#[derive(Serialize)]
struct Json<'a> {
    results: &'a [QueryResult],
    #[serde(skip_serializing_if = "Option::is_none")]
    fragment: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unguarded: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Figures<'a>>,
}

#[derive(Serialize)]
struct Figures<'a> {
    seconds: f64,
    reading_seconds: f64,
    peak_megabytes: u64,
    #[serde(flatten)]
    engine: Option<&'a Stats>,
}

impl<'a> Report<'a> {
    pub fn new(
        session: &'a Session,
        known: Known,
        results: &'a [QueryResult],
        gave_up: &'static str,
    ) -> Self {
        Report {
            session,
            known,
            results,
            gave_up,
            lists: Vec::new(),
            saved_clauses: None,
        }
    }

    pub fn tuples(&self) -> usize {
        let lengths = self.results.iter().map(|result| match &result.verdict {
            Verdict::Answers(tuples) => tuples.len(),
            _ => 0,
        });
        lengths.sum()
    }

    fn unknown(&self) -> Option<&str> {
        self.results
            .iter()
            .find_map(|result| match &result.verdict {
                Verdict::Unknown(reason) => Some(&reason[..]),
                _ => None,
            })
    }

    /// The results in the format asked for.
    pub fn render(&self) -> Vec<u8> {
        let (args, mut out) = (&self.session.args, String::new());
        match args.format {
            _ if args.prints_formulas() => {}
            Output::Json => return self.json(),
            Output::Csv => csv::write(self.results, io::stdout().is_terminal(), &mut out),
            Output::Text => text::write(self.known.fragment.as_ref(), self.results, &mut out),
            Output::Szs => {}
        }
        if self.session.speaks_szs(self.known.tptp) {
            let problem = szs::problem_name(args);
            szs::write(self.results, &self.lists, &problem, self.gave_up, &mut out);
        }
        out.into_bytes()
    }

    fn json(&self) -> Vec<u8> {
        let fragment = self.known.fragment.as_ref();
        let json = Json {
            results: self.results,
            fragment: fragment.map(Fragment::name),
            unguarded: fragment.and_then(|fragment| match fragment {
                Fragment::Outside(place) => Some(&place[..]),
                _ => None,
            }),
            warnings: &self.known.warnings,
            stats: self.figures(),
        };
        let mut out = serde_json::to_vec(&json).expect("all keys are strings");
        out.push(b'\n');
        out
    }

    fn figures(&self) -> Option<Figures<'_>> {
        let elapsed = self.session.start.elapsed();
        let seconds = |time: std::time::Duration| time.as_micros() as f64 / 1e6;
        self.session.args.stats.then(|| Figures {
            seconds: seconds(elapsed),
            reading_seconds: seconds(self.known.reading_time.unwrap_or(elapsed)),
            peak_megabytes: self.known.peak_megabytes,
            engine: self.known.stats.as_ref(),
        })
    }

    /// Says on standard error what the output does not, prints the output, and leaves.
    pub fn conclude(&self, output: &[u8], file_written: bool) -> ! {
        let (session, args) = (self.session, &self.session.args);
        if let Some(reason) = self.unknown().map(visible) {
            if args.rewrite.is_some() {
                session.say(format_args!("unknown: there is no rewriting: {reason}"));
            } else if args.print.is_some() || args.format == Output::Szs {
                session.say(format_args!("unknown: {reason}"));
            }
        }
        if !file_written {
            session.say_unwritten();
        }
        if let (Some(clauses), Some(file)) = (self.saved_clauses, args.output_file()) {
            let (clauses, file) = (text::count(clauses, "clause"), shown(file));
            session.say(format_args!(
                "note: saved a saturation of {clauses} in {file}"
            ));
        }
        if let Ok(serde_json::Value::Object(figures)) = serde_json::to_value(self.figures()) {
            for (name, value) in figures.iter().filter(|(_, value)| value.is_number()) {
                session.say(format_args!("{}: {value}", name.replace('_', " ")));
            }
        }
        let exit = self.unknown().map_or(Exit::Answered, |_| Exit::Unknown);
        session.print(output, exit)
    }
}
