//! What a Datalog program needs to know about `dom`: which variables range over all constants, and
//! whether a constant that no rule can see may be an answer.

use gq_certs::{Clause, Pred, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::closed_set::{ClosedSet, Role};

/// The places, as predicate and position, where the term occurs in the rule's body, `dom` and `named` aside.
fn bindings(set: &ClosedSet, rule: &Clause, term: &Term) -> impl Iterator<Item = (Pred, usize)> {
    let body = rule.iter().filter(|l| !l.positive && !set.is_built_in(l));
    body.flat_map(move |literal| {
        let places = literal.atom.arguments.iter().enumerate();
        let places = places.filter(move |(_, argument)| *argument == term);
        places.map(|(position, _)| (literal.atom.predicate, position))
    })
}

/// The variables of the rule that only `dom` or `named` binds.
pub(super) fn unbound<'a>(set: &ClosedSet, rule: &'a Clause) -> Vec<&'a Term> {
    let guards = rule.iter().filter(|literal| set.is_built_in(literal));
    let mut found: Vec<_> = guards.flat_map(|l| &l.atom.arguments).collect();
    found.retain(|term| matches!(term, Term::Var(_)) && bindings(set, rule, term).next().is_none());
    found.sort();
    found.dedup();
    found
}

/// Whether a constant of which only `dom` is known can travel through the rules into an answer. If not,
/// such constants do not matter: without equality, any other element can stand in for them.
pub(super) fn reaches_an_answer(set: &ClosedSet, rules: &[&Clause]) -> bool {
    let mut readers = FxHashMap::<Pred, Vec<&Clause>>::default();
    for rule in rules {
        for literal in rule.iter().filter(|literal| !literal.positive) {
            let predicate = literal.atom.predicate;
            readers.entry(predicate).or_default().push(rule);
        }
    }
    let (mut reached, mut pending) = (FxHashSet::default(), rules.to_vec());
    while let Some(rule) = pending.pop() {
        for head in rule.iter().filter(|l| l.positive).map(|l| &l.atom) {
            for (position, term) in head.arguments.iter().enumerate() {
                let passes = matches!(term, Term::Var(_))
                    && bindings(set, rule, term).all(|place| reached.contains(&place));
                if passes && matches!(set.role(head.predicate), Role::Answer(_)) {
                    return true;
                }
                if passes && reached.insert((head.predicate, position)) {
                    pending.extend(readers.get(&head.predicate).into_iter().flatten());
                }
            }
        }
    }
    false
}
