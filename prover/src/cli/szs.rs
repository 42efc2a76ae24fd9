//! Results in the SZS conventions of the TPTP world: a status line for each query, and its tuples.
//! The status of a question is about `∃x̄ φ`, which can follow even though no tuple does.

use gq_certs::print::{self, visible};
use gq_certs::{Claim, Formula, Kind, Outcome, Query, Rows, Term};
use gqprove::{Certificate, Options, Problem, QueryResult, Verdict};

use super::args::Args;

pub const TIMEOUT: &str = "Timeout";
pub const MEMORY_OUT: &str = "MemoryOut";
pub const GAVE_UP: &str = "GaveUp";

/// What the plain text of a list of answers does not tell.
pub enum List {
    /// The tuples in TPTP, where `cat` and `"cat"` differ.
    Tuples(Vec<String>),
    /// There is no tuple, and this is the verdict on whether there is any witness.
    Empty(Verdict),
}

pub fn problem_name(args: &Args) -> String {
    let first = args.inputs.first().filter(|path| path.as_os_str() != "-");
    let name = first.and_then(|path| path.file_stem());
    name.map_or("stdin".into(), |name| name.to_string_lossy().into_owned())
}

pub fn status_line(status: &str, name: &str) -> String {
    format!("% SZS status {status} for {}\n", visible(name))
}

/// With several results, the lines name the queries in place of the problem.
pub fn write(
    results: &[QueryResult],
    lists: &[Option<List>],
    problem: &str,
    gave_up: &str,
    out: &mut String,
) {
    for (index, result) in results.iter().enumerate() {
        let name = if results.len() > 1 {
            &result.query
        } else {
            problem
        };
        let list = lists.get(index).and_then(Option::as_ref);
        let verdict = match list {
            Some(List::Empty(verdict)) => verdict,
            _ => &result.verdict,
        };
        let status = match verdict {
            Verdict::Answers(tuples) if tuples.is_empty() => gave_up,
            Verdict::Yes | Verdict::Answers(_) => "Theorem",
            Verdict::No => "CounterSatisfiable",
            Verdict::Inconsistent if result.query == "consistency" => "Unsatisfiable",
            Verdict::Inconsistent => "ContradictoryAxioms",
            Verdict::Consistent => "Satisfiable",
            Verdict::Unknown(_) => gave_up,
        };
        *out += &status_line(status, name);
        let tuples = match (&result.verdict, &result.found) {
            (Verdict::Answers(tuples), _) => tuples,
            (_, Some(found)) if !found.is_empty() => found,
            _ => continue,
        };
        let tuples = match list {
            Some(List::Tuples(spelled)) => spelled.join(","),
            _ => {
                let rows = tuples
                    .iter()
                    .map(|row| tuple(row.into_iter().map(print::name)));
                Vec::from_iter(rows).join(",")
            }
        };
        *out += &format!("% SZS answers Tuple [{tuples}] for {}\n", visible(name));
    }
}

fn tuple(cells: impl Iterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(cells).join(","))
}

/// The certificate's lists, by query. The empty ones take a second run.
pub fn lists(certificate: &Certificate, options: &Options) -> Vec<Option<List>> {
    let (problem, Claim::Outcomes(outcomes)) = (&certificate.problem, &certificate.claim) else {
        return Vec::new();
    };
    let is_empty = |outcome: &Outcome| matches!(outcome, Outcome::Answers(rows) if rows.count == 0);
    let empty = (problem.queries.iter().zip(outcomes)).filter(|(_, outcome)| is_empty(outcome));
    let closed = empty.map(|(query, _)| existential_closure(query));
    let mut verdicts = decide(problem, closed.collect(), options).into_iter();
    let lists = outcomes.iter().map(|outcome| match outcome {
        _ if is_empty(outcome) => verdicts.next().map(|result| List::Empty(result.verdict)),
        Outcome::Answers(rows) => Some(List::Tuples(spelled(problem, rows))),
        Outcome::Yes | Outcome::No => None,
    });
    lists.collect()
}

fn spelled(problem: &Problem, rows: &Rows) -> Vec<String> {
    let names = print::Names::new(problem);
    // A reader of answers expects TPTP's own strings and numbers, not the words for other provers.
    let cell = |&cell| match problem.signature.constants.get(cell) {
        Some((Kind::String, text)) if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) => {
            format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
        }
        Some((Kind::Typed(datatype), text)) if is_number(datatype, text) => text.to_owned(),
        _ => names.constant(cell),
    };
    let rows = rows.iter().map(|row| tuple(row.iter().map(cell)));
    let mut rows = Vec::from_iter(rows);
    rows.sort_unstable();
    rows
}

fn is_number(datatype: &str, text: &str) -> bool {
    let numeric = ["#integer", "#decimal", "#double", "#rational"];
    numeric.iter().any(|name| datatype.ends_with(name))
        && text.ends_with(|c: char| c.is_ascii_digit())
        && text
            .chars()
            .all(|c| c.is_ascii_digit() || "+-./eE".contains(c))
}

fn decide(problem: &Problem, queries: Vec<Query>, options: &Options) -> Vec<QueryResult> {
    if queries.is_empty() {
        return Vec::new();
    }
    let mut options = options.clone();
    options.certify = false;
    let problem = Problem {
        queries,
        ..problem.clone()
    };
    gqprove::answer(problem, &options).results
}

fn existential_closure(query: &Query) -> Query {
    let mut query = query.clone();
    query.columns.clear();
    for case in &mut query.cases {
        let mut variables = Vec::from_iter(case.answer.drain(..).filter_map(|term| match term {
            Term::Var(variable) => Some(variable),
            _ => None,
        }));
        variables.sort_unstable();
        variables.dedup();
        case.body.formula = Formula::Exists(variables, Box::new(case.body.formula.clone()));
    }
    query
}
