//! The elements that stand for compound terms when clauses with Skolem functions are grounded.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use gq_certs::{Const, Func, Rows};
use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use super::relation::Relation;

/// What becomes of compound terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invention {
    /// Each term up to this depth is an element of its own, and deeper instances are left out.
    /// What follows then does follow.
    Chase { depth: u32 },
    /// Terms are one element if they agree in their outermost `history` symbols and in their depth
    /// modulo `period`. A model is then a finite model, but nothing is proved.
    Fold { history: usize, period: u32 },
}

struct Element {
    function: Func,
    /// Its arguments' row in the function's table.
    row: u32,
    depth: u32,
    /// When folding, digests of the term cut off after 0, 1, … symbols.
    outlines: SmallVec<[u64; 3]>,
}

pub struct Witnesses {
    pub invention: Invention,
    /// The number of the first invented element.
    first: u32,
    elements: Vec<Element>,
    /// For each function symbol, the arguments it has met and its values there.
    tables: BTreeMap<Func, (Relation, Vec<Const>)>,
    folded: FxHashMap<u64, Const>,
    /// Whether the chase left an instance out.
    pub truncated: bool,
}

impl Witnesses {
    pub fn new(invention: Invention, first: u32) -> Self {
        Witnesses {
            invention,
            first,
            elements: Vec::new(),
            tables: BTreeMap::new(),
            folded: FxHashMap::default(),
            truncated: false,
        }
    }

    /// The number of elements, constants included.
    pub fn count(&self) -> u32 {
        self.first + self.elements.len() as u32
    }

    fn element(&self, constant: Const) -> Option<&Element> {
        self.elements
            .get(constant.0.checked_sub(self.first)? as usize)
    }

    /// The term that an invented element was made for.
    pub fn term(&self, constant: Const) -> Option<(Func, &[Const])> {
        let element = self.element(constant)?;
        Some((
            element.function,
            self.tables[&element.function].0.row(element.row),
        ))
    }

    /// The element for `function(arguments)`; none beyond the depth of the chase.
    pub fn value(&mut self, function: Func, arguments: &[Const]) -> Option<Const> {
        let depths = arguments
            .iter()
            .filter_map(|&argument| self.element(argument))
            .map(|element| element.depth);
        let depth = 1 + depths.max().unwrap_or(0);
        if matches!(self.invention, Invention::Chase { depth: limit } if depth > limit) {
            self.truncated = true;
            return None;
        }
        let table = self
            .tables
            .entry(function)
            .or_insert_with(|| (Relation::new(arguments.len()), Vec::new()));
        let (row, is_new) = table.0.insert(arguments.iter().copied());
        if !is_new {
            return Some(table.1[row as usize]);
        }
        let outlines = self.outlines(function, arguments, depth);
        let fresh = Const(self.count());
        let value = outlines.last().map_or(fresh, |&outline| {
            *self.folded.entry(outline).or_insert(fresh)
        });
        if value == fresh {
            self.elements.push(Element {
                function,
                row,
                depth,
                outlines,
            });
        }
        self.tables.get_mut(&function)?.1.push(value);
        Some(value)
    }

    /// A collision of digests only folds more, and any folding gives a legitimate structure.
    fn outlines(&self, function: Func, arguments: &[Const], depth: u32) -> SmallVec<[u64; 3]> {
        let Invention::Fold { history, period } = self.invention else {
            return SmallVec::new();
        };
        let outline = |symbols: usize| {
            let mut digest = FxHasher::default();
            (symbols, 1 + depth % period).hash(&mut digest);
            if symbols > 0 {
                function.hash(&mut digest);
            }
            for &argument in arguments.iter().filter(|_| symbols > 1) {
                let inner = self
                    .element(argument)
                    .map(|element| element.outlines[symbols - 1]);
                inner.unwrap_or(argument.0.into()).hash(&mut digest);
            }
            digest.finish()
        };
        (0..=history).map(outline).collect()
    }

    /// The function tables: each row is the arguments and then the value.
    pub fn into_tables(self) -> Vec<(Func, Rows)> {
        let table = |(function, (arguments, values)): (Func, (Relation, Vec<Const>))| {
            let mut rows = Rows::new(arguments.row(0).len() + 1);
            for (value, row) in values.into_iter().zip(0..) {
                rows.push(&[arguments.row(row), &[value]].concat());
            }
            (function, rows)
        };
        self.tables.into_iter().map(table).collect()
    }
}
