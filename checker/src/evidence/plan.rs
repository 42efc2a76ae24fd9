//! Arranges a clause's literals in nested loops, so that each is joined or decided in one of them.
//! Which variable and which literal come next affects only the speed.

use gq_certs::{Pred, Var};

use super::structure::Structure;
use crate::clause::Clause;
use crate::flaw::Result;
use crate::store::hash::{Map, Set};
use crate::store::terms::{Literal, Term, Terms};

/// One loop. It gives values to variables, which decides some more literals.
#[derive(Default)]
pub struct Level {
    /// The predicate whose rows it goes through; with none, it goes through the elements.
    pub predicate: Option<Pred>,
    /// The columns that have a value already, and the index on them if there are any.
    pub keys: Vec<(usize, Term)>,
    pub index: Option<usize>,
    /// The other columns, with their variables.
    pub free: Vec<(usize, Var)>,
    pub decided: Vec<Literal>,
    /// The variables with values that inner loops need, if this loop is the last to need another.
    pub live: Option<Vec<Var>>,
    /// The work for one turn of the loop.
    pub cost: usize,
    /// A loop over another literal's rows that binds the same variables, and may run in its place.
    pub rival: Option<Box<Level>>,
}

/// The literals without variables, and the loops for all the others.
pub fn plan(clause: &Clause, structure: &mut Structure) -> Result<(Vec<Literal>, Vec<Level>)> {
    let known = structure.known;
    let mut planner = Planner { terms: &known.terms, open: clause.literals().to_vec(), bound: Map::default() };
    let ground = planner.take_decided();
    let (mut levels, mut live) = (Vec::new(), Vec::new());
    while let Some(variable) = planner.next_variable() {
        let mut level = Level { free: vec![(0, variable)], ..Level::default() };
        let mut rival = None;
        if let Some(literal) = planner.best_to_join(variable, structure)? {
            planner.open.retain(|&other| other != literal);
            level = planner.join_on(literal).indexed(structure)?;
            if let Some(other) = planner.rival_of(literal, structure) {
                rival = Some((literal, other, planner.join_on(other).indexed(structure)?));
            }
        }
        let before = planner.bound.len() - live.len();
        planner.bound.extend(level.free.iter().map(|&(_, variable)| (variable, levels.len())));
        level.decided = planner.take_decided();
        live = known.terms.variables(planner.open.iter().copied());
        live.retain(|variable| planner.bound.contains_key(variable));
        level.live = (planner.bound.len() - live.len() > before).then(|| live.clone());
        let decided = level.decided.iter().map(|&literal| 1 + known.terms.leaves(literal).count());
        level.cost = level.keys.len() + level.free.len() + live.len() + decided.sum::<usize>();
        level.rival = rival.map(|(literal, other, rival)| {
            let decided = level.decided.iter().copied().filter(|&decided| decided != other).chain([literal]).collect();
            Box::new(Level { decided, live: level.live.clone(), cost: level.cost, ..rival })
        });
        levels.push(level);
    }
    Ok((ground, levels))
}

impl Level {
    fn indexed(mut self, structure: &mut Structure) -> Result<Level> {
        if let Some(predicate) = self.predicate.filter(|_| !self.keys.is_empty()) {
            let budget = &structure.known.budget;
            self.index = Some(structure.relation_mut(predicate)?.index(&self.key_columns(), budget)?);
        }
        Ok(self)
    }

    fn key_columns(&self) -> Vec<usize> {
        self.keys.iter().map(|&(column, _)| column).collect()
    }
}

struct Planner<'a> {
    terms: &'a Terms,
    /// The literals that no loop has taken yet.
    open: Vec<Literal>,
    /// For each variable that has a value, the loop that gives it.
    bound: Map<Var, usize>,
}

impl Planner<'_> {
    fn variables(&self, literal: Literal) -> impl Iterator<Item = Var> {
        self.terms.leaves(literal).filter_map(Term::variable)
    }

    fn unbound(&self, literal: Literal) -> impl Iterator<Item = Var> {
        self.variables(literal).filter(|variable| !self.bound.contains_key(variable))
    }

    fn take_decided(&mut self) -> Vec<Literal> {
        let (decided, open) = self.open.iter().partition(|&&literal| self.unbound(literal).next().is_none());
        self.open = open;
        decided
    }

    /// A variable next to the one bound last, so that each branch of a tree is finished in turn.
    fn next_variable(&self) -> Option<Var> {
        let newest = |&&literal: &&Literal| self.variables(literal).filter_map(|bound| self.bound.get(&bound)).max();
        self.unbound(*self.open.iter().max_by_key(newest)?).next()
    }

    /// The open literals that unbound variables connect with `variable`.
    fn branch(&self, variable: Var) -> Set<Literal> {
        let mut occurrences = Map::<Var, Vec<Literal>>::default();
        for &literal in &self.open {
            self.unbound(literal).for_each(|variable| occurrences.entry(variable).or_default().push(literal));
        }
        let (mut branch, mut reached) = (Set::default(), vec![variable]);
        while let Some(variable) = reached.pop() {
            let literals = occurrences.remove(&variable).unwrap_or_default();
            let new = literals.into_iter().filter(|&literal| branch.insert(literal));
            reached.extend(new.flat_map(|literal| self.unbound(literal)));
        }
        branch
    }

    /// In the variable's branch, a literal with a key if there is one, that gives the fewest rows.
    fn best_to_join(&self, variable: Var, structure: &Structure) -> Result<Option<Literal>> {
        let mut candidates = Vec::new();
        for literal in self.branch(variable).into_iter().filter(|&literal| structure.row_count(literal).is_some()) {
            let relation = structure.relation(self.terms.predicate(literal))?;
            let columns = self.join_on(literal).key_columns();
            candidates.push((columns.is_empty(), relation.fan_out(&columns, &structure.known.budget)?, literal));
        }
        Ok(candidates.into_iter().min().map(|(.., literal)| literal))
    }

    /// An open literal that closes a cycle with this one: both have a key, and bind the same variables.
    fn rival_of(&self, literal: Literal, structure: &Structure) -> Option<Literal> {
        let binds = |own| Some(self.unbound(own).collect::<Set<_>>()).filter(|_| !self.join_on(own).keys.is_empty());
        let variables = binds(literal)?;
        let mut stored = self.open.iter().copied().filter(|&other| structure.row_count(other).is_some());
        stored.find(|&other| binds(other).is_some_and(|own| own == variables))
    }

    fn join_on(&self, literal: Literal) -> Level {
        let mut level = Level { predicate: Some(self.terms.predicate(literal)), ..Level::default() };
        for (column, term) in self.terms.leaves(literal).enumerate() {
            match term {
                Term::Var(variable) if !self.bound.contains_key(&variable) => level.free.push((column, variable)),
                _ => level.keys.push((column, term)),
            }
        }
        level
    }
}
