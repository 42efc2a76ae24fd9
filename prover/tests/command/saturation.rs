//! A stored saturation answers like a fresh run, on any facts and on nothing else.

use std::fs;

use crate::{Folder, files::SKIPPED};

const RULES: &str = "\
teaches(X, C), course(C) :- professor(X).
staff(X) | visitor(X) :- teaches(X, C), course(C).
member(X) :- staff(X).  member(X) :- visitor(X).
! :- professor(X), course(X).
professor(founder).  course(Some).
[who] ?(X) :- member(X).
[courses] ?(C) :- course(C).
[busy] ? :- teaches(ada, C).
";

fn saved(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[&[("rules.dlgp", RULES)], files].concat());
    let outcome = folder.run(&["rules.dlgp", "--save-saturation=rules.sat"]);
    assert!(
        outcome.err.contains("saved a saturation of"),
        "{}",
        outcome.err
    );
    folder
}

#[test]
fn it_answers_like_a_fresh_run_and_certifies_without_the_rules_file() {
    let data = [
        ("none.dlgp", ""),
        (
            "new.dlgp",
            "professor(ada). elsewhere(x, y). teaches(bo, art). course(art).",
        ),
        ("teaches.csv", "bo,\n,art\n"),
        ("clash.dlgp", "course(founder)."),
        ("professor.csv", "ada\ncy\n"),
    ];
    for (name, text) in data {
        let folder = saved(&[(name, text)]);
        let run =
            |more: &[&str]| folder.run(&[more, &[name, "--format=json", "--no-header"]].concat());
        let fresh = run(&["rules.dlgp"]).json();
        fs::remove_file(folder.path("rules.dlgp")).unwrap();
        let reused = run(&["--saturation=rules.sat", "--emit-cert=out"]).json();
        assert_eq!(reused["results"], fresh["results"], "{name}");
        assert_eq!(folder.verified("out"), fresh["results"], "{name}");
    }
}

#[test]
fn anything_but_facts_is_refused_with_its_place() {
    let cases = [
        (
            "professor(a).\nstaff(X) :- visitor(X).",
            "data.dlgp:2: this is a rule",
        ),
        (
            "course(C).",
            "data.dlgp:1: this is a rule or has a variable",
        ),
        ("? :- staff(X).", "data.dlgp:1: this is a query"),
        ("[who] ?(X) :- course(X).", "data.dlgp:1: this is a query"),
        (
            "\n\nprofessor(ada, 1815).",
            "data.dlgp:3: `professor` has arity 2 here, and 1",
        ),
    ];
    for (data, cause) in cases {
        let folder = saved(&[("data.dlgp", data)]);
        folder
            .run(&["--saturation=rules.sat", "data.dlgp"])
            .assert_refused(cause);
    }
}

#[test]
fn a_damaged_or_foreign_file_is_refused() {
    let folder = saved(&[]);
    let whole = folder.read("rules.sat");
    fs::write(folder.path("short.sat"), &whole[..whole.len() - 1]).unwrap();
    folder
        .run(&["rules.dlgp", "--emit-cert=out.cert"])
        .answered();
    for file in ["short.sat", "out.cert", "rules.dlgp"] {
        let outcome = folder.run(&["--saturation", file]);
        outcome.assert_refused(&format!("{file}: cannot be used as a saturation"));
    }
}

#[test]
fn an_incomplete_saturation_is_neither_stored_nor_printed() {
    let beyond = "r(X, Y) :- a(X).  r(X, Z) :- r(X, Y), r(Y, Z).  ? :- r(X, Y), b(X), c(Y).
                  c(Y), r(X, Y) :- a(X).";
    let folder = Folder::with(&[("beyond.dlgp", beyond), ("skipped.p", SKIPPED)]);
    for input in ["beyond.dlgp", "skipped.p"] {
        let run = |option| folder.run(&[input, "--skip-unsupported", option]);
        for language in ["--rewrite=tptp", "--rewrite=datalog"] {
            let outcome = run(language);
            assert_eq!((outcome.status, &*outcome.out), (1, ""));
            assert!(outcome.err.contains("there is no rewriting: "));
        }
        assert_eq!(run("--save-saturation=out").status, 1);
    }
    assert_eq!(folder.names(), ["beyond.dlgp", "skipped.p"]);
}

#[test]
fn new_data_keeps_apart_from_the_symbols_that_the_saturation_introduced() {
    let rules =
        "fof(a, axiom, ?[X]: (a(X) & ![Y]: (r(X,Y) => b(Y)))). fof(q, question, ?[X]: a(X)).";
    let folder = Folder::with(&[("rules.p", rules), ("data.dlgp", "a(new). other(newer).")]);
    folder.run(&["rules.p", "--save-saturation=s"]).answered();
    let reused = folder.run(&["--saturation=s", "data.dlgp", "--rewrite=datalog"]);
    let fresh = folder.run(&["rules.p", "data.dlgp", "--rewrite=datalog"]);
    assert_eq!(reused.answered(), fresh.answered());
}
