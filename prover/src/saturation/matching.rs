//! Whether an instance of one clause is part of another, with a quick test that it cannot be.

use smallvec::{SmallVec, smallvec};

use super::clause::{Clause, Substitution, Term};

/// A hash set of the features that every instance of a clause keeps: predicates with their
/// constants, function symbols and repeated arguments. Signs are left out, so that it also serves
/// subsumption resolution.
#[derive(Clone, Copy)]
pub struct Features(u128);

impl Features {
    pub fn of(clause: &Clause) -> Self {
        let mut bits = 0;
        for literal in &clause.literals {
            let mut add = |position: usize, detail: u64| {
                let feature =
                    (literal.key.bits() >> 1) ^ (position as u64) << 24 ^ detail.rotate_left(40);
                bits |= 1u128 << (feature.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 57);
            };
            for (position, term) in literal.arguments.iter().enumerate() {
                if term.as_variable().is_none() {
                    add(position, term.bits());
                }
                let earlier = literal.arguments[..position].iter().zip(0..);
                earlier
                    .filter(|(other, _)| *other == term)
                    .for_each(|(_, other)| add(position, other));
            }
        }
        Features(bits)
    }

    pub fn within(self, other: Features) -> bool {
        self.0 & !other.0 == 0
    }
}

/// How `general` fits into a clause.
pub struct Fit {
    pub values: Substitution,
    /// The literal of that clause whose complement `general` has, and which may thus be cut.
    pub cut: Option<usize>,
}

/// A match is given up after this many tries. Missing one only keeps a redundant clause, and
/// clauses of the class, whose guards bind all variables at once, need far fewer.
const MOST_TRIES: usize = 20_000;

/// Looks for an instance of `general` within `special`; if `cutting`, for one that has the
/// complement of a literal that `special` can spare, and is otherwise within the rest of it.
pub fn fit(general: &Clause, special: &Clause, cutting: bool, work: &mut usize) -> Option<Fit> {
    *work += 1;
    if general.literals.len() > special.literals.len() {
        return None;
    }
    let mut values: Substitution = smallvec![Term::UNBOUND; general.width];
    if !general.is_flat()
        && (special.is_flat()
            || !bind(
                &general.skolem_arguments,
                &special.skolem_arguments,
                &mut values,
            ))
    {
        return None;
    }
    let mut search = Search {
        general,
        special,
        cutting,
        taken: SmallVec::new(),
        tries: 0,
    };
    let found = search.extend(general.literals.len(), &values, None);
    *work += search.tries / 2;
    found
}

fn bind(pattern: &[Term], target: &[Term], values: &mut [Term]) -> bool {
    pattern.len() == target.len()
        && pattern
            .iter()
            .zip(target)
            .all(|(&term, &value)| match term.as_variable() {
                Some(variable) if values[variable] == Term::UNBOUND => {
                    values[variable] = value;
                    !value.is_compound()
                }
                _ => term.under(values) == value,
            })
}

struct Search<'a> {
    general: &'a Clause,
    special: &'a Clause,
    cutting: bool,
    /// The positions matched so far. No two literals may share one: the set would not stay closed.
    taken: SmallVec<[usize; 16]>,
    tries: usize,
}

impl Search<'_> {
    /// Matches the first `left` literals, last first: definers sort late, and are the guards.
    fn extend(&mut self, left: usize, values: &[Term], cut: Option<usize>) -> Option<Fit> {
        let Some(next) = left.checked_sub(1) else {
            return self.accepts(cut).then(|| Fit {
                values: Substitution::from_slice(values),
                cut,
            });
        };
        let literal = &self.general.literals[next];
        let plain = self
            .special
            .with_key(literal.key)
            .map(|(position, target)| (position, target, cut));
        let may_cut = self.cutting && cut.is_none();
        let opposite = self
            .special
            .with_key(literal.key.complement())
            .take_while(|_| may_cut);
        for (position, target, cut) in
            plain.chain(opposite.map(|(position, target)| (position, target, Some(position))))
        {
            self.tries += 1;
            if self.tries > MOST_TRIES {
                return None;
            }
            let mut values = Substitution::from_slice(values);
            if !self.taken.contains(&position)
                && bind(&literal.arguments, &target.arguments, &mut values)
            {
                self.taken.push(position);
                if let Some(fit) = self.extend(next, &values, cut) {
                    return Some(fit);
                }
                self.taken.pop();
            }
        }
        None
    }

    fn accepts(&self, cut: Option<usize>) -> bool {
        cut.map_or(!self.cutting, |cut| self.special.can_spare(cut))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use gq_certs::{Const, Pred, Term as Spelled, Var};

    /// A flat clause from signed predicate numbers; arguments from 100 on are constants.
    fn clause(literals: &[(i32, &[u32])]) -> Clause {
        let term = |&n: &u32| {
            if n < 100 {
                Spelled::Var(Var(n))
            } else {
                Spelled::Const(Const(n))
            }
        };
        let literal = |&(predicate, arguments): &(i32, &[u32])| {
            crate::clauses::literal(
                predicate > 0,
                Pred(predicate.unsigned_abs()),
                arguments.iter().map(term).collect(),
            )
        };
        Clause::import(&literals.iter().map(literal).collect())
    }

    fn subsumes(general: &Clause, special: &Clause) -> bool {
        let fits = fit(general, special, false, &mut 0).is_some();
        assert!(!fits || Features::of(general).within(Features::of(special)));
        fits
    }

    #[test]
    fn only_the_more_general_clause_subsumes() {
        let general = clause(&[(-1, &[0, 1]), (2, &[1])]);
        let special = clause(&[(-1, &[0, 100]), (-3, &[0]), (2, &[100])]);
        assert!(subsumes(&general, &special));
        assert!(!subsumes(&special, &general));
        assert!(!subsumes(&clause(&[(-1, &[0, 0])]), &general));
    }

    #[test]
    fn two_literals_never_share_a_target() {
        let pair = clause(&[(-1, &[0]), (-1, &[1])]);
        assert!(!subsumes(&pair, &clause(&[(-1, &[0]), (-2, &[])])));
    }

    #[test]
    fn a_literal_is_cut_unless_it_is_the_only_guard() {
        let rule = clause(&[(-1, &[0]), (2, &[0])]);
        let cut = |special: &Clause| fit(&rule, special, true, &mut 0).and_then(|fit| fit.cut);
        assert_eq!(cut(&clause(&[(-1, &[0]), (-2, &[0]), (3, &[0])])), Some(1));
        let guard = clause(&[(-1, &[0]), (-3, &[1]), (4, &[0, 1])]);
        let guarded = clause(&[(-1, &[0]), (-3, &[1]), (-4, &[0, 1]), (5, &[0, 1])]);
        assert!(fit(&guard, &guarded, true, &mut 0).is_none());
    }
}
