//! Replays the derivation, one step at a time, and keeps what the steps have shown.
//! The rules are in the modules below, and each reads like its definition in `spec/calculus.md`.

mod cnf;
mod ground;
mod infer;
mod sep;
mod trans;

use gq_certs::{self as certs, Pred, Problem, Step, StepId};

pub use sep::Separated;
pub use trans::Task;

use crate::clause::Clause;
use crate::flaw::{Flaw, Result, require};
use crate::limits::Budget;
use crate::rejection::{At, Place, Rejection};
use crate::store::facts::Established;
use crate::store::hash::{Map, Set};
use crate::store::relation::Functions;
use crate::store::terms::{Literal, Term, Terms};
use crate::symbols::Symbols;
use crate::verified::Bounds;

/// All that is known after the steps so far.
pub struct Known<'c> {
    pub problem: &'c Problem,
    pub budget: Budget,
    /// The signature's symbols.
    pub users: Symbols,
    /// Those, the built-in ones, and the ones that steps have introduced.
    pub symbols: Symbols,
    pub terms: Terms,
    pub derivation: Derivation,
    pub facts: Established<'c>,
    pub witnesses: Functions,
    pub bounds: Bounds,
    /// What Trans steps have translated.
    pub translated: Set<Task>,
    /// The foldings and unfoldings that Trans steps rely on.
    pub relied_on: Vec<(StepId, Pred, Task)>,
    definitions: Map<Pred, trans::Definition<'c>>,
    assumed: infer::Assumed,
}

/// What a valid step has shown.
enum Shown {
    Nothing,
    /// The clauses of a Trans step.
    List(Vec<Clause>),
    Clause(Clause),
    /// `K ∨ P(ȳ)`, and `P(ȳ)`.
    Subquery(Clause, Literal),
    Sep(Clause, Box<Separated>),
}

/// What each step so far has shown. A later step is not in it, so it cannot be cited.
pub struct Derivation(Vec<Shown>);

impl Derivation {
    fn next_id(&self) -> StepId {
        StepId(self.0.len() as u32)
    }

    fn cite<'a, T>(&'a self, step: StepId, pick: impl FnOnce(&'a Shown) -> Option<T>) -> Result<T> {
        self.0.get(step.index()).and_then(pick).ok_or(Flaw::BadReference { step: step.0 })
    }

    pub fn clause(&self, step: StepId) -> Result<&Clause> {
        self.cite(step, |shown| match shown {
            Shown::Clause(clause) | Shown::Subquery(clause, _) | Shown::Sep(clause, _) => Some(clause),
            Shown::Nothing | Shown::List(_) => None,
        })
    }

    pub fn separated(&self, step: StepId) -> Result<&Separated> {
        self.cite(step, |shown| match shown {
            Shown::Sep(_, separated) => Some(&**separated),
            _ => None,
        })
    }

    fn list(&self, step: StepId) -> Result<&[Clause]> {
        self.cite(step, |shown| match shown {
            Shown::List(clauses) => Some(clauses.as_slice()),
            _ => None,
        })
    }

    /// The clauses of all Trans steps.
    pub fn input_clauses(&self) -> impl Iterator<Item = (Place, &Clause)> {
        (0..self.next_id().0).map(StepId).flat_map(|step| {
            let clauses = self.list(step).unwrap_or_default().iter().enumerate();
            clauses.map(move |(index, clause)| (Place::Input(step, index), clause))
        })
    }

    /// The first step that concludes the empty clause.
    pub fn refutation(&self) -> Option<StepId> {
        let is_empty = |&step: &StepId| self.clause(step).is_ok_and(|clause| clause.literals().is_empty());
        (0..self.next_id().0).map(StepId).find(is_empty)
    }
}

impl<'c> Known<'c> {
    pub fn new(problem: &'c Problem, [users, symbols]: [Symbols; 2], budget: Budget) -> Self {
        Known {
            problem,
            terms: Terms::new(&budget),
            budget,
            users,
            symbols,
            derivation: Derivation(Vec::new()),
            facts: Established::new(problem),
            witnesses: Functions::default(),
            bounds: Bounds::initial(),
            translated: Set::default(),
            relied_on: Vec::new(),
            definitions: Map::default(),
            assumed: infer::Assumed::default(),
        }
    }

    /// Whether a predicate is `dom` or `named`.
    pub fn is_built_in(&self, predicate: Pred) -> bool {
        predicate == self.problem.signature.dom() || predicate == self.problem.signature.named()
    }

    fn literal(&mut self, literal: &certs::Literal) -> Result<Literal> {
        self.symbols.atom(&literal.atom)?;
        self.terms.read_literal(literal.positive, &literal.atom, &|variable| Ok(Term::Var(variable)))
    }

    /// Reads a conclusion, which must be well formed, in the class and within the width bound.
    fn conclusion(&mut self, written: &certs::Clause) -> Result<Clause> {
        let mut literals = Vec::with_capacity(written.len());
        for literal in written {
            literals.push(self.literal(literal)?);
        }
        let clause = Clause::new(literals, &self.terms, &self.budget)?;
        require(clause.width <= self.bounds.width_bound, Flaw::OverWidthBound)?;
        self.bounds.width = self.bounds.width.max(clause.width);
        self.bounds.depth = self.bounds.depth.max(clause.is_compound.into());
        Ok(clause)
    }
}

pub fn replay<'c>(steps: &'c [Step], known: &mut Known<'c>) -> Result<(), Rejection> {
    for step in steps {
        let shown = check(step, known).at(Place::Step(known.derivation.next_id(), step.rule()))?;
        known.derivation.0.push(shown);
    }
    Ok(())
}

fn check<'c>(step: &'c Step, known: &mut Known<'c>) -> Result<Shown> {
    match step {
        Step::Define { definer, parameters, body } => trans::define(*definer, *parameters, body, known),
        Step::Trans { subject, plan } => trans::trans(subject, plan, known),
        Step::Clause { trans, index, conclusion } => clause(*trans, *index, known.conclusion(conclusion)?, known),
        Step::Domain { conclusion } => domain(known.conclusion(conclusion)?, known),
        Step::Subquery { conclusion } => sep::subquery(conclusion, known),
        Step::Sep { kind, premise, subquery, renaming, conclusion } => {
            sep::sep(*kind, *premise, *subquery, renaming, known.conclusion(conclusion)?, known)
        }
        Step::Infer { rule, premises, conclusion } => {
            infer::infer(*rule, premises, known.conclusion(conclusion)?, known)
        }
        Step::Witness { constant, term } => ground::witness(*constant, term.as_ref(), known),
        Step::Ground { premise, rows } => ground::ground(*premise, rows, known),
        Step::Instance { premise, row, conclusion } => {
            ground::instance(*premise, row, known.conclusion(conclusion)?, known)
        }
    }
}

/// The conclusion is the clause at `index` in a Trans step's list.
fn clause(trans: StepId, index: u32, conclusion: Clause, known: &Known) -> Result<Shown> {
    let given = known.derivation.list(trans)?.get(index as usize).ok_or(Flaw::NoSuchClause)?;
    require(conclusion.literals() == given.literals(), Flaw::WrongConclusion)?;
    Ok(Shown::Clause(conclusion))
}

/// The conclusion has a positive `dom` literal.
fn domain(conclusion: Clause, known: &Known) -> Result<Shown> {
    let dom = known.problem.signature.dom();
    require(conclusion.positive().any(|literal| known.terms.predicate(literal) == dom), Flaw::NoDomainLiteral)?;
    Ok(Shown::Clause(conclusion))
}
