//! Random problems with awkward names, from fixed seeds.

use gq_certs::{
    Atom, Case, Const, Formula, Kind, Origin, Pred, Problem, Query, Statement, Symbol, Term, Var,
};
use quickcheck::{Arbitrary, Gen};

pub fn for_seeds(count: u64, mut property: impl FnMut(&mut Gen)) {
    (0..count).for_each(|seed| property(&mut Gen::from_size_and_seed(8, seed)));
}

pub fn below(random: &mut Gen, bound: usize) -> usize {
    u32::arbitrary(random) as usize % bound
}

/// Texts that are hard to quote, and likely to clash.
pub fn text(random: &mut Gen) -> String {
    let pieces = [
        "a", "X", "7", " ", "'", "\"", "\\", "%41", "é", "\n", "\u{1B}", ",", "/1", "$true", "gq_",
        "^^gq:", "name", ">",
    ];
    (0..below(random, 4))
        .map(|_| *random.choose(&pieces).unwrap())
        .collect()
}

fn signature(random: &mut Gen) -> Problem {
    let mut problem = Problem::default();
    let (signature, mut seen) = (&mut problem.signature, Vec::new());
    for _ in 0..5 {
        let symbol = Symbol {
            name: text(random),
            arity: below(random, 3) as u32,
        };
        if !signature.predicates.contains(&symbol) {
            signature.predicates.push(symbol);
        }
        let xsd = format!("http://www.w3.org/2001/XMLSchema#{}", text(random));
        let kinds = [
            Kind::Name,
            Kind::Name,
            Kind::String,
            Kind::Typed(xsd),
            Kind::Typed(text(random)),
            Kind::Language(text(random)),
        ];
        let spelling = (random.choose(&kinds).unwrap().clone(), text(random));
        if !seen.contains(&spelling) {
            signature.constants.push(&spelling.0, &spelling.1);
            seen.push(spelling);
        }
    }
    problem
}

/// A formula whose free variables are among `bound`. Its binders reuse four numbers.
fn formula(random: &mut Gen, problem: &Problem, bound: &[Var], depth: usize) -> Formula {
    let part = |random: &mut Gen, bound: &[Var]| formula(random, problem, bound, depth - 1);
    let variable = Var(below(random, 4) as u32);
    let wider = [bound, &[variable]].concat();
    match if depth == 0 { 7 } else { below(random, 8) } {
        0 => Formula::Not(Box::new(part(random, bound))),
        1 => Formula::And((0..below(random, 4)).map(|_| part(random, bound)).collect()),
        2 => Formula::Or((0..below(random, 4)).map(|_| part(random, bound)).collect()),
        3 => Formula::Implies(Box::new([part(random, bound), part(random, bound)])),
        4 => Formula::Iff(Box::new([part(random, bound), part(random, bound)])),
        5 => Formula::Forall(vec![variable], Box::new(part(random, &wider))),
        6 => Formula::Exists(vec![variable], Box::new(part(random, &wider))),
        _ => {
            let signature = &problem.signature;
            let predicate = below(random, signature.predicates.len());
            let term = |_| match random.choose(bound) {
                Some(&variable) if below(random, 3) > 0 => Term::Var(variable),
                _ => Term::Const(Const(below(random, signature.constants.len()) as u32)),
            };
            let arguments = (0..signature.predicates[predicate].arity)
                .map(term)
                .collect();
            Formula::Atom(Atom {
                predicate: Pred(predicate as u32),
                arguments,
            })
        }
    }
}

fn statement(random: &mut Gen, problem: &Problem, free: &[Var]) -> Statement {
    Statement {
        label: text(random),
        origin: Origin::default(),
        axiom: String::new(),
        variables: (0..4).map(|_| text(random)).collect(),
        formula: formula(random, problem, free, 3),
    }
}

pub fn problem(random: &mut Gen) -> Problem {
    let mut problem = signature(random);
    problem.statements = vec![statement(random, &problem, &[])];
    for number in 0..below(random, 4) {
        let free: Vec<_> = (0..below(random, 3) as u32).rev().map(Var).collect();
        let columns = free.iter().map(|_| text(random)).collect();
        let case = |_| Case {
            answer: free.iter().copied().map(Term::Var).collect(),
            body: statement(random, &problem, &free),
        };
        let cases = (0..1 + number % 2).map(case).collect();
        problem.queries.push(Query {
            name: format!("{number}{}", text(random)),
            columns,
            cases,
        });
    }
    problem
}
