//! Terms, atoms and clauses on one line, and formulas laid out to a width.
//! A variable keeps the user's name where TPTP allows it and no variable in scope has it.

use std::collections::{HashMap, HashSet};

use pretty::{Arena, DocAllocator, DocBuilder};

use super::Names;
use super::names::is_word;
use crate::{Atom, Const, Formula, Literal, Term, Var};

const WIDTH: usize = 100;

pub(super) type Doc<'d> = DocBuilder<'d, Arena<'d>>;

impl Names<'_> {
    /// A term, with variable `n` as `Xn`.
    pub fn term(&self, term: &Term) -> String {
        Layout::new(self, &Arena::new()).term(term)
    }

    /// An atom, with variable `n` as `Xn`.
    pub fn atom(&self, atom: &Atom) -> String {
        Layout::new(self, &Arena::new()).atom(atom)
    }

    /// A clause as `cnf` takes it, with variable `n` as `Xn`. The empty one is `$false`.
    pub fn clause(&self, clause: &[Literal]) -> String {
        let sign = |literal: &Literal| if literal.positive { "" } else { "~" };
        let literals = clause
            .iter()
            .map(|l| format!("{}{}", sign(l), self.atom(&l.atom)));
        match clause {
            [] => "$false".to_owned(),
            _ => literals.collect::<Vec<_>>().join(" | "),
        }
    }

    /// A formula as `fof` takes it, in parentheses if its main connective is binary. `variables`
    /// names its variables by number; past its end, variable `n` is `Xn`.
    pub fn formula(&self, formula: &Formula, variables: &[String]) -> String {
        let arena = Arena::new();
        let mut layout = Layout::new(self, &arena);
        layout.enter(variables);
        render(&layout.formula(formula))
    }
}

pub(super) fn render(doc: &Doc) -> String {
    doc.pretty(WIDTH).to_string()
}

/// Lays out the formulas of one TPTP entry.
pub(super) struct Layout<'d> {
    names: &'d Names<'d>,
    arena: &'d Arena<'d>,
    /// The user's names for the variables of the statement at hand.
    variables: &'d [String],
    /// The words of the variables in scope.
    pub words: HashMap<Var, String>,
    /// The words of the constants that are printed as variables.
    pub abstracted: HashMap<Const, String>,
    taken: HashSet<String>,
}

impl<'d> Layout<'d> {
    pub fn new(names: &'d Names<'d>, arena: &'d Arena<'d>) -> Self {
        Layout {
            names,
            arena,
            variables: &[],
            words: HashMap::new(),
            abstracted: HashMap::new(),
            taken: HashSet::new(),
        }
    }

    /// Starts on a statement whose variables have these names.
    pub fn enter(&mut self, variables: &'d [String]) {
        self.variables = variables;
        self.words.clear();
    }

    /// Reserves a variable's word that is as near to `wish` as can be.
    pub fn reserve(&mut self, wish: &str) -> String {
        let mut word: String = wish.chars().filter(|&c| is_word(c)).collect();
        match word.starts_with(|c: char| c.is_ascii_alphabetic()) {
            true => word[..1].make_ascii_uppercase(),
            false => word.insert(0, 'X'),
        }
        while !self.taken.insert(word.clone()) {
            word = format!("{word}_{}", self.taken.len());
        }
        word
    }

    fn reserve_for(&mut self, variable: Var) -> String {
        match self.variables.get(variable.index()) {
            Some(wish) => self.reserve(wish),
            None => self.reserve(&format!("X{}", variable.0)),
        }
    }

    pub fn term(&mut self, term: &Term) -> String {
        match term {
            Term::Var(variable) => self.words.get(variable).cloned().unwrap_or_else(|| {
                let word = self.reserve_for(*variable);
                self.words.insert(*variable, word.clone());
                word
            }),
            Term::Const(constant) => match self.abstracted.get(constant) {
                Some(word) => word.clone(),
                None => self.names.constant(*constant),
            },
            Term::App(function, arguments) => {
                self.applied(self.names.function(*function), arguments)
            }
        }
    }

    pub fn atom(&mut self, atom: &Atom) -> String {
        self.applied(self.names.predicate(atom.predicate), &atom.arguments)
    }

    fn applied(&mut self, mut text: String, arguments: &[Term]) -> String {
        for (position, argument) in arguments.iter().enumerate() {
            text += if position == 0 { "(" } else { ", " };
            text += &self.term(argument);
        }
        text + if arguments.is_empty() { "" } else { ")" }
    }

    pub fn text(&self, text: String) -> Doc<'d> {
        self.arena.text(text)
    }

    /// A formula that can stand as an operand.
    pub fn formula(&mut self, formula: &Formula) -> Doc<'d> {
        let connective = match formula {
            Formula::Atom(atom) => return self.arena.text(self.atom(atom)),
            Formula::Not(body) => return self.arena.text("~").append(self.formula(body)),
            Formula::Forall(variables, body) => return self.binding("!", variables, body),
            Formula::Exists(variables, body) => return self.binding("?", variables, body),
            Formula::And(_) => "&",
            Formula::Or(_) => "|",
            Formula::Implies(_) => "=>",
            Formula::Iff(_) => "<=>",
        };
        let parts = formula
            .parts()
            .iter()
            .map(|part| self.formula(part))
            .collect();
        self.joined(connective, parts)
    }

    fn binding(&mut self, quantifier: &str, variables: &[Var], body: &Formula) -> Doc<'d> {
        let words: Vec<_> = variables.iter().map(|&v| self.reserve_for(v)).collect();
        let bind = |(&variable, word): (&Var, &String)| {
            (variable, self.words.insert(variable, word.clone()))
        };
        let hidden: Vec<_> = variables.iter().zip(&words).map(bind).collect();
        let body = self.formula(body);
        for ((variable, outer), word) in hidden.into_iter().zip(&words).rev() {
            self.taken.remove(word);
            match outer {
                Some(outer) => self.words.insert(variable, outer),
                None => self.words.remove(&variable),
            };
        }
        self.quantified(quantifier, &words, body)
    }

    pub fn quantified(&self, quantifier: &str, words: &[String], body: Doc<'d>) -> Doc<'d> {
        if words.is_empty() {
            return body;
        }
        let binder = self.text(format!("{quantifier}[{}]:", words.join(", ")));
        binder
            .append(self.arena.line().append(body).nest(2))
            .group()
    }

    pub fn joined(&self, connective: &str, mut parts: Vec<Doc<'d>>) -> Doc<'d> {
        if parts.len() < 2 {
            let empty = if connective == "&" { "$true" } else { "$false" };
            return parts.pop().unwrap_or_else(|| self.arena.text(empty));
        }
        let between = self.arena.line().append(format!("{connective} "));
        self.arena
            .intersperse(parts, between)
            .nest(1)
            .parens()
            .group()
    }

    /// `fof(name, role, formula).`
    pub fn entry(&self, name: &str, role: &str, formula: Doc<'d>) -> String {
        let rest = self.arena.line().append(formula).append(").").nest(4);
        render(
            &self
                .text(format!("fof({name}, {role},"))
                .append(rest)
                .group(),
        )
    }
}
