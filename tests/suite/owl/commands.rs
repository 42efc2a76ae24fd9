//! The example under `examples/ontology`, through both commands.

use gq_tests::Sandbox;
use serde_json::json;

const CUSTODIANS: [&str; 4] = [
    "clinic.ttl",
    "staff.ttl",
    "tables",
    "questions/custodians.rq",
];

fn people(names: &[&str]) -> serde_json::Value {
    names
        .iter()
        .map(|name| json!([format!("http://example.org/clinic#{name}")]))
        .collect()
}

#[test]
fn the_example_is_answered_and_certified() {
    let sandbox = Sandbox::copy_of("examples/ontology");
    let more = [
        "questions/prescribes.rq",
        "-q",
        "?(X) :- Custodian(X), trainedOn(X, D).",
    ];
    let results = sandbox.certified(&[&CUSTODIANS[..], &more].concat());
    assert_eq!(results[0]["tuples"], people(&["amara", "ben", "chen"]));
    assert_eq!(results[1]["verdict"], "no");
    assert_eq!(results[2]["tuples"], people(&["amara", "chen"]));
}

#[test]
fn a_certificate_is_tied_to_the_axioms() {
    let sandbox = Sandbox::copy_of("examples/ontology");
    sandbox.certified(&CUSTODIANS);
    let first = sandbox.bytes("out.cert");
    sandbox.certified(&CUSTODIANS);
    assert!(
        first == sandbox.bytes("out.cert"),
        "blank nodes make the bytes vary"
    );
    let against = [&["out.cert", "--against"], &CUSTODIANS[..]].concat();
    sandbox.gqcheck(&against).exits(0);
    let explained = sandbox.gqcheck(&["out.cert", "--explain"]).exits(0);
    explained
        .prints("health record")
        .prints("DisjointUnion(:Clinician :Doctor :Nurse)");
    let edited = sandbox
        .text("clinic.ttl")
        .replace("rdfs:domain :Clinician", "rdfs:domain :Staff");
    sandbox
        .write("clinic.ttl", edited)
        .gqcheck(&against)
        .exits(1);
}

#[test]
fn a_saved_saturation_takes_rdf_and_tables() {
    let sandbox = Sandbox::copy_of("examples/ontology");
    let queries = [
        "-q",
        "?(X) :- owl:Thing(X), trainedOn(X, D).",
        "-q",
        "?(X) :- Custodian(X).",
    ];
    let fresh = sandbox.certified(&[&CUSTODIANS[..3], &queries].concat());
    let save = [&["--save-saturation", "saved", "clinic.ttl"], &queries[..]].concat();
    sandbox.gqprove(&save).exits(0);
    assert_eq!(
        sandbox.certified(&["--saturation", "saved", "staff.ttl", "tables"]),
        fresh
    );
}

#[test]
fn what_is_left_out_allows_a_yes_but_no_no() {
    let sandbox = Sandbox::copy_of("examples/ontology");
    let more = sandbox.text("clinic.ttl") + ":treats a owl:FunctionalProperty .\n";
    sandbox.write("clinic.ttl", more);
    let axiom = "FunctionalObjectProperty(:treats)";
    sandbox.gqprove(&["clinic.ttl"]).exits(2).complains(axiom);
    let skip = ["--skip-unsupported", "clinic.ttl", "staff.ttl"];
    sandbox
        .gqprove(&[&skip[..], &["questions/prescribes.rq"]].concat())
        .exits(1);
    let results = sandbox.certified(&[&skip[..], &["-q", "? :- Custodian(ben)."]].concat());
    assert_eq!(results[0]["verdict"], "yes");
    sandbox.gqcheck(&["out.cert"]).exits(0).prints(axiom);
}
