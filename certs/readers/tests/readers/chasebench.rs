//! ChaseBench: rules, queries, schemas and equality-generating rules.

use gq_readers::ErrorKind::{Syntax, Unsupported};
use gq_readers::Format::ChaseBench;

use crate::{Folder, facts, parse, queries, refuses, statements};

#[test]
fn rules_and_queries_are_read() {
    let problem = parse(
        ChaseBench,
        "works { who : STRING, since : INTEGER }
         works(?x,?y) -> Staff(?x), boss(?x,?z) .
         who(?x) <-\n  boss(?x, Dept0-a.b), boss(?x, \"Dept0-a.b\").",
    );
    let rule = "![X, Y]: (works(X, Y) => ?[Z]: ('Staff'(X) & boss(X, Z)))";
    assert_eq!(statements(&problem), [rule]);
    assert_eq!(
        queries(&problem),
        ["who(x): (boss(X, 'Dept0-a.b') & boss(X, 'Dept0-a.b'))"]
    );
}

#[test]
fn errors_have_a_place_and_a_cause() {
    refuses(
        ChaseBench,
        Syntax,
        &[
            ("p(?X) .", 1, 7, "`->`"),
            ("p(?X) -> q(?X)\nr(?X) -> q(?X) .", 2, 1, "dot"),
            ("q(?Y) <- p(?X) .", 1, 3, "`Y` is not in the body"),
            ("p(?X) -> .", 1, 10, "an atom"),
            ("p(\"a) -> q(a) .", 1, 3, "not closed"),
            ("p { a : STRING", 1, 15, "ends here"),
        ],
    );
    refuses(
        ChaseBench,
        Unsupported,
        &[
            (
                "r(?X,?Y), r(?X,?Z) -> ?Y = ?Z .",
                1,
                26,
                "equality-generating",
            ),
            ("p(?X) -> q(f(?X)) .", 1, 12, "function symbol `f`"),
        ],
    );
}

#[test]
fn an_equality_generating_rule_can_be_left_out() {
    let folder = Folder::new(&[
        ("r.txt", "p(?X) -> ?X = a.\np(?X) -> q(?X, 7)."),
        ("p.csv", "7\n"),
    ]);
    let reading = folder.read(&["r.txt", "p.csv", "--no-header", "--skip-unsupported"]);
    let problem = reading.unwrap().problem;
    assert_eq!((problem.skipped.len(), problem.statements.len()), (1, 1));
    assert_eq!(facts(&problem), ["p(7^^integer)"]);
}
