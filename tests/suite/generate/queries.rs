//! Random queries: cycles, and patterns cut from a model so that they follow or nearly do.
//! They come as unions, with answer variables, and several to a problem.

use gq_certs::{Atom, Case, Const, Formula, Problem, Query, Term, Var};

use super::formulas::Words;
use super::syntax::{exists, mentions, statement, terms, variables};
use super::{Dice, Family};
use crate::oracle::{self, GroundAtom};

const MOST_VARIABLES: usize = 6;

pub fn queries(dice: &mut Dice, family: Family, theory: &Problem) -> Vec<Query> {
    let model = oracle::glimpse(theory);
    let query = |number| {
        let columns = dice.pick(&[0, 0, 0, 0, 1, 1, 2]);
        let cases = dice.pick(&[1, 1, 1, 2, 3]);
        Query {
            name: format!("q{number}"),
            columns: (0..columns).map(|column| format!("X{column}")).collect(),
            cases: dice.some(cases, cases, |dice| {
                case(dice, family, theory, &model, columns)
            }),
        }
    };
    let mut all: Vec<Query> = (1..=3).map(query).collect();
    all.truncate(dice.pick(&[0, 1, 1, 1, 1, 1, 1, 2, 2, 3]));
    all
}

fn case(
    dice: &mut Dice,
    family: Family,
    theory: &Problem,
    model: &[GroundAtom],
    columns: usize,
) -> Case {
    let words = Words(&theory.signature);
    if matches!(family, Family::Nested | Family::FirstOrder) && dice.one_in(2) {
        let answer = variables(0, columns);
        let body = statement(words.nested(dice, &answer, 3, family == Family::Nested));
        let answer = terms(&answer);
        return Case { answer, body };
    }
    let mut atoms = match model.is_empty() || dice.one_in(5) {
        true => cycle(dice, words),
        false => pattern(dice, model, theory.signature.constants.len()),
    };
    if dice.one_in(4) {
        let index = dice.below(atoms.len());
        atoms[index].predicate = words.predicate(dice, atoms[index].arguments.len());
        dice.shuffle(&mut atoms[index].arguments);
    }
    let body = Formula::And(atoms.into_iter().map(Formula::Atom).collect());
    let mut bound = variables(0, MOST_VARIABLES);
    bound.retain(|&variable| mentions(&body, variable));
    let named = oracle::candidates(theory, 1);
    let cell = |dice: &mut Dice| match () {
        () if !named.is_empty() && dice.one_in(10) => Term::Const(dice.pick(&named)[0]),
        () if bound.is_empty() => Term::Var(Var(0)),
        () => Term::Var(dice.pick(&bound)),
    };
    let answer = dice.some(columns, columns, cell);
    bound.retain(|&variable| !answer.contains(&Term::Var(variable)));
    let body = statement(exists(&bound, body));
    Case { answer, body }
}

fn cycle(dice: &mut Dice, words: Words) -> Vec<Atom> {
    let corners = terms(&variables(0, dice.pick(&[3, 3, 4, 4, 5])));
    let edge = |index: usize| {
        let next = (index + 1) % corners.len();
        let mut arguments = vec![corners[index].clone(), corners[next].clone()];
        dice.shuffle(&mut arguments);
        let predicate = words.predicate(dice, 2);
        Atom {
            predicate,
            arguments,
        }
    };
    (0..corners.len()).map(edge).collect()
}

/// Mostly connected atoms of the model, with variables for elements. An element that gets two
/// variables unfolds a tree into a cycle, which only T-Trans folds back.
fn pattern(dice: &mut Dice, model: &[GroundAtom], constants: usize) -> Vec<Atom> {
    let is_invented = |element: &Const| element.index() >= constants;
    let mut elements: Vec<Const> = Vec::new();
    let mut atoms = Vec::new();
    for _ in 0..dice.between(1, 6) {
        let mut near = model.to_vec();
        near.retain(|(_, row)| {
            row.iter().any(|element| match atoms.is_empty() {
                true => is_invented(element),
                false => elements.contains(element),
            })
        });
        let strays = near.is_empty() || dice.one_in(8);
        let (predicate, row) = dice.pick(if strays { model } else { &near });
        let term = |&element: &Const| {
            let mut known = variables(0, elements.len());
            known.retain(|variable| elements[variable.index()] == element);
            if !is_invented(&element) && dice.one_in(8) {
                Term::Const(element)
            } else if elements.len() < MOST_VARIABLES && (known.is_empty() || dice.one_in(4)) {
                elements.push(element);
                Term::Var(Var(elements.len() as u32 - 1))
            } else {
                Term::Var(if known.is_empty() {
                    Var(0)
                } else {
                    dice.pick(&known)
                })
            }
        };
        let arguments = row.iter().map(term).collect();
        atoms.push(Atom {
            predicate,
            arguments,
        });
    }
    atoms
}
