//! Runs a plan, one match at a time. It borrows the relations only while it looks for the next.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::directory::NO_ROW;
use super::plan::{Access, Level, Plan};
use super::program::{Registers, Rule};
use super::relation::Relation;
use crate::budget::{Budget, Exhausted};

pub struct Join<'a> {
    rule: &'a Rule,
    plan: &'a Plan,
    /// The plan's levels or their mirror, whichever the current match follows.
    levels: &'a [Level],
    /// For each body atom, the rows that it may match.
    ranges: &'a [Range<u32>],
    /// For each level down to the current one, the next row to try.
    cursors: SmallVec<[u32; 8]>,
    pub registers: Registers,
}

impl<'a> Join<'a> {
    /// The plan must have a level.
    pub fn new(
        rule: &'a Rule,
        plan: &'a Plan,
        ranges: &'a [Range<u32>],
        relations: &mut [Relation],
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mirrored = plan.mirror.iter().flat_map(|(_, levels)| levels);
        for level in plan.levels.iter().chain(mirrored) {
            if let Access::Index(index, _) = level.access {
                budget.spend(
                    relations[rule.body[level.atom].predicate]
                        .extend_index(index, ranges[level.atom].end),
                )?;
            }
        }
        let mut join = Join {
            rule,
            plan,
            levels: &plan.levels,
            ranges,
            cursors: smallvec![],
            registers: rule.initial.clone(),
        };
        join.descend(relations);
        Ok(join)
    }

    #[inline]
    fn descend(&mut self, relations: &[Relation]) {
        let depth = self.cursors.len();
        if let Some((_, mirror)) = self.plan.mirror.as_ref().filter(|(fork, _)| *fork == depth) {
            let [mut own, mut other] =
                [&self.plan.levels, mirror].map(|levels| self.chain(&levels[depth], relations));
            let is_longer = own.any(|_| other.next().is_none());
            self.levels = if is_longer { mirror } else { &self.plan.levels };
        }
        self.cursors
            .push(self.first_row(&self.levels[depth], relations));
    }

    #[inline]
    fn first_row(&self, level: &Level, relations: &[Relation]) -> u32 {
        let pattern = &self.rule.body[level.atom];
        let (relation, registers) = (&relations[pattern.predicate], &self.registers[..]);
        match &level.access {
            Access::Scan => self.ranges[level.atom].start,
            Access::Lookup => relation.find(pattern.values(registers)).unwrap_or(NO_ROW),
            Access::Index(index, key) => {
                relation.newest(*index, key.iter().map(|&r| registers[r as usize]))
            }
        }
    }

    /// The rows that an indexed level would try.
    fn chain<'r>(
        &self,
        level: &'r Level,
        relations: &'r [Relation],
    ) -> impl Iterator<Item = u32> + use<'r> {
        let relation = &relations[self.rule.body[level.atom].predicate];
        let older = move |&row: &u32| match level.access {
            Access::Index(index, _) if row != NO_ROW => Some(relation.older(index, row)),
            _ => None,
        };
        std::iter::successors(Some(self.first_row(level, relations)), older)
    }

    /// Puts the next match into the registers, if there is one.
    #[inline]
    pub fn advance(
        &mut self,
        relations: &[Relation],
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        while let Some(depth) = self.cursors.len().checked_sub(1) {
            budget.spend(1)?;
            let level = &self.levels[depth];
            let (range, row) = (&self.ranges[level.atom], self.cursors[depth]);
            if row == NO_ROW || row < range.start {
                self.cursors.pop();
                continue;
            }
            let relation = &relations[self.rule.body[level.atom].predicate];
            self.cursors[depth] = match level.access {
                Access::Scan if row + 1 < range.end => row + 1,
                Access::Index(index, _) => relation.older(index, row),
                _ => NO_ROW,
            };
            if row >= range.end {
                continue;
            }
            let (cells, registers) = (relation.row(row), &mut self.registers[..]);
            level.binds.iter().for_each(|&(column, register)| {
                registers[register as usize] = cells[column as usize]
            });
            if level
                .tests
                .iter()
                .all(|&(column, register)| registers[register as usize] == cells[column as usize])
            {
                if depth + 1 == self.levels.len() {
                    return Ok(true);
                }
                self.descend(relations);
            }
        }
        Ok(false)
    }
}
