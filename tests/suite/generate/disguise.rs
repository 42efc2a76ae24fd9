//! The same problem in another order and with other numbers for its symbols and variables.
//! The numbers decide the prover's orderings, so its search takes another course.

use gq_certs::{Const, Constants, Formula, Func, Pred, Problem, Symbol, Term, Var};

use super::Dice;
use super::syntax::{VARIABLES, add_fact, parts_mut, take_facts};

/// For each old number, the new one.
struct Renaming {
    predicates: Vec<u32>,
    functions: Vec<u32>,
    constants: Vec<u32>,
    variables: Vec<u32>,
}

/// Queries keep their order and constants their texts, so the results must be equal.
pub fn disguised(original: &Problem, dice: &mut Dice) -> Problem {
    let mut problem = original.clone();
    let old = &original.signature;
    let renaming = Renaming {
        predicates: dice.permutation(old.predicates.len()),
        functions: dice.permutation(old.functions.len()),
        constants: dice.permutation(old.constants.len()),
        variables: dice.permutation(VARIABLES as usize),
    };
    problem.signature.predicates = renamed(&old.predicates, &renaming.predicates);
    problem.signature.functions = renamed(&old.functions, &renaming.functions);
    problem.signature.constants = Constants::default();
    let mut order: Vec<(u32, u32)> = renaming.constants.iter().copied().zip(0..).collect();
    order.sort_unstable();
    for (kind, text) in order
        .iter()
        .filter_map(|&(_, number)| old.constants.get(Const(number)))
    {
        problem.signature.constants.push(kind, text);
    }

    let mut facts = take_facts(&mut problem);
    dice.shuffle(&mut facts);
    for (predicate, row) in facts {
        let row: Vec<Const> = row
            .iter()
            .map(|c| Const(renaming.constants[c.index()]))
            .collect();
        add_fact(
            &mut problem,
            Pred(renaming.predicates[predicate.index()]),
            &row,
        );
    }
    dice.shuffle(&mut problem.statements);
    for statement in &mut problem.statements {
        renaming.formula(&mut statement.formula, dice);
    }
    for query in &mut problem.queries {
        dice.shuffle(&mut query.cases);
        for case in &mut query.cases {
            renaming.terms(&mut case.answer);
            renaming.formula(&mut case.body.formula, dice);
        }
    }
    problem
}

fn renamed(symbols: &[Symbol], numbers: &[u32]) -> Vec<Symbol> {
    let mut new = symbols.to_vec();
    for (symbol, number) in symbols.iter().zip(numbers) {
        let (name, arity) = (format!("n{number}"), symbol.arity);
        new[*number as usize] = Symbol { name, arity };
    }
    new
}

impl Renaming {
    fn formula(&self, formula: &mut Formula, dice: &mut Dice) {
        match formula {
            Formula::Atom(atom) => {
                atom.predicate = Pred(self.predicates[atom.predicate.index()]);
                self.terms(&mut atom.arguments);
            }
            Formula::Forall(bound, _) | Formula::Exists(bound, _) => {
                bound
                    .iter_mut()
                    .for_each(|v| *v = Var(self.variables[v.index()]));
                dice.shuffle(bound);
            }
            Formula::Implies(_) => {}
            _ => dice.shuffle(parts_mut(formula)),
        }
        parts_mut(formula)
            .iter_mut()
            .for_each(|part| self.formula(part, dice));
    }

    fn terms(&self, terms: &mut [Term]) {
        for term in terms {
            match term {
                Term::Var(variable) => *variable = Var(self.variables[variable.index()]),
                Term::Const(constant) => *constant = Const(self.constants[constant.index()]),
                Term::App(function, arguments) => {
                    *function = Func(self.functions[function.index()]);
                    self.terms(arguments);
                }
            }
        }
    }
}
