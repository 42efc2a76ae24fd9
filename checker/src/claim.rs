//! The half of a claim that the steps must establish: each Yes, each answer, the empty clause.
//! That nothing else follows is left to the evidence.

use gq_certs::{Certificate, Claim, Outcome, Pred, Query, Rows};

use crate::flaw::{Flaw, Result, require};
use crate::rejection::{At, Place, Rejection};
use crate::steps::Known;
use crate::store::relation::Relation;

/// The claim that a query has these answers and no others. For a No there are none.
pub struct CompleteList {
    pub query: usize,
    pub answers: Relation,
}

/// Returns the lists that the evidence must show to be complete.
pub fn check(certificate: &Certificate, known: &Known) -> Result<Vec<CompleteList>, Rejection> {
    let queries = &certificate.problem.queries;
    let mut lists = Vec::new();
    match &certificate.claim {
        Claim::Inconsistent => {
            require(known.derivation.refutation().is_some(), Flaw::NoEmptyClause).at(Place::Claim)?
        }
        Claim::Consistent => require(queries.is_empty(), Flaw::ClaimDoesNotFit).at(Place::Claim)?,
        Claim::Outcomes(outcomes) => {
            require(!queries.is_empty() && outcomes.len() == queries.len(), Flaw::ClaimDoesNotFit).at(Place::Claim)?;
            for (index, (query, outcome)) in queries.iter().zip(outcomes).enumerate() {
                let ans = certificate.problem.signature.answer(index);
                let answers = check_outcome(query, ans, outcome, known).at(Place::Query(index))?;
                lists.extend(answers.map(|answers| CompleteList { query: index, answers }));
            }
        }
    }
    let needs_evidence = certificate.claim == Claim::Consistent || !lists.is_empty();
    let flaw = if needs_evidence { Flaw::EvidenceMissing } else { Flaw::EvidenceNeedless };
    require(certificate.evidence.is_some() == needs_evidence, flaw).at(Place::Claim)?;
    Ok(lists)
}

fn check_outcome(query: &Query, ans: Pred, outcome: &Outcome, known: &Known) -> Result<Option<Relation>> {
    match (outcome, query.columns.is_empty()) {
        (Outcome::Yes, true) => require(known.facts.contains(ans, &[]), Flaw::YesNotEstablished).map(|()| None),
        (Outcome::No, true) => Ok(Some(Relation::default())),
        (Outcome::Answers(rows), false) => check_answers(ans, rows, known).map(Some),
        _ => Err(Flaw::ClaimDoesNotFit),
    }
}

/// The rows are distinct and of named constants, and `ans_i(row)` is established for each.
fn check_answers(ans: Pred, rows: &Rows, known: &Known) -> Result<Relation> {
    known.symbols.facts(ans, rows)?;
    let constants = &known.problem.signature.constants;
    let mut answers = Relation::default();
    answers.reserve(rows.count as usize);
    for (tuple, row) in rows.iter().zip(0..) {
        require(tuple.iter().all(|&constant| constants.is_named(constant)), Flaw::AnswerNotNamed { row })?;
        require(answers.insert(tuple), Flaw::AnswerRepeated { row })?;
        require(known.facts.contains(ans, tuple), Flaw::AnswerNotEstablished { row })?;
    }
    Ok(answers)
}
