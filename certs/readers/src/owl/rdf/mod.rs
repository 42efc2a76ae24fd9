//! Gives each triple of a graph its meaning: a fact, an axiom or a part of one, or an annotation.
//! Whatever is none of these is listed as unsupported. Facts never pass through an ontology model.

mod axioms;
mod declarations;
mod expressions;
mod facts;
mod graph;
mod parts;

use gq_certs::{Const, Pred};
use horned_owl::model::{Build, RcStr};
use rustc_hash::{FxHashMap, FxHashSet};

pub use declarations::Declarations;
use declarations::Roles;
pub use graph::Graph;
use graph::{Node, Triple};
use parts::{Parts, part_name};

use super::translate::Translator;
use crate::Error;
use crate::error::quote;
use crate::literals::spell;

pub fn translate(
    translator: &mut Translator,
    graph: &Graph,
    declarations: &Declarations,
) -> Result<(), Error> {
    let mut mapper = Mapper {
        translator,
        graph,
        declarations,
        parts: Parts::new(graph),
        build: Build::new_rc(),
        headers: FxHashSet::default(),
        ranges: FxHashSet::default(),
        discarded: FxHashSet::default(),
        stated: None,
        constants: vec![None; graph.nodes()],
        classes: FxHashMap::default(),
        properties: FxHashMap::default(),
    };
    graph
        .triples
        .iter()
        .for_each(|&triple| mapper.note_node(triple));
    let mut parts = Vec::new();
    for (position, &triple) in graph.triples.iter().enumerate() {
        if mapper.is_part(triple) {
            parts.push(position);
        } else {
            mapper.triple(triple)?;
        }
    }
    mapper.leftovers(&parts)
}

struct Mapper<'m, 'a, 'b> {
    translator: &'m mut Translator<'a, 'b>,
    graph: &'m Graph,
    declarations: &'m Declarations,
    parts: Parts<'m>,
    build: Build<RcStr>,
    /// The nodes that stand for the ontology or an axiom. What is said of them is annotation.
    headers: FxHashSet<Node>,
    /// The blank nodes that are data ranges.
    ranges: FxHashSet<Node>,
    discarded: FxHashSet<Node>,
    /// All triples, gathered only if some axiom is annotated.
    stated: Option<FxHashSet<[Node; 3]>>,
    /// The symbols of the nodes that facts have used.
    constants: Vec<Option<Const>>,
    classes: FxHashMap<Node, Pred>,
    properties: FxHashMap<Node, (Option<Pred>, Roles)>,
}

impl Mapper<'_, '_, '_> {
    fn note_node(&mut self, triple: Triple) {
        let nodes = match (
            self.graph.word(triple.predicate),
            self.graph.word(triple.object),
        ) {
            (Some(("rdf", "type")), Some(class)) => match class {
                ("rdfs", "Datatype") | ("owl", "DataRange") => &mut self.ranges,
                ("owl", "Ontology" | "Axiom" | "Annotation" | "NegativePropertyAssertion")
                | ("owl", "AllDisjointClasses" | "AllDisjointProperties" | "AllDifferent")
                | ("swrl", _) => &mut self.headers,
                _ => return,
            },
            (Some(("owl", "onDatatype" | "datatypeComplementOf")), _) => &mut self.ranges,
            _ => return,
        };
        nodes.insert(triple.subject);
    }

    /// Whether the triple waits to be taken by an axiom. With a name as subject, some are axioms.
    fn is_part(&self, triple: Triple) -> bool {
        match part_name(self.graph, triple.predicate) {
            Some("intersectionOf" | "unionOf" | "complementOf" | "oneOf")
            | Some("onProperty" | "inverseOf") => self.graph.is_blank(triple.subject),
            name => name.is_some(),
        }
    }

    fn triple(&mut self, triple: Triple) -> Result<(), Error> {
        let graph = self.graph;
        (self.translator.origin.line, self.parts.first_line) = (triple.line, triple.line);
        let is_class = || graph.iri(triple.object).is_some() && graph.word(triple.object).is_none();
        let word = match graph.word(triple.predicate) {
            Some(("rdf", "type")) if is_class() => return self.class_fact(triple),
            Some(("rdfs", "label")) => {
                if let Some((iri, (kind, text))) =
                    graph.iri(triple.subject).zip(graph.literal(triple.object))
                {
                    self.translator.labels.offer(iri, &kind, text);
                }
                return Ok(());
            }
            Some(_) if self.roles(triple.predicate).is_annotation() => return Ok(()),
            Some(word) => word,
            None => return self.property_fact(triple),
        };
        match self.axiom(triple, word) {
            Ok(Some(axiom)) => {
                self.translator.origin.line = self.parts.first_line;
                self.translator.add(&axiom)?;
            }
            Ok(None) => {}
            Err(why) => self.refuse(triple, why),
        }
        Ok(())
    }

    /// An expression that no axiom uses means nothing, and a list that none uses is data.
    fn leftovers(&mut self, parts: &[usize]) -> Result<(), Error> {
        let graph = self.graph;
        let is_cell = |&&position: &&usize| graph.word(graph.triples[position].predicate).is_none();
        let (cells, others): (Vec<&usize>, Vec<&usize>) = parts.iter().partition(is_cell);
        for &position in others.into_iter().chain(cells) {
            let triple @ Triple { subject, .. } = graph.triples[position];
            if self.parts.is_taken(position) {
                continue;
            }
            self.translator.origin.line = triple.line;
            if graph.word(triple.predicate).is_none() {
                self.property_fact(triple)?;
                continue;
            }
            let is_expression = graph.is_blank(subject)
                && (self.class(subject).is_ok()
                    || self.range(subject, 0).is_ok()
                    || self.facet(subject).is_ok()
                    || self.property(subject).is_ok());
            if !is_expression || !self.parts.is_taken(position) {
                self.refuse(triple, "belongs to no axiom of OWL 2");
            }
        }
        Ok(())
    }

    /// Lists the triple as unsupported, once for all that hangs from it.
    fn refuse(&mut self, triple: Triple, why: &str) {
        let spelled = [triple.subject, triple.predicate, triple.object].map(|node| {
            match (self.iri(node), self.graph.literal(node)) {
                (Ok(iri), _) => self.translator.abbreviated(&iri),
                (_, Some((kind, text))) => spell(&kind, text),
                _ => "[]".to_owned(),
            }
        });
        self.translator
            .refuse(format!("{} {why}", quote(&spelled.join(" "))));
        if self.graph.is_blank(triple.subject) || self.headers.contains(&triple.subject) {
            self.parts.discard(triple.subject, &mut self.discarded);
        }
        self.discard(triple.object);
    }

    fn discard(&mut self, node: Node) {
        if self.graph.is_blank(node) {
            self.parts.discard(node, &mut self.discarded);
        }
    }

    fn roles(&self, node: Node) -> Roles {
        let iri = self.graph.iri(node);
        iri.map(|iri| self.declarations.roles(iri))
            .unwrap_or_default()
    }
}
