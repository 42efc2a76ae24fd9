//! Unification in the class. The compound terms of all premises of an inference end up with one
//! list of arguments, so a unifier only says which of these *slots* are equal or constant.

use super::clause::{Clause, Substitution, Term};

/// For each slot a constant, or the variable numbered like the first slot that equals it.
#[derive(Clone)]
pub struct Slots(Substitution);

impl Slots {
    pub fn new(count: usize) -> Self {
        Slots((0..count).map(Term::variable).collect())
    }

    /// A term of a compound premise, with each variable replaced by a slot that holds it.
    pub fn slot_of(term: Term, premise: &Clause) -> Term {
        let slot = term
            .as_variable()
            .and_then(|_| premise.skolem_arguments.iter().position(|&a| a == term));
        slot.map_or(term, Term::variable)
    }

    /// Unifies two terms over the slots.
    pub fn unify(&mut self, left: Term, right: Term) -> bool {
        let (left, right) = (left.under(&self.0), right.under(&self.0));
        if left == right {
            return true;
        }
        let (low, high) = (left.min(right), left.max(right));
        if low.as_variable().is_none() || high.is_compound() {
            return false;
        }
        let (replaced, value) = if high.as_variable().is_some() {
            (high, low)
        } else {
            (low, high)
        };
        self.0
            .iter_mut()
            .filter(|slot| **slot == replaced)
            .for_each(|slot| *slot = value);
        true
    }

    /// Unifies the slots with a premise's Skolem arguments.
    pub fn admit(&mut self, premise: &Clause) -> bool {
        let mut arguments = premise.skolem_arguments.iter().enumerate();
        arguments.all(|(slot, &argument)| {
            self.unify(Term::variable(slot), Self::slot_of(argument, premise))
        })
    }

    /// The conclusion's Skolem arguments, with its variables numbered from 0, and its width.
    pub fn solution(&self) -> (Substitution, usize) {
        let (mut arguments, mut width) = (Substitution::new(), 0);
        for (slot, &term) in self.0.iter().enumerate() {
            if term == Term::variable(slot) {
                arguments.push(Term::variable(width));
                width += 1;
            } else {
                arguments.push(term.under(&arguments));
            }
        }
        (arguments, width)
    }
}

/// The values of a compound premise's variables, given the conclusion's Skolem arguments.
pub fn values_for(premise: &Clause, arguments: &[Term]) -> Substitution {
    (0..premise.width)
        .map(|v| Slots::slot_of(Term::variable(v), premise).under(arguments))
        .collect()
}
