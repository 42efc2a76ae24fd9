//! Define and Trans: the kernel computes the clauses of a formula itself.
//! The certificate only chooses which subformulas get a name, and what the Skolem symbols are.

use std::mem::discriminant;

use gq_certs::{self as certs, Choice, Formula, Pred, Subject, Var};

use super::{Known, Shown};
use crate::clause::Clause;
use crate::flaw::{Checked, Flaw, require};
use crate::limits::Budget;
use crate::store::bindings::Scope;
use crate::store::hash::Map;
use crate::store::terms::{Literal, Term};

type Clauses = Vec<Vec<Literal>>;

#[derive(Clone, Copy)]
pub struct Definition<'c> {
    parameters: u32,
    body: &'c Formula,
}

/// A subject, whatever its Skolem terms.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Task {
    Statement(usize),
    Case(usize, usize),
    Unfold(Pred),
    Fold(Pred),
}

/// A fresh predicate means a formula in the signature's symbols.
pub(super) fn define<'c>(
    definer: Pred,
    parameters: u32,
    body: &'c Formula,
    known: &mut Known<'c>,
) -> Checked<Shown> {
    known
        .symbols
        .fresh_predicate(definer, parameters as usize)?;
    known
        .users
        .formula(body, |variable| variable.0 < parameters)?;
    known
        .definitions
        .insert(definer, Definition { parameters, body });
    Ok(Shown::Nothing)
}

/// Gives `cnf(sign, formula)` with the subject's prefix in front of each clause.
pub(super) fn trans<'c>(
    subject: &'c Subject,
    plan: &'c [Choice],
    known: &mut Known<'c>,
) -> Checked<Shown> {
    let mut translation = Translation {
        known,
        plan: plan.iter(),
        environment: Scope::new([]),
        variables_used: 0,
        definer: None,
    };
    let (prefix, sign, formula) = translation.start(subject)?;
    let clauses = translation.cnf(sign, formula)?;
    require(translation.plan.next().is_none(), Flaw::PlanTooLong)?;
    let clauses = product(vec![prefix], clauses, &known.budget)?;
    let clauses = clauses.into_iter().map(|literals| finish(literals, known));
    clauses.collect::<Checked<_>>().map(Shown::List)
}

/// Numbers the variables by first occurrence, and guards with `dom` those that have no guard.
fn finish(mut literals: Vec<Literal>, known: &mut Known) -> Checked<Clause> {
    let mut numbers = Map::default();
    for literal in &mut literals {
        *literal = known.terms.instance(*literal, |variable| {
            let next = Var(numbers.len() as u32);
            Ok(Term::Var(*numbers.entry(variable).or_insert(next)))
        })?;
    }
    let guarded = known.terms.variables(
        literals
            .iter()
            .copied()
            .filter(|literal| !literal.is_positive()),
    );
    known
        .budget
        .store::<Literal>(numbers.len() - guarded.len())?;
    for variable in (0..numbers.len() as u32).map(Var) {
        if guarded.binary_search(&variable).is_err() {
            let dom = known.problem.signature.dom();
            literals.push(known.terms.literal(false, dom, [Term::Var(variable)])?);
        }
    }
    let clause = Clause::new(literals, &known.terms, &known.budget)?;
    known.bounds.width_bound = known.bounds.width_bound.max(clause.width);
    Ok(clause)
}

/// For each clause of `left` in turn, its concatenation with each clause of `right`.
fn product(mut left: Clauses, right: Clauses, budget: &Budget) -> Checked<Clauses> {
    budget.work(left.len() + right.len())?;
    // The usual case, and linear where a long disjunction would otherwise be quadratic.
    if let [only] = right.as_slice() {
        budget.store::<Literal>(left.len().saturating_mul(only.len()))?;
        left.iter_mut().for_each(|clause| clause.extend(only));
        return Ok(left);
    }
    budget.store::<Clause>(left.len().saturating_mul(right.len()))?;
    let mut clauses = Vec::new();
    for first in &left {
        for second in &right {
            budget.store::<Literal>(first.len() + second.len())?;
            clauses.push([first.as_slice(), second].concat());
        }
    }
    Ok(clauses)
}

struct Translation<'k, 'c> {
    known: &'k mut Known<'c>,
    plan: std::slice::Iter<'c, Choice>,
    environment: Scope<Term>,
    variables_used: u32,
    /// The definer whose body is being translated, if it is one.
    definer: Option<Pred>,
}

impl<'c> Translation<'_, 'c> {
    /// Sets up the environment, and returns the subject's prefix, sign and formula.
    fn start(&mut self, subject: &Subject) -> Checked<(Vec<Literal>, bool, &'c Formula)> {
        let problem = self.known.problem;
        let (task, start) = match *subject {
            Subject::Statement(index) => {
                let statement = problem
                    .statements
                    .get(index as usize)
                    .ok_or(Flaw::NoSuchSubject)?;
                (
                    Task::Statement(index as usize),
                    (Vec::new(), true, &statement.formula),
                )
            }
            Subject::Query { query, case } => {
                let (query, index) = (query as usize, case as usize);
                let case = problem
                    .queries
                    .get(query)
                    .and_then(|query| query.cases.get(index));
                let case = case.ok_or(Flaw::NoSuchSubject)?;
                let prefix = self.answer_prefix(problem.signature.answer(query), &case.answer)?;
                (
                    Task::Case(query, index),
                    (prefix, false, &case.body.formula),
                )
            }
            Subject::Unfold {
                definer,
                ref skolems,
            } => {
                let (head, definition) = self.head(definer)?;
                let (sign, formula) = self.skolemise(definition, skolems)?;
                (
                    Task::Unfold(definer),
                    (vec![head.complement()], sign, formula),
                )
            }
            Subject::Fold { definer } => {
                let (head, definition) = self.head(definer)?;
                (Task::Fold(definer), (vec![head], false, definition.body))
            }
        };
        self.known.translated.insert(task);
        Ok(start)
    }

    /// `ans_i(answer)`, and `¬named(x)` for each of its variables.
    fn answer_prefix(&mut self, ans: Pred, answer: &[certs::Term]) -> Checked<Vec<Literal>> {
        let named = self.known.problem.signature.named();
        let mut guards = Vec::new();
        for term in answer {
            if let certs::Term::Var(variable) = *term
                && self.environment.get(variable).is_err()
            {
                let value = self.new_variable()?;
                self.environment.enter(variable, value);
                guards.push(self.known.terms.literal(false, named, [value])?);
            }
        }
        let answer = self.under_environment(answer)?;
        guards.insert(0, self.known.terms.literal(true, ans, answer)?);
        Ok(guards)
    }

    /// `P(x₀, …)`, with each parameter mapped to the variable of its number.
    fn head(&mut self, definer: Pred) -> Checked<(Literal, Definition<'c>)> {
        let definition = self.definition(definer)?;
        let parameters = (0..definition.parameters).map(Var);
        let head = self
            .known
            .terms
            .literal(true, definer, parameters.clone().map(Term::Var))?;
        self.environment = Scope::new(parameters.map(|variable| (variable, Term::Var(variable))));
        self.variables_used = definition.parameters;
        self.definer = Some(definer);
        Ok((head, definition))
    }

    /// Maps the variables of the body's leading existential quantifier to fresh terms.
    fn skolemise(
        &mut self,
        definition: Definition<'c>,
        skolems: &[certs::Term],
    ) -> Checked<(bool, &'c Formula)> {
        if skolems.is_empty() {
            return Ok((true, definition.body));
        }
        let (sign, variables, formula) = match self.without_negations(true, definition.body)? {
            (sign @ true, Formula::Exists(variables, formula))
            | (sign @ false, Formula::Forall(variables, formula)) => (sign, variables, formula),
            _ => return Err(Flaw::NothingToSkolemise),
        };
        require(variables.len() == skolems.len(), Flaw::NothingToSkolemise)?;
        let parameters: Vec<_> = (0..definition.parameters)
            .map(Var)
            .map(certs::Term::Var)
            .collect();
        for (&variable, skolem) in variables.iter().zip(skolems) {
            match skolem {
                certs::Term::Const(constant) if parameters.is_empty() => {
                    self.known.symbols.fresh_constant(*constant)?
                }
                certs::Term::App(function, arguments) if *arguments == parameters => self
                    .known
                    .symbols
                    .fresh_function(*function, parameters.len())?,
                _ => return Err(Flaw::BadSkolemTerm),
            }
            let value = self
                .known
                .terms
                .read(skolem, &|parameter| Ok(Term::Var(parameter)))?;
            self.environment.enter(variable, value);
        }
        Ok((sign, formula))
    }

    fn cnf(&mut self, sign: bool, formula: &Formula) -> Checked<Clauses> {
        let (sign, formula) = self.without_negations(sign, formula)?;
        match self.plan.next().ok_or(Flaw::PlanTooShort)? {
            Choice::Expand => self.expand(sign, formula),
            Choice::Name(definer, arguments) => {
                Ok(vec![vec![self.name(*definer, arguments, sign, formula)?]])
            }
        }
    }

    fn expand(&mut self, sign: bool, formula: &Formula) -> Checked<Clauses> {
        match (sign, formula) {
            (_, Formula::Atom(atom)) => {
                let value = |variable| self.environment.get(variable);
                Ok(vec![vec![
                    self.known.terms.read_literal(sign, atom, &value)?,
                ]])
            }
            (_, Formula::Not(_)) => self.cnf(sign, formula),
            (true, Formula::And(parts)) | (false, Formula::Or(parts)) => {
                self.all([sign].into_iter().cycle(), parts)
            }
            (false, Formula::And(parts)) | (true, Formula::Or(parts)) => {
                self.any([sign].into_iter().cycle(), parts)
            }
            (true, Formula::Implies(pair)) => self.any([false, true], pair.as_slice()),
            (false, Formula::Implies(pair)) => self.all([true, false], pair.as_slice()),
            (_, Formula::Iff(pair)) => {
                let mut clauses = self.any([!sign, true], pair.as_slice())?;
                clauses.extend(self.any([sign, false], pair.as_slice())?);
                Ok(clauses)
            }
            (true, Formula::Forall(variables, body))
            | (false, Formula::Exists(variables, body)) => {
                for &variable in variables {
                    let value = self.new_variable()?;
                    self.environment.enter(variable, value);
                }
                let clauses = self.cnf(sign, body)?;
                self.environment.leave(variables.len());
                Ok(clauses)
            }
            (false, Formula::Forall(..)) | (true, Formula::Exists(..)) => {
                Err(Flaw::ExistentialExpanded)
            }
        }
    }

    /// `cnf(s₁, φ₁) ++ cnf(s₂, φ₂) ++ …`
    fn all(
        &mut self,
        signs: impl IntoIterator<Item = bool>,
        parts: &[Formula],
    ) -> Checked<Clauses> {
        let mut clauses = Vec::new();
        for (sign, part) in signs.into_iter().zip(parts) {
            clauses.extend(self.cnf(sign, part)?);
        }
        self.known.budget.work(clauses.len())?;
        Ok(clauses)
    }

    /// `cnf(s₁, φ₁) × cnf(s₂, φ₂) × …`
    fn any(
        &mut self,
        signs: impl IntoIterator<Item = bool>,
        parts: &[Formula],
    ) -> Checked<Clauses> {
        let mut clauses = vec![Vec::new()];
        for (sign, part) in signs.into_iter().zip(parts) {
            clauses = product(clauses, self.cnf(sign, part)?, &self.known.budget)?;
        }
        Ok(clauses)
    }

    /// The literal of `definer` that stands for a subformula.
    fn name(
        &mut self,
        definer: Pred,
        arguments: &[certs::Term],
        sign: bool,
        formula: &Formula,
    ) -> Checked<Literal> {
        let definition = self.definition(definer)?;
        require(
            self.definer.is_none_or(|outer| definer < outer),
            Flaw::CircularName,
        )?;
        require(
            arguments.len() == definition.parameters as usize,
            Flaw::WrongArity,
        )?;
        self.known.users.terms(arguments)?;
        let arguments = self.under_environment(arguments)?;
        let (body_sign, body) = self.without_negations(true, definition.body)?;
        let mut parameters = Scope::new((0..).map(Var).zip(arguments.iter().copied()));
        self.same(formula, body, &mut parameters)?;
        let unfolds = body_sign == sign;
        let task = if unfolds {
            Task::Unfold(definer)
        } else {
            Task::Fold(definer)
        };
        self.known
            .relied_on
            .push((self.known.derivation.next_id(), definer, task));
        self.known.terms.literal(unfolds, definer, arguments)
    }

    /// Requires that `formula` under the environment is `body` under `values`. Both get the same
    /// new variables at each quantifier, so bound names do not matter and nothing is captured.
    fn same(&mut self, formula: &Formula, body: &Formula, values: &mut Scope<Term>) -> Checked {
        self.known.budget.work(1)?;
        require(
            discriminant(formula) == discriminant(body)
                && formula.parts().len() == body.parts().len(),
            Flaw::WrongName,
        )?;
        let (ours, theirs): (&[Var], &[Var]) = match (formula, body) {
            (Formula::Atom(ours), Formula::Atom(theirs)) => {
                let terms = &mut self.known.terms;
                let ours =
                    terms.read_literal(true, ours, &|variable| self.environment.get(variable))?;
                let theirs = terms.read_literal(true, theirs, &|variable| values.get(variable))?;
                return require(ours == theirs, Flaw::WrongName);
            }
            (Formula::Forall(ours, _), Formula::Forall(theirs, _))
            | (Formula::Exists(ours, _), Formula::Exists(theirs, _)) => (ours, theirs),
            _ => (&[], &[]),
        };
        require(ours.len() == theirs.len(), Flaw::WrongName)?;
        for (&our, &their) in ours.iter().zip(theirs) {
            let value = self.new_variable()?;
            self.environment.enter(our, value);
            values.enter(their, value);
        }
        for (ours, theirs) in formula.parts().iter().zip(body.parts()) {
            self.same(ours, theirs, values)?;
        }
        self.environment.leave(ours.len());
        values.leave(theirs.len());
        Ok(())
    }

    fn definition(&self, definer: Pred) -> Checked<Definition<'c>> {
        self.known
            .definitions
            .get(&definer)
            .copied()
            .ok_or(Flaw::NotDefined {
                predicate: definer.0,
            })
    }

    fn without_negations<'f>(
        &self,
        mut sign: bool,
        mut formula: &'f Formula,
    ) -> Checked<(bool, &'f Formula)> {
        while let Formula::Not(inner) = formula {
            self.known.budget.work(1)?;
            (sign, formula) = (!sign, inner);
        }
        Ok((sign, formula))
    }

    fn under_environment(&mut self, terms: &[certs::Term]) -> Checked<Vec<Term>> {
        let value = |variable| self.environment.get(variable);
        terms
            .iter()
            .map(|term| self.known.terms.read(term, &value))
            .collect()
    }

    /// Paying for each in memory keeps their number far below 2^32.
    fn new_variable(&mut self) -> Checked<Term> {
        self.known.budget.store::<Term>(1)?;
        self.variables_used += 1;
        Ok(Term::Var(Var(self.variables_used - 1)))
    }
}
