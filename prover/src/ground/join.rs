//! Runs a plan, one match at a time. It borrows the relations only while it looks for the next.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::directory::NO_ROW;
use super::plan::{Access, Level};
use super::program::{Registers, Rule};
use super::relation::Relation;
use crate::budget::{Budget, Exhausted};

pub struct Join<'a> {
    rule: &'a Rule,
    plan: &'a [Level],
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
        plan: &'a [Level],
        ranges: &'a [Range<u32>],
        relations: &mut [Relation],
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        for level in plan {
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
            ranges,
            cursors: smallvec![],
            registers: rule.initial.clone(),
        };
        join.descend(relations);
        Ok(join)
    }

    #[inline]
    fn descend(&mut self, relations: &[Relation]) {
        let level = &self.plan[self.cursors.len()];
        let pattern = &self.rule.body[level.atom];
        let relation = &relations[pattern.predicate];
        let registers = &self.registers[..];
        self.cursors.push(match &level.access {
            Access::Scan => self.ranges[level.atom].start,
            Access::Lookup => relation.find(pattern.values(registers)).unwrap_or(NO_ROW),
            Access::Index(index, key) => {
                relation.newest(*index, key.iter().map(|&r| registers[r as usize]))
            }
        });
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
            let level = &self.plan[depth];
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
                if depth + 1 == self.plan.len() {
                    return Ok(true);
                }
                self.descend(relations);
            }
        }
        Ok(false)
    }
}
