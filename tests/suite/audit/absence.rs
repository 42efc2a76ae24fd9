//! `--explain` for what does not follow: it says what the verified models show, and no more.

use gq_tests::Sandbox;

use super::{LIST, NO, assert_lacks, check, example, proved};

fn remark_on(sandbox: &Sandbox, atom: &str) -> String {
    let output = check(sandbox, &["--explain"])
        .exits(0)
        .prints(&format!("  - {atom}\n"));
    let (_, rest) = output.stdout.split_once(&format!("  - {atom}\n")).unwrap();
    rest.lines().next().unwrap().trim().to_owned()
}

#[test]
fn the_atom_that_nothing_supports_is_named() {
    let sandbox = proved("p.dlgp", "a(k). b(X) :- c(X). ? :- a(X), b(X), typo(X).");
    assert_eq!(remark_on(&sandbox, "a(X)"), "1 fact matches it");
    assert!(remark_on(&sandbox, "b(X)").starts_with("nothing supports it"));
    assert!(remark_on(&sandbox, "typo(X)").ends_with("is in no rule and no fact"));
    let sandbox = proved("p.dlgp", "a(k). c(m). b(X) :- a(X). ? :- b(m).");
    assert_eq!(
        remark_on(&sandbox, "b(m)"),
        "nothing supports it: it does not follow"
    );
}

#[test]
fn an_atom_that_follows_is_never_called_unsupported() {
    // `b` holds of an invented element only, and `d` in a part that the query makes irrelevant.
    let rules = "a(k). c(k). r(X, Y), b(Y), a(Y) :- a(X). d(X) :- c(X).";
    for (query, atom) in [
        ("b(X), c(X)", "b(X)"),
        ("d(X), none(X)", "d(X)"),
        ("d(k), b(k)", "d(k)"),
    ] {
        let remark = remark_on(&proved("p.dlgp", &format!("{rules} ? :- {query}.")), atom);
        let is_qualified = remark.ends_with("says nothing of those that rules invent");
        assert!(
            !remark.contains("nothing supports") || (is_qualified && atom == "b(X)"),
            "{query}: {remark}"
        );
    }
}

#[test]
fn near_misses_do_not_follow() {
    let sandbox = example(&NO);
    let output = check(&sandbox, &["--explain"])
        .exits(0)
        .prints("not to say that it is false");
    let misses = Vec::from_iter(
        output
            .stdout
            .lines()
            .filter_map(|l| l.strip_prefix("  - near miss: ")),
    );
    assert!(!misses.is_empty(), "{output}");
    for miss in misses {
        let asked = sandbox.gqprove(&[
            "rules.dlgp",
            "tables",
            "--format",
            "json",
            "-q",
            &format!("? :- {miss}."),
        ]);
        assert_eq!(asked.results()[0]["verdict"], "no", "{miss}");
    }
}

#[test]
fn a_tuple_that_is_no_answer_is_explained_too() {
    let output = check(&example(&LIST), &["--tuple", "Elin Berg,charts"]).exits(0);
    let output = output.prints("Why (<Elin Berg>, charts) is not an answer to to_notify");
    output.prints("- exported(charts)\n      nothing supports it: it does not follow");
}

#[test]
fn each_tuple_is_refuted_in_a_model_of_its_own() {
    let sandbox = proved("p.dlgp", "p(a) | p(b). q(a). q(b). ?(X) :- q(X), p(X).");
    for tuple in ["a", "b"] {
        let output = check(&sandbox, &["--tuple", tuple]).exits(0);
        assert_lacks(
            &output.stdout,
            &["it has a match", &format!("near miss: q({tuple})")],
        );
        output.prints(&format!("near miss: p({tuple})"));
    }
}

#[test]
fn consistency_is_explained() {
    check(&proved("p.dlgp", "a(k)."), &["--explain"])
        .prints("Why the rules and facts are consistent");
}
