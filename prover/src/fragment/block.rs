//! Reads a run of like quantifiers as `∀x̄ (φ₁ ∨ … ∨ φₙ)`, however it was written.
//! An existential run is read through its negation.

use gq_certs::{Formula, Term, Var};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A sorted set of variables.
pub(super) type Variables = SmallVec<[Var; 4]>;
/// Formulas, each with `false` if it stands negated.
pub(super) type Disjunction<'a> = SmallVec<[(&'a Formula, bool); 4]>;

/// Whether a subformula stands under an even or odd number of negations, or under `↔`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Polarity {
    Positive,
    Negative,
    Both,
}

impl Polarity {
    fn flipped_if(self, flip: bool) -> Self {
        match self {
            Polarity::Positive if flip => Polarity::Negative,
            Polarity::Negative if flip => Polarity::Positive,
            _ => self,
        }
    }

    /// The immediate subformulas of a formula of this polarity, each with its own.
    pub fn of_parts(self, formula: &Formula) -> impl Iterator<Item = (&Formula, Polarity)> {
        let parts = formula.parts().iter().enumerate();
        parts.map(move |(index, part)| match formula {
            Formula::Iff(_) => (part, Polarity::Both),
            _ => (part, self.flipped_if(negates(formula, index))),
        })
    }
}

fn negates(formula: &Formula, part: usize) -> bool {
    matches!((formula, part), (Formula::Not(_) | Formula::Implies(_), 0))
}

/// The immediate subformulas of a formula other than `↔`, with their signs.
fn signed_parts(formula: &Formula, sign: bool) -> impl Iterator<Item = (&Formula, bool)> {
    let parts = formula.parts().iter().enumerate();
    parts.map(move |(index, part)| (part, sign != negates(formula, index)))
}

/// `∀bound body`, with the body negated unless `sign`.
pub(super) struct Block<'a> {
    pub bound: Variables,
    pub body: &'a Formula,
    pub sign: bool,
    /// False if the formula is the negation of all this.
    written_universal: bool,
}

impl<'a> Block<'a> {
    /// The block that starts here, if the formula is quantified.
    pub fn at(formula: &'a Formula) -> Option<Self> {
        let written_universal = match formula {
            Formula::Forall(..) => true,
            Formula::Exists(..) => false,
            _ => return None,
        };
        let (mut bound, mut body, mut sign) = (Variables::new(), formula, written_universal);
        loop {
            match (body, sign) {
                (Formula::Forall(more, inner), true) | (Formula::Exists(more, inner), false) => {
                    bound.extend_from_slice(more);
                    body = inner;
                }
                (Formula::Not(inner), _) => (body, sign) = (inner, !sign),
                _ => break,
            }
        }
        Some(Block {
            bound: into_set(bound),
            body,
            sign,
            written_universal,
        })
    }

    /// Whether the formula acts as a universal one, and whether as an existential one.
    pub fn roles(&self, polarity: Polarity) -> (bool, bool) {
        let acting = polarity.flipped_if(!self.written_universal);
        (acting != Polarity::Negative, acting != Polarity::Positive)
    }

    pub fn polarity_of_body(&self, polarity: Polarity) -> Polarity {
        polarity.flipped_if(self.sign != self.written_universal)
    }
}

/// The signed formula as a conjunction of disjunctions, without distributing: `∀` goes over each.
pub(super) fn disjunctions(formula: &Formula, sign: bool) -> SmallVec<[Disjunction<'_>; 2]> {
    match (formula, sign) {
        (Formula::Not(_), _)
        | (Formula::And(_), true)
        | (Formula::Or(_) | Formula::Implies(_), false) => {
            let parts = signed_parts(formula, sign);
            parts.flat_map(|(f, sign)| disjunctions(f, sign)).collect()
        }
        (Formula::Iff(pair), _) => {
            let direction = |left: bool| disjuncts([(&pair[0], left), (&pair[1], left != sign)]);
            [false, true].map(direction).into()
        }
        _ => std::iter::once(disjuncts([(formula, sign)])).collect(),
    }
}

/// The disjunction of signed formulas, with nested disjunctions spliced in.
pub(super) fn disjuncts<const N: usize>(parts: [(&Formula, bool); N]) -> Disjunction<'_> {
    fn splice<'a>(formula: &'a Formula, sign: bool, into: &mut Disjunction<'a>) {
        let splices = match formula {
            Formula::Not(_) => true,
            Formula::Implies(_) => sign,
            Formula::Or(parts) => sign || parts.len() == 1,
            Formula::And(parts) => !sign || parts.len() == 1,
            _ => false,
        };
        if splices {
            signed_parts(formula, sign).for_each(|(part, sign)| splice(part, sign, into));
        } else {
            into.push((formula, sign));
        }
    }
    let mut all = Disjunction::new();
    for (formula, sign) in parts {
        splice(formula, sign, &mut all);
    }
    all
}

/// Whether the signed formula is the negation of a union of conjunctive queries, in any layout.
pub(super) fn is_query(formula: &Formula, sign: bool) -> bool {
    match (formula, sign) {
        (Formula::Atom(_), _) => !sign,
        (Formula::Iff(_), _) | (Formula::Exists(..), true) | (Formula::Forall(..), false) => false,
        _ => signed_parts(formula, sign).all(|(part, sign)| is_query(part, sign)),
    }
}

pub(super) fn into_set(mut variables: Variables) -> Variables {
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// Finds free variables. It remembers those of quantified formulas, so nesting costs no repeated walk.
#[derive(Default)]
pub(super) struct FreeVariables(FxHashMap<*const Formula, Variables>);

impl FreeVariables {
    pub fn of(&mut self, formula: &Formula) -> Variables {
        let mut found = Variables::new();
        self.gather(formula, &mut found);
        into_set(found)
    }

    fn gather(&mut self, formula: &Formula, found: &mut Variables) {
        match formula {
            Formula::Atom(atom) => gather_from_terms(&atom.arguments, found),
            Formula::Forall(bound, body) | Formula::Exists(bound, body) => {
                let key = std::ptr::from_ref(formula);
                if !self.0.contains_key(&key) {
                    let bound = into_set(Variables::from_slice(bound));
                    let mut free = self.of(body);
                    free.retain(|variable| bound.binary_search(variable).is_err());
                    self.0.insert(key, free);
                }
                found.extend_from_slice(&self.0[&key]);
            }
            _ => formula.parts().iter().for_each(|p| self.gather(p, found)),
        }
    }
}

fn gather_from_terms(terms: &[Term], found: &mut Variables) {
    for term in terms {
        match term {
            Term::Var(variable) => found.push(*variable),
            Term::Const(_) => {}
            Term::App(_, arguments) => gather_from_terms(arguments, found),
        }
    }
}
