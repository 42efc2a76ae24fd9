//! The established facts: the problem's, loaded when first asked for, and those of Ground steps.
//! Each remembers where it came from.

use std::sync::OnceLock;

use gq_certs::{Const, Facts, Pred, Problem, StepId};

use super::hash::Map;
use super::relation::Relation;

/// Where an established fact came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FactSource {
    /// The problem states it.
    Input {
        /// The index in the problem's `facts`.
        table: usize,
        /// The row of that table.
        row: usize,
    },
    /// A Ground step was the first to establish it.
    Ground {
        /// The step.
        step: StepId,
        /// Its row.
        row: usize,
    },
}

/// Facts of one predicate, which come from the rows of numbered tables or steps.
#[derive(Default)]
struct Sourced {
    relation: Relation,
    /// Where a run of facts from consecutive rows starts: the fact, its table or step, its row.
    runs: Vec<[u32; 3]>,
}

impl Sourced {
    fn insert(&mut self, fact: &[Const], origin: u32, row: u32) {
        let number = self.relation.len() as u32;
        let continues = |&[start, from, first]: &[u32; 3]| from == origin && first + (number - start) == row;
        if self.relation.insert(fact) && !self.runs.last().is_some_and(continues) {
            self.runs.push([number, origin, row]);
        }
    }

    fn source(&self, fact: &[Const]) -> Option<(u32, usize)> {
        let number = self.relation.find(fact)? as u32;
        let after = self.runs.partition_point(|&[start, ..]| start <= number);
        let &[start, origin, first] = self.runs.get(after.checked_sub(1)?)?;
        Some((origin, (first + (number - start)) as usize))
    }
}

/// The problem's tables of one predicate, with their indexes in the problem.
#[derive(Default)]
struct Input<'c> {
    tables: Vec<(&'c Facts, u32)>,
    loaded: OnceLock<Sourced>,
}

impl Input<'_> {
    fn load(&self) -> Sourced {
        let mut all = Sourced::default();
        all.relation.reserve(self.tables.iter().map(|(facts, _)| facts.rows.count as usize).sum());
        for &(facts, table) in &self.tables {
            facts.rows.iter().zip(0..).for_each(|(fact, row)| all.insert(fact, table, row));
        }
        all
    }

    fn get(&self) -> &Sourced {
        self.loaded.get_or_init(|| self.load())
    }
}

pub struct Established<'c> {
    input: Map<Pred, Input<'c>>,
    derived: Map<Pred, Sourced>,
}

impl<'c> Established<'c> {
    /// The facts of a well-formed problem.
    pub fn new(problem: &'c Problem) -> Self {
        let mut input = Map::<Pred, Input>::default();
        for (facts, table) in problem.facts.iter().zip(0..) {
            if facts.rows.count > 0 {
                input.entry(facts.predicate).or_default().tables.push((facts, table));
            }
        }
        Established { input, derived: Map::default() }
    }

    pub fn has_input(&self, predicate: Pred) -> bool {
        self.input.contains_key(&predicate)
    }

    pub fn contains(&self, predicate: Pred, fact: &[Const]) -> bool {
        let has = |facts: &Sourced| facts.relation.contains(fact);
        self.input.get(&predicate).map(Input::get).is_some_and(has) || self.derived.get(&predicate).is_some_and(has)
    }

    pub fn establish(&mut self, predicate: Pred, fact: &[Const], step: StepId, row: u32) {
        self.derived.entry(predicate).or_default().insert(fact, step.0, row);
    }

    pub fn source(&self, predicate: Pred, fact: &[Const]) -> Option<FactSource> {
        if let Some((table, row)) = self.input.get(&predicate).and_then(|input| input.get().source(fact)) {
            return Some(FactSource::Input { table: table as usize, row });
        }
        let (step, row) = self.derived.get(&predicate)?.source(fact)?;
        Some(FactSource::Ground { step: StepId(step), row })
    }

    /// Hands over the problem's facts of a predicate, for a model to build on without a copy.
    /// They are loaded again if they are asked for later.
    pub fn take_input(&mut self, predicate: Pred) -> Relation {
        let take = |input: &mut Input| input.loaded.take().unwrap_or_else(|| input.load());
        self.input.get_mut(&predicate).map(take).unwrap_or_default().relation
    }
}
