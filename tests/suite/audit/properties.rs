//! What must hold of `gqcheck` for every problem, tried on random ones.

use gq_certs::{Problem, QueryResult, print};
use gq_readers::Format;
use gq_tests::Sandbox;
use gqprove::Method;

use super::{OUTPUTS, against, assert_lacks};
use crate::runs::{METHODS, Tested, bytes, certified, for_all, hurried};

/// Writes the problem as `p.p` and its certificate as `out.cert`, unless it stays unanswered.
fn prove(sandbox: &Sandbox, problem: &Problem, method: Method) -> Option<Vec<QueryResult>> {
    let text = print::problem(problem);
    let read = gq_readers::read_text("p.p", Format::Tptp, &text).unwrap();
    let run = certified(&read.problem, &hurried(method)).unwrap();
    sandbox
        .write("p.p", text)
        .write("out.cert", bytes(&run.certificate?));
    Some(run.results)
}

#[test]
fn every_certificate_fits_its_source_and_is_retold_in_full() {
    for_all(50, |sample| {
        let sandbox = Sandbox::empty();
        if prove(&sandbox, &sample.problem, sample.dice().pick(&METHODS)).is_none() {
            return Ok(Tested::Nothing);
        }
        // With another file first, all places differ, and the comparison takes no short cut.
        sandbox.write("first.p", "% Nothing.");
        let options = [&["first.p", "p.p"], &OUTPUTS[..]].concat();
        let output = against(&sandbox, &options).exits(0).prints("\nWhy ");
        assert_lacks(
            &output.stdout,
            &[
                "whole proof",
                "note: ",
                "gq_def",
                "gq_sk",
                "gq_dom",
                "gq_ans",
            ],
        );
        Ok(Tested::Something)
    });
}

#[test]
fn a_certificate_that_fits_an_edited_problem_has_its_verdict() {
    for_all(40, |sample| {
        let (dice, mut pair) = (
            &mut sample.dice(),
            [sample.problem.clone(), sample.problem.clone()],
        );
        let shorter = &mut pair[dice.below(2)];
        dice.shuffle(&mut shorter.statements);
        dice.shuffle(&mut shorter.facts);
        shorter.statements.pop();
        shorter.facts.pop();
        let (old, new) = (Sandbox::empty(), Sandbox::empty());
        let before = prove(&old, &pair[0], Method::Auto);
        let Some((before, after)) = before.zip(prove(&new, &pair[1], Method::Auto)) else {
            return Ok(Tested::Nothing);
        };
        // More statements may turn a Yes into a contradiction, from which it still follows.
        let kind = |result: &QueryResult| match result.verdict.name() {
            "inconsistent" => gq_certs::Verdict::Yes,
            _ => result.verdict.clone(),
        };
        let output = against(old.write("p.p", new.text("p.p")), &["p.p"]);
        let is_same = before.iter().map(kind).eq(after.iter().map(kind));
        let status = i32::from(!is_same || output.status != Some(0));
        output.exits(status);
        Ok(Tested::Something)
    });
}
