//! Groups a problem's statements and facts by the unknown values that they share.
//! As constants, unknown values would turn into answers, so each group is quantified over its own.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Atom, Const, Facts, Formula, Origin, Problem, Statement, Term};

/// A statement, or a row of facts.
#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Statement(&'a Statement),
    Fact(&'a Facts, usize),
}

impl<'a> Item<'a> {
    pub fn all(problem: &'a Problem) -> impl Iterator<Item = Self> {
        let rows = |facts: &'a Facts| {
            (0..facts.rows.iter().count()).map(move |row| Item::Fact(facts, row))
        };
        let statements = problem.statements.iter().map(Item::Statement);
        statements.chain(problem.facts.iter().flat_map(rows))
    }

    pub fn label(self) -> &'a str {
        match self {
            Item::Statement(statement) => &statement.label,
            Item::Fact(facts, row) => {
                let found = facts
                    .labels
                    .binary_search_by_key(&row, |(row, _)| *row as usize);
                found.map_or("", |position| &facts.labels[position].1)
            }
        }
    }

    pub fn origin(self) -> Origin {
        match self {
            Item::Statement(statement) => statement.origin,
            Item::Fact(facts, row) => Origin {
                source: facts.source,
                line: facts.lines.get(row).copied().unwrap_or(0),
                column: 0,
            },
        }
    }

    pub fn constants(self) -> Vec<Const> {
        match self {
            Item::Statement(statement) => constants(&statement.formula),
            Item::Fact(facts, row) => facts.rows.get(row).unwrap_or_default().to_vec(),
        }
    }
}

pub(super) fn fact(facts: &Facts, row: usize) -> Atom {
    let cells = facts.rows.get(row).unwrap_or_default();
    Atom {
        predicate: facts.predicate,
        arguments: cells.iter().copied().map(Term::Const).collect(),
    }
}

pub(super) fn constants(formula: &Formula) -> Vec<Const> {
    fn collect(terms: &[Term], found: &mut Vec<Const>) {
        for term in terms {
            match term {
                Term::Var(_) => {}
                Term::Const(constant) => found.push(*constant),
                Term::App(_, arguments) => collect(arguments, found),
            }
        }
    }
    let mut found = Vec::new();
    formula.for_each_atom(&mut |atom| collect(&atom.arguments, &mut found));
    found
}

/// The items that mention unknown values, in the order met.
#[derive(Default)]
pub(super) struct Groups<'a> {
    items: Vec<(Item<'a>, Vec<Const>)>,
    /// For each unknown value, the items that mention it.
    mentions: BTreeMap<Const, Vec<usize>>,
}

impl<'a> Groups<'a> {
    pub fn add(&mut self, item: Item<'a>, unknowns: Vec<Const>) {
        for &unknown in &unknowns {
            self.mentions
                .entry(unknown)
                .or_default()
                .push(self.items.len());
        }
        self.items.push((item, unknowns));
    }

    /// Each connected group, with its unknown values.
    pub fn into_connected(mut self) -> impl Iterator<Item = (Vec<Item<'a>>, Vec<Const>)> {
        (0..self.items.len()).filter_map(move |first| {
            let (mut members, mut unknowns) = (BTreeSet::new(), Vec::new());
            let mut waiting = vec![first];
            while let Some(member) = waiting.pop() {
                for unknown in std::mem::take(&mut self.items[member].1) {
                    members.insert(member);
                    if let Some(others) = self.mentions.remove(&unknown) {
                        unknowns.push(unknown);
                        waiting.extend(others);
                    }
                }
            }
            let items = members.iter().map(|&member| self.items[member].0).collect();
            (!members.is_empty()).then_some((items, unknowns))
        })
    }
}
