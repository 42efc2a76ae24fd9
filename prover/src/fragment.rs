//! Says which fragment of first-order logic a problem is in. The answer is for the user's
//! information only: no inference depends on it.

mod block;
mod guards;

use std::fmt;

use gq_certs::{Formula, Problem, Statement, Term};

use crate::rewrite::place;
use block::{FreeVariables, Polarity, disjunctions, is_query};
use guards::Guards;

/// A class of problems. Each one up to `LooselyGuardedClauses` admits the formulas of those before it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fragment {
    /// Every quantifier has one atom as its guard.
    Guarded,
    /// A guard may be a conjunction in which each bound variable meets every other variable.
    LooselyGuarded,
    /// The atoms of a guard may have hidden variables of their own.
    CliqueGuarded,
    /// A quantifier over a formula with one variable needs no guard: it gets `dom`.
    GuardedWithDom,
    /// A quantifier that invents elements needs no guard, as in the head of a guarded rule.
    GuardedRules,
    /// Only the variables of a rule's conclusions need a guard.
    FrontierGuarded,
    /// Loosely guarded clauses may have function symbols.
    LooselyGuardedClauses,
    /// Any rules, disjunctive or not, as long as none invents an element for each match.
    Datalog,
    /// None of these; the text names the first formula that lacks a guard, with its place.
    Outside(String),
}

impl Fragment {
    /// The first class that holds all statements and queries of the problem.
    ///
    /// ```
    /// use gqprove::{Format, Fragment, read_text};
    ///
    /// let rules = "knows(X, Y), person(Y) :- person(X).";
    /// let problem = read_text("rules", Format::Dlgp, rules)?.problem;
    /// assert_eq!(Fragment::of(&problem), Fragment::Guarded);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of(problem: &Problem) -> Fragment {
        let rules = problem.statements.iter().map(|s| (s, Polarity::Positive));
        let cases = problem.queries.iter().flat_map(|query| &query.cases);
        let cases = cases.filter(|case| !is_query(&case.body.formula, false));
        let mut survey = Survey {
            widest: Fragment::Guarded,
            invents: false,
            free: FreeVariables::default(),
        };
        let mut outside = None;
        for (statement, polarity) in rules.chain(cases.map(|c| (&c.body, Polarity::Negative))) {
            if !survey.visit(&statement.formula, polarity) {
                outside.get_or_insert(statement);
            }
        }
        match outside {
            None => survey.widest,
            Some(_) if !survey.invents => Fragment::Datalog,
            Some(statement) => Fragment::Outside(name_and_place(problem, statement)),
        }
    }

    /// The class's name, as in the JSON output.
    pub fn name(&self) -> &'static str {
        match self {
            Fragment::Guarded => "guarded",
            Fragment::LooselyGuarded => "loosely guarded",
            Fragment::CliqueGuarded => "clique-guarded",
            Fragment::GuardedWithDom => "guarded with dom",
            Fragment::GuardedRules => "guarded existential rules",
            Fragment::FrontierGuarded => "frontier-guarded",
            Fragment::LooselyGuardedClauses => "loosely guarded clauses",
            Fragment::Datalog => "Datalog",
            Fragment::Outside(_) => "outside",
        }
    }
}

impl fmt::Display for Fragment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fragment::Outside(place) => write!(out, "outside, since {place} lacks a guard"),
            _ => out.write_str(self.name()),
        }
    }
}

fn name_and_place(problem: &Problem, statement: &Statement) -> String {
    let name = match (&*statement.label, &*statement.axiom) {
        ("", "") => "the formula",
        ("", name) | (name, _) => name,
    };
    format!("{name} at {}", place(problem, statement.origin))
}

/// What the formulas so far have needed. Each block of quantifiers is judged by itself.
struct Survey {
    widest: Fragment,
    /// Whether clause form has a function symbol, the user's or a Skolem one.
    invents: bool,
    free: FreeVariables,
}

impl Survey {
    /// False if some quantifier in the formula has no guard of any kind.
    fn visit(&mut self, formula: &Formula, polarity: Polarity) -> bool {
        if let Formula::Atom(atom) = formula {
            if atom.arguments.iter().any(|t| matches!(t, Term::App(..))) {
                self.invents = true;
                self.admit(Fragment::LooselyGuardedClauses);
            }
            return true;
        }
        let Some(block) = block::Block::at(formula) else {
            let parts = polarity.of_parts(formula);
            return parts.fold(true, |fits, (part, sign)| self.visit(part, sign) & fits);
        };
        let (universal, existential) = block.roles(polarity);
        self.invents |= existential && !self.free.of(formula).is_empty();
        let mut fits = true;
        for disjunction in disjunctions(block.body, block.sign) {
            let guards = Guards::new(&block.bound, &disjunction, &mut self.free);
            match guards.fragment() {
                Some(fragment) => self.admit(fragment),
                None if !universal => self.admit(Fragment::GuardedRules),
                None if guards.cover_conclusions(&mut self.free) => {
                    self.admit(Fragment::FrontierGuarded);
                }
                None => fits = false,
            }
        }
        self.visit(block.body, block.polarity_of_body(polarity)) & fits
    }

    fn admit(&mut self, fragment: Fragment) {
        if fragment > self.widest {
            self.widest = fragment;
        }
    }
}
