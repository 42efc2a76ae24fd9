//! One run's state: the derivation, what has been proved so far, and how that becomes results.

use gq_certs::{Claim, Closure, Evidence, Outcome, Problem, QueryResult, StepId, Tuples, Verdict};

use crate::budget::{Budget, Exhausted};
use crate::certify::{self, Roots};
use crate::derivation::Derivation;
use crate::ground::{Grounding, Invention, Names, Program, Relation};
use crate::prune::Pruning;
use crate::run::{Options, Run, Stats, Unfinished};

pub struct Session<'a> {
    pub problem: Problem,
    pub options: &'a Options,
    pub derivation: Derivation,
    pub pruning: Pruning,
    pub stats: Stats,
    /// The number of constants before any chase; at least 1.
    constants: u32,
    /// For each query, the tuples that are proved.
    proved: Vec<Relation>,
    /// The steps that prove them.
    proofs: Vec<StepId>,
    names: Names,
}

/// How a run ends well.
pub enum Decision {
    Inconsistent,
    /// Every query is a yes-or-no question, and follows.
    AllFollow,
    /// What is proved is all that follows.
    Complete(Box<Evidence>),
}

/// What the models of a grounding show.
pub enum Models {
    /// Nothing: some clauses are missing from it.
    Partial,
    /// They are finite models, unless a chase was cut short.
    Finite,
    /// They extend to models, since these are the flat clauses of this closed set.
    Closed(Closure),
}

impl<'a> Session<'a> {
    pub fn new(problem: Problem, options: &'a Options) -> Self {
        Session {
            derivation: Derivation::new(&problem),
            proved: problem
                .queries
                .iter()
                .map(|query| Relation::new(query.columns.len()))
                .collect(),
            problem,
            options,
            pruning: Pruning::default(),
            stats: Stats::default(),
            constants: 0,
            proofs: Vec::new(),
            names: Names::default(),
        }
    }

    pub fn enter(&mut self, phase: &'static str) {
        self.stats.phase = phase;
        if let Some(progress) = &self.options.progress {
            progress(&self.stats);
        }
    }

    /// Compiles clauses for the ground phase. There is always a constant to ground them with.
    pub fn compile(&mut self, clauses: &[StepId]) -> Program {
        if self.constants == 0 {
            if self.derivation.constants == 0 {
                self.derivation.witness(None);
            }
            self.constants = self.derivation.constants;
        }
        Program::new(
            clauses,
            &self.derivation,
            &self.problem.signature,
            self.constants,
        )
    }

    /// Grounds the flat ones among these clauses.
    pub fn ground_flat(
        &mut self,
        clauses: &[StepId],
        models: Models,
        budget: &mut Budget,
    ) -> Result<Option<Decision>, Exhausted> {
        self.enter("ground phase");
        let is_flat = |&step: &StepId| crate::clauses::is_flat(self.derivation.clause(step));
        let flat: Vec<StepId> = clauses.iter().copied().filter(is_flat).collect();
        let program = self.compile(&flat);
        self.ground(&program, Invention::Chase { depth: 0 }, models, budget)
    }

    /// Runs the ground phase, and keeps what it proves even if it does not finish.
    pub fn ground(
        &mut self,
        program: &Program,
        invention: Invention,
        models: Models,
        budget: &mut Budget,
    ) -> Result<Option<Decision>, Exhausted> {
        let mut grounding = Grounding::new(program, &self.problem, invention);
        let outcome = grounding.run(&self.proved, budget);
        (self.stats.ground_atoms, self.stats.sat_clauses) = grounding.size();
        let has_news = grounding.is_inconsistent() || grounding.has_new_answer(&self.proved);
        match invention {
            Invention::Fold { .. } if has_news => return Ok(None),
            Invention::Fold { .. } => {}
            Invention::Chase { .. } => {
                let is_last = has_news || matches!(models, Models::Closed(_));
                if self.options.certify && (has_news || self.options.full_trace && is_last) {
                    if grounding.is_inconsistent() {
                        // Earlier proofs are not needed now, but the terms they named may be.
                        let steps = &self.derivation.steps;
                        self.proofs.retain(|step| {
                            matches!(steps[step.index()], gq_certs::Step::Witness { .. })
                        });
                    }
                    let first = self.derivation.next_step(0);
                    grounding.record(
                        &self.proved,
                        self.options.full_trace,
                        &mut self.names,
                        &mut self.derivation,
                    );
                    self.proofs
                        .extend((first.0..self.derivation.next_step(0).0).map(StepId));
                }
                if grounding.is_inconsistent() {
                    return Ok(Some(Decision::Inconsistent));
                }
                grounding.add_answers(&mut self.proved);
            }
        }
        let mut queries = self.problem.queries.iter().zip(&self.proved);
        if queries.len() > 0
            && queries.all(|(query, proved)| query.columns.is_empty() && proved.len() > 0)
        {
            return Ok(Some(Decision::AllFollow));
        }
        outcome?;
        let closure = match models {
            Models::Closed(closure) => Some(closure),
            Models::Finite if !grounding.is_truncated() => None,
            _ => return Ok(None),
        };
        let Pruning { empty, full } = std::mem::take(&mut self.pruning);
        Ok(Some(Decision::Complete(Box::new(Evidence {
            empty,
            full,
            closure,
            ..grounding.into_evidence()
        }))))
    }

    pub fn finish(self, ending: Result<Decision, Unfinished>) -> Run {
        let Session {
            problem,
            options,
            derivation,
            stats,
            proved,
            proofs,
            ..
        } = self;
        let ending = match ending {
            Ok(Decision::Complete(_)) if !problem.skipped.is_empty() => Err(Unfinished::Skipped),
            other => other,
        };
        let outcome = |(query, proved): (&gq_certs::Query, Relation)| match (
            query.columns.len(),
            proved.len(),
        ) {
            (0, 0) => Outcome::No,
            (0, _) => Outcome::Yes,
            (_, count) => Outcome::Answers(proved.into_rows(0..count)),
        };
        let claim = match ending {
            Ok(Decision::Inconsistent) => Claim::Inconsistent,
            _ if problem.queries.is_empty() => Claim::Consistent,
            _ => Claim::Outcomes(problem.queries.iter().zip(proved).map(outcome).collect()),
        };
        let results = results(&problem, &claim, ending.as_ref().err());
        let evidence = match ending {
            Err(unfinished) => {
                return Run {
                    results,
                    certificate: None,
                    stats,
                    unfinished: Some(unfinished),
                };
            }
            Ok(Decision::Complete(evidence)) => Some(*evidence),
            Ok(_) => None,
        };
        let roots = Roots {
            steps: proofs,
            everything: options.full_trace,
        };
        let certificate = options
            .certify
            .then(|| certify::certificate(problem, derivation, claim, evidence, &roots));
        Run {
            results,
            certificate,
            stats,
            unfinished: None,
        }
    }
}

/// In an unfinished run, only a Yes stands.
fn results(problem: &Problem, claim: &Claim, unfinished: Option<&Unfinished>) -> Vec<QueryResult> {
    let unknown = unfinished.map(|reason| Verdict::Unknown(reason.to_string()));
    let outcomes = match claim {
        Claim::Inconsistent => return QueryResult::for_all(problem, &Verdict::Inconsistent),
        Claim::Consistent => {
            return QueryResult::for_all(problem, &unknown.unwrap_or(Verdict::Consistent));
        }
        Claim::Outcomes(outcomes) => outcomes,
    };
    let result = |(query, outcome): (&gq_certs::Query, &Outcome)| {
        let verdict = match (outcome, &unknown) {
            (Outcome::Yes, _) => Verdict::Yes,
            (_, Some(unknown)) => unknown.clone(),
            (Outcome::No, None) => Verdict::No,
            (Outcome::Answers(rows), None) => {
                Verdict::Answers(Tuples::new(query, rows, &problem.signature.constants))
            }
        };
        QueryResult::new(&query.name, verdict)
    };
    problem.queries.iter().zip(outcomes).map(result).collect()
}
