//! Smaller versions of a problem, for quickcheck to minimise a failure with.
//! They stay in the problem's family: no guard is taken away.

use gq_certs::{Formula, Problem};

use super::Family;
use super::syntax::{add_fact, parts_mut, take_facts};

pub fn smaller(problem: &Problem, family: Family) -> Vec<Problem> {
    let mut all = Vec::new();
    let mut with = |change: &dyn Fn(&mut Problem)| {
        all.push(problem.clone());
        all.last_mut().map(change);
    };
    for (index, query) in problem.queries.iter().enumerate() {
        with(&|p| drop(p.queries.remove(index)));
        for (number, case) in query.cases.iter().enumerate() {
            if query.cases.len() > 1 {
                with(&|p| drop(p.queries[index].cases.remove(number)));
            }
            let is_conjunctive = !matches!(family, Family::Nested);
            for formula in simpler(&case.body.formula, is_conjunctive) {
                with(&|p| p.queries[index].cases[number].body.formula = formula.clone());
            }
        }
    }
    for index in 0..problem.statements.len() {
        with(&|p| drop(p.statements.remove(index)));
    }
    let facts = take_facts(&mut problem.clone());
    for left_out in &facts {
        with(&|p| {
            let kept = take_facts(p).into_iter().filter(|fact| fact != left_out);
            kept.for_each(|(predicate, row)| add_fact(p, predicate, &row));
        });
    }
    // A clause's guard stands among its other literals.
    for (index, statement) in problem
        .statements
        .iter()
        .enumerate()
        .filter(|_| family != Family::Clauses)
    {
        for formula in simpler(&statement.formula, !family.is_decidable()) {
            with(&|p| p.statements[index].formula = formula.clone());
        }
    }
    all
}

/// The formula with one part left out. Guards are conjuncts or premises, and stay unless `freely`.
fn simpler(formula: &Formula, freely: bool) -> Vec<Formula> {
    let parts = formula.parts();
    let without = |index| [&parts[..index], &parts[index + 1..]].concat();
    let mut all: Vec<Formula> = match formula {
        Formula::And(_) if freely => (0..parts.len()).map(without).map(Formula::And).collect(),
        Formula::Or(_) => (0..parts.len()).map(without).map(Formula::Or).collect(),
        Formula::Implies(_) if freely => parts.to_vec(),
        Formula::Not(_) | Formula::Iff(_) => parts.to_vec(),
        _ => Vec::new(),
    };
    for (index, part) in parts.iter().enumerate() {
        for replacement in simpler(part, freely) {
            let mut changed = formula.clone();
            parts_mut(&mut changed)[index] = replacement;
            all.push(changed);
        }
    }
    all
}
