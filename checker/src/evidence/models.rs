//! The models: they are well formed, they make the clauses true,
//! and each tuple that the claim leaves out is false in one of them.

use gq_certs::{Const, Evidence, Model, Pred, Rows};

use super::join::satisfies;
use super::pruning::Pruning;
use super::structure::Structure;
use crate::claim::CompleteList;
use crate::clause::Clause;
use crate::flaw::{Flaw, Result, require};
use crate::rejection::{At, Place, Rejection};
use crate::steps::Known;
use crate::store::hash::Set;
use crate::store::relation::Functions;
use crate::symbols::check_rows;

pub fn check(
    evidence: &Evidence,
    pruning: &Pruning,
    lists: &[CompleteList],
    known: &mut Known,
) -> Result<(), Rejection> {
    let functions = check_tables(evidence, pruning, known).at(Place::Evidence)?;
    let predicates = (0..known.symbols.predicate_count() as u32).map(Pred);
    let relations = predicates.map(|predicate| match pruning.value(predicate) {
        None => known.facts.take_input(predicate),
        Some(_) => Default::default(),
    });
    let relations = relations.collect();
    let mut structure = Structure { elements: evidence.elements, relations, functions, pruning, known };
    structure.extend(&evidence.common).at(Place::Evidence)?;

    let mut clauses = clauses_to_satisfy(evidence, pruning, known)?;
    let varying: Set<Pred> = evidence.models.iter().flatten().map(|&(predicate, _)| predicate).collect();
    let mut unexcluded: Vec<Vec<Vec<Const>>> = Vec::new();
    for (own, model) in evidence.models.iter().zip(0..) {
        let before = structure.extend(own).at(Place::Evidence)?;
        for (place, clause) in &clauses {
            let holds = satisfies(&mut structure, clause);
            holds.and_then(|holds| require(holds, Flaw::FalseInModel { model })).at(place.clone())?;
        }
        if model == 0 {
            // What no model's own rows bear on is true in the others too.
            clauses
                .retain(|(_, clause)| clause.iter().any(|literal| varying.contains(&known.terms.predicate(literal))));
            unexcluded = lists.iter().map(|list| left_out(list, &structure)).collect();
        }
        for (list, tuples) in lists.iter().zip(&mut unexcluded) {
            let ans = known.problem.signature.answer(list.query);
            known.budget.work(1 + tuples.iter().map(Vec::len).sum::<usize>()).at(Place::Evidence)?;
            tuples.retain(|tuple| structure.holds(ans, tuple));
        }
        structure.retract(&before).at(Place::Evidence)?;
    }
    for (list, tuples) in lists.iter().zip(&unexcluded) {
        require(tuples.is_empty(), Flaw::AnswerNotExcluded).at(Place::Query(list.query))?;
    }
    Ok(())
}

/// Checks the form of the models, and returns their functions.
fn check_tables(evidence: &Evidence, pruning: &Pruning, known: &Known) -> Result<Functions> {
    let elements = evidence.elements as usize;
    require(!evidence.models.is_empty(), Flaw::NoModel)?;
    require(elements >= known.problem.signature.constants.len().max(1), Flaw::TooFewElements)?;
    let check_table = |rows: &Rows, width: usize| {
        require(rows.width as usize == width, Flaw::WrongArity)?;
        check_rows(rows, elements, |constant| Flaw::NotAnElement { constant })
    };
    let atoms = |model: &Model| {
        model.iter().try_for_each(|&(predicate, ref rows)| {
            check_table(rows, known.symbols.predicate_arity(predicate)?)?;
            let fixed = known.is_built_in(predicate) || pruning.value(predicate) == Some(false);
            require(!fixed || rows.count == 0, Flaw::RowsForFixedPredicate { predicate: predicate.0 })
        })
    };
    evidence.models.iter().chain([&evidence.common]).try_for_each(atoms)?;

    require(evidence.closure.is_none() || evidence.functions.is_empty(), Flaw::FunctionsWithClosure)?;
    let mut functions = Functions::default();
    for (function, rows) in &evidence.functions {
        check_table(rows, known.symbols.function_arity(*function)? + 1)?;
        for (value, arguments) in rows.iter().filter_map(<[Const]>::split_last) {
            functions.define(*function, arguments, *value);
        }
    }
    Ok(functions)
}

/// The flat kept clauses if there is a closure, and else the input clauses that are not pruned.
/// The constants of all input and kept clauses must be elements.
fn clauses_to_satisfy<'k>(
    evidence: &Evidence,
    pruning: &Pruning,
    known: &'k Known,
) -> Result<Vec<(Place, &'k Clause)>, Rejection> {
    let has_elements = |clause: &Clause| {
        known.budget.work(clause.size)?;
        let mut constants =
            clause.iter().flat_map(|literal| known.terms.leaves(literal)).filter_map(|leaf| leaf.constant());
        require(constants.all(|constant| constant.0 < evidence.elements), Flaw::TooFewElements)
    };
    let mut clauses = Vec::new();
    for (place, clause) in known.derivation.input_clauses() {
        has_elements(clause).at(place.clone())?;
        if evidence.closure.is_none() && !pruning.prunes(clause.literals(), &known.terms) {
            clauses.push((place, clause));
        }
    }
    for &step in evidence.closure.iter().flat_map(|closure| &closure.kept) {
        let clause = known.derivation.clause(step).at(Place::Member(step))?;
        has_elements(clause).at(Place::Member(step))?;
        if !clause.is_compound {
            clauses.push((Place::Member(step), clause));
        }
    }
    Ok(clauses)
}

/// The tuples of named constants that answer a query in the structure but are not in its list.
fn left_out(list: &CompleteList, structure: &Structure) -> Vec<Vec<Const>> {
    let signature = &structure.known.problem.signature;
    let tuples =
        structure.relations.get(signature.answer(list.query).index()).into_iter().flat_map(|relation| relation.rows());
    let named = tuples.filter(|tuple| tuple.iter().all(|&cell| signature.constants.is_named(cell)));
    named.filter(|tuple| !list.answers.contains(tuple)).map(<[Const]>::to_vec).collect()
}
