//! Names that are spelled right but written in the wrong way: as a variable, or without their IRI.

use gq_certs::{Kind, Pred};
use rustc_hash::FxHashMap;

use super::uses::Uses;
use super::{Few, first_mention, is_stated, predicates, warn};
use crate::Builder;
use crate::builder::local_name;
use crate::error::quote;
use crate::literals::spell;

/// Whether a variable's name reads as a proper name does: `Ada`, but not `X` or `Y12`.
pub(crate) fn is_proper_name(name: &str) -> bool {
    name.len() >= 3 && name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

/// Variables with the name of a constant, as in `? :- knows(X, Ada).`
pub(super) fn variables(builder: &mut Builder) {
    let problem = builder.problem();
    let cases = problem.queries.iter().flat_map(|query| &query.cases);
    let written = cases.map(|case| &case.body).chain(&problem.statements);
    let mut suspects = Vec::new();
    for statement in written {
        let names = statement
            .variables
            .iter()
            .filter(|name| is_proper_name(name));
        let names = names.filter(|name| builder.is_constant(name));
        suspects.extend(names.map(|name| (statement.origin, quote(name))));
    }
    let mut few = Few::default();
    for (origin, name) in suspects.into_iter().filter(|_| few.admits_one()) {
        let message = format!(
            "{name} is a variable here, not the constant of that name, \
             which takes angle brackets in DLGP and single quotes in TPTP"
        );
        warn(builder, origin, message);
    }
    few.finish(builder, "variables have the name of a constant");
}

/// Plain predicates beside an IRI with that local name, as where one file lacks the `@base`.
pub(super) fn missing_bases(builder: &mut Builder, uses: &Uses) {
    let stated = predicates(uses).filter(|&predicate| is_stated(uses, predicate));
    let key = |predicate: Pred| (builder.predicate_name(predicate), builder.arity(predicate));
    let plain = stated
        .clone()
        .filter(|&p| !builder.predicate_name(p).contains(':'));
    let plain: FxHashMap<_, _> = plain.map(|predicate| (key(predicate), predicate)).collect();
    let twin = |iri: Pred| {
        let (name, arity) = key(iri);
        Some((*plain.get(&(local_name(name)?, arity))?, iri))
    };
    let mut few = Few::default();
    let twins: Vec<_> = stated
        .filter_map(twin)
        .filter(|_| few.admits_one())
        .collect();
    for (plain, iri) in twins {
        let [name, iri] =
            [plain, iri].map(|p| quote(&spell(&Kind::Name, builder.predicate_name(p))));
        let message =
            format!("the predicate {name} is not {iri}; a @base holds in its own file only");
        warn(builder, first_mention(builder, uses, plain), message);
    }
    few.finish(builder, "predicates are the local name of another");
}
