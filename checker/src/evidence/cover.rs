//! Whether a clause is covered: a tautology, pruned, or subsumed.
//! The trie only proposes subsumers. A miss there could cause a rejection, never an acceptance.

use gq_certs::{Const, Var};

use super::pruning::Pruning;
use crate::clause::{Clause, as_set};
use crate::flaw::Result;
use crate::limits::Budget;
use crate::store::bindings::Bindings;
use crate::store::hash::{Map, hash_all};
use crate::store::terms::{Literal, Term, Terms};

/// A literal after its shape: itself with every variable and constant blanked out. All variables
/// of a subsumer occur in negative literals, and those are flat, so matching keeps the shape.
type Shaped = (Literal, Literal);

/// A subsumer's keys are among those of the clause that it subsumes, each as often.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Key {
    Constant(Const),
    Shape(Literal),
}

impl Key {
    fn bit(self) -> u64 {
        1 << (hash_all([self]) % 64)
    }
}

/// A place in the trie of sorted keys.
#[derive(Default)]
struct Branch<'k> {
    /// The bits of the keys that lead on from here.
    bits: u64,
    /// The subsumers whose keys end here, each with its literals in the order of matching.
    subsumers: Vec<(&'k Clause, Vec<Shaped>)>,
}

pub struct Cover<'k> {
    pruning: &'k Pruning,
    budget: Budget,
    branches: Vec<Branch<'k>>,
    edges: Map<(u32, Key), u32>,
    shapes: Map<Literal, Literal>,
    /// The keys of the clause in question, and the branches that are yet to be tried.
    keys: Vec<Key>,
    untried: Vec<(u32, usize)>,
    matcher: Matcher,
}

impl<'k> Cover<'k> {
    pub fn new(pruning: &'k Pruning, budget: &Budget) -> Self {
        Cover {
            pruning,
            budget: budget.clone(),
            branches: vec![Branch::default()],
            edges: Map::default(),
            shapes: Map::default(),
            keys: Vec::new(),
            untried: Vec::new(),
            matcher: Matcher { targets: Vec::new(), chosen: Vec::new(), bindings: Bindings::new(budget) },
        }
    }

    /// Makes a clause that is not empty cover those that it subsumes.
    pub fn add(&mut self, clause: &'k Clause, terms: &mut Terms) -> Result {
        self.describe(clause.literals(), terms)?;
        self.budget.store::<(Branch, Key, Shaped)>(self.keys.len())?;
        let mut branch = 0;
        for &key in &self.keys {
            if let Some(branch) = self.branches.get_mut(branch as usize) {
                branch.bits |= key.bit();
            }
            branch = *self.edges.entry((branch, key)).or_insert_with(|| {
                self.branches.push(Branch::default());
                self.branches.len() as u32 - 1
            });
        }
        // Variables are mostly numbered as they occur, so this order checks each literal early.
        let mut literals = self.matcher.targets.clone();
        literals.sort_by_cached_key(|&(_, literal)| terms.leaves(literal).filter_map(Term::variable).max());
        if let Some(branch) = self.branches.get_mut(branch as usize) {
            branch.subsumers.push((clause, literals));
        }
        Ok(())
    }

    /// Whether a set of literals is a tautology or pruned.
    pub fn is_trivial(&self, literals: &[Literal], terms: &Terms) -> bool {
        let complementary = |pair: &[Literal]| matches!(pair, [first, second] if first.complement() == *second);
        literals.windows(2).any(complementary) || self.pruning.prunes(literals, terms)
    }

    pub fn covers_list(&mut self, literals: &mut Vec<Literal>, terms: &mut Terms) -> Result<bool> {
        as_set(literals);
        self.covers(literals, terms)
    }

    /// Whether a set of literals, of which the negative ones are flat, is covered.
    pub fn covers(&mut self, literals: &[Literal], terms: &mut Terms) -> Result<bool> {
        self.budget.work(literals.len())?;
        if self.is_trivial(literals, terms) {
            return Ok(true);
        }
        self.describe(literals, terms)?;
        self.untried.clear();
        self.untried.push((0, 0));
        while let Some((parent, start)) = self.untried.pop() {
            let Some((position, key, child)) = self.next_edge(parent, start)? else {
                continue;
            };
            self.untried.push((parent, self.keys.partition_point(|&other| other <= key)));
            self.untried.push((child, position + 1));
            for (subsumer, ordered) in
                self.branches.get(child as usize).into_iter().flat_map(|branch| &branch.subsumers)
            {
                if subsumer.literals() == literals || self.matcher.subsumes(ordered, terms, &self.budget)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The first key from `start` on that leads on from a branch: its position, itself, and where.
    fn next_edge(&self, parent: u32, start: usize) -> Result<Option<(usize, Key, u32)>> {
        let bits = self.branches.get(parent as usize).map_or(0, |branch| branch.bits);
        let mut keys = self.keys.iter().enumerate().skip(start).filter(|(_, key)| key.bit() & bits != 0);
        let edge = keys.find_map(|(position, &key)| Some((position, key, *self.edges.get(&(parent, key))?)));
        self.budget.work(1 + edge.map_or(self.keys.len(), |(position, ..)| position) - start)?;
        Ok(edge)
    }

    /// Makes a set of literals the clause in question.
    fn describe(&mut self, literals: &[Literal], terms: &mut Terms) -> Result {
        self.keys.clear();
        self.matcher.targets.clear();
        for &literal in literals {
            let mut leaves = 0;
            terms.leaves(literal).for_each(|leaf| {
                leaves += 1;
                self.keys.extend(leaf.constant().map(Key::Constant));
            });
            self.budget.work(1 + leaves)?;
            let shape = self.shape(literal, terms)?;
            self.matcher.targets.push((shape, literal));
        }
        self.keys.sort_unstable();
        self.keys.dedup();
        self.matcher.targets.sort_unstable();
        self.keys.extend(self.matcher.targets.iter().map(|&(shape, _)| Key::Shape(shape)));
        Ok(())
    }

    fn shape(&mut self, literal: Literal, terms: &mut Terms) -> Result<Literal> {
        if let Some(&shape) = self.shapes.get(&literal) {
            return Ok(shape);
        }
        let blank = terms.map_node(literal.atom(), &mut |_| Ok(Term::Var(Var(0))))?;
        let shape = Literal::new(literal.is_positive(), blank);
        self.shapes.insert(literal, shape);
        Ok(shape)
    }
}

/// Looks for a substitution that maps a subsumer's literals to distinct targets.
struct Matcher {
    /// The literals of the clause in question, sorted.
    targets: Vec<Shaped>,
    /// For each literal matched so far, its target's position and the bindings' mark before it.
    chosen: Vec<(usize, usize)>,
    bindings: Bindings<Term>,
}

impl Matcher {
    fn subsumes(&mut self, subsumer: &[Shaped], terms: &Terms, budget: &Budget) -> Result<bool> {
        self.chosen.clear();
        self.bindings.undo(0);
        let mut resume = None;
        while let Some(&(shape, literal)) = subsumer.get(self.chosen.len()) {
            let position = resume.unwrap_or_else(|| self.targets.partition_point(|&(other, _)| other < shape));
            let Some(&(_, target)) = self.targets.get(position).filter(|&&(other, _)| other == shape) else {
                let Some((position, mark)) = self.chosen.pop() else {
                    return Ok(false);
                };
                self.bindings.undo(mark);
                resume = Some(position + 1);
                continue;
            };
            let mark = self.bindings.mark();
            budget.work(1)?;
            if self.matches(literal, target, terms, budget)? && self.is_unused(position, budget)? {
                self.chosen.push((position, mark));
                resume = None;
            } else {
                self.bindings.undo(mark);
                resume = Some(position + 1);
            }
        }
        Ok(true)
    }

    fn is_unused(&self, position: usize, budget: &Budget) -> Result<bool> {
        budget.work(self.chosen.len())?;
        Ok(self.chosen.iter().all(|&(taken, _)| taken != position))
    }

    /// Extends the bindings so that a literal becomes a target of the same shape.
    fn matches(&mut self, literal: Literal, target: Literal, terms: &Terms, budget: &Budget) -> Result<bool> {
        for (leaf, wanted) in terms.leaves(literal).zip(terms.leaves(target)) {
            budget.work(1)?;
            match leaf.variable().map(|variable| (variable, self.bindings.get(variable))) {
                Some((variable, None)) => self.bindings.bind(variable, wanted)?,
                Some((_, Some(value))) if value == wanted => {}
                None if leaf == wanted => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
