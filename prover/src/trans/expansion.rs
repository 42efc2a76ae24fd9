//! The clauses of one formula, and the choice of which subformulas to name.
//! The order of visits and of clauses is that of Trans in `spec/calculus.md`.

use gq_certs::{Atom, Choice, Clause, Formula, Term, Var};

use super::Translator;
use super::shape::{Shape, Signed, free_variables, standardise};
use crate::clauses::{compound_terms, first_variables, literal};

/// A conjunction is named rather than repeat more literals than this in each of its clauses.
const MOST_REPEATED: usize = 16;

/// What surrounds a subformula in its clauses.
#[derive(Clone, Copy, Default)]
pub struct Context {
    /// How many other disjuncts there are.
    siblings: usize,
    /// One of them has a positive literal.
    beside_positive: bool,
    /// One of them branches, so that branching here too would multiply clauses.
    beside_branching: bool,
    in_equivalence: bool,
    /// Variables stand for Skolem terms here, which only positive literals may hold.
    under_skolem_function: bool,
}

impl Context {
    pub fn under_skolem_function() -> Self {
        Context {
            under_skolem_function: true,
            ..Context::default()
        }
    }

    fn needs_name(self, signed: Signed, shape: &Shape) -> bool {
        let crowded = self.beside_branching || self.siblings > MOST_REPEATED;
        match shape {
            Shape::Literal(atom) => {
                !signed.positive
                    && (self.under_skolem_function || compound_terms(atom).next().is_some())
            }
            Shape::All(parts) => parts.len() > 1 && crowded,
            Shape::Exists(..) => true,
            _ if self.under_skolem_function => true,
            Shape::Any(_) => false,
            Shape::Equivalence(_) => crowded || self.in_equivalence,
            Shape::Forall(_, body) => self.beside_positive && !body.is_negative(),
        }
    }
}

/// The state of one Trans step.
#[derive(Default)]
pub struct Expansion {
    pub plan: Vec<Choice>,
    /// What the formula's variables stand for; later entries hide earlier ones.
    pub environment: Vec<(Var, Term)>,
    variables: u32,
}

impl Expansion {
    /// Maps each of the formula's variables to a new variable of the clauses.
    pub fn bind(&mut self, bound: impl IntoIterator<Item = Var>) {
        for variable in bound {
            self.environment
                .push((variable, Term::Var(Var(self.variables))));
            self.variables += 1;
        }
    }

    pub fn terms(&self, terms: &[Term]) -> Vec<Term> {
        let term = |term: &Term| match term {
            Term::Var(variable) => {
                let binding = self
                    .environment
                    .iter()
                    .rfind(|(bound, _)| bound == variable);
                binding.map_or(term, |(_, value)| value).clone()
            }
            Term::Const(_) => term.clone(),
            Term::App(function, arguments) => Term::App(*function, self.terms(arguments)),
        };
        terms.iter().map(term).collect()
    }

    pub fn clauses(
        &mut self,
        signed: Signed,
        context: Context,
        names: &mut Translator,
    ) -> Vec<Clause> {
        let shape = signed.shape();
        if context.needs_name(signed, &shape) {
            return vec![self.name(signed, context, names)];
        }
        self.plan.push(Choice::Expand);
        match shape {
            Shape::Literal(atom) => {
                vec![vec![literal(
                    signed.positive,
                    atom.predicate,
                    self.terms(&atom.arguments),
                )]]
            }
            Shape::All(parts) => parts
                .into_iter()
                .flat_map(|p| self.clauses(p, context, names))
                .collect(),
            Shape::Any(parts) => self.disjunction(&parts, context, names),
            Shape::Equivalence(halves) => {
                let context = Context {
                    in_equivalence: true,
                    ..context
                };
                halves
                    .iter()
                    .flat_map(|half| self.disjunction(half, context, names))
                    .collect()
            }
            Shape::Forall(bound, body) => {
                let outer = self.environment.len();
                self.bind(bound.iter().copied());
                let clauses = self.clauses(body, context, names);
                self.environment.truncate(outer);
                clauses
            }
            Shape::Exists(..) => unreachable!("existential subformulas are always named"),
        }
    }

    fn disjunction(
        &mut self,
        parts: &[Signed],
        outer: Context,
        names: &mut Translator,
    ) -> Vec<Clause> {
        let with_positive = parts.iter().filter(|part| !part.is_negative()).count();
        let branching = parts.iter().position(|part| part.branches());
        let mut product = vec![Clause::new()];
        for (index, &part) in parts.iter().enumerate() {
            let context = Context {
                siblings: outer.siblings + parts.len() - 1,
                beside_positive: outer.beside_positive
                    || with_positive > usize::from(!part.is_negative()),
                beside_branching: outer.beside_branching
                    || branching.is_some_and(|first| first != index),
                ..outer
            };
            let mut factors = self.clauses(part, context, names);
            if let ([clause], [factor]) = (&mut product[..], &mut factors[..]) {
                clause.append(factor);
            } else {
                let extended = |left: &Clause| {
                    factors
                        .iter()
                        .map(|right| [&left[..], right].concat())
                        .collect::<Vec<_>>()
                };
                product = product.iter().flat_map(extended).collect();
            }
        }
        product
    }

    /// The one literal that stands for the subformula.
    fn name(&mut self, signed: Signed, context: Context, names: &mut Translator) -> Clause {
        let (body, arguments, positive) = if let Formula::Atom(atom) = signed.formula {
            let arguments = first_variables(atom.arguments.len());
            (
                Formula::Atom(Atom { arguments, ..*atom }),
                atom.arguments.clone(),
                true,
            )
        } else {
            let mut order = free_variables(signed.formula);
            // A negative name keeps a Horn rule Horn, and goes on guarding its variables.
            let negative =
                !context.under_skolem_function && signed.is_negative() && signed.guards(&order);
            let arguments = order.iter().copied().map(Term::Var).collect();
            let mut body = signed.formula.clone();
            standardise(&mut body, &mut order);
            (body, arguments, !negative)
        };
        let body = if signed.positive == positive {
            body
        } else {
            Formula::Not(Box::new(body))
        };
        let definer = names.definer(body, arguments.len(), positive);
        let name = literal(positive, definer, self.terms(&arguments));
        self.plan.push(Choice::Name(definer, arguments));
        vec![name]
    }
}
