//! From a triple in the reserved vocabulary to the axiom that it states, if it states one.

use horned_owl::model::{
    AsymmetricObjectProperty, ClassAssertion, DataPropertyDomain, DataPropertyRange,
    DatatypeDefinition, DeclareClass, DeclareDataProperty, DeclareNamedIndividual,
    DeclareObjectProperty, DifferentIndividuals, DisjointClasses, DisjointDataProperties,
    DisjointObjectProperties, DisjointUnion, EquivalentClasses, EquivalentDataProperties,
    EquivalentObjectProperties, FunctionalDataProperty, FunctionalObjectProperty,
    InverseFunctionalObjectProperty, InverseObjectProperties, IrreflexiveObjectProperty,
    NegativeDataPropertyAssertion, NegativeObjectPropertyAssertion, ObjectPropertyDomain,
    ObjectPropertyRange, ReflexiveObjectProperty, SameIndividual, SubClassOf, SubDataPropertyOf,
    SubObjectPropertyExpression, SubObjectPropertyOf, SymmetricObjectProperty,
    TransitiveObjectProperty,
};

use super::Mapper;
use super::expressions::Mapped;
use super::graph::{Node, Triple};
use crate::owl::syntax::Axiom;
use crate::owl::translate::inverse;
use crate::owl::vocabulary::Word;

const UNKNOWN: &str = "is not OWL 2 DL";

impl Mapper<'_, '_, '_> {
    pub(super) fn axiom(&mut self, triple: Triple, predicate: Word) -> Mapped<Option<Axiom>> {
        let Triple {
            subject, object, ..
        } = triple;
        let (both, is_named) = ([subject, object], !self.graph.is_blank(subject));
        Ok(Some(match predicate {
            ("rdf", "type") => return self.typed(subject, object),
            ("owl", "imports" | "versionIRI") if self.graph.iri(object).is_some() => {
                return Ok(None);
            }
            ("rdfs", "subClassOf") => {
                let (sub, sup) = (self.class(subject)?, self.class(object)?);
                SubClassOf { sub, sup }.into()
            }
            ("owl", "equivalentClass") if self.is_range(subject) => {
                let (kind, range) = (self.iri(subject)?.into(), self.range(object, 0)?);
                DatatypeDefinition { kind, range }.into()
            }
            ("owl", "equivalentClass") => EquivalentClasses(self.all(&both, Self::class)?).into(),
            ("owl", "disjointWith") => DisjointClasses(self.all(&both, Self::class)?).into(),
            ("owl", "disjointUnionOf") => {
                DisjointUnion(self.iri(subject)?.into(), self.each(object, Self::class)?).into()
            }
            // OWL 1 lets a name bear the parts of its definition.
            ("owl", "intersectionOf" | "unionOf" | "complementOf" | "oneOf") if is_named => {
                let definition = self.constructed(predicate.1, object, 0)?;
                EquivalentClasses(vec![self.class(subject)?, definition]).into()
            }
            ("owl", "onProperty") if is_named => {
                EquivalentClasses(vec![self.class(subject)?, self.described(subject, 0)?]).into()
            }
            ("owl", "inverseOf") if self.graph.is_blank(object) => {
                let sides = vec![self.property(subject)?, inverse(self.property(object)?)];
                EquivalentObjectProperties(sides).into()
            }
            ("owl", "inverseOf") => {
                InverseObjectProperties(self.iri(subject)?.into(), self.iri(object)?.into()).into()
            }
            ("owl", "propertyChainAxiom") => {
                let chain = self.each(object, Self::property)?;
                if chain.is_empty() {
                    return Err(UNKNOWN);
                }
                let sub = SubObjectPropertyExpression::ObjectPropertyChain(chain);
                SubObjectPropertyOf {
                    sub,
                    sup: self.property(subject)?,
                }
                .into()
            }
            ("owl", "propertyDisjointWith") => self.disjoint_properties(&both)?,
            ("rdfs", "subPropertyOf" | "domain" | "range") | ("owl", "equivalentProperty") => {
                return self.about_a_property(subject, predicate.1, object);
            }
            ("owl", "sameAs") => SameIndividual(self.all(&both, Self::individual)?).into(),
            ("owl", "differentFrom") => {
                DifferentIndividuals(self.all(&both, Self::individual)?).into()
            }
            ("owl", "hasKey") => return Err("needs equality"),
            _ => return Err(UNKNOWN),
        }))
    }

    /// The axioms that read the same for object, data and annotation properties.
    fn about_a_property(
        &mut self,
        subject: Node,
        name: &str,
        object: Node,
    ) -> Mapped<Option<Axiom>> {
        let both = [subject, object];
        let is_end = matches!(name, "domain" | "range");
        let (own, other) = (
            self.roles(subject),
            self.roles(if is_end { subject } else { object }),
        );
        if own.is_annotation() || other.is_annotation() {
            // Only an annotation that implied a fact would have a meaning.
            let implies_facts = other.object || other.data;
            let implied = name == "equivalentProperty" && (own.object || own.data);
            return if implies_facts || implied {
                Err(UNKNOWN)
            } else {
                Ok(None)
            };
        }
        let is_data =
            own.is_data() || other.is_data() || (name == "range" && self.is_range(object));
        if is_data && (own.object || other.object) {
            return Err("takes an object property for a data property");
        }
        Ok(Some(match (name, is_data) {
            ("range", _) if self.graph.word(object) == Some(("rdfs", "Resource")) => {
                return Ok(None);
            }
            ("range", true) => DataPropertyRange {
                dp: self.data_property(subject)?,
                dr: self.range(object, 0)?,
            }
            .into(),
            ("range", false) => ObjectPropertyRange {
                ope: self.property(subject)?,
                ce: self.class(object)?,
            }
            .into(),
            ("domain", true) => DataPropertyDomain {
                dp: self.data_property(subject)?,
                ce: self.class(object)?,
            }
            .into(),
            ("domain", false) => ObjectPropertyDomain {
                ope: self.property(subject)?,
                ce: self.class(object)?,
            }
            .into(),
            ("subPropertyOf", true) => {
                let (sub, sup) = (self.data_property(subject)?, self.data_property(object)?);
                SubDataPropertyOf { sub, sup }.into()
            }
            ("subPropertyOf", false) => {
                let (sub, sup) = (self.property(subject)?.into(), self.property(object)?);
                SubObjectPropertyOf { sub, sup }.into()
            }
            (_, true) => EquivalentDataProperties(self.all(&both, Self::data_property)?).into(),
            (_, false) => EquivalentObjectProperties(self.all(&both, Self::property)?).into(),
        }))
    }

    /// What `node rdf:type class` states.
    fn typed(&mut self, node: Node, class: Node) -> Mapped<Option<Axiom>> {
        let is_named = !self.graph.is_blank(node);
        Ok(Some(match self.graph.word(class) {
            None | Some(("owl", "Thing" | "Nothing") | ("rdfs", "Resource")) => ClassAssertion {
                ce: self.class(class)?,
                i: self.individual(node)?,
            }
            .into(),
            Some(("owl" | "rdfs", "Class")) if is_named => {
                DeclareClass(self.iri(node)?.into()).into()
            }
            Some(("owl", "NamedIndividual")) if is_named => {
                DeclareNamedIndividual(self.iri(node)?.into()).into()
            }
            Some(("owl", "DatatypeProperty")) => DeclareDataProperty(self.iri(node)?.into()).into(),
            Some(("owl", "ObjectProperty") | ("rdf", "Property"))
                if is_named && !self.roles(node).is_annotation() =>
            {
                DeclareObjectProperty(self.iri(node)?.into()).into()
            }
            Some(("owl", "FunctionalProperty")) if self.roles(node).is_data() => {
                FunctionalDataProperty(self.data_property(node)?).into()
            }
            Some(("owl", "FunctionalProperty")) => {
                FunctionalObjectProperty(self.property(node)?).into()
            }
            Some(("owl", "InverseFunctionalProperty")) => {
                InverseFunctionalObjectProperty(self.property(node)?).into()
            }
            Some(("owl", "TransitiveProperty")) => {
                TransitiveObjectProperty(self.property(node)?).into()
            }
            Some(("owl", "SymmetricProperty")) => {
                SymmetricObjectProperty(self.property(node)?).into()
            }
            Some(("owl", "AsymmetricProperty")) => {
                AsymmetricObjectProperty(self.property(node)?).into()
            }
            Some(("owl", "ReflexiveProperty")) => {
                ReflexiveObjectProperty(self.property(node)?).into()
            }
            Some(("owl", "IrreflexiveProperty")) => {
                IrreflexiveObjectProperty(self.property(node)?).into()
            }
            Some(("owl", "AllDisjointClasses")) => {
                let members = self.members(node)?;
                DisjointClasses(self.all(&members, Self::class)?).into()
            }
            Some(("owl", "AllDisjointProperties")) => {
                let members = self.members(node)?;
                self.disjoint_properties(&members)?
            }
            Some(("owl", "AllDifferent")) => {
                let members = self.members(node)?;
                DifferentIndividuals(self.all(&members, Self::individual)?).into()
            }
            Some(("owl", "NegativePropertyAssertion")) => self.negative_assertion(node)?,
            Some(("owl", "Axiom" | "Annotation")) => return self.annotated(node).map(|()| None),
            Some(("swrl", "Imp")) => return Err("is a SWRL rule; write it in DLGP"),
            Some(word) if says_nothing(word) => return Ok(None),
            Some(_) => return Err(UNKNOWN),
        }))
    }

    fn members(&mut self, node: Node) -> Mapped<Vec<Node>> {
        let list = match self.parts.optional(node, "members")? {
            Some(list) => list,
            None => self.parts.required(node, "distinctMembers")?,
        };
        self.parts.list(list)
    }

    fn disjoint_properties(&mut self, nodes: &[Node]) -> Mapped<Axiom> {
        if nodes.iter().any(|&node| self.roles(node).is_annotation()) {
            return Err(UNKNOWN);
        }
        Ok(match nodes.iter().any(|&node| self.roles(node).is_data()) {
            true => DisjointDataProperties(self.all(nodes, Self::data_property)?).into(),
            false => DisjointObjectProperties(self.all(nodes, Self::property)?).into(),
        })
    }

    fn negative_assertion(&mut self, node: Node) -> Mapped<Axiom> {
        let source = self.parts.required(node, "sourceIndividual")?;
        let property = self.parts.required(node, "assertionProperty")?;
        let from = self.individual(source)?;
        if let Some(value) = self.parts.optional(node, "targetValue")? {
            let (dp, to) = (self.data_property(property)?, self.literal(value)?);
            return Ok(NegativeDataPropertyAssertion { dp, from, to }.into());
        }
        let target = self.parts.required(node, "targetIndividual")?;
        let (ope, to) = (self.property(property)?, self.individual(target)?);
        Ok(NegativeObjectPropertyAssertion { ope, from, to }.into())
    }

    /// An annotated axiom is written twice. The copy means nothing, but the original must be there.
    fn annotated(&mut self, node: Node) -> Mapped<()> {
        let source = self.parts.required(node, "annotatedSource")?;
        let property = self.parts.required(node, "annotatedProperty")?;
        let target = self.parts.required(node, "annotatedTarget")?;
        if self.roles(property).is_annotation() {
            return Ok(());
        }
        // Editors give the copy blank nodes of its own, so those are not compared.
        let graph = self.graph;
        let key = |nodes: [Node; 3]| {
            nodes.map(|node| {
                if graph.is_blank(node) {
                    Node::MAX
                } else {
                    node
                }
            })
        };
        let stated = self.stated.get_or_insert_with(|| {
            graph
                .triples
                .iter()
                .map(|t| key([t.subject, t.predicate, t.object]))
                .collect()
        });
        if !stated.contains(&key([source, property, target])) {
            return Err("annotates an axiom that the file does not state");
        }
        self.discard(source);
        self.discard(target);
        Ok(())
    }

    fn all<T>(&mut self, nodes: &[Node], map: fn(&mut Self, Node) -> Mapped<T>) -> Mapped<Vec<T>> {
        nodes.iter().map(|&node| map(self, node)).collect()
    }
}

/// The types that only tell what sort of node their subject is.
fn says_nothing(class: Word) -> bool {
    matches!(
        class,
        (
            "owl",
            "Class" | "Restriction" | "DataRange" | "Ontology" | "NamedIndividual"
        ) | (
            "owl",
            "ObjectProperty" | "AnnotationProperty" | "OntologyProperty"
        ) | ("owl", "DeprecatedClass" | "DeprecatedProperty")
            | ("rdfs", "Class" | "Datatype")
            | ("rdf", "Property" | "List")
            | ("swrl", _)
    )
}
