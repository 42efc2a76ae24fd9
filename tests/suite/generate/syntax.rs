//! Small tools to build, search and rewrite formulas and problems.
//! Nothing here is random.

use gq_certs::{Atom, Const, Facts, Formula, Origin, Pred, Problem, Rows, Statement, Term, Var};

/// No generated statement has a variable beyond this number.
pub const VARIABLES: u32 = 16;

pub fn statement(formula: Formula) -> Statement {
    Statement {
        label: String::new(),
        origin: Origin::default(),
        axiom: String::new(),
        variables: (0..VARIABLES).map(|number| format!("X{number}")).collect(),
        formula,
    }
}

pub fn add_fact(problem: &mut Problem, predicate: Pred, row: &[Const]) {
    if problem
        .facts
        .iter()
        .all(|facts| facts.predicate != predicate)
    {
        problem.facts.push(Facts {
            predicate,
            source: 0,
            rows: Rows::new(row.len()),
            lines: Vec::new(),
            labels: Vec::new(),
        });
    }
    for facts in &mut problem.facts {
        if facts.predicate == predicate && facts.rows.iter().all(|known| known != row) {
            facts.rows.push(row);
            facts.lines.push(facts.rows.count);
        }
    }
}

/// Takes the facts out of the problem.
pub fn take_facts(problem: &mut Problem) -> Vec<(Pred, Vec<Const>)> {
    let mut all = Vec::new();
    for facts in std::mem::take(&mut problem.facts) {
        all.extend(facts.rows.iter().map(|row| (facts.predicate, row.to_vec())));
    }
    all
}

pub fn not(formula: Formula) -> Formula {
    Formula::Not(Box::new(formula))
}

pub fn implies(premise: Formula, conclusion: Formula) -> Formula {
    Formula::Implies(Box::new([premise, conclusion]))
}

pub fn forall(variables: &[Var], body: Formula) -> Formula {
    match variables {
        [] => body,
        _ => Formula::Forall(variables.to_vec(), Box::new(body)),
    }
}

pub fn exists(variables: &[Var], body: Formula) -> Formula {
    match variables {
        [] => body,
        _ => Formula::Exists(variables.to_vec(), Box::new(body)),
    }
}

/// The variables from `first` on.
pub fn variables(first: usize, count: usize) -> Vec<Var> {
    (first..first + count)
        .map(|number| Var(number as u32))
        .collect()
}

pub fn terms(variables: &[Var]) -> Vec<Term> {
    variables.iter().copied().map(Term::Var).collect()
}

/// Whether an atom has the variable, bound or free.
pub fn mentions(formula: &Formula, variable: Var) -> bool {
    fn within(terms: &[Term], variable: Var) -> bool {
        terms.iter().any(|term| match term {
            Term::App(_, arguments) => within(arguments, variable),
            _ => *term == Term::Var(variable),
        })
    }
    let mut found = false;
    formula.for_each_atom(&mut |atom| found |= within(&atom.arguments, variable));
    found
}

pub fn parts_mut(formula: &mut Formula) -> &mut [Formula] {
    match formula {
        Formula::Atom(_) => &mut [],
        Formula::And(parts) | Formula::Or(parts) => parts,
        Formula::Implies(pair) | Formula::Iff(pair) => &mut pair[..],
        Formula::Not(body) | Formula::Forall(_, body) | Formula::Exists(_, body) => {
            std::slice::from_mut(body)
        }
    }
}

/// Puts a constant for the free occurrences of a variable in a function-free formula.
pub fn substitute(formula: &mut Formula, variable: Var, value: Const) {
    match formula {
        Formula::Atom(Atom { arguments, .. }) => {
            let places = arguments
                .iter_mut()
                .filter(|term| **term == Term::Var(variable));
            places.for_each(|term| *term = Term::Const(value));
        }
        Formula::Forall(bound, _) | Formula::Exists(bound, _) if bound.contains(&variable) => {}
        _ => parts_mut(formula)
            .iter_mut()
            .for_each(|part| substitute(part, variable, value)),
    }
}
