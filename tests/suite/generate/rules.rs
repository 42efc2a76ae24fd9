//! The signature, statements and facts of a random problem of each family.
//! The first rules get facts that fire them.

use gq_certs::{Atom, Const, Formula, Func, Kind, Problem, Signature, Source, Symbol, Term, Var};

use super::formulas::Words;
use super::syntax::{add_fact, exists, forall, implies, not, statement, terms, variables};
use super::{Dice, Family};

pub fn theory(dice: &mut Dice, family: Family) -> Problem {
    let signature = signature(dice, family);
    let words = Words(&signature);
    let mut problem = Problem::default();
    let (name, digest) = ("generated".to_owned(), [0; 32]);
    problem.sources.push(Source { name, digest });
    let nests = matches!(family, Family::Nested | Family::FirstOrder);
    let count = if nests {
        dice.between(1, 4)
    } else {
        dice.between(2, 7)
    };
    let mut seeds = dice.some(0, 3 * size(), |dice| words.atom(dice, &[], &[]));
    for index in 0..count * (2 * size() - 1) {
        let formula = match family {
            Family::Nested if index == 0 || dice.one_in(2) => words.quantified(dice, &[], 3, true),
            Family::FirstOrder if dice.one_in(2) => words.quantified(dice, &[], 3, false),
            Family::FirstOrder => words.nested(dice, &[], 4, false),
            Family::Clauses if !dice.one_in(3) => clause(dice, words),
            Family::Chains if index == 1 || dice.one_in(8) => chain(dice, words),
            _ => {
                let (scope, body, frontier) = body(dice, words, family);
                if index == 0 || dice.one_in(4) {
                    seeds.push(Formula::And(body.clone()));
                }
                let head = head(dice, words, family, &frontier, index);
                forall(&scope, implies(Formula::And(body), head))
            }
        };
        problem.statements.push(statement(formula));
    }
    for seed in seeds {
        plant(dice, seed, signature.constants.len(), &mut problem);
    }
    Problem {
        signature,
        ..problem
    }
}

/// Multiplies the predicates and facts. The rules grow faster, so that they still feed each other.
fn size() -> usize {
    crate::runs::setting("GQ_SIZE", 1) as usize
}

fn signature(dice: &mut Dice, family: Family) -> Signature {
    let symbols = |names: &[&str], arity| {
        let copies = (0..size()).map(|copy| "_".repeat(copy));
        let names = copies.flat_map(|copy| names.iter().map(move |name| format!("{name}{copy}")));
        names.map(|name| Symbol { name, arity }).collect::<Vec<_>>()
    };
    let mut signature = Signature::default();
    let unary = symbols(&["a", "b", "c", "d"][..dice.between(1, 4)], 1);
    let binary = symbols(&["r", "s", "u"][..dice.between(1, 3)], 2);
    let ternary = symbols(&["t", "w"][..dice.between(1, 2)], 3);
    signature.predicates = [symbols(&["p"], 0), unary, binary, ternary].concat();
    if family == Family::Clauses {
        signature.functions = [
            symbols(&["f", "g"], 1),
            symbols(&["h", "k"], 2),
            symbols(&["m"], 3),
        ]
        .concat();
    }
    for number in 0..dice.pick(&[0, 1, 1, 2, 2, 2, 2, 3, 3, 3]) {
        // No format has both function symbols and unknown values.
        let kind = if family != Family::Clauses && dice.one_in(10) {
            Kind::Unknown
        } else {
            Kind::Name
        };
        signature.constants.push(&kind, &format!("c{number}"));
    }
    signature
}

/// Adds an instance of the atoms as facts; with no constants, says that there is one.
fn plant(dice: &mut Dice, atoms: Formula, constants: usize, problem: &mut Problem) {
    if constants == 0 {
        // Most of these are vacuous, which is a trap of its own.
        return problem
            .statements
            .push(statement(exists(&variables(0, 4), atoms)));
    }
    let values = dice.some(16, 16, |dice| Const(dice.below(constants) as u32));
    atoms.for_each_atom(&mut |atom| {
        let value = |term: &Term| match term {
            Term::Var(variable) => values[variable.index()],
            Term::Const(constant) => *constant,
            Term::App(..) => unreachable!("bodies have no function symbols"),
        };
        let row: Vec<Const> = atom.arguments.iter().map(value).collect();
        add_fact(problem, atom.predicate, &row);
    });
}

/// A rule's variables, its body, and the variables that its head may use.
fn body(dice: &mut Dice, words: Words, family: Family) -> (Vec<Var>, Vec<Formula>, Vec<Var>) {
    let loose = matches!(family, Family::LooselyGuarded | Family::CliqueGuarded) && dice.one_in(2);
    let free = matches!(family, Family::FrontierGuarded | Family::Datalog) && dice.one_in(2);
    let width = if loose {
        dice.pick(&[2, 3, 3])
    } else {
        dice.pick(&[1, 1, 1, 2, 2, 2, 3])
    };
    let mut frontier = variables(0, width);
    let mut scope = frontier.clone();
    let mut body = match loose {
        true => words.loose_guard(dice, &scope, family == Family::CliqueGuarded),
        false => words.guard(dice, &scope),
    };
    if free {
        for next in variables(width, dice.between(1, 4 - width)) {
            let link = terms(&[dice.pick(&scope), next]);
            scope.push(next);
            body.push(words.atom(dice, &link, &terms(&scope)));
        }
    }
    body.extend(dice.some(0, 1, |dice| words.atom(dice, &[], &terms(&scope))));
    if family == Family::Datalog {
        frontier = scope.clone();
    }
    (scope, body, frontier)
}

fn head(dice: &mut Dice, words: Words, family: Family, frontier: &[Var], index: usize) -> Formula {
    let alternative = |dice: &mut Dice| {
        let invents = family != Family::Datalog && (index == 0 || dice.one_in(2));
        let invented = variables(4, if invents { dice.pick(&[1, 1, 1, 2]) } else { 0 });
        let all = terms(&[frontier, &invented].concat());
        let atom = |dice: &mut Dice| {
            let mut required = vec![dice.pick(frontier)];
            if invents {
                required.truncate(usize::from(!dice.one_in(3)));
                required.push(dice.pick(&invented));
            }
            let atom = words.atom(dice, &terms(&required), &all);
            if family != Family::Horn && frontier.len() > 1 && dice.one_in(6) {
                return Formula::Or(vec![twin(dice, &atom, frontier), atom]);
            }
            atom
        };
        exists(
            &invented,
            Formula::And(dice.some(1, 1 + 2 * invented.len().min(1), atom)),
        )
    };
    let alternatives = match family {
        _ if index > 1 && dice.one_in(12) => 0,
        Family::Horn => 1,
        Family::Disjunctive => dice.pick(&[1, 2, 2, 3]),
        _ => dice.pick(&[1, 1, 1, 2]),
    };
    Formula::Or(dice.some(alternatives, alternatives, alternative))
}

/// The atom with some of these variables exchanged: beside it in a clause, it calls for Factor.
fn twin(dice: &mut Dice, atom: &Formula, scope: &[Var]) -> Formula {
    let mut twin = atom.clone();
    if let Formula::Atom(Atom { arguments, .. }) = &mut twin {
        let scope = terms(scope);
        for term in arguments.iter_mut().filter(|term| scope.contains(term)) {
            *term = dice.pick(&scope);
        }
    }
    twin
}

/// `r(X, Y) & s(Y, Z) => u(X, Z)`, often with one predicate throughout.
fn chain(dice: &mut Dice, words: Words) -> Formula {
    let usual = words.predicate(dice, 2);
    let mut edge = |from, to| {
        let predicate = if dice.one_in(4) {
            words.predicate(dice, 2)
        } else {
            usual
        };
        let arguments = terms(&[Var(from), Var(to)]);
        Formula::Atom(Atom {
            predicate,
            arguments,
        })
    };
    let rule = implies(Formula::And(vec![edge(0, 1), edge(1, 2)]), edge(0, 2));
    forall(&variables(0, 3), rule)
}

/// A loosely guarded clause, with compound terms in literals of either sign.
fn clause(dice: &mut Dice, words: Words) -> Formula {
    let constants = words.0.constants.len();
    let scope = variables(
        0,
        dice.pick(&[0, 1, 1, 1, 1, 2, 2, 3])
            .max(usize::from(constants == 0)),
    );
    let mut arguments = terms(&scope);
    if scope.is_empty() || (scope.len() < 3 && constants > 0 && dice.one_in(6)) {
        arguments.push(Term::Const(Const(dice.below(constants) as u32)));
    } else if scope.len() < 3 && dice.one_in(8) {
        arguments.push(dice.pick(&arguments));
    }
    dice.shuffle(&mut arguments);
    let numbered = words.0.functions.iter().zip(0..);
    let fitting = numbered.filter(|(symbol, _)| symbol.arity as usize == arguments.len());
    let compound: Vec<Term> = fitting
        .map(|(_, number)| Term::App(Func(number), arguments.clone()))
        .collect();
    let guard = match scope.len() {
        0 | 1 if dice.one_in(3) => Vec::new(),
        3 if dice.one_in(2) => words.loose_guard(dice, &scope, false),
        _ => words.guard(dice, &scope),
    };
    let mut literals: Vec<Formula> = guard.into_iter().map(not).collect();
    let others = [terms(&scope), compound.clone()].concat();
    for index in 0..dice.pick(&[1, 1, 2, 2, 3]) {
        let required = [dice.pick(if index == 0 { &compound } else { &others })];
        let atom = words.atom(dice, &required, &others);
        if scope.len() > 1 && dice.one_in(3) {
            literals.push(twin(dice, &atom, &scope));
        }
        literals.push(if dice.one_in(4) { not(atom) } else { atom });
    }
    forall(&scope, Formula::Or(literals))
}
