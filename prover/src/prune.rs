//! Pruning by predicate: a clause goes if the data can never fire it, or if it can contribute
//! neither to a query nor to a contradiction. What remains mentions no pruned predicate.

use std::collections::BTreeSet;

use gq_certs::{Clause, Closure, Literal, Pred, Problem, Step, StepId, Term};

use crate::clauses::{compound_terms, is_tautology, literal, negatives};
use crate::derivation::Derivation;
use crate::trans::InputClause;

/// The predicates that a countermodel may take to hold of nothing, and of everything.
#[derive(Default)]
pub struct Pruning {
    pub empty: Vec<Pred>,
    pub full: Vec<Pred>,
}

/// Records the clauses that remain as steps, with the Domain steps that they need.
/// Without `by_data`, any predicate may yet get facts; without `by_query`, any may be asked about.
pub fn prune(
    problem: &Problem,
    mut inputs: Vec<InputClause>,
    by_data: bool,
    by_query: bool,
    derivation: &mut Derivation,
) -> (Pruning, Vec<StepId>) {
    let signature = &problem.signature;
    let count = derivation.arities.len();
    inputs.retain(|input| !is_tautology(&input.clause));

    let mut reachable = if by_data {
        with_facts(problem, count)
    } else {
        vec![true; count]
    };
    retain_triggered(&mut inputs, |input| &input.clause, false, &mut reachable);

    let mut relevant = vec![false; count];
    relevant[..signature.predicates.len()].fill(!by_query);
    (0..problem.queries.len()).for_each(|query| relevant[signature.answer(query).index()] = true);
    retain_triggered(&mut inputs, |input| &input.clause, true, &mut relevant);

    let all = || (0..count as u32).map(Pred);
    let pruning = Pruning {
        empty: all().filter(|p| !reachable[p.index()]).collect(),
        full: all()
            .filter(|p| reachable[p.index()] && !relevant[p.index()])
            .collect(),
    };
    let mut steps = Vec::with_capacity(inputs.len());
    for InputClause {
        trans,
        index,
        clause,
    } in inputs
    {
        let needs_dom = relevant[signature.dom().index()];
        let domains = if needs_dom {
            domain_clauses(&clause, signature.dom())
        } else {
            Vec::new()
        };
        steps.push(derivation.push(Step::Clause {
            trans,
            index,
            conclusion: clause,
        }));
        steps.extend(
            domains
                .into_iter()
                .map(|conclusion| derivation.push(Step::Domain { conclusion })),
        );
    }
    (pruning, steps)
}

/// Prunes a closed set by the data. It stays closed, since whatever its remaining clauses derive,
/// and whatever covers that, can fire too.
pub fn prune_closure(
    problem: &Problem,
    derivation: &Derivation,
    closure: &mut Closure,
    pruning: &mut Pruning,
) {
    let mut reachable = with_facts(problem, derivation.arities.len());
    // Derived clauses reach no predicate that their premises do not.
    let underived = derivation
        .steps
        .iter()
        .filter(|step| !matches!(step, Step::Infer { .. }));
    let mut clauses: Vec<&Clause> = underived.filter_map(Step::conclusion).collect();
    retain_triggered(&mut clauses, |clause| clause, false, &mut reachable);
    let can_fire = |step: StepId| {
        derivation.steps[step.index()]
            .conclusion()
            .is_some_and(|clause| clause.iter().all(|l| reachable[l.atom.predicate.index()]))
    };
    closure.kept.retain(|&step| can_fire(step));
    closure.transformed.retain(|&step| can_fire(step));
    pruning
        .full
        .iter()
        .for_each(|p| reachable[p.index()] = true);
    pruning.empty = (0..reachable.len() as u32)
        .map(Pred)
        .filter(|p| !reachable[p.index()])
        .collect();
}

/// Marks the predicates that hold of something from the start.
fn with_facts(problem: &Problem, count: usize) -> Vec<bool> {
    let mut marked = vec![false; count];
    let built_in = [problem.signature.dom(), problem.signature.named()];
    problem
        .facts
        .iter()
        .map(|facts| facts.predicate)
        .chain(built_in)
        .for_each(|p| marked[p.index()] = true);
    marked
}

/// Says of each compound term that it is in `dom` wherever the clause's negative literals apply.
fn domain_clauses(clause: &Clause, dom: Pred) -> Vec<Clause> {
    let terms: BTreeSet<&Term> = clause
        .iter()
        .flat_map(|l| compound_terms(&l.atom))
        .collect();
    let exists = |term: &Term| literal(true, dom, vec![term.clone()]);
    terms
        .into_iter()
        .map(|term| negatives(clause).cloned().chain([exists(term)]).collect())
        .collect()
}

/// Keeps the clauses whose literals of this sign all have marked predicates, marking the
/// predicates of their other literals in turn.
fn retain_triggered<T>(
    inputs: &mut Vec<T>,
    clause: impl Fn(&T) -> &Clause,
    positive: bool,
    marked: &mut [bool],
) {
    let predicate = |literal: &Literal| literal.atom.predicate.index();
    let mut waiting = vec![Vec::new(); marked.len()];
    let mut missing = vec![0u32; inputs.len()];
    for (index, input) in inputs.iter().enumerate() {
        for literal in clause(input)
            .iter()
            .filter(|l| l.positive == positive && !marked[predicate(l)])
        {
            waiting[predicate(literal)].push(index);
            missing[index] += 1;
        }
    }
    let mut ready: Vec<usize> = (0..inputs.len())
        .filter(|&index| missing[index] == 0)
        .collect();
    while let Some(index) = ready.pop() {
        for literal in clause(&inputs[index])
            .iter()
            .filter(|l| l.positive != positive)
        {
            marked[predicate(literal)] = true;
            for woken in std::mem::take(&mut waiting[predicate(literal)]) {
                missing[woken] -= 1;
                if missing[woken] == 0 {
                    ready.push(woken);
                }
            }
        }
    }
    let mut missing = missing.into_iter();
    inputs.retain(|_| missing.next() == Some(0));
}
