//! Small questions about clauses as the certificate spells them.

use gq_certs::{Atom, Clause, Literal, Pred, Term, Var};

pub fn literal(positive: bool, predicate: Pred, arguments: Vec<Term>) -> Literal {
    Literal {
        positive,
        atom: Atom {
            predicate,
            arguments,
        },
    }
}

/// The variables below `count`, as terms.
pub fn first_variables(count: usize) -> Vec<Term> {
    (0..count as u32).map(|v| Term::Var(Var(v))).collect()
}

pub fn for_each_variable(terms: &[Term], visit: &mut impl FnMut(Var)) {
    for term in terms {
        match term {
            Term::Var(variable) => visit(*variable),
            Term::Const(_) => {}
            Term::App(_, arguments) => for_each_variable(arguments, visit),
        }
    }
}

/// The distinct variables of the literals, in the order in which they first occur.
pub fn variables<'a>(literals: impl IntoIterator<Item = &'a Literal>) -> Vec<Var> {
    let mut found = Vec::new();
    for literal in literals {
        for_each_variable(&literal.atom.arguments, &mut |variable| {
            if !found.contains(&variable) {
                found.push(variable);
            }
        });
    }
    found
}

/// Whether the variable is an argument of the literal.
pub fn holds(literal: &Literal, variable: Var) -> bool {
    literal.atom.arguments.contains(&Term::Var(variable))
}

pub fn compound_terms(atom: &Atom) -> impl Iterator<Item = &Term> {
    atom.arguments
        .iter()
        .filter(|term| matches!(term, Term::App(..)))
}

pub fn is_flat(clause: &[Literal]) -> bool {
    clause
        .iter()
        .all(|literal| compound_terms(&literal.atom).next().is_none())
}

pub fn negatives(clause: &[Literal]) -> impl Iterator<Item = &Literal> + Clone {
    clause.iter().filter(|literal| !literal.positive)
}

pub fn positives(clause: &[Literal]) -> impl Iterator<Item = &Literal> + Clone {
    clause.iter().filter(|literal| literal.positive)
}

pub fn is_tautology(clause: &[Literal]) -> bool {
    positives(clause).any(|positive| negatives(clause).any(|other| other.atom == positive.atom))
}

/// Whether every two variables occur together in a negative literal.
pub fn has_loose_guard(clause: &[Literal]) -> bool {
    let all = variables(clause);
    let together = |x, y| negatives(clause).any(|guard| holds(guard, x) && holds(guard, y));
    (0..all.len()).all(|i| all[..i].iter().all(|&other| together(all[i], other)))
}

pub fn rename_terms(terms: &mut [Term], rename: &mut impl FnMut(Var) -> Var) {
    for term in terms {
        match term {
            Term::Var(variable) => *variable = rename(*variable),
            Term::Const(_) => {}
            Term::App(_, arguments) => rename_terms(arguments, rename),
        }
    }
}

/// Numbers the variables from 0 as they occur, and returns their old names in that order.
pub fn renumber(clause: &mut Clause) -> Vec<Var> {
    let mut old: Vec<Var> = Vec::new();
    for literal in clause {
        rename_terms(&mut literal.atom.arguments, &mut |variable| {
            Var(place(&mut old, variable))
        });
    }
    old
}

/// The item's position in the list, at whose end it is put if it is new.
pub fn place<T: PartialEq>(list: &mut Vec<T>, item: T) -> u32 {
    let found = list.iter().position(|known| *known == item);
    found.unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    }) as u32
}
