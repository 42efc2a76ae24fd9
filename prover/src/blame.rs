//! Names the statement that takes a problem out of the decidable class.

use gq_certs::{Choice, Problem, Statement, Step, StepId, Subject};

use crate::derivation::Derivation;
use crate::run::Unfinished;

pub fn function_symbols(problem: &Problem, statement: &Statement) -> Unfinished {
    Unfinished::Outside(format!(
        "{} has function symbols and is not a loosely guarded clause",
        describe(problem, statement)
    ))
}

/// For a main premise whose positive literal reaches outside the part with the top variables.
pub fn outside_class(problem: &Problem, derivation: &Derivation, main: StepId) -> Unfinished {
    let culprit = source(problem, derivation, main)
        .map_or("a rule".into(), |statement| describe(problem, statement));
    Unfinished::Outside(format!(
        "{culprit} is not guarded and applies to an invented element, which is outside the decidable class"
    ))
}

fn describe(problem: &Problem, statement: &Statement) -> String {
    let file = problem
        .sources
        .get(statement.origin.source as usize)
        .map_or("", |source| &source.name);
    let place = match statement.origin.line {
        0 => file.to_owned(),
        line => format!("{file}:{line}"),
    };
    match [&statement.label, &statement.axiom]
        .into_iter()
        .find(|name| !name.is_empty())
    {
        Some(name) => format!("the formula {name} ({place})"),
        None => format!("the formula at {place}"),
    }
}

/// Follows main premises back to a Trans step, and definers out to a statement that uses them.
fn source<'a>(
    problem: &'a Problem,
    derivation: &Derivation,
    mut step: StepId,
) -> Option<&'a Statement> {
    loop {
        let later = || derivation.steps.iter().zip(0..).skip(step.index() + 1);
        step = match &derivation.steps[step.index()] {
            Step::Trans {
                subject: Subject::Statement(index),
                ..
            } => return problem.statements.get(*index as usize),
            Step::Trans {
                subject: Subject::Query { query, case },
                ..
            } => {
                return Some(
                    &problem
                        .queries
                        .get(*query as usize)?
                        .cases
                        .get(*case as usize)?
                        .body,
                );
            }
            Step::Trans {
                subject: Subject::Unfold { definer, .. } | Subject::Fold { definer },
                ..
            } => {
                let names_it =
                    |choice: &Choice| matches!(choice, Choice::Name(name, _) if name == definer);
                StepId(later().find(|(user, _)| matches!(user, Step::Trans { plan, .. } if plan.iter().any(names_it)))?.1)
            }
            // The Sep step that made a subquery follows it directly.
            Step::Subquery { .. } => *later().next()?.0.cited().first()?,
            Step::Sep { premise, .. } => *premise,
            other => *other.cited().last()?,
        };
    }
}
