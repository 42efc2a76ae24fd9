//! The paper's worked examples, step by step, in the full traces of `examples/paper`.
//! In a pattern, a word with a capital stands for a variable or for a symbol that a step introduced.

use gq_certs::print::Names;
use gq_certs::{Certificate, Step};
use gq_tests::Sandbox;

#[test]
fn trans_gives_the_clauses_of_until() {
    let trace = Trace::of("until.p");
    // P names the existential formula; the paper names the universal part instead.
    trace.has("Clause", "~P | r(A, B)");
    trace.has("Clause", "~P | b(B)");
    trace.has("Clause", "~P | ~r(A, Z) | ~r(Z, B) | a(Z)");
    trace.has("Clause", "P");
}

#[test]
fn a_clique_guard_becomes_a_loose_guard() {
    let trace = Trace::of("clique-guard.p");
    trace.has("Subquery", "~a(X1, X3, X4) | P1(X1, X3)");
    trace.has("Subquery", "~b(X2, X3, X5) | P2(X2, X3)");
    trace.has("SepIndeQ", "~g(X1, X2) | ~P1(X1, X3) | ~P2(X2, X3) | Q(X1)");
    // The Skolem term takes only the variable that it needs; the paper's takes all three.
    trace.has("Clause", "~Q(X1) | d(X1, F(X1))");
}

#[test]
fn t_res_resolves_only_the_top_variable_literals() {
    let trace = Trace::of("top-variables.p");
    let c12 = trace.has("T-Res", "~a2(X, X) | ~g1(X) | ~g3(X)");
    let c13 = trace.has("T-Res", "~g2(a)");
    assert_eq!(trace.premises(c13).len(), 4, "C3, C7, C8 and C12");
    assert_eq!(
        trace.premises(c13).last(),
        Some(&c12),
        "C12 is the main premise"
    );
    trace.has("Instance", "$false");
    let verified = gq_checker::verify(&trace.certificate).expect("it is valid");
    assert_eq!(
        verified.bounds().depth,
        1,
        "resolving all of C1 at once would give f(f(X))"
    );
}

#[test]
fn q_sep_separates_the_acyclic_query_into_guarded_clauses() {
    let trace = Trace::of("acyclic-query.p");
    let steps = [
        (
            "~a1(X1, X2) | P1(X2)",
            "~P1(X2) | ~a2(X2, X3) | ~a3(X3, X4, X5) | ~a4(X5, X6) | ~a5(X3, X4) | Ans",
        ),
        (
            "~P1(X2) | ~a2(X2, X3) | P2(X3)",
            "~P2(X3) | ~a3(X3, X4, X5) | ~a4(X5, X6) | ~a5(X3, X4) | Ans",
        ),
        (
            "~P2(X3) | ~a3(X3, X4, X5) | ~a5(X3, X4) | P3(X5)",
            "~a4(X5, X6) | ~P3(X5) | Ans",
        ),
    ];
    for (guarded, query) in steps {
        let separation = trace.has("SepIndeQ", query);
        assert_eq!(
            trace.premises(separation)[1],
            trace.has("Subquery", guarded)
        );
    }
    assert_eq!(trace.count("SepIndeQ"), steps.len());
    assert_eq!(trace.count("T-Trans"), 0);
}

#[test]
fn t_trans_narrows_the_cyclic_query() {
    let trace = Trace::of("cyclic-query.p");
    // X3 is the top variable. The definer names its literals, not the side premises' remainders.
    let subquery = trace.has("Subquery", "~p4(X1, X3) | ~p8(X3, X5) | P(X5, X1)");
    let narrower = trace.has("T-Trans", "~P(X5, X1) | ~p6(X5, X7) | ~p5(X1, X7) | Ans");
    assert_eq!(trace.premises(narrower)[1], subquery);
    let remainders = "~g1(X, Y, Z1, Z2) | ~g2(X, Y, Z1, Z2) | a(h(X, Y, Z1, Z2)) | P(X, X)";
    let resolvent = trace.has("T-Res", remainders);
    assert_eq!(
        trace.premises(resolvent).len(),
        3,
        "C1, C2 and the subquery"
    );
    let bounds = gq_checker::verify(&trace.certificate)
        .expect("it is valid")
        .bounds();
    assert_eq!(
        (bounds.width, bounds.depth),
        (4, 1),
        "the paper's resolvent R has five variables"
    );
}

struct Trace {
    certificate: Certificate,
    /// Each step's rule, and its conclusion in TPTP.
    lines: Vec<(&'static str, String)>,
}

impl Trace {
    fn of(example: &str) -> Self {
        let sandbox = Sandbox::copy_of("examples/paper");
        sandbox.certified(&["--full-trace", example]);
        let certificate =
            Certificate::from_bytes(&sandbox.bytes("out.cert")).expect("a certificate");
        let names = Names::new(&certificate.problem);
        let line = |step: &Step| {
            (
                step.rule(),
                step.conclusion().map_or(String::new(), |c| names.clause(c)),
            )
        };
        let lines = certificate.steps.iter().map(line).collect();
        Trace { certificate, lines }
    }

    /// The first step by this rule whose conclusion fits the pattern.
    #[track_caller]
    fn has(&self, rule: &str, pattern: &str) -> usize {
        let wanted = literals(pattern);
        let is_it =
            |(name, clause): &(_, String)| *name == rule && fits(&wanted, &literals(clause), &[]);
        let found = self.lines.iter().position(is_it);
        found.unwrap_or_else(|| panic!("no {rule} concludes {pattern} in {:?}", self.lines))
    }

    fn premises(&self, step: usize) -> Vec<usize> {
        self.certificate.steps[step]
            .cited()
            .iter()
            .map(|cited| cited.index())
            .collect()
    }

    fn count(&self, rule: &str) -> usize {
        self.lines.iter().filter(|line| line.0 == rule).count()
    }
}

/// Each literal as its words and signs.
fn literals(clause: &str) -> Vec<Vec<&str>> {
    let words = |literal| {
        let pieces = str::split_inclusive(literal, ['~', '(', ',', ')']);
        pieces
            .map(|piece| piece.trim_matches([' ', '(', ',', ')']))
            .collect()
    };
    clause.split(" | ").map(words).collect()
}

/// Whether the literals pair off, with different words of the pattern for different ones.
fn fits<'a>(
    pattern: &[Vec<&'a str>],
    clause: &[Vec<&'a str>],
    pairs: &[(&'a str, &'a str)],
) -> bool {
    let Some((first, rest)) = pattern.split_first() else {
        return clause.is_empty();
    };
    (0..clause.len()).any(|index| {
        let mut pairs = pairs.to_vec();
        let mut pair_off = |(&wanted, &found): (&&'a str, &&'a str)| {
            pairs.push((wanted, found));
            let is_open = wanted.starts_with(char::is_uppercase)
                && (found.starts_with('X') || found.starts_with("gq_"));
            (is_open || wanted == found)
                && pairs
                    .iter()
                    .all(|pair| (pair.0 == wanted) == (pair.1 == found))
        };
        first.len() == clause[index].len()
            && first.iter().zip(&clause[index]).all(&mut pair_off)
            && fits(
                rest,
                &[&clause[..index], &clause[index + 1..]].concat(),
                &pairs,
            )
    })
}
