//! Evaluates a problem in a small structure, to compare meanings rather than texts.

use gq_certs::{Const, Formula, Pred, Problem, Query, Term, Var};

/// A structure with the elements 0 and 1, in which a symbol's meaning depends on its spelling alone.
pub struct Structure<'p>(pub &'p Problem, pub u8);

impl Structure<'_> {
    fn bit(&self, what: String) -> bool {
        blake3::hash(format!("{}{what}", self.1).as_bytes()).as_bytes()[0] & 1 == 1
    }

    fn atom(&self, predicate: Pred, terms: &[Term], values: &[(Var, bool)]) -> bool {
        let value = |term: &Term| match term {
            Term::Var(variable) => values.iter().rfind(|(v, _)| v == variable).unwrap().1,
            Term::Const(c) => self.bit(format!("{:?}", self.0.signature.constants.get(*c))),
            Term::App(..) => unreachable!(),
        };
        let row: Vec<_> = terms.iter().map(value).collect();
        self.bit(format!(
            "{:?}{row:?}",
            self.0.signature.predicates[predicate.index()]
        ))
    }

    fn holds(&self, formula: &Formula, values: &[(Var, bool)]) -> bool {
        let holds = |part| self.holds(part, values);
        let instances = |variables: &[Var], body| -> Vec<bool> {
            assignments(variables)
                .map(|more| self.holds(body, &[values, &more].concat()))
                .collect()
        };
        match formula {
            Formula::Atom(atom) => self.atom(atom.predicate, &atom.arguments, values),
            Formula::Not(body) => !holds(body),
            Formula::And(parts) => parts.iter().all(holds),
            Formula::Or(parts) => parts.iter().any(holds),
            Formula::Implies(pair) => !holds(&pair[0]) || holds(&pair[1]),
            Formula::Iff(pair) => holds(&pair[0]) == holds(&pair[1]),
            Formula::Forall(variables, body) => !instances(variables, body).contains(&false),
            Formula::Exists(variables, body) => instances(variables, body).contains(&true),
        }
    }

    /// Whether this is a model, and for each query its name and which tuples hold.
    pub fn meaning(&self) -> (bool, Vec<(String, Vec<bool>)>) {
        let fact = |predicate, row: &[Const]| {
            self.atom(
                predicate,
                &row.iter().map(|&c| Term::Const(c)).collect::<Vec<_>>(),
                &[],
            )
        };
        let facts = self
            .0
            .facts
            .iter()
            .all(|f| f.rows.iter().all(|row| fact(f.predicate, row)));
        let statements = self
            .0
            .statements
            .iter()
            .all(|s| self.holds(&s.formula, &[]));
        let tuples = |query: &Query| {
            let mut tuples = vec![false; 1 << query.columns.len()];
            for case in &query.cases {
                let variable = |term: &Term| {
                    if let Term::Var(v) = term {
                        *v
                    } else {
                        unreachable!()
                    }
                };
                let free: Vec<_> = case.answer.iter().map(variable).collect();
                for (tuple, values) in tuples.iter_mut().zip(assignments(&free)) {
                    *tuple |= self.holds(&case.body.formula, &values);
                }
            }
            (query.name.clone(), tuples)
        };
        (
            facts && statements,
            self.0.queries.iter().map(tuples).collect(),
        )
    }
}

fn assignments(variables: &[Var]) -> impl Iterator<Item = Vec<(Var, bool)>> {
    let assignment = |bits: u32| {
        variables
            .iter()
            .zip(0..)
            .map(|(&v, n)| (v, bits >> n & 1 == 1))
            .collect()
    };
    (0..1 << variables.len()).map(assignment)
}
