//! Finds the T-Res inferences of a given clause. The set of top variables grows from the side
//! premises that exist: each one may put compound terms at further variables of the main premise.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::clause::{Clause, Literal, Substitution, Term};
use super::store::{ClauseId, Store};
use super::unifier::Slots;
use crate::budget::{Budget, Exhausted};

/// A literal of a retained clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Occurrence {
    pub clause: ClauseId,
    pub position: u32,
}

/// A main premise with side premises for some of its negative literals.
#[derive(Clone)]
pub struct Resolution {
    pub main: ClauseId,
    /// The main premise's resolved literals, by position, with their partners.
    pub sides: SmallVec<[(u32, Occurrence); 4]>,
    /// Its variables' values over the slots; those of the top variables are compound.
    pub values: Substitution,
    pub slots: Slots,
}

impl Resolution {
    fn new(main: ClauseId, side: ClauseId, store: &Store) -> Self {
        Resolution {
            main,
            sides: SmallVec::new(),
            values: smallvec![Term::UNBOUND; store[main].clause.width],
            slots: Slots::new(store[side].clause.skolem_arguments.len()),
        }
    }

    pub fn resolves(&self, position: usize) -> bool {
        self.sides
            .iter()
            .any(|&(resolved, _)| resolved as usize == position)
    }

    /// Adds a side premise, if its literal unifies with the main premise's.
    fn with(mut self, position: usize, side: Occurrence, store: &Store) -> Option<Self> {
        let negative = &store[self.main].clause.literals[position];
        let premise = &store[side.clause].clause;
        for (&own, &other) in negative
            .arguments
            .iter()
            .zip(&premise.literals[side.position as usize].arguments)
        {
            let other = Slots::slot_of(other, premise);
            match own.as_variable() {
                Some(variable) if self.values[variable] == Term::UNBOUND => {
                    self.values[variable] = other
                }
                _ if self.slots.unify(own.under(&self.values), other) => {}
                _ => return None,
            }
        }
        self.sides.push((position as u32, side));
        self.slots.admit(premise).then_some(self)
    }

    /// A negative literal with a top variable that still lacks a partner, and where that stands.
    fn open_literals<'a>(&'a self, main: &'a Clause) -> impl Iterator<Item = (usize, Place)> + 'a {
        main.negatives()
            .filter(|&(position, _)| !self.resolves(position))
            .filter_map(|(position, literal)| {
                let values = literal
                    .arguments
                    .iter()
                    .map(|term| term.under(&self.values));
                let (value, argument) = values.zip(0..).find(|(value, _)| value.is_compound())?;
                Some((position, (literal.predicate(), argument, value)))
            })
    }
}

/// A predicate, an argument position, and the compound term that stands there.
type Place = (u32, u32, Term);

/// The literals of the active clauses that can take part in T-Res.
#[derive(Default)]
pub struct Partners {
    /// Negative literals of flat clauses, by predicate.
    mains: FxHashMap<u32, Vec<Occurrence>>,
    /// Eligible literals, by predicate.
    sides: FxHashMap<u32, Vec<Occurrence>>,
    sides_by_place: FxHashMap<Place, SmallVec<[Occurrence; 2]>>,
}

impl Partners {
    pub fn insert(&mut self, id: ClauseId, clause: &Clause) {
        let at = |position: usize| Occurrence {
            clause: id,
            position: position as u32,
        };
        if clause.is_flat() {
            let has_variable =
                |literal: &Literal| literal.arguments.iter().any(|t| t.as_variable().is_some());
            for (position, literal) in clause
                .negatives()
                .filter(|(_, literal)| has_variable(literal))
            {
                self.mains
                    .entry(literal.predicate())
                    .or_default()
                    .push(at(position));
            }
        }
        for position in clause.eligible() {
            let literal = &clause.literals[position];
            self.sides
                .entry(literal.predicate())
                .or_default()
                .push(at(position));
            for (&term, argument) in literal
                .arguments
                .iter()
                .zip(0..)
                .filter(|(term, _)| term.is_compound())
            {
                self.sides_by_place
                    .entry((literal.predicate(), argument, term))
                    .or_default()
                    .push(at(position));
            }
        }
    }

    /// The inferences of an active clause that have their first side premise, or the given one.
    pub fn beginnings(&self, given: ClauseId, store: &Store) -> Vec<(Occurrence, Occurrence)> {
        let clause = &store[given].clause;
        let (index, positions) = match clause.is_flat() {
            true => (&self.sides, 0..clause.literals.len()),
            false => (&self.mains, clause.eligible()),
        };
        let mut pairs = Vec::new();
        for position in positions.filter(|&p| clause.literals[p].is_positive() != clause.is_flat())
        {
            let own = Occurrence {
                clause: given,
                position: position as u32,
            };
            let others = index
                .get(&clause.literals[position].predicate())
                .into_iter()
                .flatten();
            pairs.extend(others.map(|&other| {
                if clause.is_flat() {
                    (own, other)
                } else {
                    (other, own)
                }
            }));
        }
        pairs
    }

    /// Pushes the resolution of one literal with one side premise, if they unify.
    pub fn begin(
        &self,
        (main, side): (Occurrence, Occurrence),
        store: &Store,
        open: &mut Vec<Resolution>,
    ) {
        if store[main.clause].alive && store[side.clause].alive {
            open.extend(Resolution::new(main.clause, side.clause, store).with(
                main.position as usize,
                side,
                store,
            ));
        }
    }

    /// Grows the resolutions in `open` until one is complete. Each inference of `given` is found
    /// once: from its first resolved literal, or from the first that `given` resolves.
    pub fn next(
        &self,
        given: ClauseId,
        open: &mut Vec<Resolution>,
        store: &Store,
        budget: &mut Budget,
    ) -> Result<Option<Resolution>, Exhausted> {
        while let Some(partial) = open.pop() {
            budget.spend(2)?;
            let choices =
                partial
                    .open_literals(&store[partial.main].clause)
                    .map(|(position, place)| {
                        (
                            position,
                            self.sides_by_place
                                .get(&place)
                                .map_or(&[][..], |sides| sides),
                        )
                    });
            let Some((position, sides)) = choices.min_by_key(|(_, sides)| sides.len()) else {
                return Ok(Some(partial));
            };
            budget.spend(sides.len())?;
            let before_first = (position as u32) < partial.sides[0].0;
            let is_repeat =
                |side: &Occurrence| before_first && (partial.main == given || side.clause == given);
            let sides = sides
                .iter()
                .filter(|side| store[side.clause].alive && !is_repeat(side));
            open.extend(sides.filter_map(|&side| partial.clone().with(position, side, store)));
        }
        Ok(None)
    }
}
