//! Constructors of formulas that leave out `true` and `false`, and statements made of them.
//! Variables are numbered by their depth of nesting.

use gq_certs::{Atom, Formula, Origin, Pred, Statement, Term, Var};

pub const TRUE: Formula = Formula::And(Vec::new());
pub const FALSE: Formula = Formula::Or(Vec::new());
pub const X: Term = var(0);
pub const Y: Term = var(1);

pub const fn var(number: u32) -> Term {
    Term::Var(Var(number))
}

pub fn atom(predicate: Pred, arguments: &[&Term]) -> Formula {
    Formula::Atom(Atom {
        predicate,
        arguments: arguments.iter().copied().cloned().collect(),
    })
}

pub fn not(formula: Formula) -> Formula {
    match formula {
        Formula::Not(inner) => *inner,
        _ if formula == TRUE => FALSE,
        _ if formula == FALSE => TRUE,
        _ => Formula::Not(Box::new(formula)),
    }
}

pub fn and(parts: impl IntoIterator<Item = Formula>) -> Formula {
    let flatten = |part| match part {
        Formula::And(inner) => inner,
        other => vec![other],
    };
    junction(
        parts.into_iter().flat_map(flatten).collect(),
        FALSE,
        Formula::And,
    )
}

pub fn or(parts: impl IntoIterator<Item = Formula>) -> Formula {
    let flatten = |part| match part {
        Formula::Or(inner) => inner,
        other => vec![other],
    };
    junction(
        parts.into_iter().flat_map(flatten).collect(),
        TRUE,
        Formula::Or,
    )
}

fn junction(parts: Vec<Formula>, deciding: Formula, join: fn(Vec<Formula>) -> Formula) -> Formula {
    if parts.contains(&deciding) {
        return deciding;
    }
    <[Formula; 1]>::try_from(parts).map_or_else(join, |[only]| only)
}

pub fn implies(condition: Formula, consequence: Formula) -> Formula {
    if condition == FALSE || consequence == TRUE {
        TRUE
    } else if condition == TRUE {
        consequence
    } else if consequence == FALSE {
        not(condition)
    } else {
        Formula::Implies(Box::new([condition, consequence]))
    }
}

pub fn all(variables: impl IntoIterator<Item = u32>, body: Formula) -> Formula {
    quantified(variables, body, Formula::Forall)
}

pub fn some(variables: impl IntoIterator<Item = u32>, body: Formula) -> Formula {
    quantified(variables, body, Formula::Exists)
}

fn quantified(
    variables: impl IntoIterator<Item = u32>,
    body: Formula,
    quantifier: fn(Vec<Var>, Box<Formula>) -> Formula,
) -> Formula {
    let variables: Vec<Var> = variables.into_iter().map(Var).collect();
    if variables.is_empty() || body == TRUE || body == FALSE {
        return body;
    }
    quantifier(variables, Box::new(body))
}

/// The formula's truth if every atom that holds [`X`] is false, where that decides it.
/// This is its truth of a data value, which is in no class and has no properties.
pub fn truth_of_values(formula: &Formula) -> Option<bool> {
    let mut parts = formula.parts().iter().map(truth_of_values);
    match formula {
        Formula::Atom(atom) => atom.arguments.contains(&X).then_some(false),
        Formula::Not(_) => parts.next()?.map(|truth| !truth),
        Formula::And(_) => decide(parts, false),
        Formula::Or(_) => decide(parts, true),
        Formula::Implies(_) => {
            let condition = parts.next()?.map(|truth| !truth);
            decide(parts.chain([condition]), true)
        }
        Formula::Iff(_) => None,
        Formula::Forall(..) | Formula::Exists(..) => parts.next()?,
    }
}

/// The truth of a junction that one part with the `deciding` truth decides.
fn decide(parts: impl Iterator<Item = Option<bool>>, deciding: bool) -> Option<bool> {
    let mut otherwise = Some(!deciding);
    for part in parts {
        match part {
            Some(truth) if truth == deciding => return part,
            Some(_) => {}
            None => otherwise = None,
        }
    }
    otherwise
}

/// A statement of a closed formula, with the axiom that it translates.
pub fn statement(origin: Origin, axiom: String, formula: Formula) -> Statement {
    let name = |number| match number {
        0..3 => ["X", "Y", "Z"][number as usize].to_owned(),
        _ => format!("X{number}"),
    };
    Statement {
        label: String::new(),
        origin,
        axiom,
        variables: (0..variables(&formula)).map(name).collect(),
        formula,
    }
}

fn variables(formula: &Formula) -> u32 {
    let bound = match formula {
        Formula::Forall(bound, _) | Formula::Exists(bound, _) => bound.as_slice(),
        _ => &[],
    };
    let inner = formula.parts().iter().map(variables);
    bound
        .iter()
        .map(|v| v.0 + 1)
        .chain(inner)
        .max()
        .unwrap_or(0)
}
