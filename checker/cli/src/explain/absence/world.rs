//! One of the verified models, as rows that the atoms of a query can be matched with.
//! With a closed clause set, the rows say nothing of the elements that rules invent.

use gq_certs::{Atom, Const, Evidence, Model, Pred, Rows, Term, Var};
use rustc_hash::FxHashMap;

use crate::audit::Audit;

pub type Binding = FxHashMap<Var, Const>;

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub cells: &'a [Const],
    /// Whether it is one of the problem's facts.
    pub is_given: bool,
}

pub struct World<'a> {
    /// The problem's facts come first.
    tables: Vec<(Pred, &'a Rows, bool)>,
    /// The constants below this number are the problem's.
    pub known: usize,
}

impl<'a> World<'a> {
    /// The first model in which an answer is false. The kernel has found that there is one.
    pub fn new(audit: &'a Audit, evidence: &'a Evidence, answer: Option<(Pred, &[Const])>) -> Self {
        let has_answer = |model: &Model| {
            let is_answer = |predicate, row| answer == Some((predicate, row));
            (model.iter()).any(|(p, rows)| {
                answer.is_some_and(|a| a.0 == *p) && rows.iter().any(|row| is_answer(*p, row))
            })
        };
        let own = evidence.models.iter().find(|model| !has_answer(model));
        let facts = audit.problem().facts.iter();
        let derived = evidence.common.iter().chain(own.into_iter().flatten());
        let facts = facts.map(|table| (table.predicate, &table.rows, true));
        World {
            tables: facts
                .chain(derived.map(|(p, rows)| (*p, rows, false)))
                .collect(),
            known: audit.problem().signature.constants.len(),
        }
    }

    /// The rows that match an atom under a binding, the problem's facts first.
    pub fn rows(&self, atom: &'a Atom, binding: &Binding) -> impl Iterator<Item = Row<'a>> {
        let tables = self.tables.iter().filter(|table| table.0 == atom.predicate);
        let rows = tables
            .flat_map(|&(_, rows, is_given)| rows.iter().map(move |cells| Row { cells, is_given }));
        let mut scratch = Binding::default();
        rows.filter(move |row| {
            scratch.clone_from(binding);
            matches(&atom.arguments, row.cells, &mut scratch)
        })
    }
}

/// Extends the binding so that the terms become the cells, if it can.
pub fn matches(terms: &[Term], cells: &[Const], binding: &mut Binding) -> bool {
    terms.iter().zip(cells).all(|(term, cell)| match term {
        Term::Var(variable) => binding.entry(*variable).or_insert(*cell) == cell,
        Term::Const(constant) => constant == cell,
        Term::App(..) => false,
    })
}
