//! Which clauses with function symbols are admitted: those that are loosely guarded as they stand.
//! Their terms have depth 1 at most, since the parser refuses deeper ones.

use std::collections::BTreeSet;

use gq_certs::{Atom, Formula, Term, Var};

use crate::error::quote;

/// The atoms of a disjunction of literals, each with whether it is positive.
/// `$true` and `$false` are literals without an atom.
pub(super) fn literals(clause: &Formula) -> Option<Vec<(bool, &Atom)>> {
    let parts = match clause {
        Formula::Or(parts) => parts,
        single => std::slice::from_ref(single),
    };
    let mut literals = Vec::new();
    for part in parts {
        let (positive, core) = match part {
            Formula::Not(body) => (false, &**body),
            _ => (true, part),
        };
        match core {
            Formula::Atom(atom) => literals.push((positive, atom)),
            _ if core.parts().is_empty() => {}
            _ => return None,
        }
    }
    Some(literals)
}

/// Why the closure of a clause with function symbols is not loosely guarded, if it is not.
pub(super) fn flaw(closure: &Formula, names: &[String]) -> Option<String> {
    let (variables, clause) = match closure {
        Formula::Forall(variables, clause) => (&variables[..], &**clause),
        ground => (&[][..], ground),
    };
    let Some(literals) = literals(clause) else {
        return Some("that is not a disjunction of literals".to_owned());
    };
    let mut lists = literals.iter().flat_map(|(_, atom)| argument_lists(atom));
    let arguments = lists.next()?;
    if lists.any(|other| other != arguments) {
        return Some("whose compound terms have different arguments".to_owned());
    }
    let name = |variable: &Var| quote(&names[variable.index()]);
    let covered = variables_in(arguments);
    if let Some(missing) = variables.iter().find(|&v| !covered.contains(v)) {
        return Some(format!(
            "whose compound terms lack its variable {}",
            name(missing)
        ));
    }
    let is_guard =
        |(positive, atom): &&(bool, &Atom)| !positive && argument_lists(atom).next().is_none();
    let guards = literals.iter().filter(is_guard);
    let guards: Vec<_> = guards
        .map(|(_, atom)| variables_in(&atom.arguments))
        .collect();
    if variables.len() < 2 || guards.iter().any(|guard| guard.len() == variables.len()) {
        return None;
    }
    variables.iter().find_map(|first| {
        let with_first = guards.iter().filter(|guard| guard.contains(first));
        let partners: BTreeSet<&Var> = with_first.flatten().collect();
        let second = variables
            .iter()
            .find(|&v| v != first && !partners.contains(v))?;
        let (first, second) = (name(first), name(second));
        Some(format!(
            "where no flat negative literal holds both {first} and {second}"
        ))
    })
}

fn argument_lists(atom: &Atom) -> impl Iterator<Item = &Vec<Term>> {
    atom.arguments.iter().filter_map(|term| match term {
        Term::App(_, arguments) => Some(arguments),
        _ => None,
    })
}

fn variables_in(terms: &[Term]) -> BTreeSet<Var> {
    let variable = |term: &Term| match term {
        Term::Var(variable) => Some(*variable),
        _ => None,
    };
    terms.iter().filter_map(variable).collect()
}
