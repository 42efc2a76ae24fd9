//! Judges the guards of one universally quantified disjunction, by the definitions of the guarded,
//! loosely guarded and clique-guarded fragments and of those beyond them.

use gq_certs::{Formula, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Fragment;
use super::block::{Block, FreeVariables, Polarity, Variables, disjuncts, into_set, is_query};

pub(super) struct Guards<'a> {
    disjunction: &'a [(&'a Formula, bool)],
    /// The disjunction's free variables.
    variables: Variables,
    /// Those of them that the quantifier binds; vacuous ones do not count.
    bound: Variables,
    /// The variables of each negated flat atom.
    atoms: SmallVec<[Variables; 4]>,
    /// The same for the atoms of each negated `∃x̄ G`, less the hidden variables `x̄`.
    hiding: Vec<Variables>,
}

impl<'a> Guards<'a> {
    pub fn new(
        bound: &[Var],
        disjunction: &'a [(&'a Formula, bool)],
        free: &mut FreeVariables,
    ) -> Self {
        let (mut variables, mut atoms, mut hiding) = (Variables::new(), SmallVec::new(), vec![]);
        for &(part, sign) in disjunction {
            let own = free.of(part);
            variables.extend_from_slice(&own);
            if is_guard(part, sign) {
                atoms.push(own);
            } else {
                hiding.extend(clique_guard(part, sign, free).unwrap_or_default());
            }
        }
        let variables = into_set(variables);
        let bound = variables.iter().filter(|v| bound.binary_search(v).is_ok());
        Guards {
            disjunction,
            bound: bound.copied().collect(),
            variables,
            atoms,
            hiding,
        }
    }

    /// The first fragment up to `GuardedWithDom` that admits the quantifier.
    pub fn fragment(&self) -> Option<Fragment> {
        let holds_all = |atom: &Variables| atom.len() == self.variables.len();
        let guarded_by = |company: Company| company.joins(&self.bound, &self.variables);
        if self.bound.is_empty() || self.atoms.iter().any(holds_all) {
            Some(Fragment::Guarded)
        } else if guarded_by(Company::new(&self.atoms)) {
            Some(Fragment::LooselyGuarded)
        } else if guarded_by(self.company()) || self.is_clique_guard() {
            Some(Fragment::CliqueGuarded)
        } else {
            (self.variables.len() == 1).then_some(Fragment::GuardedWithDom)
        }
    }

    /// Whether the variables of each conclusion are guarded, whatever the others are.
    pub fn cover_conclusions(&self, free: &mut FreeVariables) -> bool {
        let mut conclusions = Vec::new();
        for &(part, sign) in self.disjunction {
            let polarity = [Polarity::Negative, Polarity::Positive][usize::from(sign)];
            gather_conclusions(part, polarity, &mut conclusions);
        }
        let company = self.company();
        conclusions.into_iter().all(|conclusion| {
            let frontier = free.of(conclusion);
            let mut bound = frontier.clone();
            bound.retain(|variable| self.bound.binary_search(variable).is_ok());
            frontier.len() == 1 || company.joins(&bound, &frontier)
        })
    }

    fn company(&self) -> Company<'_> {
        Company::new(self.atoms.iter().chain(&self.hiding))
    }

    fn is_clique_guard(&self) -> bool {
        self.atoms.len() == self.disjunction.len() && hidden_once(&self.bound, &self.atoms)
    }
}

fn is_guard(part: &Formula, sign: bool) -> bool {
    let flat = |term: &Term| !matches!(term, Term::App(..));
    !sign && matches!(part, Formula::Atom(atom) if atom.arguments.iter().all(flat))
}

/// The visible variables of each atom, if the signed formula is `¬∃x̄ G` with each of `x̄` in one atom.
fn clique_guard(part: &Formula, sign: bool, free: &mut FreeVariables) -> Option<Vec<Variables>> {
    let block = Block::at(part).filter(|_| sign == matches!(part, Formula::Forall(..)))?;
    let atoms = disjuncts([(block.body, block.sign)]).into_iter();
    let atoms = atoms.map(|(atom, sign)| is_guard(atom, sign).then(|| free.of(atom)));
    let mut atoms = atoms.collect::<Option<Vec<_>>>()?;
    if !hidden_once(&block.bound, &atoms) {
        return None;
    }
    for atom in &mut atoms {
        atom.retain(|variable| block.bound.binary_search(variable).is_err());
    }
    Some(atoms)
}

fn hidden_once(hidden: &[Var], atoms: &[Variables]) -> bool {
    let mut seen = FxHashSet::default();
    let mut occurrences = atoms.iter().flatten();
    occurrences.all(|variable| hidden.binary_search(variable).is_err() || seen.insert(variable))
}

/// The atoms and quantified subformulas that can be derived, as opposed to being asked for.
fn gather_conclusions<'a>(formula: &'a Formula, polarity: Polarity, found: &mut Vec<&'a Formula>) {
    if let Formula::Atom(_) | Formula::Forall(..) | Formula::Exists(..) = formula {
        if polarity == Polarity::Both || !is_query(formula, polarity == Polarity::Positive) {
            found.push(formula);
        }
    } else {
        for (part, polarity) in polarity.of_parts(formula) {
            gather_conclusions(part, polarity, found);
        }
    }
}

/// For each variable, the guard atoms that hold it.
struct Company<'a>(FxHashMap<Var, Vec<&'a Variables>>);

impl<'a> Company<'a> {
    fn new(atoms: impl IntoIterator<Item = &'a Variables>) -> Self {
        let mut holding = FxHashMap::<_, Vec<_>>::default();
        for atom in atoms {
            for &variable in atom {
                holding.entry(variable).or_default().push(atom);
            }
        }
        Company(holding)
    }

    /// Whether each of `bound` occurs in a guard atom with each of `others`.
    fn joins(&self, bound: &[Var], others: &[Var]) -> bool {
        let atoms = |variable| self.0.get(variable).map_or(&[][..], Vec::as_slice);
        let meet = |x, y| {
            let (rare, other) = std::cmp::min_by_key((x, y), (y, x), |pair| atoms(pair.0).len());
            let mut atoms = atoms(rare).iter();
            atoms.any(|atom| atom.binary_search(other).is_ok())
        };
        bound.iter().all(|x| others.iter().all(|y| meet(x, y)))
    }
}
