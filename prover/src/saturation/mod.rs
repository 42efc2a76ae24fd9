//! Rule saturation: the given-clause loop for T-Res, T-Trans and Factor. It never sees a fact.
//! The class has finitely many clauses up to subsumption, so taking the shortest first is fair.

mod clause;
mod inferences;
mod matching;
mod store;
mod top_variables;
mod unifier;

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use gq_certs::{Closure, StepId, Var};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Exhausted};
use crate::derivation::Derivation;
use crate::separation::Separator;
use clause::{Clause, Literal};
use inferences::Conclusion;
use store::{ClauseId, Store};
use top_variables::{Occurrence, Partners, Resolution};

/// The T-Trans step of one main premise for one set of top variables.
struct Transformation {
    sep: StepId,
    subquery: StepId,
    renaming: Vec<Var>,
    name: Literal,
}

/// The inferences of the given clause that are still to be made.
#[derive(Default)]
struct Agenda {
    given: ClauseId,
    beginnings: Vec<(Occurrence, Occurrence)>,
    open: Vec<Resolution>,
}

pub struct Saturator {
    store: Store,
    partners: Partners,
    passive: BinaryHeap<Reverse<(usize, ClauseId)>>,
    agenda: Agenda,
    /// Clauses from Trans and Q-Sep that wait to be stored.
    arrivals: Vec<StepId>,
    separator: Separator,
    transformations: FxHashMap<(ClauseId, Vec<Var>), Transformation>,
    /// Main premises with an inference that was skipped because it leaves the class.
    outside: BTreeSet<ClauseId>,
    refutation: Option<StepId>,
    /// Work done since the budget was last charged.
    work: usize,
    pub derived: u64,
}

impl Saturator {
    pub fn new(clauses: &[StepId], separator: Separator) -> Self {
        Saturator {
            store: Store::new(),
            partners: Partners::default(),
            passive: BinaryHeap::new(),
            agenda: Agenda::default(),
            arrivals: clauses.iter().rev().copied().collect(),
            separator,
            transformations: FxHashMap::default(),
            outside: BTreeSet::new(),
            refutation: None,
            work: 0,
            derived: 0,
        }
    }

    /// Goes on until no inference is left. After `Exhausted` it can be called again.
    pub fn run(
        &mut self,
        derivation: &mut Derivation,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        while self.refutation.is_none() {
            budget.spend(1 + std::mem::take(&mut self.work))?;
            let Agenda {
                given,
                beginnings,
                open,
            } = &mut self.agenda;
            if let Some(step) = self.arrivals.pop() {
                let clause = Clause::import(derivation.clause(step));
                if !self.is_redundant(&clause) {
                    self.retain(clause, step, derivation);
                }
            } else if let Some(resolution) =
                self.partners.next(*given, open, &self.store, budget)?
            {
                if let Some(conclusion) = self.resolvent(&resolution, derivation) {
                    self.conclude(conclusion, derivation);
                }
            } else if let Some(pair) = beginnings.pop() {
                self.partners.begin(pair, &self.store, open);
            } else if let Some(Reverse((_, given))) = self.passive.pop() {
                self.select(given, derivation);
            } else {
                break;
            }
        }
        Ok(())
    }

    fn select(&mut self, given: ClauseId, derivation: &mut Derivation) {
        let entry = &self.store[given];
        if self
            .store
            .generalisation(&entry.clause, Some(given), false, &mut self.work)
            .is_some()
        {
            return self.store.remove(given);
        }
        if let Some(shorter) = cut(&self.store, &entry.clause, entry.step, &mut self.work) {
            self.store.remove(given);
            return self.conclude(shorter, derivation);
        }
        self.store.activate(given, &mut self.work);
        self.partners.insert(given, &self.store[given].clause);
        self.agenda.given = given;
        self.agenda.beginnings = self.partners.beginnings(given, &self.store);
        for factor in self.factors(given) {
            self.conclude(factor, derivation);
        }
    }

    fn is_redundant(&mut self, clause: &Clause) -> bool {
        self.work += 2 * clause.literals.len();
        clause.is_tautology()
            || self
                .store
                .generalisation(clause, None, false, &mut self.work)
                .is_some()
    }

    fn conclude(&mut self, conclusion: Conclusion, derivation: &mut Derivation) {
        self.derived += 1;
        if !self.is_redundant(&conclusion.clause) {
            let step = conclusion.record(derivation);
            self.retain(conclusion.clause, step, derivation);
        }
    }

    fn retain(&mut self, mut clause: Clause, mut step: StepId, derivation: &mut Derivation) {
        self.work += 20;
        while let Some(shorter) = cut(&self.store, &clause, step, &mut self.work) {
            (step, clause) = (shorter.record(derivation), shorter.clause);
        }
        if clause.literals.is_empty() {
            self.refutation = Some(step);
        }
        let weight = clause.literals.len();
        self.passive
            .push(Reverse((weight, self.store.insert(clause, step))));
    }

    /// The steps of the clauses that stand now.
    pub fn kept(&self) -> Vec<StepId> {
        let alive = self.store.entries.iter().filter(|entry| entry.alive);
        alive
            .map(|entry| entry.step)
            .chain(self.arrivals.iter().copied())
            .collect()
    }

    /// After a finished run: the closed set, or a clause that keeps the set from being closed.
    pub fn closure(&self, derivation: &Derivation) -> Result<Closure, StepId> {
        if let Some(empty_clause) = self.refutation {
            return Ok(Closure {
                kept: vec![empty_clause],
                ..Closure::default()
            });
        }
        if let Some(&main) = self.outside.iter().find(|&&main| self.store[main].alive) {
            return Err(self.store[main].step);
        }
        let standing = self
            .transformations
            .iter()
            .filter(|((main, _), _)| self.store[*main].alive);
        let mut transformed: Vec<StepId> = standing
            .map(|(_, transformation)| transformation.sep)
            .collect();
        transformed.sort_unstable();
        Ok(Closure {
            kept: self.kept(),
            separated: self.separator.separated.clone(),
            transformed,
            ranks: (0..derivation.arities.len() as u32).collect(),
        })
    }
}

/// One step of subsumption resolution on the clause, if any applies.
fn cut(store: &Store, clause: &Clause, step: StepId, work: &mut usize) -> Option<Conclusion> {
    let (by, fit) = store.generalisation(clause, None, true, work)?;
    Some(Conclusion::cut(
        clause,
        step,
        fit.cut?,
        (store[by].step, fit.values),
    ))
}
