//! The certificate of a Yes, or of a contradiction, holds no name or value that its proof can do
//! without. The whole file is searched, so the symbol table is too.

use gq_tests::Sandbox;

use super::{YES, assert_lacks, certificate, example};

fn content(sandbox: &Sandbox) -> String {
    String::from_utf8_lossy(&sandbox.bytes("out.cert")).into_owned()
}

#[test]
fn the_examples_yes_holds_five_facts_and_no_patient() {
    let sandbox = example(&YES);
    let problem = certificate(&sandbox).problem;
    assert_eq!(problem.facts.iter().map(|t| t.rows.count).sum::<u32>(), 5);
    assert_eq!(problem.statements.len(), 5);
    assert!(content(&sandbox).contains("booking"));
    let unused = [
        "Amara",
        "Carmen",
        "charts",
        "fjord",
        "brazil",
        "hana",
        "consent",
        "reports_to",
    ];
    assert_lacks(&content(&sandbox), &unused);
}

#[test]
fn nothing_unused_is_left_in_any_part_of_the_file() {
    let secrets = "[secret_label] staff(secret_name). pay(secret_name, \"secret\"^^<http://secret/type>).
        motto(ada, \"secret\"@x-secret). [secret_rule] secret_class(Secret) :- staff(Secret).
        secret_link(X, Y) :- staff(X). tired(X) | secret_state(X) :- staff(X). other(secret_other).";
    for used in [
        "staff(ada). paid(X) :- staff(X). ? :- paid(ada).",
        "staff(ada). boss(X, Y) :- staff(X). ? :- boss(ada, Y).",
        "staff(ada). a(X) | b(X) :- staff(X). ? :- a(ada) | b(ada).",
        "staff(ada). gone(ada). ! :- staff(X), gone(X).",
        // Any element would do here, and the user's first constant is not to be that one.
        "@top thing ? :- thing(X).",
    ] {
        let sandbox = super::proved("p.dlgp", &format!("{secrets}\n{used}"));
        assert!(certificate(&sandbox).evidence.is_none(), "{used}");
        assert_lacks(&content(&sandbox).to_lowercase(), &["secret"]);
    }
}

#[test]
fn labels_of_unused_individuals_and_names_of_unused_tables_stay_out() {
    let sandbox = Sandbox::empty();
    sandbox.write(
        "o.ttl",
        "@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
         :ada a :Staff . :bo a :Staff ; rdfs:label \"secret\" . :Other rdfs:label \"secret\" . :bo a :Other .",
    );
    sandbox.write("secret_table.csv", "who\nsecret\n");
    sandbox.certified(&[
        "o.ttl",
        "secret_table.csv",
        "--header",
        "-q",
        "? :- Staff(ada).",
    ]);
    assert_lacks(&content(&sandbox), &["secret", "example.org/bo"]);
}
