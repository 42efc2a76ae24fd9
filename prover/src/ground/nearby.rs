//! Proves many candidate answers cheaply. Each call of a SAT solver takes time in the size of its
//! whole problem, but most answers follow from the few instances around them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::Cases;
use super::sat::{Link, Proof, Solver};
use crate::budget::{Budget, Exhausted};

/// How many instances around a candidate are looked at.
const NEIGHBOURHOOD: usize = 100;
/// A solver is replaced once it has this many.
const CAPACITY: usize = 300;

/// A solver for some of the instances, with variables of its own.
struct Excerpt {
    solver: Solver,
    instances: Vec<usize>,
    included: FxHashSet<usize>,
    /// The solver's variables from 1 on, and the way back.
    variables: Vec<i32>,
    own: FxHashMap<i32, i32>,
}

/// An excerpt's proof in the terms of all instances, with each candidate that it proves and the
/// clause that does.
pub type Lemmas = (Proof, Vec<(i32, usize)>);

/// Takes the candidates that follow from their neighbourhoods out of the list.
pub fn prove(
    cases: &Cases,
    candidates: &mut Vec<i32>,
    budget: &mut Budget,
) -> Result<Vec<Lemmas>, Exhausted> {
    let mut occurrences: FxHashMap<i32, Vec<usize>> = FxHashMap::default();
    for (number, instance) in cases
        .instances
        .iter()
        .enumerate()
        .filter(|(_, instance)| instance.rule.is_some())
    {
        for literal in &cases.literals[instance.literals.clone()] {
            occurrences.entry(literal.abs()).or_default().push(number);
        }
    }
    let (mut lemmas, mut open) = (Vec::new(), Vec::new());
    let mut waiting = candidates.iter().copied().peekable();
    while waiting.peek().is_some() {
        let (mut excerpt, mut batch, mut proved) = (Excerpt::new(), Vec::new(), Vec::new());
        while let Some(candidate) = waiting.next_if(|_| excerpt.instances.len() < CAPACITY) {
            excerpt.add_around(candidate, cases, &occurrences);
            batch.push(candidate);
        }
        let mut is_excluded = vec![false; excerpt.variables.len() + 1];
        for candidate in batch {
            let (own, last) = (excerpt.own[&candidate], excerpt.variables.len() as i32);
            if !is_excluded[own as usize] {
                let Some(values) = excerpt.solver.solve(Some(-own), last, budget)? else {
                    proved.push((candidate, excerpt.solver.proof().conclusion));
                    continue;
                };
                is_excluded
                    .iter_mut()
                    .zip(values)
                    .for_each(|(excluded, holds)| *excluded |= !holds);
            }
            open.push(candidate);
        }
        budget.spend(10 * CAPACITY)?;
        if !proved.is_empty() {
            lemmas.push((excerpt.into_proof(), proved));
        }
    }
    *candidates = open;
    Ok(lemmas)
}

impl Excerpt {
    fn new() -> Self {
        Excerpt {
            solver: Solver::new(),
            instances: Vec::new(),
            included: FxHashSet::default(),
            variables: Vec::new(),
            own: FxHashMap::default(),
        }
    }

    fn add_around(
        &mut self,
        candidate: i32,
        cases: &Cases,
        occurrences: &FxHashMap<i32, Vec<usize>>,
    ) {
        let (mut reached, mut next, mut seen) = (vec![candidate], 0, FxHashSet::default());
        while let Some(variable) = reached.get(next).filter(|_| seen.len() < NEIGHBOURHOOD) {
            next += 1;
            for &number in occurrences[variable]
                .iter()
                .take(NEIGHBOURHOOD / 4)
                .filter(|&&number| seen.insert(number))
            {
                let literals = &cases.literals[cases.instances[number].literals.clone()];
                reached.extend(literals.iter().map(|literal| literal.abs()));
                if self.included.insert(number) {
                    let clause: Vec<i32> = literals
                        .iter()
                        .map(|&literal| self.literal(literal))
                        .collect();
                    self.solver.add(&clause);
                    self.instances.push(number);
                }
            }
        }
    }

    fn literal(&mut self, literal: i32) -> i32 {
        let own = self.own.entry(literal.abs()).or_insert_with(|| {
            self.variables.push(literal.abs());
            self.variables.len() as i32
        });
        *own * literal.signum()
    }

    fn into_proof(self) -> Proof {
        let mut proof = self.solver.into_proof();
        for literal in &mut proof.literals {
            *literal = self.variables[literal.unsigned_abs() as usize - 1] * literal.signum();
        }
        for link in &mut proof.links {
            if let Link::Original(number) = link {
                *number = self.instances[*number];
            }
        }
        proof
    }
}
