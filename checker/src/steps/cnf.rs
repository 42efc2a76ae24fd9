//! `cnf(sign, formula)`: the plan says which subformulas are expanded and which get a name.
//! A sign is `true` for `+`.

use std::iter::repeat;
use std::mem::discriminant;

use gq_certs::{self as certs, Choice, Formula, Pred, Var};

use super::Known;
use super::trans::{Definition, Task};
use crate::clause::Clause;
use crate::flaw::{Flaw, Result, require};
use crate::limits::Budget;
use crate::store::bindings::Scope;
use crate::store::terms::{Literal, Term};

type Clauses = Vec<Vec<Literal>>;

/// The state of one Trans step.
pub struct Translation<'k, 'c> {
    pub known: &'k mut Known<'c>,
    pub plan: std::slice::Iter<'c, Choice>,
    pub environment: Scope<Term>,
    pub variables_used: u32,
    /// The definer whose body is being translated, if it is one.
    pub definer: Option<Pred>,
}

impl<'c> Translation<'_, 'c> {
    pub fn cnf(&mut self, sign: bool, formula: &Formula) -> Result<Clauses> {
        self.known.budget.work(1)?;
        if !matches!(formula, Formula::Not(_))
            && let Choice::Name(definer, arguments) = self.plan.next().ok_or(Flaw::PlanTooShort)?
        {
            return Ok(vec![vec![self.name(*definer, arguments, sign, formula)?]]);
        }
        match (sign, formula) {
            (_, Formula::Atom(atom)) => {
                let value = |variable| self.environment.get(variable);
                Ok(vec![vec![self.known.terms.read_literal(sign, atom, &value)?]])
            }
            (_, Formula::Not(inner)) => self.cnf(!sign, inner),
            (true, Formula::And(parts)) | (false, Formula::Or(parts)) => self.all(repeat(sign), parts),
            (false, Formula::And(parts)) | (true, Formula::Or(parts)) => self.any(repeat(sign), parts),
            (true, Formula::Implies(pair)) => self.any([false, true], pair.as_slice()),
            (false, Formula::Implies(pair)) => self.all([true, false], pair.as_slice()),
            (_, Formula::Iff(pair)) => {
                let mut clauses = self.any([!sign, true], pair.as_slice())?;
                clauses.extend(self.any([sign, false], pair.as_slice())?);
                Ok(clauses)
            }
            (true, Formula::Forall(variables, body)) | (false, Formula::Exists(variables, body)) => {
                for &variable in variables {
                    let value = self.new_variable()?;
                    self.environment.enter(variable, value);
                }
                let clauses = self.cnf(sign, body)?;
                self.environment.leave(variables.len());
                Ok(clauses)
            }
            (false, Formula::Forall(..)) | (true, Formula::Exists(..)) => Err(Flaw::ExistentialExpanded),
        }
    }

    /// `cnf(s₁, φ₁) ++ cnf(s₂, φ₂) ++ …`
    fn all(&mut self, signs: impl IntoIterator<Item = bool>, parts: &[Formula]) -> Result<Clauses> {
        let mut clauses = Vec::new();
        for (sign, part) in signs.into_iter().zip(parts) {
            clauses.extend(self.cnf(sign, part)?);
        }
        self.known.budget.work(clauses.len())?;
        Ok(clauses)
    }

    /// `cnf(s₁, φ₁) × cnf(s₂, φ₂) × …`
    fn any(&mut self, signs: impl IntoIterator<Item = bool>, parts: &[Formula]) -> Result<Clauses> {
        let mut clauses = vec![Vec::new()];
        for (sign, part) in signs.into_iter().zip(parts) {
            clauses = product(clauses, self.cnf(sign, part)?, &self.known.budget)?;
        }
        Ok(clauses)
    }

    /// The literal of `definer` that stands for a subformula.
    fn name(&mut self, definer: Pred, arguments: &[certs::Term], sign: bool, formula: &Formula) -> Result<Literal> {
        let definition = self.definition(definer)?;
        require(self.definer.is_none_or(|outer| definer < outer), Flaw::CircularName)?;
        require(arguments.len() == definition.parameters as usize, Flaw::WrongArity)?;
        self.known.users.terms(arguments)?;
        let arguments = self.under_environment(arguments)?;
        let (body_sign, body) = self.without_negations(true, definition.body)?;
        let mut parameters = Scope::new((0..).map(Var).zip(arguments.iter().copied()));
        self.same(formula, body, &mut parameters)?;
        let unfolds = body_sign == sign;
        let task = if unfolds { Task::Unfold(definer) } else { Task::Fold(definer) };
        self.known.relied_on.push((self.known.derivation.next_id(), definer, task));
        self.known.terms.literal(unfolds, definer, arguments)
    }

    /// Requires that `formula` under the environment is `body` under `values`. Both get the same
    /// new variables at each quantifier, so bound names do not matter and nothing is captured.
    fn same(&mut self, formula: &Formula, body: &Formula, values: &mut Scope<Term>) -> Result {
        self.known.budget.work(1)?;
        require(
            discriminant(formula) == discriminant(body) && formula.parts().len() == body.parts().len(),
            Flaw::WrongName,
        )?;
        let (ours, theirs): (&[Var], &[Var]) = match (formula, body) {
            (Formula::Atom(ours), Formula::Atom(theirs)) => {
                let terms = &mut self.known.terms;
                let ours = terms.read_literal(true, ours, &|variable| self.environment.get(variable))?;
                let theirs = terms.read_literal(true, theirs, &|variable| values.get(variable))?;
                return require(ours == theirs, Flaw::WrongName);
            }
            (Formula::Forall(ours, _), Formula::Forall(theirs, _))
            | (Formula::Exists(ours, _), Formula::Exists(theirs, _)) => (ours, theirs),
            _ => (&[], &[]),
        };
        require(ours.len() == theirs.len(), Flaw::WrongName)?;
        for (&our, &their) in ours.iter().zip(theirs) {
            let value = self.new_variable()?;
            self.environment.enter(our, value);
            values.enter(their, value);
        }
        for (ours, theirs) in formula.parts().iter().zip(body.parts()) {
            self.same(ours, theirs, values)?;
        }
        self.environment.leave(ours.len());
        values.leave(theirs.len());
        Ok(())
    }

    pub fn definition(&self, definer: Pred) -> Result<Definition<'c>> {
        self.known.definitions.get(&definer).copied().ok_or(Flaw::NotDefined { predicate: definer.0 })
    }

    pub fn without_negations<'f>(&self, mut sign: bool, mut formula: &'f Formula) -> Result<(bool, &'f Formula)> {
        while let Formula::Not(inner) = formula {
            self.known.budget.work(1)?;
            (sign, formula) = (!sign, inner);
        }
        Ok((sign, formula))
    }

    pub fn under_environment(&mut self, terms: &[certs::Term]) -> Result<Vec<Term>> {
        let value = |variable| self.environment.get(variable);
        terms.iter().map(|term| self.known.terms.read(term, &value)).collect()
    }

    /// Paying for each in memory keeps their number far below 2^32.
    pub fn new_variable(&mut self) -> Result<Term> {
        self.known.budget.store::<Term>(1)?;
        self.variables_used += 1;
        Ok(Term::Var(Var(self.variables_used - 1)))
    }
}

/// For each clause of `left` in turn, its concatenation with each clause of `right`.
pub fn product(mut left: Clauses, right: Clauses, budget: &Budget) -> Result<Clauses> {
    budget.work(left.len() + right.len())?;
    // The usual case, and linear where a long disjunction would otherwise be quadratic.
    if let [only] = right.as_slice() {
        budget.store::<Literal>(left.len().saturating_mul(only.len()))?;
        left.iter_mut().for_each(|clause| clause.extend(only));
        return Ok(left);
    }
    budget.store::<Clause>(left.len().saturating_mul(right.len()))?;
    let mut clauses = Vec::new();
    for first in &left {
        for second in &right {
            budget.store::<Literal>(first.len() + second.len())?;
            clauses.push([first.as_slice(), second].concat());
        }
    }
    Ok(clauses)
}
