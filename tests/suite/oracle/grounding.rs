//! A problem's formulas as propositions, with every quantifier written out over a few elements.
//! It uses nothing of the prover or the kernel, and no normal form.

use std::collections::BTreeMap;

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use gq_certs::{Atom, Const, Formula, Func, Pred, Problem, Query, Term, Var};

/// How many subformulas one grounding may visit.
const FUEL: u32 = 12_000;

pub type GroundAtom = (Pred, Vec<Const>);
/// The values of the variables in scope; a later one hides an earlier one.
type Environment = Vec<(Var, Const)>;

/// What an invented element stands for, with its arguments.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Invention {
    Value(Func, Vec<Const>),
    Witness(*const Formula, Var, Environment),
}

/// Where witnesses and function values come from.
pub enum World<'a> {
    /// From the range, so that a solution is a model.
    Finite,
    /// They are new elements, so that only the lack of a solution proves something.
    Herbrand(&'a mut BTreeMap<Invention, Const>, u32),
}

pub struct Grounding<'a> {
    solver: BasicSolver,
    world: World<'a>,
    /// The elements over which universal quantifiers range.
    range: &'a [Const],
    atoms: BTreeMap<GroundAtom, Lit>,
    values: BTreeMap<(Func, Vec<Const>), Vec<Lit>>,
    /// Each invented element, and the condition under which it is needed.
    needs: Vec<(Lit, Const)>,
    fuel: u32,
}

impl<'a> Grounding<'a> {
    /// Requires the facts and statements; `None` if they are too large for this range.
    pub fn new(problem: &Problem, range: &'a [Const], world: World<'a>) -> Option<Self> {
        let mut this = Grounding {
            solver: BasicSolver::default(),
            world,
            range,
            atoms: BTreeMap::new(),
            values: BTreeMap::new(),
            needs: Vec::new(),
            fuel: FUEL,
        };
        let always = this.fresh();
        this.add(vec![always]);
        for facts in &problem.facts {
            for row in facts.rows.iter() {
                let fact = this.atom(facts.predicate, row.to_vec());
                this.add(vec![fact]);
            }
        }
        for statement in &problem.statements {
            this.require(always, &statement.formula, true, &Vec::new())?;
        }
        Some(this)
    }

    /// A proposition that, if assumed, makes the tuple fail for the query.
    pub fn denial(&mut self, query: Option<&Query>, tuple: &[Const]) -> Option<Lit> {
        let denial = self.fresh();
        for case in query.iter().flat_map(|query| &query.cases) {
            if let Some(environment) = matched(&case.answer, tuple) {
                self.require(denial, &case.body.formula, false, &environment)?;
            }
        }
        Some(denial)
    }

    pub fn is_satisfiable(&mut self, assumption: Lit) -> bool {
        self.solver.solve_limited(&[assumption]) == lbool::TRUE
    }

    /// The true atoms of the last solution.
    pub fn true_atoms(&self) -> Vec<GroundAtom> {
        let atoms = self.atoms.iter().filter(|&(_, &atom)| self.holds(atom));
        atoms.map(|(atom, _)| atom.clone()).collect()
    }

    /// The invented elements that the last solution relies on.
    pub fn needed(&self) -> impl Iterator<Item = Const> {
        let needs = self.needs.iter().filter(|need| self.holds(need.0));
        needs.map(|need| need.1)
    }

    fn holds(&self, proposition: Lit) -> bool {
        self.solver.value_lit(proposition) == lbool::TRUE
    }

    /// Adds "if `when` holds, the formula has the truth value `sign`".
    fn require(
        &mut self,
        when: Lit,
        formula: &Formula,
        sign: bool,
        scope: &Environment,
    ) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        let parts = formula.parts();
        let (all, goals): (bool, Vec<_>) = match formula {
            Formula::Atom(atom) => {
                self.require_literal(when, atom, sign, scope);
                return Some(());
            }
            Formula::Not(body) => return self.require(when, body, !sign, scope),
            Formula::Iff(pair) => {
                let left = self.fresh();
                for (side, value) in [(left, true), (!left, false)] {
                    let branch = self.fresh();
                    self.add(vec![!when, !side, branch]);
                    self.require(branch, &pair[0], value, scope)?;
                    self.require(branch, &pair[1], value == sign, scope)?;
                }
                return Some(());
            }
            Formula::And(_) | Formula::Or(_) => {
                let all = matches!(formula, Formula::And(_)) == sign;
                (
                    all,
                    parts.iter().map(|p| (p, sign, scope.clone())).collect(),
                )
            }
            Formula::Implies(_) => {
                let signed = parts.iter().zip([!sign, sign]);
                (!sign, signed.map(|(p, s)| (p, s, scope.clone())).collect())
            }
            Formula::Forall(variables, body) | Formula::Exists(variables, body) => {
                let all = matches!(formula, Formula::Forall(..)) == sign;
                let scopes = match self.world {
                    World::Herbrand(..) if !all => {
                        vec![self.witnesses(when, formula, variables, scope)]
                    }
                    _ => self.assignments(variables, scope)?,
                };
                (
                    all,
                    scopes.into_iter().map(|s| (&**body, sign, s)).collect(),
                )
            }
        };
        let mut one_of = vec![!when];
        for (part, sign, scope) in goals {
            let condition = if all { when } else { self.fresh() };
            one_of.push(condition);
            self.require(condition, part, sign, &scope)?;
        }
        if !all {
            self.add(one_of);
        }
        Some(())
    }

    fn assignments(&self, variables: &[Var], scope: &Environment) -> Option<Vec<Environment>> {
        let count = (self.range.len() as u32).checked_pow(variables.len() as u32)?;
        let extend = |row: Vec<Const>| {
            scope
                .iter()
                .copied()
                .chain(variables.iter().copied().zip(row))
                .collect()
        };
        (count <= self.fuel).then(|| {
            tuples(self.range, variables.len())
                .into_iter()
                .map(extend)
                .collect()
        })
    }

    fn witnesses(
        &mut self,
        when: Lit,
        formula: &Formula,
        variables: &[Var],
        scope: &Environment,
    ) -> Environment {
        let mut arguments = scope.clone();
        arguments.retain(|&(variable, _)| crate::generate::mentions(formula, variable));
        let mut scope = scope.clone();
        for &variable in variables {
            let witness = Invention::Witness(formula, variable, arguments.clone());
            scope.extend(
                self.invent(when, witness)
                    .map(|element| (variable, element)),
            );
        }
        scope
    }

    fn invent(&mut self, when: Lit, invention: Invention) -> Option<Const> {
        let World::Herbrand(inventions, first) = &mut self.world else {
            return None;
        };
        let next = Const(*first + inventions.len() as u32);
        let element = *inventions.entry(invention).or_insert(next);
        self.needs.push((when, element));
        Some(element)
    }

    fn require_literal(&mut self, when: Lit, atom: &Atom, sign: bool, scope: &Environment) {
        for (mut unless, row) in self.rows(when, &atom.arguments, scope) {
            let atom = self.atom(atom.predicate, row);
            unless.extend([!when, atom ^ !sign]);
            self.add(unless);
        }
    }

    /// The values that the terms may have, each unless one of some propositions holds.
    fn rows(
        &mut self,
        when: Lit,
        terms: &[Term],
        scope: &Environment,
    ) -> Vec<(Vec<Lit>, Vec<Const>)> {
        let mut rows = vec![(Vec::new(), Vec::new())];
        for term in terms {
            let values = self.values(when, term, scope);
            let mut longer = Vec::new();
            for (unless, row) in &rows {
                for (also, value) in &values {
                    longer.push(([&unless[..], also].concat(), [&row[..], &[*value]].concat()));
                }
            }
            rows = longer;
        }
        rows
    }

    fn values(&mut self, when: Lit, term: &Term, scope: &Environment) -> Vec<(Vec<Lit>, Const)> {
        let (function, arguments) = match term {
            Term::Const(constant) => return vec![(Vec::new(), *constant)],
            Term::Var(variable) => {
                let bound = scope.iter().rfind(|entry| entry.0 == *variable);
                return vec![(Vec::new(), bound.expect("no variable is free").1)];
            }
            Term::App(function, arguments) => (*function, arguments),
        };
        let mut values = Vec::new();
        for (unless, row) in self.rows(when, arguments, scope) {
            if let Some(element) = self.invent(when, Invention::Value(function, row.clone())) {
                values.push((unless, element));
                continue;
            }
            for (chosen, &element) in self.choice(function, row).into_iter().zip(self.range) {
                values.push(([&unless[..], &[!chosen]].concat(), element));
            }
        }
        values
    }

    /// A proposition for each value. Several may hold: literals are then required of them all.
    fn choice(&mut self, function: Func, row: Vec<Const>) -> Vec<Lit> {
        let key = (function, row);
        if !self.values.contains_key(&key) {
            let choice: Vec<Lit> = self.range.iter().map(|_| self.fresh()).collect();
            self.add(choice.clone());
            self.values.insert(key.clone(), choice);
        }
        self.values[&key].clone()
    }

    fn atom(&mut self, predicate: Pred, row: Vec<Const>) -> Lit {
        let entry = self.atoms.entry((predicate, row));
        *entry.or_insert_with(|| Lit::new(self.solver.new_var(lbool::FALSE, true), true))
    }

    /// The solver tries false first, which keeps its solutions small.
    fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var(lbool::FALSE, true), true)
    }

    fn add(&mut self, mut clause: Vec<Lit>) {
        self.solver.add_clause_reuse(&mut clause);
    }
}

/// The values that make a case's answer the tuple, if there are any.
pub fn matched(answer: &[Term], tuple: &[Const]) -> Option<Environment> {
    let mut values = BTreeMap::new();
    let fits = |(term, &cell): (&Term, &Const)| match term {
        Term::Var(variable) => *values.entry(*variable).or_insert(cell) == cell,
        _ => *term == Term::Const(cell),
    };
    let all_fit = answer.iter().zip(tuple).all(fits);
    all_fit.then(|| values.into_iter().collect())
}

/// All rows of this width.
pub fn tuples(cells: &[Const], width: usize) -> Vec<Vec<Const>> {
    (0..width).fold(vec![Vec::new()], |rows, _| {
        let longer = |row: &Vec<Const>| {
            cells
                .iter()
                .map(|&c| [&row[..], &[c]].concat())
                .collect::<Vec<_>>()
        };
        rows.iter().flat_map(longer).collect()
    })
}
