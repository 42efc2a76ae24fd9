//! The ground phase: decides clauses over the constants, by joins and a SAT solver.
//! Given clauses with Skolem functions, the same engine runs a chase or looks for a finite model.

mod cases;
mod directory;
mod engine;
mod join;
mod plan;
mod program;
mod proof;
mod relation;
mod sat;
mod witnesses;

use std::collections::BTreeMap;

use gq_certs::{Evidence, Model, Pred, Problem, Rows};

use crate::budget::{Budget, Exhausted};
use engine::Engine;
pub use program::Program;
pub use proof::Names;
pub use relation::Relation;
pub use witnesses::Invention;

/// One run of the ground phase, and what it has found.
pub struct Grounding<'a> {
    engine: Engine<'a>,
    /// For each predicate, how many of its rows are certain; empty while all are.
    certain: Vec<u32>,
    /// Answer atoms that hold in all models so far, and the selectors that discourage them.
    candidates: Vec<i32>,
    selectors: Vec<i32>,
    /// Answer atoms that hold in every case, with the solver's clause that says so.
    entailed: Vec<(i32, usize)>,
    /// The solver's empty clause.
    refutation: Option<usize>,
    /// The open atoms of models that together exclude every other answer.
    models: Vec<Vec<i32>>,
    /// The number of elements when the first of them was found.
    elements_in_models: u32,
}

impl<'a> Grounding<'a> {
    pub fn new(program: &'a Program, problem: &'a Problem, invention: Invention) -> Self {
        Grounding {
            engine: Engine::new(program, problem, invention),
            certain: Vec::new(),
            candidates: Vec::new(),
            selectors: Vec::new(),
            entailed: Vec::new(),
            refutation: None,
            models: Vec::new(),
            elements_in_models: 0,
        }
    }

    /// Finds the answers that hold in all models, beyond the `proved` ones of each query.
    /// A search for a finite model proves nothing, so it stops at the first such answer.
    /// After `Exhausted` it can be called again.
    pub fn run(&mut self, proved: &[Relation], budget: &mut Budget) -> Result<(), Exhausted> {
        if self.certain.is_empty() {
            let outcome = self.engine.settle(budget);
            if self.is_inconsistent() || self.is_folding() && self.has_new_answer(proved) {
                return Ok(());
            }
            outcome?;
            self.certain = self.engine.relations.iter().map(Relation::len).collect();
        }
        self.engine.open_cases(budget)?;
        let is_spoilt = |own: &Self| own.is_folding() && own.has_new_entailed(proved);
        while !self.is_inconsistent() && !is_spoilt(self) {
            // A new element is in `dom`, so the models found before it no longer satisfy all instances.
            let elements = self.engine.witnesses.count();
            if self.models.is_empty() || self.has_dom() && self.elements_in_models < elements {
                let Some(first) = self.model(None, budget)? else {
                    break;
                };
                self.candidates = first
                    .iter()
                    .copied()
                    .filter(|&v| self.is_new_answer(v, proved))
                    .collect();
                self.models = vec![first];
                self.elements_in_models = self.engine.witnesses.count();
            } else if self.candidates.is_empty() {
                break;
            } else {
                self.try_candidates(budget)?;
            }
        }
        Ok(())
    }

    fn has_dom(&self) -> bool {
        self.engine
            .program
            .reads(self.engine.problem.signature.dom())
    }

    /// Proves the last candidate, or finds a model that lacks as many candidates as it can.
    fn try_candidates(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        let (Some(&last), Some(cases)) = (self.candidates.last(), &mut self.engine.cases) else {
            return Ok(());
        };
        // An assumption makes conflicts dear, so with many candidates a call without one goes first.
        let is_sweep = self.selectors.is_empty() && self.candidates.len() > 1;
        if is_sweep {
            self.selectors = self
                .candidates
                .iter()
                .map(|&other| cases.discourage(other))
                .collect();
        }
        let Some(mut model) = self.model((!is_sweep).then_some(-last), budget)? else {
            self.candidates.pop();
            self.entailed
                .push((last, self.cases().solver.proof().conclusion));
            return Ok(());
        };
        model.sort_unstable();
        let before = self.candidates.len();
        self.candidates
            .retain(|other| model.binary_search(other).is_ok());
        if let (true, Some(cases)) = (self.candidates.len() < before, &mut self.engine.cases) {
            self.models.push(model);
            self.selectors
                .drain(..)
                .for_each(|selector| cases.solver.prefer(-selector));
        }
        Ok(())
    }

    fn is_new_answer(&self, variable: i32, proved: &[Relation]) -> bool {
        let (predicate, row) = self.cases().atom(variable);
        self.query_of(predicate)
            .is_some_and(|query| !proved[query].contains(row))
    }

    pub fn is_folding(&self) -> bool {
        matches!(self.engine.witnesses.invention, Invention::Fold { .. })
    }

    /// A model of all instances, not just those made so far, in which the assumption holds.
    fn model(
        &mut self,
        assumption: Option<i32>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<i32>>, Exhausted> {
        loop {
            self.engine.propagate(budget)?;
            let Some(cases) = &mut self.engine.cases else {
                return Ok(Some(Vec::new()));
            };
            let Some(model) = cases.solve(assumption, budget)? else {
                let proof = cases.solver.proof();
                self.refutation =
                    Some(proof.conclusion).filter(|_| assumption.is_none() || proof.is_refuted());
                return Ok(None);
            };
            let mut is_complete = true;
            for &variable in &model {
                let (predicate, row) = self.cases().atom(variable);
                let row = program::Registers::from_slice(row);
                is_complete &= !self.engine.insert(predicate, row.iter().copied());
            }
            if is_complete {
                return Ok(Some(model));
            }
        }
    }

    fn cases(&self) -> &cases::Cases {
        self.engine
            .cases
            .as_ref()
            .expect("only the solver has variables")
    }

    fn query_of(&self, predicate: usize) -> Option<usize> {
        let problem = self.engine.problem;
        predicate
            .checked_sub(problem.signature.answer(0).index())
            .filter(|&query| query < problem.queries.len())
    }

    fn certain_rows(&self, predicate: usize) -> u32 {
        self.certain
            .get(predicate)
            .copied()
            .unwrap_or(self.engine.relations[predicate].len())
    }

    /// The certain answers that are not among the proved ones, by predicate and row.
    fn new_certain_answers<'s>(
        &'s self,
        proved: &'s [Relation],
    ) -> impl Iterator<Item = (usize, u32)> + 's {
        proved.iter().enumerate().flat_map(move |(query, proved)| {
            let predicate = self.engine.problem.signature.answer(query).index();
            let rows = (0..self.certain_rows(predicate))
                .filter(move |&row| !proved.contains(self.engine.relations[predicate].row(row)));
            rows.map(move |row| (predicate, row))
        })
    }

    fn has_new_entailed(&self, proved: &[Relation]) -> bool {
        self.entailed
            .iter()
            .any(|&(variable, _)| self.is_new_answer(variable, proved))
    }

    pub fn has_new_answer(&self, proved: &[Relation]) -> bool {
        self.has_new_entailed(proved) || self.new_certain_answers(proved).next().is_some()
    }

    /// Adds the answers found to the proved ones.
    pub fn add_answers(&self, proved: &mut [Relation]) {
        for (query, proved) in proved.iter_mut().enumerate() {
            let predicate = self.engine.problem.signature.answer(query).index();
            for row in 0..self.certain_rows(predicate) {
                proved.insert(self.engine.relations[predicate].row(row).iter().copied());
            }
        }
        for &(variable, _) in &self.entailed {
            let (predicate, row) = self.cases().atom(variable);
            proved[self.query_of(predicate).expect("candidates are answers")]
                .insert(row.iter().copied());
        }
    }

    pub fn is_inconsistent(&self) -> bool {
        self.engine.violation.is_some() || self.refutation.is_some()
    }

    /// Whether a chase left out instances, so that its models are none of the clauses.
    pub fn is_truncated(&self) -> bool {
        self.engine.witnesses.truncated
    }

    /// The numbers of atoms and of clauses for the SAT solver.
    pub fn size(&self) -> (u64, u64) {
        let atoms = self
            .engine
            .relations
            .iter()
            .map(|relation| u64::from(relation.len()))
            .sum();
        (
            atoms,
            self.engine
                .cases
                .as_ref()
                .map_or(0, |cases| cases.instances.len() as u64),
        )
    }

    /// The models of a finished run.
    pub fn into_evidence(self) -> Evidence {
        let own_rows = |model: &Vec<i32>| -> Model {
            let mut tables: BTreeMap<Pred, Rows> = BTreeMap::new();
            for (predicate, row) in model.iter().map(|&variable| self.cases().atom(variable)) {
                tables
                    .entry(Pred(predicate as u32))
                    .or_insert_with(|| Rows::new(row.len()))
                    .push(row);
            }
            tables.into_iter().collect()
        };
        let models = self.models.iter().map(own_rows).collect();
        let Engine {
            relations,
            given,
            witnesses,
            problem,
            ..
        } = self.engine;
        let derived = given
            .into_iter()
            .zip(self.certain)
            .map(|(given, certain)| given..certain);
        let tables = (0..).map(Pred).zip(relations.into_iter().zip(derived));
        let common = tables
            .filter(|(predicate, (_, rows))| {
                !rows.is_empty() && *predicate != problem.signature.dom()
            })
            .map(|(predicate, (relation, rows))| (predicate, relation.into_rows(rows)))
            .collect();
        Evidence {
            elements: witnesses.count(),
            functions: witnesses.into_tables(),
            common,
            models,
            ..Evidence::default()
        }
    }
}
