//! Witness, Ground and Instance: clauses applied to constants and established facts.
//! A Ground step may have millions of rows, so nothing here allocates for a row.

use gq_certs::{self as certs, Const, Func, Rows, StepId};

use super::{Known, Shown};
use crate::clause::Clause;
use crate::flaw::{Flaw, Result, require};
use crate::store::terms::{Literal, Term};

/// A fresh constant means a function symbol applied to constants, or any one element.
pub(super) fn witness(constant: Const, term: Option<&certs::Term>, known: &mut Known) -> Result<Shown> {
    if let Some(term) = term {
        // The term is checked before the constant is known, so it cannot hold the constant.
        known.symbols.terms(std::slice::from_ref(term))?;
        let certs::Term::App(function, arguments) = term else {
            return Err(Flaw::BadWitnessTerm);
        };
        let arguments = arguments.iter().map(|argument| match argument {
            certs::Term::Const(constant) => Ok(*constant),
            _ => Err(Flaw::BadWitnessTerm),
        });
        let arguments = arguments.collect::<Result<Vec<_>>>()?;
        require(known.witnesses.define(*function, &arguments, constant), Flaw::WitnessTwice)?;
    }
    known.symbols.fresh_constant(constant)?;
    Ok(Shown::Nothing)
}

/// For each row, the negative literals are discharged and the positive one is established.
pub(super) fn ground(premise: StepId, rows: &Rows, known: &mut Known) -> Result<Shown> {
    let premise = known.derivation.clause(premise)?;
    known.symbols.rows(rows)?;
    require(rows.width as usize >= premise.span, Flaw::MissingValue)?;
    known.budget.work(premise.size.saturating_mul(1 + rows.count as usize))?;
    let [head] = *premise.positive().collect::<Vec<_>>() else {
        return Err(Flaw::NotDefinite);
    };
    let arity = known.terms.arguments(head.atom()).len();
    known.budget.store::<Const>((arity + 6).saturating_mul(rows.count as usize))?;
    let mut fact = Vec::new();
    for (values, row) in rows.iter().zip(0..) {
        for literal in premise.negative() {
            evaluate(literal, values, known, &mut fact)?;
            require(is_discharged(literal, &fact, known), Flaw::Undischarged { row })?;
        }
        evaluate(head, values, known, &mut fact)?;
        known.facts.establish(known.terms.predicate(head), &fact, known.derivation.next_id(), row);
    }
    Ok(Shown::Nothing)
}

/// The conclusion is ground, and each literal of the instance is in it or is discharged.
pub(super) fn instance(premise: StepId, row: &[Const], conclusion: Clause, known: &mut Known) -> Result<Shown> {
    let premise = known.derivation.clause(premise)?;
    row.iter().try_for_each(|&constant| known.symbols.constant(constant))?;
    require(conclusion.width == 0, Flaw::NotGround)?;
    known.budget.work(premise.size)?;
    let mut fact = Vec::new();
    for literal in premise.iter() {
        evaluate(literal, row, known, &mut fact)?;
        if !is_discharged(literal, &fact, known) {
            let (predicate, arguments) = (known.terms.predicate(literal), fact.iter().copied().map(Term::Const));
            let instance = known.terms.literal(literal.is_positive(), predicate, arguments)?;
            require(conclusion.contains(instance), Flaw::LiteralDropped)?;
        }
    }
    Ok(Shown::Clause(conclusion))
}

/// Puts in `fact` the arguments of the literal's instance, with Witness constants for terms.
fn evaluate(literal: Literal, row: &[Const], known: &Known, fact: &mut Vec<Const>) -> Result {
    let witness = |function: Func, arguments: &[Const]| known.witnesses.get(function, arguments).ok_or(Flaw::NoWitness);
    fact.clear();
    known.terms.evaluate(literal.atom(), row, &witness, fact)
}

fn is_discharged(literal: Literal, fact: &[Const], known: &Known) -> bool {
    let predicate = known.terms.predicate(literal);
    !literal.is_positive() && (known.is_built_in(predicate) || known.facts.contains(predicate, fact))
}
