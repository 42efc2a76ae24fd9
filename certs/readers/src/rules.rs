//! Turns the rules and queries of DLGP and ChaseBench into closed formulas.
//! A reader parses the atoms, and keeps their variables and what the logic lacks in a [`Draft`].

use gq_certs::{Atom, Case, Formula, Origin, Statement, Term, Var};
use rustc_hash::FxHashMap;

use crate::error::quote;
use crate::scanner::Scanner;
use crate::{Builder, Error, ErrorKind};

/// Conjunctions of atoms, of which one holds.
pub(crate) type Alternatives = Vec<Vec<Atom>>;

/// Something in a statement that the logic lacks.
pub(crate) struct Lack {
    offset: usize,
    what: String,
}

impl Lack {
    pub fn new(offset: usize, what: String) -> Self {
        Lack { offset, what }
    }

    pub fn equality(offset: usize, sign: &str) -> Self {
        Lack::new(offset, format!("equality (`{sign}`)"))
    }

    pub fn function(offset: usize, name: &str) -> Self {
        Lack::new(offset, format!("the function symbol {}", quote(name)))
    }

    /// Records the statement as unsupported.
    pub fn record(self, label: &str, scanner: &mut Scanner, builder: &mut Builder) {
        let statement = match label {
            "" => "this statement".to_owned(),
            _ => quote(label),
        };
        let reason = format!("{statement} needs {}, which is not supported", self.what);
        builder.unsupported(scanner.origin(self.offset), reason);
    }

    /// The error for a query, which cannot be left out without changing the question.
    pub fn in_query(self, scanner: &Scanner) -> Error {
        let cause = format!("this query needs {}, which is not supported", self.what);
        let error = Error::new(ErrorKind::Unsupported, cause)
            .with_hint("rewrite or remove it; --skip-unsupported never leaves out a query");
        scanner.locate(self.offset, error)
    }
}

/// The statement being read.
#[derive(Default)]
pub(crate) struct Draft<'t> {
    pub label: &'t str,
    pub origin: Origin,
    /// The first thing in it that the logic lacks.
    pub lack: Option<Lack>,
    names: Vec<String>,
    /// The variables past the first few, which a search of `names` finds faster.
    numbers: FxHashMap<&'t str, Var>,
}

const FEW: usize = 16;

impl<'t> Draft<'t> {
    pub fn new(origin: Origin) -> Self {
        Draft {
            origin,
            ..Draft::default()
        }
    }

    /// The variable with this name; `_` is a new one each time.
    pub fn variable(&mut self, name: &'t str) -> Term {
        let early = self.names.iter().take(FEW).position(|known| known == name);
        let known = early.map(|number| Var(number as u32));
        let known = known.or_else(|| self.numbers.get(name).copied());
        Term::Var(known.filter(|_| name != "_").unwrap_or_else(|| {
            let variable = Var(self.names.len() as u32);
            if self.names.len() >= FEW {
                self.numbers.insert(name, variable);
            }
            self.names.push(name.to_owned());
            variable
        }))
    }

    /// The names of its variables.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Adds the rule. A constraint has no heads, and a fact no body.
    pub fn rule(
        self,
        body: Vec<Atom>,
        heads: Alternatives,
        scanner: &mut Scanner,
        builder: &mut Builder,
    ) {
        if let Some(lack) = self.lack {
            return lack.record(self.label, scanner, builder);
        }
        let universal = variables(&body, &[]);
        let head = any_of(heads, &universal);
        let formula = match body.is_empty() {
            true => head,
            false => Formula::Implies(Box::new([all_of(body), head])),
        };
        builder.statement(self.close(quantified(Formula::Forall, universal, formula)));
    }

    /// Adds the query. Each term of the answer comes with its offset.
    pub fn query(
        self,
        answer: Vec<(usize, Term)>,
        bodies: Alternatives,
        scanner: &Scanner,
        builder: &mut Builder,
    ) -> Result<(), Error> {
        if let Some(lack) = self.lack {
            return Err(lack.in_query(scanner));
        }
        let occurring: Vec<_> = bodies.iter().map(|body| variables(body, &[])).collect();
        let (mut columns, mut free) = (Vec::new(), Vec::new());
        for (offset, term) in &answer {
            if let Term::Const(constant) = term {
                columns.push(builder.spelling(*constant).1.to_owned());
            } else if let Term::Var(variable) = term {
                let name = &self.names[variable.index()];
                if occurring
                    .iter()
                    .any(|body| body.binary_search(variable).is_err())
                {
                    let cause = format!("the answer variable {} is not in the body", quote(name));
                    return Err(scanner.error(*offset, cause));
                }
                columns.push(name.clone());
                free.push(*variable);
            }
        }
        free.sort_unstable();
        let answer: Vec<_> = answer.into_iter().map(|(_, term)| term).collect();
        let (name, body) = (self.label, self.close(any_of(bodies, &free)));
        builder.query(name, columns, Case { answer, body })
    }

    fn close(self, formula: Formula) -> Statement {
        Statement {
            label: self.label.to_owned(),
            origin: self.origin,
            axiom: String::new(),
            variables: self.names,
            formula,
        }
    }
}

/// The variables of flat atoms in rising order, less those in the sorted list `bound`.
fn variables(atoms: &[Atom], bound: &[Var]) -> Vec<Var> {
    let unbound = |term: &Term| match term {
        Term::Var(variable) if bound.binary_search(variable).is_err() => Some(*variable),
        _ => None,
    };
    let terms = atoms.iter().flat_map(|atom| &atom.arguments);
    let mut variables: Vec<Var> = terms.filter_map(unbound).collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

fn all_of(atoms: Vec<Atom>) -> Formula {
    joined(Formula::And, atoms.into_iter().map(Formula::Atom))
}

/// The disjunction, with each member closed over its variables that are not `bound`.
fn any_of(alternatives: Alternatives, bound: &[Var]) -> Formula {
    let close =
        |atoms: Vec<Atom>| quantified(Formula::Exists, variables(&atoms, bound), all_of(atoms));
    joined(Formula::Or, alternatives.into_iter().map(close))
}

/// The conjunction or disjunction of the parts, or the only part as it is.
pub(crate) fn joined(
    connective: fn(Vec<Formula>) -> Formula,
    mut parts: impl ExactSizeIterator<Item = Formula>,
) -> Formula {
    let only = if parts.len() == 1 { parts.next() } else { None };
    only.unwrap_or_else(|| connective(parts.collect()))
}

/// The quantified formula, or the body as it is if there is no variable.
pub(crate) fn quantified(
    quantifier: fn(Vec<Var>, Box<Formula>) -> Formula,
    variables: Vec<Var>,
    body: Formula,
) -> Formula {
    match variables.is_empty() {
        true => body,
        false => quantifier(variables, Box::new(body)),
    }
}

/// Takes `=` or `!=` if one comes next.
#[inline]
pub(crate) fn equality_sign(scanner: &mut Scanner) -> Option<&'static str> {
    if scanner.eat("!=") {
        return Some("!=");
    }
    (!scanner.sees("=>") && scanner.eat("=")).then_some("=")
}

/// Takes the parenthesised arguments of a function symbol, whose terms `term` reads.
/// It loops rather than recurs, since they may nest to any depth.
pub(crate) fn skip_arguments<'t, P>(
    parser: &mut P,
    scanner: fn(&mut P) -> &mut Scanner<'t>,
    mut term: impl FnMut(&mut P) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut depth = 0usize;
    loop {
        if scanner(parser).eat("(") {
            depth += 1;
        } else {
            while depth > 0 && scanner(parser).eat(")") {
                depth -= 1;
            }
            if depth == 0 {
                return Ok(());
            }
            if !scanner(parser).eat(",") {
                return Err(scanner(parser).expected("`,` or `)`"));
            }
        }
        term(parser)?;
    }
}
