//! Random atoms and guards over a signature, and formulas nested from them.
//! No predicate has more than three arguments, so no guard covers more than three variables.

use gq_certs::{Atom, Const, Formula, Pred, Signature, Term, Var};

use super::Dice;
use super::syntax::{exists, forall, implies, not, terms, variables};

#[derive(Clone, Copy)]
pub struct Words<'a>(pub &'a Signature);

impl Words<'_> {
    /// An atom that holds all of `required`, and beside them `optional` terms and rare constants.
    pub fn atom(self, dice: &mut Dice, required: &[Term], optional: &[Term]) -> Formula {
        let pool = [required, optional].concat();
        let constants = self.0.constants.len();
        let most = if pool.is_empty() && constants == 0 {
            0
        } else {
            3
        };
        let arity = dice.pick(&[0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3]);
        let mut arguments = required.to_vec();
        while arguments.len() < arity.min(most) {
            let mut unused = pool.clone();
            unused.retain(|term| !arguments.contains(term));
            arguments.push(if pool.is_empty() || (constants > 0 && dice.one_in(14)) {
                Term::Const(Const(dice.below(constants) as u32))
            } else if unused.is_empty() || dice.one_in(8) {
                dice.pick(&pool)
            } else {
                dice.pick(&unused)
            });
        }
        dice.shuffle(&mut arguments);
        let predicate = self.predicate(dice, arguments.len());
        Formula::Atom(Atom {
            predicate,
            arguments,
        })
    }

    pub fn predicate(self, dice: &mut Dice, arity: usize) -> Pred {
        let numbered = self.0.predicates.iter().zip(0..);
        let fitting = numbered.filter(|(symbol, _)| symbol.arity as usize == arity);
        dice.pick(&fitting.map(|(_, number)| Pred(number)).collect::<Vec<_>>())
    }

    /// One atom with all the variables.
    pub fn guard(self, dice: &mut Dice, scope: &[Var]) -> Vec<Formula> {
        vec![self.atom(dice, &terms(scope), &[])]
    }

    /// An atom for every two variables. In a clique guard, it may have a hidden variable too.
    pub fn loose_guard(self, dice: &mut Dice, scope: &[Var], clique: bool) -> Vec<Formula> {
        if scope.len() < 2 {
            return self.guard(dice, scope);
        }
        let mut atoms = Vec::new();
        for (index, &first) in scope.iter().enumerate() {
            for &second in &scope[..index] {
                let hidden = variables(12 + atoms.len() % 4, usize::from(clique && dice.one_in(2)));
                let required = terms(&[&[first, second], &hidden[..]].concat());
                atoms.push(exists(&hidden, self.atom(dice, &required, &[])));
            }
        }
        atoms
    }

    /// A formula whose free variables are in `scope`; if `guarded`, a loosely guarded one.
    pub fn nested(self, dice: &mut Dice, scope: &[Var], depth: usize, guarded: bool) -> Formula {
        let part = |dice: &mut Dice| self.nested(dice, scope, depth - 1, guarded);
        match if depth == 0 { 0 } else { dice.below(12) } {
            0 if dice.one_in(30) => dice.pick(&[Formula::And(Vec::new()), Formula::Or(Vec::new())]),
            0 | 1 => self.atom(dice, &[], &terms(scope)),
            2 => not(part(dice)),
            3 => Formula::And(dice.some(2, 3, part)),
            4 => Formula::Or(dice.some(2, 3, part)),
            5 => implies(part(dice), part(dice)),
            6 | 7 => Formula::Iff(Box::new([part(dice), part(dice)])),
            _ => self.quantified(dice, scope, depth, guarded),
        }
    }

    /// The bound variables may hide ones of `scope`, as in the usual translation of modal logic.
    pub fn quantified(
        self,
        dice: &mut Dice,
        scope: &[Var],
        depth: usize,
        guarded: bool,
    ) -> Formula {
        let mut inner = scope.to_vec();
        dice.shuffle(&mut inner);
        inner.truncate(dice.pick(&[1, 1, 1, 2, 2, 0]) + usize::from(!guarded));
        let mut bound = variables(0, 5);
        bound.retain(|variable| !inner.contains(variable));
        bound.truncate(if inner.len() < 2 && dice.one_in(3) {
            2
        } else {
            1
        });
        inner.extend(&bound);
        let body = self.nested(dice, &inner, depth - 1, guarded);
        let universal = scope.is_empty() != dice.one_in(if scope.is_empty() { 4 } else { 2 });
        if !guarded || (inner.len() == 1 && dice.one_in(3)) {
            return if universal {
                forall(&bound, body)
            } else {
                exists(&bound, body)
            };
        }
        let mut guard = match dice.one_in(3) {
            true => self.loose_guard(dice, &inner, false),
            false => self.guard(dice, &inner),
        };
        if universal {
            return forall(&bound, implies(Formula::And(guard), body));
        }
        guard.push(body);
        exists(&bound, Formula::And(guard))
    }
}
