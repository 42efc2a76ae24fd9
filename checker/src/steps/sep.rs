//! Subquery names a part `K` of a flat clause, and Sep puts the name in its place.
//! SepDeQ, SepIndeQ and T-Trans are the three uses of Sep.

use gq_certs::{self as certs, Separation, StepId, Var};

use super::{Known, Shown};
use crate::clause::{Clause, as_set};
use crate::flaw::{Flaw, Result, require};
use crate::problem::distinct;
use crate::store::terms::{Literal, Term};

/// A valid Sep step, in its premise's variables.
pub struct Separated {
    pub premise: StepId,
    pub subquery: StepId,
    /// `Kρ`, as a set.
    pub part: Vec<Literal>,
    /// `P(ȳρ)`.
    pub head: Literal,
}

/// `K ∨ P(ȳ)` is flat, `P` is fresh, `ȳ` are distinct variables, and some variable is private.
pub(super) fn subquery(written: &certs::Clause, known: &mut Known) -> Result<Shown> {
    let (last, part) = written.split_last().ok_or(Flaw::BadSubqueryHead)?;
    // `K` is checked before `P` is known, so it cannot hold `P`.
    part.iter().try_for_each(|literal| known.symbols.atom(&literal.atom))?;
    known.symbols.fresh_predicate(last.atom.predicate, last.atom.arguments.len())?;
    let conclusion = known.conclusion(written)?;
    require(!conclusion.is_compound, Flaw::NotFlat)?;
    let head = known.literal(last)?;
    let shared = known.terms.variables([head]).len();
    require(last.positive && shared == last.atom.arguments.len(), Flaw::BadSubqueryHead)?;
    require(shared < conclusion.width, Flaw::NoPrivateVariable)?;
    Ok(Shown::Subquery(conclusion, head))
}

/// `Kρ ∨ Rest` and `K ∨ P(ȳ)` give `¬P(ȳρ) ∨ Rest`, where `Rest` has no private variable.
pub(super) fn sep(
    kind: Separation,
    premise: StepId,
    subquery: StepId,
    renaming: &[Var],
    conclusion: Clause,
    known: &mut Known,
) -> Result<Shown> {
    let whole = known.derivation.clause(premise)?;
    let (named, head) = known.derivation.cite(subquery, |shown| match shown {
        Shown::Subquery(clause, head) => Some((clause, *head)),
        _ => None,
    })?;
    known.budget.work(whole.size + named.size)?;
    known.budget.store::<Literal>(named.literals().len())?;
    require(!whole.is_compound, Flaw::NotFlat)?;
    require(distinct(renaming), Flaw::RenamingNotDistinct)?;
    require(is_of_kind(kind, named, head, known), Flaw::WrongSeparation)?;

    let terms = &mut known.terms;
    let image = |variable: Var| renaming.get(variable.index()).map(|&image| Term::Var(image)).ok_or(Flaw::MissingValue);
    let part = named.iter().filter(|&literal| literal != head).map(|literal| terms.instance(literal, image));
    let mut part = part.collect::<Result<Vec<_>>>()?;
    as_set(&mut part);
    let head = terms.instance(head, image)?;
    require(part.iter().all(|&literal| whole.contains(literal)), Flaw::PartNotInPremise)?;

    let mut rest: Vec<_> = whole.iter().filter(|literal| part.binary_search(literal).is_err()).collect();
    let (inside, shared) = (terms.variables(part.iter().copied()), terms.variables([head]));
    let is_private = |variable: &Var| inside.binary_search(variable).is_ok() && shared.binary_search(variable).is_err();
    require(!terms.variables(rest.iter().copied()).iter().any(is_private), Flaw::PrivateVariableShared)?;

    rest.push(head.complement());
    as_set(&mut rest);
    require(conclusion.literals() == rest, Flaw::WrongConclusion)?;
    Ok(Shown::Sep(conclusion, Box::new(Separated { premise, subquery, part, head })))
}

fn is_of_kind(kind: Separation, named: &Clause, head: Literal, known: &Known) -> bool {
    let shares_none = known.terms.arguments(head.atom()).is_empty();
    let is_surface_literal = |literal| known.terms.variables([literal]).len() == named.width;
    match kind {
        Separation::SepDeQ => shares_none,
        Separation::SepIndeQ => !shares_none && named.negative().any(is_surface_literal),
        Separation::TTrans => true,
    }
}
