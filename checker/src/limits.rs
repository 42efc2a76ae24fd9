//! Limits on work and memory, so that a small certificate cannot keep the kernel busy for ever.
//! Whatever is not linear in the size of the certificate is paid for before it is done.

use std::cell::Cell;
use std::rc::Rc;

use gq_certs::{Certificate, Choice, Claim, Clause, Formula, Outcome, Rows, Step};

use crate::flaw::{Flaw, Result, require};
use crate::rejection::{At, Place, Rejection};

/// The greatest arity, and the greatest number of a clause's variable.
pub(crate) const MAX_WIDTH: u32 = 65_535;
/// With these two caps, every table in the kernel has fewer than 2^31 entries.
const MAX_ITEMS: u64 = 1 << 30;
const MAX_MEMORY: u64 = 8 << 30;

/// How much a check may cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Units of work. One is about the cost of looking at a term or a cell.
    pub work: u64,
    /// Bytes for the clauses, terms, facts and indexes that the kernel computes, summed over the
    /// whole check. More than 8 GiB counts as 8 GiB.
    pub memory: u64,
}

impl Limits {
    /// The default: a floor, and an allowance for each item in the certificate.
    pub fn for_certificate(certificate: &Certificate) -> Self {
        let items = items(certificate).min(MAX_ITEMS);
        Limits { work: 2_000_000_000 + 20_000 * items, memory: (256 << 20) + 512 * items }
    }
}

/// Counts steps and their parts, tables and cells. It believes no stated count, and does not
/// recurse, since nothing has been checked yet.
fn items(certificate: &Certificate) -> u64 {
    let cells = |rows: &Rows| 1 + rows.cells.len();
    let literals = |clause: &Clause| clause.iter().map(|l| 1 + l.atom.arguments.len()).sum();
    let choice = |choice: &Choice| match choice {
        Choice::Expand => 1,
        Choice::Name(_, terms) => 1 + terms.len(),
    };
    let mut items: usize = certificate.problem.facts.iter().map(|facts| cells(&facts.rows)).sum();
    for step in &certificate.steps {
        items += 1 + step.conclusion().map_or(0, literals);
        items += match step {
            Step::Define { body, .. } => subformulas(body),
            Step::Trans { plan, .. } => plan.iter().map(choice).sum(),
            Step::Infer { premises, .. } => premises.iter().map(|p| 1 + p.unifier.len()).sum(),
            Step::Ground { rows, .. } => cells(rows),
            _ => 0,
        };
    }
    if let Claim::Outcomes(outcomes) = &certificate.claim {
        for outcome in outcomes {
            items += if let Outcome::Answers(rows) = outcome { cells(rows) } else { 1 };
        }
    }
    if let Some(evidence) = &certificate.evidence {
        let atoms = evidence.models.iter().flatten().chain(&evidence.common);
        items += atoms.map(|(_, rows)| cells(rows)).sum::<usize>();
        items += evidence.functions.iter().map(|(_, rows)| cells(rows)).sum::<usize>();
    }
    items as u64
}

fn subformulas(formula: &Formula) -> usize {
    let mut unseen = vec![formula];
    std::iter::from_fn(|| unseen.pop().inspect(|formula| unseen.extend(formula.parts()))).count()
}

/// What is left of the limits. Clones share one account.
#[derive(Clone)]
pub(crate) struct Budget(Rc<Left>);

struct Left {
    work: Cell<u64>,
    memory: Cell<u64>,
}

impl Budget {
    pub fn new(certificate: &Certificate, limits: Limits) -> Result<Self, Rejection> {
        let constants = certificate.problem.signature.constants.len() as u64;
        require(items(certificate).max(constants) <= MAX_ITEMS, Flaw::SizeLimit).at(Place::Whole)?;
        Ok(Budget(Rc::new(Left { work: Cell::new(limits.work), memory: Cell::new(limits.memory.min(MAX_MEMORY)) })))
    }

    pub fn work(&self, units: usize) -> Result {
        spend(&self.0.work, units, Flaw::WorkLimit)
    }

    /// Pays for storing `count` values of type `T`.
    pub fn store<T>(&self, count: usize) -> Result {
        spend(&self.0.memory, count.saturating_mul(size_of::<T>()), Flaw::MemoryLimit)
    }
}

fn spend(left: &Cell<u64>, amount: usize, flaw: Flaw) -> Result {
    left.set(left.get().checked_sub(amount as u64).ok_or(flaw)?);
    Ok(())
}
