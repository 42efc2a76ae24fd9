//! Turns what the ground phase found into steps: Ground for the certain facts that are needed,
//! Instance and Learn for the SAT solver's proof, and Witness for the invented elements.

use gq_certs::{Clause, Const, Inference, Pred, Premise, Rows, Step, StepId, Term};
use rustc_hash::FxHashMap;

use super::Grounding;
use super::program::{Registers, Rule};
use super::relation::Relation;
use super::sat::Link;
use crate::clauses::literal;
use crate::derivation::Derivation;

struct Recorder<'a> {
    grounding: &'a Grounding<'a>,
    derivation: &'a mut Derivation,
    /// For each predicate, which of its certain rows the proof needs.
    needed: Vec<Vec<bool>>,
    /// The certificate's constant for each invented element.
    known: FxHashMap<Const, Const>,
    names: &'a mut Names,
}

/// The Witness constants of the terms named so far, by any run.
#[derive(Default)]
pub struct Names(FxHashMap<Term, Const>);

impl Grounding<'_> {
    /// Records the proof of the inconsistency, or of the answers that are not yet proved.
    /// With `everything`, it records all that was derived.
    pub fn record(
        &self,
        proved: &[Relation],
        everything: bool,
        names: &mut Names,
        derivation: &mut Derivation,
    ) {
        let engine = &self.engine;
        let needed = (0..engine.relations.len())
            .map(|p| vec![everything; self.certain_rows(p) as usize])
            .collect();
        let mut recorder = Recorder {
            grounding: self,
            derivation,
            needed,
            known: FxHashMap::default(),
            names,
        };
        let mut goals: Vec<usize> = self.refutation.into_iter().collect();
        if let Some((rule, registers)) = &engine.violation {
            recorder.need_body(&engine.program.rules[*rule as usize], registers);
        } else if goals.is_empty() {
            goals.extend(
                self.entailed
                    .iter()
                    .filter(|&&(answer, _)| self.is_new_answer(answer, proved))
                    .map(|&(_, clause)| clause),
            );
            self.new_certain_answers(proved)
                .for_each(|(predicate, row)| recorder.needed[predicate][row as usize] = true);
        }
        let links = recorder.need_links(&goals, everything);
        recorder.record_facts();
        let steps = recorder.record_links(&links);
        if let Some((rule, registers)) = &engine.violation {
            recorder.record_instance(&engine.program.rules[*rule as usize], registers, &[]);
        } else if self.refutation.is_none() {
            for premise in goals.into_iter().filter_map(|goal| steps[goal]) {
                recorder.derivation.push(Step::Ground {
                    premise,
                    rows: Rows {
                        width: 0,
                        count: 1,
                        cells: Vec::new(),
                    },
                });
            }
        }
    }
}

impl Recorder<'_> {
    fn need_body(&mut self, rule: &Rule, registers: &[Const]) {
        for atom in &rule.body {
            let row = self.grounding.engine.relations[atom.predicate].find(atom.values(registers));
            if let Some(needed) =
                row.and_then(|row| self.needed[atom.predicate].get_mut(row as usize))
            {
                *needed = true;
            }
        }
    }

    /// Which of the solver's clauses the goals rest on.
    fn need_links(&mut self, goals: &[usize], everything: bool) -> Vec<bool> {
        let engine = &self.grounding.engine;
        let Some(cases) = &engine.cases else {
            return Vec::new();
        };
        let proof = cases.solver.proof();
        let mut needed = vec![everything; proof.links.len()];
        goals.iter().for_each(|&goal| needed[goal] = true);
        for (id, link) in proof.links.iter().enumerate().rev() {
            match link {
                Link::Learned(_, hints) if needed[id] => proof.hints[hints.clone()]
                    .iter()
                    .for_each(|&hint| needed[hint] = true),
                Link::Original(number) if needed[id] => {
                    let instance = &cases.instances[*number];
                    if let Some(rule) = instance.rule {
                        self.need_body(
                            &engine.program.rules[rule as usize],
                            &cases.registers[instance.registers.clone()],
                        );
                    }
                }
                _ => {}
            }
        }
        needed
    }

    /// Goes through the batches from last to first, since each needs only earlier ones.
    fn record_facts(&mut self) {
        let engine = &self.grounding.engine;
        let mut steps = Vec::new();
        for batch in engine.batches.iter().rev() {
            let rule = &engine.program.rules[batch.rule as usize];
            let head = &rule.heads[0];
            let (mut rows, mut registers) = (Rows::new(rule.width), rule.initial.clone());
            for (offset, row) in batch.rows.clone().enumerate() {
                if self.needed[head.predicate][row as usize] {
                    let shown = head
                        .arguments
                        .iter()
                        .zip(engine.relations[head.predicate].row(row));
                    let hidden = rule
                        .hidden
                        .iter()
                        .zip(&engine.hidden[batch.hidden + offset * rule.hidden.len()..]);
                    shown
                        .chain(hidden)
                        .for_each(|(&register, &value)| registers[register as usize] = value);
                    self.need_body(rule, &registers);
                    rows.push(&self.row(rule, &registers));
                }
            }
            if rows.count > 0 {
                steps.push(Step::Ground {
                    premise: rule.step,
                    rows,
                });
            }
        }
        self.derivation.steps.extend(steps.into_iter().rev());
    }

    /// The step for each needed clause of the solver, other than those that rest on a selector.
    fn record_links(&mut self, needed: &[bool]) -> Vec<Option<StepId>> {
        let engine = &self.grounding.engine;
        let Some(cases) = &engine.cases else {
            return Vec::new();
        };
        let proof = cases.solver.proof();
        let mut steps: Vec<Option<StepId>> = vec![None; needed.len()];
        for (id, link) in proof.links.iter().enumerate().filter(|&(id, _)| needed[id]) {
            steps[id] = match link {
                Link::Missing => None,
                Link::Original(number) => {
                    let instance = &cases.instances[*number];
                    let (registers, literals) = (
                        &cases.registers[instance.registers.clone()],
                        &cases.literals[instance.literals.clone()],
                    );
                    instance.rule.map(|rule| {
                        self.record_instance(
                            &engine.program.rules[rule as usize],
                            registers,
                            literals,
                        )
                    })
                }
                Link::Learned(literals, hints) => {
                    let premise = |&hint: &usize| {
                        Some(Premise {
                            step: steps[hint]?,
                            unifier: Vec::new(),
                        })
                    };
                    let premises: Option<Vec<Premise>> =
                        proof.hints[hints.clone()].iter().map(premise).collect();
                    premises.map(|premises| {
                        let conclusion = self.clause(&proof.literals[literals.clone()]);
                        self.derivation.push(Step::Infer {
                            rule: Inference::Learn,
                            premises,
                            conclusion,
                        })
                    })
                }
            };
        }
        steps
    }

    fn record_instance(&mut self, rule: &Rule, registers: &[Const], literals: &[i32]) -> StepId {
        let (row, conclusion) = (self.row(rule, registers).to_vec(), self.clause(literals));
        self.derivation.push(Step::Instance {
            premise: rule.step,
            row,
            conclusion,
        })
    }

    fn clause(&mut self, literals: &[i32]) -> Clause {
        let grounding = self.grounding;
        let convert = |&own: &i32| {
            let (predicate, row) = grounding.cases().atom(own.abs());
            literal(
                own > 0,
                Pred(predicate as u32),
                row.iter()
                    .map(|&value| Term::Const(self.constant(value)))
                    .collect(),
            )
        };
        literals.iter().map(convert).collect()
    }

    /// The values of the rule's variables. Its compound terms get their names on the way.
    fn row(&mut self, rule: &Rule, registers: &[Const]) -> Registers {
        for &(_, register) in &rule.skolems {
            self.constant(registers[register as usize]);
        }
        registers[..rule.width]
            .iter()
            .map(|&value| self.constant(value))
            .collect()
    }

    fn constant(&mut self, element: Const) -> Const {
        let witnesses = &self.grounding.engine.witnesses;
        let Some((function, arguments)) = witnesses.term(element) else {
            return element;
        };
        if let Some(&name) = self.known.get(&element) {
            return name;
        }
        let term = Term::App(
            function,
            arguments
                .iter()
                .map(|&argument| Term::Const(self.constant(argument)))
                .collect(),
        );
        let name = *self
            .names
            .0
            .entry(term)
            .or_insert_with_key(|term| self.derivation.witness(Some(term.clone())));
        self.known.insert(element, name);
        name
    }
}
