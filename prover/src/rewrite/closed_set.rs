//! The closed clause set of a saturation, in the symbols of a problem that may have gained data.
//! A saturation can come from a file, so all that the rewritings rely on is checked here.

use gq_certs::{Atom, Clause, Const, Kind, Literal, Pred, Problem, Saturation, Term};

use super::Malformed;

pub(super) struct ClosedSet<'a> {
    pub problem: &'a Problem,
    /// The kept clauses, less those that hold because `dom` is true of everything.
    pub clauses: Vec<Clause>,
    /// Whether none of the user's predicates was pruned, so that all ground consequences are preserved.
    pub whole: bool,
}

/// Where a predicate comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    User,
    Dom,
    Named,
    /// `ans` of the query with this index.
    Answer(usize),
    /// The definer with this number, from 1.
    Definer(usize),
}

impl<'a> ClosedSet<'a> {
    pub fn new(saturation: &Saturation, problem: &'a Problem) -> Result<Self, Malformed> {
        let (old, new) = (&saturation.problem.signature, &problem.signature);
        let shift = Shift {
            predicates: Gap::new(old.predicates.len(), new.predicates.len())?,
            constants: Gap::new(old.constants.len(), new.constants.len())?,
        };
        let mut set = ClosedSet {
            problem,
            clauses: Vec::new(),
            whole: saturation.full.iter().all(|&full| full >= old.dom()),
        };
        for id in &saturation.closure.kept {
            let step = saturation.steps.get(id.index());
            let clause = step.and_then(|step| step.conclusion());
            let clause = clause.ok_or(Malformed("a kept step concludes no clause"))?;
            let clause: Clause = clause.iter().map(|l| shift.literal(l)).collect();
            set.check(&clause)?;
            if !clause.iter().any(|l| l.positive && set.is_built_in(l)) {
                set.clauses.push(clause);
            }
        }
        for facts in &problem.facts {
            let symbol = new.predicates.get(facts.predicate.index());
            let known = |constant: &Const| new.constants.get(*constant).is_some();
            if symbol.is_none_or(|symbol| symbol.arity != facts.rows.width)
                || !facts.rows.cells.iter().all(known)
            {
                return Err(Malformed("a fact is not in the signature"));
            }
        }
        Ok(set)
    }

    pub fn role(&self, predicate: Pred) -> Role {
        let queries = self.problem.queries.len();
        match (predicate.index()).checked_sub(self.problem.signature.predicates.len()) {
            None => Role::User,
            Some(0) => Role::Dom,
            Some(1) => Role::Named,
            Some(after) if after - 2 < queries => Role::Answer(after - 2),
            Some(after) => Role::Definer(after - 1 - queries),
        }
    }

    /// Whether the literal's predicate is `dom` or `named`.
    pub fn is_built_in(&self, literal: &Literal) -> bool {
        matches!(self.role(literal.atom.predicate), Role::Dom | Role::Named)
    }

    /// The kind and text of a constant, unless it is a Skolem constant or an unknown value.
    pub fn named(&self, constant: Const) -> Option<(&'a Kind, &'a str)> {
        let entry = self.problem.signature.constants.get(constant);
        entry.filter(|(kind, _)| **kind != Kind::Unknown)
    }

    /// The problem's facts.
    pub fn facts(&self) -> impl Iterator<Item = Atom> + 'a {
        self.problem.facts.iter().flat_map(|facts| {
            facts.rows.iter().map(|row| Atom {
                predicate: facts.predicate,
                arguments: row.iter().copied().map(Term::Const).collect(),
            })
        })
    }

    fn check(&self, clause: &Clause) -> Result<(), Malformed> {
        for Literal { positive, atom } in clause {
            let (problem, found) = (self.problem, atom.arguments.len());
            let fits = match self.role(atom.predicate) {
                Role::User => {
                    found == problem.signature.predicates[atom.predicate.index()].arity as usize
                }
                Role::Dom | Role::Named => found == 1,
                Role::Answer(query) => *positive && found == problem.queries[query].columns.len(),
                Role::Definer(_) => true,
            };
            if !fits {
                return Err(Malformed("a literal does not fit its predicate"));
            }
        }
        let Some(shared) = skolem_arguments(clause) else {
            return Ok(());
        };
        let fits = |term: &Term| match term {
            Term::App(_, arguments) => arguments == shared,
            Term::Var(_) => shared.contains(term),
            Term::Const(_) => true,
        };
        let flat = shared.iter().all(|term| !matches!(term, Term::App(..)));
        let in_class = flat && terms(clause).all(fits);
        (in_class.then_some(())).ok_or(Malformed("a clause is not loosely guarded"))
    }
}

/// The arguments of all the clause's literals.
pub(super) fn terms(clause: &Clause) -> impl Iterator<Item = &Term> {
    clause.iter().flat_map(|literal| &literal.atom.arguments)
}

/// The arguments that the clause's compound terms share; `None` for a flat clause.
pub(super) fn skolem_arguments(clause: &Clause) -> Option<&[Term]> {
    terms(clause).find_map(|term| match term {
        Term::App(_, arguments) => Some(&arguments[..]),
        _ => None,
    })
}

/// Moves the introduced symbols past those that the data has added to the signature.
struct Shift {
    predicates: Gap,
    constants: Gap,
}

struct Gap {
    from: u32,
    by: u32,
}

impl Gap {
    fn new(old: usize, new: usize) -> Result<Self, Malformed> {
        let by = new.checked_sub(old);
        let by = by.ok_or(Malformed("the problem does not extend the saturation's"))? as u32;
        let from = old as u32;
        Ok(Gap { from, by })
    }

    fn apply(&self, number: u32) -> u32 {
        number.saturating_add(if number < self.from { 0 } else { self.by })
    }
}

impl Shift {
    fn literal(&self, literal: &Literal) -> Literal {
        let atom = Atom {
            predicate: Pred(self.predicates.apply(literal.atom.predicate.0)),
            arguments: self.terms(&literal.atom.arguments),
        };
        Literal { atom, ..*literal }
    }

    fn terms(&self, terms: &[Term]) -> Vec<Term> {
        let shifted = terms.iter().map(|term| match term {
            Term::Var(_) => term.clone(),
            Term::Const(constant) => Term::Const(Const(self.constants.apply(constant.0))),
            Term::App(function, arguments) => Term::App(*function, self.terms(arguments)),
        });
        shifted.collect()
    }
}
