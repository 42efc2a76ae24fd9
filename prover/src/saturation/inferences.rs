//! The conclusions of T-Res, T-Trans and Factor.

use gq_certs::{Inference, Premise, Separation, Step, StepId, Var};
use smallvec::{SmallVec, smallvec};

use super::clause::{Clause, Literal, Substitution, Term, export_all};
use super::store::ClauseId;
use super::top_variables::Resolution;
use super::unifier::{Slots, values_for};
use super::{Saturator, Transformation};
use crate::derivation::Derivation;

/// A conclusion that becomes a step only if it turns out not to be redundant.
pub struct Conclusion {
    pub clause: Clause,
    rule: Inference,
    premises: SmallVec<[(StepId, Substitution); 3]>,
    /// The arguments of the compound terms in the premises' instances.
    arguments: Substitution,
}

impl Conclusion {
    pub fn record(&self, derivation: &mut Derivation) -> StepId {
        let premise = |(step, values): &(StepId, Substitution)| Premise {
            step: *step,
            unifier: export_all(values, &self.arguments),
        };
        let premises = self.premises.iter().map(premise).collect();
        derivation.push(Step::Infer {
            rule: self.rule,
            premises,
            conclusion: self.clause.export(),
        })
    }

    /// Subsumption resolution: `clause` without the literal that an instance of `by` refutes.
    pub fn cut(clause: &Clause, step: StepId, position: usize, by: (StepId, Substitution)) -> Self {
        let mut literals = clause.literals.clone();
        literals.remove(position);
        Conclusion {
            clause: Clause::new(literals, &clause.skolem_arguments, clause.width),
            rule: Inference::Simplify,
            premises: smallvec![by, (step, (0..clause.width).map(Term::variable).collect())],
            arguments: Substitution::new(),
        }
    }
}

impl Saturator {
    pub(super) fn factors(&self, id: ClauseId) -> Vec<Conclusion> {
        let (clause, step) = (&self.store[id].clause, self.store[id].step);
        let factor = |(first, second): (usize, usize)| {
            let mut slots = Slots::new(clause.skolem_arguments.len());
            let mut pairs = clause.literals[first]
                .arguments
                .iter()
                .zip(&clause.literals[second].arguments);
            if !slots.admit(clause)
                || !pairs.all(|(&a, &b)| {
                    slots.unify(Slots::slot_of(a, clause), Slots::slot_of(b, clause))
                })
            {
                return None;
            }
            let (arguments, width) = slots.solution();
            let values = values_for(clause, &arguments);
            let literals = clause
                .literals
                .iter()
                .map(|literal| literal.under(&values))
                .collect();
            let clause = Clause::new(literals, &arguments, width);
            Some(Conclusion {
                clause,
                rule: Inference::Factor,
                premises: smallvec![(step, values)],
                arguments,
            })
        };
        let eligible = clause.eligible();
        let pairs = eligible
            .clone()
            .flat_map(|second| (eligible.start..second).map(move |first| (first, second)));
        pairs.filter_map(factor).collect()
    }

    /// The resolvent, or its loosely guarded half under T-Trans; nothing if it would leave the class.
    pub(super) fn resolvent(
        &mut self,
        resolution: &Resolution,
        derivation: &mut Derivation,
    ) -> Option<Conclusion> {
        let (arguments, width) = resolution.slots.solution();
        let is_bound = |term: Term| term.under(&resolution.values) != Term::UNBOUND;
        let is_top = |term: &Term| term.under(&resolution.values).is_compound();
        let value = |&term: &Term| {
            if term == Term::UNBOUND {
                term
            } else {
                term.under(&arguments)
            }
        };
        let values: Substitution = resolution.values.iter().map(value).collect();

        let main = &self.store[resolution.main];
        let unresolved = main
            .clause
            .literals
            .iter()
            .enumerate()
            .filter(|&(i, _)| !resolution.resolves(i));
        let plain = !values.contains(&Term::UNBOUND);
        let mut literals = Vec::new();
        for (_, literal) in
            unresolved.filter(|(_, literal)| plain || literal.arguments.iter().any(is_top))
        {
            if !literal.arguments.iter().all(|&term| is_bound(term)) {
                self.outside.insert(resolution.main);
                return None;
            }
            literals.push(literal.under(&values));
        }
        let main = if plain {
            (main.step, values)
        } else {
            let top = (0..values.len() as u32)
                .map(Var)
                .filter(|v| values[v.index()].is_compound());
            let transformation = self.t_trans(resolution.main, top.collect(), derivation);
            literals.push(transformation.name.under(&values));
            (
                transformation.subquery,
                transformation
                    .renaming
                    .iter()
                    .map(|v| values[v.index()])
                    .collect(),
            )
        };

        let mut premises = SmallVec::new();
        for (_, side) in &resolution.sides {
            let premise = &self.store[side.clause];
            let values = values_for(&premise.clause, &arguments);
            let others = premise
                .clause
                .literals
                .iter()
                .zip(0..)
                .filter(|&(_, i)| i != side.position);
            literals.extend(others.map(|(literal, _)| literal.under(&values)));
            premises.push((premise.step, values));
        }
        premises.push(main);
        Some(Conclusion {
            clause: Clause::new(literals, &arguments, width),
            rule: Inference::TRes,
            premises,
            arguments,
        })
    }

    /// Names the literals with these top variables, and sends the narrower query through Q-Sep.
    fn t_trans(
        &mut self,
        main: ClauseId,
        top: Vec<Var>,
        derivation: &mut Derivation,
    ) -> &Transformation {
        self.transformations
            .entry((main, top))
            .or_insert_with_key(|(_, top)| {
                let split = self.separator.split(
                    Separation::TTrans,
                    self.store[main].step,
                    top,
                    derivation,
                );
                self.separator
                    .q_sep(split.rest, derivation, &mut self.arrivals);
                Transformation {
                    sep: split.sep,
                    subquery: split.subquery,
                    renaming: split.renaming,
                    name: Literal::import(&split.name),
                }
            })
    }
}
