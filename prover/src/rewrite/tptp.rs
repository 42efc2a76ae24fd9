//! Q-Rew: for each query, the closed set with that query denied, back-translated and negated.
//! `dom` and `named` become true, and the problem's facts join the set as unit clauses.

use gq_certs::print::visible;
use gq_certs::{Clause, Literal, Pred, Query, Term};
use rustc_hash::FxHashMap;

use super::back_translation::{Abstracted, groups};
use super::closed_set::{ClosedSet, Role};
use super::unskolemisation::{Layout, column};

const HEADER: &str = "\
% A rewriting by gqprove. Add facts as axioms: they entail a formula below, in first-order logic with
% equality, exactly when the rules and those facts entail its query. Symbols are spelled as by
% `gqprove --print tptp`, which converts data; predicates like gq_def1 are the rewriting's own.
";

pub(super) fn conjectures(set: &ClosedSet) -> String {
    let layout = Layout::new(set);
    let mut text = HEADER.to_owned();
    let fact = |atom| {
        let positive = true;
        vec![Literal { positive, atom }]
    };
    let facts: Vec<Clause> = set.facts().map(fact).collect();
    let clauses: Vec<&Clause> = facts.iter().chain(&set.clauses).collect();
    let mut write = |query: Option<(usize, &Query)>| {
        let (name, columns) =
            query.map_or(("inconsistent", &[][..]), |(_, q)| (&q.name, &q.columns));
        let goal = query.map(|(index, _)| set.problem.signature.answer(index));
        let denied = relevant(&clauses, goal).map(|clause| deny(set, clause));
        text.push('\n');
        for (index, variable) in columns.iter().enumerate() {
            text += &format!(
                "% A{} is the answer variable {}.\n",
                index + 1,
                visible(variable)
            );
        }
        text += &layout.negation(name, columns.len(), &groups(denied.collect()));
    };
    if set.problem.queries.is_empty() {
        write(None);
    }
    set.problem
        .queries
        .iter()
        .enumerate()
        .map(Some)
        .for_each(write);
    text
}

/// The clauses that the goal or a contradiction depends on. Each of the others has a positive literal
/// whose predicate may be taken to hold of everything, whatever the facts.
fn relevant<'a>(clauses: &[&'a Clause], goal: Option<Pred>) -> impl Iterator<Item = &'a Clause> {
    let mut deriving = FxHashMap::<Pred, Vec<usize>>::default();
    // For each clause, its positive literals that are not yet known to matter.
    let mut idle = vec![0; clauses.len()];
    for (index, clause) in clauses.iter().enumerate() {
        for literal in clause.iter().filter(|literal| literal.positive) {
            deriving
                .entry(literal.atom.predicate)
                .or_default()
                .push(index);
            idle[index] += 1;
        }
    }
    let body = |index: usize| {
        let negative = clauses[index].iter().filter(|literal| !literal.positive);
        negative.map(|literal| literal.atom.predicate)
    };
    let constraints = (0..clauses.len()).filter(|&index| idle[index] == 0);
    let mut pending: Vec<Pred> = constraints.flat_map(body).chain(goal).collect();
    while let Some(predicate) = pending.pop() {
        for index in deriving.remove(&predicate).unwrap_or_default() {
            idle[index] -= 1;
            if idle[index] == 0 {
                pending.extend(body(index));
            }
        }
    }
    let kept = clauses.iter().zip(idle).filter(|(_, idle)| *idle == 0);
    kept.map(|(clause, _)| *clause)
}

/// Reads `ans(t̄)` as `t̄ ≉ Ā`, where `Ā` is the tuple asked about, and puts `Ā` for variables of `t̄`.
fn deny(set: &ClosedSet, clause: &Clause) -> Abstracted {
    let mut denied = Abstracted {
        literals: Vec::new(),
        unequal: Vec::new(),
    };
    let mut solved = FxHashMap::default();
    for literal in clause.iter().filter(|literal| !set.is_built_in(literal)) {
        let Role::Answer(_) = set.role(literal.atom.predicate) else {
            denied.literals.push(literal.clone());
            continue;
        };
        for (index, term) in literal.atom.arguments.iter().enumerate() {
            let asked = Term::Const(column(index));
            if matches!(term, Term::Var(_)) && !solved.contains_key(term) {
                solved.insert(term.clone(), asked);
            } else {
                denied.unequal.push([asked, term.clone()]);
            }
        }
    }
    denied.replace(&solved);
    denied.unequal.retain(|[one, other]| one != other);
    denied
}
