//! What the logic lacks, and what is no OWL 2, is listed once, with its line and the reason.

use gq_readers::{ErrorKind, Format, read_text};

use super::{functional, owl_xml, statements, turtle};
use crate::{Folder, says};

#[rustfmt::skip]
const AXIOMS: &[(&str, &str)] = &[
    ("FunctionalObjectProperty(:r)", "needs equality"),
    ("InverseFunctionalObjectProperty(:r)", "needs equality"),
    ("FunctionalDataProperty(:d)", "needs equality"),
    ("SameIndividual(:a :b)", "needs equality"),
    ("HasKey(:A (:r) ())", "needs equality"),
    ("SubClassOf(:A ObjectOneOf(:a))", "needs equality"),
    ("SubClassOf(:A ObjectMinCardinality(2 :r))", "needs counting"),
    ("SubClassOf(:A ObjectMaxCardinality(1 :r))", "needs counting"),
    ("SubClassOf(:A DataExactCardinality(1 :d))", "needs counting"),
    ("DataPropertyRange(:d DataOneOf(\"a\"))", "needs equality"),
    ("DataPropertyRange(:d DataComplementOf(xsd:string))", "needs datatype"),
    ("DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:length \"1\"^^xsd:int))", "needs datatype"),
    ("DataPropertyRange(:d xsd:byte)", "needs datatype"),
    ("DataPropertyRange(:d xsd:nonPositiveInteger)", "needs datatype"),
    ("DataPropertyRange(:d :own)", "needs datatype"),
    ("SubClassOf(DataSomeValuesFrom(:d xsd:int) :A)", "needs datatype"),
    ("DatatypeDefinition(:own xsd:int)", "needs datatype"),
    ("DataPropertyAssertion(:d :a \"1/2\"^^owl:rational)", "needs datatype"),
    ("DataPropertyAssertion(:d :a \"300\"^^xsd:byte)", "is not a value of its datatype"),
    ("DataPropertyAssertion(:d :a \"inf\"^^xsd:double)", "is not a value of its datatype"),
    ("DataPropertyAssertion(:d :a \"2023-02-29\"^^xsd:date)", "is not a value of its datatype"),
    ("DataPropertyDomain(owl:topDataProperty :A)", "OWL 2 DL forbids"),
    ("ObjectPropertyAssertion(owl:sameAs :a :b)", "OWL 2 DL forbids"),
    ("DLSafeRule(Body(DataPropertyAtom(:d :a Variable(:v))) Head())", "SWRL"),
    ("DescriptionGraph(Nodes(NodeAssertion(:A :n)) Edges(EdgeAssertion(:r :n :n)) MainClasses(:A))", "is not OWL 2"),
];

#[rustfmt::skip]
const TRIPLES: &[(&str, &str)] = &[
    (":a owl:sameAs :b", "`SameIndividual(:a :b)` needs equality"),
    (":A owl:hasKey (:r)", "needs equality"),
    (":A owl:oneOf (:a :b)", "needs equality"),
    (":d rdfs:range [owl:onDatatype xsd:int; owl:withRestrictions ([xsd:minInclusive 1])]", "needs datatype"),
    (":A rdfs:subclassOf :B", "`:A rdfs:subclassOf :B` is not OWL 2 DL"),
    (":r a owl:AntisymmetricProperty", "is not OWL 2 DL"),
    (":r rdfs:subPropertyOf rdfs:subClassOf", "OWL 2 DL forbids"),
    (":A rdfs:subClassOf [owl:onProperty :r]", "no expression"),
    (":A rdfs:subClassOf [owl:someValuesFrom :B]", "no expression"),
    (":A rdfs:subClassOf [a owl:Class]", "no expression"),
    (":A rdfs:subClassOf [owl:onProperty :r; owl:someValuesFrom :B; owl:allValuesFrom :C]", "no expression"),
    (":A rdfs:subClassOf [owl:onProperty :r; owl:someValuesFrom :B, :C]", "two values"),
    (":A rdfs:subClassOf [owl:onProperty :r; owl:hasSelf false]", "no expression"),
    (":A rdfs:subClassOf _:c . _:c owl:complementOf _:c", "contains itself"),
    (":A owl:unionOf _:l . _:l rdf:first :B; rdf:rest _:l", "never ends"),
    (":A rdfs:subClassOf \"B\"", "no IRI"),
    (":A owl:someValuesFrom :B", "belongs to no axiom"),
    ("[] owl:members (:A :B)", "belongs to no axiom"),
    (":r a owl:ObjectProperty . :a :r 1", "an object property a data value"),
    (":d a owl:DatatypeProperty . :a :d :b", "a data property an individual"),
    (":r a owl:ObjectProperty; rdfs:range xsd:int", "takes an object property for a data property"),
    (":a :d \"x\"^^xsd:int", "is not a value of its datatype"),
    ("[] a owl:Axiom; owl:annotatedSource :A; owl:annotatedProperty rdfs:subClassOf; owl:annotatedTarget :B", "does not state"),
    ("@prefix swrl: <http://www.w3.org/2003/11/swrl#> . [] a swrl:Imp; swrl:body ([a swrl:ClassAtom; swrl:argument1 :v]); swrl:head ()", "SWRL"),
];

#[track_caller]
fn is_listed_once(file: &str, text: &str, why: &str) {
    let folder = Folder::new(&[(file, text)]);
    let error = folder.read(&[file]).expect_err(text);
    assert_eq!(
        (error.kind(), error.line()),
        (ErrorKind::Unsupported, Some(2)),
        "{error}"
    );
    says(&error, why);
    let problem = folder.read(&[file, "--skip-unsupported"]).unwrap().problem;
    assert_eq!(problem.skipped.len(), 1, "{:?}", problem.skipped);
    assert!(problem.facts.is_empty(), "{text}");
    assert!(statements(&problem).is_empty(), "{text}");
}

#[test]
fn unsupported_axioms() {
    for (axiom, why) in AXIOMS {
        is_listed_once("o.ofn", &functional(axiom), why);
    }
    let key = "<HasKey><Class IRI='#A'/><DataProperty IRI='#d'/></HasKey>";
    is_listed_once("o.owx", &owl_xml(key), "needs equality");
}

#[test]
fn unsupported_and_malformed_triples() {
    for (triples, why) in TRIPLES {
        is_listed_once("o.ttl", &turtle(&format!("{triples} .")), why);
    }
}

#[test]
fn a_refusal_lists_every_axiom() {
    let text = functional("SameIndividual(:a :b)\nSubClassOf(:A :B)\nHasKey(:A (:r) ())");
    let error = read_text("o", Format::Functional, &text).unwrap_err();
    says(&error, "o:2: `SameIndividual(:a :b)`");
    says(&error, "o:4: `HasKey(:A (:r) ())`");
}
