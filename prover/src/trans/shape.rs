//! Formulas seen in negation normal form, without building it.

use gq_certs::{Atom, Formula, Var};
use smallvec::{SmallVec, smallvec};

use crate::clauses::{for_each_variable, place, rename_terms};

/// A formula that is no negation, taken as it is or negated.
#[derive(Clone, Copy)]
pub struct Signed<'a> {
    pub positive: bool,
    pub formula: &'a Formula,
}

pub type Parts<'a> = SmallVec<[Signed<'a>; 4]>;

/// The top of a signed formula's negation normal form.
pub enum Shape<'a> {
    Literal(&'a Atom),
    All(Parts<'a>),
    Any(Parts<'a>),
    /// Both of two disjunctions.
    Equivalence([[Signed<'a>; 2]; 2]),
    Forall(&'a [Var], Signed<'a>),
    Exists(&'a [Var], Signed<'a>),
}

impl<'a> Signed<'a> {
    pub fn new(mut positive: bool, mut formula: &'a Formula) -> Self {
        while let Formula::Not(inner) = formula {
            (positive, formula) = (!positive, inner);
        }
        Signed { positive, formula }
    }

    pub fn shape(self) -> Shape<'a> {
        let sign = self.positive;
        let same = |part| Signed::new(sign, part);
        let junction = |all: bool, parts| {
            if all {
                Shape::All(parts)
            } else {
                Shape::Any(parts)
            }
        };
        let quantifier = |all: bool, bound, body| match all {
            true => Shape::Forall(bound, same(body)),
            false => Shape::Exists(bound, same(body)),
        };
        match self.formula {
            Formula::Atom(atom) => Shape::Literal(atom),
            Formula::Not(inner) => Signed::new(!sign, inner).shape(),
            Formula::And(parts) => junction(sign, parts.iter().map(same).collect()),
            Formula::Or(parts) => junction(!sign, parts.iter().map(same).collect()),
            Formula::Implies(pair) => junction(
                !sign,
                smallvec![Signed::new(!sign, &pair[0]), same(&pair[1])],
            ),
            Formula::Iff(pair) => Shape::Equivalence([
                [Signed::new(!sign, &pair[0]), Signed::new(true, &pair[1])],
                [Signed::new(sign, &pair[0]), Signed::new(false, &pair[1])],
            ]),
            Formula::Forall(bound, body) => quantifier(sign, bound, body),
            Formula::Exists(bound, body) => quantifier(!sign, bound, body),
        }
    }

    /// Whether it is universal and has only negative literals, like the negation of a rule's body.
    pub fn is_negative(self) -> bool {
        match self.shape() {
            Shape::Literal(_) => !self.positive,
            Shape::All(parts) | Shape::Any(parts) => parts.into_iter().all(Self::is_negative),
            Shape::Forall(_, body) => body.is_negative(),
            Shape::Equivalence(_) | Shape::Exists(..) => false,
        }
    }

    /// Whether it gives several clauses unless something in it is named.
    pub fn branches(self) -> bool {
        match self.shape() {
            Shape::All(parts) if parts.len() > 1 => true,
            Shape::All(parts) | Shape::Any(parts) => parts.into_iter().any(Self::branches),
            Shape::Forall(_, body) => body.branches(),
            Shape::Equivalence(_) => true,
            Shape::Literal(_) | Shape::Exists(..) => false,
        }
    }

    /// Whether each of its clauses has a negative literal with all of these variables.
    pub fn guards(self, variables: &[Var]) -> bool {
        match self.shape() {
            Shape::Literal(atom) => {
                let occurs = |&v| atom.arguments.contains(&gq_certs::Term::Var(v));
                !self.positive && variables.iter().all(occurs)
            }
            Shape::All(parts) => parts.iter().all(|part| part.guards(variables)),
            Shape::Any(parts) => parts.iter().any(|part| part.guards(variables)),
            Shape::Forall(_, body) => body.guards(variables),
            Shape::Equivalence(_) | Shape::Exists(..) => false,
        }
    }
}

/// The free variables, in the order in which they first occur.
pub fn free_variables(formula: &Formula) -> Vec<Var> {
    fn collect(formula: &Formula, bound: &mut Vec<Var>, free: &mut Vec<Var>) {
        let outer = bound.len();
        match formula {
            Formula::Atom(atom) => for_each_variable(&atom.arguments, &mut |variable| {
                if !bound.contains(&variable) {
                    place(free, variable);
                }
            }),
            Formula::Forall(own, _) | Formula::Exists(own, _) => bound.extend(own),
            _ => {}
        }
        formula
            .parts()
            .iter()
            .for_each(|part| collect(part, bound, free));
        bound.truncate(outer);
    }
    let mut free = Vec::new();
    collect(formula, &mut Vec::new(), &mut free);
    free
}

/// Renames each variable to its position in `order`, which grows by those not yet in it.
/// Copies of one subformula in different statements then become equal.
pub fn standardise(formula: &mut Formula, order: &mut Vec<Var>) {
    match formula {
        Formula::Atom(atom) => rename_terms(&mut atom.arguments, &mut |v| Var(place(order, v))),
        Formula::Not(body) => standardise(body, order),
        Formula::And(parts) | Formula::Or(parts) => {
            parts.iter_mut().for_each(|p| standardise(p, order))
        }
        Formula::Implies(pair) | Formula::Iff(pair) => {
            pair.iter_mut().for_each(|p| standardise(p, order))
        }
        Formula::Forall(bound, body) | Formula::Exists(bound, body) => {
            bound.iter_mut().for_each(|v| *v = Var(place(order, *v)));
            standardise(body, order);
        }
    }
}
