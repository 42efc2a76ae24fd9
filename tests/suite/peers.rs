//! Comparisons that need other provers or a quiet machine, and so run only with `--ignored`.
//! E and cvc5 get each goal of a random problem as a TPTP problem of its own.

use std::time::{Duration, Instant};

use gq_certs::print;
use gq_tests::Sandbox;
use gqprove::Method;

use crate::generate::{Family, Sample};
use crate::oracle;
use crate::properties::alone;
use crate::runs::{self, Tested, certified, for_all, hurried};

const PEERS: [&str; 2] = [
    "eprover --auto --silent --cpu-limit=1 goal.p",
    "cvc5 --lang=tptp --finite-model-find --tlimit=1000 goal.p",
];

/// Whether the peer says that the goal follows, if it says anything.
fn opinion(sandbox: &Sandbox, peer: &str) -> Option<bool> {
    let output = sandbox.shell(peer);
    assert!(output.status != Some(127), "not installed: {output}");
    let (_, rest) = output.stdout.split_once("SZS status ")?;
    match rest.split_whitespace().next()? {
        "Theorem" | "Unsatisfiable" | "ContradictoryAxioms" => Some(true),
        "CounterSatisfiable" | "Satisfiable" => Some(false),
        _ => None,
    }
}

#[test]
#[ignore = "needs eprover and cvc5"]
fn e_and_cvc5_never_contradict_a_verdict() {
    for_all(100, |sample| {
        let (problem, dice) = (&sample.problem, &mut sample.dice());
        let run = certified(problem, &hurried(dice.pick(&runs::METHODS)))?;
        let (affirmed, denied) = oracle::assertions(problem, &run.results);
        let (sandbox, mut tested) = (Sandbox::empty(), Tested::Nothing);
        for (goals, follows) in [(affirmed, true), (denied, false)] {
            if goals.is_empty() {
                continue;
            }
            let goal = dice.pick(&goals);
            sandbox.write("goal.p", print::problem(&alone(problem, &goal)));
            // E is the likelier to confirm a Yes, and cvc5 a No.
            let mut peers = [PEERS[usize::from(!follows)], PEERS[usize::from(follows)]].into_iter();
            match peers.find_map(|peer| Some((peer, opinion(&sandbox, peer)?))) {
                Some((peer, said)) if said != follows => {
                    return Err(format!("{peer} says {said} of {goal:?}"));
                }
                Some(_) => tested = Tested::Something,
                None => {}
            }
        }
        Ok(tested)
    });
}

#[test]
#[ignore = "a survey: prints the decidable samples that take over a second"]
fn no_decidable_sample_is_slow() {
    let first = runs::setting("GQ_SEED", 0);
    let seeds = first..first + 1000 * runs::setting("GQ_CASES", 1);
    let families = Family::ALL.iter().filter(|family| family.is_decidable());
    let mut slow = 0;
    for (seed, &family) in seeds.zip(families.cycle()) {
        let (sample, start) = (Sample::of(family, seed), Instant::now());
        let outcome = certified(
            &sample.problem,
            &runs::within(Method::Auto, Duration::from_secs(2)),
        );
        if start.elapsed() > Duration::from_secs(1) || outcome.is_err() {
            println!(
                "{sample:?}% {:?}, {:?}",
                start.elapsed(),
                outcome.map(|run| run.unfinished)
            );
            slow += 1;
        }
    }
    assert_eq!(slow, 0, "slow or faulty samples");
}
