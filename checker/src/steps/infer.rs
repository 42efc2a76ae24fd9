//! T-Res, Factor, Simplify and Learn. All four are sound for one reason: the conclusion follows
//! from instances of the premises by unit propagation.

use gq_certs::{Inference, Premise, StepId, Var};

use super::{Known, Shown};
use crate::clause::Clause;
use crate::flaw::{Flaw, Result, require};
use crate::store::terms::{Literal, Term};

/// For each literal, the last step that assumed it false; so nothing is cleared between steps.
#[derive(Default)]
pub struct Assumed(Vec<Option<StepId>>);

impl Assumed {
    fn assume_false(&mut self, literal: Literal, step: StepId) {
        self.0.resize(self.0.len().max(literal.index() + 1), None);
        if let Some(slot) = self.0.get_mut(literal.index()) {
            *slot = Some(step);
        }
    }

    fn is_false(&self, literal: Literal, step: StepId) -> bool {
        self.0.get(literal.index()) == Some(&Some(step))
    }
}

pub(super) fn infer(rule: Inference, premises: &[Premise], conclusion: Clause, known: &mut Known) -> Result<Shown> {
    let mut clauses = Vec::with_capacity(premises.len());
    for premise in premises {
        let clause = known.derivation.clause(premise.step)?;
        require(premise.unifier.len() >= clause.span, Flaw::MissingValue)?;
        known.symbols.terms(&premise.unifier)?;
        clauses.push(clause);
    }
    require(fits(rule, &clauses, &conclusion), Flaw::WrongPremises)?;
    let widest = clauses.iter().map(|clause| clause.width).max().unwrap_or(0);
    require(conclusion.width <= widest, Flaw::WiderThanPremises)?;
    propagate(premises, &conclusion, known)?;
    Ok(Shown::Clause(conclusion))
}

/// The further conditions that give each rule its name.
fn fits(rule: Inference, premises: &[&Clause], conclusion: &Clause) -> bool {
    match (rule, premises) {
        (Inference::TRes, [sides @ .., main]) => {
            !sides.is_empty() && !main.is_compound && sides.iter().all(|side| side.is_compound)
        }
        (Inference::Factor, [premise]) => premise.is_compound && premise.literals().len() > conclusion.literals().len(),
        (Inference::Simplify, [_] | [_, _]) => true,
        (Inference::Learn, _) => premises.iter().all(|premise| premise.width == 0),
        _ => false,
    }
}

/// Assumes the conclusion false, and goes through the premises until one is false too.
fn propagate(premises: &[Premise], conclusion: &Clause, known: &mut Known) -> Result {
    let step = known.derivation.next_id();
    conclusion.iter().for_each(|literal| known.assumed.assume_false(literal, step));
    let mut unifier = Vec::new();
    for (premise, number) in premises.iter().zip(0..) {
        let clause = known.derivation.clause(premise.step)?;
        known.budget.work(clause.literals().len())?;
        unifier.clear();
        for term in &premise.unifier {
            unifier.push(known.terms.read(term, &|variable| Ok(Term::Var(variable)))?);
        }
        let value = |variable: Var| unifier.get(variable.index()).copied().ok_or(Flaw::MissingValue);
        let mut left = None;
        for mut literal in clause.iter() {
            if clause.width > 0 {
                literal = known.terms.instance(literal, value)?;
            }
            if !known.assumed.is_false(literal, step) {
                require(left.is_none_or(|other| other == literal), Flaw::NotUnit { premise: number })?;
                left = Some(literal);
            }
        }
        match left {
            Some(literal) => known.assumed.assume_false(literal.complement(), step),
            None => return Ok(()),
        }
    }
    Err(Flaw::DoesNotFollow)
}
