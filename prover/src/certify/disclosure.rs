//! Cuts a problem down to what a proof uses, so that a Yes discloses nothing else.

use gq_certs::{Const, Constants, Facts, Origin, Pred, Problem, Rows, Signature, Step, Term};
use rustc_hash::FxHashSet;

use super::numbering::Numbering;
use super::symbols::{Slot, in_constants, in_formula, in_query};
use crate::clauses::negatives;
use crate::derivation::Derivation;

/// Drops the statements, facts, symbols and sources that the kept steps do not use, and renumbers
/// the rest. The user's symbols are the first to be taken in `numbering`.
pub fn restrict(
    problem: &mut Problem,
    derivation: &mut Derivation,
    kept: &[bool],
    numbering: &mut Numbering,
) {
    retain_used_facts(problem, derivation, kept);
    let mut used = vec![false; problem.statements.len()];
    for (step, _) in derivation
        .steps
        .iter_mut()
        .zip(kept)
        .filter(|(_, kept)| **kept)
    {
        match step {
            Step::Trans {
                subject: gq_certs::Subject::Statement(index),
                ..
            } => used[*index as usize] = true,
            Step::Define { body, .. } => in_formula(body, &mut |slot| numbering.take(slot)),
            _ => {}
        }
    }
    let mut indexes = 0..;
    problem.statements.retain(|_| {
        indexes
            .next()
            .is_some_and(|index| used[index as usize] && numbering.statements.take(index))
    });

    let mut renumber = |slot: Slot| numbering.take_and_apply(slot);
    problem
        .statements
        .iter_mut()
        .for_each(|statement| in_formula(&mut statement.formula, &mut renumber));
    problem
        .queries
        .iter_mut()
        .for_each(|query| in_query(query, &mut renumber));
    for facts in &mut problem.facts {
        renumber(Slot::Predicate(&mut facts.predicate));
        in_constants(&mut facts.rows.cells, &mut renumber);
    }
    problem.signature = restricted_signature(&problem.signature, numbering);
    retain_used_sources(problem);
}

fn retain_used_facts(problem: &mut Problem, derivation: &Derivation, kept: &[bool]) {
    let mut used: FxHashSet<(Pred, Vec<Const>)> = FxHashSet::default();
    let mut use_body = |premise, row: &[Const]| {
        for literal in negatives(derivation.clause(premise)) {
            let value = |term: &Term| match term {
                Term::Var(variable) => row[variable.index()],
                Term::Const(constant) => *constant,
                Term::App(..) => unreachable!("negative literals are flat"),
            };
            used.insert((
                literal.atom.predicate,
                literal.atom.arguments.iter().map(value).collect(),
            ));
        }
    };
    for (step, _) in derivation.steps.iter().zip(kept).filter(|(_, kept)| **kept) {
        match step {
            Step::Ground { premise, rows } => rows.iter().for_each(|row| use_body(*premise, row)),
            Step::Instance { premise, row, .. } => use_body(*premise, row),
            _ => {}
        }
    }
    problem.facts.retain_mut(|facts| {
        let all = std::mem::replace(
            facts,
            Facts {
                rows: Rows::new(facts.rows.width as usize),
                lines: Vec::new(),
                labels: Vec::new(),
                ..*facts
            },
        );
        let mut key = (all.predicate, Vec::new());
        for (row, number) in all.rows.iter().zip(0..) {
            row.clone_into(&mut key.1);
            if used.remove(&key) {
                if let Ok(label) = all.labels.binary_search_by_key(&number, |(row, _)| *row) {
                    facts
                        .labels
                        .push((facts.rows.count, all.labels[label].1.clone()));
                }
                facts.rows.push(row);
                facts.lines.extend(all.lines.get(number as usize));
            }
        }
        facts.rows.count > 0
    });
}

fn restricted_signature(all: &Signature, numbering: &Numbering) -> Signature {
    let mut constants = Constants::default();
    for (kind, text) in numbering
        .constants
        .kept()
        .into_iter()
        .filter_map(|old| all.constants.get(Const(old as u32)))
    {
        constants.push(kind, text);
    }
    let predicate_label =
        |(old, label): &(Pred, String)| Some((numbering.predicate(*old)?, label.clone()));
    let constant_label = |(old, label): &(Const, String)| {
        Some((Const(numbering.constants.get(old.0)?), label.clone()))
    };
    Signature {
        predicates: numbering
            .predicates
            .kept()
            .into_iter()
            .map(|old| all.predicates[old].clone())
            .collect(),
        functions: numbering
            .functions
            .kept()
            .into_iter()
            .map(|old| all.functions[old].clone())
            .collect(),
        constants,
        predicate_labels: all
            .predicate_labels
            .iter()
            .filter_map(predicate_label)
            .collect(),
        constant_labels: all
            .constant_labels
            .iter()
            .filter_map(constant_label)
            .collect(),
    }
}

/// A table's file name tells of its content, so unused sources go too.
fn retain_used_sources(problem: &mut Problem) {
    let cases = problem
        .queries
        .iter_mut()
        .flat_map(|query| &mut query.cases)
        .map(|case| &mut case.body);
    let origins = problem
        .statements
        .iter_mut()
        .chain(cases)
        .map(|statement| &mut statement.origin);
    let origins = origins.chain(
        problem
            .skipped
            .iter_mut()
            .map(|skipped| &mut skipped.origin),
    );
    let mut sources: Vec<&mut u32> = origins.map(|Origin { source, .. }| source).collect();
    sources.extend(problem.facts.iter_mut().map(|facts| &mut facts.source));
    let mut used: Vec<u32> = sources.iter().map(|source| **source).collect();
    used.sort_unstable();
    used.dedup();
    sources
        .into_iter()
        .for_each(|source| *source = used.partition_point(|other| other < source) as u32);
    problem.sources = used
        .iter()
        .filter_map(|&old| problem.sources.get(old as usize).cloned())
        .collect();
}
