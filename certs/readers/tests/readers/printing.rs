//! `gq_certs::print`, and that what it prints is read back with the same meaning.

use gq_certs::print::{self, Names};
use gq_certs::{Atom, Const, Func, Literal, Pred, Term, Var};
use gq_readers::Format::{Dlgp, Tptp};

use crate::{Folder, facts, mentions, parse, queries, statements, table};

#[test]
fn introduced_symbols_avoid_the_users_names() {
    let problem = parse(Dlgp, "gq_dom(gqq_sk1). ? :- gq_dom(X).");
    let arguments = vec![Term::App(
        Func(0),
        vec![Term::Var(Var(3)), Term::Const(Const(1))],
    )];
    let literal = |number| Literal {
        positive: number > 0,
        atom: Atom {
            predicate: Pred(number),
            arguments: if number == 4 {
                arguments.clone()
            } else {
                vec![]
            },
        },
    };
    let names = Names::new(&problem);
    let expected = "~gq_dom | gqqq_dom | gqqq_named | gqqq_ans1 | gqqq_def1(gqqq_sk1(X3, gqqq_c1))";
    assert_eq!(names.clause(&[0, 1, 2, 3, 4].map(literal)), expected);
    assert_eq!(names.clause(&[]), "$false");
}

#[test]
fn a_word_has_one_sort_and_one_arity() {
    let text = print::problem(&parse(Dlgp, "p(p). p(p, 7)."));
    assert!(text.contains("'p^^gq:predicate/1'(p)"), "{text}");
    assert!(
        text.contains("'p^^gq:predicate/2'(p, '7^^gq:xsd:integer')"),
        "{text}"
    );
}

#[test]
fn answers_that_are_constants_or_repeat_are_tied_without_equality() {
    let problem = parse(Dlgp, "?(X, a, X) :- p(X). ? :- p(X).");
    let again = parse(Tptp, &print::problem(&problem));
    let expected = [
        "q1(X, A, X_2): (gq_same(A, a) & gq_same(X_2, X) & p(X))",
        "q2(): ?[X]: p(X)",
    ];
    assert_eq!(queries(&again), expected);
    assert_eq!(statements(&again), ["![X]: gq_same(X, X)"]);
    mentions(&print::caveats(&problem), "all of them follow");
    assert_eq!(print::caveats(&parse(Dlgp, "? :- p(a).")), [""; 0]);
}

#[test]
fn unknown_values_are_quantified_together_where_they_are_shared() {
    let text = "id,name\nr1,\nr2,\nr3,\nr4,a";
    let mut problem = table("", text, &[]).unwrap().problem;
    let cells = &mut problem.facts[0].rows.cells;
    cells[4] = cells[1];
    let again = parse(Tptp, &print::problem(&problem));
    let expected = [
        "?[Unknown1, Unknown2]: (p(r1, Unknown1) & p(Unknown1, Unknown2))",
        "?[Unknown1]: p(r2, Unknown1)",
    ];
    assert_eq!(statements(&again), expected);
    assert_eq!(facts(&again), ["p(r4|a)"]);
}

#[test]
fn a_constant_that_nothing_mentions_stays_a_possible_answer() {
    let mut problem = parse(Dlgp, "@top thing p(a). ?(X) :- thing(X).");
    problem.facts.clear();
    assert_eq!(
        facts(&parse(Tptp, &print::problem(&problem))),
        ["gq_constant(a)"]
    );
}

#[test]
fn clauses_keep_their_function_symbols_and_omissions_stay_known() {
    let folder = Folder::new(&[(
        "a.p",
        "cnf(c, axiom, ~p(X) | p(p(X))). fof(e, axiom, a = b).",
    )]);
    let problem = folder.read(&["a.p", "--skip-unsupported"]).unwrap().problem;
    let again = parse(Tptp, &print::problem(&problem));
    assert_eq!(statements(&again), statements(&problem));
    assert_eq!(again.signature.functions, problem.signature.functions);
    assert_eq!(
        (&again.skipped[0].reason, &*again.statements[0].label),
        (&problem.skipped[0].reason, "c")
    );
}
