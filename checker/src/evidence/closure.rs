//! The kept clauses are closed: they cover the input clauses, their own factors,
//! and every T-Res inference among them. The kernel enumerates these itself.

use gq_certs::{Closure, Func, Pred, StepId};

use super::cover::Cover;
use super::pruning::Pruning;
use super::resolvents::{Inferences, SidePremise, SidePremises};
use super::unify::{Renamed, Unifier};
use crate::clause::Clause;
use crate::flaw::{Flaw, Result, require};
use crate::limits::Budget;
use crate::rejection::{At, Place, Rejection};
use crate::steps::{Derivation, Known};
use crate::store::hash::Map;
use crate::store::terms::{Literal, Term, Terms};

pub fn check(closure: &Closure, pruning: &Pruning, known: &mut Known) -> Result<(), Rejection> {
    let mut set = ClosedSet {
        cover: Cover::new(pruning, &known.budget),
        transformed: Map::default(),
        derivation: &known.derivation,
        terms: &mut known.terms,
        budget: &known.budget,
        conclusion: Vec::new(),
    };
    let mut kept = Vec::new();
    for &step in &closure.kept {
        kept.push((step, set.keep(step, pruning).at(Place::Member(step))?));
    }
    for &step in &closure.separated {
        set.accept_separated(step).at(Place::Member(step))?;
    }
    for &step in &closure.transformed {
        set.note_transformed(step).at(Place::Member(step))?;
    }
    for (place, clause) in known.derivation.input_clauses() {
        set.covers_input(clause, known.problem.signature.dom()).at(place)?;
    }
    let mut sides = SidePremises::default();
    let mut unifier = Unifier::new(set.budget);
    for &(step, clause) in kept.iter().filter(|(_, clause)| clause.is_compound) {
        let eligible = eligible(clause, &closure.ranks, set.terms);
        set.covers_factors(clause, &eligible, &mut unifier).at(Place::Member(step))?;
        for literal in eligible {
            sides.add(SidePremise { step, clause, literal }, set.terms, set.budget).at(Place::Member(step))?;
        }
    }
    let mut inferences = Inferences::new(&sides, set.budget);
    for &(step, main) in kept.iter().filter(|(_, clause)| !clause.is_compound) {
        inferences.start(main, set.terms);
        while inferences.next(set.terms).at(Place::Member(step))? {
            if let Err(flaw) = set.covers_resolvent(step, main, &mut inferences) {
                return Err(flaw).at(Place::Resolvent(step, inferences.side_steps()));
            }
        }
    }
    Ok(())
}

/// The literals with the greatest key: greatest function symbol, then the predicate's rank.
fn eligible(clause: &Clause, ranks: &[u32], terms: &Terms) -> Vec<Literal> {
    let key = |literal: Literal| -> Option<(Func, u32)> {
        let function = terms.compounds(literal).map(|term| terms.function(term)).max()?;
        Some((function, ranks.get(terms.predicate(literal).index()).copied().unwrap_or(0)))
    };
    let greatest = clause.iter().filter_map(key).max();
    clause.iter().filter(|&literal| key(literal) == greatest).collect()
}

struct ClosedSet<'k> {
    cover: Cover<'k>,
    /// `P(ȳρ)` of each T-Trans step whose conclusion is covered, in order, by premise and `Kρ`.
    transformed: Map<(StepId, &'k [Literal]), Vec<Literal>>,
    derivation: &'k Derivation,
    terms: &'k mut Terms,
    budget: &'k Budget,
    /// The literals of the inference at hand.
    conclusion: Vec<Literal>,
}

impl<'k> ClosedSet<'k> {
    fn keep(&mut self, step: StepId, pruning: &Pruning) -> Result<&'k Clause> {
        let clause = self.derivation.clause(step)?;
        for predicate in clause.iter().map(|literal| self.terms.predicate(literal)) {
            require(pruning.value(predicate).is_none(), Flaw::KeptMentionsPruned { predicate: predicate.0 })?;
        }
        self.cover.add(clause, self.terms)?;
        Ok(clause)
    }

    fn covers_step(&mut self, step: StepId) -> Result<bool> {
        self.cover.covers(self.derivation.clause(step)?.literals(), self.terms)
    }

    fn covers_conclusion(&mut self, flaw: Flaw) -> Result {
        require(self.cover.covers_list(&mut self.conclusion, self.terms)?, flaw)
    }

    /// Once both parts of a Sep step are covered, its premise covers what it subsumes.
    fn accept_separated(&mut self, step: StepId) -> Result {
        let separated = self.derivation.separated(step)?;
        require(self.covers_step(step)? && self.covers_step(separated.subquery)?, Flaw::PartNotCovered)?;
        self.cover.add(self.derivation.clause(separated.premise)?, self.terms)
    }

    fn note_transformed(&mut self, step: StepId) -> Result {
        let separated = self.derivation.separated(step)?;
        self.budget.work(separated.part.len())?;
        if self.covers_step(step)? {
            self.transformed.entry((separated.premise, &separated.part)).or_default().push(separated.head);
        }
        Ok(())
    }

    /// Condition 1: the clause is covered, and so is `N ∨ dom(t)` for each compound term in it.
    fn covers_input(&mut self, clause: &Clause, dom: Pred) -> Result {
        if self.cover.is_trivial(clause.literals(), self.terms) {
            return Ok(());
        }
        require(self.cover.covers(clause.literals(), self.terms)?, Flaw::NotCovered)?;
        let mut compounds: Vec<_> = clause.iter().flat_map(|literal| self.terms.compounds(literal)).collect();
        compounds.sort_unstable();
        compounds.dedup();
        for term in compounds {
            self.budget.work(clause.literals().len())?;
            self.conclusion.clear();
            self.conclusion.extend(clause.negative());
            self.conclusion.push(self.terms.literal(true, dom, [Term::App(term)])?);
            self.covers_conclusion(Flaw::DomainNotCovered)?;
        }
        Ok(())
    }

    /// Condition 2: the instance that unifies two eligible literals is covered.
    fn covers_factors(&mut self, clause: &Clause, eligible: &[Literal], unifier: &mut Unifier) -> Result {
        let atom = |literal: &Literal| Renamed { term: Term::App(literal.atom()), offset: 0 };
        for (count, first) in eligible.iter().enumerate() {
            for second in eligible.iter().take(count) {
                unifier.bindings.undo(0);
                if unifier.unify(atom(first), atom(second), self.terms)? {
                    self.conclusion.clear();
                    for literal in clause.iter() {
                        self.conclusion.push(unifier.instance(literal, 0, self.terms)?);
                    }
                    self.covers_conclusion(Flaw::FactorNotCovered)?;
                }
            }
        }
        Ok(())
    }

    /// Condition 3: `(R ∨ Rest)σ` is covered, or `(R ∨ P(ȳρ))σ` where `Rest` reaches beyond `K`.
    fn covers_resolvent(&mut self, step: StepId, main: &Clause, inference: &mut Inferences) -> Result {
        let in_part = |literal: Literal| inference.has_top_variable(literal, self.terms);
        let is_resolved = |literal: Literal| inference.has_only_resolved_variables(literal, self.terms);
        self.conclusion.clear();
        self.conclusion.extend(main.positive().filter(|&literal| in_part(literal)));
        require(self.conclusion.iter().all(|&literal| is_resolved(literal)), Flaw::VariableOutsidePart)?;
        let rest = main.iter().filter(|&literal| !in_part(literal));
        if main.iter().all(is_resolved) {
            self.conclusion.extend(rest);
        } else {
            let part: Vec<_> = main.iter().filter(|&literal| in_part(literal)).collect();
            let heads = self.transformed.get(&(step, part.as_slice())).map_or(&[][..], Vec::as_slice);
            self.budget.work(heads.len() * main.width)?;
            let head = heads.iter().find(|&&head| !in_part(head));
            self.conclusion.push(*head.ok_or(Flaw::NotTransformed)?);
        }
        inference.apply(&mut self.conclusion, self.terms)?;
        self.covers_conclusion(Flaw::NotCovered)
    }
}
