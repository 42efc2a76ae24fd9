//! Truth of a clause in a finite structure: a join of its negative literals looks for values that
//! make every literal false. The order of the join affects only its speed.

use std::ops::Range;

use gq_certs::{Const, Func, Model, Pred, Var};

use super::pruning::Pruning;
use crate::clause::Clause;
use crate::flaw::{Flaw, Result};
use crate::steps::Known;
use crate::store::hash::{Chain, Set};
use crate::store::relation::{Functions, Relation};
use crate::store::terms::{Literal, Term};

pub struct Structure<'a> {
    pub elements: u32,
    /// By predicate. Those of built-in, empty and full predicates have no rows.
    pub relations: Vec<Relation>,
    pub functions: Functions,
    pub pruning: &'a Pruning,
    pub known: &'a Known<'a>,
}

/// One loop of the join. It gives values to variables, which decides some more literals.
struct Level {
    /// The predicate whose rows it goes through; with none, it goes through the elements.
    predicate: Option<Pred>,
    /// The columns that have a value already, and the index on them if there are any.
    keys: Vec<(usize, Term)>,
    index: Option<usize>,
    /// The other columns, with their variables.
    free: Vec<(usize, Var)>,
    decided: Vec<Literal>,
    /// The work for one turn of the loop.
    cost: usize,
}

/// The numbers of the rows, or the elements, that a loop has yet to try.
enum Cursor<'a> {
    All(Range<usize>),
    Indexed(Chain<'a>),
}

impl Structure<'_> {
    /// Adds a model's rows, and returns what `retract` needs to take them out again.
    pub fn extend(&mut self, model: &Model) -> Result<Vec<(Pred, usize)>> {
        let mut before = Vec::new();
        for &(predicate, ref rows) in model {
            if self.is_stored(predicate) {
                let relation = self.relation_mut(predicate)?;
                before.push((predicate, relation.len()));
                relation.reserve(rows.count as usize);
                for row in rows.iter() {
                    relation.insert(row);
                }
            }
        }
        Ok(before)
    }

    pub fn retract(&mut self, before: &[(Pred, usize)]) -> Result {
        let budget = &self.known.budget;
        before.iter().rev().try_for_each(|&(predicate, len)| self.relation_mut(predicate)?.truncate(len, budget))
    }

    pub fn holds(&self, predicate: Pred, arguments: &[Const]) -> bool {
        let signature = &self.known.problem.signature;
        match self.pruning.value(predicate) {
            Some(value) => value,
            None if predicate == signature.dom() => true,
            None if predicate == signature.named() => arguments.iter().all(|&cell| signature.constants.is_named(cell)),
            None => self.relation(predicate).is_ok_and(|relation| relation.contains(arguments)),
        }
    }

    /// Whether a predicate holds of exactly the rows of its relation.
    fn is_stored(&self, predicate: Pred) -> bool {
        !self.known.is_built_in(predicate) && self.pruning.value(predicate) != Some(true)
    }

    fn relation(&self, Pred(predicate): Pred) -> Result<&Relation> {
        self.relations.get(predicate as usize).ok_or(Flaw::UnknownPredicate { predicate })
    }

    fn relation_mut(&mut self, Pred(predicate): Pred) -> Result<&mut Relation> {
        self.relations.get_mut(predicate as usize).ok_or(Flaw::UnknownPredicate { predicate })
    }

    /// The number of rows that a negative literal can be joined with, if it can be joined.
    fn row_count(&self, literal: Literal) -> Option<usize> {
        let predicate = self.known.terms.predicate(literal);
        let relation = self.relation(predicate).ok()?;
        (!literal.is_positive() && self.is_stored(predicate)).then_some(relation.len())
    }

    pub fn satisfies(&mut self, clause: &Clause) -> Result<bool> {
        self.known.budget.work(1 + clause.size)?;
        if clause.iter().any(|literal| self.row_count(literal) == Some(0)) {
            return Ok(true);
        }
        self.known.budget.work(clause.span + clause.width * clause.size)?;
        let (ground, levels) = self.plan(clause)?;
        let (mut values, mut scratch) = (vec![Const(0); clause.span], Vec::new());
        if self.any_true(&ground, &values, &mut scratch)? {
            return Ok(true);
        }
        // Each loop that has a cursor has values that make all literals so far false.
        let mut cursors = Vec::new();
        while let Some(level) = levels.get(cursors.len()) {
            cursors.push((level, self.open(level, &values)?));
            loop {
                let Some((level, cursor)) = cursors.last_mut() else {
                    return Ok(true);
                };
                if self.advance(level, cursor, &mut values, &mut scratch)? {
                    break;
                }
                cursors.pop();
            }
        }
        Ok(false)
    }

    /// The literals without variables, and loops that between them decide all the others.
    fn plan(&mut self, clause: &Clause) -> Result<(Vec<Literal>, Vec<Level>)> {
        let terms = &self.known.terms;
        let mut open = clause.literals().to_vec();
        let mut bound = Set::default();
        let unbound = |literal, bound: &Set<Var>| {
            terms.leaves(literal).filter_map(Term::variable).find(|variable| !bound.contains(variable))
        };
        let ground = open.extract_if(.., |literal| unbound(*literal, &bound).is_none()).collect();
        let mut levels = Vec::new();
        while let Some(variable) = open.first().and_then(|&literal| unbound(literal, &bound)) {
            let mut level = Level {
                predicate: None,
                keys: Vec::new(),
                index: None,
                free: vec![(0, variable)],
                decided: Vec::new(),
                cost: 1,
            };
            if let Some(literal) = self.best_to_join(&open, &bound) {
                open.retain(|&other| other != literal);
                self.join_on(literal, &bound, &mut level)?;
            }
            bound.extend(level.free.iter().map(|&(_, variable)| variable));
            level.decided = open.extract_if(.., |literal| unbound(*literal, &bound).is_none()).collect();
            level.cost += level.decided.iter().map(|&literal| 1 + terms.leaves(literal).count()).sum::<usize>();
            levels.push(level);
        }
        Ok((ground, levels))
    }

    /// Prefers a literal that has a column with a value, and then the one with the fewest rows.
    fn best_to_join(&self, open: &[Literal], bound: &Set<Var>) -> Option<Literal> {
        let is_free = |leaf: Term| leaf.variable().is_some_and(|variable| !bound.contains(&variable));
        let rank = |&literal: &Literal| {
            let rows = self.row_count(literal)?;
            Some((self.known.terms.leaves(literal).all(is_free), rows, literal))
        };
        open.iter().filter_map(rank).min().map(|(.., literal)| literal)
    }

    fn join_on(&mut self, literal: Literal, bound: &Set<Var>, level: &mut Level) -> Result {
        let known = self.known;
        let predicate = known.terms.predicate(literal);
        level.predicate = Some(predicate);
        level.free.clear();
        for (column, term) in known.terms.leaves(literal).enumerate() {
            level.cost += 1;
            match term {
                Term::Var(variable) if !bound.contains(&variable) => level.free.push((column, variable)),
                _ => level.keys.push((column, term)),
            }
        }
        if !level.keys.is_empty() {
            let columns: Vec<usize> = level.keys.iter().map(|&(column, _)| column).collect();
            level.index = Some(self.relation_mut(predicate)?.index(&columns, &known.budget)?);
        }
        Ok(())
    }

    fn open(&self, level: &Level, values: &[Const]) -> Result<Cursor<'_>> {
        self.known.budget.work(level.keys.len())?;
        let Some(predicate) = level.predicate else {
            return Ok(Cursor::All(0..self.elements as usize));
        };
        let relation = self.relation(predicate)?;
        let key = level.keys.iter().filter_map(|&(_, term)| value_of(term, values));
        Ok(match level.index.and_then(|index| relation.lookup(index, key)) {
            Some(chain) => Cursor::Indexed(chain),
            None => Cursor::All(0..relation.len()),
        })
    }

    /// Moves a loop on to the next values that make its literals false, if there are any.
    fn advance(
        &self,
        level: &Level,
        cursor: &mut Cursor,
        values: &mut [Const],
        scratch: &mut Vec<Const>,
    ) -> Result<bool> {
        let relation = level.predicate.map(|predicate| self.relation(predicate)).transpose()?;
        while let Some(number) = match cursor {
            Cursor::All(numbers) => numbers.next(),
            Cursor::Indexed(numbers) => numbers.next(),
        } {
            let element = [Const(number as u32)];
            let row = relation.map_or(element.as_slice(), |relation| relation.row(number));
            if !level.keys.iter().all(|&(column, term)| row.get(column).copied() == value_of(term, values)) {
                continue;
            }
            self.known.budget.work(level.cost)?;
            for &(column, variable) in &level.free {
                if let (Some(value), Some(cell)) = (values.get_mut(variable.index()), row.get(column)) {
                    *value = *cell;
                }
            }
            // A variable that stands in two columns needs the same cell in both.
            let agrees = level.free.iter().all(|&(column, variable)| row.get(column) == values.get(variable.index()));
            if agrees && !self.any_true(&level.decided, values, scratch)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn any_true(&self, literals: &[Literal], values: &[Const], scratch: &mut Vec<Const>) -> Result<bool> {
        let apply =
            |function: Func, arguments: &[Const]| Ok(self.functions.get(function, arguments).unwrap_or(Const(0)));
        let terms = &self.known.terms;
        for &literal in literals {
            scratch.clear();
            terms.evaluate(literal.atom(), values, &apply, scratch)?;
            if self.holds(terms.predicate(literal), scratch) == literal.is_positive() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn value_of(leaf: Term, values: &[Const]) -> Option<Const> {
    leaf.constant().or_else(|| values.get(leaf.variable()?.index()).copied())
}
