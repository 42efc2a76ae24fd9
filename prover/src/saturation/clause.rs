//! Clauses in the compact form that saturation works on. A term is one word: all compound terms
//! of a clause have the same arguments, so these are stored once, with the clause.

use gq_certs as certs;
use smallvec::SmallVec;

/// A variable, a constant, or a function symbol applied to its clause's Skolem arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

const CONSTANT: u32 = 1 << 30;
const COMPOUND: u32 = 2 << 30;

impl Term {
    /// Marks a variable that has no value yet.
    pub const UNBOUND: Term = Term(CONSTANT - 1);

    pub fn variable(number: usize) -> Self {
        Term(number as u32)
    }

    pub fn as_variable(self) -> Option<usize> {
        (self.0 < CONSTANT).then_some(self.0 as usize)
    }

    pub fn is_compound(self) -> bool {
        self.0 >= COMPOUND
    }

    pub fn bits(self) -> u64 {
        self.0.into()
    }

    /// The term's value under a substitution for variables.
    pub fn under(self, values: &[Term]) -> Term {
        self.as_variable().map_or(self, |variable| values[variable])
    }

    pub fn export(self, skolem_arguments: &[Term]) -> certs::Term {
        match self.0 {
            ..CONSTANT => certs::Term::Var(certs::Var(self.0)),
            CONSTANT..COMPOUND => certs::Term::Const(certs::Const(self.0 - CONSTANT)),
            COMPOUND.. => certs::Term::App(
                certs::Func(self.0 - COMPOUND),
                export_all(skolem_arguments, &[]),
            ),
        }
    }

    fn import(term: &certs::Term) -> Self {
        match term {
            certs::Term::Var(variable) => Term(variable.0),
            certs::Term::Const(constant) => Term(CONSTANT + constant.0),
            certs::Term::App(function, _) => Term(COMPOUND + function.0),
        }
    }
}

pub type Terms = SmallVec<[Term; 4]>;
/// A value for each variable of a clause.
pub type Substitution = SmallVec<[Term; 8]>;

pub fn export_all(terms: &[Term], skolem_arguments: &[Term]) -> Vec<certs::Term> {
    terms
        .iter()
        .map(|term| term.export(skolem_arguments))
        .collect()
}

/// What a substitution cannot change about a literal: its greatest function symbol, its predicate
/// and its sign. Among compound literals, keys compare as the order on atoms does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u64);

impl Key {
    pub fn complement(self) -> Key {
        Key(self.0 ^ 1)
    }

    pub fn bits(self) -> u64 {
        self.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal {
    pub key: Key,
    pub arguments: Terms,
}

impl Literal {
    fn new(positive: bool, predicate: u32, arguments: Terms) -> Self {
        let greatest = arguments.iter().max().filter(|term| term.is_compound());
        let key = Key(greatest.map_or(0, |term| term.bits() << 32)
            | u64::from(predicate) << 1
            | u64::from(positive));
        Literal { key, arguments }
    }

    pub fn import(literal: &certs::Literal) -> Self {
        let arguments = literal.atom.arguments.iter().map(Term::import).collect();
        Self::new(literal.positive, literal.atom.predicate.0, arguments)
    }

    pub fn is_positive(&self) -> bool {
        self.key.0 & 1 == 1
    }

    pub fn is_compound(&self) -> bool {
        self.key.0 >> 32 != 0
    }

    pub fn predicate(&self) -> u32 {
        self.key.0 as u32 >> 1
    }

    pub fn holds(&self, variable: usize) -> bool {
        self.arguments.contains(&Term::variable(variable))
    }

    pub fn under(&self, values: &[Term]) -> Literal {
        let arguments = self
            .arguments
            .iter()
            .map(|term| term.under(values))
            .collect();
        Self::new(self.is_positive(), self.predicate(), arguments)
    }
}

/// A clause of the class, its literals sorted and distinct and its variables below `width`.
#[derive(Clone, Debug)]
pub struct Clause {
    pub literals: Vec<Literal>,
    /// The arguments of its compound terms; none if it is flat.
    pub skolem_arguments: Terms,
    pub width: usize,
}

impl Clause {
    pub fn new(mut literals: Vec<Literal>, skolem_arguments: &[Term], width: usize) -> Self {
        literals.sort_unstable();
        literals.dedup();
        let compound = literals.last().is_some_and(Literal::is_compound);
        let skolem_arguments = Terms::from_slice(if compound { skolem_arguments } else { &[] });
        Clause {
            literals,
            skolem_arguments,
            width,
        }
    }

    pub fn import(clause: &certs::Clause) -> Self {
        let skolem_arguments: Option<Terms> = clause
            .iter()
            .flat_map(|l| &l.atom.arguments)
            .find_map(|term| match term {
                certs::Term::App(_, arguments) => {
                    Some(arguments.iter().map(Term::import).collect())
                }
                _ => None,
            });
        let literals: Vec<Literal> = clause.iter().map(Literal::import).collect();
        let variables = literals
            .iter()
            .flat_map(|l| &l.arguments)
            .filter_map(|term| term.as_variable());
        let width = variables.max().map_or(0, |last| last + 1);
        Self::new(literals, &skolem_arguments.unwrap_or_default(), width)
    }

    pub fn export(&self) -> certs::Clause {
        let export = |literal: &Literal| {
            let arguments = export_all(&literal.arguments, &self.skolem_arguments);
            crate::clauses::literal(
                literal.is_positive(),
                certs::Pred(literal.predicate()),
                arguments,
            )
        };
        self.literals.iter().map(export).collect()
    }

    pub fn is_flat(&self) -> bool {
        self.skolem_arguments.is_empty()
    }

    /// The positions of the literals that no other dominates; none in a flat clause.
    pub fn eligible(&self) -> std::ops::Range<usize> {
        let end = self.literals.len();
        match self.literals.last() {
            Some(last) if last.is_compound() => {
                self.literals.partition_point(|l| l.key < last.key)..end
            }
            _ => end..end,
        }
    }

    pub fn negatives(&self) -> impl Iterator<Item = (usize, &Literal)> {
        self.literals
            .iter()
            .enumerate()
            .filter(|(_, literal)| !literal.is_positive())
    }

    /// The literals with this key, and the position of the first.
    pub fn with_key(&self, key: Key) -> impl Iterator<Item = (usize, &Literal)> {
        let start = self.literals.partition_point(|literal| literal.key < key);
        (start..)
            .zip(&self.literals[start..])
            .take_while(move |(_, literal)| literal.key == key)
    }

    pub fn is_tautology(&self) -> bool {
        self.negatives().any(|(_, negative)| {
            self.with_key(negative.key.complement())
                .any(|(_, other)| other.arguments == negative.arguments)
        })
    }

    /// Whether the other literals still guard what this one does.
    pub fn can_spare(&self, position: usize) -> bool {
        let spared = &self.literals[position];
        let variables = || {
            spared
                .arguments
                .iter()
                .filter_map(|term| term.as_variable())
        };
        let together = |x, y| {
            self.negatives()
                .any(|(i, guard)| i != position && guard.holds(x) && guard.holds(y))
        };
        spared.is_positive() || variables().all(|x| variables().all(|y| together(x, y)))
    }
}
