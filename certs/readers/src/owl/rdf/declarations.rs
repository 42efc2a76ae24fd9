//! What sort of thing each IRI names, from the declarations of all files together.
//! Many RDF files declare nothing, so use tells the rest.

use horned_owl::model::Component;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Graph;
use crate::owl::syntax::Document;
use crate::owl::vocabulary::{is_annotation_property, is_datatype, reserved};

/// The evidence about one IRI.
#[derive(Clone, Copy, Default)]
pub struct Roles {
    pub object: bool,
    pub data: bool,
    annotation: bool,
    datatype: bool,
    /// It is the property of a restriction, or has a logical characteristic.
    logical: bool,
    /// It has literals as values, or a datatype as its range, or is tied to a property that has.
    has_values: bool,
    links_individuals: bool,
}

impl Roles {
    /// Editors declare a property as an annotation when they miss its import; logic wins over that.
    pub fn is_annotation(self) -> bool {
        self.annotation && !self.object && !self.data && !self.logical
    }

    pub fn is_data(self) -> bool {
        self.data || (self.has_values && !self.object && !self.links_individuals)
    }
}

#[derive(Default)]
pub struct Declarations(FxHashMap<String, Roles>);

impl Declarations {
    /// `is_logical` tells whether an axiom outside RDF has used the IRI as a property.
    pub fn of(documents: &[Document], is_logical: impl Fn(&str) -> bool) -> Self {
        let mut all = Declarations::default();
        for (_, axiom) in documents.iter().flat_map(|document| &document.axioms) {
            match axiom {
                Ok(Component::DeclareObjectProperty(own)) => all.entry(&own.0.0).object = true,
                Ok(Component::DeclareDataProperty(own)) => all.entry(&own.0.0).data = true,
                Ok(Component::DeclareAnnotationProperty(own)) => {
                    all.entry(&own.0.0).annotation = true
                }
                Ok(Component::DeclareDatatype(own)) => all.entry(&own.0.0).datatype = true,
                _ => {}
            }
        }
        let mut ties = Vec::new();
        for document in documents {
            all.note_graph(&document.graph, &mut ties);
        }
        all.spread_values(&ties);
        for (iri, roles) in all.0.iter_mut().filter(|(_, roles)| roles.annotation) {
            roles.logical |= is_logical(iri);
        }
        all
    }

    fn entry(&mut self, iri: &str) -> &mut Roles {
        self.0.entry(iri.to_owned()).or_default()
    }

    fn note_graph<'g>(&mut self, graph: &'g Graph, ties: &mut Vec<(&'g str, &'g str)>) {
        let mut uses = FxHashSet::default();
        for triple in &graph.triples {
            let Some(predicate) = graph.word(triple.predicate) else {
                uses.insert((triple.predicate, graph.is_literal(triple.object)));
                continue;
            };
            let word = graph.word(triple.object);
            match (
                graph.iri(triple.subject),
                predicate,
                graph.iri(triple.object),
            ) {
                (Some(subject), ("rdf", "type"), _) => match word {
                    Some(("owl", "ObjectProperty")) => self.entry(subject).object = true,
                    Some(("owl", "DatatypeProperty")) => self.entry(subject).data = true,
                    Some(("owl", "AnnotationProperty" | "OntologyProperty")) => {
                        self.entry(subject).annotation = true;
                    }
                    Some(("owl", other)) if other.ends_with("Property") => {
                        self.entry(subject).logical |= other != "DeprecatedProperty";
                    }
                    Some(("rdfs", "Datatype")) => self.entry(subject).datatype = true,
                    _ => {}
                },
                (_, ("owl", "onProperty"), Some(property)) => self.entry(property).logical = true,
                (Some(subject), ("rdfs", "range"), _) if word.is_some_and(is_datatype) => {
                    self.entry(subject).has_values = true;
                }
                (
                    Some(sub),
                    ("rdfs", "subPropertyOf") | ("owl", "equivalentProperty"),
                    Some(sup),
                ) => {
                    ties.extend([(sub, sup), (sup, sub)]);
                }
                _ => {}
            }
        }
        for (property, is_literal) in uses {
            let roles = self.entry(graph.iri(property).unwrap_or_default());
            roles.has_values |= is_literal;
            roles.links_individuals |= !is_literal;
        }
    }

    /// What includes a data property, or is included in one, is one too.
    fn spread_values(&mut self, ties: &[(&str, &str)]) {
        let mut tied: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        ties.iter()
            .for_each(|&(from, to)| tied.entry(from).or_default().push(to));
        let mut open: Vec<&str> = tied.keys().copied().collect();
        while let Some(property) = open.pop() {
            let roles = self.roles(property);
            if roles.is_data() && !roles.is_annotation() {
                for other in tied.remove(property).unwrap_or_default() {
                    self.entry(other).has_values = true;
                    open.push(other);
                }
            }
        }
    }

    pub fn roles(&self, iri: &str) -> Roles {
        match reserved(iri) {
            None => self.0.get(iri).copied().unwrap_or_default(),
            Some(word) => Roles {
                annotation: is_annotation_property(word),
                datatype: is_datatype(word),
                data: matches!(word, ("owl", "topDataProperty" | "bottomDataProperty")),
                ..Roles::default()
            },
        }
    }

    pub fn is_datatype(&self, iri: &str) -> bool {
        self.roles(iri).datatype
    }

    pub fn annotation_properties(&self) -> impl Iterator<Item = String> {
        let annotations = self.0.iter().filter(|(_, roles)| roles.is_annotation());
        annotations.map(|(iri, _)| iri.clone())
    }
}
