//! How symbols are written for clingo. A plain name stays as it is; what the rewriting adds starts
//! with `_`, which no user's name does once it is spelled.

use gq_certs::{Atom, Const, Kind, Pred, Term};
use rustc_hash::FxHashMap;

use super::closed_set::{ClosedSet, Role};

const INTEGER: &str = "http://www.w3.org/2001/XMLSchema#integer";

pub(super) struct Spelling<'a> {
    set: &'a ClosedSet<'a>,
    /// The identifiers of the user's predicates, by number.
    pub predicates: Vec<String>,
}

impl<'a> Spelling<'a> {
    /// A name that is no identifier becomes `p'` and its last part. Wrapping it as an argument of one
    /// predicate would keep it whole, but clingo grounds such programs over ten times slower.
    pub fn new(set: &'a ClosedSet<'a>) -> Self {
        let mut uses = FxHashMap::<String, usize>::default();
        let symbols = set.problem.signature.predicates.iter();
        let predicates = symbols.map(|symbol| {
            if is_identifier(&symbol.name) {
                return symbol.name.clone();
            }
            let last = symbol.name.rsplit(['#', '/']).find(|part| !part.is_empty());
            let word = last.unwrap_or("").replace(|c| !is_word_character(c), "_");
            let count = uses.entry(word.clone()).or_default();
            *count += 1;
            match count {
                1 => format!("p'{word}"),
                _ => format!("p'{word}'{count}"),
            }
        });
        let predicates = predicates.collect();
        Spelling { set, predicates }
    }

    pub fn atom(&self, atom: &Atom) -> String {
        let arguments = atom.arguments.iter().map(|term| self.term(term));
        self.applied(atom.predicate, arguments.collect())
    }

    pub fn applied(&self, predicate: Pred, mut arguments: Vec<String>) -> String {
        let name = match self.set.role(predicate) {
            Role::User => &self.predicates[predicate.index()],
            Role::Dom | Role::Named => "_dom",
            Role::Definer(number) => &format!("_def{number}"),
            Role::Answer(query) => {
                arguments.insert(0, word_or_string(&self.set.problem.queries[query].name));
                "_answer"
            }
        };
        match arguments.len() {
            0 => name.to_owned(),
            _ => format!("{name}({})", arguments.join(",")),
        }
    }

    /// A term of a flat clause.
    pub fn term(&self, term: &Term) -> String {
        match term {
            Term::Var(variable) => format!("X{}", variable.index() + 1),
            Term::Const(constant) => self.constant(*constant),
            Term::App(..) => unreachable!("only flat clauses are spelled"),
        }
    }

    pub fn constant(&self, constant: Const) -> String {
        let Some((kind, text)) = self.set.named(constant) else {
            return format!("_some{}", constant.0);
        };
        let is_integer = || text.parse::<i32>().is_ok_and(|n| n.to_string() == text);
        match kind {
            Kind::Name if is_identifier(text) => text.to_owned(),
            Kind::Name | Kind::Unknown => format!("_name({})", string(text)),
            Kind::String => string(text),
            Kind::Typed(datatype) if datatype == INTEGER && is_integer() => text.to_owned(),
            Kind::Typed(datatype) => format!("_typed({},{})", string(text), string(datatype)),
            Kind::Language(tag) => format!("_language({},{})", string(text), string(tag)),
        }
    }
}

fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_lowercase())
        && text.chars().all(is_word_character)
        && text != "not"
}

fn word_or_string(text: &str) -> String {
    match is_identifier(text) {
        true => text.to_owned(),
        false => string(text),
    }
}

/// clingo's strings have no escape for a control character other than the line break.
fn string(text: &str) -> String {
    if text.contains(|c: char| c.is_control() && c != '\n') {
        return format!("_escaped({})", string(&text.escape_default().to_string()));
    }
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', "\\n"))
}
