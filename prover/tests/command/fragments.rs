//! Which fragment a problem is said to be in, on the paper's examples and on those beyond it.

use gqprove::{Format, Fragment, read_text};

use crate::prove;

fn fragment(formulas: &[&str]) -> Fragment {
    let line = |(index, formula)| format!("fof(f{index}, axiom, {formula}).\n");
    of_text(&formulas.iter().enumerate().map(line).collect::<String>())
}

fn of_text(text: &str) -> Fragment {
    Fragment::of(&read_text("test.p", Format::Tptp, text).unwrap().problem)
}

#[track_caller]
fn each_is(expected: Fragment, formulas: &[&str]) {
    for formula in formulas {
        assert_eq!(fragment(&[formula]), expected, "{formula}");
    }
}

const TRANSITIVE: &str = "![X,Y,Z]: ((r(X,Y) & r(Y,Z)) => r(X,Z))";
const INVENTS: &str = "![X]: (a(X) => ?[Y]: r(X,Y))";

#[test]
fn guarded() {
    let formulas = [
        "p | ~q(a)",
        INVENTS,
        "![X]: (p(X) => ?[Y]: (r(X,Y) & ![Z]: (r(Y,Z) => p(Z))))",
        "![X]: ![Y]: (~r(X,Y) | a(X) | ~b(Y))",
        "![X,Unused]: (a(X) => b(X))",
        "~?[X,Y]: (a(X) & r(X,Y))",
        "![X,Y]: (r(X,Y) <=> s(Y,X))",
    ];
    each_is(Fragment::Guarded, &formulas);
}

#[test]
fn loosely_guarded() {
    let formulas = [
        "![X]: (a(X) => ?[Y]: (r(X,Y) & b(Y) & ![Z]: ((r(X,Z) & r(Z,Y)) => a(Z))))",
        "![X,Y,Z]: ((r(X,Y) & r(Y,Z) & r(Z,X)) => ?[W]: t(X,Y,Z,W))",
    ];
    each_is(Fragment::LooselyGuarded, &formulas);
}

#[test]
fn clique_guarded() {
    let formulas = [
        "![A,B]: (g(A,B) => ![C]: ((?[D,E]: (a(A,C,D) & b(B,C,E))) => ?[F]: d(A,F)))",
        "![X,Y,Z]: (((?[E]: h(X,Y,E)) & t(X,Z) & (?[E]: h(Y,Z,E))) => r(X,Y))",
    ];
    each_is(Fragment::CliqueGuarded, &formulas);
}

#[test]
fn guarded_with_dom() {
    let formulas = [
        "![X]: (a(X) | b(X))",
        "![X]: ?[Y]: r(X,Y)",
        "![X]: (a(X) <=> ?[Y]: (r(X,Y) & b(Y)))",
    ];
    each_is(Fragment::GuardedWithDom, &formulas);
}

#[test]
fn an_unguarded_head_leaves_a_rule_guarded() {
    let rule = "![X]: (a(X) => ?[Y,Z]: (r(X,Y) & r(Y,Z)))";
    assert_eq!(fragment(&[rule]), Fragment::GuardedRules);
}

#[test]
fn frontier_guarded() {
    let formulas = [
        "![X,Y,Z]: ((r(X,Y) & r(Y,Z)) => ?[W]: t(X,Y,W))",
        "![X,Y,Z]: ((r(X,Y) & r(Y,Z)) => (a(X) & b(Z)))",
        "![X,Y]: ((r(X,Y) & ?[U,V]: (r(X,U) & r(U,V) & r(V,Y))) => s(X,Y))",
    ];
    each_is(Fragment::FrontierGuarded, &formulas);
}

#[test]
fn datalog_until_a_rule_invents() {
    let hidden_twice = "![X,Z]: ((?[Y]: (r(X,Y) & r(Y,Z))) => r(X,Z))";
    let nested = "![X]: (a(X) => ![Y]: (b(Y) => (r(X,Y) | s(X,Y))))";
    for unguarded in [TRANSITIVE, hidden_twice, nested] {
        assert_eq!(fragment(&[unguarded, "?[X]: a(X)"]), Fragment::Datalog);
        let outside = Fragment::Outside("f1 at test.p:2".into());
        assert_eq!(fragment(&[INVENTS, unguarded, TRANSITIVE]), outside);
    }
}

#[test]
fn polarity_decides_which_quantifier_needs_a_guard() {
    let path = "?[Y,Z]: (r(X,Y) & r(Y,Z) & ~r(X,Z))";
    let with = |connective| fragment(&[&format!("![X]: (a(X) {connective} {path})"), INVENTS]);
    assert_eq!(with("=>"), Fragment::GuardedRules);
    assert_eq!(
        (with("<=").name(), with("<=>").name()),
        ("outside", "outside")
    );
}

#[test]
fn clauses_with_functions() {
    let clause = "cnf(c, axiom, ~g(X,Y) | a(f(X,Y))).";
    assert_eq!(of_text(clause), Fragment::LooselyGuardedClauses);
}

#[test]
fn a_conjunctive_query_needs_no_guard_but_another_conjecture_does() {
    let with = |goal| {
        of_text(&format!(
            "fof(a, axiom, {INVENTS}). fof(g, conjecture, {goal})."
        ))
    };
    assert_eq!(with("?[X,Y,Z]: (r(X,Y) & r(Y,Z))"), Fragment::Guarded);
    assert_eq!(with(&format!("~{TRANSITIVE}")).name(), "outside");
}

#[test]
fn nested_equivalences_take_no_exponential_time() {
    let nest = |inner, _| format!("(![X]: (a(X) <=> {inner}))");
    assert_eq!(
        fragment(&[&(0..50).fold("p".into(), nest)]),
        Fragment::GuardedWithDom
    );
}

#[test]
fn the_command_names_the_formula_that_is_outside() {
    let problem = format!("fof(a, axiom, {INVENTS}).\nfof(chain, axiom, {TRANSITIVE}).");
    let json = prove(&["--format=json"], &problem).json();
    assert_eq!(json["fragment"], "outside");
    assert_eq!(json["unguarded"], "chain at <stdin>:2");
}
