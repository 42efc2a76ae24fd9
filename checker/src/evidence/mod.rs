//! The evidence that nothing else follows: everything is translated, the pruning is allowed,
//! and there are finite models, or flat models of a closed set of clauses.

mod closure;
mod cover;
mod join;
mod models;
mod plan;
mod pruning;
mod resolvents;
mod structure;
mod unify;

use gq_certs::Evidence;

use crate::claim::CompleteList;
use crate::flaw::{Flaw, require};
use crate::rejection::{At, Place, Rejection};
use crate::steps::{Known, Task};
use pruning::Pruning;

pub fn check(evidence: &Evidence, lists: &[CompleteList], known: &mut Known) -> Result<(), Rejection> {
    require(known.problem.skipped.is_empty(), Flaw::StatementsSkipped).at(Place::Evidence)?;
    everything_is_translated(known)?;
    let pruning = Pruning::new(evidence, lists, known)?;
    models::check(evidence, &pruning, lists, known)?;
    match &evidence.closure {
        Some(closure) => closure::check(closure, &pruning, known),
        None => Ok(()),
    }
}

fn everything_is_translated(known: &Known) -> Result<(), Rejection> {
    let translated = |task, flaw| require(known.translated.contains(&task), flaw);
    for index in 0..known.problem.statements.len() {
        translated(Task::Statement(index), Flaw::NotTranslated).at(Place::Statement(index))?;
    }
    for (index, query) in known.problem.queries.iter().enumerate() {
        for case in 0..query.cases.len() {
            translated(Task::Case(index, case), Flaw::NotTranslated).at(Place::Query(index))?;
        }
    }
    for &(step, definer, task) in &known.relied_on {
        translated(task, Flaw::DefinitionNotTranslated { predicate: definer.0 }).at(Place::Step(step, "Trans"))?;
    }
    Ok(())
}
