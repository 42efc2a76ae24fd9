//! An independent opinion by brute force: a small countermodel refutes a Yes, and a contradiction
//! among a few instances refutes a No. It may find neither, but what it finds is certain.

mod grounding;

use std::collections::{BTreeMap, BTreeSet};

use gq_certs::{Const, Problem, QueryResult, Verdict};

pub use grounding::{GroundAtom, matched};
use grounding::{Grounding, World, tuples};

/// How many elements a countermodel may have beside the constants.
const EXTRA_ELEMENTS: u32 = 2;
/// How often invented elements join the range of the quantifiers, and how many at a time.
const ROUNDS: usize = 4;
const JOINING: usize = 2;

/// "This tuple follows for the query of this index"; with no query, "there is no model".
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Goal(pub Option<usize>, pub Vec<Const>);

/// Fails if the oracle can show that the results are false of the problem.
pub fn judge(problem: &Problem, results: &[QueryResult]) -> Result<(), String> {
    let (affirmed, denied) = assertions(problem, results);
    if let Some(goal) = refuted(problem, affirmed).first() {
        return Err(format!("{goal:?} has a countermodel, against {results:?}"));
    }
    match proved(problem, denied).first() {
        Some(goal) => Err(format!("{goal:?} follows, against {results:?}")),
        None => Ok(()),
    }
}

/// The goals of which the results say that they follow, and that they do not.
pub fn assertions(problem: &Problem, results: &[QueryResult]) -> (Vec<Goal>, Vec<Goal>) {
    let (mut affirmed, mut denied) = (Vec::new(), Vec::new());
    for (index, result) in results.iter().enumerate() {
        match &result.verdict {
            Verdict::Yes => affirmed.push(Goal(Some(index), Vec::new())),
            Verdict::No => denied.push(Goal(Some(index), Vec::new())),
            Verdict::Inconsistent => affirmed = vec![Goal(None, Vec::new())],
            Verdict::Consistent => denied.push(Goal(None, Vec::new())),
            Verdict::Answers(answers) => {
                let listed: BTreeSet<Vec<&str>> = answers.iter().collect();
                for tuple in candidates(problem, answers.columns().len()) {
                    let is_listed = listed.contains(&spelled(problem, &tuple));
                    let side = if is_listed {
                        &mut affirmed
                    } else {
                        &mut denied
                    };
                    side.push(Goal(Some(index), tuple));
                }
            }
            Verdict::Unknown(_) => {
                for found in result.found.iter().flat_map(|found| found.iter()) {
                    let mut tuples = candidates(problem, found.len());
                    tuples.retain(|tuple| spelled(problem, tuple) == found);
                    assert!(!tuples.is_empty(), "{found:?} is not of named constants");
                    affirmed.extend(tuples.into_iter().map(|tuple| Goal(Some(index), tuple)));
                }
            }
        }
    }
    (affirmed, denied)
}

/// All tuples of named constants.
pub fn candidates(problem: &Problem, width: usize) -> Vec<Vec<Const>> {
    let constants = &problem.signature.constants;
    let mut named: Vec<Const> = (0..constants.len() as u32).map(Const).collect();
    named.retain(|&constant| constants.is_named(constant));
    tuples(&named, width)
}

pub fn spelled<'a>(problem: &'a Problem, tuple: &[Const]) -> Vec<&'a str> {
    let text = |&cell| problem.signature.constants.get(cell).expect("a constant").1;
    tuple.iter().map(text).collect()
}

/// The goals that have a small countermodel. Without equality, constants may be taken to differ.
pub fn refuted(problem: &Problem, goals: Vec<Goal>) -> Vec<Goal> {
    let (mut open, least) = (goals.clone(), least_size(problem));
    for size in least..=least + EXTRA_ELEMENTS {
        let range: Vec<Const> = (0..size).map(Const).collect();
        if !open.is_empty()
            && let Some(mut grounding) = Grounding::new(problem, &range, World::Finite)
        {
            open.retain(|goal| has_solution(&mut grounding, problem, goal) != Some(true));
        }
    }
    goals
        .into_iter()
        .filter(|goal| !open.contains(goal))
        .collect()
}

/// The goals whose denial contradicts some instances of the statements.
pub fn proved(problem: &Problem, goals: Vec<Goal>) -> Vec<Goal> {
    let (open, _) = explore(problem, goals.clone());
    goals
        .into_iter()
        .filter(|goal| !open.contains(goal))
        .collect()
}

/// The atoms of the first few elements of some model, or of what looks like one so far.
pub fn glimpse(problem: &Problem) -> Vec<GroundAtom> {
    explore(problem, vec![Goal(None, Vec::new())]).1
}

/// Grounds over ever more invented elements. Gives the goals left unproved, and the last solution.
fn explore(problem: &Problem, mut open: Vec<Goal>) -> (Vec<Goal>, Vec<GroundAtom>) {
    let first = least_size(problem);
    let mut range: Vec<Const> = (0..first).map(Const).collect();
    let (mut inventions, mut solution) = (BTreeMap::new(), Vec::new());
    for _ in 0..ROUNDS {
        let world = World::Herbrand(&mut inventions, first);
        let Some(mut grounding) = Grounding::new(problem, &range, world) else {
            break;
        };
        let mut needed = BTreeSet::new();
        open.retain(|goal| {
            let found = has_solution(&mut grounding, problem, goal);
            if found == Some(true) {
                needed.extend(grounding.needed());
                solution = grounding.true_atoms();
            }
            found != Some(false)
        });
        needed.retain(|element| !range.contains(element));
        if needed.is_empty() {
            break;
        }
        range.extend(needed.into_iter().take(JOINING));
    }
    (open, solution)
}

fn has_solution(grounding: &mut Grounding, problem: &Problem, goal: &Goal) -> Option<bool> {
    let query = goal.0.map(|index| &problem.queries[index]);
    let denial = grounding.denial(query, &goal.1)?;
    Some(grounding.is_satisfiable(denial))
}

fn least_size(problem: &Problem) -> u32 {
    problem.signature.constants.len().max(1) as u32
}
