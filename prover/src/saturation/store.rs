//! The retained clauses, indexed for subsumption: a trie over their sorted keys finds more general
//! clauses, and lists by key find more special ones.

use gq_certs::StepId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::clause::{Clause, Key};
use super::matching::{Features, Fit, fit};

pub type ClauseId = u32;

pub struct Entry {
    pub clause: Clause,
    pub step: StepId,
    pub alive: bool,
    features: Features,
    node: u32,
}

#[derive(Default)]
struct Node {
    /// A hash set of the keys that lead on from here.
    exits: u64,
    clauses: SmallVec<[(Features, ClauseId); 1]>,
}

pub struct Store {
    pub entries: Vec<Entry>,
    nodes: Vec<Node>,
    edges: FxHashMap<(u32, Key), u32>,
    /// The active clauses that have each key.
    active: FxHashMap<Key, Vec<ClauseId>>,
}

fn exit(key: Key) -> u64 {
    1 << (key.bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58)
}

fn keys(clause: &Clause) -> SmallVec<[Key; 8]> {
    let mut keys: SmallVec<_> = clause.literals.iter().map(|literal| literal.key).collect();
    keys.dedup();
    keys
}

impl std::ops::Index<ClauseId> for Store {
    type Output = Entry;

    fn index(&self, id: ClauseId) -> &Entry {
        &self.entries[id as usize]
    }
}

impl Store {
    pub fn new() -> Self {
        Store {
            entries: Vec::new(),
            nodes: vec![Node::default()],
            edges: FxHashMap::default(),
            active: FxHashMap::default(),
        }
    }

    pub fn insert(&mut self, clause: Clause, step: StepId) -> ClauseId {
        let mut node = 0;
        for key in keys(&clause) {
            self.nodes[node as usize].exits |= exit(key);
            node = *self.edges.entry((node, key)).or_insert_with(|| {
                self.nodes.push(Node::default());
                self.nodes.len() as u32 - 1
            });
        }
        let (id, features) = (self.entries.len() as ClauseId, Features::of(&clause));
        self.nodes[node as usize].clauses.push((features, id));
        self.entries.push(Entry {
            clause,
            step,
            alive: true,
            features,
            node,
        });
        id
    }

    pub fn remove(&mut self, id: ClauseId) {
        let entry = &mut self.entries[id as usize];
        entry.alive = false;
        self.nodes[entry.node as usize]
            .clauses
            .retain(|(_, other)| *other != id);
    }

    /// Removes the active clauses that this one subsumes, and makes it one of them.
    pub fn activate(&mut self, id: ClauseId, work: &mut usize) {
        let given = &self[id];
        let keys = keys(&given.clause);
        let lists = keys
            .iter()
            .map(|key| self.active.get(key).map_or(&[][..], Vec::as_slice));
        let candidates = lists.min_by_key(|list| list.len()).unwrap_or_default();
        *work += candidates.len() / 2;
        let is_subsumed = |other: &ClauseId| {
            let other = &self[*other];
            other.alive
                && given.features.within(other.features)
                && fit(&given.clause, &other.clause, false, work).is_some()
        };
        let subsumed: Vec<ClauseId> = candidates.iter().copied().filter(is_subsumed).collect();
        subsumed.into_iter().for_each(|other| self.remove(other));
        keys.into_iter()
            .for_each(|key| self.active.entry(key).or_default().push(id));
    }

    /// A clause other than `itself` that subsumes this one or, if `cutting`, cuts a literal from it.
    pub fn generalisation(
        &self,
        clause: &Clause,
        itself: Option<ClauseId>,
        cutting: bool,
        work: &mut usize,
    ) -> Option<(ClauseId, Fit)> {
        let keys = keys(clause);
        let features = Features::of(clause);
        // Each state is a node, the first key not yet passed, and whether a complement was taken.
        let mut open: SmallVec<[(u32, usize, bool); 16]> = smallvec::smallvec![(0, 0, false)];
        while let Some((at, from, flipped)) = open.pop() {
            let node = &self.nodes[at as usize];
            *work += 1 + node.clauses.len() / 8;
            if flipped == cutting {
                for &(own, id) in &node.clauses {
                    if own.within(features)
                        && Some(id) != itself
                        && let Some(fit) = fit(&self[id].clause, clause, cutting, work)
                    {
                        return Some((id, fit));
                    }
                }
            }
            for (position, &key) in keys.iter().enumerate().skip(from) {
                let mut follow = |key: Key, flipped| {
                    if node.exits & exit(key) != 0
                        && let Some(&next) = self.edges.get(&(at, key))
                    {
                        open.push((next, position + 1, flipped));
                    }
                };
                follow(key, flipped);
                if cutting && !flipped {
                    follow(key.complement(), true);
                }
            }
        }
        None
    }
}
