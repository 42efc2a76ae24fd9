//! The flat clauses of a closed set as a disjunctive Datalog program in clingo's syntax.
//! They alone decide what follows from facts; the compound clauses have done their work.

use std::collections::BTreeSet;

use gq_certs::{Clause, Const, Pred, Term};

use super::closed_set::{ClosedSet, Role, skolem_arguments, terms};
use super::domain::{reaches_an_answer, unbound};
use super::spelling::Spelling;

const HEADER: &str = "\
% A Datalog rewriting by gqprove. Give clingo the facts beside it:
%     clingo --enum-mode=cautious --quiet=1 THIS_FILE FACTS
% UNSATISFIABLE means that the rules and the facts are inconsistent.";

/// No rule can range over the predicates of the data, so where that matters a script does.
const ALL_CONSTANTS: &str = r#"
% An answer may be a constant that occurs only in predicates that these rules do not mention.
% This script finds such constants. In another engine, state _dom(c) for each of them instead.
#script (lua)
local found = {}
function constants() return found end
function main(control)
  control:ground({{"base", {}}})
  for atom in control.symbolic_atoms:iter() do
    for _, argument in ipairs(atom.symbol.arguments) do found[#found + 1] = argument end
  end
  control:ground({{"rules", {}}})
  control:solve()
end
#end.
#program rules.
_dom(@constants())."#;

pub(super) fn program(set: &ClosedSet) -> String {
    let is_flat = |clause: &&Clause| skolem_arguments(clause).is_none();
    let mut program = Program {
        set,
        rules: set.clauses.iter().filter(is_flat).collect(),
        spelling: Spelling::new(set),
        text: String::new(),
    };
    program.write();
    program.text
}

struct Program<'a> {
    set: &'a ClosedSet<'a>,
    rules: Vec<&'a Clause>,
    spelling: Spelling<'a>,
    text: String,
}

impl Program<'_> {
    fn write(&mut self) {
        let set = self.set;
        let needs_dom = self.rules.iter().any(|rule| !unbound(set, rule).is_empty());
        let needs_script = needs_dom && reaches_an_answer(set, &self.rules);
        let predicates = self.predicates();
        self.header();
        self.declarations(&predicates);
        if needs_script {
            self.line(ALL_CONSTANTS);
        }
        self.line("");
        for index in 0..self.rules.len() {
            self.line(&self.rule(self.rules[index]));
        }
        if needs_dom {
            self.domain(&predicates, needs_script);
        }
        if needs_script {
            // Facts that are appended to this text must land in the part that the script reads.
            self.line("#program base.");
        }
        self.invented();
        for fact in set.facts() {
            self.line(&(self.spelling.atom(&fact) + "."));
        }
    }

    fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }

    /// Whether the program stands for the rules as such, and not for a question about them.
    fn shows_all(&self) -> bool {
        self.set.whole && self.set.problem.queries.is_empty()
    }

    /// The predicates that the program mentions, with their arities.
    fn predicates(&self) -> BTreeSet<(Pred, usize)> {
        let problem = self.set.problem;
        let atoms = self.rules.iter().copied().flatten().map(|l| &l.atom);
        let in_rules = atoms.map(|atom| (atom.predicate, atom.arguments.len()));
        let in_facts = problem.facts.iter();
        let in_facts = in_facts.map(|facts| (facts.predicate, facts.rows.width as usize));
        let all = (0..).map(Pred).zip(&problem.signature.predicates);
        let shown = all.filter(|_| self.shows_all());
        let shown = shown.map(|(predicate, symbol)| (predicate, symbol.arity as usize));
        in_rules.chain(in_facts).chain(shown).collect()
    }

    fn header(&mut self) {
        self.line(HEADER);
        let problem = self.set.problem;
        if self.shows_all() {
            self.line("% Otherwise the cautious consequences are the facts that follow.");
        } else if !problem.queries.is_empty() {
            self.line("% Otherwise the certain answers are the cautious consequences of the form");
        }
        for (index, query) in problem.queries.iter().enumerate() {
            let columns = query.columns.iter().map(|c| c.escape_debug().to_string());
            let atom = (self.spelling).applied(problem.signature.answer(index), columns.collect());
            self.line(&format!("%     {atom}"));
        }
        self.line("");
    }

    /// `#defined` tells clingo that a predicate without facts is no mistake.
    fn declarations(&mut self, predicates: &BTreeSet<(Pred, usize)>) {
        let problem = self.set.problem;
        self.line("#show.");
        let widths: BTreeSet<_> = problem.queries.iter().map(|q| q.columns.len()).collect();
        for arity in widths.into_iter().map(|width| width + 1) {
            self.line(&format!("#defined _answer/{arity}. #show _answer/{arity}."));
        }
        for &(predicate, arity) in predicates {
            match self.set.role(predicate) {
                Role::User => self.line(&self.declaration(predicate, arity)),
                Role::Definer(number) => self.line(&format!("#defined _def{number}/{arity}.")),
                Role::Named => self.line("#defined _invented/1."),
                Role::Dom | Role::Answer(_) => {}
            }
        }
    }

    fn declaration(&self, predicate: Pred, arity: usize) -> String {
        let name = &self.set.problem.signature.predicates[predicate.index()].name;
        let spelled = &self.spelling.predicates[predicate.index()];
        let mut line = format!("#defined {spelled}/{arity}.");
        if self.shows_all() {
            line += &format!(" #show {spelled}/{arity}.");
        }
        if spelled != name {
            line += &format!(" % {name:?}");
        }
        line
    }

    fn rule(&self, rule: &Clause) -> String {
        let (mut head, mut body, mut filters) = (Vec::new(), Vec::new(), Vec::new());
        let term = |term| self.spelling.term(term);
        for literal in rule {
            let atom = &literal.atom;
            match self.set.role(atom.predicate) {
                Role::Dom => {}
                Role::Named => filters.push(format!("not _invented({})", term(&atom.arguments[0]))),
                _ if literal.positive => head.push(self.spelling.atom(atom)),
                _ => body.push(self.spelling.atom(atom)),
            }
        }
        let unbound = unbound(self.set, rule).into_iter();
        body.extend(unbound.map(|variable| format!("_dom({})", term(variable))));
        body.append(&mut filters);
        match (head.join(" ; "), body.join(", ")) {
            (head, body) if head.is_empty() && body.is_empty() => ":- #true.".to_owned(),
            (head, body) if head.is_empty() => format!(":- {body}."),
            (head, body) if body.is_empty() => format!("{head}."),
            (head, body) => format!("{head} :- {body}."),
        }
    }

    fn constants_in_rules(&self) -> BTreeSet<Const> {
        let all = self.rules.iter().flat_map(|rule| terms(rule));
        let constants = all.filter_map(|term| match term {
            Term::Const(constant) => Some(*constant),
            _ => None,
        });
        constants.collect()
    }

    fn constants_in_signature(&self) -> impl Iterator<Item = Const> + use<> {
        (0..self.set.problem.signature.constants.len() as u32).map(Const)
    }

    fn domain(&mut self, predicates: &BTreeSet<(Pred, usize)>, every_constant: bool) {
        self.line("\n% _dom holds of every constant, and there is at least one.");
        let mut constants = self.constants_in_rules();
        if every_constant {
            constants.extend(self.constants_in_signature());
        }
        if constants.is_empty() {
            self.line("_dom(_some). _invented(_some).");
        }
        for constant in constants {
            self.line(&format!("_dom({}).", self.spelling.constant(constant)));
        }
        let set = self.set;
        for &(predicate, arity) in predicates.iter().filter(|p| set.role(p.0) == Role::User) {
            for position in 0..arity {
                let mut arguments = vec!["_".to_owned(); arity];
                arguments[position] = "X".to_owned();
                let atom = self.spelling.applied(predicate, arguments);
                self.line(&format!("_dom(X) :- {atom}."));
            }
        }
    }

    /// Skolem constants and unknown values are never answers.
    fn invented(&mut self) {
        let mut constants = self.constants_in_rules();
        constants.extend(self.constants_in_signature());
        constants.retain(|&constant| self.set.named(constant).is_none());
        for constant in constants {
            self.line(&format!("_invented({}).", self.spelling.constant(constant)));
        }
    }
}
