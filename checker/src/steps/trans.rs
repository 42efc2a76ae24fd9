//! Define and Trans: the kernel computes the clauses of a formula itself.
//! The certificate only chooses which subformulas get a name, and what the Skolem symbols are.

use gq_certs::{self as certs, Choice, Formula, Pred, Subject, Var};

use super::cnf::{Translation, product};
use super::{Known, Shown};
use crate::clause::Clause;
use crate::flaw::{Flaw, Result, require};
use crate::store::bindings::Scope;
use crate::store::hash::Map;
use crate::store::terms::{Literal, Term};

#[derive(Clone, Copy)]
pub struct Definition<'c> {
    pub parameters: u32,
    pub body: &'c Formula,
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
pub(super) fn define<'c>(definer: Pred, parameters: u32, body: &'c Formula, known: &mut Known<'c>) -> Result<Shown> {
    known.symbols.fresh_predicate(definer, parameters as usize)?;
    known.users.formula(body, |variable| variable.0 < parameters)?;
    known.definitions.insert(definer, Definition { parameters, body });
    Ok(Shown::Nothing)
}

/// Gives `cnf(sign, formula)` with the subject's prefix in front of each clause.
pub(super) fn trans<'c>(subject: &'c Subject, plan: &'c [Choice], known: &mut Known<'c>) -> Result<Shown> {
    let mut translation =
        Translation { known, plan: plan.iter(), environment: Scope::new([]), variables_used: 0, definer: None };
    let (prefix, sign, formula) = translation.start(subject)?;
    let clauses = translation.cnf(sign, formula)?;
    require(translation.plan.next().is_none(), Flaw::PlanTooLong)?;
    let clauses = product(vec![prefix], clauses, &known.budget)?;
    let clauses = clauses.into_iter().map(|literals| finish(literals, known));
    clauses.collect::<Result<_>>().map(Shown::List)
}

/// Numbers the variables by first occurrence, and guards with `dom` those that have no guard.
fn finish(mut literals: Vec<Literal>, known: &mut Known) -> Result<Clause> {
    let mut numbers = Map::default();
    for literal in &mut literals {
        *literal = known.terms.instance(*literal, |variable| {
            let next = Var(numbers.len() as u32);
            Ok(Term::Var(*numbers.entry(variable).or_insert(next)))
        })?;
    }
    let guarded = known.terms.variables(literals.iter().copied().filter(|literal| !literal.is_positive()));
    known.budget.store::<Literal>(numbers.len() - guarded.len())?;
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

impl<'c> Translation<'_, 'c> {
    /// Sets up the environment, and returns the subject's prefix, sign and formula.
    fn start(&mut self, subject: &Subject) -> Result<(Vec<Literal>, bool, &'c Formula)> {
        let problem = self.known.problem;
        let (task, start) = match *subject {
            Subject::Statement(index) => {
                let statement = problem.statements.get(index as usize).ok_or(Flaw::NoSuchSubject)?;
                (Task::Statement(index as usize), (Vec::new(), true, &statement.formula))
            }
            Subject::Query { query, case } => {
                let (query, index) = (query as usize, case as usize);
                let case = problem.queries.get(query).and_then(|query| query.cases.get(index));
                let case = case.ok_or(Flaw::NoSuchSubject)?;
                let prefix = self.answer_prefix(problem.signature.answer(query), &case.answer)?;
                (Task::Case(query, index), (prefix, false, &case.body.formula))
            }
            Subject::Unfold { definer, ref skolems } => {
                let (head, definition) = self.head(definer)?;
                let (sign, formula) = self.skolemise(definition, skolems)?;
                (Task::Unfold(definer), (vec![head.complement()], sign, formula))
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
    fn answer_prefix(&mut self, ans: Pred, answer: &[certs::Term]) -> Result<Vec<Literal>> {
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
    fn head(&mut self, definer: Pred) -> Result<(Literal, Definition<'c>)> {
        let definition = self.definition(definer)?;
        let parameters = (0..definition.parameters).map(Var);
        let head = self.known.terms.literal(true, definer, parameters.clone().map(Term::Var))?;
        self.environment = Scope::new(parameters.map(|variable| (variable, Term::Var(variable))));
        self.variables_used = definition.parameters;
        self.definer = Some(definer);
        Ok((head, definition))
    }

    /// Maps the variables of the body's leading existential quantifier to fresh terms.
    fn skolemise(&mut self, definition: Definition<'c>, skolems: &[certs::Term]) -> Result<(bool, &'c Formula)> {
        if skolems.is_empty() {
            return Ok((true, definition.body));
        }
        let (sign, variables, formula) = match self.without_negations(true, definition.body)? {
            (sign @ true, Formula::Exists(variables, formula))
            | (sign @ false, Formula::Forall(variables, formula)) => (sign, variables, formula),
            _ => return Err(Flaw::NothingToSkolemise),
        };
        require(variables.len() == skolems.len(), Flaw::NothingToSkolemise)?;
        let parameters: Vec<_> = (0..definition.parameters).map(Var).map(certs::Term::Var).collect();
        for (&variable, skolem) in variables.iter().zip(skolems) {
            match skolem {
                certs::Term::Const(constant) if parameters.is_empty() => {
                    self.known.symbols.fresh_constant(*constant)?
                }
                certs::Term::App(function, arguments) if *arguments == parameters => {
                    self.known.symbols.fresh_function(*function, parameters.len())?
                }
                _ => return Err(Flaw::BadSkolemTerm),
            }
            let value = self.known.terms.read(skolem, &|parameter| Ok(Term::Var(parameter)))?;
            self.environment.enter(variable, value);
        }
        Ok((sign, formula))
    }
}
