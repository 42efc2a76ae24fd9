//! Takes turns between rule saturation, which always decides in the end, and two shortcuts that
//! are often quicker: a chase for a Yes, and a finite model for a No. Each round allows more work.

use gq_certs::{Closure, StepId};

use crate::blame;
use crate::budget::{Budget, Exhausted, is_past};
use crate::ground::{Invention, Program};
use crate::prune::prune;
use crate::run::{Method, Unfinished};
use crate::saturation::Saturator;
use crate::separation::Separator;
use crate::session::{Decision, Models, Session};
use crate::trans::translate;

/// The first round's allowance, beside what the size of the input calls for.
const FIRST_ALLOWANCE: u64 = 20_000;
/// Without saturation nothing is sure to end, so the shortcuts stop after a round with this much.
const LAST_ALLOWANCE: u64 = 20_000_000;

/// Trans, pruning and Q-Sep. Gives the clauses, and the saturation that starts from them.
pub fn prepare(
    session: &mut Session,
    by_data: bool,
) -> Result<(Vec<StepId>, Saturator), Unfinished> {
    session.enter("translation");
    let by_query = by_data || session.options.prune;
    let Session {
        problem,
        derivation,
        stats,
        ..
    } = session;
    let inputs = translate(problem, derivation)
        .map_err(|statement| blame::function_symbols(problem, statement))?;
    stats.input_clauses = inputs.len() as u64;
    let (pruning, steps) = prune(problem, inputs, by_data, by_query, derivation);
    let is_input = |step: &&StepId| {
        matches!(
            derivation.steps[step.index()],
            gq_certs::Step::Clause { .. }
        )
    };
    stats.pruned_clauses = stats.input_clauses - steps.iter().filter(is_input).count() as u64;
    let (mut separator, mut clauses) = (Separator::default(), Vec::new());
    steps
        .into_iter()
        .for_each(|step| separator.q_sep(step, derivation, &mut clauses));
    session.pruning = pruning;
    let saturator = Saturator::new(&clauses, separator);
    Ok((clauses, saturator))
}

/// A stretch of saturation. If it ends, gives the closed set or why the set is not closed.
pub fn saturate(
    session: &mut Session,
    saturator: &mut Saturator,
    budget: &mut Budget,
) -> Result<Result<Closure, Unfinished>, Exhausted> {
    session.enter("saturation");
    let outcome = saturator.run(&mut session.derivation, budget);
    session.stats.derived_clauses = saturator.derived;
    session.stats.kept_clauses = saturator.kept().len() as u64;
    outcome?;
    let closure = saturator.closure(&session.derivation);
    Ok(closure.map_err(|main| blame::outside_class(&session.problem, &session.derivation, main)))
}

/// The ground phase on a closed set.
pub fn conclude(session: &mut Session, closure: Closure) -> Result<Decision, Unfinished> {
    let mut budget = Budget::unlimited(session.options.deadline);
    let decision = session.ground_flat(&closure.kept.clone(), Models::Closed(closure), &mut budget);
    decision.ok().flatten().ok_or(Unfinished::TimeLimit)
}

pub fn decide(session: &mut Session) -> Result<Decision, Unfinished> {
    let (method, deadline) = (session.options.method, session.options.deadline);
    let (clauses, mut saturator) = prepare(session, true)?;
    let facts: u64 = session
        .problem
        .facts
        .iter()
        .map(|facts| u64::from(facts.rows.count))
        .sum();
    let first = FIRST_ALLOWANCE + 200 * clauses.len() as u64 + 40 * facts;
    let mut shortcuts: Option<Shortcuts> = None;
    // Why saturation cannot decide, once that is known.
    let mut beyond = (method == Method::Chase)
        .then(|| Unfinished::Outside("the chase found no proof and no finite model".into()));
    let mut allowance = first;
    loop {
        if beyond.is_none() {
            let mut budget = Budget::new(allowance / 2, deadline);
            match saturate(
                session,
                &mut saturator,
                &mut Budget::new(allowance, deadline),
            ) {
                Ok(Ok(closure)) => return conclude(session, closure),
                Ok(Err(reason)) => (beyond, budget) = (Some(reason), Budget::unlimited(deadline)),
                Err(Exhausted) => {}
            }
            if let Ok(Some(decision)) =
                session.ground_flat(&saturator.kept(), Models::Partial, &mut budget)
            {
                return Ok(decision);
            }
        }
        if method != Method::Saturation {
            let shortcuts =
                shortcuts.get_or_insert_with(|| Shortcuts::new(session.compile(&clauses)));
            if let Some(decision) = shortcuts.round(session, allowance) {
                return Ok(decision);
            }
        }
        if is_past(deadline) {
            return Err(beyond.unwrap_or(Unfinished::TimeLimit));
        }
        if let Some(reason) = beyond
            .take_if(|_| method == Method::Saturation || allowance >= LAST_ALLOWANCE.max(4 * first))
        {
            return Err(reason);
        }
        allowance = allowance.saturating_mul(2);
    }
}

/// The chase and the search for a finite model, each at the first size not yet tried to its end.
struct Shortcuts {
    program: Program,
    depth: u32,
    folding: usize,
}

impl Shortcuts {
    fn new(program: Program) -> Self {
        Shortcuts {
            program,
            depth: 1,
            folding: 0,
        }
    }

    fn round(&mut self, session: &mut Session, allowance: u64) -> Option<Decision> {
        session.enter("chase");
        let mut budget = Budget::new(allowance, session.options.deadline);
        while let Ok(decision) = session.ground(
            &self.program,
            Invention::Chase { depth: self.depth },
            Models::Finite,
            &mut budget,
        ) {
            if decision.is_some() {
                return decision;
            }
            self.depth += 1 + self.depth / 4;
        }
        session.enter("finite model search");
        let mut budget = Budget::new(allowance, session.options.deadline);
        while let Ok(decision) = session.ground(
            &self.program,
            folding(self.folding),
            Models::Finite,
            &mut budget,
        ) {
            if decision.is_some() {
                return decision;
            }
            self.folding += 1;
        }
        None
    }
}

/// Ever finer ways to fold terms. A longer history keeps types apart, and a longer period avoids
/// short cycles.
fn folding(attempt: usize) -> Invention {
    let history = 1 + attempt / 3;
    let period = [1, 3, 5 + 2 * (history as u32 - 1)][attempt % 3];
    Invention::Fold { history, period }
}
