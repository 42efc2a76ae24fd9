//! Conjectures and questions as queries.
//! A question's columns are the variables of its leading existential quantifier.

use gq_certs::print::TAG;
use gq_certs::{Case, Formula, Origin, Statement, Term, Var};

use super::{Parser, Scope, tokens};
use crate::error::quote;
use crate::{Builder, Error};

/// Adds a query of the statement's name, with columns if they are wanted and it starts with `?`.
pub(super) fn add_question(
    builder: &mut Builder,
    mut body: Statement,
    columns: bool,
) -> Result<(), Error> {
    let variables;
    (variables, body.formula) = match body.formula {
        Formula::Exists(variables, formula) if columns => (variables, *formula),
        closed => (Vec::new(), closed),
    };
    let columns = variables
        .iter()
        .map(|v| body.variables[v.index()].clone())
        .collect();
    let answer = variables.into_iter().map(Term::Var).collect();
    builder.query(&body.label.clone(), columns, Case { answer, body })
}

/// Adds one query that says that all the conjectures hold.
pub(super) fn add_conjectures(
    builder: &mut Builder,
    conjectures: Vec<Statement>,
) -> Result<(), Error> {
    let labels: Vec<&str> = conjectures.iter().map(|c| c.label.as_str()).collect();
    let label = match labels[..] {
        [first, _, _, .., last] => format!("{first} & ... & {last}"),
        _ => labels.join(" & "),
    };
    let mut conjectures = conjectures.into_iter();
    let Some(mut all) = conjectures.next() else {
        return Ok(());
    };
    if conjectures.len() > 0 {
        let mut parts = vec![all.formula];
        for mut conjecture in conjectures {
            shift(&mut conjecture.formula, all.variables.len() as u32);
            all.variables.extend(conjecture.variables);
            parts.push(conjecture.formula);
        }
        all.formula = Formula::And(parts);
    }
    if builder
        .problem()
        .queries
        .iter()
        .any(|query| query.name == label)
    {
        builder.warn(format!(
            "{}: an earlier query is also named {}, so the answer is Yes if either follows",
            builder.place(all.origin),
            quote(&label),
        ));
    }
    add_question(builder, Statement { label, ..all }, false)
}

/// Raises the number of every variable of a function-free formula.
fn shift(formula: &mut Formula, by: u32) {
    let raise = |variable: &mut Var| variable.0 += by;
    match formula {
        Formula::Atom(atom) => {
            for term in &mut atom.arguments {
                if let Term::Var(variable) = term {
                    raise(variable);
                }
            }
        }
        Formula::Not(body) => shift(body, by),
        Formula::And(parts) | Formula::Or(parts) => parts.iter_mut().for_each(|p| shift(p, by)),
        Formula::Implies(pair) | Formula::Iff(pair) => pair.iter_mut().for_each(|p| shift(p, by)),
        Formula::Forall(variables, body) | Formula::Exists(variables, body) => {
            variables.iter_mut().for_each(raise);
            shift(body, by);
        }
    }
}

impl Parser<'_, '_, '_> {
    /// Takes apart the conjecture that `gq_certs::print` makes of a problem's queries. Its name
    /// lists them as `name/columns`, and its formula has a conjunct for each.
    pub(super) fn printed_queries(&mut self, name: &str, origin: Origin) -> Result<(), Error> {
        let list = name.split(TAG).next().unwrap_or_default();
        let bracketed = list.contains(',') && self.scanner.eat("(");
        for (position, entry) in list.split(',').enumerate() {
            if position > 0 {
                self.scanner.expect("&")?;
            }
            let start = self.scanner.start();
            self.scope = Scope::default();
            let formula = self.unit_formula()?;
            if let Some(lack) = self.scope.lack.take() {
                return Err(lack.in_query(&self.scanner));
            }
            let Some((label, columns)) = fitting_entry(entry, &formula) else {
                let cause = format!(
                    "this is not the query {} that the conjecture's name lists",
                    quote(entry)
                );
                return Err(self.scanner.error(start, cause));
            };
            let statement = self.statement(&label, origin, formula);
            add_question(self.builder, statement, columns > 0)?;
        }
        if bracketed {
            self.scanner.expect(")")
        } else {
            Ok(())
        }
    }
}

fn fitting_entry(entry: &str, formula: &Formula) -> Option<(String, usize)> {
    let (label, columns) = entry.rsplit_once('/')?;
    let columns = columns.parse().ok()?;
    let fits = columns == 0 || matches!(formula, Formula::Exists(list, _) if list.len() == columns);
    fits.then_some((tokens::unescape(label)?, columns))
}
