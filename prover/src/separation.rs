//! Q-Sep, and the naming of subqueries that T-Trans shares with it.
//! A subquery has one definer however often it is met, so the definers stay finite.

use std::hash::BuildHasher;

use gq_certs::{Clause, Inference, Literal, Premise, Separation, Step, StepId, Term, Var};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::clauses::{self, has_loose_guard, holds, is_flat, literal, negatives, variables};
use crate::derivation::Derivation;

#[derive(Default)]
pub struct Separator {
    /// Subquery steps by their part and its shared variables.
    subqueries: FxHashMap<(Clause, Vec<Term>), StepId>,
    /// The Subquery steps whose clause has been handed out by Q-Sep.
    released: FxHashSet<StepId>,
    /// The Sep steps that replaced their premise, each after those that replaced its parts.
    pub separated: Vec<StepId>,
}

/// A clause split into `K ∨ P(ȳ)` and `¬P(ȳ) ∨ Rest`.
pub struct Split {
    pub sep: StepId,
    pub subquery: StepId,
    /// For each variable of the subquery, the premise's variable.
    pub renaming: Vec<Var>,
    /// `P(ȳ)` in the premise's variables.
    pub name: Literal,
    /// The second clause, with its variables numbered from 0.
    pub rest: StepId,
}

impl Separator {
    /// Separates the clause as far as SepDeQ and SepIndeQ go, adding what replaces it to `parts`.
    pub fn q_sep(
        &mut self,
        mut step: StepId,
        derivation: &mut Derivation,
        parts: &mut Vec<StepId>,
    ) {
        let mut steps = Vec::new();
        while let Some((kind, private)) = separable(derivation.clause(step)) {
            let split = self.split(kind, step, &private, derivation);
            if self.released.insert(split.subquery) {
                self.q_sep(split.subquery, derivation, parts);
            }
            steps.push(split.sep);
            step = split.rest;
        }
        parts.push(step);
        self.separated.extend(steps.into_iter().rev());
    }

    /// Names the literals of the premise that hold one of the `private` variables.
    pub fn split(
        &mut self,
        kind: Separation,
        premise: StepId,
        private: &[Var],
        derivation: &mut Derivation,
    ) -> Split {
        let in_part = |literal: &Literal| private.iter().any(|&variable| holds(literal, variable));
        let (mut part, mut rest): (Clause, Clause) = derivation
            .clause(premise)
            .iter()
            .cloned()
            .partition(in_part);
        let outside = variables(&rest);
        sort_canonically(&mut part, &outside);
        let renaming = clauses::renumber(&mut part);
        let shared = || {
            renaming
                .iter()
                .zip(0..)
                .filter(|(variable, _)| outside.contains(variable))
        };
        let parameters: Vec<Term> = shared().map(|(_, own)| Term::Var(Var(own))).collect();
        let subquery = *self
            .subqueries
            .entry((part, parameters))
            .or_insert_with_key(|(part, parameters)| {
                let name = literal(
                    true,
                    derivation.fresh_predicate(parameters.len()),
                    parameters.clone(),
                );
                let conclusion = part.iter().cloned().chain([name]).collect();
                derivation.push(Step::Subquery { conclusion })
            });
        let definer = derivation
            .clause(subquery)
            .last()
            .expect("it ends in its definer")
            .atom
            .predicate;
        let name = literal(
            true,
            definer,
            shared().map(|(&variable, _)| Term::Var(variable)).collect(),
        );
        rest.push(Literal {
            positive: false,
            ..name.clone()
        });
        let sep = derivation.push(Step::Sep {
            kind,
            premise,
            subquery,
            renaming: renaming.clone(),
            conclusion: rest,
        });
        Split {
            sep,
            subquery,
            renaming,
            name,
            rest: renumbered(sep, derivation),
        }
    }
}

/// A step for the same clause with no gaps between its variables.
fn renumbered(step: StepId, derivation: &mut Derivation) -> StepId {
    let mut conclusion = derivation.clause(step).clone();
    let old = clauses::renumber(&mut conclusion);
    let span = old
        .iter()
        .map(|variable| variable.index() + 1)
        .max()
        .unwrap_or(0);
    if span == old.len() {
        return step;
    }
    let mut unifier = vec![Term::Var(Var(0)); span];
    for (variable, new) in old.iter().zip(0..) {
        unifier[variable.index()] = Term::Var(Var(new));
    }
    derivation.push(Step::Infer {
        rule: Inference::Simplify,
        premises: vec![Premise { step, unifier }],
        conclusion,
    })
}

/// The private variables of a part that SepDeQ or SepIndeQ can separate.
fn separable(clause: &Clause) -> Option<(Separation, Vec<Var>)> {
    if !is_flat(clause) || has_loose_guard(clause) {
        return None;
    }
    let all = variables(clause);
    let components = components(clause);
    if components.len() > 1 {
        // Positive literals stay with the rest where they can, so that a Horn clause stays Horn.
        let has_positive =
            |part: &Vec<Var>| clauses::positives(clause).any(|l| part.iter().any(|&v| holds(l, v)));
        return components
            .into_iter()
            .min_by_key(has_positive)
            .map(|part| (Separation::SepDeQ, part));
    }
    negatives(clause).find_map(|surface| {
        let own = variables([surface]);
        let guarded =
            |other: &Literal| !other.positive && variables([other]).iter().all(|v| own.contains(v));
        let is_isolated = |&variable: &Var| {
            clause
                .iter()
                .all(|other| !holds(other, variable) || guarded(other))
        };
        let isolated: Vec<Var> = own.iter().copied().filter(is_isolated).collect();
        (!isolated.is_empty() && own.len() < all.len()).then_some((Separation::SepIndeQ, isolated))
    })
}

/// The sets of variables that the literals connect.
fn components(clause: &Clause) -> Vec<Vec<Var>> {
    let mut components: Vec<Vec<Var>> = Vec::new();
    for literal in clause {
        let mut merged = variables([literal]);
        let touched = components.extract_if(.., |known| known.iter().any(|&v| holds(literal, v)));
        merged.extend(
            touched
                .flatten()
                .filter(|&variable| !holds(literal, variable)),
        );
        if !merged.is_empty() {
            components.push(merged);
        }
    }
    components
}

/// Orders the literals by what does not depend on the variables' names, so that variants of one
/// subquery nearly always come out equal.
fn sort_canonically(part: &mut Clause, shared: &[Var]) {
    let mut colours: FxHashMap<Var, u64> = variables(&*part)
        .into_iter()
        .map(|v| (v, shared.contains(&v).into()))
        .collect();
    let colour_of = |literal: &Literal, colours: &FxHashMap<Var, u64>| {
        let arguments = literal.atom.arguments.iter().map(|term| match term {
            Term::Var(variable) => colours[variable],
            other => FxBuildHasher.hash_one(other),
        });
        (
            literal.positive,
            literal.atom.predicate,
            arguments.collect::<Vec<u64>>(),
        )
    };
    for _ in 0..2 {
        let mut refined = colours.clone();
        for literal in part.iter() {
            let seen = colour_of(literal, &colours);
            for (position, term) in literal.atom.arguments.iter().enumerate() {
                if let Term::Var(variable) = term {
                    let role = FxBuildHasher.hash_one((&seen, position));
                    refined
                        .entry(*variable)
                        .and_modify(|colour| *colour = colour.wrapping_add(role));
                }
            }
        }
        colours = refined;
    }
    part.sort_by_cached_key(|literal| (colour_of(literal, &colours), literal.clone()));
    part.dedup();
}
