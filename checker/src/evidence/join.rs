//! Truth of a clause in a finite structure: nested loops over the rows of its negative literals
//! look for values that make every literal false.

use std::ops::Range;

use gq_certs::Const;

use super::plan::{Level, plan};
use super::structure::Structure;
use crate::clause::Clause;
use crate::flaw::Result;
use crate::store::hash::Chain;
use crate::store::relation::Relation;
use crate::store::terms::Term;

/// How many words a join may spend on remembering. Past that it is only slower.
const ROOM: usize = 1 << 23;

pub fn satisfies(structure: &mut Structure, clause: &Clause) -> Result<bool> {
    structure.known.budget.work(1 + clause.size)?;
    if clause.iter().any(|literal| structure.row_count(literal) == Some(0)) {
        return Ok(true);
    }
    structure.known.budget.work(clause.span + 16 * clause.width * clause.size)?;
    let (ground, levels) = plan(clause, structure)?;
    let mut join = Join { structure, values: vec![Const(0); clause.span], scratch: Vec::new(), room: ROOM };
    if structure.any_true(&ground, &join.values, &mut join.scratch)? {
        return Ok(true);
    }
    let mut searched: Vec<Relation> = levels.iter().map(|_| Relation::default()).collect();
    // The loops that have a cursor have values that make all their literals false.
    let mut cursors = Vec::new();
    while let Some(level) = levels.get(cursors.len()) {
        let level = join.shorter(level)?;
        cursors.push((level, cursors.len(), join.open(level)?));
        loop {
            let Some((level, depth, cursor)) = cursors.last_mut() else {
                return Ok(true);
            };
            if !join.advance(level, cursor)? {
                cursors.pop();
            } else if searched.get_mut(*depth).is_none_or(|searched| join.is_new(level, searched)) {
                break;
            }
        }
    }
    Ok(false)
}

/// The numbers of the rows, or the elements, that a loop has yet to try.
enum Cursor<'a> {
    All(Range<usize>),
    Indexed(Chain<'a>),
}

impl Iterator for Cursor<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        match self {
            Cursor::All(numbers) => numbers.next(),
            Cursor::Indexed(numbers) => numbers.next(),
        }
    }
}

struct Join<'a> {
    structure: &'a Structure<'a>,
    /// By variable.
    values: Vec<Const>,
    scratch: Vec<Const>,
    room: usize,
}

impl<'a> Join<'a> {
    fn value(&self, leaf: Term) -> Option<Const> {
        leaf.constant().or_else(|| self.values.get(leaf.variable()?.index()).copied())
    }

    fn open(&self, level: &Level) -> Result<Cursor<'a>> {
        let Some(predicate) = level.predicate else {
            return Ok(Cursor::All(0..self.structure.elements as usize));
        };
        self.structure.known.budget.work(level.keys.len())?;
        let relation = self.structure.relation(predicate)?;
        let key = level.keys.iter().filter_map(|&(_, term)| self.value(term));
        let chain = level.index.and_then(|index| relation.lookup(index, key));
        Ok(chain.map_or(Cursor::All(0..relation.len()), Cursor::Indexed))
    }

    /// The loop or its rival, whichever has fewer rows to try. So a hub does not make a cycle quadratic.
    fn shorter<'l>(&self, level: &'l Level) -> Result<&'l Level> {
        let Some(rival) = &level.rival else {
            return Ok(level);
        };
        let mut others = self.open(rival)?;
        Ok(if self.open(level)?.any(|_| others.next().is_none()) { rival } else { level })
    }

    /// Moves a loop on to the next values that make its literals false, if there are any.
    fn advance(&mut self, level: &Level, cursor: &mut Cursor) -> Result<bool> {
        let relation = level.predicate.map(|predicate| self.structure.relation(predicate)).transpose()?;
        for number in cursor {
            let element = [Const(number as u32)];
            let row = relation.map_or(element.as_slice(), |relation| relation.row(number));
            if !level.keys.iter().all(|&(column, term)| row.get(column).copied() == self.value(term)) {
                continue;
            }
            self.structure.known.budget.work(level.cost)?;
            for &(column, variable) in &level.free {
                if let (Some(value), Some(cell)) = (self.values.get_mut(variable.index()), row.get(column)) {
                    *value = *cell;
                }
            }
            // A variable that stands in two columns needs the same cell in both.
            let agrees = level.free.iter().all(|&(column, free)| row.get(column) == self.values.get(free.index()));
            if agrees && !self.structure.any_true(&level.decided, &self.values, &mut self.scratch)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The inner loops see only the live variables. If they have run with these values before,
    /// they found nothing. This keeps paths, stars and products from taking exponential time.
    fn is_new(&mut self, level: &Level, searched: &mut Relation) -> bool {
        let Some(live) = &level.live else {
            return true;
        };
        self.scratch.clear();
        self.scratch.extend(live.iter().filter_map(|variable| self.values.get(variable.index())));
        let new = !searched.contains(&self.scratch);
        if new && let Some(room) = self.room.checked_sub(live.len() + 3) {
            self.room = room;
            searched.insert(&self.scratch);
        }
        new
    }
}
