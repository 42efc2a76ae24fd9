//! From the derivation to a certificate or a saved saturation: keeps the steps that the claim
//! needs, and numbers them and their symbols anew.

mod disclosure;
mod numbering;
pub mod symbols;

use gq_certs::{
    Certificate, Claim, Closure, Const, Evidence, Model, Pred, Problem, Saturation, Step, StepId,
    Term,
};

use crate::derivation::Derivation;
use numbering::Numbering;
use symbols::{Slot, in_step, introduced};

/// What the steps of a certificate must reach.
pub struct Roots {
    /// The steps that the ground phase recorded.
    pub steps: Vec<StepId>,
    /// Keep every step, needed or not.
    pub everything: bool,
}

pub fn certificate(
    mut problem: Problem,
    mut derivation: Derivation,
    claim: Claim,
    mut evidence: Option<Evidence>,
    roots: &Roots,
) -> Certificate {
    let closure = evidence
        .as_ref()
        .and_then(|evidence| evidence.closure.as_ref());
    let kept = needed_steps(&mut derivation, roots, evidence.is_some(), closure);
    let mut numbering = Numbering::new(&derivation, problem.statements.len());
    let built_in = built_in_predicates(&problem);
    match evidence {
        Some(_) => take_whole(&problem, &mut numbering),
        None => disclosure::restrict(&mut problem, &mut derivation, &kept, &mut numbering),
    }
    built_in.for_each(|predicate| _ = numbering.predicates.take(predicate));
    let steps = renumbered_steps(derivation, &kept, &mut numbering);
    if let Some(evidence) = &mut evidence {
        evidence.empty = evidence
            .empty
            .iter()
            .filter_map(|&p| numbering.predicate(p))
            .collect();
        let renumber = |model: &mut Model| {
            model.retain_mut(|(p, _)| numbering.predicate(*p).map(|new| *p = new).is_some())
        };
        evidence
            .models
            .iter_mut()
            .chain([&mut evidence.common])
            .for_each(renumber);
        evidence
            .closure
            .iter_mut()
            .for_each(|closure| renumber_closure(closure, &mut numbering));
    }
    Certificate {
        problem,
        claim,
        steps,
        evidence,
    }
}

pub fn saturation(
    problem: Problem,
    mut derivation: Derivation,
    full: Vec<Pred>,
    mut closure: Closure,
    everything: bool,
) -> Saturation {
    let kept = needed_steps(
        &mut derivation,
        &Roots {
            steps: Vec::new(),
            everything,
        },
        true,
        Some(&closure),
    );
    let mut numbering = Numbering::new(&derivation, problem.statements.len());
    take_whole(&problem, &mut numbering);
    built_in_predicates(&problem).for_each(|predicate| _ = numbering.predicates.take(predicate));
    let steps = renumbered_steps(derivation, &kept, &mut numbering);
    renumber_closure(&mut closure, &mut numbering);
    Saturation {
        problem,
        steps,
        full,
        closure,
    }
}

/// `dom`, `named` and the queries' answer predicates.
fn built_in_predicates(problem: &Problem) -> std::ops::Range<u32> {
    problem.signature.dom().0..problem.signature.answer(problem.queries.len()).0
}

/// Leaves the problem's numbers as they are. Trans comes first and is then kept whole, so the
/// full predicates, the Skolem functions and the elements of models keep theirs too.
fn take_whole(problem: &Problem, numbering: &mut Numbering) {
    let signature = &problem.signature;
    for (numbers, count) in [
        (&mut numbering.predicates, signature.predicates.len()),
        (&mut numbering.functions, signature.functions.len()),
        (&mut numbering.constants, signature.constants.len()),
        (&mut numbering.statements, problem.statements.len()),
    ] {
        (0..count as u32).for_each(|old| _ = numbers.take(old));
    }
}

fn needed_steps(
    derivation: &mut Derivation,
    roots: &Roots,
    whole_problem: bool,
    closure: Option<&Closure>,
) -> Vec<bool> {
    let is_root = |step: &Step| {
        let is_basic = matches!(step, Step::Trans { .. } | Step::Witness { term: None, .. });
        roots.everything || whole_problem && is_basic
    };
    let mut kept: Vec<bool> = derivation.steps.iter().map(is_root).collect();
    let closed = closure
        .into_iter()
        .flat_map(|c| c.kept.iter().chain(&c.separated).chain(&c.transformed));
    roots
        .steps
        .iter()
        .chain(closed)
        .for_each(|step| kept[step.index()] = true);
    let mut used = vec![false; derivation.arities.len()];
    for (index, step) in derivation.steps.iter_mut().enumerate().rev() {
        kept[index] |= matches!(step, Step::Define { definer, .. } if used[definer.index()]);
        if kept[index] {
            // A Domain step follows the input clause that brings in its symbols.
            if matches!(step, Step::Domain { .. }) {
                kept[index.saturating_sub(1)] = true;
            }
            in_step(step, &mut |slot| match slot {
                Slot::Step(cited) => kept[cited.index()] = true,
                Slot::Predicate(predicate) => used[predicate.index()] = true,
                _ => {}
            });
        }
    }
    kept
}

fn renumbered_steps(derivation: Derivation, kept: &[bool], numbering: &mut Numbering) -> Vec<Step> {
    let mut steps = Vec::new();
    for (mut step, old) in derivation
        .steps
        .into_iter()
        .zip(0..)
        .filter(|&(_, old)| kept[old as usize])
    {
        // A proof may use an element only because every element would do. If nothing kept tells
        // of that element, any will take its place.
        match &mut step {
            Step::Witness { term, .. } => {
                term.take_if(|term| matches!(term, Term::App(function, _) if numbering.functions.get(function.0).is_none()));
                symbols::in_terms(term.as_mut_slice(), &mut |slot| {
                    name_stranger(slot, numbering, &mut steps)
                });
            }
            Step::Ground { .. } | Step::Instance { .. } => in_step(&mut step, &mut |slot| {
                name_stranger(slot, numbering, &mut steps)
            }),
            _ => {}
        }
        introduced(&mut step, &mut |slot| numbering.take(slot));
        numbering.steps.take(old);
        in_step(&mut step, &mut |slot| numbering.apply(slot));
        steps.push(step);
    }
    steps
}

fn name_stranger(slot: Slot, numbering: &mut Numbering, steps: &mut Vec<Step>) {
    if let Slot::Constant(&mut old) = slot
        && numbering.constants.take(old.0)
    {
        let mut constant: Const = old;
        numbering.apply(Slot::Constant(&mut constant));
        numbering.steps.skip();
        steps.push(Step::Witness {
            constant,
            term: None,
        });
    }
}

fn renumber_closure(closure: &mut Closure, numbering: &mut Numbering) {
    let steps = closure
        .kept
        .iter_mut()
        .chain(&mut closure.separated)
        .chain(&mut closure.transformed);
    steps.for_each(|step| numbering.apply(Slot::Step(step)));
    let rank = |old: usize| closure.ranks.get(old).copied().unwrap_or(0);
    closure.ranks = numbering.predicates.kept().into_iter().map(rank).collect();
}
