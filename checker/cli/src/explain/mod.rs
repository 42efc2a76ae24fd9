//! `--explain`: why each result holds, in the problem's own rules and facts.
//! This module chooses what to explain; `proof` tells what follows, and `absence` what does not.

mod absence;
mod proof;
mod text;
mod tuples;

use gq_certs::{Claim, Const, Outcome, Query, Rows};

pub use text::text;

use crate::args::Args;
use crate::audit::Audit;
use crate::failure::Failure;
use crate::notation::Notation;
use crate::support::Goal;
use crate::words::{count, joined, label};
use absence::Absence;
use proof::Proofs;

/// How many tuples of a list are explained if the user names none.
const SAMPLES: usize = 3;

#[derive(Default)]
pub struct Explanation {
    pub title: String,
    pub paragraphs: Vec<String>,
    /// The steps of a proof.
    pub steps: Vec<Step>,
    /// Things that are set out one by one, each with what there is to say about it.
    pub entries: Vec<(String, String)>,
}

pub struct Step {
    /// From 1. Where steps were left out, their numbers are too.
    pub number: usize,
    /// How many cases it lies within.
    pub depth: usize,
    pub kind: Kind,
    pub claim: String,
    /// Why the claim holds, with the numbers of the steps that it rests on.
    pub reason: String,
    /// A word or two for the reason, for a picture.
    pub tag: String,
    pub cites: Vec<usize>,
    /// What the invented elements are that appear here first.
    pub notes: Vec<String>,
}

impl Step {
    pub fn new(number: usize, kind: Kind, claim: String) -> Self {
        Step {
            number,
            depth: 0,
            kind,
            claim,
            reason: String::new(),
            tag: String::new(),
            cites: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Whether it only marks the place where steps were left out.
    pub fn is_cut(&self) -> bool {
        self.kind == Kind::Gap && self.reason.is_empty()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Fact,
    Consequence,
    Split,
    Supposition,
    /// The query, or a contradiction.
    Goal,
    /// Stands for steps that are not told.
    Gap,
}

struct Explainer<'a> {
    audit: &'a Audit<'a>,
    notation: &'a Notation<'a>,
    proofs: Proofs<'a>,
    absence: Option<Absence<'a>>,
}

pub fn explain(audit: &Audit, args: &Args) -> Result<Vec<Explanation>, Failure> {
    let (problem, notation) = (
        audit.problem(),
        &Notation::friendly(&audit.problem().signature),
    );
    let chosen = |query: &Query| args.only.as_ref().is_none_or(|name| *name == query.name);
    if let Some(name) = args
        .only
        .as_ref()
        .filter(|_| !problem.queries.iter().any(chosen))
    {
        let cause = format!("the certificate has no query named {}", label(name));
        return Err(Failure::usage(cause));
    }
    let explainer = Explainer {
        audit,
        notation,
        proofs: Proofs::new(audit, notation, args.max_steps as usize),
        absence: Absence::new(audit, notation),
    };
    let outcomes = match (
        audit.verified.refutation(),
        &audit.verified.certificate().claim,
    ) {
        (Some(step), _) => {
            let title = "Why the rules and facts contradict each other".to_owned();
            return Ok(vec![
                explainer.proofs.tell(title, Goal::Contradiction(step)),
            ]);
        }
        (None, Claim::Outcomes(outcomes)) => outcomes,
        (None, _) => return Ok(explainer.absence.iter().map(Absence::consistency).collect()),
    };
    let queries = outcomes.iter().enumerate();
    let queries: Vec<_> = queries
        .filter(|(i, _)| chosen(&problem.queries[*i]))
        .collect();
    let mut explanations = Vec::new();
    for text in &args.tuple {
        explanations.extend(explainer.requested(&queries, text)?);
    }
    for &(query, outcome) in queries.iter().filter(|_| args.tuple.is_empty()) {
        match outcome {
            Outcome::Yes => explanations.push(explainer.follows(query, &[])),
            Outcome::No => explanations.extend(explainer.fails(query, &[])),
            Outcome::Answers(rows) => explanations.extend(explainer.list(query, rows)),
        }
    }
    Ok(explanations)
}

impl Explainer<'_> {
    fn title(&self, query: usize, tuple: &[Const], holds: bool) -> String {
        let name = label(&self.audit.problem().queries[query].name);
        let cells = joined(tuple.iter().map(|&cell| self.notation.constant(cell)), ", ");
        match (tuple, holds) {
            ([], true) => format!("Why {name} follows"),
            ([], false) => format!("Why {name} does not follow"),
            (_, true) => format!("Why ({cells}) is an answer to {name}"),
            (_, false) => format!("Why ({cells}) is not an answer to {name}"),
        }
    }

    fn follows(&self, query: usize, tuple: &[Const]) -> Explanation {
        let title = self.title(query, tuple, true);
        self.proofs.tell(title, Goal::Answer(query, tuple))
    }

    fn fails(&self, query: usize, tuple: &[Const]) -> Option<Explanation> {
        let title = self.title(query, tuple, false);
        Some(self.absence.as_ref()?.tuple(title, query, tuple))
    }

    fn list(&self, query: usize, rows: &Rows) -> Vec<Explanation> {
        let total = rows.count as usize;
        let mut overview = self
            .absence
            .as_ref()
            .map(|absence| absence.others(query, total));
        if let Some(overview) = overview.as_mut().filter(|_| total > SAMPLES) {
            overview.paragraphs.push(format!(
                "The first {SAMPLES} of {} are explained below; --tuple explains any other.",
                count(total, "answer")
            ));
        }
        let first = tuples::first(&self.audit.problem().signature, rows, SAMPLES);
        let samples = first.into_iter().map(|tuple| self.follows(query, tuple));
        overview.into_iter().chain(samples).collect()
    }

    /// Explains a tuple for each list that has as many columns.
    fn requested(
        &self,
        queries: &[(usize, &Outcome)],
        text: &str,
    ) -> Result<Vec<Explanation>, Failure> {
        let (mut explanations, signature) = (Vec::new(), &self.audit.problem().signature);
        let mut cause = "no list of answers has as many columns".to_owned();
        for &(query, outcome) in queries {
            let Outcome::Answers(rows) = outcome else {
                continue;
            };
            match tuples::find(signature, self.notation, rows, text) {
                tuples::Found::Answer(tuple) => explanations.push(self.follows(query, tuple)),
                tuples::Found::Other(tuple) => explanations.extend(self.fails(query, &tuple)),
                tuples::Found::Unnamed(cell) => {
                    cause = format!("no rule, fact or query names {}", label(&cell));
                }
                tuples::Found::OtherWidth => {}
            }
        }
        match explanations.is_empty() {
            true => Err(Failure::usage(format!("--tuple {}: {cause}", label(text)))),
            false => Ok(explanations),
        }
    }
}
