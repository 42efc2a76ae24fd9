//! The triples that are parts of a larger structure, such as a restriction or a list.
//! Each is marked when an axiom takes it, so that those left over can be reported.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node, Triple};
use crate::owl::vocabulary::{PREFIXES, Word};

/// Why triples are no OWL 2; the text completes a sentence about the triple they hang from.
pub type Malformed = &'static str;

/// A node may be shared, so a small graph can spell a huge axiom. All axioms together may visit
/// each triple this often, and a million times more.
const VISITS_PER_TRIPLE: usize = 50;

pub struct Parts<'g> {
    graph: &'g Graph,
    /// The positions of each node's parts among the triples.
    of: FxHashMap<Node, Vec<usize>>,
    taken: FxHashSet<usize>,
    visits_left: usize,
    /// The first line among the parts taken since it was last set.
    pub first_line: u32,
}

/// The predicate's local name, if its triples are parts.
pub fn part_name(graph: &Graph, predicate: Node) -> Option<&str> {
    let is_part = |word: &Word| match *word {
        ("owl", name) => PART_NAMES.contains(&name),
        (prefix, _) => matches!(prefix, "xsd" | "swrl") || *word == ("rdf", "langRange"),
    };
    match graph.iri(predicate)?.strip_prefix(PREFIXES[0].1) {
        Some(name @ ("first" | "rest")) => Some(name),
        _ => graph.word(predicate).filter(is_part).map(|word| word.1),
    }
}

#[rustfmt::skip]
const PART_NAMES: [&str; 31] = [
    "intersectionOf", "unionOf", "complementOf", "oneOf", "inverseOf",
    "onProperty", "onProperties", "onClass", "onDataRange",
    "someValuesFrom", "allValuesFrom", "hasValue", "hasSelf",
    "minCardinality", "maxCardinality", "cardinality",
    "minQualifiedCardinality", "maxQualifiedCardinality", "qualifiedCardinality",
    "datatypeComplementOf", "onDatatype", "withRestrictions", "members", "distinctMembers",
    "sourceIndividual", "assertionProperty", "targetIndividual", "targetValue",
    "annotatedSource", "annotatedProperty", "annotatedTarget",
];

impl<'g> Parts<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let mut of: FxHashMap<Node, Vec<usize>> = FxHashMap::default();
        for (position, triple) in graph.triples.iter().enumerate() {
            if part_name(graph, triple.predicate).is_some() {
                of.entry(triple.subject).or_default().push(position);
            }
        }
        Parts {
            graph,
            of,
            taken: FxHashSet::default(),
            visits_left: graph.triples.len().saturating_mul(VISITS_PER_TRIPLE) + 1_000_000,
            first_line: 0,
        }
    }

    /// The names of the node's parts, each once.
    pub fn names(&mut self, node: Node) -> Result<Vec<&'g str>, Malformed> {
        let mut names: Vec<_> = self.visit(node)?.map(|(_, name, _)| name).collect();
        names.sort_unstable();
        names.dedup();
        Ok(names)
    }

    /// Takes the node's part of this name, of which there may not be two.
    pub fn optional(&mut self, node: Node, name: &str) -> Result<Option<Node>, Malformed> {
        let found: Vec<_> = self.visit(node)?.filter(|part| part.1 == name).collect();
        for &(position, _, triple) in &found {
            if triple.object != found[0].2.object {
                return Err("has a node with two values where OWL 2 allows one");
            }
            self.taken.insert(position);
            self.first_line = self.first_line.min(triple.line);
        }
        Ok(found.first().map(|(_, _, triple)| triple.object))
    }

    pub fn required(&mut self, node: Node, name: &str) -> Result<Node, Malformed> {
        self.optional(node, name)?
            .ok_or("lacks a triple that OWL 2 requires")
    }

    pub fn list(&mut self, mut cell: Node) -> Result<Vec<Node>, Malformed> {
        let mut members = Vec::new();
        while self.graph.word(cell) != Some(("rdf", "nil")) {
            let (first, rest) = (self.optional(cell, "first")?, self.optional(cell, "rest")?);
            match first.zip(rest).filter(|_| members.len() < self.of.len()) {
                Some((member, rest)) => {
                    members.push(member);
                    cell = rest;
                }
                None => return Err("has a list that is broken or never ends"),
            }
        }
        Ok(members)
    }

    /// Takes all that hangs from the node through blank nodes, for what is refused as a whole.
    pub fn discard(&mut self, node: Node, seen: &mut FxHashSet<Node>) {
        let mut open = vec![node];
        while let Some(node) = open.pop() {
            for &position in self
                .of
                .get(&node)
                .filter(|_| seen.insert(node))
                .into_iter()
                .flatten()
            {
                self.taken.insert(position);
                let object = self.graph.triples[position].object;
                open.extend(self.graph.is_blank(object).then_some(object));
            }
        }
    }

    pub fn is_taken(&self, position: usize) -> bool {
        self.taken.contains(&position)
    }

    fn visit(
        &mut self,
        node: Node,
    ) -> Result<impl Iterator<Item = (usize, &'g str, Triple)>, Malformed> {
        let (graph, positions) = (
            self.graph,
            self.of.get(&node).map_or(&[][..], Vec::as_slice),
        );
        let left = self.visits_left.checked_sub(positions.len() + 1);
        self.visits_left = left.ok_or("grows too large when its shared nodes are spelled out")?;
        Ok(positions.iter().map(move |&position| {
            let triple = graph.triples[position];
            (
                position,
                part_name(graph, triple.predicate).unwrap_or_default(),
                triple,
            )
        }))
    }
}
