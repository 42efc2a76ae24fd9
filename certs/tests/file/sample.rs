//! Certificates for the tests of the file: a small valid one, and one with every kind of content.

use gq_certs::*;

fn rows(cells: &[u32]) -> Rows {
    Rows {
        width: cells.len() as u32,
        count: 1,
        cells: cells.iter().copied().map(Const).collect(),
    }
}

fn literal(positive: bool, predicate: u32, arguments: &[Term]) -> Literal {
    Literal {
        positive,
        atom: Atom {
            predicate: Pred(predicate),
            arguments: arguments.to_vec(),
        },
    }
}

/// The fact `p(a)`, on line 300, contradicts `∀x ¬p(x)`.
pub fn small() -> Certificate {
    let not_p = literal(false, 0, &[Term::Var(Var(0))]);
    let mut problem = Problem::default();
    problem.signature.predicates.push(Symbol {
        name: "p".into(),
        arity: 1,
    });
    problem.signature.constants.push(&Kind::Name, "a");
    problem.statements.push(Statement {
        label: "no".into(),
        origin: Origin {
            source: 0,
            line: 1,
            column: 1,
        },
        axiom: String::new(),
        variables: vec!["X".into()],
        formula: Formula::Forall(
            vec![Var(0)],
            Formula::Not(Formula::Atom(not_p.atom.clone()).into()).into(),
        ),
    });
    problem.facts.push(Facts {
        predicate: Pred(0),
        source: 0,
        rows: rows(&[0]),
        lines: vec![300],
        labels: Vec::new(),
    });
    let steps = vec![
        Step::Trans {
            subject: Subject::Statement(0),
            plan: vec![Choice::Expand; 2],
        },
        Step::Clause {
            trans: StepId(0),
            index: 0,
            conclusion: vec![not_p],
        },
        Step::Instance {
            premise: StepId(1),
            row: vec![Const(0)],
            conclusion: Vec::new(),
        },
    ];
    Certificate {
        problem,
        claim: Claim::Inconsistent,
        steps,
        evidence: None,
    }
}

/// It is not valid; only its encoding matters.
pub fn everything() -> Certificate {
    let Certificate {
        mut problem,
        mut steps,
        ..
    } = small();
    let wide = rows(&[250, 251, 65_535, 65_536, u32::MAX]);
    let terms = vec![Term::App(Func(1), vec![Term::Const(Const(2))])];
    let clause = vec![literal(true, 7, &terms)];
    let pair = Box::new([
        Formula::And(Vec::new()),
        Formula::Or(vec![Formula::Atom(clause[0].atom.clone())]),
    ]);
    let body = Formula::Exists(
        Vec::new(),
        Formula::And(vec![Formula::Implies(pair.clone()), Formula::Iff(pair)]).into(),
    );

    problem.sources.push(Source {
        name: "règles.dlgp".into(),
        digest: [255; 32],
    });
    problem
        .signature
        .predicate_labels
        .push((Pred(0), "label".into()));
    for kind in [
        Kind::Unknown,
        Kind::String,
        Kind::Typed("t".into()),
        Kind::Language("en".into()),
    ] {
        problem.signature.constants.push(&kind, "b");
    }
    let cases = vec![Case {
        answer: terms.clone(),
        body: problem.statements[0].clone(),
    }];
    problem.queries.push(Query {
        name: "q".into(),
        columns: vec!["X".into()],
        cases,
    });
    problem.skipped.push(Skipped {
        origin: Origin::default(),
        reason: "equality".into(),
    });

    let (definer, premise) = (Pred(9), StepId(1));
    let plan = vec![Choice::Name(definer, terms.clone())];
    let subjects = [
        Subject::Query { query: 0, case: 1 },
        Subject::Unfold {
            definer,
            skolems: terms.clone(),
        },
        Subject::Fold { definer },
    ];
    steps.extend(subjects.map(|subject| Step::Trans {
        subject,
        plan: plan.clone(),
    }));
    steps.extend([
        Step::Define {
            definer,
            parameters: 2,
            body,
        },
        Step::Domain {
            conclusion: clause.clone(),
        },
        Step::Subquery {
            conclusion: clause.clone(),
        },
        Step::Sep {
            kind: Separation::TTrans,
            premise,
            subquery: StepId(2),
            renaming: vec![Var(3)],
            conclusion: clause.clone(),
        },
        Step::Infer {
            rule: Inference::Learn,
            premises: vec![Premise {
                step: premise,
                unifier: terms.clone(),
            }],
            conclusion: clause,
        },
        Step::Witness {
            constant: Const(5),
            term: terms.first().cloned(),
        },
        Step::Ground {
            premise,
            rows: wide.clone(),
        },
    ]);
    let evidence = Evidence {
        empty: vec![Pred(1)],
        full: vec![Pred(2)],
        closure: Some(Closure {
            kept: vec![premise],
            separated: vec![StepId(3)],
            transformed: Vec::new(),
            ranks: vec![4],
        }),
        elements: 6,
        functions: vec![(Func(0), rows(&[0, 1]))],
        common: vec![(Pred(0), rows(&[]))],
        models: vec![Vec::new(), vec![(Pred(0), wide.clone())]],
    };
    let claim = Claim::Outcomes(vec![Outcome::Yes, Outcome::No, Outcome::Answers(wide)]);
    Certificate {
        problem,
        claim,
        steps,
        evidence: Some(evidence),
    }
}
