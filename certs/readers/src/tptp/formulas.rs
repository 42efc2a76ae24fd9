//! TPTP's connectives and quantifiers, parsed with a stack of their own rather than by recursion.
//! Chains of `&` and of `|` are flattened however they are bracketed, so only true nesting counts.

use std::collections::VecDeque;

use gq_certs::{Formula, Var};

use super::Parser;
use crate::builder::MAX_DEPTH;
use crate::{Error, ErrorKind};

/// Each stands before those that it starts with.
const CONNECTIVES: [&str; 8] = ["&", "|", "=>", "<=>", "<=", "<~>", "~|", "~&"];

/// How many parentheses and operators may wait for their operands at once.
const MAX_OPEN: usize = 1_000_000;

/// A parsed formula with its depth.
struct Node {
    shape: Shape,
    depth: usize,
}

enum Shape {
    Whole(Formula),
    /// A conjunction or disjunction that may still grow at either end.
    Chain(&'static str, VecDeque<Formula>),
}

/// What waits for the formula being read.
enum Open {
    Parenthesis,
    Not,
    Quantifier(fn(Vec<Var>, Box<Formula>) -> Formula, Vec<Var>),
    Operand(Node, &'static str),
}

impl Node {
    fn whole(formula: Formula, depth: usize) -> Self {
        Node {
            shape: Shape::Whole(formula),
            depth,
        }
    }

    fn formula(self) -> Formula {
        match self.shape {
            Shape::Whole(formula) => formula,
            Shape::Chain("&", parts) => Formula::And(parts.into()),
            Shape::Chain(_, parts) => Formula::Or(parts.into()),
        }
    }

    fn under(self, wrap: impl FnOnce(Box<Formula>) -> Formula) -> Self {
        let depth = self.depth + 1;
        Node::whole(wrap(Box::new(self.formula())), depth)
    }

    fn is_chain(&self, connective: &str) -> bool {
        matches!(self.shape, Shape::Chain(own, _) if own == connective)
    }

    fn links(self, connective: &str) -> VecDeque<Formula> {
        match self.shape {
            Shape::Chain(own, parts) if own == connective => parts,
            _ => VecDeque::from([self.formula()]),
        }
    }

    fn join(self, connective: &'static str, right: Node) -> Self {
        let depth = |node: &Node| node.depth + usize::from(!node.is_chain(connective));
        let depth = depth(&self).max(depth(&right));
        let pair = |first: Node, second: Node| Box::new([first.formula(), second.formula()]);
        match connective {
            "=>" => Node::whole(Formula::Implies(pair(self, right)), depth),
            "<=" => Node::whole(Formula::Implies(pair(right, self)), depth),
            "<=>" => Node::whole(Formula::Iff(pair(self, right)), depth),
            "<~>" => self.join("<=>", right).under(Formula::Not),
            "~|" => self.join("|", right).under(Formula::Not),
            "~&" => self.join("&", right).under(Formula::Not),
            _ => {
                let (mut left, mut right) = (self.links(connective), right.links(connective));
                // Moving the shorter side keeps any bracketing of a long chain cheap.
                if left.len() >= right.len() {
                    left.extend(right);
                } else {
                    left.into_iter()
                        .rev()
                        .for_each(|part| right.push_front(part));
                    left = right;
                }
                Node {
                    shape: Shape::Chain(connective, left),
                    depth,
                }
            }
        }
    }
}

impl Parser<'_, '_, '_> {
    pub(super) fn formula(&mut self) -> Result<Formula, Error> {
        self.parse(true)
    }

    /// A formula with no binary connective outside parentheses.
    pub(super) fn unit_formula(&mut self) -> Result<Formula, Error> {
        self.parse(false)
    }

    fn parse(&mut self, binary: bool) -> Result<Formula, Error> {
        let mut open = Vec::new();
        loop {
            self.openings(&mut open)?;
            let mut node = Node::whole(self.atom()?, 1);
            loop {
                let last;
                (node, last) = self.close(node, &mut open)?;
                if (binary || !open.is_empty())
                    && let Some(connective) = self.connective(last)?
                {
                    open.push(Open::Operand(node, connective));
                    break;
                }
                if open.pop().is_none() {
                    return Ok(node.formula());
                }
                if !self.scanner.eat(")") {
                    return Err(self.scanner.expected("a connective or `)`"));
                }
            }
        }
    }

    /// Takes the parentheses, negations and quantifiers before an atom.
    fn openings(&mut self, open: &mut Vec<Open>) -> Result<(), Error> {
        loop {
            let next = self.scanner.peek();
            if !matches!(next, b'(' | b'~' | b'!' | b'?') {
                return Ok(());
            }
            if open.len() >= MAX_OPEN {
                let cause = format!("more than {MAX_OPEN} parentheses and operators are open here");
                return Err(self
                    .scanner
                    .locate(self.scanner.at, Error::new(ErrorKind::Limit, cause)));
            }
            self.scanner.at += 1;
            open.push(match next {
                b'(' => Open::Parenthesis,
                b'~' => Open::Not,
                b'!' => Open::Quantifier(Formula::Forall, self.binder()?),
                _ => Open::Quantifier(Formula::Exists, self.binder()?),
            });
        }
    }

    /// Reads `[X, Y]:`.
    fn binder(&mut self) -> Result<Vec<Var>, Error> {
        self.scanner.expect("[")?;
        let mut variables = Vec::new();
        while variables.is_empty() || self.scanner.eat(",") {
            self.scanner.start();
            if !self.scanner.rest().starts_with(char::is_uppercase) {
                return Err(self
                    .scanner
                    .expected("a variable, which starts with a capital letter"));
            }
            variables.push(self.scope.bind(self.scanner.word()));
        }
        self.scanner.expect("]")?;
        self.scanner.expect(":")?;
        Ok(variables)
    }

    /// Applies what waits for this operand, up to the innermost open parenthesis. Gives the result,
    /// and the binary connective that it was joined by.
    fn close(
        &mut self,
        mut node: Node,
        open: &mut Vec<Open>,
    ) -> Result<(Node, Option<&'static str>), Error> {
        let mut last = None;
        while let Some(waiting) = open.pop_if(|open| !matches!(open, Open::Parenthesis)) {
            node = match waiting {
                Open::Operand(left, connective) => left.join(last.insert(connective), node),
                Open::Quantifier(quantifier, variables) => {
                    self.scope.unbind(variables.len());
                    node.under(|body| quantifier(variables, body))
                }
                Open::Not | Open::Parenthesis => node.under(Formula::Not),
            };
            if node.depth > MAX_DEPTH {
                let cause = format!("this formula nests more than {MAX_DEPTH} levels deep");
                let error = Error::new(ErrorKind::Limit, cause)
                    .with_hint("define a predicate for one of its parts");
                return Err(self.scanner.locate(self.scanner.at, error));
            }
        }
        Ok((node, last))
    }

    /// Takes the next binary connective. Only `&` and `|` may follow themselves.
    fn connective(&mut self, last: Option<&str>) -> Result<Option<&'static str>, Error> {
        let start = self.scanner.start();
        let next = CONNECTIVES.into_iter().find(|sign| self.scanner.eat(sign));
        match (last, next) {
            (Some(last), Some(next)) if last != next || !matches!(next, "&" | "|") => {
                let cause = format!("`{next}` cannot follow `{last}` without parentheses");
                let hint = "TPTP gives its connectives no precedence; write `(a & b) => c`";
                Err(self.scanner.error(start, cause).with_hint(hint))
            }
            _ => Ok(next),
        }
    }
}
