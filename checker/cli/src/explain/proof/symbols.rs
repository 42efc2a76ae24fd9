//! What the symbols mean that a derivation introduces.
//! None of them is ever shown; each is replaced by what it stands for.

use gq_certs::{Certificate, Const, Formula, Func, Pred, Step, Subject, Term};
use rustc_hash::FxHashMap;

/// The head of a term that is not a variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Constant(Const),
    Function(Func),
}

#[derive(Default)]
pub struct Symbols<'a> {
    /// The body of each definer.
    pub bodies: FxHashMap<Pred, &'a Formula>,
    /// For each Skolem symbol, its definer and the position of the variable that it replaces.
    pub skolems: FxHashMap<Head, (Pred, usize)>,
    /// The term that each Witness constant stands for, if it has one.
    pub witnesses: FxHashMap<Const, Option<&'a Term>>,
}

impl<'a> Symbols<'a> {
    pub fn of(certificate: &'a Certificate) -> Self {
        let mut symbols = Symbols::default();
        for step in &certificate.steps {
            match step {
                Step::Define { definer, body, .. } => _ = symbols.bodies.insert(*definer, body),
                Step::Witness { constant, term } => {
                    symbols.witnesses.insert(*constant, term.as_ref());
                }
                Step::Trans {
                    subject: Subject::Unfold { definer, skolems },
                    ..
                } => {
                    for (position, skolem) in skolems.iter().enumerate() {
                        let head = match skolem {
                            Term::Const(constant) => Head::Constant(*constant),
                            Term::App(function, _) => Head::Function(*function),
                            Term::Var(_) => continue,
                        };
                        symbols.skolems.insert(head, (*definer, position));
                    }
                }
                _ => {}
            }
        }
        symbols
    }
}
