//! Whatever changed certificate the kernel accepts, its claim is true of its own statements.
//! The changes are made in real certificates, and in saturations that the prover then builds on.

use std::cell::Cell;

use gq_certs::{
    Certificate, Claim, Evidence, Formula, Outcome, Pred, Problem, Rows, Saturation, Step,
};
use gqprove::Method;

use crate::generate::{Dice, Sample, add_fact, take_facts};
use crate::runs::{self, Finding, METHODS, Tested, for_all, hurried};
use crate::{mutation, oracle};

const MUTANTS_PER_CERTIFICATE: usize = 40;

thread_local! {
    /// How many forgeries the kernel has rejected, and how many it has rightly accepted.
    static TALLY: Cell<[u64; 2]> = const { Cell::new([0; 2]) };
}

/// Runs a property that calls [`judge`], and prints how the kernel decided.
fn tally(samples: u64, property: fn(Sample) -> Finding) {
    for_all(samples, property);
    let [rejected, accepted] = TALLY.get();
    println!("{rejected} rejected, {accepted} accepted and true");
    assert!(
        rejected > 0 && accepted > 0,
        "the changes are too mild or too wild"
    );
}

/// Fails if the kernel accepts the forgery and its claim can be shown to be false.
fn judge(forgery: &Certificate, original: Option<&Certificate>) -> Result<(), String> {
    let verified = gq_checker::verify(forgery);
    let mut tally = TALLY.get();
    tally[usize::from(verified.is_ok())] += 1;
    TALLY.set(tally);
    let is_known =
        original.is_some_and(|o| o.problem == forgery.problem && o.claim == forgery.claim);
    match verified {
        Ok(verified) if !is_known => oracle::judge(&forgery.problem, &verified.results())
            .map_err(|fault| format!("accepted, but {fault}\n{forgery:?}")),
        _ => Ok(()),
    }
}

fn genuine(sample: &Sample, dice: &mut Dice) -> Option<Certificate> {
    let mut options = hurried(dice.pick(&METHODS));
    options.full_trace = dice.one_in(4);
    let certificate = gqprove::answer(sample.problem.clone(), &options).certificate;
    certificate.filter(|certificate| certificate.steps.len() < 150)
}

#[test]
fn a_change_anywhere_in_a_certificate() {
    tally(40, |sample| {
        let dice = &mut sample.dice();
        let Some(original) = genuine(&sample, dice) else {
            return Ok(Tested::Nothing);
        };
        let mutator = mutation::Mutator::new(&original);
        for _ in 0..MUTANTS_PER_CERTIFICATE {
            if let Some(mutant) = mutator.mutant(dice) {
                judge(&mutant, Some(&original))?;
            }
        }
        Ok(Tested::Something)
    });
}

#[test]
fn another_claim_or_another_problem_under_the_same_steps() {
    tally(80, |sample| {
        let dice = &mut sample.dice();
        let Some(original) = genuine(&sample, dice) else {
            return Ok(Tested::Nothing);
        };
        for _ in 0..10 {
            let mut forgery = original.clone();
            match dice.below(6) {
                0 => add_random_fact(&mut forgery.problem, dice),
                1 => remove_random_fact(&mut forgery.problem, dice),
                2 => deny_a_statement(&mut forgery.problem, dice),
                _ => change_claim(&mut forgery, dice),
            }
            judge(&forgery, Some(&original))?;
        }
        Ok(Tested::Something)
    });
}

fn add_random_fact(problem: &mut Problem, dice: &mut Dice) {
    let predicate = dice.below(problem.signature.predicates.len());
    if let Some(symbol) = problem.signature.predicates.get(predicate) {
        let rows = oracle::candidates(problem, symbol.arity as usize);
        if !rows.is_empty() {
            add_fact(problem, Pred(predicate as u32), &dice.pick(&rows));
        }
    }
}

fn remove_random_fact(problem: &mut Problem, dice: &mut Dice) {
    let mut facts = take_facts(problem);
    dice.shuffle(&mut facts);
    for (predicate, row) in facts.iter().skip(1) {
        add_fact(problem, *predicate, row);
    }
}

fn deny_a_statement(problem: &mut Problem, dice: &mut Dice) {
    if let Some(statement) = problem.statements.get(dice.below(problem.statements.len())) {
        let mut denial = statement.clone();
        denial.formula = Formula::Not(Box::new(denial.formula));
        problem.statements.push(denial);
    }
}

/// Turns a verdict round or changes a list. The models forget the query, so as not to give it away.
fn change_claim(forgery: &mut Certificate, dice: &mut Dice) {
    let Claim::Outcomes(outcomes) = &mut forgery.claim else {
        let was_consistent = forgery.evidence.take().is_some();
        forgery.evidence = (!was_consistent).then(|| empty_model(&forgery.problem));
        forgery.claim = if was_consistent {
            Claim::Inconsistent
        } else {
            Claim::Consistent
        };
        return;
    };
    let query = dice.below(outcomes.len());
    outcomes[query] = match &outcomes[query] {
        Outcome::Yes => Outcome::No,
        Outcome::No => Outcome::Yes,
        Outcome::Answers(listed) => {
            let mut rows = Rows::new(listed.width as usize);
            for row in oracle::candidates(&forgery.problem, listed.width as usize) {
                if listed.iter().any(|known| known == row) != dice.one_in(4) {
                    rows.push(&row);
                }
            }
            Outcome::Answers(rows)
        }
    };
    if outcomes.iter().all(|outcome| *outcome == Outcome::Yes) {
        forgery.evidence = None;
        return;
    }
    let evidence = forgery
        .evidence
        .get_or_insert_with(|| empty_model(&forgery.problem));
    let answer = forgery.problem.signature.answer(query);
    evidence.full.retain(|&predicate| predicate != answer);
    evidence.full.extend(dice.one_in(4).then_some(answer));
    for model in evidence.models.iter_mut().chain([&mut evidence.common]) {
        model.retain(|table| table.0 != answer || dice.one_in(4));
    }
}

fn empty_model(problem: &Problem) -> Evidence {
    Evidence {
        elements: problem.signature.constants.len().max(1) as u32,
        models: vec![Vec::new()],
        ..Evidence::default()
    }
}

/// The prover trusts a saved saturation. Given a broken one, it builds a certificate that is right
/// in all but the broken place: a true model of too few clauses, or a valid proof from a false one.
#[test]
fn a_certificate_built_on_a_broken_saturation() {
    tally(60, |sample| {
        let dice = &mut sample.dice();
        let Ok(sound) = gqprove::saturate(sample.problem.clone(), &hurried(Method::Auto)) else {
            return Ok(Tested::Nothing);
        };
        if sound.closure.kept.is_empty() || sound.steps.len() > 300 {
            return Ok(Tested::Nothing);
        }
        let resume = |saturation: Saturation| {
            let problem = saturation.problem.clone();
            gqprove::answer_saturated(saturation, problem, &hurried(Method::Auto))
        };
        let truth = runs::checked(resume(sound.clone()))?;
        for _ in 0..10 {
            let mut broken = sound.clone();
            break_saturation(&mut broken, dice);
            let run = resume(broken);
            if let Some(forgery) = &run.certificate {
                judge(forgery, truth.certificate.as_ref())?;
                if gq_checker::verify(forgery).is_ok() {
                    runs::agree(&truth.results, &run.results)?;
                }
            }
        }
        Ok(Tested::Something)
    });
}

fn break_saturation(saturation: &mut Saturation, dice: &mut Dice) {
    let Saturation {
        steps,
        closure,
        full,
        problem,
    } = saturation;
    let victim = dice.pick(&closure.kept);
    match dice.below(6) {
        0 => closure.kept.retain(|&step| step != victim),
        1 => closure
            .kept
            .retain(|step| steps[step.index()].rule() != "T-Res" || dice.one_in(2)),
        2 => {
            // As if the search had stopped early.
            for list in [
                &mut closure.kept,
                &mut closure.separated,
                &mut closure.transformed,
            ] {
                list.retain(|&step| step < victim);
            }
        }
        3 => {
            let predicate = Pred(dice.below(problem.signature.predicates.len()) as u32);
            let clause = |step: usize| steps[step].conclusion().into_iter().flatten();
            closure
                .kept
                .retain(|step| clause(step.index()).all(|l| l.atom.predicate != predicate));
            full.push(predicate);
        }
        4 => closure.ranks = dice.permutation(closure.ranks.len()),
        _ => {
            if let Step::Clause { conclusion, .. }
            | Step::Sep { conclusion, .. }
            | Step::Infer { conclusion, .. } = &mut steps[victim.index()]
                && !conclusion.is_empty()
            {
                conclusion.remove(dice.below(conclusion.len()));
            }
        }
    }
}
