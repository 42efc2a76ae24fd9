//! Q-Unsko and the final negation, laid out as TPTP for people to read.
//! Skolem constants are bound once and outermost, and a function's arguments before its value.

use std::collections::BTreeSet;

use gq_certs::print::{self, Names};
use gq_certs::{Const, Literal, Term};
use pretty::{Arena, DocAllocator, DocBuilder};

use super::back_translation::{Abstracted, Group};
use super::closed_set::ClosedSet;

const LINE_WIDTH: usize = 100;

type Doc<'d> = DocBuilder<'d, Arena<'d>>;

/// The constant that stands for an answer variable. These count down from the greatest number.
pub(super) fn column(index: usize) -> Const {
    Const(u32::MAX - index as u32)
}

pub(super) struct Layout<'a> {
    set: &'a ClosedSet<'a>,
    names: Names<'a>,
}

impl<'a> Layout<'a> {
    pub fn new(set: &'a ClosedSet<'a>) -> Self {
        let names = Names::new(set.problem);
        Layout { set, names }
    }

    /// `∃Ā ∀k̄ ⋁ ∃x̄ ∀ȳ ⋁ ¬C`, over the groups and their clauses, as a conjecture or a question.
    pub fn negation(&self, name: &str, columns: usize, groups: &[Group]) -> String {
        let clauses = groups.iter().flat_map(|group| &group.clauses);
        let skolem = clauses
            .flat_map(Abstracted::terms)
            .filter_map(|term| match *term {
                Term::Const(c) if self.set.named(c).is_none() && c <= column(columns) => Some(c),
                _ => None,
            });
        let writer = Writer {
            layout: self,
            skolem: Vec::from_iter(skolem.collect::<BTreeSet<_>>()),
        };
        let arena = Arena::new();
        let formula = junction(&arena, "|", groups.iter().map(|g| writer.group(&arena, g)));
        let formula = quantified(
            &[("?", 'A', columns), ("!", 'K', writer.skolem.len())],
            formula,
        );
        let role = if columns == 0 {
            "conjecture"
        } else {
            "question"
        };
        let opening = arena.text(format!("fof({}, {role},", print::name(name)));
        let whole = opening.append(arena.hardline().append(formula).nest(4));
        format!("{}).\n", whole.into_doc().pretty(LINE_WIDTH))
    }
}

struct Writer<'a> {
    layout: &'a Layout<'a>,
    /// The Skolem constants and unknown values, sorted.
    skolem: Vec<Const>,
}

impl Writer<'_> {
    fn group<'d>(&self, arena: &'d Arena<'d>, group: &Group) -> Doc<'d> {
        let clauses = group.clauses.iter().map(|clause| {
            let term = |term| self.term(term, group);
            let literals = clause.literals.iter().map(|l| self.complement(l, group));
            let equations = clause.unequal.iter();
            let equations =
                equations.map(|[one, other]| format!("{} = {}", term(one), term(other)));
            junction(
                arena,
                "&",
                literals.chain(equations).map(|part| arena.text(part)),
            )
        });
        let prefix = [
            ("?", 'X', group.variables),
            ("!", 'Y', group.functions.len()),
        ];
        quantified(&prefix, junction(arena, "|", clauses))
    }

    fn complement(&self, Literal { positive, atom }: &Literal, group: &Group) -> String {
        let name = self.layout.names.predicate(atom.predicate);
        let sign = if *positive { "~" } else { "" };
        let arguments: Vec<_> = atom.arguments.iter().map(|t| self.term(t, group)).collect();
        match arguments.len() {
            0 => format!("{sign}{name}"),
            _ => format!("{sign}{name}({})", arguments.join(", ")),
        }
    }

    fn term(&self, term: &Term, group: &Group) -> String {
        match term {
            Term::Var(variable) => format!("X{}", variable.index() + 1),
            Term::App(function, _) => {
                format!("Y{}", group.functions.partition_point(|f| f <= function))
            }
            Term::Const(constant) => match self.skolem.binary_search(constant) {
                Ok(index) => format!("K{}", index + 1),
                _ if self.layout.set.named(*constant).is_some() => {
                    self.layout.names.constant(*constant)
                }
                _ => format!("A{}", column(0).0 - constant.0 + 1),
            },
        }
    }
}

/// Each quantifier binds the variables with its letter, numbered from 1 to its count.
fn quantified<'d>(prefix: &[(&str, char, usize)], body: Doc<'d>) -> Doc<'d> {
    let arena = body.0;
    let mut blocks = prefix.iter().filter(|(.., count)| *count > 0).peekable();
    if blocks.peek().is_none() {
        return body;
    }
    let blocks = blocks.map(|&(quantifier, letter, count)| {
        let variables = (1..=count).map(|number| arena.text(format!("{letter}{number}")));
        let list = arena.intersperse(variables, arena.text(",").append(arena.softline()));
        arena
            .text(format!("{quantifier} ["))
            .append(list.align())
            .append("] :")
    });
    let prefix = arena.intersperse(blocks, arena.softline());
    prefix.append(arena.line().append(body).nest(2)).group()
}

/// On one line if it fits, and otherwise with the connective before each part.
fn junction<'d>(
    arena: &'d Arena<'d>,
    connective: &'static str,
    parts: impl Iterator<Item = Doc<'d>>,
) -> Doc<'d> {
    let mut parts: Vec<_> = parts.collect();
    if parts.len() < 2 {
        let neutral = if connective == "&" { "$true" } else { "$false" };
        return parts.pop().unwrap_or_else(|| arena.text(neutral));
    }
    let between = arena.line().append(connective).append(" ");
    let parts = arena.intersperse(parts.into_iter().map(DocBuilder::align), between);
    let bracket = |broken, flat| arena.text(broken).flat_alt(flat);
    bracket("( ", "(")
        .append(parts)
        .append(bracket(" )", ")"))
        .align()
        .group()
}
