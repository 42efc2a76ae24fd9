//! Clauses as sets of literals. A `Clause` can be made only of literals that are in the class,
//! so the rest of the kernel relies on that.

use gq_certs::Var;

use crate::flaw::{Flaw, Result, require};
use crate::limits::{Budget, MAX_WIDTH};
use crate::store::terms::{Literal, Term, Terms};

pub struct Clause {
    /// Sorted and distinct.
    literals: Box<[Literal]>,
    /// The number of distinct variables.
    pub width: usize,
    /// One more than the greatest number of a variable; 0 if there is none.
    pub span: usize,
    /// The number of literals and of the variables and constants in them: the cost of one reading.
    pub size: usize,
    pub is_compound: bool,
}

/// Puts literals in the form in which clauses are compared.
pub fn as_set(literals: &mut Vec<Literal>) {
    literals.sort_unstable();
    literals.dedup();
}

impl Clause {
    pub fn new(mut literals: Vec<Literal>, terms: &Terms, budget: &Budget) -> Result<Self> {
        as_set(&mut literals);
        let compounds = || literals.iter().flat_map(|&literal| terms.compounds(literal));
        let is_flat = |term| terms.arguments(term).iter().all(|argument| argument.compound().is_none());
        require(compounds().all(is_flat), Flaw::TooDeep)?;
        let variables = terms.variables(literals.iter().copied());
        let last = variables.last();
        require(last.is_none_or(|last| last.0 <= MAX_WIDTH), Flaw::WidthLimit)?;
        let clause = Clause {
            width: variables.len(),
            span: last.map_or(0, |last| last.index() + 1),
            size: literals.iter().map(|&literal| 1 + terms.leaves(literal).count()).sum(),
            is_compound: compounds().next().is_some(),
            literals: literals.into(),
        };
        require(terms.variables(clause.negative()) == variables, Flaw::Unguarded)?;
        clause.check_compound(&variables, terms, budget)?;
        Ok(clause)
    }

    /// The third condition of the class.
    fn check_compound(&self, variables: &[Var], terms: &Terms, budget: &Budget) -> Result {
        let mut compounds = self.iter().flat_map(|literal| terms.compounds(literal));
        let Some(first) = compounds.next() else {
            return Ok(());
        };
        require(self.negative().all(|literal| terms.compounds(literal).next().is_none()), Flaw::NegativeCompound)?;
        let arguments = terms.arguments(first);
        require(compounds.all(|term| terms.arguments(term) == arguments), Flaw::DifferentArguments)?;
        budget.work(self.width * self.size)?;
        for &variable in variables {
            let variable = Term::Var(variable);
            require(arguments.contains(&variable), Flaw::NotCovering)?;
            let guards = self.negative().filter(|guard| terms.arguments(guard.atom()).contains(&variable));
            require(terms.variables(guards) == variables, Flaw::NoLooseGuard)?;
        }
        Ok(())
    }

    pub fn literals(&self) -> &[Literal] {
        &self.literals
    }

    pub fn iter(&self) -> impl Iterator<Item = Literal> {
        self.literals.iter().copied()
    }

    pub fn negative(&self) -> impl Iterator<Item = Literal> {
        self.iter().filter(|literal| !literal.is_positive())
    }

    pub fn positive(&self) -> impl Iterator<Item = Literal> {
        self.iter().filter(|literal| literal.is_positive())
    }

    pub fn contains(&self, literal: Literal) -> bool {
        self.literals.binary_search(&literal).is_ok()
    }
}
