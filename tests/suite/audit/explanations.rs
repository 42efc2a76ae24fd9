//! `--explain` for what follows: in the user's own words, whichever way the prover went.

use gq_certs::Certificate;
use gq_readers::Format;
use gq_tests::Sandbox;
use gqprove::{Method, Options};

use super::{LIST, assert_lacks, check, example, proved};

/// The explanations of a proof by saturation and of one by the chase.
fn explained(format: Format, text: &str) -> [String; 2] {
    [Method::Saturation, Method::Chase].map(|method| {
        let problem = gq_readers::read_text("p", format, text).unwrap().problem;
        let (mut options, mut bytes) = (Options::default(), Vec::new());
        options.method = method;
        let certificate: Certificate = gqprove::answer(problem, &options).certificate.unwrap();
        certificate.write(&mut bytes).unwrap();
        let output = check(Sandbox::empty().write("out.cert", bytes), &["--explain"]).exits(0);
        let explanation = output.stdout.split_once("\nWhy ").unwrap().1;
        assert_lacks(explanation, &["gq_", "retold"]);
        explanation.to_owned()
    })
}

#[track_caller]
fn assert_tells(format: Format, text: &str, expected: &[&str]) {
    for explanation in explained(format, text) {
        for expected in expected {
            assert!(
                explanation.contains(expected),
                "no {expected:?} in:\n{explanation}"
            );
        }
    }
}

#[test]
fn invented_elements_are_described_in_words() {
    let text = "[f1] record(r17).
        [has_consent] consent(C), covers(C, R) :- record(R).
        [signed] signed_by(C, Person) :- consent(C).
        ? :- covers(C, r17), signed_by(C, P).";
    let expected = [
        "fact f1 (p:1)",
        "by rule has_consent (p:2)",
        "consent#1 is some consent that rule has_consent requires for r17",
        "signed_by(consent#1, person#2)",
        "person#2 is some person that rule signed requires for consent#1",
    ];
    assert_tells(Format::Dlgp, text, &expected);
}

#[test]
fn a_shared_subformula_is_credited_to_the_rule_that_fired() {
    let text = "b(k). [first] r(X, Y) :- a(X). [second] r(X, Y) :- b(X). a(m). ? :- r(k, Y).";
    assert_tells(
        Format::Dlgp,
        text,
        &["thing#1 is some thing that rule second requires for k"],
    );
}

#[test]
fn a_cyclic_query_over_invented_elements_is_put_together_again() {
    let text = "a(k). t(m, k). [spawn] r(X, Y), s(Y, Z), u(Z, X) :- a(X).
        ? :- t(W, X), r(X, Y), s(Y, Z), u(Z, X).";
    assert_tells(
        Format::Dlgp,
        text,
        &[
            "t(m, k)",
            "r(k, thing#1)",
            "u(thing#2, k)",
            "by the query (p:2)",
        ],
    );
}

#[test]
fn a_disjunction_is_told_as_cases() {
    let text = "p(k). [kind] a(X) | b(X) | r(X, Y), c(Y) :- p(X). [never] ! :- b(X).
        ok(X) :- a(X). ok(X) :- r(X, Y), c(Y). ? :- ok(k).";
    let expected = [
        "Either a(k) or b(k) or (for some Y: r(k, Y) and c(Y))",
        "| Case 2: b(k)",
        "| Contradiction",
        "by rule never (p:1)",
        "is some c that rule kind requires for k",
        "in every possible case of",
    ];
    assert_tells(Format::Dlgp, text, &expected);
}

#[test]
fn independent_splits_stand_one_after_another() {
    let facts: String = (0..25)
        .map(|n| format!("next(n{n}, n{}). ", n + 1))
        .collect();
    let rules = "at(n0). a(Y) | b(Y) :- at(X), next(X, Y). at(X) :- a(X). at(X) :- b(X).";
    for explanation in explained(Format::Dlgp, &format!("{facts} {rules} ? :- at(n25).")) {
        assert_eq!(explanation.matches("Either").count(), 25);
        assert_lacks(&explanation, &["| |"]);
    }
}

#[test]
fn cases_nest_where_they_must() {
    let text = "a | b. c | d. ok :- a, c. ok :- a, d. ok :- b, c. ok :- b, d. ? :- ok.";
    assert_tells(Format::Dlgp, text, &["| | Case 2: "]);
}

#[test]
fn a_universal_conjecture_is_argued_from_a_counterexample() {
    let text = "fof(ab, axiom, ![X]: (a(X) => b(X))). fof(bc, axiom, ![X]: (b(X) => c(X))).
        fof(goal, conjecture, ![Item]: (a(Item) => c(Item))).";
    let expected = [
        "Suppose that the query does not hold",
        "c(item#1)",
        "if the query fails",
        "So goal holds",
    ];
    assert_tells(Format::Tptp, text, &expected);
}

#[test]
fn a_contradiction_lists_the_statements_that_clash() {
    let text =
        "cat(tom). dog(tom). dog(rex). [apart] ! :- cat(X), dog(X). [idle] pet(X) :- dog(X).";
    for explanation in explained(Format::Dlgp, text) {
        assert!(
            explanation.contains("1 rule and 2 facts listed below cannot all hold"),
            "{explanation}"
        );
        assert!(
            explanation.contains("- ! :- cat(X), dog(X).\n      rule apart (p:1)"),
            "{explanation}"
        );
        assert_lacks(&explanation, &["rex", "idle"]);
    }
}

#[test]
fn a_long_proof_says_what_was_cut() {
    let facts: String = (0..3000)
        .map(|n| format!("next(n{n}, n{}).\n", n + 1))
        .collect();
    let sandbox = proved(
        "p.dlgp",
        &format!("{facts} at(n0). at(Y) :- at(X), next(X, Y). ? :- at(n3000)."),
    );
    let short = check(&sandbox, &["--explain"]).exits(0);
    assert!(short.stdout.lines().count() < 450);
    short
        .prints("[5,802 steps left out here; --max-steps 6002 shows all 6,002]")
        .prints("6002. So q1 holds");
    assert_lacks(
        &check(&sandbox, &["--explain", "--max-steps", "6002"]).stdout,
        &["left out"],
    );
}

#[test]
fn cases_beyond_the_limit_are_marked_and_the_statements_listed() {
    let facts: String = (0..60)
        .map(|n| format!("next(n{n}, n{}).\n", n + 1))
        .collect();
    let rules = "at(n0). done | at(Y) :- at(X), next(X, Y). done :- at(n60). ? :- done.";
    let output = check(&proved("p.dlgp", &(facts + rules)), &["--explain"]).exits(0);
    output
        .prints("it is not retold here")
        .prints("2 rules and 61 facts");
}

#[test]
fn one_tuple_is_explained_on_request() {
    let sandbox = example(&LIST);
    let output = check(&sandbox, &["--tuple", "Dev Patel,booking"]).exits(0);
    assert_lacks(output.stdout.split_once("\nWhy ").unwrap().1, &["Bo Li"]);
    output
        .prints("Why (<Dev Patel>, booking) is an answer to to_notify")
        .prints("tables/about.csv:5");
    check(&sandbox, &["--tuple", "Bo Li"])
        .exits(2)
        .complains("as many columns");
    check(&sandbox, &["--tuple", "Nobody,booking"])
        .exits(2)
        .complains("names Nobody");
    check(&sandbox, &["--only", "other"])
        .exits(2)
        .complains("no query named other");

    let sandbox = proved(
        "p.dlgp",
        "p(<a, b>). r(<a, b>, c). [p] ?(X) :- p(X). [r] ?(X, Y) :- r(X, Y).",
    );
    check(&sandbox, &["--only", "p", "--tuple", "a, b"]).prints("(<a, b>) is an answer to p");
    check(&sandbox, &["--tuple", "\"a, b\",c"]).prints("(<a, b>, c) is an answer to r");
}

#[test]
fn an_ontology_is_explained_by_its_labels_unless_they_clash() {
    let sandbox = Sandbox::empty();
    sandbox.write(
        "o.ofn",
        "Prefix(:=<http://example.org/>) Ontology(ClassAssertion(:C1 :k) SubClassOf(:C1 :C2) SubClassOf(:C2 :C3)
         AnnotationAssertion(rdfs:label :C1 \"heart valve\")
         AnnotationAssertion(rdfs:label :C2 \"part\") AnnotationAssertion(rdfs:label :C3 \"part\"))",
    );
    sandbox.certified(&["o.ofn", "-q", "? :- C3(k)."]);
    let output = check(&sandbox, &["--explain"]).prints("<heart valve>(k)");
    output
        .prints("<http://example.org/C2>(k)")
        .prints("question: ? :- <http://example.org/C3>(<http://example.org/k>).");
}
