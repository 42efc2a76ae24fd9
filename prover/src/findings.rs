//! What a run found, and how that becomes results and a certificate.

use gq_certs::{Claim, Evidence, Outcome, Problem, QueryResult, StepId, Tuples, Verdict};

use crate::certify::{self, Roots};
use crate::derivation::Derivation;
use crate::ground::Relation;
use crate::run::{Options, Run, Stats, Unfinished};

/// How a run ends well.
pub enum Decision {
    Inconsistent,
    /// Every query is a yes-or-no question, and follows.
    AllFollow,
    /// What is proved is all that follows.
    Complete(Box<Evidence>),
}

pub struct Findings {
    pub ending: Result<Decision, Unfinished>,
    pub derivation: Derivation,
    pub stats: Stats,
    /// For each query, the tuples that are proved.
    pub proved: Vec<Relation>,
    /// The steps that prove them.
    pub proofs: Vec<StepId>,
}

impl Findings {
    pub fn into_run(self, problem: Problem, options: &Options) -> Run {
        let Findings {
            ending,
            derivation,
            stats,
            proved,
            proofs,
        } = self;
        let ending = match ending {
            Ok(Decision::Complete(_)) if !problem.skipped.is_empty() => Err(Unfinished::Skipped),
            other => other,
        };
        let outcome = |(query, proved): (&gq_certs::Query, Relation)| match (
            query.columns.len(),
            proved.len(),
        ) {
            (0, 0) => Outcome::No,
            (0, _) => Outcome::Yes,
            (_, count) => Outcome::Answers(proved.into_rows(0..count)),
        };
        let claim = match ending {
            Ok(Decision::Inconsistent) => Claim::Inconsistent,
            _ if problem.queries.is_empty() => Claim::Consistent,
            _ => Claim::Outcomes(problem.queries.iter().zip(proved).map(outcome).collect()),
        };
        let results = results(&problem, &claim, ending.as_ref().err());
        let evidence = match ending {
            Err(unfinished) => {
                return Run {
                    results,
                    certificate: None,
                    stats,
                    unfinished: Some(unfinished),
                };
            }
            Ok(Decision::Complete(evidence)) => Some(*evidence),
            Ok(_) => None,
        };
        let roots = Roots {
            steps: proofs,
            everything: options.full_trace,
        };
        let certificate = options
            .certify
            .then(|| certify::certificate(problem, derivation, claim, evidence, &roots));
        Run {
            results,
            certificate,
            stats,
            unfinished: None,
        }
    }
}

/// In an unfinished run, only a Yes and the tuples proved so far stand.
fn results(problem: &Problem, claim: &Claim, unfinished: Option<&Unfinished>) -> Vec<QueryResult> {
    let unknown = unfinished.map(|reason| Verdict::Unknown(reason.to_string()));
    let outcomes = match claim {
        Claim::Inconsistent => return QueryResult::for_all(problem, &Verdict::Inconsistent),
        Claim::Consistent => {
            return QueryResult::for_all(problem, &unknown.unwrap_or(Verdict::Consistent));
        }
        Claim::Outcomes(outcomes) => outcomes,
    };
    let result = |(query, outcome): (&gq_certs::Query, &Outcome)| {
        let tuples = |rows| Tuples::new(query, rows, &problem.signature.constants);
        let verdict = match (outcome, &unknown) {
            (Outcome::Yes, _) => Verdict::Yes,
            (_, Some(unknown)) => unknown.clone(),
            (Outcome::No, None) => Verdict::No,
            (Outcome::Answers(rows), None) => Verdict::Answers(tuples(rows)),
        };
        let mut result = QueryResult::new(&query.name, verdict);
        if let (Outcome::Answers(rows), Some(_)) = (outcome, &unknown) {
            result.found = Some(tuples(rows));
        }
        result
    };
    problem.queries.iter().zip(outcomes).map(result).collect()
}
