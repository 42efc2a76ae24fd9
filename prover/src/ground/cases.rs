//! The ground instances whose atoms are not all settled, as clauses for the SAT solver.
//! An atom is *active* once a model has needed it; only active atoms give rise to instances.

use std::ops::Range;

use gq_certs::Const;
use smallvec::SmallVec;

use super::program::{Pattern, Rule};
use super::relation::Relation;
use super::sat::Solver;
use crate::budget::{Budget, Exhausted};

#[derive(Default)]
struct Variable {
    /// Its predicate and its row among the open atoms; nothing for a selector.
    atom: Option<(usize, u32)>,
    /// True in the last model, or implied by what was.
    holds: bool,
    /// The instances that have it in their body.
    in_bodies: SmallVec<[u32; 4]>,
}

pub struct Instance {
    /// The rule; nothing for a selector's clause.
    pub rule: Option<u32>,
    pub registers: Range<usize>,
    /// The negative literals come first.
    pub literals: Range<usize>,
    body_length: u32,
}

pub struct Cases {
    pub solver: Solver,
    /// For each predicate, the atoms that are open, and their variables.
    open: Vec<(Relation, Vec<i32>)>,
    variables: Vec<Variable>,
    pub instances: Vec<Instance>,
    pub registers: Vec<Const>,
    pub literals: Vec<i32>,
}

impl Cases {
    pub fn new(arities: &[usize]) -> Self {
        Cases {
            solver: Solver::new(),
            open: arities
                .iter()
                .map(|&arity| (Relation::new(arity), Vec::new()))
                .collect(),
            // The solver's variables start at 1.
            variables: vec![Variable::default()],
            instances: Vec::new(),
            registers: Vec::new(),
            literals: Vec::new(),
        }
    }

    /// The predicate and arguments that a variable stands for.
    pub fn atom(&self, variable: i32) -> (usize, &[Const]) {
        let (predicate, row) = self.variables[variable as usize]
            .atom
            .expect("selectors are in no model or proof");
        (predicate, self.open[predicate].0.row(row))
    }

    pub fn variable(&self, pattern: &Pattern, registers: &[Const]) -> Option<i32> {
        let (atoms, variables) = &self.open[pattern.predicate];
        atoms
            .find(pattern.values(registers))
            .map(|row| variables[row as usize])
    }

    fn declare(&mut self, pattern: &Pattern, registers: &[Const]) -> i32 {
        let (atoms, variables) = &mut self.open[pattern.predicate];
        let (row, is_new) = atoms.insert(pattern.values(registers));
        if is_new {
            variables.push(self.variables.len() as i32);
            self.variables.push(Variable {
                atom: Some((pattern.predicate, row)),
                ..Variable::default()
            });
        }
        variables[row as usize]
    }

    /// Adds an instance with an active body, unless it is true anyway. Returns whether the last
    /// model implies its only head, which may then be made active without asking the solver.
    pub fn add(
        &mut self,
        number: u32,
        rule: &Rule,
        registers: &[Const],
        active: &[Relation],
    ) -> Option<bool> {
        let mut clause: SmallVec<[i32; 8]> = rule
            .body
            .iter()
            .filter_map(|atom| Some(-self.variable(atom, registers)?))
            .collect();
        let is_true = |head: &Pattern| match self.variable(head, registers) {
            Some(variable) => clause.contains(&-variable),
            None => active[head.predicate]
                .find(head.values(registers))
                .is_some(),
        };
        if rule.heads.iter().any(is_true) {
            return None;
        }
        let is_implied =
            rule.heads.len() == 1 && clause.iter().all(|&l| self.variables[-l as usize].holds);
        clause.extend(rule.heads.iter().map(|head| self.declare(head, registers)));
        clause.sort_unstable();
        clause.dedup();
        if let (true, Some(&head)) = (is_implied, clause.last()) {
            self.variables[head as usize].holds = true;
        }
        self.push(Some(number), registers, &clause);
        Some(is_implied)
    }

    fn push(&mut self, rule: Option<u32>, registers: &[Const], clause: &[i32]) {
        let body = clause.iter().filter(|&&literal| literal < 0);
        body.clone().for_each(|&literal| {
            self.variables[-literal as usize]
                .in_bodies
                .push(self.instances.len() as u32)
        });
        self.instances.push(Instance {
            rule,
            registers: self.registers.len()..self.registers.len() + registers.len(),
            literals: self.literals.len()..self.literals.len() + clause.len(),
            body_length: body.count() as u32,
        });
        self.registers.extend(registers);
        self.literals.extend(clause);
        self.solver.add(clause);
    }

    /// Asks the solver to make the variable false where it can. It decides on its newest variables
    /// first, so a new one that excludes the variable does this. Returns that selector.
    pub fn discourage(&mut self, variable: i32) -> i32 {
        let selector = self.variables.len() as i32;
        self.variables.push(Variable::default());
        self.push(None, &[], &[-selector, -variable]);
        self.solver.prefer(selector);
        selector
    }

    /// The true variables of a model of the instances so far, with none that no instance calls for.
    pub fn solve(
        &mut self,
        assumption: Option<i32>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<i32>>, Exhausted> {
        let Some(values) =
            self.solver
                .solve(assumption, self.variables.len() as i32 - 1, budget)?
        else {
            return Ok(None);
        };
        budget.spend(self.variables.len() + self.instances.len() / 2)?;
        let held: Vec<bool> = self
            .variables
            .iter_mut()
            .map(|variable| std::mem::take(&mut variable.holds))
            .collect();
        let mut missing: Vec<u32> = self
            .instances
            .iter()
            .map(|instance| instance.body_length)
            .collect();
        let heads = |instance: u32| {
            let instance = &self.instances[instance as usize];
            &self.literals[instance.literals.clone()][instance.body_length as usize..]
        };
        // Instances with one true head go first, so that a choice is made only where it is needed.
        let mut forced: Vec<u32> = (0..missing.len() as u32)
            .filter(|&instance| missing[instance as usize] == 0)
            .collect();
        let (mut choices, mut model) = (Vec::new(), Vec::new());
        while let Some((instance, may_wait)) = forced
            .pop()
            .map(|i| (i, true))
            .or_else(|| Some((choices.pop()?, false)))
        {
            let true_heads = heads(instance)
                .iter()
                .copied()
                .filter(|&head| values[head as usize]);
            if true_heads
                .clone()
                .any(|head| self.variables[head as usize].holds)
            {
                continue;
            }
            if may_wait && true_heads.clone().count() > 1 {
                choices.push(instance);
                continue;
            }
            let head = true_heads
                .min_by_key(|&head| !held[head as usize])
                .expect("the solver's model satisfies every instance");
            model.push(head);
            self.variables[head as usize].holds = true;
            for &woken in &self.variables[head as usize].in_bodies {
                missing[woken as usize] -= 1;
                if missing[woken as usize] == 0 {
                    forced.push(woken);
                }
            }
        }
        Ok(Some(model))
    }
}
