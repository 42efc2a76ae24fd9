//! What it is for a problem to be well formed.
//! Sources, positions and labels carry no meaning, and are not looked at.

use std::hash::Hash;

use gq_certs::{Case, Const, Constants, Func, Kind, Pred, Problem, Signature, Term};

use crate::flaw::{Flaw, Result, require};
use crate::rejection::{At, Place, Rejection};
use crate::store::hash::{Chains, Map, Set, hash_all};
use crate::symbols::Symbols;

/// Returns the signature's symbols, and those with `dom`, `named` and each `ans_i` added.
pub fn check(problem: &Problem) -> Result<[Symbols; 2], Rejection> {
    let signature = &problem.signature;
    let users = check_signature(signature).at(Place::Signature)?;
    for (index, statement) in problem.statements.iter().enumerate() {
        users.formula(&statement.formula, |_| false).at(Place::Statement(index))?;
    }
    for (index, facts) in problem.facts.iter().enumerate() {
        users.facts(facts.predicate, &facts.rows).at(Place::Facts(index))?;
    }
    let mut all = users.clone();
    for built_in in [signature.dom(), signature.named()] {
        all.fresh_predicate(built_in, 1).at(Place::Signature)?;
    }
    let mut names = Set::default();
    for (index, query) in problem.queries.iter().enumerate() {
        let columns = query.columns.len();
        require(names.insert(&query.name), Flaw::DuplicateName)
            .and_then(|()| all.fresh_predicate(signature.answer(index), columns))
            .and_then(|()| {
                query.cases.iter().try_for_each(|case| check_case(case, columns, &signature.constants, &users))
            })
            .at(Place::Query(index))?;
    }
    Ok([users, all])
}

fn check_signature(signature: &Signature) -> Result<Symbols> {
    require(distinct(&signature.predicates) && distinct(&signature.functions), Flaw::DuplicateName)?;
    check_constants(&signature.constants)?;
    let mut symbols = Symbols::default();
    for (symbol, number) in signature.predicates.iter().zip(0..) {
        symbols.fresh_predicate(Pred(number), symbol.arity as usize)?;
    }
    for (symbol, number) in signature.functions.iter().zip(0..) {
        symbols.fresh_function(Func(number), symbol.arity as usize)?;
    }
    for number in 0..signature.constants.len() as u32 {
        symbols.fresh_constant(Const(number))?;
    }
    Ok(symbols)
}

pub fn distinct<T: Eq + Hash>(items: &[T]) -> bool {
    items.iter().collect::<Set<_>>().len() == items.len()
}

fn check_constants(constants: &Constants) -> Result {
    // A kind may be listed twice, and may be long, so each gets a number once.
    let numbers: Map<&Kind, usize> = constants.kinds.iter().zip(0..).collect();
    let kinds: Vec<_> = constants.kinds.iter().map(|kind| numbers.get(kind)).collect();
    let spelling = |entry: usize| {
        let (kind, text) = constants.get(Const(entry as u32))?;
        let number = kinds.get(constants.entries.get(entry)?.1 as usize)?;
        // Unknown values may share a text; their own numbers keep them apart.
        Some((*number, text, (*kind == Kind::Unknown).then_some(entry)))
    };
    let mut seen = Chains::default();
    seen.reserve(constants.len(), |_| 0);
    for entry in 0..constants.len() {
        let own = spelling(entry).ok_or(Flaw::DamagedConstants)?;
        let hash = hash_all([own]);
        require(seen.get(hash).all(|other| spelling(other) != Some(own)), Flaw::DuplicateName)?;
        seen.push(hash);
    }
    Ok(())
}

fn check_case(case: &Case, columns: usize, constants: &Constants, users: &Symbols) -> Result {
    require(case.answer.len() == columns, Flaw::BadAnswerTerms)?;
    let mut free = Set::default();
    for term in &case.answer {
        match term {
            Term::Var(variable) => free.extend([*variable]),
            Term::Const(constant) if constants.is_named(*constant) => {}
            _ => return Err(Flaw::BadAnswerTerms),
        }
    }
    users.formula(&case.body.formula, |variable| free.contains(&variable))
}
