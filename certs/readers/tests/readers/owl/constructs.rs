//! Each construct gives the same formula, axiom and line from functional syntax and from RDF.

use gq_readers::Format;

use super::{facts, functional, owl_xml, rdf_xml, statements, turtle};
use crate::parse;

#[rustfmt::skip]
const CONSTRUCTS: &[(&str, &str, &str)] = &[
    ("SubClassOf(:A :B)", ":A rdfs:subClassOf :B", "![X]: (A(X) => B(X))"),
    ("SubClassOf(owl:Thing :B)", "owl:Thing rdfs:subClassOf :B", "![X]: (Thing(X) => B(X))"),
    ("SubClassOf(:A owl:Nothing)", ":A rdfs:subClassOf owl:Nothing", "![X]: ~A(X)"),
    ("EquivalentClasses(:A :B)", ":A owl:equivalentClass :B", "(![X]: (A(X) => B(X)) & ![X]: (B(X) => A(X)))"),
    ("DisjointClasses(:A :B)", ":A owl:disjointWith :B", "![X]: (A(X) => ~B(X))"),
    ("DisjointClasses(:A :B :C)", "[] a owl:AllDisjointClasses ; owl:members (:A :B :C)",
     "(![X]: (A(X) => ~(B(X) | C(X))) & ![X]: (B(X) => ~C(X)))"),
    ("SubClassOf(ObjectIntersectionOf(:A :B) ObjectUnionOf(:C :D))",
     "[owl:intersectionOf (:A :B)] rdfs:subClassOf [owl:unionOf (:C :D)]",
     "![X]: ((A(X) & B(X)) => (C(X) | D(X)))"),
    ("SubClassOf(ObjectComplementOf(:A) :B)", "[owl:complementOf :A] rdfs:subClassOf :B",
     "![X]: (Thing(X) => (~A(X) => B(X)))"),
    ("SubClassOf(:A ObjectSomeValuesFrom(:r ObjectAllValuesFrom(ObjectInverseOf(:s) :B)))",
     ":A rdfs:subClassOf [owl:onProperty :r; owl:someValuesFrom [owl:onProperty [owl:inverseOf :s]; owl:allValuesFrom :B]]",
     "![X]: (A(X) => ?[Y]: (r(X, Y) & ![Z]: (s(Z, Y) => B(Z))))"),
    ("SubClassOf(ObjectHasValue(:r :a) ObjectHasSelf(:s))",
     "[owl:onProperty :r; owl:hasValue :a] rdfs:subClassOf [owl:onProperty :s; owl:hasSelf true]",
     "![X]: (r(X, a) => s(X, X))"),
    ("SubClassOf(ObjectMinCardinality(1 :r :A) ObjectExactCardinality(0 :s :B))",
     "[owl:onProperty :r; owl:minQualifiedCardinality 1; owl:onClass :A] rdfs:subClassOf [owl:onProperty :s; owl:qualifiedCardinality 0; owl:onClass :B]",
     "![X]: (?[Y]: (r(X, Y) & A(Y)) => ~?[Y]: (s(X, Y) & B(Y)))"),
    ("SubClassOf(:A DataAllValuesFrom(:d xsd:int))", ":A rdfs:subClassOf [owl:onProperty :d; owl:allValuesFrom xsd:int]",
     "![X]: (A(X) => ![Y]: (d(X, Y) => int(Y)))"),
    ("SubObjectPropertyOf(:r :s)", ":r rdfs:subPropertyOf :s", "![X, Y]: (r(X, Y) => s(X, Y))"),
    ("SubObjectPropertyOf(ObjectPropertyChain(:r ObjectInverseOf(:s)) :t)", ":t owl:propertyChainAxiom (:r [owl:inverseOf :s])",
     "![X, Y, Z]: ((r(X, Y) & s(Z, Y)) => t(X, Z))"),
    ("InverseObjectProperties(:r :s)", ":r owl:inverseOf :s",
     "(![X, Y]: (r(X, Y) => s(Y, X)) & ![X, Y]: (s(Y, X) => r(X, Y)))"),
    ("InverseObjectProperties(:r ObjectInverseOf(:s))", ":r owl:inverseOf [owl:inverseOf :s]",
     "(![X, Y]: (r(X, Y) => s(X, Y)) & ![X, Y]: (s(X, Y) => r(X, Y)))"),
    ("DisjointObjectProperties(:r :s)", ":r owl:propertyDisjointWith :s", "![X, Y]: (r(X, Y) => ~s(X, Y))"),
    ("ObjectPropertyDomain(:r :A)", ":r rdfs:domain :A", "![X, Y]: (r(X, Y) => A(X))"),
    ("ObjectPropertyRange(:r :A)", ":r rdfs:range :A", "![X, Y]: (r(X, Y) => A(Y))"),
    ("SymmetricObjectProperty(:r)", ":r a owl:SymmetricProperty", "![X, Y]: (r(X, Y) => r(Y, X))"),
    ("AsymmetricObjectProperty(:r)", ":r a owl:AsymmetricProperty", "![X, Y]: (r(X, Y) => ~r(Y, X))"),
    ("ReflexiveObjectProperty(:r)", ":r a owl:ReflexiveProperty", "![X]: (Thing(X) => r(X, X))"),
    ("IrreflexiveObjectProperty(:r)", ":r a owl:IrreflexiveProperty", "![X]: ~r(X, X)"),
    ("TransitiveObjectProperty(:r)", ":r a owl:TransitiveProperty", "![X, Y, Z]: ((r(X, Y) & r(Y, Z)) => r(X, Z))"),
    ("SubDataPropertyOf(:d :e)", ":d rdfs:subPropertyOf :e . :a :e 1", "![X, Y]: (d(X, Y) => e(X, Y))"),
    ("DisjointDataProperties(:d :e)", ":d a owl:DatatypeProperty; owl:propertyDisjointWith :e", "![X, Y]: (d(X, Y) => ~e(X, Y))"),
    ("DataPropertyRange(:d xsd:date)", ":d rdfs:range xsd:date", "![X, Y]: (d(X, Y) => date(Y))"),
    ("ClassAssertion(ObjectUnionOf(:A :B) :a)", ":a a [owl:unionOf (:A :B)]", "(A(a) | B(a))"),
    ("NegativeObjectPropertyAssertion(:r :a :b)",
     "[] a owl:NegativePropertyAssertion; owl:sourceIndividual :a; owl:assertionProperty :r; owl:targetIndividual :b", "~r(a, b)"),
    ("DifferentIndividuals(:a :a)", ":a owl:differentFrom :a", "$false"),
];

#[test]
fn each_construct_has_its_formula() {
    for (axiom, triples, formula) in CONSTRUCTS {
        let first = parse(Format::Functional, &functional(axiom));
        let second = parse(Format::Turtle, &turtle(&format!("{triples} .")));
        for problem in [&first, &second] {
            assert_eq!(statements(problem)[0], *formula);
            assert_eq!(problem.statements[0].origin.line, 2, "{axiom}");
        }
        assert_eq!(first.statements[0].axiom, second.statements[0].axiom);
    }
}

#[test]
fn what_has_no_meaning_gives_nothing() {
    let problem = parse(
        Format::Turtle,
        &turtle(
            r#"<http://e.org/o> a owl:Ontology ; :creator "undeclared, on the header" .
        :A a owl:Class ; rdfs:comment "built in" ; :note "declared below" ; rdfs:subClassOf owl:Thing .
        [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
           owl:annotatedTarget owl:Thing ; :source "undeclared, on an axiom" .
        :note a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:comment ; rdfs:domain :A .
        [ owl:unionOf (:A :B) ] . :r rdfs:subPropertyOf owl:topObjectProperty .
        :a owl:differentFrom :b ; owl:sameAs :a ."#,
        ),
    );
    assert_eq!((statements(&problem), facts(&problem)), (vec![], vec![]));
}

#[test]
fn plain_data_becomes_facts_with_their_lines() {
    let text = turtle(":a a :A ;\n  :r [\n  :d 1 ] ;\n  :s \"\"\"x\ny\"\"\"@EN .\n:b :l (:a) .");
    let problem = parse(Format::Turtle, &text);
    let rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    let list = [format!("{rdf}first(_|a)"), format!("{rdf}rest(_|{rdf}nil)")];
    let expected = [
        "A(a)",
        "d(_|1^^integer)",
        "r(a|_)",
        "s(a|\"x\ny\"@en)",
        "l(b|_)",
        &list[0],
        &list[1],
    ];
    assert_eq!(facts(&problem), expected);
    let lines: Vec<u32> = problem.facts.iter().map(|facts| facts.lines[0]).collect();
    assert_eq!(lines, [2, 4, 4, 6, 7, 7, 7]);
    assert!(problem.statements.is_empty());
}

#[test]
fn lines_stay_right_across_batches() {
    let axioms: Vec<_> = (0..4000)
        .map(|n| format!("SubClassOf(:A :B{n}) # ("))
        .collect();
    let problem = parse(Format::Functional, &functional(&axioms.join("\n")));
    let lines = problem
        .statements
        .iter()
        .map(|statement| statement.origin.line);
    assert!(lines.eq(2..4002));
}

#[test]
fn xml_is_read_as_xml_defines_it() {
    let value = |literal: &str| {
        format!(
            "<DataPropertyAssertion><DataProperty IRI='#d'/><NamedIndividual IRI='#a'/>{literal}</DataPropertyAssertion>"
        )
    };
    let literals = [
        "<Literal/>",
        "<Literal>a<!-- b\n--><![CDATA[<&e;>]]>&e;\\</Literal>",
    ];
    let doctype = "<!DOCTYPE x [<!-- <!ENTITY e 'no'> --><!ENTITY q '\"'><!ENTITY e \"&q;&lt;\">]>";
    let text = doctype.to_owned() + &owl_xml(&literals.map(value).concat());
    let expected = [r#"d(a|"")"#, r#"d(a|"a<&e;>"<\")"#];
    assert_eq!(facts(&parse(Format::OwlXml, &text)), expected);
    let content = "<rdf:Description rdf:ID='a' xml:lang=''><d/><d>a<!-- b\n--><![CDATA[<&e;>]]>&e;\\</d></rdf:Description>";
    let text = doctype.to_owned() + &rdf_xml(content);
    assert_eq!(facts(&parse(Format::RdfXml, &text)), expected);
}

#[test]
fn editors_write_lists_of_one() {
    let problem = parse(Format::OwlXml, &owl_xml(
        "<DifferentIndividuals><NamedIndividual IRI='#a'/></DifferentIndividuals>
        <SubClassOf><ObjectUnionOf><Class IRI='#A'/></ObjectUnionOf><Class IRI='owl:Nothing'/></SubClassOf>",
    ));
    assert_eq!(statements(&problem), ["![X]: ~A(X)"]);
    assert_eq!(problem.statements[0].origin.line, 3);
}

#[test]
fn an_english_label_is_preferred() {
    let text =
        turtle(r#":A rdfs:label "Akte"@de, "record"@en-GB . :a a :A ; rdfs:label "une"@fr ."#);
    let signature = parse(Format::Turtle, &text).signature;
    assert_eq!(signature.predicate_labels[0].1, "record");
    assert_eq!(signature.constant_labels[0].1, "une");
}
