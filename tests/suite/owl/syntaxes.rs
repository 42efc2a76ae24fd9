//! One ontology, saved in each of the four syntaxes, gives the same answers.

use gq_tests::Sandbox;

use super::answers;

const ANSWERS: [(&str, &str); 13] = [
    ("?(X) :- Busy(X).", "ada, bo"),
    ("?(X) :- Chemist(X).", "bo"),
    ("?(X) :- Person(X).", "ada, bo, cy"),
    ("?(X) :- Idle(X).", "cy"),
    ("?(X) :- Senior(X).", "cy"),
    ("?(X) :- Curious(X).", "ada, cy"),
    ("?(X) :- SelfCiting(X).", "cy"),
    ("?(X) :- Local(X).", "bo"),
    ("?(X) :- knows(X, X).", "ada, bo, campus, cy"),
    ("?(X) :- knows(bo, X).", "ada, bo"),
    ("?(X, N) :- name(X, N).", "ada Ada Núñez"),
    ("? :- ledBy(P, bo), Project(P).", "yes"),
    ("? :- leads(ada, P).", "no"),
];

#[test]
fn four_syntaxes_give_the_same_answers() {
    let sandbox = Sandbox::copy_of("tests/suite/owl/lab");
    for file in ["lab.ofn", "lab.ttl", "lab.owl", "lab.owx"] {
        let found = answers(&sandbox, &[file], &ANSWERS.map(|(query, _)| query));
        assert_eq!(found, ANSWERS.map(|(_, answer)| answer), "{file}");
    }
}

#[test]
fn the_ending_owl_serves_for_every_syntax() {
    let sandbox = Sandbox::copy_of("tests/suite/owl/lab");
    for file in ["lab.ofn", "lab.ttl", "lab.owx"] {
        sandbox.write("saved.owl", sandbox.bytes(file));
        let found = answers(&sandbox, &["saved.owl"], &["?(X) :- Busy(X)."]);
        assert_eq!(found, ["ada, bo"], "{file}");
    }
}
